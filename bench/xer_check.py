"""Checks a levelled P6 project that has not started against its XER file, without ifcplan's reader or engine."""

import bisect
import datetime
import re
from collections import Counter, defaultdict
from itertools import accumulate
from pathlib import Path
from typing import Any

DAY_ZERO = datetime.datetime(1899, 12, 30)
MINUTES_PER_DAY = 24 * 60


def read_tables(path: Path) -> dict[str, list[dict[str, str]]]:
    tables: dict[str, list[dict[str, str]]] = defaultdict(list)
    table, fields = "", [""]
    for line in path.read_text(encoding="latin-1").split("\n"):
        kind, *cells = line.split("\t")
        if kind == "%T":
            table = cells[0]
        elif kind == "%F":
            fields = cells
        elif kind == "%R":
            tables[table].append(dict(zip(fields, cells, strict=False)))
    return tables


def minute_of(time: str) -> int:
    return (datetime.datetime.fromisoformat(time) - DAY_ZERO) // datetime.timedelta(minutes=1)


class Calendar:
    """The shifts of some days, in minutes from P6's day zero."""

    def __init__(self, data: str, days: range) -> None:
        def shifts_by_day(text: str, heading: str) -> dict[int, list[tuple[int, int]]]:
            parts = re.split(heading, text)
            return {int(day): shifts(part) for day, part in zip(parts[1::2], parts[2::2], strict=True)}

        def shifts(text: str) -> list[tuple[int, int]]:
            starts, ends = (
                [int(hour) * 60 + int(minute) for hour, minute in re.findall(rf"{end}\|(\d+):(\d+)", text)]
                for end in "sf"
            )
            return sorted((start, end or MINUTES_PER_DAY) for start, end in zip(starts, ends, strict=True))

        week, _, rest = data.partition("Exceptions")
        usual, special = shifts_by_day(week, r"\|\|(\d)\(\)"), shifts_by_day(rest, r"\(d\|(\d+)\)")
        self.shifts = [
            (day * MINUTES_PER_DAY + start, day * MINUTES_PER_DAY + end)
            for day in days
            for start, end in special.get(day, usual[(day - 1) % 7 + 1])
        ]
        self.done = [0, *accumulate(end - start for start, end in self.shifts)]

    def position(self, minute: int) -> int:
        begun = bisect.bisect_left(self.shifts, (minute, 0))
        return self.done[begun] - max(0, self.shifts[begun - 1][1] - minute)

    def add(self, minute: int, work: int) -> int:
        target = self.position(minute) + work
        shift = bisect.bisect_left(self.done, target) - 1
        return self.shifts[shift][0] + target - self.done[shift] if work else minute

    def within(self, first: int, last: int) -> list[tuple[int, int]]:
        near = self.shifts[bisect.bisect_left(self.shifts, (first, 0)) - 1 : bisect.bisect_left(self.shifts, (last, 0))]
        return [(max(start, first), min(end, last)) for start, end in near if end > first]


def check(path: Path, result: dict[str, Any], capacities: dict[str, float]) -> None:
    """Raises ValueError unless durations, links (lagged on the predecessor's calendar) and `capacities` all hold."""
    tables = read_tables(path)
    dated = [task for task in result["tasks"] if task["kind"] != "summary"]
    ends = {task["key"]: {"S": minute_of(task["start"]), "F": minute_of(task["finish"])} for task in dated}
    first, last = (minute_of(result["project"][end]) // MINUTES_PER_DAY for end in ("start", "finish"))
    tasks = [row for row in tables["TASK"] if row["task_id"] in ends]
    calendars = {
        row["clndr_id"]: Calendar(row["clndr_data"], range(first - 400, last + 400))
        for row in tables["CALENDAR"]
        if any(task["clndr_id"] == row["clndr_id"] for task in tasks)
    }
    calendar = {row["task_id"]: calendars[row["clndr_id"]] for row in tasks}

    for row in tasks:
        start, finish = (calendar[row["task_id"]].position(ends[row["task_id"]][end]) for end in "SF")
        if finish - start != round(60 * float(row["remain_drtn_hr_cnt"])):
            raise ValueError(f"the duration of {row['task_code']} changed")
    for row in tables["TASKPRED"]:
        before, after, kind = row["pred_task_id"], row["task_id"], row["pred_type"]
        if before in ends and after in ends:
            bound = calendar[before].add(ends[before][kind[3]], round(60 * float(row["lag_hr_cnt"])))
            if calendar[after].position(ends[after][kind[4]]) < calendar[after].position(bound):
                raise ValueError(f"the link {before} -> {after} is broken")

    names = {row["rsrc_id"]: row["rsrc_name"] for row in tables["RSRC"]}
    changes: dict[str, Counter[int]] = {name: Counter() for name in capacities}
    for row in tables["TASKRSRC"]:
        if row["task_id"] in ends and names.get(row["rsrc_id"]) in capacities:
            millionths = round(1e6 * float(row["remain_qty_per_hr"]))
            for start, finish in calendar[row["task_id"]].within(*ends[row["task_id"]].values()):
                changes[names[row["rsrc_id"]]].update({start: millionths, finish: -millionths})
    for name, steps in changes.items():
        if max(accumulate(steps[minute] for minute in sorted(steps))) / 1e6 > capacities[name] + 1e-3:
            raise ValueError(f"{name} is overloaded")
