"""Totals of public bills, and task costs against those that P6 and MS Project stored."""

import xml.etree.ElementTree as ET
from collections import defaultdict
from decimal import Decimal

import pytest

CENT = Decimal("0.01")


@pytest.mark.parametrize(("name", "total"), [("bonsai-house", "36122.66"), ("opencalc-house", "197074.00")])
def test_bills(ifcplan, corpus, name, total):
    assert ifcplan.json("cost", corpus / f"ifc/{name}.ifc")["cost"]["total"] == total


def test_stale_subtotals_are_listed_and_mended(ifcplan, corpus):
    notes = ifcplan.json("cost", corpus / "ifc/bonsai-house.ifc", "-o", "out.ifc")["cost_notes"]
    assert [note["name"] for note in notes] == ["Windows", "Doors"]
    assert notes[1]["text"] == "stores 4500.00 but comes to 2250.00"
    assert "cost_notes" not in ifcplan.json("cost", "out.ifc")


def stored_in_xer(path):
    costs = defaultdict(Decimal)
    for line in path.read_text("latin-1").split("\n"):
        mark, *cells = line.rstrip("\r").split("\t")
        if mark == "%T":
            table = cells[0]
        elif mark == "%F":
            fields = cells
        elif mark == "%R" and table in ("TASKRSRC", "PROJCOST"):
            row = dict(zip(fields, cells, strict=False))
            costs[row["task_id"]] += Decimal(row.get("target_cost") or 0)
    return costs


def stored_in_p6_xml(path):
    costs = defaultdict(Decimal)
    for kind in ("ResourceAssignment", "ActivityExpense"):
        for row in ET.parse(path).iterfind(f"{{*}}Project/{{*}}{kind}"):
            costs[row.findtext("{*}ActivityObjectId")] += Decimal(
                (row.findtext("{*}PlannedCost") or "0").replace(",", ".")
            )
    return costs


def stored_in_ms_project(path):
    tasks = ET.parse(path).iterfind("{*}Tasks/{*}Task")
    return {task.findtext("{*}UID"): Decimal(task.findtext("{*}Cost") or 0) / 100 for task in tasks}


READERS = {"xer": stored_in_xer, "p6xml": stored_in_p6_xml, "mspdi": stored_in_ms_project}


@pytest.mark.parametrize("folder", READERS)
def test_task_costs_equal_the_stored_ones(ifcplan, corpus, folder):
    compared, different = 0, defaultdict(list)
    for path in sorted(corpus.glob(f"{folder}/*.x??")):
        stored = READERS[folder](path)
        if not any(stored.values()):
            continue
        for task in ifcplan.json("cost", path)["tasks"]:
            if task["key"] not in stored:
                continue
            compared += 1
            if abs(Decimal(task["cost"]) - stored[task["key"]]) >= CENT:
                different[path.name].append((task["id"], task["cost"], stored[task["key"]]))
    assert compared > 0
    assert different == {}
