"""The best schedules that long runs have found. They derive from the corpus, so they are kept outside the project."""

import json
import os
from collections.abc import Callable
from pathlib import Path

USUAL_PATH = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "ifcplan/levelling-references.json"

Starts = list[int]


class References:
    """By instance and by run, the starts that the run gave, or None if it gave no schedule."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.runs: dict[str, dict[str, Starts | None]] = json.loads(path.read_text()) if path.exists() else {}

    def ensure(self, instance: str, run: str, solve: Callable[[], Starts | None]) -> None:
        """Saves after each run, so that a benchmark that is stopped loses little."""
        if run in self.runs.setdefault(instance, {}):
            return
        self.runs[instance][run] = solve()
        self.path.parent.mkdir(parents=True, exist_ok=True)
        self.path.write_text(json.dumps(self.runs))

    def of(self, instance: str, solver: str = "") -> list[Starts]:
        """From all runs whose names start with `solver`, however long they were."""
        runs = self.runs.get(instance, {})
        return [starts for run, starts in runs.items() if run.startswith(solver) and starts is not None]
