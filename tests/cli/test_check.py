"""Each health check on a schedule with a known fault."""

import random

import pytest

from tests.support.studies import sheet, study

CHAIN = ["A,2d,", "B,2d,A", "C,2d,B", "D,2d,C"]


def checks(ifcplan, *arguments):
    document = ifcplan.json("check", *arguments, code=(0, 1))
    ids = {task["key"]: task["id"] for task in document["tasks"]}
    return {
        row["number"]: (row["result"], row["value"], [ids[key] for key in row["tasks"]]) for row in document["checks"]
    }


def checks_after(ifcplan, changes, *flags):
    return checks(ifcplan, study(ifcplan, changes, project=sheet(ifcplan, CHAIN)), "--scenario", "X", *flags)


def test_a_sound_schedule_passes(ifcplan):
    rows = ifcplan.json("check", sheet(ifcplan, CHAIN))["checks"]
    assert [row["number"] for row in rows if row["result"] == "pass"] == [1, 2, 3, 4, 5, 6, 7, 8, 12, 13, 15, 16]
    assert [row["number"] for row in rows if row["result"] == "not_applicable"] == [9, 10, 11, 14, 17, 18, 19]


def test_a_failure_gives_exit_code_1_unless_it_is_skipped(ifcplan):
    path = sheet(ifcplan, ["A,2d,", "B,2d,AFS-1d"])
    assert "Leads" in ifcplan("check", path, code=1).stdout
    ifcplan("check", path, "--skip", "2,3")
    ifcplan("check", path, "--skip", "20", code=2)


@pytest.mark.parametrize(
    ("changes", "number", "value", "tasks"),
    [
        ('{ unlink = ["B", "C"] }, { link = ["A", "C"] }', 1, 1 / 4, "B"),
        ('{ link = ["B", "C"], lag = "-1d" }', 2, 1 / 3, "C"),
        ('{ link = ["B", "C"], lag = "1ed" }', 3, 1 / 3, "C"),
        ('{ link = ["B", "C"], type = "SS" }', 4, 2 / 3, "C"),
        ('{ task = "B", constraint = "start_on", date = 2027-03-03 }', 5, 1 / 4, "B"),
        ('{ add_task = "N", duration = "47d", after = "A", before = "D" }, { remove_task = "B" }', 6, 1 / 4, "C"),
        ('{ task = "B", constraint = "deadline", date = 2027-03-03 }', 7, 2, "A B"),
        ('{ task = "B", duration = "45d" }', 8, 1 / 4, "B"),
        ('{ data_date = 2027-03-02 }, { task = "A", actual_finish = 2027-03-03 }', 9, 1, "A"),
        ('{ task = "A", cost = 1 }, { task = "D", cost = 1 }', 10, 2, "B C"),
        ('{ task = "D", constraint = "mandatory_start", date = 2027-03-09 }', 12, 0, "A"),
        ("{ finish_by = 2027-03-08 }", 13, 6 / 8, "D"),
        ('{ link = ["A", "D"] }', 15, 1, "D"),
        ('{ link = ["B", "C"], type = "SS" }', 16, 1, "B"),
        ('{ link = ["B", "C"], type = "FF" }', 16, 1, "C"),
        ('{ data_date = 2027-03-03 }, { task = "B", actual_start = 2027-03-02 }', 17, 1, "B"),
    ],
)
def test_a_fault_is_found(ifcplan, changes, number, value, tasks):
    assert checks_after(ifcplan, changes)[number] == ("fail", pytest.approx(value), tasks.split())


def test_the_limits_themselves_pass(ifcplan):
    found = checks_after(ifcplan, '{ add_task = "N", duration = "44d", after = "A", before = "D" }')
    assert found[8] == found[6] == ("pass", 0, [])


def test_progress_against_a_baseline(ifcplan):
    # A, B and C were due by 9 March. A was on time, B a day late, and C has not finished.
    changes = (
        '{ data_date = 2027-03-09 }, { task = "A", complete = "100%" }, { task = "B", actual_finish = 2027-03-05 }'
    )
    found = checks_after(ifcplan, changes, "--baseline", "plan.csv")
    assert found[11] == ("fail", pytest.approx(2 / 3), ["B", "C"])
    assert found[14] == ("fail", pytest.approx(2 / 3), ["C"])
    assert found[13][1] == pytest.approx((4 - 2) / 4)


@pytest.mark.parametrize("seed", range(3))
def test_redundant_links_against_sets_of_ancestors(ifcplan, seed):
    draw = random.Random(seed)
    before = [sorted(draw.sample(range(task), min(task, draw.randint(0, 3)))) for task in range(150)]
    ancestors = []
    for direct in before:
        ancestors.append({*direct}.union(*(ancestors[task] for task in direct)))
    expected = [
        (f"T{task}", f"FS from T{one} follows from other links")
        for task, direct in enumerate(before)
        for one in direct
        if any(one in ancestors[other] for other in direct)
    ]
    path = sheet(ifcplan, [f"T{task},1d,{';'.join(f'T{one}' for one in direct)}" for task, direct in enumerate(before)])
    findings = ifcplan.json("check", path, code=1)["findings"]
    assert sorted((row["id"], row["text"]) for row in findings if row["number"] == 15) == sorted(expected)


def test_elements_that_nothing_builds_or_prices(ifcplan, scenarios):
    def elements(path, *flags):
        return [len(row["elements"]) for row in ifcplan.json("check", path, *flags, code=1)["checks"][17:]]

    tower = scenarios / "tower.ifc"
    assert elements(tower) == [0, 0]
    assert elements(study(ifcplan, '{ remove_task = "A1040" }', project=tower), "--scenario", "X") == [1, 0]
    wall = "#999999=IFCWALL('0unpricedwall000000000',$,'Extra',$,$,$,$,$,$);\nENDSEC;"
    (ifcplan.folder / "more.ifc").write_text(wall.join(tower.read_text().rsplit("ENDSEC;", 1)))
    assert elements("more.ifc") == [1, 1]
