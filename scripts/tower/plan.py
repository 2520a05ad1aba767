"""The programme as a planner would type it: what, how long, after what, and with whom."""

from dataclasses import dataclass, field

from scripts.tower.building import STOREYS

START = "2027-03-01T08:00:00"
ROOT = "T"
CRANE = "Tower crane"


@dataclass
class Row:
    id: str
    name: str
    length: str = ""  # `5d` of work, `3ed` elapsed, `0` for a milestone, empty for a summary
    after: str = ""  # such as `A1010 SS 2d, A1020`
    uses: dict[str, int] = field(default_factory=dict)
    builds: list[tuple[str, int]] = field(default_factory=list)
    calendar: str = ""
    children: list["Row"] = field(default_factory=list)


def phase(code: str, name: str, rows: list[Row], after: str = "", calendar: str = "") -> Row:
    return Row(code, name, after=after, calendar=calendar, children=rows)


def procurement() -> Row:
    rows = [
        Row("P1010", "Steel bending schedules", "12d", "M0000"),
        Row("P1020", "Cladding shop drawings", "35d", "M0000 FS 10d"),
        Row("P1030", "Approve the cladding sample", "10d", "P1020"),
        Row("P1040", "Make the cladding panels", "91ed", "P1030"),
        Row("P1050", "Coordinate the services drawings", "50d", "M0000 FS 15d"),
        Row("P1060", "Make the lifts", "168ed", "P1050 SS 50%"),
        Row("P1070", "Make the roof plant", "112ed", "P1050"),
    ]
    return phase("P", "Design and procurement", rows, calendar="Office")


def groundworks() -> Row:
    rows = [
        Row("A1000", "Set up the site", "6d", "M0000", {"Labourers": 4}),
        Row("A1005", "Excavate the pit", "10d", "A1000 FS -1d", {"Labourers": 2, "Excavator": 1}),
        Row("A1010", "Bore and cast the piles", "15d", "A1005", {"Concrete gang": 4}),
        Row("A1015", "Lay the drains", "8d", "A1010 SS 6d", {"Labourers": 3, "Excavator": 1}),
        Row("A1020", "Deliver the reinforcing steel", "3d", "P1010 FS 28ed", {"Labourers": 2}),
        Row("A1025", "Erect the tower crane", "2d", "A1010", calendar="Nights"),
        Row("A1030", "Fix the raft steel", "10d", "A1010, A1015, A1020, A1025", {"Steel fixers": 6, CRANE: 1}),
        Row("A1040", "Pour the raft", "2d", "A1030", {"Concrete gang": 6}, [("Raft", 0)]),
        Row("A1045", "Cure the raft", "7ed", "A1040"),
        Row("A1050", "Backfill", "5d", "A1040 FS 3ed", {"Labourers": 3, "Excavator": 1}),
        Row("M1000", "Out of the ground", "0", "A1045, A1050"),
    ]
    return phase("A", "Groundworks", rows)


def frame_level(level: int) -> Row:
    b, at = f"B2{level}", f", level {level}"
    below = f"B2{level - 1}40 FS 1ed" if level else "M1000"
    formwork = f"{b}10" + (f", B2{level - 2}60" if level >= 2 else "")  # two sets of tables leapfrog
    uprights = [("Column", level), ("Core wall", level)]
    rows = [
        Row(f"{b}10", "Cast columns and core" + at, "5d", below, {"Carpenters": 4, "Steel fixers": 3}, uprights),
        Row(f"{b}20", "Form the slab" + at, "3d", formwork, {"Carpenters": 6, CRANE: 1}),
        Row(f"{b}30", "Fix the slab steel" + at, "3d", f"{b}20 SS 2d, {b}20 FF 1d", {"Steel fixers": 6}),
        Row(f"{b}40", "Pour the slab" + at, "1d", f"{b}30", {"Concrete gang": 6, CRANE: 1}, [("Slab", level)]),
        Row(f"{b}50", "Cure the slab" + at, "7ed", f"{b}40"),
        Row(f"{b}60", "Strike the formwork" + at, "2d", f"{b}50", {"Carpenters": 3}),
    ]
    return phase(f"B{level}", f"Frame, level {level}", rows)


def facade_level(level: int) -> list[Row]:
    c, at = f"C3{level}", f", level {level}"
    after = f"B2{min(level + 1, STOREYS - 1)}60, " + (f"C3{level - 1}10" if level else "P1040")
    return [
        Row(f"{c}10", "Hang the cladding" + at, "6d", after, {"Cladders": 4, CRANE: 1}, [("Cladding", level)]),
        Row(f"{c}20", "Glaze and seal" + at, "5d", f"{c}10 SS 3d, {c}10 FF 2d", {"Cladders": 2}),
    ]


def roof() -> Row:
    top = STOREYS - 1
    rows = [
        Row("D4010", "Build the parapets", "6d", "M2000", {"Carpenters": 3}),
        Row("D4020", "Lay the roof", "12d", "D4010", {"Labourers": 4}, [("Roofing", top)]),
        Row("D4030", "Lift in the roof plant", "3d", "D4020 FS -2d, P1070", {"Services fitters": 4, CRANE: 1}),
        Row("M4000", "Watertight", "0", "D4020, C"),
        Row("D4040", "Take down the tower crane", "2d", f"D4030, C3{top}10", calendar="Nights"),
    ]
    return phase("D", "Roof", rows)


def fit_out_level(level: int) -> Row:
    e, at = f"E5{level}", f", level {level}"

    def and_below(step: int) -> str:
        return f", E5{level - 1}{step} SS 3d" if level else ""

    rows = [
        Row(f"{e}10", "Services, first fix" + at, "8d", f"C3{level}20, P1050", {"Services fitters": 4}),
        Row(f"{e}20", "Partitions" + at, "9d", f"{e}10 SS 50%, {e}10 FF 2d", {"Dry liners": 4}, [("Partition", level)]),
        Row(f"{e}30", "Lay the screed" + at, "2d", f"{e}20", {"Concrete gang": 3}),
        Row(f"{e}40", "Dry the screed" + at, "21ed", f"{e}30"),
        Row(f"{e}50", "Services, second fix" + at, "7d", f"{e}30 FS 4ed" + and_below(50), {"Services fitters": 3}),
        Row(f"{e}60", "Floors and painting" + at, "10d", f"{e}40, {e}50" + and_below(60), {"Finishers": 5}),
    ]
    return phase(f"E{level}", f"Fit-out, level {level}", rows)


def completion() -> Row:
    rows = [
        Row("F6010", "Install the lifts", "35d", "P1060, D4020", {"Services fitters": 2}),
        Row("F6020", "Connect the mains", "8d", "D4040", {"Labourers": 3, "Excavator": 1}),
        Row("F6030", "Pave and plant", "25d", "F6020", {"Labourers": 5, "Excavator": 1}),
        Row("F6040", "Commission the services", "20d", "E FS -5d, F6010, F6020, M4000", {"Services fitters": 4}),
        Row("F6050", "Put right the snags", "12d", "F6040 SS 10d, F6040 FF 3d", {"Finishers": 4}),
        Row("F6060", "Final clean", "5d", "F6050 FS -2d", {"Labourers": 4}),
        Row("F6070", "Fire and building inspections", "3d", "F6060, F6030", calendar="Office"),
        Row("F6080", "Clear the site compound", "4d", "F6030, F6070 SF 2d", {"Labourers": 2}),
        Row("M6000", "Handover", "0", "F6070, F6080"),
    ]
    return phase("F", "Completion", rows)


def programme() -> Row:
    levels = range(STOREYS)
    topped_out = Row("M2000", "Topped out", "0", f"B2{STOREYS - 1}60, B2{STOREYS - 2}60")
    rows = [
        Row("M0000", "Possession of the site", "0"),
        procurement(),
        groundworks(),
        phase("B", "Frame", [*map(frame_level, levels), topped_out]),
        phase("C", "Facade", [row for level in levels for row in facade_level(level)]),
        roof(),
        phase("E", "Fit-out", [*map(fit_out_level, levels)]),
        completion(),
    ]
    return phase(ROOT, "Quayside Tower", rows, calendar="Site")
