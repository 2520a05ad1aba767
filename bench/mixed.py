"""PSPLIB instances as a real site has them, with two working weeks and curing times. Checked without ifcplan.

Time is in calendar days from FIRST_DAY. A job's end is the day after its last.
"""

import datetime
import functools
import random
from bisect import bisect_left
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bench import rcpsp
from bench.rcpsp import FIRST_DAY, HOLIDAYS, Instance

MOST_DAYS = 5000


@functools.cache
def working_days(week: int, holidays: frozenset[datetime.date]) -> list[int]:
    dates = (FIRST_DAY + datetime.timedelta(day) for day in range(MOST_DAYS))
    return [day for day, date in enumerate(dates) if date.weekday() < week and date not in holidays]


@dataclass(frozen=True)
class MixedInstance:
    instance: Instance
    weeks: list[int]  # by job: it works five or six days a week
    lags: dict[tuple[int, int], int]  # elapsed days, by link
    holidays: frozenset[datetime.date] = HOLIDAYS

    def days_worked(self, job: int, start: int) -> list[int]:
        """From the first working day that is no earlier than `start`."""
        days = working_days(self.weeks[job], self.holidays)
        first = bisect_left(days, start)
        return days[first : first + self.instance.durations[job]]

    def end(self, job: int, start: int) -> int:
        return max(self.days_worked(job, start), default=start - 1) + 1

    def heads(self) -> list[int]:
        """The earliest starts by logic alone."""
        heads = [0] * len(self.weeks)
        for job, successors in enumerate(self.instance.successors):
            for after in successors:
                heads[after] = max(heads[after], self.end(job, heads[job]) + self.lags.get((job, after), 0))
        return heads

    def finish(self, starts: list[int]) -> int:
        return max(self.end(job, start) for job, start in enumerate(starts) if self.instance.durations[job])

    def check(self, starts: list[int]) -> int:
        """The finish of a schedule that keeps every link, lag and capacity."""
        usage: Counter[tuple[int, int]] = Counter()
        for job, start in enumerate(starts):
            for after in self.instance.successors[job]:
                if start < 0 or starts[after] < self.end(job, start) + self.lags.get((job, after), 0):
                    raise ValueError(f"job {job + 1} starts before the project or too late for job {after + 1}")
            for day in self.days_worked(job, start):
                usage.update({(resource, day): units for resource, units in self.instance.needs[job].items()})
        for (resource, day), units in usage.items():
            if units > self.instance.capacities[resource]:
                raise ValueError(f"resource {resource + 1} is overloaded on day {day}")
        return self.finish(starts)

    def starts_in(self, result: dict[str, Any]) -> list[int]:
        """The days on which ifcplan's JSON starts the jobs, once their finishes are checked."""

        def day(time: str) -> int:
            date = datetime.date.fromisoformat(time[:10])
            return (date - FIRST_DAY).days + {"T08:00:00": 0, "T17:00:00": 1}[time[10:]]

        starts = [-1] * len(self.weeks)
        for task in result["tasks"]:
            job = int(task["id"]) - 1
            starts[job] = day(task["start"])
            if day(task["finish"]) != self.end(job, starts[job]):
                raise ValueError(f"the duration of job {job + 1} changed")
        return starts

    def write_ifc(self, path: Path) -> None:
        rcpsp.write_ifc(self.instance, path, self.weeks, self.lags, self.holidays)


def day_after(finish: str) -> int:
    """The end of a schedule whose last work is done by a time on that day."""
    return (datetime.date.fromisoformat(finish[:10]) - FIRST_DAY).days + 1


def links_between_work(instance: Instance) -> list[tuple[int, int]]:
    links = ((job, after) for job, successors in enumerate(instance.successors) for after in successors)
    return [link for link in links if all(instance.durations[job] for job in link)]


def on_one_calendar(instance: Instance) -> MixedInstance:
    return MixedInstance(instance, [5] * len(instance.durations), {})


def with_idle_curing(instance: Instance) -> MixedInstance:
    """One more link, with a lag of one elapsed day. It changes no date, as it passes by a job that takes longer."""
    links = links_between_work(instance)
    first, last = next(
        (job, last) for job, between in links for other, last in links if other == between and (job, last) not in links
    )
    successors = [[*after, last] if job == first else after for job, after in enumerate(instance.successors)]
    longer = Instance(instance.durations, successors, instance.needs, instance.capacities)
    return MixedInstance(longer, [5] * len(successors), {(first, last): 1})


def with_two_weeks_and_curing(instance: Instance, seed: str) -> MixedInstance:
    """A third of the jobs work six days a week, and a tenth of the links have a lag of 2 to 7 elapsed days."""
    chance = random.Random(seed)
    work = [job for job, duration in enumerate(instance.durations) if duration]
    five_days = set(work) - set(chance.sample(work, len(work) // 3))
    links = links_between_work(instance)
    lags = {link: chance.randint(2, 7) for link in chance.sample(links, len(links) // 10)}
    weeks = [5 if job in five_days else 6 for job in range(len(instance.durations))]
    # Without holidays the calendars are linear, and CP-SAT has a fair model of them.
    return MixedInstance(instance, weeks, lags, frozenset())
