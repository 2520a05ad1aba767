"""`ifcplan level`, the PSPLIB reader, and overloads and usage in `ifcplan schedule`."""

import csv
import dataclasses
import os
import pty
import signal
import subprocess

import pytest

from bench import rcpsp, xer_check

# The crane serves 2 then 1 then 3 at best: job 2 has the long tail. That makes 1 + 5 days.
LIFTS = rcpsp.Instance([2, 1, 3, 5], [[], [3], [], []], [{0: 1}, {0: 1}, {0: 1}, {}], [1])


@pytest.fixture
def lifts(tmp_path):
    rcpsp.write_sm(LIFTS, tmp_path / "lifts.sm")
    return tmp_path / "lifts.sm"


def test_level_reports_finishes_delays_and_causes(ifcplan, lifts):
    result = ifcplan.json("level", lifts, "--seed", 7)
    assert LIFTS.check(rcpsp.starts_in(result, LIFTS)) == 6
    levelling = result["levelling"]
    assert levelling["finish_before"] == levelling["earliest_possible_finish"] == "2027-03-06T17:00:00"
    assert (levelling["seed"], levelling["overloads"]) == (7, [])
    assert [task["delayed_by"] for task in result["tasks"]] == [["R1"], [], ["R1"], []]
    assert sorted(task["levelling_delay_hours"] for task in result["tasks"]) in ([0, 0, 8, 24], [0, 0, 8, 32])
    assert [task["levelled_float_hours"] for task in result["tasks"]] == [0, 0, 0, 0]
    assert [task["total_float_hours"] for task in result["tasks"]] == [32, 0, 24, 0]


def test_schedule_reports_overloads_and_usage(ifcplan, lifts, tmp_path):
    result = ifcplan.json("schedule", lifts, "--period", "day", "-o", "usage.csv")
    [overload] = result["overloads"]
    assert (overload["start"], overload["finish"]) == ("2027-03-01T09:00:00", "2027-03-02T17:00:00")
    assert (overload["resource"], overload["excess"], overload["tasks"]) == ("R1", 2, ["1", "2", "3"])
    assert [warning["code"] for warning in result["warnings"]] == ["overload"]
    with (tmp_path / "usage.csv").open(encoding="utf-8-sig") as usage:
        assert [float(row["peak"]) for row in csv.DictReader(usage)] == [3, 2, 1]


def test_a_need_above_the_capacity_is_named_and_gives_exit_code_1(ifcplan, tmp_path):
    rcpsp.write_sm(dataclasses.replace(LIFTS, needs=[{0: 1}, {0: 1}, {0: 2}, {}]), tmp_path / "heavy.sm")
    assert "Job 3 needs 2 of R1, which has 1" in ifcplan("level", "heavy.sm", code=1).stderr
    assert [row["tasks"] for row in ifcplan.json("level", "heavy.sm", code=1)["levelling"]["overloads"]] == [["3"]]
    assert ifcplan.json("level", "heavy.sm", "--capacity", "R1=2")["levelling"]["overloads"] == []


def test_without_capacities_it_shows_the_flag(ifcplan, tmp_path):
    path = tmp_path / "lifts.ifc"
    rcpsp.write_ifc(dataclasses.replace(LIFTS, capacities=[77]), path)
    path.write_text(path.read_text().replace(",77.,", ",$,"))
    assert '--capacity "R1=2"' in ifcplan("level", path).stderr


def test_weekends_and_holidays_do_not_change_the_schedule(ifcplan, tmp_path):
    instance = rcpsp.made_up(60, 2)
    rcpsp.write_sm(instance, tmp_path / "case.sm")
    rcpsp.write_ifc(instance, tmp_path / "case.ifc")
    plain = rcpsp.starts_in(ifcplan.json("level", "case.sm", "--effort", 500), instance)
    on_site = rcpsp.starts_in(ifcplan.json("level", "case.ifc", "--effort", 500), instance, on_site=True)
    assert instance.check(plain) > instance.finish(instance.heads())
    assert plain == on_site


def test_the_levelled_tower_reads_back_without_overloads(ifcplan, scenarios):
    assert ifcplan.json("schedule", scenarios / "tower.ifc")["overloads"]
    levelled = ifcplan.json("level", scenarios / "tower.ifc", "--effort", 300, "-o", "levelled.ifc")
    again = ifcplan.json("schedule", "levelled.ifc")
    assert again["overloads"] == []
    assert [task["start"] for task in again["tasks"]] == [task["start"] for task in levelled["tasks"]]

    smoothed = ifcplan.json("level", "levelled.ifc", "--smooth", "--effort", 100)
    assert smoothed["project"]["finish"] <= levelled["project"]["finish"]
    peaks = smoothed["levelling"]["peaks"]
    assert sum(row["squares"] for row in peaks) < sum(row["squares_before"] for row in peaks)


def test_a_terminal_shows_progress_and_ctrl_c_keeps_the_best(ifcplan, tmp_path):
    rcpsp.write_sm(rcpsp.made_up(200, 4), tmp_path / "case.sm")
    screen, terminal = pty.openpty()
    command = [ifcplan.binary, "level", "case.sm", "--time-limit", "600", "--threads", "1"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=terminal, text=True) as search:
        os.close(terminal)
        shown = os.read(screen, 1000)
        search.send_signal(signal.SIGINT)
        output = search.communicate()[0]
    os.close(screen)
    assert b"best finish" in shown
    assert search.returncode == 0
    assert "until interrupted" in output


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2 1 1 4\n", "2 1 1 9\n", 'lifts.sm:11: a successor should be from 1 to 4, not "9"'),
        ("2 1 1 4\n", "2 3 1 4\n", 'lifts.sm:11: the number of modes should be 1, not "3"'),
        ("3 1 3 1\n", "3 1 x 1\n", "lifts.sm:20: the duration should be"),
        ("4 1 0\n", "4 1 1 2\n", "loop"),
        ("RESOURCEAVAILABILITIES", "", '"RESOURCEAVAILABILITIES" should follow'),
    ],
)
def test_a_broken_psplib_file_is_refused_with_its_line(ifcplan, lifts, old, new, message):
    lifts.write_text(lifts.read_text().replace(old, new))
    assert message in ifcplan("level", lifts, code=3).stderr


@pytest.mark.parametrize(("encoding", "line_end"), [("utf-16", "\r\n"), ("utf-8-sig", "\r")])
def test_psplib_saved_another_way_reads_the_same(ifcplan, lifts, encoding, line_end):
    plain = ifcplan.json("schedule", lifts)
    lifts.write_bytes(lifts.read_text().replace("\n", line_end).encode(encoding))
    assert ifcplan.json("schedule", lifts) == plain


@pytest.mark.parametrize(("name", "optimum"), [("j301_1", 43), ("j301_2", 47), ("j301_4", 62)])
def test_psplib_reaches_the_published_optimum(ifcplan, corpus, name, optimum):
    path = corpus / f"psplib/j30/{name}.sm"
    instance = rcpsp.read_sm(path)
    assert instance.check(rcpsp.starts_in(ifcplan.json("level", path, "--effort", 2000), instance)) == optimum


def test_the_hotel_levels_with_tight_capacities(ifcplan, corpus):
    hotel, capacities = corpus / "xer/hotel.xer", {"EFFORT": 4, "Electrical Skilled Labours": 1.25}
    flags = [f"--capacity={name}={units}" for name, units in capacities.items()]
    xer_check.check(hotel, ifcplan.json("level", hotel, "--effort", 10, *flags), capacities)
    with pytest.raises(ValueError, match="overloaded"):
        xer_check.check(hotel, ifcplan.json("schedule", hotel), capacities)


def test_the_checker_objects_to_bad_schedules():
    with pytest.raises(ValueError, match="overloaded"):
        LIFTS.check([0, 0, 0, 1])
    with pytest.raises(ValueError, match="successor"):
        LIFTS.check([1, 0, 3, 0])
