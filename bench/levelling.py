"""How good levelled and smoothed schedules are, and how soon they come. Every schedule is checked independently.

python -m bench.levelling                          a small sample of every section
python -m bench.levelling psplib --sample 0        all of j30, j60 and j120
python -m bench.levelling psplib --sets j120 --seconds 10 --sample 60
python -m bench.levelling mixed --sample 24        two working weeks and curing times, against long runs
python -m bench.levelling rates --beside OLD       schedules a second on real projects, beside another build
"""

import argparse
import csv
import datetime
import json
import random
import statistics
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bench import cpsat, mixed, rcpsp, references, xer_check
from bench.common import BINARY, ROOT, corpus, own_peak_mb, print_table, scratch, timed_once

HOTEL_CAPACITIES = {"EFFORT": 4.0, "Mechnical Skilled Labours": 1.5, "Electrical Skilled Labours": 1.25}
# With milder ones the search soon meets its lower bound, and there is no rate to measure.
TOWER_CAPACITIES = {"Services fitters": 7.0, "Dry liners": 4.0, "Finishers": 6.0, "Carpenters": 6.0, "Cladders": 4.0}


@dataclass(frozen=True)
class Case:
    path: Path
    critical_path: int
    best_known: int

    def points(self, finish: int) -> float:
        """The percentage by which the finish exceeds the critical path, less that of the best known."""
        return 100 * (finish - self.best_known) / self.critical_path


def cases_of(folder: Path, name: str, sample: int) -> list[Case]:
    """One from each of `sample` equal stretches of the set, which is ordered by its generator's parameters."""
    with (folder / "psplib/bounds.csv").open() as bounds:
        cases = [
            Case(folder / f"psplib/{name}/{row['instance']}.sm", int(row["critical_path"]), int(row["best_known"]))
            for row in csv.DictReader(bounds)
            if row["set"] == name
        ]
    cases.sort(key=lambda case: [int(part) for part in case.path.stem.removeprefix(name).split("_")])
    count = min(sample or len(cases), len(cases))
    chance = random.Random(1)
    return [chance.choice(cases[len(cases) * at // count : len(cases) * (at + 1) // count]) for at in range(count)]


def level(path: Path, *flags: object, binary: Path = BINARY) -> dict[str, Any]:
    done = subprocess.run([binary, "level", path, "--json", *map(str, flags)], capture_output=True, check=False)
    if done.returncode not in (0, 1):
        raise RuntimeError(done.stderr.decode())
    result: dict[str, Any] = json.loads(done.stdout)
    return result


def finish_of(path: Path, instance: rcpsp.Instance, seconds: float, options: argparse.Namespace) -> int:
    result = level(path, "--time-limit", seconds, "--threads", options.threads)
    return instance.check(rcpsp.starts_in(result, instance, on_site=path.suffix == ".ifc"))


def mean_points(cases: list[Case], finishes: list[int]) -> str:
    return f"{statistics.mean(case.points(finish) for case, finish in zip(cases, finishes, strict=True)):.3f}"


def psplib(folder: Path, options: argparse.Namespace) -> None:
    rows = []
    for name in options.sets:
        cases = cases_of(folder, name, options.sample)
        finishes = [finish_of(case.path, rcpsp.read_sm(case.path), options.seconds, options) for case in cases]
        excesses = [finish / case.best_known - 1 for case, finish in zip(cases, finishes, strict=True)]
        as_good = sum(excess <= 0 for excess in excesses)
        rows.append([name, len(cases), mean_points(cases, finishes), f"{statistics.mean(excesses):.3%}", as_good])
    title = f"Set, at {options.seconds:g} s"
    print_table([title, "Instances", "Points above best known", "Longer than best known", "As good"], rows)


def ifc(folder: Path, options: argparse.Namespace) -> None:
    cases = cases_of(folder, "j120", options.sample)
    plain, on_site = [], []
    with scratch() as work:
        for case in cases:
            instance = rcpsp.read_sm(case.path)
            rcpsp.write_ifc(instance, work / "case.ifc")
            plain.append(finish_of(case.path, instance, options.seconds, options))
            on_site.append(finish_of(work / "case.ifc", instance, options.seconds, options))
    rows = [[".sm", mean_points(cases, plain)], ["IFC with weekends and holidays", mean_points(cases, on_site)]]
    print_table([f"{len(cases)} of j120, at {options.seconds:g} s", "Points above best known"], rows)


def level_site(site: mixed.MixedInstance, *flags: object) -> dict[str, Any]:
    with scratch() as work:
        site.write_ifc(work / "case.ifc")
        result = level(work / "case.ifc", *flags)
    site.check(site.starts_in(result))
    return result


def used_all_time(result: dict[str, Any]) -> bool:
    """A search ends early once it meets its lower bound."""
    return bool(result["levelling"]["earliest_possible_finish"] != result["project"]["finish"])


def long_runs(name: str, site: mixed.MixedInstance, options: argparse.Namespace) -> dict[str, int | None]:
    """The earliest finish of each solver's long runs. Those in the cache are checked again, and not repeated."""
    known = references.References(options.references)

    def best(solver: str) -> int | None:
        return min(map(site.check, known.of(name, solver)), default=None)

    def ours() -> list[int]:
        return site.starts_in(
            level_site(site, "--time-limit", options.long_seconds, "--threads", options.threads, "--seed", 2)
        )

    def theirs() -> list[int] | None:
        by_one_rule = site.starts_in(level_site(site, "--effort", 1))
        return cpsat.shortest_mixed(site, by_one_rule, options.long_solver_seconds, options.threads)[0]

    if options.long_seconds:
        known.ensure(name, f"ifcplan {options.long_seconds:g} s", ours)
    if options.long_solver_seconds:
        known.ensure(name, f"CP-SAT {options.long_solver_seconds:g} s", theirs)
    return {solver: best(solver) for solver in ("ifcplan", "CP-SAT")}


def mixed_calendars(folder: Path, options: argparse.Namespace) -> None:
    """A point is one percent of the critical path on the instance's own calendars, in calendar days."""
    points: dict[str, list[float]] = {f"ifcplan, {options.seconds:g} s": [], "ifcplan, long": [], "CP-SAT, long": []}
    gaps = []
    for case in cases_of(folder, "j120", options.sample):
        site = mixed.with_two_weeks_and_curing(rcpsp.read_sm(case.path), case.path.stem)
        long = long_runs(case.path.stem, site, options)
        result = level_site(site, "--time-limit", options.seconds, "--threads", options.threads)
        finishes = [site.finish(site.starts_in(result)), *long.values()]
        best = min(finish for finish in finishes if finish is not None)
        bound = mixed.day_after(result["levelling"]["earliest_possible_finish"])
        if bound > best:
            raise ValueError(f"the lower bound of {case.path.stem} is false")
        critical_path = site.finish(site.heads())
        gaps.append(100 * (best - bound) / critical_path)
        for own, finish in zip(points.values(), finishes, strict=True):
            if finish is not None:
                own.append(100 * (finish - best) / critical_path)
    rows = [[name, len(own), f"{statistics.mean(own):.3f}", own.count(0)] for name, own in points.items() if own]
    rows.append(["ifcplan's lower bound", len(gaps), f"{-statistics.mean(gaps):.3f}", gaps.count(0)])
    print_table(["j120 with two weeks and curing", "Schedules", "Points above the best of all", "As good"], rows)


def curing(folder: Path, options: argparse.Namespace) -> None:
    """What calendars and lags cost the search. Schedules are counted where all three searches used all their time."""
    cases = cases_of(folder, "j120", options.sample)
    names = ["One calendar", "With a curing time that changes no date", "Two weeks and curing"]
    finishes: list[list[int]] = [[], []]
    schedules = [0] * len(names)
    for case in cases:
        instance = rcpsp.read_sm(case.path)
        sites = [mixed.on_one_calendar(instance), mixed.with_idle_curing(instance)]
        sites.append(mixed.with_two_weeks_and_curing(instance, case.path.stem))
        results = [level_site(site, "--time-limit", options.seconds, "--threads", options.threads) for site in sites]
        for own, result in zip(finishes, results, strict=False):
            own.append(instance.check(rcpsp.starts_in(result, instance, on_site=True)))
        if all(map(used_all_time, results)):
            schedules = [total + one["levelling"]["schedules"] for total, one in zip(schedules, results, strict=True)]
    points = [*(mean_points(cases, own) for own in finishes), ""]
    shares = [f"{count / max(schedules[0], 1):.2f}" for count in schedules]
    header = [f"{len(cases)} of j120, at {options.seconds:g} s", "Points above best known", "Schedules, as a share"]
    print_table(header, zip(names, points, shares, strict=True))


def capacity_flags(capacities: dict[str, float]) -> list[str]:
    return [f"--capacity={name}={units}" for name, units in capacities.items()]


def rates(folder: Path | None, options: argparse.Namespace) -> None:
    projects = [
        (ROOT / "scenarios" / name, capacity_flags(TOWER_CAPACITIES)) for name in ("tower.ifc", "tower-progress.ifc")
    ]
    if folder:
        projects.append((folder / "xer/hotel.xer", capacity_flags(HOTEL_CAPACITIES)))
    projects += [(Path(path), [f"--capacity={one}" for one in capacities]) for path, *capacities in options.project]
    rows = []
    for path, flags in projects:
        for binary in [BINARY, *options.beside]:
            limits = ("--time-limit", options.rate_seconds, "--threads", options.threads)
            result = level(path, *flags, *limits, binary=binary)
            levelling = result["levelling"]
            rate = f"{levelling['schedules'] / options.rate_seconds:,.0f}"
            rate = rate if used_all_time(result) else f"proven best after {levelling['schedules']:,}"
            finishes = (result["project"]["finish"][:10], levelling["earliest_possible_finish"][:10])
            rows.append([path.name, binary.name, rate, *finishes])
    print_table([f"At {options.rate_seconds:g} s", "Program", "Schedules a second", "Finish", "Lower bound"], rows)


def solver(folder: Path, options: argparse.Namespace) -> None:
    cases = cases_of(folder, "j120", options.solver_sample)
    rows = []
    for seconds in options.solver_seconds:
        solved, ours, theirs, peak_mb = [], [], [], 0.0
        for case in cases:
            instance = rcpsp.read_sm(case.path)
            if (starts := cpsat.shortest(instance, seconds, options.threads)[0]) is None:
                continue
            solved.append(case)
            theirs.append(instance.check(starts))
            with scratch() as work:
                flags = ["--time-limit", seconds, "--threads", options.threads, "-o", work / "result.json"]
                peak_mb = max(peak_mb, timed_once([BINARY, "level", case.path, *flags]).peak_mb)
                ours.append(instance.check(rcpsp.starts_in(json.loads((work / "result.json").read_text()), instance)))
        row = [f"{seconds:g} s", f"{len(solved)} of {len(cases)}"]
        if solved:
            row += [mean_points(solved, ours), mean_points(solved, theirs), f"{sum(theirs) / sum(ours):.3f}"]
            row += [f"{peak_mb:.0f}", f"{own_peak_mb():.0f}"]
        rows.append(row)
    points = ["On those: ifcplan, points", "CP-SAT, points", "Its length over ours"]
    print_table(["j120", "CP-SAT found a schedule", *points, "ifcplan MiB", "CP-SAT and Python MiB"], rows)


def smoothing(folder: Path, options: argparse.Namespace) -> None:
    def room_to_move(case: Case) -> int:
        instance = rcpsp.read_sm(case.path)
        jobs = zip(instance.heads(), instance.lasts(), instance.needs, strict=True)
        return sum((last - head) * len(needs) for head, last, needs in jobs)

    # CP-SAT proves few optima in seconds, so the instances with the least room join the sample.
    provable = sorted(cases_of(folder, "j30", 0), key=room_to_move)[: options.proof_sample]
    cases = list(dict.fromkeys(provable + cases_of(folder, "j30", options.solver_sample)))
    proven: list[float] = []
    unproven: list[float] = []
    for case in cases:
        instance = rcpsp.read_sm(case.path)
        result = level(case.path, "--smooth", "--capacity", "*=1000", "--threads", options.threads)
        ours = rcpsp.starts_in(result, instance)
        instance.check_logic(ours)
        if instance.finish(ours) > case.critical_path:
            raise ValueError(f"smoothing moved the finish of {case.path.stem}")
        theirs, is_proven = cpsat.smoothest(instance, options.proof_seconds, options.proof_workers)
        if theirs is not None:
            instance.check_logic(theirs)
            (proven if is_proven else unproven).append(instance.squares(ours) / instance.squares(theirs) - 1)
    rows = [
        [name, len(excesses), f"{statistics.mean(excesses):.2%}", f"{max(excesses):.2%}"]
        for name, excesses in (("CP-SAT's proven optimum", proven), ("CP-SAT's best, unproven", unproven))
        if excesses
    ]
    print_table([f"Squared usage on {len(cases)} of j30, against", "Instances", "Mean excess", "Worst"], rows)


def measure(name: str, path: Path, check: Callable[[dict[str, Any]], object], *flags: object) -> list[object]:
    """Whole commands are timed, with reading the file and writing all results as JSON."""
    with scratch() as work:
        timings = []
        for effort in (["--effort", 1], []):
            timings.append(timed_once([BINARY, "level", path, "-o", work / "result.json", *flags, *effort]))
            result = json.loads((work / "result.json").read_text())
            check(result)

    def days(time: str) -> int:
        return (datetime.date.fromisoformat(time[:10]) - datetime.date.fromisoformat(start[:10])).days + 1

    start, levelling = result["project"]["start"], result["levelling"]
    finishes = (levelling["priority_rule_finish"], result["project"]["finish"], levelling["earliest_possible_finish"])
    seconds = (f"{timing.seconds:.2f} s" for timing in timings)
    return [name, *seconds, f"{max(timing.peak_mb for timing in timings):.0f} MB", *map(days, finishes)]


def measure_made_up(jobs: int, threads: int) -> list[object]:
    instance = rcpsp.made_up(jobs, 50)

    def check(result: dict[str, Any]) -> int:
        return instance.check(rcpsp.starts_in(result, instance, on_site=True))

    with scratch() as work:
        rcpsp.write_ifc(instance, work / "large.ifc")
        return measure(f"{jobs:,} tasks, 50 resources, IFC", work / "large.ifc", check, "--threads", threads)


def scale(folder: Path | None, options: argparse.Namespace) -> None:
    rows = [measure_made_up(jobs, options.threads) for jobs in options.tasks]
    if folder:
        hotel = folder / "xer/hotel.xer"
        flags = [*capacity_flags(HOTEL_CAPACITIES), "--threads", options.threads]
        rows.append(
            measure("hotel.xer", hotel, lambda result: xer_check.check(hotel, result, HOTEL_CAPACITIES), *flags)
        )
    header = ["Project", "First schedule", "Default search", "Memory", "Days: best rule", "Levelled", "Lower bound"]
    print_table(header, rows)


def main() -> None:
    on_corpus = {"psplib": psplib, "ifc": ifc, "mixed": mixed_calendars, "curing": curing}
    on_corpus |= {"solver": solver, "smoothing": smoothing}
    on_any = {"rates": rates, "scale": scale}
    names = [*on_corpus, *on_any]
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(names)}; all by default")
    parser.add_argument("--sets", nargs="+", default=["j30", "j60", "j120"], choices=["j30", "j60", "j120"])
    parser.add_argument("--sample", type=int, default=12, help="instances of each set; 0 for all")
    parser.add_argument("--seconds", type=float, default=1, help="for each instance")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--long-seconds", type=float, default=10, help="for our reference runs; 0 for none")
    parser.add_argument("--long-solver-seconds", type=float, default=10, help="for CP-SAT's; 0 for none")
    parser.add_argument("--references", type=Path, default=references.USUAL_PATH, help="keeps the reference runs")
    parser.add_argument("--rate-seconds", type=float, default=3, help="for each real project")
    parser.add_argument("--beside", type=Path, nargs="*", default=[], help="other builds to count the schedules of")
    parser.add_argument("--project", nargs="+", action="append", default=[], help="one more file, and any NAME=UNITS")
    parser.add_argument("--solver-sample", type=int, default=3, help="instances that CP-SAT gets too")
    parser.add_argument("--solver-seconds", type=float, nargs="+", default=[1, 10])
    parser.add_argument("--proof-sample", type=int, default=6, help="further instances of j30, easy to prove")
    parser.add_argument("--proof-seconds", type=float, default=10, help="for CP-SAT to prove the smoothest schedule")
    parser.add_argument("--proof-workers", type=int, default=1)
    parser.add_argument("--tasks", type=int, nargs="*", default=[10_000, 100_000], help="sizes of the made-up projects")
    options = parser.parse_args()
    if unknown := set(options.sections) - set(names):
        parser.error(f"there is no section {unknown.pop()}")
    folder = corpus()
    for name in options.sections or names:
        if name in on_any:
            on_any[name](folder, options)
        elif folder:
            on_corpus[name](folder, options)


if __name__ == "__main__":
    main()
