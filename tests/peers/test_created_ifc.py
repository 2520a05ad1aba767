"""IfcOpenShell validates and reads the IFC files that we make.

Its rules take seconds for each file and minutes for the largest, so by default they run on one file,
which has something of every kind.
IFCPLAN_FULL=1 runs them on every P6 and MS Project file of the corpus.
"""

import os

import ifcopenshell
import ifcopenshell.template
import ifcopenshell.util.sequence
import ifcopenshell.validate
import pytest
from planner_files import Xer, blob, by_name, days, span
from support.exchange import LOSSES, PLANNER_PATHS, codes, facts

FULL = bool(os.environ.get("IFCPLAN_FULL"))
QUICK = ["xer/resource-rates.xer", "p6xml/baselines.xml", "mspdi/recurring-exceptions-2016.xml", "mspdi/resources.xml"]


def faults(path, rules=FULL):
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(str(path), log, express_rules=rules)
    return [f"{entry.get('instance')}: {entry['message']}" for entry in log.statements]


def plan():
    """With something of every kind. Wednesday 3 March is a holiday."""
    xer = Xer(blob(exceptions={46449: ()}))
    xer.task("DIG", 2, act_start_date="2027-02-26 08:00", remain_drtn_hr_cnt=8)
    xer.task("POUR", 3, [("DIG", "FS", 1)], cstr_type="CS_MSOA", cstr_date="2027-03-02 08:00")
    xer.task("DONE", 0, ["POUR"], task_type="TT_FinMile", cstr_type="CS_ALAP")
    xer.resource("Gang", price=50, limit=2).assign("POUR", "Gang", 24).assign("DIG", "Gang", 16, act_reg_cost=400)
    xer.resource("Concrete", price=100, rsrc_type="RT_Mat").assign("POUR", "Concrete", 12)
    return xer.row("PROJCOST", cost_item_id=1, task_id="POUR", proj_id=1, cost_name="Pump hire", target_cost=700)


@pytest.mark.parametrize("schema", ["IFC4", "IFC4X3"])
def test_a_new_file_is_valid_and_paired_with_its_baseline(ifcplan, tmp_path, schema):
    ifcplan("schedule", plan().save(tmp_path), "--save-baseline", "Contract", "--ifc-schema", schema, "-o", "out.ifc")
    assert faults(tmp_path / "out.ifc", rules=FULL or schema == "IFC4") == []

    model = ifcopenshell.open(tmp_path / "out.ifc")
    planned, baseline = model.by_type("IfcWorkSchedule")
    assert (model.schema, baseline.PredefinedType, baseline.IsDeclaredBy[0].RelatingObject) == (
        schema,
        "BASELINE",
        planned,
    )
    (root,) = ifcopenshell.util.sequence.get_root_tasks(planned)
    dig, pour, _ = ifcopenshell.util.sequence.get_nested_tasks(root)
    assert ifcopenshell.util.sequence.derive_calendar(pour).Name == "Site"
    assert (pour.IsSuccessorFrom[0].RelatingProcess, pour.TaskTime.ScheduleDuration) == (dig, "P3D")
    (copy,) = pour.Declares[0].RelatedObjects
    assert (copy.TaskTime.ScheduleStart, copy.TaskTime.ScheduleFinish) == days(4, 8)


@pytest.mark.parametrize("name", PLANNER_PATHS if FULL else QUICK)
def test_converted_files_are_valid(ifcplan, corpus, tmp_path, name):
    ifcplan("convert", corpus / name, "-o", "out.ifc")
    assert faults(tmp_path / "out.ifc") == []


def test_an_ifc2x3_model_takes_a_schedule_a_baseline_and_a_scenario(ifcplan, tmp_path):
    def dates(*arguments):
        return [task | {"cost": None} for task in facts(ifcplan.json("cost", *arguments))["tasks"]]

    ifcopenshell.template.create(schema_identifier="IFC2X3", organization="Tests", creator="Tests").write(
        tmp_path / "model.ifc"
    )
    source = plan().save(tmp_path)
    result = ifcplan.json("schedule", source, "--into", "model.ifc", "--save-baseline", "Contract", "-o", "out.ifc")
    assert codes(result) & LOSSES == {"cost_not_kept", "rate_not_written"}
    assert dates("out.ifc") == dates(source)
    ifcplan("schedule", source, "--into", "out.ifc", "--save-baseline", "Contract", "-o", "again.ifc")
    assert (tmp_path / "again.ifc").read_bytes() == (tmp_path / "out.ifc").read_bytes()

    changes = '{ calendar = "Site", workdays = "Mon-Sat" }, { add_task = "STRIP", duration = "1d", after = "POUR" }'
    (tmp_path / "study.toml").write_text(f'project = "out.ifc"\n[[scenario]]\nname = "S"\nchanges = [{changes}]\n')
    ifcplan("convert", "study.toml", "--scenario", "S", "-o", "edited.ifc")
    assert dates("edited.ifc") == dates("study.toml", "--scenario", "S")
    assert span(by_name(ifcplan.json("schedule", "edited.ifc"))["STRIP"]) == days(8, 8)
    assert faults(tmp_path / "edited.ifc") == faults(tmp_path / "model.ifc")
