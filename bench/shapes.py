"""How time grows on awkward shapes of network: each is read, scheduled and written at one size and ten times that."""

import argparse
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from bench.common import BINARY, print_table, scratch, timed


@dataclass
class Shape:
    tasks: int
    links: list[tuple[int, int]] = field(default_factory=list)
    parents: dict[int, int] = field(default_factory=dict)
    duration: str = "PT1H"
    calendars: int = 1


def in_rows(count: int, width: int) -> list[tuple[int, int]]:
    return [(task - width, task) for task in range(width, count)]


def chain(count: int) -> Shape:
    return Shape(count, in_rows(count, 1))


def fan(count: int) -> Shape:
    middle = range(1, count - 1)
    return Shape(count, [(0, task) for task in middle] + [(task, count - 1) for task in middle])


def deep_outline(count: int) -> Shape:
    """Each summary holds a task and the next summary, and the outermost is linked."""
    parents = {task: (task - 1) // 2 * 2 for task in range(1, count - 2)}
    return Shape(count, [(count - 2, 0), (0, count - 1)], parents)


def linked_summaries(count: int) -> Shape:
    return Shape(count, in_rows(10, 1), {task: task % 10 for task in range(10, count)})


def many_calendars(count: int) -> Shape:
    return Shape(count, in_rows(count, count // 100 + 1), duration="P2D", calendars=count // 100)


def long_span(count: int) -> Shape:
    """At 100,000 tasks, each row is 13,000 working days long: 50 years."""
    return Shape(count, in_rows(count, 100), duration="P13D", calendars=10)


SHAPES: dict[str, Callable[[int], Shape]] = {
    "One chain": chain,
    "One fan": fan,
    "An outline half as deep as it is large": deep_outline,
    "Ten linked summaries": linked_summaries,
    "A calendar for each 100 tasks": many_calendars,
    "A span of 5, then 50 years": long_span,
}


def write(shape: Shape, path: Path) -> None:
    records: list[str] = []

    def add(text: str) -> str:
        number = len(records) + 1
        records.append(f"#{number}={text.replace('@', f'{number:022}')};\n")
        return f"#{number}"

    start = "'2027-03-01T08:00:00'"
    add("IFCPROJECT('@',$,'Shape',$,$,$,$,$,$)")
    schedule = add(f"IFCWORKSCHEDULE('@',$,'Shape',$,$,$,{start},$,$,$,$,{start},$,.PLANNED.)")
    tasks = []
    for task in range(shape.tasks):
        time = add(f"IFCTASKTIME($,$,$,.WORKTIME.,'{shape.duration}'{',$' * 15})")
        tasks.append(add(f"IFCTASK('@',$,'Task {task}',$,$,'T{task}',$,$,$,.F.,$,{time},$)"))
    for before, after in shape.links:
        add(f"IFCRELSEQUENCE('@',$,$,$,{tasks[before]},{tasks[after]},$,.FINISH_START.,$)")
    children: dict[int, list[str]] = {}
    for child, parent in shape.parents.items():
        children.setdefault(parent, []).append(tasks[child])
    for parent, nested in children.items():
        add(f"IFCRELNESTS('@',$,$,$,{tasks[parent]},({','.join(nested)}))")
    roots = ",".join(task for number, task in enumerate(tasks) if number not in shape.parents)
    add(f"IFCRELASSIGNSTOCONTROL('@',$,$,$,({roots}),$,{schedule})")

    hours = add("IFCTIMEPERIOD('08:00:00','12:00:00')") + "," + add("IFCTIMEPERIOD('13:00:00','17:00:00')")
    pattern = add(f"IFCRECURRENCEPATTERN(.WEEKLY.,$,(1,2,3,4,5),$,$,$,$,({hours}))")
    week = add(f"IFCWORKTIME($,$,$,{pattern},$,$)")
    for number in range(shape.calendars):
        yearly = add(
            f"IFCRECURRENCEPATTERN(.YEARLY_BY_DAY_OF_MONTH.,({number % 28 + 1}),$,({number % 12 + 1}),$,$,$,$)"
        )
        holiday = add(f"IFCWORKTIME($,$,$,{yearly},$,$)")
        calendar = add(f"IFCWORKCALENDAR('@',$,'Calendar {number}',$,$,$,({week}),({holiday}),$)")
        add(f"IFCRELASSIGNSTOCONTROL('@',$,$,$,({','.join(tasks[number :: shape.calendars])}),$,{calendar})")

    header = "FILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('IFC4'));"
    path.write_text(f"ISO-10303-21;\nHEADER;\n{header}\nENDSEC;\nDATA;\n{''.join(records)}ENDSEC;\nEND-ISO-10303-21;\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tasks", type=int, default=10_000, help="the smaller size")
    small = parser.parse_args().tasks
    rows = []
    with scratch() as folder:
        for name, make in SHAPES.items():
            timings = []
            for count in (small, small * 10):
                write(make(count), folder / "in.ifc")
                timings.append(timed([BINARY, "schedule", folder / "in.ifc", "-o", folder / "out.ifc"]))
            first, second = timings
            growth = second.seconds / first.seconds
            rows.append(
                [name, f"{first.seconds:.3f} s", f"{second.seconds:.3f} s", f"{growth:.1f}", f"{second.peak_mb:.0f} MB"]
            )
    print_table(["Shape", f"{small:,} tasks", f"{small * 10:,} tasks", "Ratio", "Peak memory"], rows)


if __name__ == "__main__":
    main()
