"""Writes a plan as GeoJSON features, in the blueprint's own coordinates and units."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

import shapely
from shapely import Geometry, LineString
from shapely.geometry import mapping

from framework.layout import clear_rooms, polygons
from framework_drawings._drawing import PlanDrawing
from framework_drawings._geometry import Placement
from framework_drawings._storey import BuiltStorey

Feature = dict[str, Any]


def geojson(drawing: PlanDrawing) -> bytes:
    collection = {
        "type": "FeatureCollection",
        "name": f"{drawing.title}: {drawing.subtitle}",
        "units": drawing.building.units,
        "north": drawing.building.north,
        "features": [
            feature
            for storey in drawing.storeys
            for number, level in enumerate(storey.names, storey.number)
            for feature in _features(storey, drawing.site, number, level)
        ],
    }
    return (json.dumps(collection, ensure_ascii=False, allow_nan=False) + "\n").encode()


def _features(storey: BuiltStorey, site: Placement, number: int, level: int) -> Iterator[Feature]:
    def feature(kind: str, shape: Geometry, **properties: object) -> Feature:
        rounded = shapely.transform(shape, lambda points: points.round(6) + 0.0)
        area = {"area": round(shape.area, 6)} if shape.area else {}
        return {
            "type": "Feature",
            "properties": {"kind": kind, "floor": number, "level": level} | properties | area,
            "geometry": mapping(shapely.orient_polygons(rounded)),
        }

    layout, blueprint = storey.layout, storey.layout.blueprint
    yield feature("boundary", blueprint.outline, name=storey.names[level])
    for zone, shape in storey.zones.items():
        stated = blueprint.wanted_zones[zone]
        yield feature("zone", site.shape(shape), id=zone, name=stated.name, use=stated.kind)
    floors = clear_rooms(layout)
    for key, room in blueprint.wanted.items():
        clear = round(floors[key].area, 6)
        shape = layout.rooms[key]
        facts = {"id": key, "name": room.name, "use": room.use, "clear_area": clear}
        yield feature("room", shape, **facts, **_member_of(room.zone))
    for zone_id, corridor in zip(layout.corridor_zones, layout.corridors, strict=True):
        yield feature("corridor", corridor, **_member_of(zone_id))
    yield from (feature("fixed", s.shape, name=s.name, use=s.use) for s in blueprint.fixed)
    yield feature("walls", site.shape(storey.walls))
    for wall in storey.envelope.party_walls:
        yield feature("party-wall", site.shape(LineString(wall)))
    yield from (feature("railing", site.shape(rail)) for rail in polygons(storey.railings))
    for door in layout.doors:
        yield feature("door", LineString(door.segment), between=door.between, swing=door.swing)
    yield from (feature("window", LineString(w.segment), room=w.room) for w in layout.windows)
    for item in layout.furniture:
        yield feature("furniture", item.shape, name=item.kind, room=item.room)


def _member_of(zone: str | None) -> dict[str, str]:
    return {"zone": zone} if zone else {}
