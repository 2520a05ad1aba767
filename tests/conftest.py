"""Fixtures for the tests that drive the built program."""

import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


class Program:
    """Runs ifcplan in a scratch folder. IFCPLAN_BINARY names the build under test."""

    def __init__(self, folder):
        self.binary = Path(os.environ.get("IFCPLAN_BINARY", ROOT / "build/release/ifcplan")).resolve()
        self.folder = folder

    def __call__(self, *arguments, code=0, env=None, **options):
        """The finished process, which must have exited with `code` (one of them, for a tuple)."""
        done = subprocess.run(
            [self.binary, *map(str, arguments)],
            cwd=self.folder,
            capture_output=True,
            encoding="utf-8",
            env={**os.environ, "COLUMNS": "", **(env or {})},
            check=False,
            **options,
        )
        assert done.returncode in (code if isinstance(code, tuple) else (code,)), done.stderr
        return done

    def json(self, *arguments, **options):
        return json.loads(self(*arguments, "--json", **options).stdout)

    def tasks(self, *arguments, **options):
        """The `tasks` of the JSON result, by id."""
        return {task["id"]: task for task in self.json(*arguments, **options)["tasks"]}


@pytest.fixture
def ifcplan(tmp_path):
    return Program(tmp_path)


@pytest.fixture(scope="session")
def corpus():
    folder = os.environ.get("IFCPLAN_CORPUS")
    if not folder:
        pytest.skip("IFCPLAN_CORPUS is not set")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def scenarios():
    return ROOT / "scenarios"
