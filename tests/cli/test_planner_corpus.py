"""Real exports, against the dates that P6 and MS Project stored in them. The files are parsed here a second time."""

import csv
import re
from decimal import Decimal
from xml.etree import ElementTree

import pytest
from planner_files import xer_tables

DATES = ("early_start", "early_finish", "late_start", "late_finish")
XER_DATES = ("early_start_date", "early_end_date", "late_start_date", "late_end_date")
XER_FLOATS = ("total_float_hr_cnt", "free_float_hr_cnt")
MS_PROJECT_ORACLES = (
    "cogito-building",
    "software-development",
    "four-link-types",
    "links-auto-2010",
    "links-manual-2019",
)


def by_key(ifcplan, path):
    return {task["key"]: task for task in ifcplan.json("schedule", path)["tasks"]}


def records(root, path):
    return [{child.tag.split("}")[1]: child.text for child in item} for item in root.iterfind(path)]


@pytest.mark.parametrize(("name", "count"), [("hotel", 4217), ("level-of-effort", 52), ("external-link", 2)])
def test_xer_dates_floats_and_longest_path_equal_p6s(ifcplan, corpus, name, count):
    path = corpus / "xer" / f"{name}.xer"
    ours = by_key(ifcplan, path)
    rows = [row for row in xer_tables(path)["TASK"] if row["task_id"] in ours]
    assert len(rows) == count
    for row in rows:
        task = ours[row["task_id"]]
        assert [task[field] for field in DATES] == [row[field].replace(" ", "T") + ":00" for field in XER_DATES]
        assert [task["total_float_hours"], task["free_float_hours"]] == [float(row[field]) for field in XER_FLOATS]
        assert task["on_longest_path"] == (row["driving_path_flag"] == "Y")


@pytest.mark.parametrize("project", [f"XV{number:02}" for number in range(1, 14)])
def test_p6_cases(ifcplan, corpus, project):
    ours = ifcplan.tasks("schedule", corpus / "xer/p6-cases.xer", "--schedule", project)
    with (corpus / "xer/p6-cases.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["project"] == project]
    assert len(rows) == len(ours) - 1
    for row in rows:
        task = ours[row["activity"]]
        for field in DATES:
            is_actual = row[field].endswith(" A")
            assert task[field.split("_")[1] if is_actual else field] == row[field][:19].replace(" ", "T")
        for kind in ("total", "free"):
            stored = row[f"{kind}_float_days"]
            assert task[f"{kind}_float_hours"] == (float(stored) * 8 if stored else None)


@pytest.mark.parametrize(("name", "count"), [("revit-building", 33), ("baselines", 2), ("external-link", 2)])
def test_p6_xml_dates_equal_p6s(ifcplan, corpus, name, count):
    path = corpus / "p6xml" / f"{name}.xml"
    ours = by_key(ifcplan, path)
    rows = [row for row in records(ElementTree.parse(path), "{*}Project/{*}Activity") if row["ObjectId"] in ours]
    assert len(rows) == count
    names = {field: f"Remaining{field.title().replace('_', '')}Date" for field in DATES}
    for row in rows:
        compared = {"start": "StartDate", "finish": "FinishDate"} | ({} if row["Status"] == "Completed" else names)
        stored = {field: row[name] for field, name in compared.items() if row.get(name)}
        assert {field: ours[row["ObjectId"]][field] for field in stored} == stored


@pytest.mark.parametrize("name", MS_PROJECT_ORACLES)
def test_dates_and_slack_equal_ms_projects(ifcplan, corpus, name):
    path = corpus / "mspdi" / f"{name}.xml"
    ours = by_key(ifcplan, path)
    rows = records(ElementTree.parse(path), "{*}Tasks/{*}Task")
    assert len(rows) == len(ours)
    for row in rows:
        task = ours[row["UID"]]
        fields = ("start", "finish", *DATES)
        assert [task[field] for field in fields] == [row[field.title().replace("_", "")] for field in fields]
        if row["Summary"] == "0":
            assert [task["total_float_hours"] * 600, task["free_float_hours"] * 600] == [
                int(row["TotalSlack"]),
                int(row["FreeSlack"]),
            ]


@pytest.mark.parametrize(
    "name", ["hotel", "harbour-pointe-update", "johnstown-outage", "cyrillic-cp1251", "resource-rates", "v5-minimal"]
)
def test_the_total_is_p6s_budgeted_cost(ifcplan, corpus, name):
    path = corpus / "xer" / f"{name}.xer"
    result = ifcplan.json("cost", path)
    keys = {task["key"] for task in result["tasks"]}
    tables = xer_tables(path)
    rows = [row for row in tables["TASKRSRC"] + tables.get("PROJCOST", []) if row["task_id"] in keys]
    assert Decimal(result["cost"]["total"]) == round(sum(Decimal(row["target_cost"]) for row in rows), 2)


def blank_xer(path):
    results = {*XER_DATES, *XER_FLOATS, "restart_date", "reend_date", "target_start_date", "target_end_date"}
    results |= {"rem_late_start_date", "rem_late_end_date", "driving_path_flag", "scd_end_date", "aref", "arls"}
    lines = []
    for line in path.read_bytes().decode("latin-1").split("\r\n"):
        values = line.split("\t")
        if values[0] == "%F":
            fields = values
        elif values[0] == "%R":
            values = ["" if field in results else value for field, value in zip(fields, values, strict=True)]
        lines.append("\t".join(values))
    return "\r\n".join(lines).encode("latin-1")


def blank_xml(path):
    return re.sub(
        rb"<((?:Remaining)?(?:Early|Late)(?:Start|Finish)(?:Date)?|\w+Slack)>[^<]*</\1>", b"", path.read_bytes()
    )


@pytest.mark.parametrize(
    "name", ["xer/harbour-pointe-update.xer", "p6xml/revit-building.xml", "mspdi/software-development.xml"]
)
def test_blanking_the_stored_results_changes_no_date(ifcplan, corpus, tmp_path, name):
    path = corpus / name
    blanked = blank_xer(path) if path.suffix == ".xer" else blank_xml(path)
    assert len(blanked) < path.stat().st_size
    (tmp_path / path.name).write_bytes(blanked)

    def results(file):
        return [{**task, "stored_start": None, "stored_finish": None} for task in by_key(ifcplan, file).values()]

    assert results(path.name) == results(path)


@pytest.mark.parametrize("name", ["hotel", "level-of-effort"])
def test_patching_an_xer_that_p6_has_just_scheduled_changes_no_byte(ifcplan, corpus, tmp_path, name):
    path = corpus / "xer" / f"{name}.xer"
    ifcplan("schedule", path, "-o", "out.xer")
    assert (tmp_path / "out.xer").read_bytes() == path.read_bytes()
