"""The priced bill: measured lines, lump sums, a time-related line, and overheads and profit as a formula."""

from dataclasses import dataclass

from scripts.tower.building import STOREYS, Building
from scripts.tower.model import Entity, Model
from scripts.tower.plan import ROOT


@dataclass
class Line:
    name: str
    rates: dict[str, float]  # by category
    tasks: str = ""  # ids; `#` stands for each level
    parts: str = ""  # measured from these elements
    quantity: str = ""  # the elements' quantity, or `week` or `count`
    count: int = 0


def concrete(name: str, parts: str) -> Line:
    return Line(name, {"Material": 148.0, "Labour": 112.5}, parts=parts, quantity="NetVolume")


def steel(name: str, parts: str, tasks: str) -> Line:
    return Line(name, {"Material": 1040.0, "Labour": 465.0}, tasks, parts, "Reinforcement")


SECTIONS = {
    "Preliminaries": [
        Line("Site management and welfare", {"Overhead": 6400.0}, ROOT, quantity="week"),
        Line("Site set-up and clearance", {"Labour": 14500.0, "Plant": 21000.0}, "A1000 F6080"),
        Line("Tower crane, erection and removal", {"Plant": 38000.0}, "A1025 D4040"),
        Line("Contractor's design", {"Subcontract": 96000.0}, "P1010 P1020 P1030 P1050"),
    ],
    "Substructure": [
        Line("Excavation and backfill", {"Labour": 12400.0, "Plant": 31800.0}, "A1005 A1050"),
        Line("Bored piles, 600 mm", {"Subcontract": 3150.0}, "A1010", quantity="count", count=64),
        Line("Drainage", {"Material": 17200.0, "Labour": 8900.0}, "A1015"),
        concrete("Concrete in the raft", "Raft"),
        steel("Steel reinforcement in the raft", "Raft", "A1030"),
    ],
    "Frame": [
        concrete("Concrete in columns and core", "Column,Core wall"),
        concrete("Concrete in slabs", "Slab"),
        steel("Steel reinforcement in columns and core", "Column,Core wall", "B2#10"),
        steel("Steel reinforcement in slabs", "Slab", "B2#30"),
        Line("Slab formwork", {"Material": 19.5, "Labour": 27.25}, "B2#20 B2#60", "Slab", "NetArea"),
    ],
    "Envelope": [
        Line("Cladding panels", {"Material": 385.0, "Labour": 54.0}, parts="Cladding", quantity="NetArea"),
        Line("Glazing and seals", {"Subcontract": 118.0}, "C3#20", "Cladding", "NetArea"),
        Line("Roof covering", {"Material": 96.0, "Labour": 41.0}, parts="Roofing", quantity="NetArea"),
    ],
    "Fit-out and services": [
        Line("Partitions", {"Material": 34.0, "Labour": 49.75}, parts="Partition", quantity="NetArea"),
        Line("Screed", {"Material": 17.5, "Labour": 9.0}, "E5#30", "Slab", "NetArea"),
        Line("Floors and painting", {"Material": 72.0, "Labour": 38.0}, "E5#60", "Slab", "NetArea"),
        Line("Services", {"Subcontract": 268.0}, "E5#10 E5#50 D4030 F6040", "Slab", "NetArea"),
        Line("Lifts", {"Subcontract": 92500.0}, "F6010", quantity="count", count=2),
    ],
    "External works": [
        Line("Mains connections", {"Subcontract": 46000.0}, "F6020"),
        Line("Paving and planting", {"Material": 58000.0, "Labour": 36000.0}, "F6030"),
    ],
}


def basis_of(model: Model, line: Line) -> Entity | None:
    if line.quantity == "week":
        return model.per("week", 7 * 86400)
    if line.quantity == "Reinforcement":  # priced by the tonne, measured in kilograms
        kilogram = next(unit for unit in model.file.by_type("IfcSIUnit") if unit.Name == "GRAM")
        return model.new("IfcMeasureWithUnit", model.new("IfcMassMeasure", 1000.0), kilogram)
    return None


def add_line(model: Model, building: Building, tasks: dict[str, Entity], code: str, line: Line) -> Entity:
    basis = basis_of(model, line)
    values = [model.money(rate, Category=category, UnitBasis=basis) for category, rate in line.rates.items()]
    elements = [element for part in line.parts.split(",") for element in building.all_of(part)]
    quantities = [building.quantities[element.id(), line.quantity] for element in elements]
    if line.count:
        quantities = [model.new("IfcQuantityCount", "Count", CountValue=line.count)]
    item = model.root(
        "IfcCostItem", Name=line.name, Identification=code, CostValues=values, CostQuantities=quantities or None
    )
    ids = dict.fromkeys(word.replace("#", str(level)) for word in line.tasks.split() for level in range(STOREYS))
    model.control(item, [tasks[task] for task in ids] + elements)
    return item


def add_bill(model: Model, building: Building, tasks: dict[str, Entity]) -> None:
    def subtotal() -> Entity:
        return model.new("IfcCostValue", Category="*")

    sections = []
    for number, (name, lines) in enumerate(SECTIONS.items(), 1):
        sections.append(model.root("IfcCostItem", Name=name, Identification=str(number), CostValues=[subtotal()]))
        items = [add_line(model, building, tasks, f"{number}.{place}", line) for place, line in enumerate(lines, 1)]
        model.nest(sections[-1], items)

    share = model.new("IfcCostValue", "Mark-up", AppliedValue=model.new("IfcRatioMeasure", 0.06))
    profit = model.new(
        "IfcCostValue",
        "Head office and profit",
        Category="Profit",
        ArithmeticOperator="MULTIPLY",
        Components=[share, subtotal()],
    )
    total = model.new("IfcCostValue", ArithmeticOperator="ADD", Components=[subtotal(), profit])
    contract = model.root("IfcCostItem", Name="Contract sum", Identification="0", CostValues=[total])
    model.nest(contract, sections)
    model.control(contract, [tasks[ROOT]])
    bill = model.root("IfcCostSchedule", Name="Bill of quantities", PredefinedType="PRICEDBILLOFQUANTITIES")
    model.control(bill, [contract])
    model.root("IfcRelDeclares", RelatingContext=building.project, RelatedDefinitions=[bill])
