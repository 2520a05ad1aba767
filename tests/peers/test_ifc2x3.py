"""IFC2X3 schedules, made and read again with IfcOpenShell."""

import datetime

import ifcopenshell
import ifcopenshell.guid
import ifcopenshell.template
import ifcopenshell.validate
import pytest
from support.ifc_text import write_back

DAY = 86400.0


class Model:
    """A project in seconds, or in days."""

    def __init__(self, in_days=False):
        self.file = ifcopenshell.template.create(schema_identifier="IFC2X3", organization="Tests", creator="Tests")
        self.file.by_type("IfcOwnerHistory")[0].ChangeAction = "ADDED"
        self.unit = DAY if in_days else 1
        unit = self.file.createIfcSIUnit(None, "TIMEUNIT", None, "SECOND")
        if in_days:
            factor = self.file.createIfcMeasureWithUnit(self.file.createIfcTimeMeasure(DAY), unit)
            dimensions = self.file.createIfcDimensionalExponents(0, 0, 1, 0, 0, 0, 0)
            unit = self.file.createIfcConversionBasedUnit(dimensions, "TIMEUNIT", "DAY", factor)
        units = self.file.by_type("IfcUnitAssignment")[0]
        units.Units = [old for old in units.Units if old.UnitType != "TIMEUNIT"] + [unit]
        self.schedule = self.add_schedule("PLANNED")

    def rooted(self, entity, **attributes):
        history = self.file.by_type("IfcOwnerHistory")[0]
        return self.file.create_entity(entity, ifcopenshell.guid.new(), history, **attributes)

    def date(self, day, hour=None):
        date = self.file.createIfcCalendarDate(day, 3, 2027)
        return date if hour is None else self.file.createIfcDateAndTime(date, self.file.createIfcLocalTime(hour))

    def add_schedule(self, kind):
        dates = {"CreationDate": self.date(1), "StartTime": self.date(1)}
        return self.rooted("IfcWorkSchedule", Name=kind, Identifier="1", WorkControlType=kind, **dates)

    def assign(self, task, schedule, seconds=None, **dates):
        time = None
        if seconds is not None:
            time = self.rooted("IfcScheduleTimeControl", ScheduleDuration=seconds / self.unit, **dates)
        self.rooted("IfcRelAssignsTasks", RelatedObjects=[task], RelatingControl=schedule, TimeForTask=time)

    def task(self, name, seconds=None, **dates):
        task = self.rooted("IfcTask", Name=name, TaskId=name, IsMilestone=False)
        self.assign(task, self.schedule, seconds, **dates)
        return task

    def link(self, before, after, seconds=0, kind="FINISH_START"):
        self.rooted(
            "IfcRelSequence",
            RelatingProcess=before,
            RelatedProcess=after,
            TimeLag=seconds / self.unit,
            SequenceType=kind,
        )

    def written_times(self, ifcplan, rules=False):
        """By task name, its time control in the planned schedule after write-back."""
        self.file.write(ifcplan.folder / "in.ifc")
        write_back(ifcplan, "in.ifc")
        self.written = ifcopenshell.open(ifcplan.folder / "out.ifc")
        assert faults(self.written, rules) == 0
        assignments = [
            item for item in self.written.by_type("IfcRelAssignsTasks") if item.RelatingControl.Name == "PLANNED"
        ]
        return {item.RelatedObjects[0].Name: item.TimeForTask for item in assignments}


def faults(file, rules):
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(file, log, express_rules=rules)
    return len(log.statements)


def moment(record):
    date, time = record.DateComponent, record.TimeComponent
    return datetime.datetime(date.YearComponent, date.MonthComponent, date.DayComponent, time.HourComponent)


def span(time):
    return f"{moment(time.ScheduleStart):%d %H} - {moment(time.ScheduleFinish):%d %H}"


@pytest.mark.parametrize("in_days", [False, True])
def test_whole_days_are_working_days(ifcplan, in_days):
    model = Model(in_days)
    first = model.task("A", 3 * DAY, ScheduleStart=model.date(1))
    second, short = model.task("B", 2 * DAY), model.task("C", DAY)
    model.link(first, second, DAY)
    model.link(first, short, kind="START_START")
    model.rooted("IfcRelNests", RelatingObject=model.task("Phase"), RelatedObjects=[first, second])
    model.assign(first, model.add_schedule("BASELINE"), 9 * DAY, ScheduleStart=model.date(20))

    times = model.written_times(ifcplan, rules=in_days)
    assert {name: span(time) for name, time in times.items()} == {
        "A": "01 09 - 03 17",
        "B": "05 09 - 06 17",
        "C": "01 09 - 01 17",
        "Phase": "01 09 - 06 17",
    }
    assert times["Phase"].ScheduleDuration == 6 * DAY / model.unit
    assert (times["C"].TotalFloat, times["C"].StartFloat) == (5 * DAY / model.unit,) * 2
    assert (times["A"].IsCritical, times["C"].IsCritical) == (True, False)
    (saved,) = [time for time in model.written.by_type("IfcScheduleTimeControl") if time not in times.values()]
    assert saved.ScheduleFinish is None


@pytest.mark.parametrize(
    ("seconds", "start", "finish", "then"),
    [
        (7 * DAY, (1, 9), (9, 17), "10 09 - 18 17"),  # working days of a five-day week
        (56 * 3600, (1, 9), (9, 17), "10 09 - 18 17"),  # working hours
        (36 * 3600, (1, 6), (2, 18), "02 18 - 04 06"),  # clock time
    ],
)
def test_the_stored_dates_say_how_time_is_counted(ifcplan, seconds, start, finish, then):
    model = Model()
    first = model.task("A", seconds, ScheduleStart=model.date(*start), ScheduleFinish=model.date(*finish))
    model.link(first, model.task("B", seconds))
    assert span(model.written_times(ifcplan)["B"]) == then


def test_tasks_that_share_their_times_or_have_none_get_their_own(ifcplan):
    model = Model()
    second, last = (model.rooted("IfcTask", Name=name, TaskId=name, IsMilestone=name == "M") for name in "BM")
    model.rooted("IfcRelAssignsToControl", RelatedObjects=[last], RelatingControl=model.schedule)
    first = model.task("A", 2 * DAY, ScheduleStart=model.date(1))
    first.HasAssignments[0].RelatedObjects = [first, second]
    model.link(first, second)
    model.link(second, last)
    model.file.write(ifcplan.folder / "in.ifc")
    write_back(ifcplan, "in.ifc")
    stored = {name: task["stored_finish"] for name, task in ifcplan.tasks("schedule", "out.ifc").items()}
    assert stored == {"A": "2027-03-02T17:00:00", "B": "2027-03-04T17:00:00", "M": "2027-03-04T17:00:00"}
