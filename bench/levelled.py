"""What the resource links of a levelled file add to the time that scheduling it takes.

python -m bench.levelled [--tasks 10000 100000]
"""

import argparse
from pathlib import Path

from bench import rcpsp
from bench.common import BINARY, ROOT, corpus, print_table, scratch, timed_once
from bench.levelling import HOTEL_CAPACITIES, TOWER_CAPACITIES, capacity_flags


def measure(name: str, source: Path, capacities: dict[str, float], runs: int) -> list[object]:
    """Both files are IFC that ifcplan wrote. Their runs alternate, so that a busy machine slows both alike."""
    with scratch() as work:
        plain, levelled = work / "plain.ifc", work / "levelled.ifc"
        timed_once([BINARY, "convert", source, "-o", work / "source.ifc"])
        timed_once([BINARY, "schedule", work / "source.ifc", "-o", plain])
        timed_once([BINARY, "level", plain, "--effort", 1, *capacity_flags(capacities), "-o", levelled])
        rounds = [
            [timed_once([BINARY, "schedule", path, "-o", work / "out.ifc"]).seconds for path in (plain, levelled)]
            for _ in range(runs)
        ]
    before, after = map(min, zip(*rounds, strict=True))
    return [name, f"{before:.3f} s", f"{after:.3f} s", f"{after / before:.2f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--tasks", type=int, nargs="*", default=[10_000, 100_000], help="sizes of made-up projects")
    parser.add_argument("--runs", type=int, default=5)
    options = parser.parse_args()
    rows = [measure("tower.ifc", ROOT / "scenarios/tower.ifc", TOWER_CAPACITIES, options.runs)]
    if folder := corpus():
        rows.append(measure("hotel.xer, as IFC", folder / "xer/hotel.xer", HOTEL_CAPACITIES, options.runs))
    for tasks in options.tasks:
        with scratch() as work:
            rcpsp.write_ifc(rcpsp.made_up(tasks, 50), work / "large.ifc")
            rows.append(measure(f"{tasks:,} tasks, 50 resources", work / "large.ifc", {}, options.runs))
    print_table(["Reading, scheduling and writing", "Unlevelled", "Levelled", "Ratio"], rows)


if __name__ == "__main__":
    main()
