"""The outline of a building whose brief gives none."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import shapely
from shapely import Polygon

from framework.layout._zoning import counted_rooms

if TYPE_CHECKING:
    from framework.layout._blueprint import Blueprint
    from framework.layout._rooms import Room

_ROOM_SHARE = 0.82  # circulation takes the rest
_PROPORTION = 1.4


def fitting_rectangle(building: Blueprint) -> Polygon:
    def floor_taken(room: Room) -> float:
        return math.prod(side + building._wall_allowance for side in room.size)

    storeys = counted_rooms(building)
    rooms = [room for storey in storeys for room, _ in storey]
    area = max(sum(count * floor_taken(room) for room, count in storey) for storey in storeys)
    area = area / _ROOM_SHARE + sum(item.shape.area for item in building.fixed)
    widest = max(max(room.size[1], room.least_width) for room in rooms)
    width = max(math.sqrt(area / _PROPORTION), widest)
    length = max(area / width, *(room.size[0] for room in rooms))
    placed = [item.polygon for item in building.fixed] + [pin for r in rooms for pin in r.pins]
    corners = [(0, 0), (math.ceil(length * 10) / 10, math.ceil(width * 10) / 10)]
    return shapely.MultiPoint(corners + [point for ring in placed for point in ring]).envelope
