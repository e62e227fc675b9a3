"""The published way with fixed structures and other outlines: lay out a rectangle, and subtract."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import attrs
import shapely

from framework import Context
from framework.layout import Blueprint, BoxMeasures, Layout, Optimizer, polygons
from framework_corridor._lanes import Array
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
        corridors = [
            piece for corridor in inside[len(layout.rooms) :] for piece in polygons(corridor)
        ]
        placed = attrs.evolve(layout, rooms={**layout.rooms, **pinned})
        return mended(placed, remains, shapely.MultiPolygon(corridors), vacated)

    def batch_measures(
        self, blueprint: Blueprint, earlier: Sequence[Optimizer], context: Context
    ) -> Callable[[Array], BoxMeasures] | None:
        from framework_corridor._compiled import Steps, measurer

        if earlier or type(self) is not SubtractFixed:  # a subclass may do anything
            return None
        return measurer(blueprint, Steps(subtracts=True), context)
