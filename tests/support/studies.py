"""A project small enough to work out by hand, and studies of it.

Monday to Friday, 08-12 and 13-17, from Monday 1 March 2027:
A digs 1-3 March, B pours 4-5, S makes steel 1-4, F erects the frame 8-12, and M is the handover.
"""

SHED = """\
ID,Name,Outline level,Duration,Predecessors,Start,Resources,Cost,Capacities
G,Groundworks,1,,,2027-03-01,,,"Gang[2], Crane[1]"
A,Dig,2,3d,,,Gang[2],100,
B,Pour,2,2d,A,,Gang[2],200,
S,Steel,1,4d,,,Crane,400,
F,Frame,1,5d,"B, S",,Crane,800,
M,Handover,1,0,F,,,,
"""


def sheet(ifcplan, rows, name="plan.csv", more=""):
    """A task list from lines of `ID,Duration,Predecessors`, and of the columns in `more`."""
    lines = [f"{'2027-03-01' if place == 0 else ''},{row.split(',')[0]},{row}" for place, row in enumerate(rows)]
    (ifcplan.folder / name).write_text("\n".join([f"Start,Name,ID,Duration,Predecessors{more}", *lines]) + "\n")
    return name


def study(ifcplan, *changes, top="", project=None, more=""):
    """A study with the one scenario X. Its changes are on line 5 and on, if `top` is one line at most."""
    if project is None:
        project = "shed.csv"
        (ifcplan.folder / project).write_text(SHED)
    lines = [f"project = '{project}'", top, "[[scenario]]", 'name = "X"', "changes = [" + ",\n".join(changes) + "]"]
    (ifcplan.folder / "study.toml").write_text("\n".join([*lines, more]), encoding="utf-8")
    return "study.toml"


def march(day, hour=17):
    return f"2027-03-{day:02}T{hour:02}:00:00"
