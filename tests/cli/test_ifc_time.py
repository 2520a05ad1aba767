"""Durations, calendars, and the choice of a reading where exporters disagree. Dates are worked by hand."""

import pytest
from support.ifc_text import MONDAY, Ifc, Scheduled, enum, typed


def test_hours_run_through_a_split_day(ifcplan):
    model = Ifc(hours=[("07:00:00", "12:00:00"), ("13:00:00", "17:00:00")])
    model.chain(model.task("A", "PT5H", start="2027-03-01T07:00:00"), model.task("B", "PT5H"), model.task("C", "PT5H"))
    finishes = [task["finish"] for task in Scheduled(ifcplan, model).tasks.values()]
    assert finishes == ["2027-03-01T12:00:00", "2027-03-02T08:00:00", "2027-03-02T14:00:00"]


@pytest.mark.parametrize(
    ("duration", "hours"),
    [("P1D", 8), ("P5DT0H", 40), ("P0Y0M5D", 40), ("P0Y0M0.75D", 6), ("PT12.5H", 12.5), ("P1DT4H30M", 12.5)]
    + [("P2W", 80), ("P1M", 240), ("PT0S", 0)],
)
def test_spellings_of_a_duration(ifcplan, duration, hours):
    model = Ifc(hours=[("08:00:00", "16:00:00")])
    model.task("A", duration, start=MONDAY)
    assert Scheduled(ifcplan, model).tasks["A"]["duration_hours"] == hours


@pytest.mark.parametrize("start", ["2027-03-01", "2027-03-01T08:00", "2027-03-01T08:00:00.5Z", f"{MONDAY}-05:00"])
def test_spellings_of_a_date(ifcplan, start):
    model = Ifc(hours=[("08:00:00", "16:00:00")])
    model.task("A", "P1D", start=start)
    assert Scheduled(ifcplan, model).span("A") == "03-01 08:00 - 03-01 16:00"


def test_elapsed_time_runs_through_the_weekend(ifcplan):
    model = Ifc()
    model.chain(
        model.task("Pour", "P5D", start=MONDAY), model.task("Cure", "P2DT6H", duration_type=enum("ELAPSEDTIME"))
    )
    assert Scheduled(ifcplan, model).span("Cure") == "03-05 17:00 - 03-07 23:00"


def test_the_work_control_set_gives_the_day_and_its_hours(ifcplan):
    model = Ifc(hours=None)
    model.calendar("Bare", [model.week(hours=())])
    times = {"WorkStartTime": typed("IFCTIME", "06:00:00"), "WorkFinishTime": typed("IFCTIME", "18:00:00")}
    model.properties(model.schedule, "Pset_WorkControlCommon", WorkDayDuration=typed("IFCDURATION", "PT10H"), **times)
    model.task("A", "P2D", start="2027-03-01")
    assert Scheduled(ifcplan, model).span("A") == "03-01 06:00 - 03-02 14:00"


@pytest.mark.parametrize(
    ("hours", "span"),
    [
        ([("08:00:00", "11:59:00"), ("13:00:00", "16:59:00")], "03-01 08:00 - 03-02 17:00"),
        ([("22:00:00", "06:00:00")], "03-01 22:00 - 03-03 06:00"),
        ([("00:00:00", "23:59:59")], "03-01 08:00 - 03-03 08:00"),
        ([("00:00:00", "00:00:00")], "03-01 08:00 - 03-03 08:00"),
    ],
)
def test_ends_of_periods(ifcplan, hours, span):
    model = Ifc(hours=hours)
    model.task("A", "P2D", start=MONDAY)
    assert Scheduled(ifcplan, model).span("A") == span


# Each exception takes days out of the 23 weekdays of March 2027, and so pushes the finish into April.
@pytest.mark.parametrize("schema", ["IFC4", "IFC4X3_ADD2"])
@pytest.mark.parametrize(
    ("pattern", "last", "finish"),
    [
        (None, "2027-03-03", "04-02"),
        ({"kind": "DAILY", "interval": 2, "count": 3}, None, "04-02"),  # 2nd and 4th; the 6th is a Saturday
        ({"kind": "WEEKLY", "weekdays": (5,), "interval": 2}, "2027-03-31", "04-02"),
        ({"kind": "MONTHLY_BY_DAY_OF_MONTH", "days": (1, 15)}, None, "04-02"),  # 15 March and 1 April
        ({"kind": "MONTHLY_BY_POSITION", "weekdays": (3,), "position": -1}, None, "04-01"),
        ({"kind": "YEARLY_BY_DAY_OF_MONTH", "days": (17,), "months": (3,)}, None, "04-01"),
        ({"kind": "YEARLY_BY_POSITION", "weekdays": (4,), "months": (3, 4), "position": 1}, None, "04-02"),
        ({"kind": "BY_DAY_COUNT", "interval": 7, "count": 4}, None, "04-06"),
        ({"kind": "BY_WEEKDAY_COUNT", "weekdays": (2, 3), "count": 3}, None, "04-05"),
    ],
)
def test_recurring_days_off(ifcplan, schema, pattern, last, finish):
    model = Ifc(hours=None, schema=schema)
    off = model.work_time(pattern and model.pattern(**pattern), "2027-03-02", last)
    model.calendar("Site", [model.week()], [off], users=[model.task("A", "P23D", start=MONDAY)])
    assert Scheduled(ifcplan, model).span("A") == f"03-01 08:00 - {finish} 17:00"


def test_a_derived_calendar_keeps_its_bases_holidays_and_may_open_a_sunday(ifcplan):
    model = Ifc(hours=None)
    sunday = model.work_time(model.pattern("DAILY", [("08:00:00", "12:00:00")]), "2027-03-07", "2027-03-07")
    derived = model.calendar("Long", [model.week(days=6)], [sunday], users=[model.task("A", "PT44H", start=MONDAY)])
    model.calendar("Base", [model.week()], [model.work_time(None, "2027-03-02", "2027-03-02")], users=[derived])
    assert Scheduled(ifcplan, model).span("A") == "03-01 08:00 - 03-07 12:00"


def test_a_calendar_is_the_tasks_else_its_ancestors_else_the_schedules(ifcplan):
    model = Ifc()
    phase = model.task("Phase", start=MONDAY)
    own, _ = model.task("Own", "P1D", phase), model.task("Inherits", "P1D", phase)
    model.task("Other", "P1D")
    model.calendar("Six", [model.week(days=6)], users=[phase])
    model.calendar("Seven", [model.week(days=7)], users=[own])
    assert [task["calendar"] for task in Scheduled(ifcplan, model).tasks.values()] == ["Six", "Seven", "Six", "Site"]


def test_without_any_calendar_every_day_works_from_nine_to_five(ifcplan):
    model = Ifc(hours=None)
    model.task("A", "P7D", start=MONDAY)
    result = Scheduled(ifcplan, model)
    assert result.span("A") == "03-01 09:00 - 03-07 17:00"
    assert "calendar_assumed" in result.codes


def unassigned_calendar(finish):
    model = Ifc(hours=None)
    model.calendar("Weekdays", [model.week(hours=())])
    model.chain(model.task("A", "P7D", start="2027-03-01T09:00:00", finish=finish), model.task("B", "P1D"))
    return model


def test_a_calendar_that_nothing_has_is_obeyed_unless_the_dates_deny_it(ifcplan):
    assert Scheduled(ifcplan, unassigned_calendar("2027-03-09T17:00:00")).span("B") == "03-10 09:00 - 03-10 17:00"
    denied = unassigned_calendar("2027-03-07T17:00:00")
    result = Scheduled(ifcplan, denied)
    assert result.span("B") == "03-08 09:00 - 03-08 17:00"
    assert "calendar_by_fit" in result.codes
    assert "stored_calendar" in str(ifcplan.json("schedule", "out.ifc")["warnings"])
    assert Scheduled(ifcplan, denied, "--calendar", "Weekdays").span("B") == "03-10 09:00 - 03-10 17:00"
    assert '"Weekdays"' in ifcplan("schedule", "in.ifc", "--calendar", "Wekdays", code=2).stderr


@pytest.mark.parametrize(
    ("finish", "flags", "hours"),
    [
        (None, [], 20),
        (None, ["--day-part", "share"], 12),
        ("2027-03-03T12:00:00", [], 20),
        ("2027-03-02T12:00:00", [], 12),
        ("2027-03-01T17:00:00", [], 12),  # IfcOpenShell's importers cut the dates to whole days
        ("2027-03-05T12:00:00", [], 36),
        ("2027-03-02T12:00:00", ["--day-part", "hours"], 20),
    ],
)
def test_the_stored_dates_or_a_flag_say_what_hours_mean(ifcplan, finish, flags, hours):
    model = Ifc()
    model.task("A", "P1DT12H", model.task("Phase"), start=MONDAY, finish=finish)
    result = Scheduled(ifcplan, model, *flags)
    assert result.tasks["A"]["duration_hours"] == hours
    assert ("day_part_by_fit" in result.codes) == (hours != 20 and not flags)


def test_hours_stay_hours_where_a_tool_gave_them_one_day(ifcplan):
    model = Ifc(hours=[("09:00:00", "17:00:00")])
    model.task("A", "PT16H", start="2027-03-01T09:00:00", finish="2027-03-01T17:00:00")
    assert Scheduled(ifcplan, model).span("A") == "03-01 09:00 - 03-02 17:00"
