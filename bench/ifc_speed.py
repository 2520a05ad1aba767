"""Reading, scheduling and writing large IFC files, beside md5sum on the same file and beside IfcOpenShell."""

import argparse
import sys
from pathlib import Path

from bench.common import BINARY, Timing, print_table, scratch, timed
from bench.ifc_models import SHAPES, write_model

PEER = """
import sys, ifcopenshell, ifcopenshell.api.sequence
model = ifcopenshell.open(sys.argv[1])
ifcopenshell.api.sequence.recalculate_schedule(model, model.by_type("IfcWorkSchedule")[0])
model.write(sys.argv[2])
"""


def time_us(source: Path, runs: int) -> Timing:
    """The best of several runs, each of which writes a new file and flushes it."""
    target = source.with_name("out.ifc")
    timings = []
    for _ in range(runs):
        timings.append(timed([BINARY, "schedule", source, "-o", target], runs=1))
        target.unlink()
    return min(timings, key=lambda timing: timing.seconds)


def against_md5sum(source: Path, million: bool) -> None:
    cases = [("100,000 tasks, 200,000 links", 100_000, 0), ("300 MB model, 5,000 tasks", 5_000, 300)]
    if million:
        cases.append(("1,000,000 tasks, 2,000,000 links", 1_000_000, 0))
    rows = []
    for name, tasks, megabytes in cases:
        write_model(source, tasks, megabytes=megabytes)
        size = source.stat().st_size / 2**20
        ours, hashing = time_us(source, runs=5), timed(["md5sum", source])
        times = [f"{ours.seconds:.3f}", f"{ours.cpu_seconds:.2f}", f"{hashing.seconds:.3f}"]
        memory = [f"{ours.peak_mb:.0f}", f"{ours.peak_mb - size:.0f}"]
        rows.append([name, f"{size:.0f}", *times, f"{ours.seconds / hashing.seconds:.2f}", *memory])
    print_table(["File", "MiB", "ifcplan s", "CPU s", "md5sum s", "Times md5sum", "Peak MiB", "Beyond the file"], rows)


def against_ifcopenshell(source: Path, tasks: int) -> None:
    write_model(source, tasks)
    ours = time_us(source, runs=5)
    peer = timed([sys.executable, "-c", PEER, source, source.with_name("peer.ifc")], runs=1)
    loading = timed([sys.executable, "-c", "import ifcopenshell.api.sequence"], runs=1)
    seconds = peer.seconds - loading.seconds
    print_table(
        ["Tasks", "ifcplan s", "IfcOpenShell s, less its import", "Times faster", "ifcplan MiB", "IfcOpenShell MiB"],
        [
            [
                f"{tasks:,}",
                f"{ours.seconds:.3f}",
                f"{seconds:.1f}",
                f"{seconds / ours.seconds:.0f}",
                f"{ours.peak_mb:.0f}",
                f"{peer.peak_mb:.0f}",
            ]
        ],
    )


def growth(source: Path, tasks: int) -> None:
    rows = []
    for shape in SHAPES:
        seconds = []
        for count in (tasks // 10, tasks):
            write_model(source, count, shape)
            seconds.append(time_us(source, runs=3).seconds)
        rows.append([shape, f"{seconds[0]:.3f}", f"{seconds[1]:.3f}", f"{seconds[1] / seconds[0]:.1f}"])
    print_table(["Shape", f"{tasks // 10:,} tasks s", f"{tasks:,} tasks s", "Growth"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--full", action="store_true", help="add a million tasks and the awkward shapes")
    parser.add_argument("--peer-tasks", type=int, default=1_000, help="the size of the run beside IfcOpenShell")
    arguments = parser.parse_args()
    with scratch() as folder:
        source = folder / "in.ifc"
        against_md5sum(source, million=arguments.full)
        against_ifcopenshell(source, arguments.peer_tasks)
        if arguments.full:
            growth(source, 100_000)


if __name__ == "__main__":
    main()
