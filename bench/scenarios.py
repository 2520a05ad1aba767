"""1,000 unlevelled scenarios on 5,000 tasks, and the diff of a real schedule against a copy with 500 edits."""

import json
import random
import subprocess
import sys
from pathlib import Path

from bench.common import BINARY, corpus, print_table, scratch, timed
from bench.ifc_models import linked_pairs, write_model

TASKS = 5000
SCENARIOS = 1000
EDITS = 500
TRADES = 20


def write_loaded_list(path: Path) -> None:
    """A task list in which every task has a trade and an expense."""
    chance = random.Random(1)
    before: dict[int, list[str]] = {}
    for predecessor, task in linked_pairs("network", TASKS, chance):
        before.setdefault(task, []).append(f"A{predecessor}")
    rows = [
        f"A{task},Task {task},{chance.randint(1, 10)}d,{';'.join(before.get(task, []))},"
        f"Trade {task % TRADES}[{chance.randint(1, 6)}],{chance.randint(100, 9000)},{'' if task else '2027-03-01'}"
        for task in range(TASKS)
    ]
    path.write_text("\n".join(["ID,Name,Duration,Predecessors,Resources,Cost,Start", *rows]) + "\n")


def write_study(path: Path, project: str, first_change: str) -> None:
    chance = random.Random(2)
    lines = [f'project = "{project}"', "overhead_per_day = 1500"]
    for number in range(SCENARIOS):
        early, late = sorted(chance.sample(range(TASKS), 2))
        lines += [
            f'[[scenario]]\nname = "Option {number}"\nchanges = [{first_change}',
            f'{{ task = "A{chance.randrange(TASKS)}", delay = "{chance.randint(1, 40)}d" }},',
            f'{{ task = "A{chance.randrange(TASKS)}", duration = "+{chance.randint(10, 200)}%" }},',
            f'{{ link = ["A{early}", "A{late}"], lag = "2d" }}]',
        ]
    path.write_text("\n".join(lines) + "\n")


def result_of(*arguments: object, table: str) -> list[dict[str, object]]:
    done = subprocess.run([BINARY, *map(str, arguments), "--json"], capture_output=True, check=True)
    rows: list[dict[str, object]] = json.loads(done.stdout)[table]
    return rows


def write_edited(source: Path, target: Path, keys: set[object]) -> None:
    """Lengthens 400 of the tasks with those keys, and changes the lags of 100 links into them."""
    chance = random.Random(3)
    rows = [line.split("\t") for line in source.read_text(encoding="latin-1").splitlines()]
    table, names = "", []
    open_rows: dict[str, list[tuple[list[str], list[str]]]] = {"TASK": [], "TASKPRED": []}
    for row in rows:
        if row[0] == "%T":
            table = row[1]
        elif row[0] == "%F":
            names = row
        elif table in open_rows and row[0] == "%R" and row[names.index("task_id")] in keys:
            open_rows[table].append((names, row))
    edits = {
        "TASK": (EDITS * 4 // 5, ["target_drtn_hr_cnt", "remain_drtn_hr_cnt"]),
        "TASKPRED": (EDITS // 5, ["lag_hr_cnt"]),
    }
    for table, (count, fields) in edits.items():
        for names, row in chance.sample(open_rows[table], count):
            hours = 8 * chance.randint(1, 5)
            for place in map(names.index, fields):
                row[place] = f"{float(row[place] or 0) + hours:g}"
    target.write_text("".join("\t".join(row) + "\n" for row in rows), encoding="latin-1")


def measured(case: str, target: int, *arguments: object) -> list[object]:
    timing = timed([BINARY, *arguments, "--json"])
    return [case, f"{timing.seconds:.2f}", f"{timing.cpu_seconds:.2f}", f"{timing.peak_mb:.0f}", target]


def main() -> None:
    rows = []
    with scratch() as folder:
        study = folder / "study.toml"
        write_model(folder / "plain.ifc", TASKS)
        write_loaded_list(folder / "loaded.csv")
        rates = '{ resource = "Trade*", rate = 42.5 },'
        for project, change, label in (
            ("plain.ifc", "", ""),
            ("loaded.csv", rates, ", each with a resource and costs"),
        ):
            write_study(study, project, change)
            if sum(row["error"] is None for row in result_of("run", study, table="scenarios")) != SCENARIOS + 1:
                sys.exit("a scenario did not run")
            rows.append(measured(f"{SCENARIOS:,} scenarios on {TASKS:,} tasks{label}", 5, "run", study))

        if files := corpus():
            hotel, edited = files / "xer/hotel.xer", folder / "edited.xer"
            tasks = result_of("schedule", hotel, table="tasks")
            write_edited(hotel, edited, {task["key"] for task in tasks if task["kind"] == "task"})
            changes = result_of("diff", hotel, edited, table="changes")
            if sum(bool(change["measured"]) for change in changes) < EDITS:
                sys.exit("diff did not measure every edit")
            rows.append(
                measured(f"diff of hotel.xer ({len(tasks):,} tasks) with {EDITS} edits", 2, "diff", hotel, edited)
            )
    print_table(["Case", "Seconds", "CPU seconds", "Peak MB", "Target (s)"], rows)


if __name__ == "__main__":
    main()
