"""Large IFC files for the benchmarks: schedules of several shapes, with or without a building around them.

python -m bench.ifc_models --tasks 100000 tasks.ifc
python -m bench.ifc_models --tasks 5000 --megabytes 300 model.ifc
"""

import argparse
import base64
import datetime
import random
from collections.abc import Iterator
from pathlib import Path
from typing import TextIO

SHAPES = ("network", "chain", "fan", "deep", "summaries", "calendars", "decades")
START = "2027-03-01T09:00:00"
LINK_TYPES = ("FINISH_START",) * 8 + ("START_START", "FINISH_FINISH")
TRADES = ("Formwork", "Rebar", "Pour", "Masonry", "Ducts", "Wiring", "Plaster", "Screed", "Tiling", "Paint")


class StepWriter:
    """Numbers records and writes them as they come."""

    def __init__(self, out: TextIO) -> None:
        self.out = out
        self.last = 0
        self.size = 0
        self.random = random.Random(1)

    def add(self, body: str) -> int:
        self.last += 1
        self.size += self.out.write(f"#{self.last}={body};\n")
        return self.last

    def rooted(self, entity: str, attributes: str) -> int:
        guid = base64.b64encode(self.random.randbytes(16), b"_$")[:21].decode()
        return self.add(f"{entity}('0{guid}',$,{attributes})")


def refs(ids: list[int]) -> str:
    return "(" + ",".join(f"#{number}" for number in ids) + ")"


def add_calendar(step: StepWriter, name: str, years: int) -> int:
    period = step.add("IFCTIMEPERIOD('09:00:00','17:00:00')")
    pattern = step.add(f"IFCRECURRENCEPATTERN(.WEEKLY.,$,(1,2,3,4,5),$,$,$,$,(#{period}))")
    week = step.add(f"IFCWORKTIME('Week',$,$,#{pattern},$,$)")
    holidays = []
    for year in range(2027, 2027 + years):
        day = datetime.date(year, 4, 1) + datetime.timedelta(step.random.randrange(250))
        holidays.append(step.add(f"IFCWORKTIME('Holiday',$,$,$,'{day}','{day}')"))
    return step.rooted(
        "IFCWORKCALENDAR", f"'{name}',$,$,$,(#{week}),{refs(holidays) if holidays else '$'},.NOTDEFINED."
    )


def add_task(step: StepWriter, number: int, days: int) -> int:
    start = f"'{START}'" if number == 0 else "$"
    time = step.add(f"IFCTASKTIME($,$,$,.WORKTIME.,'P{days}D',{start},$,$,$,$,$,$,$,$,$,$,$,$,$,$)")
    name = f"{TRADES[number % len(TRADES)]}, zone {number // len(TRADES)}"
    return step.rooted("IFCTASK", f"'{name}',$,$,'A{number}',$,$,$,.F.,$,#{time},.CONSTRUCTION.")


def add_summary(step: StepWriter, name: str, children: list[int]) -> int:
    summary = step.rooted("IFCTASK", f"'{name}',$,$,$,$,$,$,.F.,$,$,.NOTDEFINED.")
    step.rooted("IFCRELNESTS", f"$,$,#{summary},{refs(children)}")
    return summary


def add_link(step: StepWriter, predecessor: int, successor: int) -> None:
    lag = "$"
    if step.random.random() < 0.1:
        lag = "#" + str(step.add(f"IFCLAGTIME($,$,$,IFCDURATION('P{step.random.randint(1, 3)}D'),.WORKTIME.)"))
    step.rooted("IFCRELSEQUENCE", f"$,$,#{predecessor},#{successor},{lag},.{step.random.choice(LINK_TYPES)}.,$")


def linked_pairs(shape: str, count: int, chance: random.Random) -> Iterator[tuple[int, int]]:
    """A network is about 100 tasks deep whatever its size, with two predecessors for each task."""
    width = max(2, count // 100)
    for task in range(1, count):
        if shape == "chain":
            yield task - 1, task
        elif shape == "fan" or task < width:
            yield 0, task
        elif shape != "summaries":
            level_start = task // width * width
            yield from ((before, task) for before in chance.sample(range(level_start - width, level_start), 2))


def add_breakdown(step: StepWriter, shape: str, tasks: list[int]) -> int:
    """Nests the tasks, and returns the root."""
    size = {"deep": 10, "summaries": max(1, len(tasks) // 20)}.get(shape, 100)
    summaries: list[int] = []
    for first in range(0, len(tasks), size):
        inner = summaries[-1:] if shape == "deep" else []
        summaries.append(add_summary(step, f"Area {len(summaries)}", tasks[first : first + size] + inner))
        if shape == "summaries" and len(summaries) > 1:
            add_link(step, summaries[-2], summaries[-1])
    return add_summary(step, "Works", summaries[-1:] if shape == "deep" else summaries)


def add_schedule(step: StepWriter, count: int, shape: str) -> list[int]:
    # A million chained tasks of a day each would outlast the calendar, so most of a chain takes no time.
    def days(number: int) -> int:
        if shape == "chain":
            return int(number % 100 == 0)
        return step.random.randint(1, 10) * (20 if shape == "decades" else 1)

    tasks = [add_task(step, number, days(number)) for number in range(count)]
    for before, after in linked_pairs(shape, count, step.random):
        if shape == "chain":
            step.rooted("IFCRELSEQUENCE", f"$,$,#{tasks[before]},#{tasks[after]},$,.FINISH_START.,$")
        else:
            add_link(step, tasks[before], tasks[after])
    root = add_breakdown(step, shape, tasks)
    schedule = step.rooted("IFCWORKSCHEDULE", f"'Programme',$,$,$,'{START}',$,$,$,$,'{START}',$,.PLANNED.")
    step.rooted("IFCRELASSIGNSTOCONTROL", f"$,$,(#{root}),$,#{schedule}")
    step.rooted("IFCRELASSIGNSTOCONTROL", f"$,$,(#{root}),$,#{add_calendar(step, 'Site', 0)}")
    if shape == "calendars":
        for number in range(min(1000, count)):
            calendar = add_calendar(step, f"Trade {number}", 5)
            step.rooted("IFCRELASSIGNSTOCONTROL", f"$,$,{refs(tasks[number::1000])},$,#{calendar}")
    return tasks


def add_element(step: StepWriter, context: int, coordinates: list[str]) -> int:
    """A faceted wall with three property sets: the mix of short records that an authoring tool exports."""
    points = [step.add(f"IFCCARTESIANPOINT(({text}))") for text in step.random.choices(coordinates, k=32)]
    faces = []
    for first in range(0, 28, 2):
        loop = step.add(f"IFCPOLYLOOP({refs(points[first : first + 4])})")
        bound = step.add(f"IFCFACEOUTERBOUND(#{loop},.T.)")
        faces.append(step.add(f"IFCFACE((#{bound}))"))
    solid = step.add(f"IFCFACETEDBREP(#{step.add(f'IFCCLOSEDSHELL({refs(faces)})')})")
    body = step.add(f"IFCSHAPEREPRESENTATION(#{context},'Body','Brep',(#{solid}))")
    shape = step.add(f"IFCPRODUCTDEFINITIONSHAPE($,$,(#{body}))")
    placement = step.add(f"IFCLOCALPLACEMENT($,#{step.add(f'IFCAXIS2PLACEMENT3D(#{points[0]},$,$)')})")
    wall = step.rooted("IFCWALL", f"'Basic Wall:Exterior 300:{step.last}',$,$,#{placement},#{shape},$,.STANDARD.")
    for name in ("Pset_WallCommon", "Dimensions", "Identity Data"):
        values = [step.add(f"IFCPROPERTYSINGLEVALUE('Field {n}',$,IFCLABEL('Value {wall}'),$)") for n in range(3)]
        properties = step.rooted("IFCPROPERTYSET", f"'{name}',$,{refs(values)}")
        step.rooted("IFCRELDEFINESBYPROPERTIES", f"$,$,(#{wall}),#{properties}")
    return wall


def write_model(path: Path, tasks: int, shape: str = "network", megabytes: int = 0) -> None:
    """Writes a schedule. With `megabytes`, walls fill the file to that size, and each task builds one."""
    with path.open("w", encoding="ascii", newline="\n") as out:
        out.write("ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('ViewDefinition []'),'2;1');\n")
        out.write(f"FILE_NAME('{path.name}','{START}',(''),(''),'','ifcplan benchmark','');\n")
        out.write("FILE_SCHEMA(('IFC4'));\nENDSEC;\nDATA;\n")
        step = StepWriter(out)
        origin = step.add(f"IFCAXIS2PLACEMENT3D(#{step.add('IFCCARTESIANPOINT((0.,0.,0.))')},$,$)")
        context = step.add(f"IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,#{origin},$)")
        step.rooted("IFCPROJECT", f"'Benchmark',$,$,$,$,(#{context}),$")
        coordinates = [",".join(f"{step.random.uniform(0, 9e4):.9f}" for _ in range(3)) for _ in range(4096)]
        walls = []
        while step.size < megabytes * 1_000_000 - tasks * 520:
            walls.append(add_element(step, context, coordinates))
        for task, wall in zip(add_schedule(step, tasks, shape), walls, strict=False):
            step.rooted("IFCRELASSIGNSTOPRODUCT", f"$,$,(#{task}),$,#{wall}")
        out.write("ENDSEC;\nEND-ISO-10303-21;\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("path", type=Path)
    parser.add_argument("--tasks", type=int, default=100_000)
    parser.add_argument("--shape", choices=SHAPES, default="network")
    parser.add_argument("--megabytes", type=int, default=0)
    arguments = parser.parse_args()
    write_model(arguments.path, arguments.tasks, arguments.shape, arguments.megabytes)


if __name__ == "__main__":
    main()
