"""The HTML report, driven in headless Chromium. What it shows is compared with the JSON of the same run."""

import datetime
import re
import shutil
import subprocess
import sys

import pytest
from conftest import ROOT, Program
from playwright.sync_api import expect, sync_playwright

MARKUP = '</script><img src=x onerror="window.ran=1"><!--{{data}}'


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture(scope="module")
def tower(tmp_path_factory, scenarios):
    """The page of the tower, and its JSON."""
    ifcplan = Program(tmp_path_factory.mktemp("tower"))
    result = ifcplan.json("report", scenarios / "tower.ifc", "--effort", 50, "-o", "report.html")
    return ifcplan.folder / "report.html", result


@pytest.fixture
def visit(browser):
    """Opens a page, and fails the test on a console message, an error or a request for anything else."""
    complaints, pages = [], []

    def open_page(path, width=1400, **options):
        page = browser.new_page(viewport={"width": width, "height": 900}, **options)
        pages.append(page)
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(str(error)))
        page.on("request", lambda request: request.url == path.as_uri() or complaints.append(request.url))
        page.goto(path.as_uri())
        if options.get("java_script_enabled", True):
            page.wait_for_selector("body[data-ready]")
        return page

    yield open_page
    for page in pages:
        page.close()
    assert complaints == []


def press(page, words):
    page.get_by_role("button", name=re.compile(f"^(✓ )?{words}$")).click()


def listed_rows(page):
    return int(page.locator(".gantt").get_attribute("aria-rowcount")) - 1


def names_in_view(page):
    return page.locator(".gantt .task .name").all_inner_texts()


def with_parents(result, wanted):
    """The names of the wanted tasks that are no summaries, and of all above them, in display order."""
    parents = {task["key"]: task["parent"] for task in result["tasks"]}
    kept = set()
    for task in result["tasks"]:
        key = task["key"] if task["kind"] != "summary" and wanted(task) else None
        while key:
            kept.add(key)
            key = parents[key]
    return [task["name"] for task in result["tasks"] if task["key"] in kept]


def click_on(page, selector):
    """What is drawn takes no pointer events, so the click goes to its place."""
    page.locator(".gantt").scroll_into_view_if_needed()
    area = page.locator(selector).bounding_box()
    page.mouse.click(area["x"] + area["width"] / 2, area["y"] + area["height"] / 2)


def in_words(time):
    day = datetime.datetime.fromisoformat(time)
    return f"{day:%a} {day.day} {day:%b %Y}"


def test_the_answers_need_no_script(visit, tower):
    path, result = tower
    answers = visit(path, java_script_enabled=False).locator(".answers").inner_text()
    assert in_words(result["project"]["finish"]) in answers
    assert f"{float(result['cost']['total']):,.2f}" in answers


def test_folding_by_mouse_and_by_keyboard(visit, tower):
    path, result = tower
    page, tasks = visit(path), result["tasks"]
    row = next(row for row, task in enumerate(tasks) if task["name"] == "Design and procurement")
    children = sum(task["parent"] == tasks[row]["key"] for task in tasks)
    assert listed_rows(page) == len(tasks)
    click_on(page, f'.gantt [data-row="{row}"] .twisty')
    assert listed_rows(page) == len(tasks) - children
    for key in ["Home", *["ArrowDown"] * row, "ArrowRight"]:
        page.locator(".gantt").press(key)
    assert listed_rows(page) == len(tasks)
    press(page, "Fold all")
    assert names_in_view(page) == [task["name"] for task in tasks if task["outline_level"] <= 2]


def test_search_and_filters(visit, tower):
    path, result = tower
    page = visit(path)
    page.get_by_label("Search tasks").fill("RAFT")
    assert names_in_view(page) == with_parents(result, lambda task: "raft" in task["name"])
    page.get_by_label("Search tasks").fill("")
    press(page, "Critical")
    assert listed_rows(page) == len(with_parents(result, lambda task: task["shown_critical"]))
    press(page, "Critical")
    press(page, "Next 3 weeks")
    horizon = datetime.datetime.fromisoformat(result["project"]["start"]) + datetime.timedelta(21)
    assert names_in_view(page) == with_parents(result, lambda task: task["start"] < horizon.isoformat())


def test_bars_keep_their_dates_at_every_zoom(visit, tower):
    path, result = tower
    page = visit(path)
    row, task = next((row, task) for row, task in enumerate(result["tasks"]) if task["id"] == "P1010")
    length = datetime.datetime.fromisoformat(task["finish"]) - datetime.datetime.fromisoformat(task["start"])
    for zoom, day_width, label in (
        ("Days", 26, "2"),
        ("Weeks", 7, "8"),
        ("Months", 1.8, "Apr"),
        ("Years", 0.25, "2027"),
    ):
        press(page, zoom)
        page.locator(".gantt").evaluate("node => node.scrollTo(0, 0)")
        expect(page.locator(".gantt .scale text").get_by_text(label, exact=True).first).to_be_visible()
        width = float(page.locator(f'.gantt [data-task="{row}"] .bar').get_attribute("width"))
        assert width == pytest.approx(length / datetime.timedelta(1) * day_width, abs=1)


def test_the_panel_says_why_and_leads_to_a_predecessor(visit, tower):
    path, result = tower
    page = visit(path, timezone_id="Pacific/Auckland", locale="de-DE")
    row, task = next((row, task) for row, task in enumerate(result["tasks"]) if task["id"] == "A1005")
    click_on(page, f'.gantt [data-row="{row}"] .name')
    panel = page.locator(".panel")
    expect(panel.locator("h3")).to_have_text("Excavate the pit")
    expect(panel.locator(".reason")).to_contain_text("A1000")
    for words in (f"{in_words(task['start'])} {task['start'][11:16]}", "Excavator", f"{float(task['cost']):,.2f}"):
        expect(panel).to_contain_text(words)
    panel.get_by_role("button", name="A1000").click()
    expect(panel.locator("h3")).to_have_text("Set up the site")
    page.keyboard.press("Escape")
    expect(panel).to_be_hidden()


def test_a_phone_shows_every_section_without_scrolling_sideways(visit, tower):
    page = visit(tower[0], width=360, color_scheme="dark")
    assert page.locator("h2").all_inner_texts() == ["Schedule", "Resources", "Cost", "Health checks"]
    expect(page.locator("#cost .chart .line-mark").last).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_print_has_every_row(visit, tower):
    path, result = tower
    page = visit(path)
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    printed = page.locator("#schedule .gantt-page .task .name").all_text_contents()
    assert printed == [task["name"] for task in result["tasks"]]


def test_markup_in_names_stays_text(visit, ifcplan, scenarios, tmp_path):
    text = (scenarios / "tower.ifc").read_text()
    for name in ("Quayside Tower", "Out of the ground", "Tower crane"):
        text = text.replace(f"'{name}'", f"'{MARKUP}'")
    (tmp_path / "marked.ifc").write_text(text)
    ifcplan("report", "marked.ifc", "--effort", 50, "-o", "report.html")
    page = visit(tmp_path / "report.html")
    click_on(page, '.gantt [data-row="0"] .name bdi')
    assert page.title() == page.locator("h1").inner_text() == page.locator(".panel h3").inner_text() == MARKUP
    assert page.locator("img").count() == 0


def test_a_large_schedule_is_packed_and_only_the_rows_in_view_are_drawn(visit, ifcplan, tmp_path):
    subprocess.run([sys.executable, ROOT / "bench/ifc_models.py", "--tasks", "8000", tmp_path / "big.ifc"], check=True)
    tasks = ifcplan.json("schedule", "big.ifc", "-o", "report.html")["tasks"]
    assert tasks[-1]["key"] not in (tmp_path / "report.html").read_text()
    page = visit(tmp_path / "report.html")
    assert page.locator("h2").all_inner_texts() == ["Schedule"]
    press(page, "Unfold all")
    page.locator(".gantt").press("End")
    assert listed_rows(page) == len(tasks)
    assert names_in_view(page)[-1] == tasks[-1]["name"]
    assert len(names_in_view(page)) < 40
    page.locator(".gantt").press("Enter")
    assert "because" in page.locator(".panel .reason").inner_text()


def test_a_levelled_file_shows_the_float_that_levelling_left(visit, ifcplan, tmp_path):
    # By logic B can slip 3 days and C 1. Both need the crane, so one waits for the other, and neither can slip.
    (tmp_path / "plan.csv").write_text(
        "ID,Duration,Start,Resources,Capacities\nA,5d,2027-03-01,,Crane[1]\nB,2d,,Crane,\nC,4d,,Crane,\n"
    )
    ifcplan("level", "plan.csv", "-o", "levelled.ifc")
    ifcplan("report", "levelled.ifc", "-o", "report.html")
    page = visit(tmp_path / "report.html")
    assert page.locator(".gantt .task > span:last-child").all_inner_texts() == ["1", "0", "0"]
