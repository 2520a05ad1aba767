"""Real P6 and MS Project files, converted to IFC and read again."""

import pytest
from support.exchange import PLANNER_PATHS, assert_same, round_trip


def test_the_list_has_every_file_of_the_corpus(corpus):
    found = [
        path for folder in ("xer", "p6xml", "mspdi") for path in (corpus / folder).iterdir() if path.suffix != ".csv"
    ]
    assert sorted(PLANNER_PATHS) == sorted(path.relative_to(corpus).as_posix() for path in found)


@pytest.mark.parametrize("name", PLANNER_PATHS)
def test_tasks_dates_floats_and_cost_survive(ifcplan, corpus, name):
    round_trip(ifcplan, corpus / name)


@pytest.mark.parametrize("project", [f"XV{number:02}" for number in range(1, 14)])
def test_each_p6_case_survives_in_ifc4x3(ifcplan, corpus, project):
    round_trip(ifcplan, corpus / "xer/p6-cases.xer", "--schedule", project, writing=["--ifc-schema", "IFC4X3"])


@pytest.mark.parametrize("name", ["xer/harbour-pointe-update.xer", "p6xml/baselines.xml", "mspdi/legacy-sample.xml"])
def test_a_real_model_keeps_its_bytes_and_a_second_import_changes_none(ifcplan, corpus, tmp_path, name):
    model = corpus / "ifc/model-archicad-fzk-haus.ifc"
    ifcplan("convert", corpus / name, "--into", model, "-o", "once.ifc")
    before, once = model.read_bytes(), (tmp_path / "once.ifc").read_bytes()
    end = before.rindex(b"ENDSEC;")
    assert once.startswith(before[:end].rstrip()) and once.endswith(before[end:])
    assert_same(ifcplan.json("cost", "once.ifc"), ifcplan.json("cost", corpus / name))
    ifcplan("convert", corpus / name, "--into", "once.ifc", "-o", "twice.ifc")
    assert (tmp_path / "twice.ifc").read_bytes() == once
