"""Builds a plan as an IFC4 model. The site's placement carries the blueprint's coordinates."""

from __future__ import annotations

from collections import defaultdict

from framework_drawings._drawing import PlanDrawing
from framework_drawings._geometry import Placement
from framework_drawings._ifc_boundaries import LevelElements, add_boundaries
from framework_drawings._ifc_level import LevelBuilder
from framework_drawings._ifc_model import IfcWriter


def ifc(drawing: PlanDrawing, storey_height: float, crs: str | None) -> bytes:
    rooms = [room.wkb_hex for floor in drawing.plan.floors for room in floor.rooms.values()]
    identity = drawing.title + "".join(rooms)
    model = IfcWriter(drawing.title, drawing.site.scale, drawing.building.north, identity)
    x, y = drawing.site.origin
    place = Placement((x / model.metre, y / model.metre), drawing.site.angle)
    site = model.product("IfcSite", "Site", None, place)
    building = model.product("IfcBuilding", drawing.title, site, Description=drawing.subtitle)
    model.aggregate(model.project, [site])
    model.aggregate(site, [building])
    levels = [
        LevelBuilder(model, storey, level, building, storey_height)
        for storey in drawing.storeys
        for level in storey.names
    ]
    model.aggregate(building, [level.entity for level in levels])
    above = [*(level.storey for level in levels[1:]), None]
    built = [level.built(n > 0, above[n]) for n, level in enumerate(levels)]
    add_boundaries(model, built)
    _add_zones(model, built)
    if crs:
        model.georeference(crs)
    return model.text().encode()


def _add_zones(model: IfcWriter, levels: list[LevelElements]) -> None:
    """A department is one zone on all its floors, and a dwelling is on one floor."""
    members = defaultdict(list)
    for level in levels:
        zones = level.storey.layout.blueprint.wanted_zones
        for space in level.occupied:
            if space.zone:
                kind = zones[space.zone].kind
                floor = level.level if kind == "dwelling" and len(levels) > 1 else None
                members[space.zone, kind, floor].append(level.entities[space])
    for (name, kind, floor), spaces in members.items():
        long_name = name if floor is None else f"{name}, level {floor}"
        zone = model.rooted("IfcZone", Name=name, ObjectType=kind, LongName=long_name)
        model.rooted("IfcRelAssignsToGroup", RelatedObjects=spaces, RelatingGroup=zone)
