"""An IFC4 file with repeatable ids, and the few relationships that the tower needs."""

import uuid
from collections.abc import Sequence
from typing import Any

import ifcopenshell
import ifcopenshell.guid

Entity = Any
CREATED = "2027-01-11T09:00:00"


class Model:
    def __init__(self, file: Any = None) -> None:
        self.file = file if file is not None else ifcopenshell.file(schema="IFC4")
        self.made = len(self.file.by_type("IfcRoot"))

    def new(self, kind: str, *values: Any, **attributes: Any) -> Entity:
        return self.file.create_entity(kind, *values, **attributes)

    def root(self, kind: str, **attributes: Any) -> Entity:
        self.made += 1
        guid = ifcopenshell.guid.compress(uuid.uuid5(uuid.NAMESPACE_OID, f"tower {kind} {self.made}").hex)
        return self.new(kind, GlobalId=guid, **attributes)

    def nest(self, parent: Entity, children: Sequence[Entity], kind: str = "IfcRelNests") -> None:
        self.root(kind, RelatingObject=parent, RelatedObjects=children)

    def control(self, control: Entity, objects: Sequence[Entity]) -> None:
        self.root("IfcRelAssignsToControl", RelatingControl=control, RelatedObjects=objects)

    def define(self, thing: Entity, definition: Entity) -> None:
        self.root("IfcRelDefinesByProperties", RelatedObjects=[thing], RelatingPropertyDefinition=definition)

    def money(self, amount: float, **attributes: Any) -> Entity:
        return self.new("IfcCostValue", AppliedValue=self.new("IfcMonetaryMeasure", float(amount)), **attributes)

    def time_unit(self, name: str, seconds: int) -> Entity:
        for unit in self.file.by_type("IfcConversionBasedUnit"):
            if unit.Name == name:
                return unit
        second = next(unit for unit in self.file.by_type("IfcSIUnit") if unit.Name == "SECOND")
        factor = self.new("IfcMeasureWithUnit", self.new("IfcTimeMeasure", float(seconds)), second)
        dimensions = self.new("IfcDimensionalExponents", 0, 0, 1, 0, 0, 0, 0)
        return self.new("IfcConversionBasedUnit", dimensions, "TIMEUNIT", name, factor)

    def per(self, name: str, seconds: int) -> Entity:
        return self.new("IfcMeasureWithUnit", self.new("IfcTimeMeasure", 1.0), self.time_unit(name, seconds))

    def write(self, path: str) -> None:
        header = self.file.header.file_name
        header.name, header.time_stamp = path.rsplit("/", 1)[-1], CREATED
        header.preprocessor_version, header.originating_system = "IfcOpenShell", "ifcplan sample script"
        self.file.write(path)
