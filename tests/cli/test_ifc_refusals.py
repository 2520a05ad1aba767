"""Input that cannot be used: exit code 3, a message with place and cause, and nothing written."""

import re

import pytest
from support.ifc_text import MONDAY, Ifc, typed


def refusal(ifcplan, text):
    (ifcplan.folder / "in.ifc").write_text(text)
    (ifcplan.folder / "out.ifc").write_text("old")
    message = ifcplan("schedule", "in.ifc", "-o", "out.ifc", code=3).stderr
    assert (ifcplan.folder / "out.ifc").read_text() == "old"
    return message


def two_tasks():
    model = Ifc()
    tasks = model.task("A", "P1D", start=MONDAY), model.task("B", "P2D", completion=0.5)
    model.link(*tasks, lag="P3D")
    return model, *tasks


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("'P2D'", "'2 days'", "cannot read the duration '2 days'"),
        ("'P2D'", "'-P2D'", "is negative"),
        ("'P2D'", "'P99999999D'", "longer than 10,000 years"),
        ("'P3D'", "'soon'", "cannot read the duration IFCDURATION('soon')"),
        (f"'P1D','{MONDAY}'", "'P1D','2027-02-30T08:00:00'", "cannot read the date '2027-02-30"),
        ("0.5", "250.", "completion 250"),
        ("'12:00:00'", "'noon'", "cannot read the time 'noon'"),
        ("(1,2,3,4,5)", "(0,1)", "weekday 0 is not from 1 to 7"),
        (".WEEKLY.", ".HOURLY.", ".HOURLY. is no recurrence type"),
        (".FINISH_START.", ".AFTER.", ".AFTER. is no sequence type"),
        ("#10,#13,", "#10,#99,", "refers to #99, which is not in the file"),
        ("#10,#13,", "#10,#1,", "#1 is no task"),
        (".F.,$,#9,", ".F.,$,#99,", "refers to #99, which is not in the file"),
        ("(#13),$,#2", "(#99),$,#2", "refers to #99, which is not in the file"),
        ("'Site',$,$,$,(#6)", "'Site',$,$,$,$", 'the calendar "Site" has no working time'),
    ],
)
def test_a_bad_value_is_named_with_its_line_and_record(ifcplan, old, new, cause):
    text = two_tasks()[0].text()
    line = text[: text.index(old)].count("\n")
    record = re.match(r"#\d+=\w+", text.splitlines()[line])[0].replace("=", " ")
    message = refusal(ifcplan, text.replace(old, new, 1))
    assert f"in.ifc:{line + 1}: {record}: " in message
    assert cause in message


def test_a_cut_off_file(ifcplan):
    text = two_tasks()[0].text()
    assert re.search(r"in\.ifc:20: .*cut off", refusal(ifcplan, text[: text.index("'B'")]))


def test_a_model_without_tasks(ifcplan):
    assert "in.ifc: the model has no tasks" in refusal(ifcplan, Ifc().text())


def test_a_loop_of_links(ifcplan):
    model, first, second = two_tasks()
    model.link(second, first)
    assert re.search(r"in\.ifc.*(A -> B -> A|B -> A -> B)", refusal(ifcplan, model.text()))


def test_a_loop_of_nesting(ifcplan):
    model, first, second = two_tasks()
    model.nest(first, second)
    model.nest(second, first)
    assert "is nested in itself" in refusal(ifcplan, model.text())


def test_a_loop_of_base_calendars(ifcplan):
    model = two_tasks()[0]
    model.control(model.site, model.calendar("Other", users=[model.site]))
    assert "form a loop" in refusal(ifcplan, model.text())


def test_a_loop_of_resources(ifcplan):
    model, first, _ = two_tasks()
    masons = model.resource("Masons", tasks=[first])
    model.nest(model.resource("Crew", parent=masons, kind="IFCCREWRESOURCE"), masons)
    assert "form a loop" in refusal(ifcplan, model.text())


def test_too_many_occurrences(ifcplan):
    model = Ifc()
    model.task("Sweep", "PT1H", start=MONDAY, recurrence=model.pattern("DAILY", count=1_000_000))
    assert "recurs more than 10000 times" in refusal(ifcplan, model.text())


def test_properties_of_a_newer_format(ifcplan):
    model = two_tasks()[0]
    model.properties(model.schedule, "Ifcplan_Schedule", FormatVersion=typed("IFCINTEGER", 3))
    assert "install a newer one" in refusal(ifcplan, model.text())
