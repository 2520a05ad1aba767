"""Every release reads each format of the Ifcplan_* property sets. The files of format_*/ are frozen: never edit them.

The expected values are worked by hand. Work runs Monday to Friday, 08-12 and 13-17, from Monday 2027-03-01.
"""

import re
from pathlib import Path

import pytest
from planner_files import Xer
from support.exchange import codes
from support.ifc_text import MONDAY, Ifc, typed, write_back

FOLDER = Path(__file__).parent / "format_1"
IFC4 = FOLDER / "ifc4.ifc"
FORMAT_2 = FOLDER.with_name("format_2") / "ifc4.ifc"

# Schedule, then task, then what it must have.
EXPECTED = {
    "Tasks": {
        "Delayed": {"early_start": "03-01T08", "start": "03-03T08"},
        "Spanned": {"start": "03-02T08", "duration_hours": 24},
        "Due": {"total_float_hours": -8},
        "Opening": {"start": "03-04T08"},
        "Closing": {"start": "03-05T08"},
        "Expected": {"finish": "03-03T17"},
        "Held": {"start": "03-10T08", "finish": "03-11T17", "total_float_hours": 0},  # Foreign is later, but external
        "Gate": {"start": "03-03T08"},
        "Hammock": {"kind": "level_of_effort"},
        "Shorter": {"finish": "03-01T17", "duration_hours": 40},
        "Sweep/1": {"start": "03-02T08"},
        "Sweep/2": {"start": "03-09T10"},
        "Own": {"finish": "03-01T17"},
        "Exact": {"finish": "03-02T08:01"},
        "Halves": {"duration_hours": 12},
        "Tuesday": {"start": "03-02T08"},
    },
    "Progress": {
        "First": {"start": "03-08T08"},
        "Paused": {"finish": "03-10T17"},
        "Open": {"status": "in_progress"},
        "Early": {"finish": "03-08T17"},
    },
    "Options": {
        "Undated": {"start": "03-01T09"},
        "Half": {"finish": "03-02T13"},
        "Kept": {"start": "03-04T09"},
        "Lagged": {"start": "03-08T09", "total_float_hours": 40, "critical": True},
    },
    "FloatType": {"Phase": {"total_float_hours": 0}},
    "Critical": {"B": {"total_float_hours": -24, "critical": False}},
    "LogicThroughComplete": {"C": {"start": "03-08T08"}},
    "LagFromRemainingStart": {"B": {"start": "03-09T08"}},
    "WorkBeforeDataDate": {"A": {"start": "03-01T08"}},
    "WorkBeforeStart": {"B": {"start": "02-26T08"}},
    "ConstraintsBeatLinks": {"B": {"start": "03-02T08"}},
    "LateByTotalFloat": {"A": {"start": "03-04T08"}},
    "FromFinish": {"A": {"start": "03-11T08"}},
    "OpenEndsCritical": {"A": {"total_float_hours": 0}},
    "FreeFloatToSuccessors": {"A": {"free_float_hours": 16}},
    "FreeFloatWithinTotal": {"A": {"free_float_hours": 8}},
    "DrivenEndsKeepClock": {"B": {"finish": "03-02T08"}, "A": {"late_start": "03-01T17"}},
    "WideLongestPath": {"H": {"on_longest_path": True}},
}
EXPECTED_2X3 = {
    "Long": {"finish": "03-12T17"},
    "Mornings": {"start": "03-02T08", "finish": "03-08T12"},
    "StartOn": {"start": "03-03T08", "total_float_hours": 0},
    "StartNoEarlier": {"start": "03-04T08", "total_float_hours": 48},
    "StartNoLater": {"start": "03-01T08", "total_float_hours": 8},
    "FinishOn": {"start": "03-05T08", "total_float_hours": 0},
    "FinishNoEarlier": {"start": "03-08T08", "total_float_hours": 32},
    "FinishNoLater": {"start": "03-01T08", "total_float_hours": 16},
    "AsLateAsPossible": {"start": "03-12T08"},
}


def in_full(value):
    is_time = isinstance(value, str) and value[0].isdigit()
    return f"2027-{value}:00:00"[:19] if is_time else value


def assert_has(result, expected):
    tasks = {task["id"]: task for task in result["tasks"]}
    found = {name: {field: tasks[name][field] for field in fields} for name, fields in expected.items()}
    assert found == {name: {k: in_full(v) for k, v in fields.items()} for name, fields in expected.items()}
    assert "unknown_property" not in codes(result)


@pytest.mark.parametrize("name", EXPECTED)
def test_dates(ifcplan, name):
    assert_has(ifcplan.json("schedule", IFC4, "--schedule", name, code=(0, 1)), EXPECTED[name])


def test_ifc2x3(ifcplan):
    assert_has(write_back(ifcplan, FOLDER / "ifc2x3.ifc"), EXPECTED_2X3)


def test_floats_are_written_as_stored(ifcplan, tmp_path):
    ifcplan("schedule", IFC4, "--schedule", "Options", "-o", "out.ifc")
    assert "'2027-03-15T17:00:00','P0D','P5D',.T." in (tmp_path / "out.ifc").read_text()


def test_costs(ifcplan):
    result = ifcplan.json("cost", IFC4, "--schedule", "Costs", "--period", "month")
    # The permit falls due on 31 March, and the pump's 32 hours at 10 on 1 April. So far: 4 hours, and 30 of the permit.
    assert [row["amount"] for row in result["cash_flow"]] == ["100.00", "320.00"]
    assert (result["cost"]["currency"], result["earned_value"]["ac"]) == ("CHF", "70.00")
    assert result["earned_value"]["bac"] == "250.00"
    assert {row["name"]: row["unit"] for row in result["resources"]}["Concrete"] == "bag"
    assert "unknown_property" not in codes(result)


def test_capacity_and_fixed_work(ifcplan, tmp_path):
    (overload,) = ifcplan.json("schedule", IFC4, "--schedule", "Costs")["overloads"]
    assert (overload["start"], overload["finish"]) == ("2027-03-31T08:00:00", "2027-03-31T17:00:00")
    change = '[[scenario]]\nname = "S"\nchanges = [{ task = "Pour", resource = "Pump", units = 4 }]'
    (tmp_path / "s.toml").write_text(f"project = '{IFC4}'\nschedule = 'Costs'\n{change}")
    assert ifcplan.tasks("schedule", "s.toml", "--scenario", "S")["Pour"]["duration_hours"] == 8


def test_the_day_of_open_planner_studios_baselines(ifcplan, tmp_path):
    Ifc(hours=None).save(tmp_path)
    ifcplan("convert", IFC4, "--schedule", "Studio", "--into", "in.ifc", "-o", "out.ifc")
    assert ifcplan.tasks("schedule", "out.ifc", "--schedule", "Tender")["A"]["duration_hours"] == 20


def test_source_keys_tell_namesakes_apart(ifcplan, tmp_path):
    one, two = (task["key"] for task in ifcplan.json("schedule", IFC4, "--schedule", "Imported")["tasks"])
    source = Xer().task("8", 4, task_name="Lift").task("7", 3, task_name="Lift").save(tmp_path)
    ifcplan("convert", source, "--into", IFC4, "-o", "out.ifc")
    tasks = ifcplan.json("schedule", "out.ifc", "--schedule", "Imported")["tasks"]
    assert {task["key"]: task["duration_hours"] for task in tasks if task["name"] == "Lift"} == {one: 24, two: 32}


def test_format_2(ifcplan):
    result = ifcplan.json("schedule", FORMAT_2)
    # B waits for the two days that A has the crane. C has a levelled start, and D a delay of two days after A.
    starts = {"A": "03-01T08", "B": "03-03T08", "C": "03-08T08", "D": "03-10T08"}
    assert_has(result, {name: {"start": start} for name, start in starts.items()})
    assert [(row["resource"], row["units"]) for row in result["overloads"]] == [("Site labour", 3)]  # three masons


def test_the_manual_and_the_files_have_the_same_properties():
    manual = (Path(__file__).parents[2] / "docs/ifcplan-properties.md").read_text()
    cells = re.findall(r"^\| ([A-Z][A-Za-z, ]*) \|", manual, re.MULTILINE)
    documented = {name for cell in cells for name in cell.split(", ")} - {"Property", "The GlobalId of a pool"}
    text = "".join(path.read_text() for path in (IFC4, FOLDER / "ifc2x3.ifc", FORMAT_2))
    assert documented == set(re.findall(r"SINGLEVALUE\('([A-Z]\w*)'", text)) - {"Baselines", "Site", "Mornings"}


def test_a_newer_format_on_any_schedule_is_refused(ifcplan, tmp_path):
    model = Ifc()
    model.task("A", "P1D", start=MONDAY)
    model.properties(model.add_schedule("Other"), "Ifcplan_Schedule", FormatVersion=typed("IFCINTEGER", 3))
    assert "have format 3" in ifcplan("schedule", model.save(tmp_path), code=3).stderr
    assert (
        "have format 3"
        in ifcplan("convert", Xer().task("A", 1).save(tmp_path), "--into", "in.ifc", "-o", "out.ifc", code=3).stderr
    )
    assert not (tmp_path / "out.ifc").exists()


def test_an_unknown_property_is_named_and_kept(ifcplan, tmp_path):
    model = Ifc()
    model.properties(model.task("A", "P1D", start=MONDAY), "Ifcplan_Task", Dealine=typed("IFCDATETIME", MONDAY))
    stderr = ifcplan("schedule", model.save(tmp_path), "--start", "2027-03-06", "-o", "out.ifc").stderr
    assert "Dealine in Ifcplan_Task; the nearest is Deadline" in stderr
    assert "'Dealine'" in (tmp_path / "out.ifc").read_text()


@pytest.mark.parametrize(
    ("good", "bad", "schedule", "message"),
    [
        ("'PT16H'", "'-PT16H'", "Tasks", "is negative"),
        ("; PT2H", "; -PT2H", "Tasks", "cannot read the delay '-PT2H'"),
        ("; 2027-03-09T08:00:00", "; Tuesday", "Tasks", "cannot read the date 'Tuesday'"),
        ("'work'", "'working'", "Options", "Floats must be work or elapsed"),
    ],
)
def test_a_bad_value_is_refused(ifcplan, tmp_path, good, bad, schedule, message):
    (tmp_path / "in.ifc").write_text(IFC4.read_text().replace(good, bad))
    assert message in ifcplan("schedule", "in.ifc", "--schedule", schedule, code=3).stderr
