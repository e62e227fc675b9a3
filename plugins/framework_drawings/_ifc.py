"""Builds a plan as an IFC4 model. The site's placement carries the blueprint's coordinates."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import shapely
from shapely import Geometry

from framework.layout import Furniture, grown, polygons
from framework_drawings._drawing import Drawing
from framework_drawings._gaps import Opening
from framework_drawings._geometry import Placement
from framework_drawings._ifc_model import Entity, Model
from framework_drawings._openings import WIDEST_LEAF
from framework_drawings._storey import Space, Storey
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


def ifc(drawing: Drawing, storey_height: float) -> bytes:
    rooms = [room.wkb_hex for floor in drawing.plan.floors for room in floor.rooms.values()]
    identity = drawing.title + "".join(rooms)
    model = Model(drawing.title, drawing.site.scale, drawing.building.north, identity)
    x, y = drawing.site.origin
    place = Placement((x / model.metre, y / model.metre), drawing.site.angle)
    site = model.product("IfcSite", "Site", None, place)
    building = model.product("IfcBuilding", drawing.title, site, Description=drawing.subtitle)
    model.aggregate(model.project, [site])
    model.aggregate(site, [building])
    levels = [_Level(model, storey, building, storey_height) for storey in drawing.storeys]
    model.aggregate(building, [level.built() for level in levels])
    return model.text().encode()


class _Level:
    def __init__(self, model: Model, storey: Storey, building: Entity, height: float) -> None:
        self._model = model
        self._storey = storey
        self._height = height - _SLAB
        rise = storey.level * height
        self._entity = model.product(
            "IfcBuildingStorey",
            storey.name if storey.name != building.Name and storey.name else "Ground floor",
            building,
            rise=rise,
            Elevation=rise * model.metre,
        )

    def built(self) -> Entity:
        model, storey = self._model, self._storey
        spaces = [self._space(s) for s in storey.spaces if s.kind in ("room", "corridor")]
        elements = [
            self._slab(),
            *self._walls(),
            *map(self._railing, polygons(storey.railings)),
            *(self._structure(space) for space in storey.spaces if space.kind == "fixed"),
            *map(self._furniture, storey.furniture),
        ]
        model.aggregate(self._entity, spaces)
        model.rooted(
            "IfcRelContainedInSpatialStructure",
            RelatedElements=elements,
            RelatingStructure=self._entity,
        )
        return self._entity

    def _upright(self, kind: str, name: str, footprint: Geometry, **named: Any) -> Entity:
        """Something that stands from floor to ceiling."""
        body = self._model.body(polygons(footprint), self._height)
        return self._model.product(kind, name, self._entity, shapes=[body], **named)

    def _space(self, space: Space) -> Entity:
        model = self._model
        room = self._storey.layout.blueprint.wanted[space.name] if space.kind == "room" else space
        where = "EXTERNAL" if space.is_balcony else "INTERNAL"
        entity = self._upright(
            "IfcSpace", space.name, space.shape, LongName=room.name, PredefinedType=where
        )
        areas = {"GrossFloorArea": space.shape, "NetFloorArea": self._storey.clear(space)}
        quantities = [
            model.add("IfcQuantityArea", name, AreaValue=round(shape.area * model.metre**2, 6))
            for name, shape in areas.items()
        ]
        height = model.add("IfcQuantityLength", "Height", LengthValue=self._height * model.metre)
        model.describe(
            [entity],
            "IfcElementQuantity",
            Name="Qto_SpaceBaseQuantities",
            Quantities=[*quantities, height],
        )
        return entity

    def _slab(self) -> Entity:
        storey = self._storey
        floor = grown(storey.outline, storey.outer / 2)
        if storey.level:
            wells = [storey.clear(s) for s in storey.spaces if s.use in ("stair", "lift", "shaft")]
            floor -= shapely.union_all([shapely.Polygon(), *wells])
        body = self._model.body(polygons(floor), _SLAB)
        return self._model.product(
            "IfcSlab", "Floor", self._entity, rise=-_SLAB, shapes=[body], PredefinedType="FLOOR"
        )

    def _railing(self, footprint: Geometry) -> Entity:
        shapes = [self._model.body([footprint], _RAILING)]
        return self._model.product(
            "IfcRailing", "Railing", self._entity, shapes=shapes, PredefinedType="GUARDRAIL"
        )

    def _structure(self, space: Space) -> Entity:
        if space in self._storey.columns:
            return self._upright("IfcColumn", space.name, space.shape)
        inside = self._storey.clear(space)
        return self._upright("IfcBuildingElementProxy", space.name, inside or space.shape)

    def _walls(self) -> Iterator[Entity]:
        """The walls, and then the doors and windows in them."""
        runs = wall_runs(self._storey)
        walls = [self._wall(run) for run in runs]
        yield from walls
        axes = shapely.STRtree([run.axis for run in runs])
        for opening in self._storey.openings:
            if not self._storey.masonry.intersects(opening.middle):  # a gate in a railing
                continue
            host = axes.nearest(opening.middle)
            void = self._void(opening, walls[host], runs[host])
            if opening.kind in ("window", "car-door") or opening.swing:
                filling = self._filling(opening, void)
                self._model.rooted(
                    "IfcRelFillsElement",
                    RelatingOpeningElement=void,
                    RelatedBuildingElement=filling,
                )
                yield filling

    def _wall(self, run: WallRun) -> Entity:
        model, is_external = self._model, run.role != "Inside wall"
        body = model.body(map(run.placement.inverse().shape, run.footprint), self._height)
        shapes = [body, model.axis(run.length)]
        wall = model.product("IfcWall", run.role, self._entity, run.placement, shapes=shapes)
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
            kind, item.kind, self._entity, placement, 0, [body], PredefinedType=fixture
        )


def _sill(opening: Opening) -> float:
    return _SILL if opening.kind == "window" else 0.0
