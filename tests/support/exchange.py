"""What the tests of writing IFC share."""

import re

TASK_FACTS = [
    *("id", "name", "kind", "status", "duration_hours", "start", "finish", "early_start", "early_finish"),
    *("late_start", "late_finish", "total_float_hours", "free_float_hours", "critical", "on_longest_path", "cost"),
]
LOSSES = {"dates_not_kept", "cost_not_kept", "constraint_left_out", "rate_not_written"}
PLANNER_FILES = {
    "xer": "hotel level-of-effort harbour-pointe-update johnstown-outage external-link schedule-options "
    "cyrillic-cp1251 v5-minimal percent-complete resource-rates p6-cases",
    "p6xml": "revit-building product-launch baselines external-link percent-complete resource-rates",
    "mspdi": "cogito-building software-development four-link-types links-auto-2010 links-manual-2019 duration-units "
    "split-tasks timephased timephased-segments resources legacy-sample null-tasks task-calendars baselines "
    "cost-rate-tables resource-availability assignments-2019 recurring-exceptions-2016 schependomlaan",
}
PLANNER_PATHS = [
    f"{folder}/{name}.{'xer' if folder == 'xer' else 'xml'}"
    for folder, names in PLANNER_FILES.items()
    for name in names.split()
]


def facts(priced):
    """What must be the same in every format, from the JSON of `cost`. Keys differ, so a parent is a row number."""
    rows = {task["key"]: row for row, task in enumerate(priced["tasks"])}
    return {
        "tasks": [
            {name: task[name] for name in TASK_FACTS} | {"parent": rows.get(task["parent"])} for task in priced["tasks"]
        ],
        "project": [priced["project"][name] for name in ("start", "finish", "data_date")],
        "cost": [priced["cost"][name] for name in ("total", "items_total", "tasks_total")],
        "cash_flow": [(row["period"], row["amount"]) for row in priced["cash_flow"]],
        "earned_value": priced["earned_value"],
    }


def codes(result):
    return {warning["code"] for warning in result["warnings"]}


def assert_same(written, source):
    for part, value in facts(source).items():
        assert facts(written)[part] == value, part


def round_trip(ifcplan, source, *flags, writing=(), out="out.ifc"):
    """Writes IFC, which must price and schedule as the source does, and must be left alone by a second pass."""
    assert not codes(ifcplan.json("convert", source, "-o", out, *flags, *writing)) & LOSSES
    written = ifcplan.json("cost", out)
    assert_same(written, ifcplan.json("cost", source, *flags))
    ifcplan("schedule", out, "-o", "again.ifc")
    assert (ifcplan.folder / "again.ifc").read_bytes() == (ifcplan.folder / out).read_bytes()
    return written


def records(path):
    """Each record's text by its number, for files with one record a line."""
    return dict(re.findall(r"^#(\d+) ?= ?(.*?)\r?$", path.read_text(encoding="latin-1"), re.MULTILINE))


def assert_references_resolve(path):
    found = records(path)
    used = {number for text in found.values() for number in re.findall(r"#(\d+)", re.sub(r"'[^']*'", "", text))}
    assert used <= found.keys()
