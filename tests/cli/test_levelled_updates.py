"""A levelled job that runs to plan keeps its dates when the data date moves on, and late work pushes the rest."""

import pytest

from tests.support.ifc_text import Ifc, write_back

PLANNED = "2027-03-08T08:00:00"


@pytest.fixture
def levelled(ifcplan):
    """A and B take five days each on one crane, so B waits from 1 to 8 March."""
    model = Ifc()
    crane = model.resource("Crane", usage=1)
    for name, priority in (("A", 2), ("B", 1)):
        model.resource(f"Crane for {name}", usage=1, parent=crane, tasks=[model.task(name, "P5D", priority=priority)])
    assert ifcplan.tasks("level", model.save(ifcplan.folder), "-o", "levelled.ifc")["B"]["start"] == PLANNED
    return ifcplan.folder / "levelled.ifc"


# A has not started, so the data date pushes it, and B still comes five days after it.
@pytest.mark.parametrize(
    ("data_date", "start"),
    [("2027-03-01", PLANNED), ("2027-03-04", "2027-03-11T08:00:00"), ("2027-03-10", "2027-03-17T08:00:00")],
)
def test_the_data_date_pushes_those_that_wait(ifcplan, levelled, data_date, start):
    result = write_back(ifcplan, levelled, "--data-date", data_date)
    assert (result["tasks"][1]["start"], result["overloads"]) == (start, [])


def test_an_update_on_plan_moves_nothing(ifcplan, levelled):
    (ifcplan.folder / "site.csv").write_text("ID,Actual start,Remaining\nA,2027-03-01,2d\n")
    result = write_back(ifcplan, levelled, "--update", "site.csv", "--data-date", "2027-03-04")
    assert [task["finish"] for task in result["tasks"]] == ["2027-03-05T17:00:00", "2027-03-12T17:00:00"]


def test_a_scenario_moves_the_data_date(ifcplan, levelled):
    study = f'project = "{levelled.name}"\n[[scenario]]\nname = "Now"\nchanges = [{{ data_date = 2027-03-04 }}]\n'
    (ifcplan.folder / "now.toml").write_text(study)
    assert ifcplan.tasks("schedule", "now.toml", "--scenario", "Now")["B"]["start"] == "2027-03-11T08:00:00"


def test_another_tool_sets_the_status_time(ifcplan, levelled):
    lines = levelled.read_text().splitlines()
    first = next(at for at, line in enumerate(lines) if "=IFCTASKTIME(" in line)
    attributes = lines[first].split(",")
    attributes[14] = "'2027-03-04T08:00:00'"
    lines[first] = ",".join(attributes)
    levelled.write_text("\n".join(lines))
    result = write_back(ifcplan, levelled)
    assert (result["project"]["data_date"], result["tasks"][1]["start"]) == (
        "2027-03-04T08:00:00",
        "2027-03-11T08:00:00",
    )


@pytest.fixture
def under_way(ifcplan, levelled):
    """On plan on 4 March, as a model and as a task list. Two days of A are left."""
    (ifcplan.folder / "site.csv").write_text("ID,Actual start,Remaining\nA,2027-03-01,2d\n")
    ifcplan("schedule", levelled, "--update", "site.csv", "--data-date", "2027-03-04", "-o", "now.ifc", "-o", "now.csv")
    return ifcplan.folder / "now.ifc"


@pytest.mark.usefixtures("under_way")
def test_a_task_list_with_progress_follows_its_data_date(ifcplan):
    assert ifcplan.tasks("schedule", "now.csv")["B"]["start"] == PLANNED
    assert ifcplan.tasks("schedule", "now.csv", "--data-date", "2027-03-05")["B"]["start"] == "2027-03-09T08:00:00"


def test_a_second_update_of_a_task_list_moves_nothing(ifcplan):
    """B follows A, which ends on Friday 5 March, and then waits for three days."""
    (ifcplan.folder / "list.csv").write_text(
        "ID,Name,Duration,Start,Predecessors,Levelling delay\nA,A,5d,2027-03-01,,\nB,B,5d,,A,3d\n"
    )
    (ifcplan.folder / "one.csv").write_text("ID,Actual start,Remaining\nA,2027-03-01,2d\n")
    (ifcplan.folder / "two.csv").write_text("ID,Actual finish\nA,2027-03-05\n")
    first = ifcplan.tasks("schedule", "list.csv", "--update", "one.csv", "--data-date", "2027-03-04", "-o", "now.csv")
    second = ifcplan.tasks("schedule", "now.csv", "--update", "two.csv", "--data-date", "2027-03-10")
    assert [tasks["B"]["start"][:10] for tasks in (first, second)] == ["2027-03-11"] * 2


def test_diff_finds_no_effect_in_an_update_on_plan(ifcplan, levelled, under_way):
    changes = ifcplan.json("diff", levelled, under_way)["changes"]
    assert [(change["kind"], change["finish_effect_days"]) for change in changes] == [("progress", 0), ("data_date", 0)]


def test_a_scenario_moves_the_start_and_the_data_date(ifcplan, levelled):
    changes = "[{ start = 2027-02-22 }, { data_date = 2027-02-25 }]"
    (ifcplan.folder / "s.toml").write_text(
        f'project = "{levelled.name}"\n[[scenario]]\nname = "S"\nchanges = {changes}'
    )
    assert ifcplan.tasks("schedule", "s.toml", "--scenario", "S")["B"]["start"] == "2027-03-04T08:00:00"


def test_a_loop_fails_only_its_own_scenario(ifcplan, levelled):
    changes = '[{ link = ["A", "B"] }, { link = ["B", "A"] }, { data_date = 2027-03-04 }]'
    (ifcplan.folder / "s.toml").write_text(
        f'project = "{levelled.name}"\n[[scenario]]\nname = "S"\nchanges = {changes}'
    )
    scenarios = ifcplan.json("run", "s.toml")["scenarios"]
    assert [scenario["finish"] for scenario in scenarios] == ["2027-03-12T17:00:00", None]


def test_the_data_date_of_an_update_moves_work_in_an_ms_project_file(ifcplan, levelled):
    ifcplan("convert", levelled, "-o", "plan.xml")
    (ifcplan.folder / "site.csv").write_text("Name,Actual start,Remaining\nA,2027-03-01,4d\n")
    updated = ifcplan.json("schedule", "plan.xml", "--update", "site.csv", "--data-date", "2027-03-10", "-o", "now.xml")
    for result in (updated, ifcplan.json("schedule", "now.xml")):
        assert [task["finish"] for task in result["tasks"]] == ["2027-03-15T17:00:00", "2027-03-22T17:00:00"]
