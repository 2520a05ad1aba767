"""Runs every example of the manual and of --help, in a scratch copy of the sample projects."""

import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples_in(page):
    blocks = re.findall(r"^ *```sh\n(.*?)^ *```", page.read_text(), re.MULTILINE | re.DOTALL)
    lines = "".join(blocks).replace("\\\n", " ").splitlines()
    return [line.strip() for line in lines if line.strip().startswith(("ifcplan ", "scripts/run "))]


@pytest.fixture(autouse=True)
def samples(scenarios, tmp_path):
    shutil.copytree(scenarios, tmp_path / "scenarios")


@pytest.fixture
def commands(ifcplan):
    found = re.findall(r"^  ([a-z]+)  ", ifcplan("--help").stdout.split("Subcommands:")[1], re.MULTILINE)
    assert {"schedule", "level", "cost", "history"} <= set(found)
    return found


@pytest.mark.parametrize("page", [page for page in PAGES if examples_in(page)], ids=lambda page: page.name)
def test_the_examples_of_a_page_run_in_order(ifcplan, page):
    for line in examples_in(page):
        done = ifcplan(*shlex.split(line, comments=True)[1:], code=1 if line.endswith("# exits 1") else 0)
        assert done.stdout, line


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_between_pages_resolve(page):
    targets = re.findall(r"\]\(([^)#:]+)[)#]", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_each_command_has_an_example_that_runs(ifcplan, commands):
    ifcplan("schedule", "scenarios/tower.ifc", "-o", "runs.db")
    for command in commands:
        example = shlex.split(ifcplan(command, "--help").stdout.split("Example:")[1])
        assert example[:2] == ["ifcplan", command]
        ifcplan(*example[1:], code=(0, 1) if command == "check" else 0)


def test_the_manual_names_every_flag(ifcplan, commands):
    manual = "".join(page.read_text() for page in PAGES)
    flags = {
        flag for command in commands for flag in re.findall(r"^  (--[a-z-]+)", ifcplan(command, "--help").stdout, re.M)
    }
    assert [flag for flag in sorted(flags) if not re.search(flag + r"\b", manual)] == []


def test_the_man_page_and_completions_know_every_command(ifcplan, commands):
    page = ifcplan("manual", "man").stdout
    assert all(f".SS {command}" in page for command in commands)

    def completions(*words):
        call = 'COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _ifcplan; echo "${COMPREPLY[@]}"'
        script = ifcplan("manual", "bash").stdout + call
        return subprocess.check_output(["bash", "-c", script, "bash", "ifcplan", *words], text=True).split()

    assert set(commands) <= set(completions(""))
    assert completions("schedule", "x.ifc", "--keep") == ["--keep-dates"]
    assert completions("schedule", "x.ifc", "--lag-calendar", "p") == ["predecessor", "project"]
