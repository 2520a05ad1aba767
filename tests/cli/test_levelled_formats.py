"""A levelled order in every format, and the delays that version 0.1 wrote. levelled_0_1/ is frozen: never edit it."""

import csv
import re
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from support.exchange import codes
from support.ifc_text import Ifc, write_back
from support.studies import march, sheet, study

FROZEN = Path(__file__).parent / "levelled_0_1"
FORMATS = ["out.ifc", "out.csv", "out.xlsx", "out.xml", "out.db"]


def source_in(name):
    return name + ":1" if name.endswith(".db") else name


# By name, as the ids of an MS Project file are its row numbers.
def dates_of(result):
    return {task["name"]: (task["start"], task["finish"]) for task in result["tasks"]}


def links_of(result):
    names = {task["key"]: task["name"] for task in result["tasks"]}
    return sorted(
        (names[row["predecessor"]], names[row["successor"]], row["resource"]) for row in result["resource_links"]
    )


def start_days(result):
    return {task["name"]: int(task["start"][8:10]) for task in result["tasks"]}


@pytest.fixture
def queue(ifcplan):
    """A, B, C and D take two days each on one crane, in that order, from Monday 1 March."""
    rows = [f"{name},2d,,Crane,{9 - turn},{'Crane[1]' * (turn == 0)}" for turn, name in enumerate("ABCD")]
    return sheet(ifcplan, rows, more=",Resources,Priority,Capacities")


@pytest.mark.parametrize("name", FORMATS)
def test_the_order_comes_back_and_pushes(ifcplan, queue, name):
    levelled = ifcplan.json("level", queue, "-o", name)
    back = ifcplan.json("schedule", source_in(name))
    assert links_of(back) == links_of(levelled) == [("A", "B", "Crane"), ("B", "C", "Crane"), ("C", "D", "Crane")]
    assert [task["levelling_delay_hours"] for task in back["tasks"]] == [0, 16, 32, 48]
    (ifcplan.folder / "site.csv").write_text("ID,Actual start,Remaining\nA,2027-03-01,3d\n")
    late = ifcplan.json("schedule", source_in(name), "--update", "site.csv", "--data-date", "2027-03-02")
    assert (start_days(late), late["overloads"]) == ({"A": 1, "B": 5, "C": 9, "D": 11}, [])
    assert ifcplan.json("schedule", source_in(name), "--clear-levelling")["project"]["finish"] == march(2)


@pytest.mark.parametrize("name", FORMATS)
def test_a_smoothed_plan_keeps_its_dates(ifcplan, name):
    plan = sheet(ifcplan, ["Long,4d,,", "A,2d,,Gang", "B,2d,,Gang"], more=",Resources")
    smoothed = ifcplan.json("level", plan, "--smooth", "-o", name)
    assert sorted(start_days(smoothed).values()) == [1, 1, 3]
    back = ifcplan.json("schedule", source_in(name))
    assert dates_of(back) == dates_of(smoothed)
    assert {task["early_start"] for task in back["tasks"]} == {march(1, 8)}


def test_only_a_file_that_holds_an_order_gets_the_new_version(ifcplan, queue):
    def versions():
        with closing(sqlite3.connect(ifcplan.folder / "out.db")) as database:
            store = database.execute("PRAGMA user_version").fetchone()[0]
        return store, re.findall(r"'FormatVersion',\$,IFCINTEGER\((\d)\)", (ifcplan.folder / "out.ifc").read_text())

    ifcplan("schedule", queue, "-o", "out.ifc", "-o", "out.db")
    assert versions() == (1, ["1"])
    ifcplan("level", "out.ifc", "--in-place", "-o", "out.db")
    assert versions() == (2, ["2"])


def test_clearing_leaves_nothing_in_the_model(ifcplan, queue):
    ifcplan("level", queue, "-o", "levelled.ifc")
    assert write_back(ifcplan, "levelled.ifc", "--clear-levelling")["project"]["finish"] == march(2)
    assert "Ifcplan_Levelling" not in (ifcplan.folder / "out.ifc").read_text()


def test_tasks_that_another_tool_deletes_pass_their_turn_on(ifcplan, queue):
    ifcopenshell = pytest.importorskip("ifcopenshell")
    ifcplan("level", queue, "-o", "levelled.ifc")
    model = ifcopenshell.open(ifcplan.folder / "levelled.ifc")
    for task in model.by_type("IfcTask"):
        if task.Name in "BC":
            for relationship in task.OperatesOn:
                model.remove(relationship.RelatedObjects[0])
                model.remove(relationship)
            model.remove(task)
    model.write(ifcplan.folder / "edited.ifc")
    assert start_days(write_back(ifcplan, "edited.ifc")) == {"A": 1, "D": 3}


def test_rows_that_are_deleted_pass_their_turn_on(ifcplan, queue):
    ifcplan("level", queue, "-o", "out.csv")
    lines = (ifcplan.folder / "out.csv").read_text(encoding="utf-8").splitlines()
    (ifcplan.folder / "out.csv").write_text("\n".join(lines[:2] + lines[4:]), encoding="utf-8")
    result = ifcplan.json("schedule", "out.csv")
    assert start_days(result) == {"A": 1, "D": 3}
    assert "resource_link_dropped" in codes(result)


def test_a_task_that_a_scenario_removes_passes_its_turn_on(ifcplan, queue):
    ifcplan("level", queue, "-o", "levelled.ifc")
    changed = study(ifcplan, '{ remove_task = "B" }', project="levelled.ifc")
    assert start_days(write_back(ifcplan, changed, "--scenario", "X")) == {"A": 1, "C": 3, "D": 5}
    changes = ifcplan.json("diff", "levelled.ifc", "out.ifc")["changes"]
    assert [(change["kind"], change["finish_effect_days"]) for change in changes] == [("task_removed", -2)]


def test_typed_resource_links(ifcplan):
    columns = ",Resources,Resource links"
    plan = sheet(ifcplan, ["A,2d,,Crane,B[crane]", "B,1d,,Crane,"], more=columns)
    assert start_days(ifcplan.json("schedule", plan)) == {"A": 2, "B": 1}
    sheet(ifcplan, ["A,2d,,Crane,B", "B,1d,,Crane,"], more=columns)
    assert 'plan.csv:2: Resource links: "B" is not like A1020[Crane]' in ifcplan("schedule", plan, code=3).stderr


@pytest.mark.parametrize("name", FORMATS)
def test_another_tools_delay_stays_on_top_of_its_predecessor(ifcplan, name):
    model = Ifc()
    first, second = model.task("A", "P2D"), model.task("B", "P1D")
    model.link(first, second)
    model.resource("Crane", usage=1, tasks=[second], delay="P2D")
    ifcplan("schedule", model.save(ifcplan.folder), "-o", name)
    (ifcplan.folder / "site.csv").write_text("ID,Actual start,Remaining\nA,2027-03-01,2d\n")
    late = ifcplan.json("schedule", source_in(name), "--update", "site.csv", "--data-date", "2027-03-02")
    assert start_days(late) == {"A": 1, "B": 8}


def dates_that_0_1_gave(plan):
    with (FROZEN / f"{plan}.csv").open(encoding="utf-8-sig") as file:
        return {
            row["name"]: tuple(row[end].replace(" ", "T") for end in ("start", "finish"))
            for row in csv.DictReader(file)
        }


@pytest.fixture
def frozen(ifcplan):
    shutil.copytree(FROZEN, ifcplan.folder, dirs_exist_ok=True)
    with closing(sqlite3.connect(ifcplan.folder / "runs.db")) as database:
        database.executescript((FROZEN / "runs.sql").read_text(encoding="utf-8"))


OLD_FILES = [(f"{plan}.{kind}", plan) for plan in ("levelled", "updated") for kind in ("ifc", "csv", "xml")]


@pytest.mark.usefixtures("frozen")
@pytest.mark.parametrize(("name", "plan"), [*OLD_FILES, ("runs.db:1", "levelled"), ("runs.db:2", "updated")])
def test_delays_of_0_1_open_with_its_dates_and_no_longer_stack(ifcplan, name, plan):
    result = ifcplan.json("schedule", name, "-o", "new.ifc")
    assert dates_of(result) == dates_that_0_1_gave(plan)
    assert ("Frame north", "Frame south", "Crane") in links_of(result)
    assert not codes(result) & {"stored_run_differs", "sheet_dates_differ", "unknown_property"}
    assert "'LevellingDelay'" not in (ifcplan.folder / "new.ifc").read_text()
    met = study(ifcplan, '{ link = ["Frame north", "Frame south"] }', project="new.ifc")
    assert dates_of(ifcplan.json("schedule", met, "--scenario", "X")) == dates_that_0_1_gave(plan)


@pytest.mark.usefixtures("frozen")
def test_a_data_date_that_moved_after_0_1_wrote_its_delays(ifcplan):
    """Nothing has started by 4 March. In 0.1 the drains, which only waited for time to pass, kept their start."""
    text = (ifcplan.folder / "levelled.csv").read_text(encoding="utf-8")
    (ifcplan.folder / "moved.csv").write_text(
        text.replace("; name=", "; data_date=2027-03-04; name="), encoding="utf-8"
    )
    assert ifcplan.tasks("schedule", "moved.csv")["DRAIN"]["start"] == march(10, 8)


def test_a_start_that_is_typed_over_a_levelled_one_holds(ifcplan, queue):
    plan = ifcplan.folder / queue
    plan.write_text(plan.read_text().replace("\n,B", "\n2027-03-01,B"))
    ifcplan("level", plan, "-o", "out.csv")
    path = ifcplan.folder / "out.csv"
    path.write_text(
        re.sub(r"2027-03-03(.08:00)", r"2027-03-04\1", path.read_text(encoding="utf-8"), count=1), encoding="utf-8"
    )
    assert start_days(ifcplan.json("schedule", path)) == {"A": 1, "B": 4, "C": 8, "D": 10}
