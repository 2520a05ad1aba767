"""Past a stated limit, input is refused by name within a cap on memory and processor time."""

import os
import resource
import zipfile

import pytest

CALENDAR = "#5=IFCWORKCALENDAR('c',$,'Site',$,$,$,(#6),$,$);#6=IFCWORKTIME($,$,$,$,'2027-01-01',$);"


def ifc(time="IFCTASKTIME($,$,$,.WORKTIME.,'P1D','2027-03-01T08:00:00'" + ",$" * 14 + ")", more=""):
    return (
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('IFC4'));"
        f"ENDSEC;DATA;#1=IFCTASK('t',$,'Dig',$,$,'A',$,$,$,.F.,$,#2,$);#2={time};{more}ENDSEC;END-ISO-10303-21;"
    )


def cap():
    resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
    if os.environ.get("IFCPLAN_PRESET", "release") == "release":  # the sanitizers reserve terabytes of addresses
        resource.setrlimit(resource.RLIMIT_DATA, (1 << 30, 1 << 30))


def refusal(ifcplan, *arguments):
    return ifcplan(*arguments, code=3, preexec_fn=cap).stderr


def test_a_file_that_is_too_large(ifcplan, tmp_path):
    with (tmp_path / "huge.ifc").open("wb") as file:
        file.truncate(17 << 30)  # sparse, so it takes no room
    assert "limit of 16 GB" in refusal(ifcplan, "schedule", "huge.ifc")


@pytest.mark.parametrize("entry", ["model.ifc", "xl/workbook.xml"])
def test_an_archive_that_expands_too_far(ifcplan, tmp_path, entry):
    with zipfile.ZipFile(tmp_path / "packed.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(entry, b" " * (70 << 20))
        archive.writestr("xl/_rels/workbook.xml.rels", "<Relationships/>")
    assert "limit of 200 times" in refusal(ifcplan, "schedule", "packed.zip")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (ifc().replace("'P1D'", "'P99999999999D'"), "10,000 years"),
        (ifc(more=CALENDAR).replace("'P1D'", "'P900D'").replace("2027-03-01", "9999-03-01"), "9999"),
        (
            ifc(
                "IFCTASKTIMERECURRING($,$,$,.WORKTIME.,'PT1H','2027-03-01T08:00:00'" + ",$" * 14 + ",#3)",
                "#3=IFCRECURRENCEPATTERN(.DAILY.,$,$,$,$,1,3000000,$);",
            ),
            "more than 10000 times",
        ),
    ],
    ids=["duration", "date", "occurrences"],
)
def test_times_beyond_the_limits(ifcplan, tmp_path, text, message):
    (tmp_path / "far.ifc").write_text(text)
    error = refusal(ifcplan, "schedule", "far.ifc")
    assert error.startswith("ifcplan: far.ifc")
    assert message in error


def test_formulas_nested_too_deep(ifcplan, tmp_path):
    values = "".join(f"#{n}=IFCCOSTVALUE($,$,$,$,$,$,$,$,.ADD.,(#{n + 1}));" for n in range(10, 50010))
    last = "#50010=IFCCOSTVALUE($,$,IFCMONETARYMEASURE(1.),$,$,$,$,$,$,$);"
    (tmp_path / "deep.ifc").write_text(ifc(more="#3=IFCCOSTITEM('i',$,'Walls',$,$,'1',$,(#10),$);" + values + last))
    assert "more than 200 deep" in refusal(ifcplan, "cost", "deep.ifc")


def test_a_sweep_of_too_many_runs(ifcplan, tmp_path):
    (tmp_path / "plan.ifc").write_text(ifc())
    each = ", ".join(f'"{days}d"' for days in range(1, 1001))
    changes = ", ".join([f'{{ task = "A", duration = {{ each = [{each}] }} }}'] * 8)
    (tmp_path / "study.toml").write_text(f'project = "plan.ifc"\n[[scenario]]\nname = "All"\nchanges = [{changes}]\n')
    assert "limit of 100000 runs" in refusal(ifcplan, "run", "study.toml")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("deep.toml", 'project = "plan.ifc"\nlevel = ' + "[" * 100_000),
        ("deep.ifc", ifc().replace("'P1D'", "(" * 100_000 + "1" + ")" * 100_000)),
        ("deep.xml", '<Project xmlns="http://schemas.microsoft.com/project">' + "<a>" * 100_000),
    ],
    ids=["study", "ifc", "xml"],
)
def test_brackets_nested_without_end(ifcplan, tmp_path, name, text):
    (tmp_path / name).write_text(text)
    assert refusal(ifcplan, "schedule", name).startswith(f"ifcplan: {name}:")
