"""Public files from real exporters, against the dates that those exporters stored in them."""

import re

import pytest
from support.ifc_text import write_back

# For each file: the tasks that are no milestone and were not complete, all of which start on the day stored.
OPEN_PLANNER_STUDIO = {
    "office": 46,
    "bridge": 31,
    "subcontractor": 6,
    "renovation": 14,
    "terraces": 53,
    "apartments": 192,
}
OTHERS = ["blenderbim-mad-scientist", "bonsai-house", "bsi-task-ifc4", "pgsuper-bridge"]
WITHOUT_TASKS = ["geometrygym-earthworks.ifc", "ifckit-cowi-costitem.ifc", "model-archicad-fzk-haus.ifc"]
WITHOUT_TASKS += ["model-archicad-institute.ifczip", "opencalc-house.ifc", "polimi-price-masonry.ifc"]


def stored_dates(path):
    """By GlobalId: the six dates of each task, from ScheduleStart to LateFinish."""
    text = path.read_text(encoding="utf-8")
    times = re.findall(r"#(\d+)= ?IFCTASKTIME\(.*?\.WORKTIME\.,'[^']*',(.*)", text)
    dates = {number: [date.strip(" '") for date in rest.split(",")[:6]] for number, rest in times}
    return {key: dates[number] for key, number in re.findall(r"IFCTASK\('([^']*)'.*,#(\d+),", text)}


@pytest.mark.parametrize("name", OTHERS + [f"ops-{name}" for name in OPEN_PLANNER_STUDIO])
def test_only_times_change(ifcplan, corpus, name):
    source = corpus / "ifc" / f"{name}.ifc"
    write_back(ifcplan, source)
    before = source.read_bytes().splitlines(keepends=True)
    after = (ifcplan.folder / "out.ifc").read_bytes().splitlines(keepends=True)
    data_end = max(number for number, line in enumerate(before) if line.startswith(b"ENDSEC"))
    changed = [old for old, new in zip(before[:data_end], after, strict=False) if old != new]
    assert changed
    assert all(re.match(rb"#\d+= ?IFC(TASKTIME|TASK|WORKSCHEDULE)\(", line) for line in changed)
    assert after[data_end - len(before) :] == before[data_end:]


@pytest.mark.parametrize(("name", "count"), OPEN_PLANNER_STUDIO.items())
def test_open_planner_studios_early_dates(ifcplan, corpus, name, count):
    source = corpus / "ifc" / f"ops-{name}.ifc"
    stored = stored_dates(source)
    tasks = ifcplan.json("schedule", source)["tasks"]
    tasks = [task for task in tasks if task["kind"] in ("task", "level_of_effort") and task["status"] != "complete"]
    ours = {task["id"]: [task["start"][:10], task["finish"][:10]] for task in tasks}
    assert ours == {task["id"]: [date[:10] for date in stored[task["key"]][2:4]] for task in tasks}
    assert len(tasks) == count


def test_the_standards_example(ifcplan, corpus):
    source = corpus / "ifc" / "bsi-task-ifc4.ifc"
    stored = stored_dates(source)
    leaves = [task for task in ifcplan.json("schedule", source)["tasks"] if task["kind"] == "task"]
    assert len(leaves) == 5
    for task in leaves:
        assert [task[name] for name in ("early_start", "early_finish", "late_start", "late_finish")] == stored[
            task["key"]
        ][2:]


@pytest.mark.parametrize("name", WITHOUT_TASKS)
def test_models_without_tasks_are_refused(ifcplan, corpus, name):
    assert "has no tasks" in ifcplan("schedule", corpus / "ifc" / name, code=3).stderr


@pytest.mark.parametrize(("name", "place", "cause"), [("bad-ids", 86, "#300T"), ("no-semicolons", 8, "semicolon")])
def test_broken_files_are_refused_by_line(ifcplan, corpus, name, place, cause):
    message = ifcplan("schedule", corpus / "ifc" / f"ops-old-{name}.ifc", code=3).stderr
    assert f".ifc:{place}: " in message
    assert cause in message
