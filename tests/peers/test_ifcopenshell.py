"""IfcOpenShell writes the input, schedules it too, and validates what we write."""

import datetime
import random
from collections import Counter

import ifcopenshell
import ifcopenshell.api.control
import ifcopenshell.api.project
import ifcopenshell.api.resource
import ifcopenshell.api.root
import ifcopenshell.api.sequence as sequence
import ifcopenshell.validate
import pytest
from support.ifc_text import write_back

START = datetime.datetime(2027, 3, 1, 9)
SCHEDULED = ["bonsai-house", "bsi-task-ifc4", "pgsuper-bridge", "ops-renovation", "ops-terraces"]


def violations(path):
    """How many faults each entity and attribute has."""
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(ifcopenshell.open(path), log)
    return Counter((str(entry.get("instance")).split("(")[0], str(entry.get("attribute"))) for entry in log.statements)


def new_schedule(schema, weekdays):
    model = ifcopenshell.api.project.create_file(schema)
    ifcopenshell.api.root.create_entity(model, "IfcProject", name="Peer")
    schedule = sequence.add_work_schedule(model, name="Plan", predefined_type="PLANNED")
    root = sequence.add_task(model, schedule, name="Works")
    if weekdays:
        calendar = sequence.add_work_calendar(model, name="Site")
        week = sequence.assign_recurrence_pattern(model, sequence.add_work_time(model, calendar), "WEEKLY")
        sequence.edit_recurrence_pattern(model, week, {"WeekdayComponent": weekdays})
        ifcopenshell.api.control.assign_control(model, calendar, [root])
    return model, schedule, root


def add_task(model, root, name, days, start=None):
    task = sequence.add_task(model, parent_task=root, name=name, identification=name)
    times = {"ScheduleDuration": f"P{days}D", **({"ScheduleStart": start} if start else {})}
    sequence.edit_task_time(model, sequence.add_task_time(model, task), times)
    return task


@pytest.mark.parametrize("seed", range(12))
def test_recalculate_schedule_gives_our_early_dates(ifcplan, tmp_path, seed):
    chance = random.Random(seed)
    weekdays = [[1, 2, 3, 4, 5], [1, 2, 3, 4, 5, 6], None][seed % 3]
    model, schedule, root = new_schedule(["IFC4", "IFC4X3"][seed % 2], weekdays)
    tasks = [add_task(model, root, "T0", 10, START)]
    for number in range(1, 25):
        task = add_task(model, root, f"T{number}", chance.randint(1, 9))
        # The first link keeps the task after the project's start, which IfcOpenShell does not enforce.
        kinds = ["FINISH_START", chance.choice(["FINISH_START", "START_START", "FINISH_FINISH", "START_FINISH"])]
        for before, kind in zip(chance.sample(tasks, min(2, len(tasks))), kinds, strict=False):
            link = sequence.assign_sequence(model, before, task, kind)
            if chance.random() < 0.4:
                sequence.assign_lag_time(model, link, f"P{chance.randint(1, 6)}D")
        tasks.append(task)
    model.write(tmp_path / "in.ifc")
    ours = {task["id"]: task for task in write_back(ifcplan, "in.ifc")["tasks"]}

    # It must agree both on its own file and on the one that we wrote.
    written = ifcopenshell.open(tmp_path / "out.ifc")
    for file in (model, written):
        sequence.recalculate_schedule(file, file.by_id(schedule.id()))
        for task in tasks:
            time = file.by_id(task.id()).TaskTime
            assert (time.EarlyStart, time.EarlyFinish) == (
                ours[task.Name]["early_start"],
                ours[task.Name]["early_finish"],
            )
    assert not violations(tmp_path / "out.ifc") - violations(tmp_path / "in.ifc")


def test_resource_times_are_where_ifcopenshell_looks(ifcplan, tmp_path):
    model, _, root = new_schedule("IFC4", [1, 2, 3, 4, 5])
    resource = ifcopenshell.api.resource
    pool = resource.add_resource(model, resource.add_resource(model, name="Crew"), "IfcLaborResource", "Masons")
    resource.edit_resource_time(model, resource.add_resource_time(model, pool), {"ScheduleUsage": 3.0})
    for name, day in (("A", 1), ("B", 2), ("C", 8)):
        allocation = resource.add_resource(model, pool, "IfcLaborResource", name)
        sequence.assign_process(model, add_task(model, root, name, 2, START.replace(day=day)), allocation)
        resource.add_resource_time(model, allocation).ScheduleUsage = 2.0
    model.write(tmp_path / "in.ifc")

    def times():
        written = ifcopenshell.open(tmp_path / "out.ifc")
        usages = {item.Name: item.Usage for item in written.by_type("IfcLaborResource")}
        return {n: (u.ScheduleStart[8:13], u.ScheduleFinish[8:13], u.IsOverAllocated) for n, u in usages.items()}

    write_back(ifcplan, "in.ifc", "--start", "2027-03-01")
    assert times() == {
        "Masons": ("01T09", "09T17", True),
        "A": ("01T09", "02T17", True),
        "B": ("02T09", "03T17", True),
        "C": ("08T09", "09T17", False),
    }
    write_back(ifcplan, "in.ifc", "--capacity", "Masons=4", "--data-date", "2027-03-01", "--keep-dates")
    assert not any(overloaded for *_, overloaded in times().values())
    assert not violations(tmp_path / "out.ifc") - violations(tmp_path / "in.ifc")


@pytest.mark.parametrize("name", SCHEDULED)
def test_write_back_adds_no_schema_violation(ifcplan, corpus, tmp_path, name):
    # IfcOpenShell no longer opens files that name the first issue of IFC4X3, as Open Planner Studio's do.
    source = tmp_path / "in.ifc"
    source.write_bytes((corpus / "ifc" / f"{name}.ifc").read_bytes().replace(b"('IFC4X3')", b"('IFC4X3_ADD2')"))
    ifcplan("schedule", source, "-o", "out.ifc")
    assert not violations(tmp_path / "out.ifc") - violations(source)
