"""People are shown one float and one red path, and that path is what drives the finish."""

import re
from pathlib import Path

import pytest
from support.studies import sheet, study

CLINIC = Path(__file__).parent / "levelled_0_1/clinic.ifc"


def finish_after(ifcplan, *changes):
    return ifcplan.json("schedule", study(ifcplan, *changes, project=CLINIC), "--scenario", "X")["project"]["finish"]


@pytest.mark.parametrize(
    "change", ['{ task = "F020", constraint = "start_no_earlier", date = 2027-06-14 }', '{ link = ["F010", "F020"] }']
)
def test_what_the_clinic_already_meets_moves_nothing(ifcplan, change):
    assert finish_after(ifcplan, change) == ifcplan.json("schedule", CLINIC)["project"]["finish"]


@pytest.mark.parametrize(("name", "is_red"), [("P020", False), ("S020", True), ("I110", True)])
def test_red_tells_which_task_of_the_clinic_moves_the_finish(ifcplan, name, is_red):
    plan = ifcplan.json("schedule", CLINIC)
    task = next(task for task in plan["tasks"] if task["id"] == name)
    moves = finish_after(ifcplan, f'{{ task = "{name}", duration = "+2d" }}') > plan["project"]["finish"]
    assert (moves, task["shown_critical"], task["drives_finish"], task["float_hours"] < 16) == (is_red,) * 4


def test_the_part_built_tower_is_red_from_the_data_date_to_the_finish(ifcplan, scenarios):
    plan = ifcplan.json("schedule", scenarios / "tower-progress.ifc")
    red = [task for task in plan["tasks"] if task["shown_critical"] and task["kind"] != "summary"]
    assert min(task["start"] for task in red) <= plan["project"]["data_date"][:10] + "T23"
    assert max(task["finish"] for task in red) == plan["project"]["finish"]
    assert all(task["drives_finish"] or task["float_hours"] <= 0 for task in red)


@pytest.fixture
def shed(ifcplan):
    """A and B share the crane and end after 6 days. By logic alone only Long, of 5 days, is critical."""
    rows = ["A,3d,,Crane,1,Crane[1]", "B,3d,,Crane,,", "Long,5d,,,,", "Short,3d,,,,"]
    ifcplan("level", sheet(ifcplan, rows, more=",Resources,Priority,Capacities"), "-o", "shed.ifc")
    return "shed.ifc"


def having(tasks, field):
    return [task["name"] for task in tasks.values() if task[field]]


def test_the_logic_keeps_its_own_fields(ifcplan, shed):
    tasks = ifcplan.tasks("schedule", shed)
    assert having(tasks, "critical") == having(tasks, "on_longest_path") == ["Long"]
    assert having(tasks, "shown_critical") == having(tasks, "drives_finish") == ["A", "B"]
    assert [task["total_float_hours"] for task in tasks.values()] == [16, 16, 0, 16]
    assert [task["float_hours"] for task in tasks.values()] == [0, 0, 8, 24]


def test_the_terminal_and_the_workbook_show_the_same(ifcplan, shed):
    openpyxl = pytest.importorskip("openpyxl")
    text = ifcplan("schedule", shed, "--table", "tasks").stdout
    ifcplan("schedule", shed, "-o", "out.xlsx")
    rows = re.findall(r"^(\w+) .*:00 +(\d) *(yes)?$", text, re.MULTILINE)
    assert rows == [("A", "0", "yes"), ("B", "0", "yes"), ("Long", "1", ""), ("Short", "3", "")]
    assert re.findall(r"^(\w+) .*:00 +0$", ifcplan("schedule", shed).stdout, re.MULTILINE) == ["A", "B"]
    titles, *rows = openpyxl.load_workbook(ifcplan.folder / "out.xlsx")["Tasks"].values
    shown = [(row[titles.index("Float (days)")], row[titles.index("Critical")]) for row in rows]
    assert shown == [(0, True), (0, True), (1, False), (3, False)]


@pytest.mark.parametrize(
    ("rule", "red"),
    [("driving", ["A", "B"]), ("1d", ["A", "B", "Long"]), ("7h", ["A", "B"]), ("1w", ["A", "B", "Long", "Short"])],
)
def test_the_user_chooses_what_is_critical(ifcplan, shed, rule, red):
    tasks = ifcplan.tasks("schedule", shed, "--critical", rule)
    assert having(tasks, "critical") == having(tasks, "shown_critical") == red


def test_a_wrong_choice_is_refused(ifcplan, shed):
    assert "neither driving nor a length" in ifcplan("schedule", shed, "--critical", "red", code=2).stderr


def test_an_unlevelled_ms_project_file_keeps_its_own_definition(ifcplan):
    """Curing ends on Saturday and could end on Monday morning, so it drives the finish and yet has float."""
    plan = sheet(ifcplan, ["Pour,3d,", "Cure,3ed,Pour", "Strike,1d,Cure"])
    assert having(ifcplan.tasks("schedule", plan, "-o", "plan.xml"), "shown_critical") == ["Pour", "Cure", "Strike"]
    assert having(ifcplan.tasks("schedule", "plan.xml"), "shown_critical") == ["Strike"]


def test_explain_follows_the_float_through_the_crane(ifcplan, shed):
    text = ifcplan.json("explain", shed, "A")["float"]["text"]
    assert text.startswith("It has no float: the limit is B, which takes over Crane from it and must start by Thu")


def test_risk_and_crash_keep_the_order(ifcplan, shed):
    risk = study(ifcplan, project=shed, more='[[risk]]\ntask = "A"\nduration = ["5d", "5d", "5d"]')
    result = ifcplan.json("risk", risk, "--iterations", "10")
    assert result["risk"]["finish"]["p50"] == "2027-03-10T17:00:00"
    assert [task["criticality"] for task in result["tasks"]] == [1, 1, 0, 0]
    crash = study(ifcplan, project=shed, more='[[crash]]\ntask = "A"\nshortest = "2d"\ncost_per_day = 100')
    result = ifcplan.json("crash", crash, "--finish-by", "2027-03-05", "-o", "faster.ifc")
    assert (result["best"]["finish"], result["best"]["crash_cost"]) == ("2027-03-05T17:00:00", "100.00")
    assert ifcplan.json("schedule", "faster.ifc")["overloads"] == []


def test_a_scenario_that_overloads_a_levelled_plan_says_so(ifcplan, shed):
    changed = study(ifcplan, '{ task = "Short", resource = "Crane", units = 1 }', project=shed)
    assert [row["overloaded"] for row in ifcplan.json("run", changed)["scenarios"]] == [[], ["Crane"]]


def test_risk_says_that_smoothing_holds_tasks_back(ifcplan):
    plan = sheet(ifcplan, ["Long,4d,,", "A,2d,,Gang", "B,2d,,Gang"], more=",Resources")
    ifcplan("level", plan, "--smooth", "-o", "smooth.ifc")
    assert "keeps the start that smoothing" in ifcplan("risk", "smooth.ifc", "--iterations", "10").stderr
