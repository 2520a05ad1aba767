"""Times `ifcplan cost` with a daily cash flow over five years, beside IfcOpenShell's total of the same bill.

Run as `python -m bench.cost`; `--large` adds a bill of a million items.
"""

import argparse
import json
import random
import sys
from collections.abc import Iterator
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path

from bench.common import BINARY, print_table, scratch, timed

ITEMS_IN_SECTION = 100
ITEMS_PER_TASK = 20
TASKS_IN_CHAIN = 50
TASK_DAYS = 26  # 50 of them are five years of weekdays

# It totals the bill only: IfcOpenShell has no cash flow.
PEER = """
import sys, ifcopenshell, ifcopenshell.util.cost as cost
model = ifcopenshell.open(sys.argv[1])
root = cost.get_root_cost_items(model.by_type("IfcCostSchedule")[0])[0]
open(sys.argv[2], "w").write(repr(cost.calculate_applied_value(root, root.CostValues[0])))
"""


class Bill:
    """Writes the model as text, and adds up its total on the way."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self.total = Decimal(0)
        self.random = random.Random(1)

    def add(self, record: str) -> str:
        self.lines.append(f"#{len(self.lines) + 1}={record};\n")
        return f"#{len(self.lines)}"

    def root(self, kind: str, name: str, rest: str) -> str:
        return self.add(f"{kind}('{len(self.lines):022}',$,'{name}',$,{rest})")

    def control(self, control: str, objects: list[str]) -> None:
        self.root("IFCRELASSIGNSTOCONTROL", "", f"({','.join(objects)}),$,{control}")

    def tasks(self, count: int) -> list[str]:
        start = "'2027-03-01T08:00:00'"
        plan = self.root("IFCWORKSCHEDULE", "Plan", f"$,$,{start},$,$,$,$,{start},$,.PLANNED.")
        shift = self.add("IFCTIMEPERIOD('08:00:00','16:00:00')")
        week = self.add(f"IFCRECURRENCEPATTERN(.WEEKLY.,$,(1,2,3,4,5),$,$,$,$,({shift}))")
        hours = self.add(f"IFCWORKTIME($,$,$,{week},$,$)")
        self.control(self.root("IFCWORKCALENDAR", "Site", f"$,$,({hours}),$,$"), [plan])
        tasks: list[str] = []
        for number in range(count):
            days = TASK_DAYS if number < TASKS_IN_CHAIN else self.random.randint(15, TASK_DAYS + 5)
            time = self.add(f"IFCTASKTIME($,$,$,.WORKTIME.,'P{days}D'{',$' * 15})")
            tasks.append(self.root("IFCTASK", f"Task {number}", f"$,'T{number}',$,$,$,.F.,$,{time},$"))
            if number % TASKS_IN_CHAIN:
                self.root("IFCRELSEQUENCE", "", f"{tasks[-2]},{tasks[-1]},$,.FINISH_START.,$")
        self.control(plan, tasks)
        return tasks

    def item(self, number: int, tasks: list[str]) -> str:
        rates = {category: Decimal(self.random.randint(100, 90_000)) / 100 for category in ("Material", "Labor")}
        area = Decimal(self.random.randint(1, 500_000)) / 1000
        self.total += sum(rates.values()) * area
        values = ",".join(
            self.add(f"IFCCOSTVALUE($,$,IFCMONETARYMEASURE({rate:.2f}),$,$,$,'{category}',$,$,$)")
            for category, rate in rates.items()
        )
        quantity = self.add(f"IFCQUANTITYAREA('Area',$,$,{area:.3f},$)")
        item = self.root("IFCCOSTITEM", f"Item {number}", f"$,'{number}',$,({values}),({quantity})")
        self.control(item, [self.random.choice(tasks)])
        return item

    def parent(self, name: str, children: Iterator[str]) -> str:
        listed = ",".join(children)
        value = self.add("IFCCOSTVALUE($,$,$,$,$,$,'*',$,$,$)")
        parent = self.root("IFCCOSTITEM", name, f"$,$,$,({value}),$")
        self.root("IFCRELNESTS", "", f"{parent},({listed})")
        return parent

    def write(self, path: Path, items: int) -> None:
        self.root("IFCPROJECT", "Bill", "$,$,$,$,$")
        tasks = self.tasks(items // ITEMS_PER_TASK)
        sections = (
            self.parent(f"Section {first}", (self.item(first + place, tasks) for place in range(ITEMS_IN_SECTION)))
            for first in range(0, items, ITEMS_IN_SECTION)
        )
        self.control(self.root("IFCCOSTSCHEDULE", "Bill", "$,$,$,$,$,$"), [self.parent("All", sections)])
        header = "FILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('IFC4'));\n"
        path.write_text(
            f"ISO-10303-21;\nHEADER;\n{header}ENDSEC;\nDATA;\n{''.join(self.lines)}ENDSEC;\nEND-ISO-10303-21;\n"
        )


def measure(folder: Path, items: int, with_peer: bool) -> tuple[float, list[object]]:
    model, result, peer_total = folder / "bill.ifc", folder / "result.json", folder / "peer.txt"
    bill = Bill()
    bill.write(model, items)
    ours = timed([BINARY, "cost", model, "--period", "day", "-o", result])
    document = json.loads(result.read_text())
    expected = bill.total.quantize(Decimal("0.01"), ROUND_HALF_UP)
    if (
        not expected
        == Decimal(document["cost"]["total"])
        == sum(Decimal(row["amount"]) for row in document["cash_flow"])
    ):
        sys.exit(f"The total or the cash flow of {items} items is not {expected}.")
    peer = ["", ""]
    if with_peer:
        seconds = timed([sys.executable, "-c", PEER, model, peer_total], runs=1).seconds
        peer = [f"{seconds:.2f}", f"{Decimal(peer_total.read_text()) - bill.total:+.2f}"]
    return ours.seconds, [f"{items:,}", len(document["cash_flow"]), f"{ours.seconds:.2f}", f"{ours.peak_mb:.0f}", *peer]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--large", action="store_true", help="also time 1,000,000 items")
    sizes = [10_000, 100_000, *([1_000_000] if parser.parse_args().large else [])]
    with scratch() as folder:
        results = [measure(folder, items, with_peer=items <= 100_000) for items in sizes]
    growth = [""] + [f"{now / before:.1f}" for (before, _), (now, _) in zip(results, results[1:], strict=False)]
    print("Targets: 100,000 items in under 2 s; ten times the items at most 13 times as long.\n")
    print_table(
        ["Items", "Days", "ifcplan (s)", "Peak (MB)", "IfcOpenShell, total only (s)", "Its total less ours", "Growth"],
        [[*row, times] for (_, row), times in zip(results, growth, strict=True)],
    )


if __name__ == "__main__":
    main()
