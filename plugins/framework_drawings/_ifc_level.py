"""The spaces and elements of one level of an IFC model."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import shapely
from shapely import Geometry, LineString

from framework.layout import Furniture, grown, polygons
from framework_drawings._gaps import Opening
from framework_drawings._geometry import SEAM, Placement, edges
from framework_drawings._ifc_boundaries import LevelElements, Upright
from framework_drawings._ifc_model import Entity, IfcWriter
from framework_drawings._openings import WIDEST_LEAF
from framework_drawings._spaces import Space
from framework_drawings._storey import BuiltStorey
from framework_drawings._wall_runs import WallRun, wall_runs

_SLAB = 0.2  # metres, as are the next five
_HEAD = 2.1
_SILL = 0.9
_RAILING = 1.1
_PANEL = 0.04
_TABLE_HEIGHT = 0.75
_FURNITURE_HEIGHTS = {
    kind: height
    for kinds, height in {
        "shower": 0.1,
        "bed single-bed nightstand chair coffee-table toilet bath": 0.5,
        "basin counter sink hob washer": 0.9,
        "car": 1.5,
        "wardrobe fridge shelf": 1.9,
    }.items()
    for kind in kinds.split()
}
_SANITARY = {
    "basin": "WASHHANDBASIN",
    "bath": "BATH",
    "shower": "SHOWER",
    "sink": "SINK",
    "toilet": "TOILETPAN",
}


class LevelBuilder:
    def __init__(
        self, model: IfcWriter, storey: BuiltStorey, level: int, building: Entity, height: float
    ) -> None:
        self.storey = storey
        self._model = model
        self._level = level
        self._height = height - _SLAB
        name, rise = storey.names[level], level * height
        self.entity = model.product(
            "IfcBuildingStorey",
            name if name and name != building.Name else "Ground floor",
            building,
            rise=rise,
            Elevation=rise * model.metre,
        )

    def built(self, has_floor_below: bool, above: BuiltStorey | None) -> LevelElements:
        model, storey = self._model, self.storey
        spaces = {s: self._space(s) for s in storey.spaces if s.kind in ("room", "corridor")}
        structures = {s: self._structure(s) for s in storey.spaces if s.kind == "fixed"}
        rising = [
            s for s in storey.spaces if has_floor_below and s.use in ("stair", "lift", "shaft")
        ]
        wells = shapely.union_all([shapely.Polygon(), *map(storey.clear, rising)])
        slab, roof = self._slab(wells), self._roof(above)
        is_open = any(space in spaces for space in rising)
        well = model.product("IfcVirtualElement", "Well", self.entity) if is_open else None
        runs = wall_runs(storey)
        walls = [Upright(self._wall(run), edges(run.axis)[0], 0, self._height) for run in runs]
        openings = list(self._openings(runs, walls))
        rails = {shape: self._railing(shape) for shape in polygons(storey.railings)}
        elements = [
            *filter(None, (slab, roof, well)),
            *(p.entity for p in (*walls, *openings) if not p.entity.is_a("IfcOpeningElement")),
            *rails.values(),
            *structures.values(),
            *map(self._furniture, storey.furniture),
        ]
        model.aggregate(self.entity, list(spaces.values()))
        model.rooted(
            "IfcRelContainedInSpatialStructure",
            RelatedElements=elements,
            RelatingStructure=self.entity,
        )
        walls += [
            Upright(rails[min(rails, key=LineString(side).centroid.distance)], side, 0, _RAILING)
            for side in storey.envelope.railings
            if rails
        ]
        entities = spaces | structures
        return LevelElements(
            storey, self._level, self._height, entities, walls, openings, slab, wells, well, roof
        )

    def _upright(self, kind: str, name: str, footprint: Geometry, **named: Any) -> Entity:
        """Something that stands from floor to ceiling."""
        body = self._model.body(polygons(footprint), self._height)
        return self._model.product(kind, name, self.entity, shapes=[body], **named)

    def _space(self, space: Space) -> Entity:
        model = self._model
        room = self.storey.layout.blueprint.wanted[space.name] if space.kind == "room" else space
        where = "EXTERNAL" if space.is_balcony else "INTERNAL"
        entity = self._upright(
            "IfcSpace", space.name, space.shape, LongName=room.name, PredefinedType=where
        )
        areas = {"GrossFloorArea": space.shape, "NetFloorArea": self.storey.clear(space)}
        quantities = [
            model.add("IfcQuantityArea", name, AreaValue=round(shape.area * model.metre**2, 6))
            for name, shape in areas.items()
        ]
        height = model.add("IfcQuantityLength", "Height", LengthValue=self._height * model.metre)
        model.describe(
            [entity],
            "IfcElementQuantity",
            Name="Qto_SpaceBaseQuantities",
            MethodOfMeasurement="BaseQuantities",
            Quantities=[*quantities, height],
        )
        return entity

    def _slab(self, wells: Geometry) -> Entity:
        floor = grown(self.storey.outline, self.storey.outer / 2) - wells
        body = self._model.body(polygons(floor), _SLAB)
        return self._model.product(
            "IfcSlab", "Floor", self.entity, rise=-_SLAB, shapes=[body], PredefinedType="FLOOR"
        )

    def _roof(self, above: BuiltStorey | None) -> Entity | None:
        """The roof over whatever is indoors and has no storey on it."""
        roofed = grown(self.storey.envelope.indoors, self.storey.outer / 2)
        if above:
            roofed = grown(grown(roofed - grown(above.outline, above.outer / 2), -SEAM), SEAM)
        if not roofed.area:
            return None
        shapes = [self._model.body(polygons(roofed), _SLAB)]
        return self._model.product(
            "IfcRoof",
            "Roof",
            self.entity,
            rise=self._height,
            shapes=shapes,
            PredefinedType="FLAT_ROOF",
        )

    def _railing(self, footprint: Geometry) -> Entity:
        shapes = [self._model.body([footprint], _RAILING)]
        return self._model.product(
            "IfcRailing", "Railing", self.entity, shapes=shapes, PredefinedType="GUARDRAIL"
        )

    def _structure(self, space: Space) -> Entity:
        if space in self.storey.columns:
            return self._upright("IfcColumn", space.name, space.shape)
        inside = self.storey.clear(space)
        return self._upright("IfcBuildingElementProxy", space.name, inside or space.shape)

    def _openings(self, runs: list[WallRun], walls: list[Upright]) -> Iterator[Upright]:
        """Each door and window, or else the bare void."""
        axes = shapely.STRtree([run.axis for run in runs])
        for opening in self.storey.openings:
            if not self.storey.masonry.intersects(opening.middle):  # a gate in a railing
                continue
            host = axes.nearest(opening.middle)
            entity = void = self._void(opening, walls[host].entity, runs[host])
            if opening.kind in ("window", "car-door") or opening.swing:
                entity = self._filling(opening, void)
                self._model.rooted(
                    "IfcRelFillsElement", RelatingOpeningElement=void, RelatedBuildingElement=entity
                )
            line = opening.placement.origin, opening.placement.point((opening.width, 0))
            yield Upright(entity, line, _sill(opening), _HEAD)

    def _wall(self, run: WallRun) -> Entity:
        model, is_external = self._model, run.role != "Inside wall"
        body = model.body(map(run.placement.inverse().shape, run.footprint), self._height)
        shapes = [body, model.axis(run.length)]
        wall = model.product("IfcWall", run.role, self.entity, run.placement, shapes=shapes)
        flag = model.add(
            "IfcPropertySingleValue", "IsExternal", None, model.add("IfcBoolean", is_external)
        )
        model.describe([wall], "IfcPropertySet", Name="Pset_WallCommon", HasProperties=[flag])
        return wall

    def _void(self, opening: Opening, wall: Entity, run: WallRun) -> Entity:
        model, sill = self._model, _sill(opening)
        origin = run.placement.inverse().point(opening.placement.origin)
        placement = Placement(origin, opening.placement.angle - run.placement.angle)
        body = model.body([opening._replace(placement=Placement()).gap], _HEAD - sill)
        void = model.product(
            "IfcOpeningElement",
            opening.name,
            wall,
            placement,
            sill,
            [body],
            PredefinedType="OPENING",
        )
        model.rooted("IfcRelVoidsElement", RelatingBuildingElement=wall, RelatedOpeningElement=void)
        return void

    def _filling(self, opening: Opening, void: Entity) -> Entity:
        model, width, height = self._model, opening.width, _HEAD - _sill(opening)
        shapes = [model.body([shapely.box(0, -_PANEL / 2, width, _PANEL / 2)], height)]
        size = {"OverallWidth": width * model.metre, "OverallHeight": height * model.metre}
        if opening.kind == "window":
            return model.product("IfcWindow", opening.name, void, Placement(), 0, shapes, **size)
        # A door opens towards its own +y, so one that opens the other way is turned round.
        placement = Placement() if opening.swing > 0 else Placement((width, 0), 180)
        hand = "SINGLE_SWING_LEFT" if opening.swing > 0 else "SINGLE_SWING_RIGHT"
        operation = "DOUBLE_DOOR_SINGLE_SWING" if width > WIDEST_LEAF else hand
        if opening.kind == "car-door":
            placement, operation = Placement(), "ROLLINGUP"
        return model.product(
            "IfcDoor", opening.name, void, placement, 0, shapes, OperationType=operation, **size
        )

    def _furniture(self, item: Furniture) -> Entity:
        model, placement = self._model, Placement(item.centre, item.angle)
        footprint = placement.inverse().shape(item.shape)
        body = model.body([footprint], _FURNITURE_HEIGHTS.get(item.kind, _TABLE_HEIGHT))
        fixture = _SANITARY.get(item.kind)
        kind = "IfcSanitaryTerminal" if fixture else "IfcFurniture"
        return model.product(
            kind, item.kind, self.entity, placement, 0, [body], PredefinedType=fixture
        )


def _sill(opening: Opening) -> float:
    return _SILL if opening.kind == "window" else 0.0
