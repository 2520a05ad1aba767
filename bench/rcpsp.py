"""Resource-constrained scheduling instances: read, made up, written as .sm and IFC, and checked without ifcplan."""

import datetime
import random
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bench.ifc_models import StepWriter, refs

FIRST_DAY = datetime.date(2027, 3, 1)
HOLIDAYS = frozenset(FIRST_DAY + datetime.timedelta(days) for days in (25, 28, 63, 91, 92, 93, 182, 298, 301, 306))


@dataclass(frozen=True)
class Instance:
    """Jobs count from 0, and each comes after its predecessors."""

    durations: list[int]
    successors: list[list[int]]
    needs: list[dict[int, int]]  # units by resource
    capacities: list[int]

    def heads(self) -> list[int]:
        """The earliest starts by logic alone."""
        heads = [0] * len(self.durations)
        for job, successors in enumerate(self.successors):
            for successor in successors:
                heads[successor] = max(heads[successor], heads[job] + self.durations[job])
        return heads

    def lasts(self) -> list[int]:
        """The latest starts that keep the finish by logic alone."""
        finish = self.finish(self.heads())
        lasts = [finish] * len(self.durations)
        for job in reversed(range(len(lasts))):
            lasts[job] = min((lasts[after] for after in self.successors[job]), default=finish) - self.durations[job]
        return lasts

    def finish(self, starts: list[int]) -> int:
        return max(start + duration for start, duration in zip(starts, self.durations, strict=True))

    def usage(self, starts: list[int]) -> Counter[tuple[int, int]]:
        """Units by resource and period."""
        usage: Counter[tuple[int, int]] = Counter()
        for start, duration, needs in zip(starts, self.durations, self.needs, strict=True):
            for resource, units in needs.items():
                for period in range(start, start + duration):
                    usage[resource, period] += units
        return usage

    def squares(self, starts: list[int]) -> int:
        return sum(units * units for units in self.usage(starts).values())

    def check_logic(self, starts: list[int]) -> None:
        for job, successors in enumerate(self.successors):
            if starts[job] < 0 or any(starts[after] < starts[job] + self.durations[job] for after in successors):
                raise ValueError(f"job {job + 1} starts before the project or ends after a successor starts")

    def check(self, starts: list[int]) -> int:
        """The finish of a schedule that keeps every link and capacity."""
        self.check_logic(starts)
        for (resource, period), units in self.usage(starts).items():
            if units > self.capacities[resource]:
                raise ValueError(f"resource {resource + 1} is overloaded in period {period}")
        return self.finish(starts)


def read_sm(path: Path) -> Instance:
    def table(heading: str) -> list[list[int]]:
        lines = path.read_text().split(heading)[1].split("*")[0].splitlines()
        return [[int(word) for word in line.split()] for line in lines if line.strip()[:1].isdigit()]

    requests = table("REQUESTS/DURATIONS")
    return Instance(
        durations=[row[2] for row in requests],
        successors=[[job - 1 for job in row[3:]] for row in table("PRECEDENCE RELATIONS")],
        needs=[{resource: units for resource, units in enumerate(row[3:]) if units} for row in requests],
        capacities=table("RESOURCEAVAILABILITIES")[0],
    )


def made_up(jobs: int, resources: int, seed: int = 1) -> Instance:
    """Jobs of 1 to 10 days that follow one or two of the 500 before them, and need up to four resources."""
    chance = random.Random(seed)
    reach = min(500, jobs // 2)
    successors: list[list[int]] = [[] for _ in range(jobs)]
    for job in range(max(2, reach // 5), jobs):
        for before in chance.sample(range(max(0, job - reach), job), chance.randint(1, 2)):
            successors[before].append(job)
    kinds = [chance.sample(range(resources), chance.randint(1, min(4, resources))) for _ in range(jobs)]
    return Instance(
        durations=[chance.randint(1, 10) for _ in range(jobs)],
        successors=successors,
        needs=[{resource: chance.randint(1, 8) for resource in used} for used in kinds],
        capacities=[chance.randint(10, 20) for _ in range(resources)],
    )


def write_sm(instance: Instance, path: Path) -> None:
    rule = "*" * 72
    resources = range(len(instance.capacities))
    names = " ".join(f"R {resource + 1}" for resource in resources)
    rows: list[tuple[object, ...]] = [(rule,), ("jobs (incl. supersource/sink ):", len(instance.durations))]
    rows += [("RESOURCES",), ("  - renewable :", len(resources), "R"), ("  - nonrenewable : 0 N",)]
    rows += [("  - doubly constrained : 0 D",), (rule,), ("PRECEDENCE RELATIONS:",)]
    rows += [("jobnr. #modes #successors successors",)]
    rows += [(job, 1, len(after), *(one + 1 for one in after)) for job, after in enumerate(instance.successors, 1)]
    rows += [(rule,), ("REQUESTS/DURATIONS:",), ("jobnr. mode duration", names), ("-" * 72,)]
    for job, needs in enumerate(instance.needs):
        rows.append((job + 1, 1, instance.durations[job], *(needs.get(resource, 0) for resource in resources)))
    rows += [(rule,), ("RESOURCEAVAILABILITIES:",), (names,), tuple(instance.capacities), (rule,)]
    path.write_text("".join(" ".join(map(str, row)) + "\n" for row in rows))


def add_site_calendar(step: StepWriter, days: int, closed: frozenset[datetime.date]) -> int:
    shifts = [step.add(f"IFCTIMEPERIOD('{hour:02}:00:00','{hour + 4}:00:00')") for hour in (8, 13)]
    weekdays = str(tuple(range(1, days + 1))).replace(" ", "")
    pattern = step.add(f"IFCRECURRENCEPATTERN(.WEEKLY.,$,{weekdays},$,$,$,$,{refs(shifts)})")
    week = step.add(f"IFCWORKTIME('Week',$,$,#{pattern},$,$)")
    holidays = [step.add(f"IFCWORKTIME('Holiday',$,$,$,'{day}','{day}')") for day in sorted(closed)]
    return step.rooted(
        "IFCWORKCALENDAR", f"'{days} days',$,$,$,(#{week}),{refs(holidays) if holidays else '$'},.NOTDEFINED."
    )


def add_labour(step: StepWriter, name: str, units: int) -> int:
    time = step.add(f"IFCRESOURCETIME($,$,$,$,{units}.{',$' * 13})")
    return step.rooted("IFCLABORRESOURCE", f"'{name}',$,$,$,$,#{time},$,$,.NOTDEFINED.")


def write_ifc(
    instance: Instance,
    path: Path,
    weeks: list[int] | None = None,
    lags: dict[tuple[int, int], int] | None = None,
    holidays: frozenset[datetime.date] = HOLIDAYS,
) -> None:
    """On a site with a lunch break. Jobs work five days a week, or `weeks`; `lags` are elapsed days."""
    weeks = weeks or [5] * len(instance.durations)
    with path.open("w", encoding="ascii") as out:
        out.write("ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n")
        out.write("FILE_SCHEMA(('IFC4'));\nENDSEC;\nDATA;\n")
        step = StepWriter(out)
        step.rooted("IFCPROJECT", "'Benchmark',$,$,$,$,$,$")
        tasks = []
        for job, days in enumerate(instance.durations, 1):
            time = step.add(f"IFCTASKTIME($,$,$,.WORKTIME.,'P{days}D'{',$' * 15})")
            tasks.append(step.rooted("IFCTASK", f"'Job {job}',$,$,'{job}',$,$,$,.F.,$,#{time},.CONSTRUCTION."))
        for job, successors in enumerate(instance.successors):
            for successor in successors:
                lag = "$"
                if lags and (job, successor) in lags:
                    lag = "#" + str(
                        step.add(f"IFCLAGTIME($,$,$,IFCDURATION('P{lags[job, successor]}D'),.ELAPSEDTIME.)")
                    )
                step.rooted("IFCRELSEQUENCE", f"$,$,#{tasks[job]},#{tasks[successor]},{lag},.FINISH_START.,$")
        allocations: list[list[int]] = [[] for _ in instance.capacities]
        for task, needs in zip(tasks, instance.needs, strict=True):
            for resource, units in needs.items():
                allocations[resource].append(add_labour(step, "Gang", units))
                step.rooted("IFCRELASSIGNSTOPROCESS", f"$,$,(#{allocations[resource][-1]}),$,#{task},$")
        for resource, capacity in enumerate(instance.capacities):
            pool = add_labour(step, f"R{resource + 1}", capacity)
            if allocations[resource]:
                step.rooted("IFCRELNESTS", f"$,$,#{pool},{refs(allocations[resource])}")
        start = f"'{FIRST_DAY}T08:00:00'"
        schedule = step.rooted("IFCWORKSCHEDULE", f"'Programme',$,$,$,{start},$,$,$,$,{start},$,.PLANNED.")
        step.rooted("IFCRELASSIGNSTOCONTROL", f"$,$,{refs(tasks)},$,#{schedule}")
        for week in sorted(set(weeks)):
            users = [task for task, own in zip(tasks, weeks, strict=True) if own == week]
            step.rooted("IFCRELASSIGNSTOCONTROL", f"$,$,{refs(users)},$,#{add_site_calendar(step, week, holidays)}")
        out.write("ENDSEC;\nEND-ISO-10303-21;\n")


def starts_in(result: dict[str, Any], instance: Instance, on_site: bool = False) -> list[int]:
    """The periods in which ifcplan's JSON starts the jobs, once their lengths are checked. `on_site` is for IFC."""
    last = datetime.date.fromisoformat(result["project"]["finish"][:10])
    days = (FIRST_DAY + datetime.timedelta(count) for count in range((last - FIRST_DAY).days + 1))
    worked = (day for day in days if not on_site or (day.weekday() < 5 and day not in HOLIDAYS))
    periods = {day.isoformat(): period for period, day in enumerate(worked)}
    opens = "T08:00:00" if on_site else "T09:00:00"

    def period(time: str) -> int:
        return periods[time[:10]] + {opens: 0, "T17:00:00": 1}[time[10:]]

    starts = [-1] * len(instance.durations)
    for task in result["tasks"]:
        job = int(task["id"]) - 1
        starts[job] = period(task["start"])
        if period(task["finish"]) - starts[job] != instance.durations[job]:
            raise ValueError(f"the duration of job {job + 1} changed")
    return starts
