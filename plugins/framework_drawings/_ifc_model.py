"""The basic entities of an IFC4 file: units, placements, solids and relations, from metres."""

from __future__ import annotations

import math
import uuid
from collections.abc import Iterable, Sequence
from importlib.metadata import version
from itertools import count
from typing import Any

import ifcopenshell
import ifcopenshell.guid
import numpy as np
import shapely
from shapely import Polygon

from framework_drawings._geometry import Placement

Entity = Any
Vector = tuple[float, float, float]
_PRECISION = 1e-5
_UNITS = {
    "LENGTHUNIT": ("METRE", "foot", "IfcLengthMeasure"),
    "AREAUNIT": ("SQUARE_METRE", "square foot", "IfcAreaMeasure"),
    "VOLUMEUNIT": ("CUBIC_METRE", "cubic foot", "IfcVolumeMeasure"),
}


class IfcWriter:
    """`metre` is one metre in the file's units. The same `identity` gives the same global ids."""

    def __init__(self, name: str, metre: float, north: float, identity: str) -> None:
        self.metre = metre
        self._file = ifcopenshell.file(schema="IFC4")
        header = self._file.header
        header.file_description.description = ("ViewDefinition [ReferenceView_V1.2]",)
        release = version("blueprint-framework")
        header.file_name.originating_system = f"Blueprint Framework - framework - {release}"
        self._namespace = uuid.uuid5(uuid.NAMESPACE_OID, identity)
        self._serial = count()
        self._shared: dict[tuple[str, tuple[float, ...]], Entity] = {}
        self._up = self._direction(0, 0, 1)
        origin = self._axes(Placement(), 0)
        true_north = self.add("IfcDirection", Placement(angle=-north).point((0, 1)))
        self._context = context = self.add(
            "IfcGeometricRepresentationContext", None, "Model", 3, _PRECISION, origin, true_north
        )
        self._contexts = {
            identifier: self.add(
                "IfcGeometricRepresentationSubContext",
                ContextIdentifier=identifier,
                ContextType="Model",
                ParentContext=context,
                TargetView=view,
            )
            for identifier, view in (("Body", "MODEL_VIEW"), ("Axis", "GRAPH_VIEW"))
        }
        self.project = self.rooted(
            "IfcProject", Name=name, RepresentationContexts=[context], UnitsInContext=self._units()
        )

    def text(self) -> str:
        return self._file.to_string()

    def add(self, kind: str, *values: object, **named: object) -> Entity:
        return self._file.create_entity(kind, *values, **named)

    def rooted(self, kind: str, **named: object) -> Entity:
        """An entity with a global id."""
        identity = uuid.uuid5(self._namespace, str(next(self._serial)))
        return self.add(kind, GlobalId=ifcopenshell.guid.compress(identity.hex), **named)

    def product(
        self,
        kind: str,
        name: str,
        within: Entity | None,
        placement: Placement = Placement(),  # noqa: B008 (a tuple)
        rise: float = 0,
        shapes: Sequence[Entity] = (),
        **named: object,
    ) -> Entity:
        """Something that has a place, relative to the product that it is `within`."""
        parent = within.ObjectPlacement if within else None
        place = self.add("IfcLocalPlacement", parent, self._axes(placement, rise))
        shape = self.add("IfcProductDefinitionShape", None, None, shapes) if shapes else None
        return self.rooted(kind, Name=name, ObjectPlacement=place, Representation=shape, **named)

    def body(self, footprints: Iterable[Polygon], height: float) -> Entity:
        solids = [
            self.add("IfcExtrudedAreaSolid", self._profile(p), None, self._up, height * self.metre)
            for p in footprints
        ]
        return self._representation("Body", "SweptSolid", solids)

    def axis(self, length: float) -> Entity:
        points = self._points(np.array([(0, 0), (length, 0)]))
        return self._representation("Axis", "Curve2D", [self.add("IfcPolyline", points)])

    def upright_surface(self, along: Placement, elevation: Polygon) -> Entity:
        """A face on the x axis of `along`, which looks towards its -y."""
        x, y = Placement(angle=along.angle).point((1, 0))
        return self._surface((*along.origin, 0), (y, -x, 0), (x, y, 0), elevation)

    def level_surface(self, plan: Polygon, height: float = 0) -> Entity:
        """A ceiling, which looks up, or at no height a floor, which looks down."""
        up = 1 if height else -1
        seen = shapely.transform(plan, lambda points: points * (1, up))
        return self._surface((0, 0, height), (0, 0, up), (1, 0, 0), seen)

    def georeference(self, crs: str) -> None:
        """Say that the model's coordinates are those of a map grid."""
        (unit,) = (u for u in self.project.UnitsInContext.Units if u.UnitType == "LENGTHUNIT")
        grid = self.add("IfcProjectedCRS", Name=crs, MapUnit=unit)
        self.add("IfcMapConversion", self._context, grid, 0.0, 0.0, 0.0, 1.0, 0.0, 1.0)

    def aggregate(self, whole: Entity, parts: Sequence[Entity]) -> None:
        self.rooted("IfcRelAggregates", RelatingObject=whole, RelatedObjects=parts)

    def describe(self, products: Sequence[Entity], kind: str, **named: object) -> None:
        """Give `products` a set of properties or of quantities."""
        definition = self.rooted(kind, **named)
        self.rooted(
            "IfcRelDefinesByProperties",
            RelatedObjects=products,
            RelatingPropertyDefinition=definition,
        )

    def _representation(self, identifier: str, kind: str, items: list[Entity]) -> Entity:
        context = self._contexts[identifier]
        return self.add("IfcShapeRepresentation", context, identifier, kind, items)

    def _surface(self, origin: Vector, normal: Vector, along: Vector, face: Polygon) -> Entity:
        (point,) = self._points(np.array([origin], dtype=float))
        axes = self.add(
            "IfcAxis2Placement3D", point, self._direction(*normal), self._direction(*along)
        )
        shell, *holes = self._rings(face)
        return self.add("IfcCurveBoundedPlane", self.add("IfcPlane", axes), shell, holes)

    def _rings(self, polygon: Polygon) -> list[Entity]:
        distinct = shapely.remove_repeated_points(polygon, 10 * _PRECISION)
        rings = shapely.get_rings(shapely.orient_polygons(distinct))
        return [self.add("IfcPolyline", self._points(shapely.get_coordinates(r))) for r in rings]

    def _profile(self, polygon: Polygon) -> Entity:
        shell, *holes = self._rings(polygon)
        if holes:
            return self.add("IfcArbitraryProfileDefWithVoids", "AREA", None, shell, holes)
        return self.add("IfcArbitraryClosedProfileDef", "AREA", None, shell)

    def _points(self, points: np.ndarray) -> list[Entity]:
        rounded = (points * self.metre).round(7) + 0.0
        return [self._once("IfcCartesianPoint", tuple(point)) for point in rounded.tolist()]

    def _direction(self, *ratios: float) -> Entity:
        return self._once("IfcDirection", tuple(round(ratio, 14) + 0.0 for ratio in ratios))

    def _once(self, kind: str, values: tuple[float, ...]) -> Entity:
        if (kind, values) not in self._shared:
            self._shared[kind, values] = self.add(kind, values)
        return self._shared[kind, values]

    def _axes(self, placement: Placement, rise: float) -> Entity:
        (origin,) = self._points(np.array([(*placement.origin, rise)]))
        angle = math.radians(placement.angle)
        along = self._direction(math.cos(angle), math.sin(angle), 0)
        return self.add("IfcAxis2Placement3D", origin, self._up, along)

    def _units(self) -> Entity:
        units = [self.add("IfcSIUnit", UnitType="PLANEANGLEUNIT", Name="RADIAN")]
        for power, (kind, (metric, imperial, measure)) in enumerate(_UNITS.items(), 1):
            unit = self.add("IfcSIUnit", UnitType=kind, Name=metric)
            if self.metre != 1:
                exponents = self.add("IfcDimensionalExponents", power, 0, 0, 0, 0, 0, 0)
                size = self.add(measure, round(self.metre**-power, 12))
                factor = self.add("IfcMeasureWithUnit", size, unit)
                unit = self.add("IfcConversionBasedUnit", exponents, kind, imperial, factor)
            units.append(unit)
        return self.add("IfcUnitAssignment", units)
