"""A resource that is booked for part of a task, a pool that comes and goes, and a pool that limits others."""

import pytest
from planner_files import Xer
from support.exchange import codes
from support.ifc_text import MONDAY, Ifc, typed, write_back
from support.studies import march, sheet, study

CRANE = "IFCCONSTRUCTIONEQUIPMENTRESOURCE"


def timed_resource(model, name, start, finish, work=None, parent=None, task=None, rate=None):
    time = model.add("IFCRESOURCETIME", *[None] * 3, work, 1.0, start, finish, *[None] * 11)
    costs = rate and (model.add("IFCCOSTVALUE", None, None, typed("IFCMONETARYMEASURE", rate), *[None] * 7),)
    resource = model.rooted(CRANE, name, *[None] * 4, time, costs, None, None)
    if parent:
        model.nest(parent, resource)
    if task:
        model.rooted("IFCRELASSIGNSTOPROCESS", None, None, (resource,), None, task, None)
    return resource


def lifts(ifcplan, work="PT16H", stay=(None, None)):
    """A and B take ten days side by side. A lifts on its first two, and B on its last two."""
    model = Ifc()
    crane = timed_resource(model, "Crane", *stay, rate=100.0)
    for name, first, last in (("A", 1, 2), ("B", 11, 12)):
        task = model.task(name, "P10D", start=MONDAY)
        timed_resource(model, f"Crane for {name}", march(first, 8), march(last), work, crane, task)
    return model.save(ifcplan.folder)


def days_of_use(result):
    return [int(row["period"][8:]) for row in result["usage"] if row["peak"] > 0]


def test_dates_that_fit_the_work_book_part_of_a_task(ifcplan):
    result = write_back(ifcplan, lifts(ifcplan), "--period", "day", command="level")
    assert (result["project"]["finish"], days_of_use(result)) == (march(12), [1, 2, 11, 12])
    moved = write_back(ifcplan, "in.ifc", "--start", "2027-03-08", "--period", "day")
    assert days_of_use(moved) == [8, 9, 18, 19]
    assert f"'{march(18, 8)}','{march(19)}'" in (ifcplan.folder / "out.ifc").read_text()


def test_money_is_spent_when_the_crane_works(ifcplan):
    flow = ifcplan.json("cost", lifts(ifcplan), "--period", "day")["cash_flow"]
    assert {row["period"][8:]: row["amount"] for row in flow if float(row["amount"])} == dict.fromkeys(
        ["01", "02", "11", "12"], "800.00"
    )


def test_dates_that_do_not_fit_the_work_are_stale(ifcplan):
    assert ifcplan.json("level", lifts(ifcplan, work="PT80H"))["project"]["finish"] == march(26)


def test_dates_that_ifcplan_wrote_are_stale_once_the_task_is_longer(ifcplan):
    model = Ifc()
    model.resource("Crane A", 1, "PT16H", model.resource("Crane", 1), [model.task("A", "P2D", start=MONDAY)])
    ifcplan("schedule", model.save(ifcplan.folder), "--in-place")
    path = ifcplan.folder / "in.ifc"
    assert "Ifcplan_" not in path.read_text()
    path.write_text(path.read_text().replace("$,'P2D','2027", "$,'P4D','2027"))
    result = ifcplan.json("schedule", path, "--period", "day")
    assert (days_of_use(result), result["overloads"]) == ([1, 2, 3, 4], [])


def test_a_pools_own_dates_say_when_it_is_there_and_are_kept(ifcplan):
    stay = (march(3, 8), "2027-06-30T17:00:00")
    result = write_back(ifcplan, lifts(ifcplan, stay=stay), "--period", "day", command="level")
    assert days_of_use(result) == [3, 4, 11, 12]
    assert "'{}','{}'".format(*stay) in (ifcplan.folder / "out.ifc").read_text()
    assert len(ifcplan.json("schedule", "out.ifc", "--clear-levelling")["overloads"]) == 1


def test_a_pools_dates_that_span_its_use_are_results(ifcplan):
    result = ifcplan.json("schedule", lifts(ifcplan, stay=(march(1, 8), march(12))), "--start", "2027-04-05")
    assert result["overloads"] == []


@pytest.mark.parametrize(("duration", "days"), [("12d", [1, 2, 11, 12]), ("7d", [1, 2, 8, 9])])
def test_a_piece_keeps_its_length_when_its_task_changes(ifcplan, duration, days):
    changed = study(ifcplan, f'{{ task = "B", duration = "{duration}" }}', project=lifts(ifcplan))
    ifcplan("schedule", changed, "--scenario", "X", "-o", "out.ifc")
    assert days_of_use(ifcplan.json("schedule", "out.ifc", "--period", "day")) == days
    assert ifcplan.json("cost", "out.ifc")["cost"]["total"] == "3200.00"


@pytest.mark.parametrize("name", ["out.ifc", "out.csv", "out.xlsx", "out.db:1"])
def test_a_sheet_books_part_of_a_task(ifcplan, name):
    rows = ["A,5d,,Crane[1 for 2d],Crane[1],1", "B,4d,,Crane[100% for 2d after 1d],,"]
    ifcplan("level", sheet(ifcplan, rows, more=",Resources,Capacities,Priority"), "-o", name.removesuffix(":1"))
    result = ifcplan.json("schedule", name, "--period", "day")
    assert (result["tasks"][1]["start"], days_of_use(result)) == (march(2, 8), [1, 2, 3, 4])


def test_a_booking_that_cannot_be_read_is_refused(ifcplan):
    plan = sheet(ifcplan, ["A,5d,,Crane[1 for ever]"], more=",Resources")
    assert "is not like Crane[1 for 2d]" in ifcplan("schedule", plan, code=3).stderr


def test_ms_project_is_told_what_it_lacks(ifcplan):
    assert "pieces_left_out" in codes(ifcplan.json("convert", lifts(ifcplan), "-o", "out.xml"))


def trades(ifcplan, top="IFCLABORRESOURCE"):
    """Two carpenters and two masons for five days each, under a pool of two."""
    model = Ifc()
    site = model.resource("Site", usage=2, kind=top)
    for name in ("Carpenters", "Masons"):
        model.resource(f"{name} at work", 2, parent=model.resource(name, parent=site), tasks=[model.task(name, "P5D")])
    return model.save(ifcplan.folder)


@pytest.mark.parametrize("name", ["out.ifc", "out.csv", "out.db:1"])
def test_a_pool_limits_those_of_its_kind_under_it(ifcplan, name):
    before = ifcplan.json("schedule", trades(ifcplan), "-o", name.removesuffix(":1"))
    assert [(row["resource"], row["units"]) for row in before["overloads"]] == [("Site", 4)]
    result = ifcplan.json("level", name, "-o", "levelled.ifc")
    assert (result["project"]["finish"], result["resource_links"][0]["resource"]) == (march(12), "Site")
    assert ifcplan.json("schedule", "levelled.ifc")["project"]["finish"] == march(12)


def test_a_p6_parent_only_groups_also_after_conversion(ifcplan):
    plan = Xer().resource("Site").resource("Masons", limit=2, parent_rsrc_id="Site")
    plan.task("A", 5).task("B", 5).assign("A", "Masons", 40).assign("B", "Masons", 40).save(ifcplan.folder)
    ifcplan("convert", "plan.xer", "-o", "plan.ifc")
    Ifc().save(ifcplan.folder, "model.ifc")
    ifcplan("convert", "plan.ifc", "--into", "model.ifc", "-o", "joined.ifc")
    for name in ("plan.xer", "plan.ifc", "joined.ifc"):
        assert ifcplan.json("level", name)["project"]["finish"] == march(5)


def test_a_crew_limits_no_members(ifcplan):
    assert ifcplan.json("level", trades(ifcplan, "IFCCREWRESOURCE"))["project"]["finish"] == march(5)
