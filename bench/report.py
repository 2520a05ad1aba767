"""The report of a large schedule: time to write it, its size, and how soon the page can be used.

python -m bench.report [--tasks 50000]
"""

import argparse
import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

from bench.common import BINARY, ROOT, print_table, scratch, timed

# Milliseconds from the start of navigation until the first rows have been painted.
UNTIL_USABLE = """() => new Promise((done) => {
  const look = () => document.querySelector("body[data-ready] .stage .task")
    ? requestAnimationFrame(() => setTimeout(() => done(performance.now()))) : setTimeout(look, 5);
  look();
})"""
# Milliseconds for an action and the frame that shows it.
ACTION = """async () => {{
  const frame = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  const press = (words) => [...document.querySelectorAll("button")].find((node) => node.textContent === words).click();
  const [gantt, search] = [document.querySelector(".gantt"), document.querySelector("#schedule input")];
  await frame();
  const start = performance.now();
  {};
  await frame();
  return performance.now() - start;
}}"""
ACTIONS = {
    "Unfold all": 'press("Unfold all")',
    "Scroll to the middle": "gantt.scrollTop = gantt.scrollHeight / 2",
    "Zoom to weeks": 'press("Weeks")',
    "Search": 'search.value = "rebar 12"; search.dispatchEvent(new Event("input"))',
}


def browser_rows(page_file: Path) -> list[tuple[str, str]]:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        loads = []
        for _ in range(3):
            for context in browser.contexts:
                context.close()
            page = browser.new_page(viewport={"width": 1440, "height": 900})
            page.goto(page_file.as_uri(), wait_until="commit")
            loads.append(page.evaluate(UNTIL_USABLE))
        rows = [("Page usable after", f"{min(loads) / 1000:.2f} s")]
        page.locator(".gantt").scroll_into_view_if_needed()
        return rows + [(name, f"{page.evaluate(ACTION.format(code)):.0f} ms") for name, code in ACTIONS.items()]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tasks", type=int, default=50_000)
    tasks = parser.parse_args().tasks
    with scratch() as folder:
        project = folder / "large.ifc"
        subprocess.run([sys.executable, ROOT / "bench/ifc_models.py", "--tasks", str(tasks), project], check=True)
        rows = []
        for name in ("report.html", "report.xlsx"):
            timing = timed([BINARY, "report", project, "-o", folder / name], runs=1)
            size = (folder / name).stat().st_size / 1e6
            rows.append((f"Write {name}", f"{timing.seconds:.2f} s, {timing.peak_mb:.0f} MB of memory"))
            rows.append((f"Size of {name}", f"{size:.1f} MB"))
        print_table([f"Report of {tasks:,} tasks", "Measured"], rows + browser_rows(folder / "report.html"))


if __name__ == "__main__":
    main()
