"""The building: eight storeys of 30 m by 18 m, as boxes with quantities."""

from collections import defaultdict
from dataclasses import dataclass, field

from scripts.tower.model import Entity, Model

STOREYS = 8
LENGTH, WIDTH, HEIGHT, SLAB = 30.0, 18.0, 3.4, 0.25
STEEL_PER_M3 = 120.0  # kilograms of reinforcement
Box = tuple[float, float, float, float, float, float]  # corner, then size


@dataclass
class Building:
    project: Entity
    parts: dict[tuple[str, int], list[Entity]] = field(default_factory=lambda: defaultdict(list))
    quantities: dict[tuple[int, str], Entity] = field(default_factory=dict)

    def all_of(self, part: str) -> list[Entity]:
        return [element for (name, _), elements in self.parts.items() if name == part for element in elements]


def ring(x: float, y: float, length: float, width: float, z: float, thickness: float, height: float) -> list[Box]:
    inner = width - 2 * thickness
    return [
        (x, y, z, length, thickness, height),
        (x, y + width - thickness, z, length, thickness, height),
        (x, y + thickness, z, thickness, inner, height),
        (x + length - thickness, y + thickness, z, thickness, inner, height),
    ]


def boxes_of(level: int) -> list[tuple[str, str, list[Box]]]:
    z, clear = level * HEIGHT, HEIGHT - SLAB
    grid = [(x, y) for x in (0.4, 9.0, 20.6, 29.2) for y in (0.4, 8.8, 17.2)]
    parts: list[tuple[str, str, list[Box]]] = [
        ("Column", "IfcColumn", [(x, y, z, 0.4, 0.4, clear) for x, y in grid]),
        ("Core wall", "IfcWall", ring(11.0, 6.0, 8.0, 6.0, z, 0.25, clear)),
        ("Slab", "IfcSlab", [(0.0, 0.0, z + clear, LENGTH, WIDTH, SLAB)]),
        ("Cladding", "IfcCurtainWall", ring(-0.2, -0.2, LENGTH + 0.4, WIDTH + 0.4, z, 0.2, HEIGHT)),
        ("Partition", "IfcWall", [(x, 0.0, z, 0.1, WIDTH, clear) for x in (5.0, 10.0, 20.0, 25.0)]),
    ]
    if level == 0:
        parts.append(("Raft", "IfcFooting", [(-0.5, -0.5, -0.9, LENGTH + 1, WIDTH + 1, 0.9)]))
    if level == STOREYS - 1:
        parts.append(("Roofing", "IfcCovering", [(0.0, 0.0, z + HEIGHT, LENGTH, WIDTH, 0.2)]))
    return parts


def placement(model: Model, x: float = 0.0, y: float = 0.0, z: float = 0.0) -> Entity:
    return model.new("IfcAxis2Placement3D", model.new("IfcCartesianPoint", (round(x, 3), round(y, 3), round(z, 3))))


def add_element(model: Model, building: Building, context: Entity, kind: str, name: str, box: Box) -> Entity:
    x, y, z, dx, dy, dz = (round(value, 3) for value in box)
    profile = model.new("IfcRectangleProfileDef", "AREA", XDim=dx, YDim=dy)
    up = model.file.by_type("IfcDirection")[0]
    solid = model.new("IfcExtrudedAreaSolid", profile, None, up, dz)
    shape = model.new("IfcShapeRepresentation", context, "Body", "SweptSolid", [solid])
    element = model.root(
        kind,
        Name=name,
        ObjectPlacement=model.new("IfcLocalPlacement", None, placement(model, x + dx / 2, y + dy / 2, z)),
        Representation=model.new("IfcProductDefinitionShape", Representations=[shape]),
    )
    _, middle, longest = sorted((dx, dy, dz))
    volume = round(dx * dy * dz, 3)
    quantities = [
        model.new("IfcQuantityArea", "NetArea", AreaValue=round(middle * longest, 2)),
        model.new("IfcQuantityVolume", "NetVolume", VolumeValue=volume),
    ]
    if name.startswith(("Column", "Core", "Slab", "Raft")):
        quantities.append(model.new("IfcQuantityWeight", "Reinforcement", WeightValue=round(volume * STEEL_PER_M3, 0)))
    model.define(element, model.root("IfcElementQuantity", Name="Take-off", Quantities=quantities))
    building.quantities.update({(element.id(), quantity.Name): quantity for quantity in quantities})
    return element


def add_building(model: Model) -> Building:
    metric = [("LENGTH", "METRE"), ("AREA", "SQUARE_METRE"), ("VOLUME", "CUBIC_METRE"), ("TIME", "SECOND")]
    units = [model.new("IfcSIUnit", UnitType=f"{kind}UNIT", Name=name) for kind, name in metric]
    units.append(model.new("IfcSIUnit", UnitType="MASSUNIT", Prefix="KILO", Name="GRAM"))
    units.append(model.new("IfcMonetaryUnit", "EUR"))
    model.new("IfcDirection", (0.0, 0.0, 1.0))
    context = model.new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, placement(model))
    project = model.root(
        "IfcProject",
        Name="Quayside Tower",
        RepresentationContexts=[context],
        UnitsInContext=model.new("IfcUnitAssignment", units),
    )
    building = Building(project)
    site, tower = model.root("IfcSite", Name="Quayside"), model.root("IfcBuilding", Name="Tower")
    storeys = []
    for level in range(STOREYS):
        storeys.append(model.root("IfcBuildingStorey", Name=f"Level {level}", Elevation=round(level * HEIGHT, 3)))
        contained = []
        for part, kind, boxes in boxes_of(level):
            for number, box in enumerate(boxes, 1):
                contained.append(add_element(model, building, context, kind, f"{part} {level}.{number}", box))
                building.parts[part, level].append(contained[-1])
        model.root("IfcRelContainedInSpatialStructure", RelatedElements=contained, RelatingStructure=storeys[-1])
    for parent, children in ((project, [site]), (site, [tower]), (tower, storeys)):
        model.nest(parent, children, "IfcRelAggregates")
    return building
