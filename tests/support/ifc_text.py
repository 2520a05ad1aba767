"""Small IFC files as text, for tests of the reader. Unless a test says otherwise they start on Monday 2027-03-01."""

MONDAY = "2027-03-01T08:00:00"
OFFICE = (("08:00:00", "12:00:00"), ("13:00:00", "17:00:00"))
TIME_FIELDS = (
    "name origin other_origin duration_type duration start finish early_start early_finish late_start late_finish "
    "free_float total_float critical status_time actual_duration actual_start actual_finish remaining completion"
)
LINKS = {"FS": "FINISH_START", "SS": "START_START", "FF": "FINISH_FINISH", "SF": "START_FINISH"}


class Raw(str):
    """STEP text that is written as it is: a reference, an enumeration or a typed value."""


def literal(value):
    if value is None or value == ():
        return "$"
    if isinstance(value, Raw):
        return value
    if isinstance(value, bool):
        return ".T." if value else ".F."
    if isinstance(value, str):
        return f"'{value}'"
    if isinstance(value, tuple | list):
        return "(" + ",".join(map(literal, value)) + ")"
    return repr(value)


def enum(name):
    return Raw(f".{name}.") if name else None


def typed(kind, value):
    return Raw(f"{kind}({literal(value)})")


class Ifc:
    """A file with one schedule. With `hours`, its default calendar works those hours from Monday to Friday."""

    def __init__(self, hours=OFFICE, schema="IFC4", exporter="tests"):
        self.records = []
        self.schema = schema
        self.exporter = exporter
        self.project = self.rooted("IFCPROJECT", "Test", *[None] * 6)
        self.schedule = self.add_schedule("Plan")
        self.site = self.calendar("Site", [self.week(hours)], users=[self.schedule]) if hours else None

    def add(self, entity, *attributes):
        self.records.append(f"#{len(self.records) + 1}={entity}({','.join(map(literal, attributes))});")
        return Raw(f"#{len(self.records)}")

    def rooted(self, entity, name, *attributes):
        return self.add(entity, f"{len(self.records) + 1:022}", None, name, *attributes)

    def add_schedule(self, name, kind="PLANNED", created=MONDAY):
        return self.rooted("IFCWORKSCHEDULE", name, *[None] * 3, created, *[None] * 4, MONDAY, None, enum(kind))

    def control(self, control, *objects):
        self.rooted("IFCRELASSIGNSTOCONTROL", None, None, objects, None, control)

    def nest(self, parent, *children):
        self.rooted("IFCRELNESTS", None, None, parent, children)

    def pattern(self, kind, hours=(), days=(), weekdays=(), months=(), position=None, interval=None, count=None):
        periods = tuple(self.add("IFCTIMEPERIOD", *period) for period in hours)
        return self.add("IFCRECURRENCEPATTERN", enum(kind), days, weekdays, months, position, interval, count, periods)

    def work_time(self, pattern=None, first=None, last=None):
        return self.add("IFCWORKTIME", None, None, None, pattern, first, last)

    def week(self, hours=OFFICE, days=5):
        return self.work_time(self.pattern("WEEKLY", hours, weekdays=tuple(range(1, days + 1))))

    def calendar(self, name, working=(), exceptions=(), users=()):
        calendar = self.rooted("IFCWORKCALENDAR", name, None, None, None, tuple(working), tuple(exceptions), None)
        if users:
            self.control(calendar, *users)
        return calendar

    def time(self, recurrence=None, **fields):
        values = [fields.pop(name, None) for name in TIME_FIELDS.split()]
        assert not fields
        return self.add("IFCTASKTIMERECURRING", *values, recurrence) if recurrence else self.add("IFCTASKTIME", *values)

    def task(
        self, name, duration=None, parent=None, milestone=False, priority=None, time=None, schedule=None, **fields
    ):
        if duration or fields:
            time = self.time(duration=duration, **fields)
        task = self.rooted("IFCTASK", name, None, None, name, None, None, None, milestone, priority, time, None)
        if parent:
            self.nest(parent, task)
        else:
            self.control(schedule or self.schedule, task)
        return task

    def link(self, before, after, kind="FS", lag=None, lag_type="WORKTIME"):
        if lag is not None:
            value = typed("IFCDURATION" if isinstance(lag, str) else "IFCRATIOMEASURE", lag)
            lag = self.add("IFCLAGTIME", None, None, None, value, enum(lag_type))
        self.rooted("IFCRELSEQUENCE", None, None, before, after, lag, enum(LINKS.get(kind)), None)

    def chain(self, *tasks):
        for before, after in zip(tasks, tasks[1:], strict=False):
            self.link(before, after)

    def properties(self, owners, name, **values):
        members = [self.add("IFCPROPERTYSINGLEVALUE", key, None, value, None) for key, value in values.items()]
        owners = [owners] if isinstance(owners, Raw) else owners
        self.rooted("IFCRELDEFINESBYPROPERTIES", None, None, owners, self.rooted("IFCPROPERTYSET", name, None, members))

    def constrain(self, owner, path, test, date=None, grade="HARD"):
        reference = None
        for step in reversed(path.split(".")):
            reference = self.add("IFCREFERENCE", None, step, None, None, reference)
        value = typed("IFCDATETIME", date) if date else None
        common = ("Rule", None, enum(grade), *[None] * 4)
        metric = self.add("IFCMETRIC", *common, enum(test), None, value, reference)
        objective = self.add("IFCOBJECTIVE", *common, (metric,), None, enum("PARAMETER"), None)
        self.rooted("IFCRELASSOCIATESCONSTRAINT", None, None, (owner,), None, objective)

    def resource(self, name, usage=None, work=None, parent=None, tasks=(), kind="IFCLABORRESOURCE", delay=None):
        time = None
        if usage or work or delay:
            time = self.add(
                "IFCRESOURCETIME", *[None] * 3, work, usage and float(usage), *[None] * 3, delay, *[None] * 9
            )
        resource = self.rooted(kind, name, *[None] * 4, time, None, None, None)
        if parent:
            self.nest(parent, resource)
        for task in tasks:
            self.rooted("IFCRELASSIGNSTOPROCESS", None, None, (resource,), None, task, None)
        return resource

    def text(self):
        header = [
            "FILE_DESCRIPTION((''),'2;1');",
            f"FILE_NAME('','2027-01-04T10:00:00',(''),(''),'','{self.exporter}','');",
            f"FILE_SCHEMA(('{self.schema}'));",
        ]
        lines = ["ISO-10303-21;", "HEADER;", *header, "ENDSEC;", "DATA;", *self.records, "ENDSEC;", "END-ISO-10303-21;"]
        return "\n".join(lines) + "\n"

    def save(self, folder, name="in.ifc"):
        (folder / name).write_text(self.text(), encoding="utf-8")
        return folder / name


RESULTS = "start finish early_start early_finish late_start late_finish total_float_hours free_float_hours critical"


def results_of(document):
    """What must survive being written and read again."""
    tasks = [[task[name] for name in ("key", "duration_hours", *RESULTS.split())] for task in document["tasks"]]
    return document["project"], tasks


def write_back(ifcplan, source, *flags, command="schedule"):
    """Writes out.ifc, and checks that it reads back the same and that a second pass changes no byte."""
    document = ifcplan.json(command, source, "-o", "out.ifc", *flags)
    assert results_of(ifcplan.json("schedule", "out.ifc", "-o", "again.ifc")) == results_of(document)
    assert (ifcplan.folder / "again.ifc").read_bytes() == (ifcplan.folder / "out.ifc").read_bytes()
    return document


class Scheduled:
    """The result of a file, which is also put through `write_back`."""

    def __init__(self, ifcplan, model, *flags):
        self.document = write_back(ifcplan, model.save(ifcplan.folder), *flags)
        self.tasks = {task["id"]: task for task in self.document["tasks"]}
        self.codes = {warning["code"] for warning in self.document["warnings"]}
        self.written = (ifcplan.folder / "out.ifc").read_text(encoding="utf-8")

    def span(self, name):
        """Start and finish without year or seconds, as in `03-01 08:00 - 03-02 17:00`."""
        return " - ".join(self.tasks[name][end][5:16].replace("T", " ") for end in ("start", "finish"))
