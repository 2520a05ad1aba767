"""The tower part-way through the job: the levelled plan as a baseline, then five months that went a little worse."""

import csv
import json
import subprocess
import tempfile
from datetime import datetime
from pathlib import Path
from typing import Any

import ifcopenshell

DATA_DATE = "2027-08-02T08:00:00"
TOOK = {
    "A1005": "P14D",
    "A1010": "P19D",
    "A1030": "P13D",
    "P1020": "P40D",
    "B2010": "P7D",
    "B2120": "P4D",
    "B2210": "P6D",
}


def run(program: str, *arguments: object) -> Any:
    return json.loads(subprocess.check_output([program, *map(str, arguments), "--json"]))


def report_of(task: dict[str, Any]) -> list[object]:
    if task["finish"] <= DATA_DATE:
        return [task["id"], task["start"], task["finish"], "100%", task["cost"]]
    start, now, finish = map(datetime.fromisoformat, (task["start"], DATA_DATE, task["finish"]))
    share = round((now - start) / (finish - start), 1)
    return [task["id"], task["start"], "", f"{share:.0%}", f"{float(task['cost']) * share:.2f}"]


def write_progress(program: str, folder: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        plan, built, sheet = (Path(scratch) / name for name in ("plan.ifc", "built.ifc", "progress.csv"))
        run(program, "level", folder / "tower.ifc", "--save-baseline", "Contract programme", "-o", plan)

        model = ifcopenshell.open(folder / "tower.ifc")
        for task in model.by_type("IfcTask"):
            if task.Identification in TOOK:
                task.TaskTime.ScheduleDuration = TOOK[task.Identification]
        model.write(built)
        run(program, "level", built, "--in-place")

        begun = [task for task in run(program, "cost", built)["tasks"] if task["start"] < DATA_DATE]
        with sheet.open("w", newline="") as file:
            rows = csv.writer(file)
            rows.writerow(["id", "actual start", "actual finish", "percent complete", "actual cost", "data date"])
            rows.writerows([*report_of(task), DATA_DATE] for task in begun if task["kind"] != "summary")
        run(program, "level", plan, "--update", sheet, "-o", folder / "tower-progress.ifc")
