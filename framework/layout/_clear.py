"""Rooms between the faces of their walls."""

from __future__ import annotations

import shapely
from shapely import Polygon

from framework.layout._geometry import grown, polygons
from framework.layout._layout import Layout


def clear_rooms(layout: Layout) -> dict[str, Polygon]:
    """Each room's floor by its id. It is empty for a room that is all wall."""
    thickness = layout.blueprint.wall_thickness
    inside = grown(layout.blueprint.outline, -thickness.outer / 2)
    wanted = layout.blueprint.wanted
    if balconies := [shape for key, shape in layout.rooms.items() if wanted[key].use == "balcony"]:
        open_air = shapely.union_all(balconies)  # the walls round it are outer ones
        inside -= grown(open_air, thickness.outer / 2) - grown(open_air, -thickness.outer / 2)
    floors = shapely.intersection(grown(list(layout.rooms.values()), -thickness.inner / 2), inside)
    return {
        room_id: max(polygons(floor), key=shapely.area, default=Polygon())
        for room_id, floor in zip(layout.rooms, floors, strict=True)
    }
