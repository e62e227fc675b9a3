"""The published way with fixed structures and other outlines: lay out a rectangle, and subtract."""

from __future__ import annotations

import attrs
import shapely

from framework import Context
from framework.layout import Layout, Optimizer, polygons
from framework_corridor._scraps import GRID, mended, open_floor


@attrs.frozen
class SubtractFixed(Optimizer):
    """Cuts fixed structures, pinned rooms and all that lies outside the boundary out of the rooms.

    Slivers and cut-off pieces join a neighbour. List it before the corridor.
    """

    name = "subtract-fixed"

    def optimize(self, layout: Layout, context: Context) -> Layout:
        pinned, floor = layout.blueprint.pinned, open_floor(layout.blueprint)
        shapes = [*layout.rooms.values(), *layout.corridors]
        if not pinned and shapely.covers(floor, shapes).all():
            return layout
        inside = shapely.intersection(shapes, floor, grid_size=GRID)
        remains = dict(zip(layout.rooms, inside, strict=False))
        vacated = [piece for room_id in pinned for piece in polygons(remains.pop(room_id))]
        halls = [piece for hall in inside[len(layout.rooms) :] for piece in polygons(hall)]
        placed = attrs.evolve(layout, rooms={**layout.rooms, **pinned})
        return mended(placed, remains, shapely.MultiPolygon(halls), vacated)
