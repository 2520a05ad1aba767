"""Monte Carlo on a real P6 schedule, and the whole time-cost curve of a generated project."""

import random
from pathlib import Path

from bench.common import BINARY, corpus, print_table, scratch, timed

CRASHED_TASKS = 5000


def write_crash_study(folder: Path, count: int) -> Path:
    """Every task follows up to three of the 200 before it, by any type of link, and can lose up to half its days."""
    chance = random.Random(1)
    rows = ["ID,Duration,Predecessors,Start"]
    study = ['project = "plan.csv"', "overhead_per_day = 5000"]
    for task in range(count):
        days = chance.randint(2, 20)
        earlier = range(max(0, task - 200), task)
        links = [
            f"T{other}{chance.choice(['FS'] * 7 + ['SS', 'FF', 'SF'])}+{chance.randint(0, 3)}d"
            for other in chance.sample(earlier, min(3, len(earlier)))
        ]
        rows.append(f'T{task},{days},"{", ".join(links)}",{"" if task else "2027-03-01"}')
        price = chance.randint(100, 2000)
        study += ["[[crash]]", f'task = "T{task}"', f'shortest = "{(days + 1) // 2}d"', f"cost_per_day = {price}"]
    (folder / "plan.csv").write_text("\n".join(rows))
    (folder / "crash.toml").write_text("\n".join(study))
    return folder / "crash.toml"


def main() -> None:
    rows = []
    if folder := corpus():
        flags = ["--spread", "-10%,+30%", "--iterations", "10000", "--threads", "2"]
        timing = timed([BINARY, "risk", folder / "xer/hotel.xer", *flags])
        rows.append(["10,000 iterations of hotel.xer", f"{timing.seconds:.2f}", f"{timing.cpu_seconds:.2f}", "3"])
    with scratch() as work:
        timing = timed(
            [BINARY, "crash", write_crash_study(work, CRASHED_TASKS), "--threads", "2", "-o", work / "c.csv"]
        )
        points = len((work / "c.csv").read_text().splitlines()) - 1
        name = f"Time-cost curve of {CRASHED_TASKS:,} tasks, {points} points"
        rows.append([name, f"{timing.seconds:.2f}", f"{timing.cpu_seconds:.2f}", "10"])
    print_table(["On 2 threads", "Seconds", "CPU seconds", "Target"], rows)


if __name__ == "__main__":
    main()
