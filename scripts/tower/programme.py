"""Writes the programme as IFC: calendars, tasks, links and resources."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from scripts.tower.building import Building
from scripts.tower.model import CREATED, Entity, Model
from scripts.tower.plan import CRANE, START, Row, programme

LINK_TYPES = {"FS": "FINISH_START", "SS": "START_START", "FF": "FINISH_FINISH", "SF": "START_FINISH"}
HANDOVER_BY = "2028-06-30T17:00:00"
# Capacity and hourly rate.
TRADES = {
    "Labourers": (8, 31.5),
    "Concrete gang": (8, 38.0),
    "Steel fixers": (6, 42.0),
    "Carpenters": (8, 44.0),
    "Cladders": (6, 46.5),
    "Services fitters": (10, 52.0),
    "Dry liners": (8, 39.0),
    "Finishers": (10, 36.5),
}
PLANT = {CRANE: (1, 145.0), "Excavator": (1, 88.0)}


def add_calendars(model: Model) -> dict[str, Entity]:
    def time(name: str, kind: str = "", start: str | None = None, finish: str | None = None, **pattern: Any) -> Entity:
        recurrence = model.new("IfcRecurrencePattern", kind, **pattern) if kind else None
        return model.new("IfcWorkTime", name, RecurrencePattern=recurrence, Start=start, Finish=finish)

    def week(days: list[int], *hours: tuple[str, str]) -> list[Entity]:
        periods = [model.new("IfcTimePeriod", f"{start}:00", f"{end}:00") for start, end in hours]
        return [time("Working week", "WEEKLY", WeekdayComponent=days, TimePeriods=periods)]

    holidays = [
        time("New Year's Day", "YEARLY_BY_DAY_OF_MONTH", DayComponent=[1], MonthComponent=[1]),
        time("May holiday", "YEARLY_BY_POSITION", WeekdayComponent=[1], MonthComponent=[5], Position=1),
        time("Summer holiday", "YEARLY_BY_POSITION", WeekdayComponent=[1], MonthComponent=[8], Position=-1),
        time("Christmas", "YEARLY_BY_DAY_OF_MONTH", DayComponent=[25, 26], MonthComponent=[12]),
        time("Easter 2027", start="2027-03-26", finish="2027-03-29"),
        time("Easter 2028", start="2028-04-14", finish="2028-04-17"),
    ]
    shutdown = time("Winter shutdown", start="2027-12-23", finish="2028-01-03")
    weekdays = [1, 2, 3, 4, 5]
    calendars = {
        name: model.root("IfcWorkCalendar", Name=name, WorkingTimes=working, ExceptionTimes=exceptions)
        for name, working, exceptions in (
            ("Site", week(weekdays, ("08:00", "12:00"), ("13:00", "17:00")), [*holidays, shutdown]),
            ("Office", week(weekdays, ("09:00", "17:00")), holidays),
            ("Nights", week([1, 2, 3, 4], ("21:00", "05:00")), None),  # when the road may be closed
        )
    }
    model.control(calendars["Site"], [calendars["Nights"]])
    return calendars


def duration(text: str) -> tuple[str, str]:
    sign, days = ("-" if text.startswith("-") else ""), text.strip("-ed")
    return f"{sign}P{days}D", "ELAPSEDTIME" if text.endswith("ed") else "WORKTIME"


def walk(row: Row) -> Iterator[Row]:
    yield row
    for child in row.children:
        yield from walk(child)


def add_task(model: Model, row: Row) -> Entity:
    time = None
    if row.length:
        length, kind = duration(row.length)
        start = None if row.after else START
        time = model.new("IfcTaskTime", DurationType=kind, ScheduleDuration=length, ScheduleStart=start)
    return model.root("IfcTask", Name=row.name, Identification=row.id, IsMilestone=row.length == "0", TaskTime=time)


def add_link(model: Model, tasks: dict[str, Entity], text: str, successor: Entity) -> None:
    predecessor, kind, lag = (text.split() + ["FS", ""][len(text.split()) - 1 :])[:3]
    time = None
    if lag.endswith("%"):
        ratio = model.new("IfcRatioMeasure", float(lag[:-1]) / 100)
        time = model.new("IfcLagTime", LagValue=ratio, DurationType="WORKTIME")
    elif lag:
        length, time_kind = duration(lag)
        time = model.new("IfcLagTime", LagValue=model.new("IfcDuration", length), DurationType=time_kind)
    model.root(
        "IfcRelSequence",
        RelatingProcess=tasks[predecessor],
        RelatedProcess=successor,
        TimeLag=time,
        SequenceType=LINK_TYPES[kind],
    )


def constrain(model: Model, task: Entity, name: str, attribute: str, benchmark: str, date: str) -> None:
    step = model.new("IfcReference", AttributeIdentifier=attribute)
    path = model.new("IfcReference", AttributeIdentifier="TaskTime", InnerReference=step)
    value = model.new("IfcDateTime", date)
    metric = model.new("IfcMetric", name, None, "HARD", Benchmark=benchmark, DataValue=value, ReferencePath=path)
    objective = model.new("IfcObjective", name, None, "HARD", BenchmarkValues=[metric], ObjectiveQualifier="PARAMETER")
    model.root("IfcRelAssociatesConstraint", RelatedObjects=[task], RelatingConstraint=objective)


def add_resources(model: Model, rows: list[Row], tasks: dict[str, Entity]) -> Entity:
    pools, used_by = [], defaultdict(list)
    for name, (capacity, rate) in (TRADES | PLANT).items():
        kind = "IfcLaborResource" if name in TRADES else "IfcConstructionEquipmentResource"
        rates = {"Standard": rate, "Overtime": rate * 1.5} if name in TRADES else {"Usage": rate}
        costs = [model.money(amount, Name=label, UnitBasis=model.per("hour", 3600)) for label, amount in rates.items()]
        usage = model.new("IfcResourceTime", ScheduleUsage=float(capacity))
        pools.append(model.root(kind, Name=name, Usage=usage, BaseCosts=costs))
        allocations = []
        for row in (row for row in rows if name in row.uses):
            usage = model.new("IfcResourceTime", ScheduleUsage=float(row.uses[name]))
            allocations.append(model.root(kind, Name=f"{name}, {row.id}", Usage=usage))
            used_by[row.id].append(allocations[-1])
        model.nest(pools[-1], allocations)
    for task, allocations in used_by.items():
        model.root("IfcRelAssignsToProcess", RelatingProcess=tasks[task], RelatedObjects=allocations)
    team = model.root("IfcCrewResource", Name="Site team")
    model.nest(team, pools)
    return team


def add_programme(model: Model, building: Building) -> dict[str, Entity]:
    calendars = add_calendars(model)
    rows = list(walk(programme()))
    tasks = {row.id: add_task(model, row) for row in rows}
    for row in rows:
        task = tasks[row.id]
        if row.children:
            model.nest(task, [tasks[child.id] for child in row.children])
        for link in filter(None, row.after.split(",")):
            add_link(model, tasks, link, task)
        for element in (element for part in row.builds for element in building.parts[part]):
            model.root("IfcRelAssignsToProduct", RelatingProduct=element, RelatedObjects=[task])
    for name, calendar in calendars.items():
        model.control(calendar, [tasks[row.id] for row in rows if row.calendar == name])
    constrain(model, tasks["M6000"], "Contract date", "ScheduleFinish", "LESSTHANOREQUALTO", HANDOVER_BY)
    constrain(model, tasks["F6030"], "Planting season", "ScheduleStart", "GREATERTHANOREQUALTO", "2027-12-01T08:00:00")

    team = add_resources(model, rows, tasks)
    schedule = model.root(
        "IfcWorkSchedule",
        Name="Construction programme",
        CreationDate=CREATED,
        StartTime=START,
        PredefinedType="PLANNED",
    )
    model.control(schedule, [tasks[rows[0].id], team])
    declared = [schedule, team, *calendars.values()]
    model.root("IfcRelDeclares", RelatingContext=building.project, RelatedDefinitions=declared)
    return tasks
