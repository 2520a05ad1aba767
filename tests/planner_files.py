"""Small P6 and MS Project files. Work is Monday to Friday, 08-12 and 13-17, from Monday 2027-03-01."""

from xml.sax.saxutils import escape

OFFICE = (("08:00", "12:00"), ("13:00", "17:00"))


def at(day, clock):
    """A time in March 2027, as JSON has it."""
    return f"2027-03-{day:02}T{clock:02}:00:00"


def span(task, prefix=""):
    return task[prefix + "start"], task[prefix + "finish"]


def days(first, last):
    return at(first, 8), at(last, 17)


def codes(result):
    return {warning["code"] for warning in result["warnings"]}


def blob(workdays=(2, 3, 4, 5, 6), shifts=OFFICE, exceptions=None):
    """An XER calendar. Sunday is day 1; `exceptions` maps a day's number to its shifts."""

    def hours(spans):
        return "".join(f"(0||{i}(s|{start}|f|{finish})())" for i, (start, finish) in enumerate(spans))

    week = "".join(f"(0||{day}()({hours(shifts if day in workdays else ())}))" for day in range(1, 8))
    others = "".join(f"(0||0(d|{day})({hours(spans)}))" for day, spans in (exceptions or {}).items())
    return f"(0||CalendarData()(\x7f\x7f  (0||DaysOfWeek()({week}))(0||Exceptions()({others}))))"


class Xer:
    """One project, P, with a root WBS node. An activity's code is its key too."""

    def __init__(self, calendar=None, **project):
        self.tables = {}
        self.project(1, "P", **project)
        self.row("CALENDAR", clndr_id=1, clndr_name="Site", day_hr_cnt=8, clndr_data=calendar or blob())

    def row(self, table, **fields):
        self.tables.setdefault(table, []).append(fields)
        return self

    def project(self, key, name, **fields):
        dates = {"plan_start_date": "2027-03-01 00:00", "last_recalc_date": "2027-03-01 00:00", "plan_end_date": ""}
        own = {"proj_id": key, "proj_short_name": name, "clndr_id": 1, "export_flag": "Y", "scd_end_date": ""}
        self.row("PROJECT", **own | dates | fields)
        return self.row("PROJWBS", wbs_id=key, proj_id=key, proj_node_flag="Y", wbs_short_name=name, wbs_name=name)

    def options(self, **fields):
        return self.row("SCHEDOPTIONS", proj_id=1, **fields)

    def task(self, code, length, after=(), **fields):
        """`length` is in days. Each of `after` is a code, or (code, type, lag in days)."""
        project = fields.get("proj_id", 1)
        own = {"task_id": code, "proj_id": project, "wbs_id": project, "clndr_id": 1, "task_code": code}
        blank = "cstr_type cstr_date cstr_type2 cstr_date2 act_start_date act_end_date status_code early_start_date"
        blank += " early_end_date late_start_date late_end_date total_float_hr_cnt free_float_hr_cnt"
        hours = {"target_drtn_hr_cnt": length * 8, "remain_drtn_hr_cnt": length * 8}
        plain = {"task_name": code, "task_type": "TT_Task"} | dict.fromkeys(blank.split(), "")
        self.row("TASK", **own | plain | hours | fields)
        for link in after:
            before, kind, lag = (link, "FS", 0) if isinstance(link, str) else link
            self.row("TASKPRED", task_id=code, pred_task_id=before, pred_type="PR_" + kind, lag_hr_cnt=lag * 8)
        return self

    def resource(self, key, price=0, limit=1, **fields):
        self.row("RSRC", **{"rsrc_id": key, "rsrc_name": key, "rsrc_type": "RT_Labor", "clndr_id": 1} | fields)
        return self.row(
            "RSRCRATE", rsrc_id=key, cost_per_qty=price, max_qty_per_hr=limit, start_date="2020-01-01 00:00"
        )

    def assign(self, task, resource, hours, **fields):
        own = {"taskrsrc_id": len(self.tables.get("TASKRSRC", ())) + 1, "task_id": task, "rsrc_id": resource}
        amounts = {"target_qty": hours, "remain_qty": hours, "target_qty_per_hr": 1, "remain_qty_per_hr": 1}
        return self.row("TASKRSRC", **own | {"proj_id": 1, "target_cost": ""} | amounts | fields)

    def text(self):
        lines = ["ERMHDR\t20.12\t2027-01-01\tProject\tadmin\tadmin\tdb\tProject Management\tEUR"]
        for name, rows in self.tables.items():
            fields = list(dict.fromkeys(field for row in rows for field in row))
            lines += [f"%T\t{name}", "\t".join(["%F", *fields])]
            lines += ["\t".join(["%R", *(str(row.get(field, "")) for field in fields)]) for row in rows]
        return "\r\n".join([*lines, "%E", ""])

    def save(self, folder, name="plan.xer", encoding="cp1252"):
        (folder / name).write_bytes(self.text().encode(encoding))
        return folder / name


def xer_tables(path):
    """Each table's rows, as dictionaries."""
    tables = {}
    for line in path.read_bytes().decode("latin-1").split("\n"):
        mark, *values = line.rstrip("\r").split("\t")
        if mark == "%T":
            rows = tables[values[0]] = []
        elif mark == "%F":
            fields = values
        elif mark == "%R":
            rows.append(dict(zip(fields, values, strict=False)))
    return tables


def elements(fields):
    """XML for a dictionary. A list repeats its element."""
    text = ""
    for name, values in fields.items():
        for value in values if isinstance(values, list) else [values]:
            text += f"\n<{name}>{elements(value) if isinstance(value, dict) else escape(str(value))}</{name}>"
    return text


def hours(count):
    return f"PT{count}H0M0S"


def working(*shifts):
    times = [{"FromTime": f"{start}:00", "ToTime": f"{finish}:00"} for start, finish in shifts]
    return {"DayWorking": 1, "WorkingTimes": {"WorkingTime": times}} if shifts else {"DayWorking": 0}


def period(first, last):
    return {"TimePeriod": {"FromDate": f"{first}T00:00:00", "ToDate": f"{last}T23:59:00"}}


class Mspdi:
    """Tasks and resources are numbered from 1, as they are added."""

    def __init__(self, calendar=None, **header):
        self.header = {"Title": "P", "StartDate": at(1, 8), "CalendarUID": 1, "MinutesPerDay": 480} | header
        week = [{"DayType": day} | working(*(OFFICE if 2 <= day <= 6 else ())) for day in range(1, 8)]
        own = {"UID": 1, "Name": "Site", "IsBaseCalendar": 1, "WeekDays": {"WeekDay": week}}
        self.calendars = [own | (calendar or {})]
        self.tasks, self.resources, self.assignments = [], [], []

    def task(self, name, length, after=(), **fields):
        """`length` is in days. Each of `after` is a UID, or the fields of a link."""
        uid = len(self.tasks) + 1
        links = [link if isinstance(link, dict) else {"PredecessorUID": link, "Type": 1} for link in after]
        own = {"UID": uid, "ID": uid, "Name": name, "OutlineLevel": 1, "Duration": hours(length * 8)}
        self.tasks.append(own | fields | {"PredecessorLink": links})
        return self

    def resource(self, name, calendar=None, **fields):
        """`calendar` has the fields of one derived from the project's."""
        own = {"UID": len(self.resources) + 1, "Name": name, "Type": 1, "MaxUnits": 1}
        if calendar:
            own["CalendarUID"] = len(self.calendars) + 1
            self.calendars.append({"UID": own["CalendarUID"], "Name": name, "BaseCalendarUID": 1} | calendar)
        self.resources.append(own | fields)
        return self

    def assign(self, task, resource, work, **fields):
        own = {"UID": len(self.assignments) + 1, "TaskUID": task, "ResourceUID": resource}
        self.assignments.append(own | {"Units": 1, "Work": hours(work)} | fields)
        return self

    def text(self):
        lists = {"Calendar": self.calendars, "Task": self.tasks, "Resource": self.resources}
        lists["Assignment"] = self.assignments
        body = elements(self.header | {name + "s": {name: items} for name, items in lists.items()})
        return f'<?xml version="1.0"?>\n<Project xmlns="http://schemas.microsoft.com/project">{body}\n</Project>\n'

    def save(self, folder, name="plan.xml", encoding="utf-8"):
        (folder / name).write_bytes(self.text().encode(encoding))
        return folder / name


def by_name(result):
    return {task["name"]: task for task in result["tasks"]}
