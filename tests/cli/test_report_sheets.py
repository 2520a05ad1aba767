"""The workbook, read back with openpyxl, and the report command's answers."""

import datetime
import re
from decimal import Decimal

import openpyxl
import pytest
from conftest import Program

FORMULA = '=HYPERLINK("x")&_x0041_'


@pytest.fixture(scope="module")
def tower(tmp_path_factory, scenarios):
    """The workbook of the tower, with a formula for three of its names, and its JSON."""
    ifcplan = Program(tmp_path_factory.mktemp("tower"))
    text = (scenarios / "tower.ifc").read_text()
    for name in ("Quayside Tower", "Out of the ground", "Tower crane"):
        text = text.replace(f"'{name}'", f"'{FORMULA}'")
    (ifcplan.folder / "tower.ifc").write_text(text)
    result = ifcplan.json("report", "tower.ifc", "--effort", 50, "-o", "report.xlsx")
    return ifcplan.folder / "report.xlsx", result


def rows_of(sheet):
    heading, *rows = sheet.iter_rows()
    return [dict(zip((cell.value for cell in heading), row, strict=True)) for row in rows]


def recalculated(sheet, place):
    """A second, naive spreadsheet: it knows the formulas that a bill may have."""
    value = sheet[place].value
    if not isinstance(value, str):
        return Decimal(str(value or 0))
    if product := re.fullmatch(r"=(\w+)\*(\w+)", value):
        return recalculated(sheet, product[1]) * recalculated(sheet, product[2])
    levels, level, amounts = re.fullmatch(r"=SUMIF\((.+),(\d+),(.+)\)", value).groups()
    pairs = zip(sheet[levels], sheet[amounts], strict=True)
    return sum(recalculated(sheet, amount.coordinate) for (found,), (amount,) in pairs if found.value == int(level))


def test_tasks_have_real_dates_an_outline_and_a_frozen_filter(tower):
    path, result = tower
    sheet = openpyxl.load_workbook(path)["Tasks"]
    assert sheet.freeze_panes == "C2"
    assert sheet.auto_filter.ref == sheet.dimensions
    for row, task in zip(rows_of(sheet), result["tasks"], strict=True):
        assert row["Finish"].value == datetime.datetime.fromisoformat(task["finish"])
        assert row["Cost"].value == float(task["cost"])
        assert result["cost"]["currency"] in row["Cost"].number_format
        assert sheet.row_dimensions[row["ID"].row].outline_level == task["outline_level"] - 1


def test_the_bill_recalculates_to_its_cached_amounts(tower):
    path, result = tower
    live, cached = (openpyxl.load_workbook(path, data_only=values)["Bill"] for values in (False, True))
    amounts = [row["Amount"] for row in rows_of(live)]
    del amounts[-2]
    expected = [item["amount"] for item in result["items"]] + [result["cost"]["items_total"]]
    for cell, amount in zip(amounts, expected, strict=True):
        assert abs(recalculated(live, cell.coordinate) - Decimal(amount)) <= Decimal("0.005")
        assert cached[cell.coordinate].value == pytest.approx(float(amount), abs=0.00501)
    for cell, item in zip(amounts, result["items"], strict=False):
        assert (cell.data_type == "f") == bool(item["sums_children"] or (item["quantity"] and item["rate"]))


def test_only_the_bill_has_formulas_and_the_charts_are_native(tower):
    book = openpyxl.load_workbook(tower[0])
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.parent.title for cell in cells if cell.data_type == "f"} == {"Bill"}
    assert book["Summary"]["A1"].value == FORMULA
    titles = [chart.title.tx.rich.p[0].r[0].t.strip() for chart in book["Charts"]._charts]
    assert {"Cumulative cost", FORMULA} <= set(titles)


def test_the_same_input_gives_the_same_bytes(ifcplan, scenarios, tmp_path):
    for name, zone in (("one", "UTC"), ("two", "Asia/Tokyo")):
        ifcplan("cost", scenarios / "tower.ifc", "-o", f"{name}.xlsx", "-o", f"{name}.html", env={"TZ": zone})
    for extension in ("xlsx", "html"):
        assert (tmp_path / f"one.{extension}").read_bytes() == (tmp_path / f"two.{extension}").read_bytes()


def test_a_report_keeps_the_files_dates_unless_asked_to_level(ifcplan, scenarios):
    tower, search = scenarios / "tower.ifc", ("--effort", 50)
    planned = ifcplan.json("schedule", tower)["project"]["finish"]
    levelled = ifcplan.json("level", tower, *search)["project"]["finish"]
    assert planned < levelled
    assert ifcplan.json("report", tower, *search)["project"]["finish"] == planned
    assert ifcplan.json("report", tower, "--level", *search)["project"]["finish"] == levelled


def test_slip_against_a_baseline_file(ifcplan, scenarios):
    tower = scenarios / "tower.ifc"
    planned = ifcplan.tasks("schedule", tower)
    late = ifcplan.json("report", tower, "--start", "2027-03-15", "--baseline", tower, "--effort", 50)
    assert len(late["milestones"]) == sum(task["kind"] == "milestone" for task in planned.values())
    assert late["milestones"][0]["slip_days"] == 14
    for milestone in late["milestones"]:
        assert milestone["baseline"] == planned[milestone["id"]]["finish"]
