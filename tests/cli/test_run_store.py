"""The run store, read with Python's own SQLite."""

import hashlib
import sqlite3
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest

from tests.cost_models import PricedModel
from tests.planner_files import codes
from tests.support.studies import SHED, march, sheet, study


def query(ifcplan, sql):
    with closing(sqlite3.connect(ifcplan.folder / "runs.db")) as database, database:
        return database.execute(sql).fetchall()


def test_what_a_run_stores(ifcplan):
    path = study(ifcplan, '{ task = "S", delay = "3d", cost = 0.25 }')
    assert "runs.db:1" in ifcplan("schedule", path, "--scenario", "X", "-o", "runs.db").stdout
    assert query(ifcplan, "SELECT run, command, scenario, finish, total_cents, total FROM runs") == [
        (1, "schedule", "X", "2027-03-16 17:00:00", 150025, 1500.25)
    ]
    assert query(ifcplan, "SELECT sha256 FROM inputs WHERE path = 'shed.csv'") == [
        (hashlib.sha256(SHED.encode()).hexdigest(),)
    ]
    assert query(ifcplan, "SELECT value FROM options WHERE name = '--scenario'") == [("X",)]
    assert query(ifcplan, "SELECT date(start), critical, cost FROM tasks WHERE id = 'S'") == [("2027-03-04", 1, 400.25)]
    assert query(ifcplan, "SELECT sum(work_hours), max(peak) FROM usage WHERE resource = 'Gang'") == [(80, 2)]
    assert query(ifcplan, "SELECT period, amount_cents FROM cash_flow") == [("2027-03-01", 150025)]
    assert query(ifcplan, "PRAGMA user_version") == [(1,)]

    ifcplan("run", path, "-o", "runs.db")
    assert query(ifcplan, "SELECT run, name, total_change FROM scenarios") == [(2, "Base", 0), (2, "X", 0.25)]
    runs = ifcplan.json("history", "runs.db")["runs"]
    assert [(run["run"], run["finish_change_days"], run["total_change"]) for run in runs] == [
        (1, None, None),
        (2, -4, "-0.25"),
    ]


def test_runs_are_compared_when_their_files_are_gone(ifcplan):
    path = study(ifcplan, '{ task = "F", duration = "6d" }', top="overhead_per_day = 10")
    ifcplan("cost", path, "-o", "runs.db")
    ifcplan("cost", path, "--scenario", "X", "-o", "runs.db")
    (ifcplan.folder / "shed.csv").unlink()
    document = ifcplan.json("diff", "runs.db:1", "runs.db:-1")
    assert [(row["id"], row["finish_effect_days"], row["total_effect"]) for row in document["changes"]] == [
        ("F", 3, "30.00")
    ]
    assert "there is no run 3; the last is 2" in ifcplan("diff", "runs.db:1", "runs.db:3", code=3).stderr
    query(ifcplan, "UPDATE snapshots SET project = replace(project, 'Frame', 'Fame')")
    assert "was changed" in ifcplan("schedule", "runs.db:1", code=3).stderr


def assert_kept(ifcplan, path):
    own = ifcplan.json("cost", path, "-o", "runs.db")
    again = ifcplan.json("cost", "runs.db:1")
    for table in ("project", "tasks", "links", "cost", "items", "resources", "cash_flow", "earned_value"):
        assert again[table] == own[table]
    assert ifcplan.json("diff", path, "runs.db:1")["changes"] == []


def test_a_run_keeps_all_of_the_tower(ifcplan, scenarios):
    assert_kept(ifcplan, scenarios / "tower.ifc")


@pytest.mark.parametrize(
    "name", ["xer/harbour-pointe-update.xer", "mspdi/cost-rate-tables.xml", "ifc/bonsai-house.ifc"]
)
def test_a_run_keeps_all_of_a_real_file(ifcplan, corpus, name):
    assert_kept(ifcplan, corpus / name)


@pytest.mark.parametrize(
    ("sql", "message"), [("CREATE TABLE recipes (name)", "another program's database"), (None, "not a database")]
)
def test_a_file_that_is_not_ours_is_left_alone(ifcplan, sql, message):
    store = ifcplan.folder / "runs.db"
    query(ifcplan, sql) if sql else store.write_text("my notes " * 100)
    before = store.read_bytes()
    assert message in ifcplan("schedule", study(ifcplan), "-o", "runs.db", code=4).stderr
    assert message in ifcplan("history", "runs.db", code=3).stderr
    assert store.read_bytes() == before


def test_a_newer_store_is_refused(ifcplan):
    ifcplan("schedule", study(ifcplan), "-o", "runs.db")
    query(ifcplan, "PRAGMA user_version = 3")
    assert "a newer ifcplan" in ifcplan("schedule", "study.toml", "-o", "runs.db", code=4).stderr
    assert "a newer ifcplan" in ifcplan("history", "runs.db", code=3).stderr
    assert query(ifcplan, "SELECT count(*) FROM runs") == [(1,)]


@pytest.fixture
def first_version(ifcplan):
    """runs.db as version 1 wrote it. The dump is frozen: it describes its runs, and must never be made again."""
    with closing(sqlite3.connect(ifcplan.folder / "runs.db")) as database:
        database.executescript(Path(__file__).with_name("run_store_1.sql").read_text(encoding="utf-8"))


FIRST_RUNS = [(march(5), "52.50"), (march(10), "205.00"), (march(11), "400.00"), (march(8), "315.50")]


@pytest.mark.usefixtures("first_version")
def test_a_store_of_version_1_is_read_whole(ifcplan):
    assert [(run["finish"], run["total"]) for run in ifcplan.json("history", "runs.db")["runs"]] == FIRST_RUNS
    for run, expected in enumerate(FIRST_RUNS, 1):
        document = ifcplan.json("cost", f"runs.db:{run}")
        assert (document["project"]["finish"], document["cost"]["total"]) == expected
        assert "stored_run_differs" not in codes(document)
        stored = query(
            ifcplan, f"SELECT key, start, total_float_hours, cost FROM tasks WHERE run = {run} ORDER BY rowid"
        )
        assert stored == [
            (task["key"], task["start"].replace("T", " "), task["total_float_hours"], float(task["cost"]))
            for task in document["tasks"]
        ]
    changes = ifcplan.json("diff", "runs.db:1", "runs.db:2")["changes"]
    assert [
        (row["kind"], row["finish_effect_days"], row["total_effect"], row["tasks_total_effect"]) for row in changes
    ] == [
        ("calendar", 0, "0.00", "0.00"),
        ("duration", 5, "0.00", "1440.00"),
        ("item", 0, "52.50", "0.00"),
        ("other", 0, "100.00", "0.00"),
    ]


@pytest.mark.usefixtures("first_version")
def test_a_store_of_version_1_takes_another_run(ifcplan):
    before = query(ifcplan, "SELECT * FROM tasks")
    assert "runs.db:5" in ifcplan("run", study(ifcplan), "-o", "runs.db").stdout
    runs = ifcplan.json("history", "runs.db")["runs"]
    assert [(run["finish"], run["total"]) for run in runs] == [*FIRST_RUNS, (march(12), "1500.00")]
    assert query(ifcplan, "SELECT * FROM tasks WHERE run < 5 ORDER BY rowid") == before
    assert ifcplan.json("diff", "runs.db:4", "runs.db:5")["finish_change_days"] == 4


@pytest.mark.usefixtures("first_version")
def test_what_cannot_be_read_as_it_was_stored_is_named(ifcplan):
    query(ifcplan, "UPDATE runs SET total_cents = 1 WHERE run = 1")
    assert "another total than when it was stored (runs.db:1: 52.50)" in ifcplan("schedule", "runs.db:1").stderr

    newer = query(ifcplan, "SELECT project FROM snapshots")[0][0].replace('"duration"', '"splits":2,"duration"')
    digest = hashlib.sha256(newer.encode()).hexdigest()
    query(ifcplan, f"INSERT INTO snapshots VALUES ('{digest}', '{newer}')")
    query(ifcplan, f"UPDATE runs SET snapshot = '{digest}' WHERE run = 2")
    assert "a newer ifcplan stored it" in ifcplan("schedule", "runs.db:2", code=3).stderr

    query(ifcplan, "PRAGMA user_version = 0")
    assert "restored from a dump" in ifcplan("history", "runs.db", code=3).stderr


def crane_model(folder):
    """A takes 2 days with a crane at 90 an hour, and 30 more for each of the 4 hours in which it operates."""
    model = PricedModel(folder)
    first = model.task("A", 2)
    rates = [model.price(90, Name="Usage"), model.price(30, Name="Operation")]
    crane = model.resource("ConstructionEquipment", "Crane", rates, first)
    operating = model.new("IfcQuantityTime", "OperatingTime", None, model.units["h"], 4.0)
    quantities = "Qto_ConstructionEquipmentResourceBaseQuantities"
    model.define(crane, model.root("IfcElementQuantity", Name=quantities, Quantities=[operating]))
    model.item("Walls", [model.price(5.25, "m2")], [model.quantity(10, "m2")], controls=[model.task("B", 3, first)])
    return model.save()


def test_a_run_keeps_the_operating_time_of_equipment(ifcplan):
    path = study(ifcplan, '{ task = "A", duration = "4d" }', project=crane_model(ifcplan.folder))
    own = ifcplan.json("cost", path, "--scenario", "X", "-o", "runs.db", "-o", "out.ifc")
    for document in (own, ifcplan.json("cost", "runs.db:1"), ifcplan.json("cost", "out.ifc")):
        assert document["cost"]["tasks_total"] == f"{32 * 90 + 4 * 30}.00"


def test_writers_at_once_all_succeed(ifcplan):
    path = study(ifcplan)
    with ThreadPoolExecutor(6) as pool:
        list(pool.map(lambda _: ifcplan("schedule", path, "-o", "runs.db"), range(6)))
    assert query(ifcplan, "SELECT run, count(*) FROM tasks GROUP BY run") == [(run, 6) for run in range(1, 7)]


def test_a_killed_writer_leaves_the_store_whole(ifcplan):
    path = sheet(ifcplan, [f"T{task},1d," for task in range(50)])
    ifcplan("schedule", path, "-o", "runs.db")
    with closing(sqlite3.connect(ifcplan.folder / "runs.db", isolation_level=None)) as reader:
        # An open read keeps the writer from committing, so the kill falls inside its transaction.
        reader.execute("BEGIN")
        reader.execute("SELECT * FROM runs").fetchall()
        with subprocess.Popen([ifcplan.binary, "schedule", path, "-o", "runs.db"], cwd=ifcplan.folder) as writer:
            while not (ifcplan.folder / "runs.db-journal").exists():
                assert writer.poll() is None
                time.sleep(0.01)
            writer.kill()
    assert len(ifcplan.json("history", "runs.db")["runs"]) == 1
    ifcplan("schedule", path, "-o", "runs.db")
    assert query(ifcplan, "PRAGMA integrity_check") == [("ok",)]
    assert query(ifcplan, "SELECT run, count(*) FROM tasks GROUP BY run") == [(1, 50), (2, 50)]
