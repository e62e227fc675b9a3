"""The cost that Evolutionary Treemap was published with."""

from __future__ import annotations

import attrs
import numpy as np

from framework import option
from framework.layout import DOOR_WIDTH, Blueprint, BoxMeasures, Cost, Layout, walls
from framework_treemap._treemap import Array


@attrs.frozen
class PublishedCost(Cost):
    """The rooms' errors in area and proportion, less the weights of the adjacencies met."""

    name = "published"

    c1: float = option(1.0, "The weight of the rooms' shapes.", minimum=0, maximum=100)
    c2: float = option(1.0, "The weight of the adjacencies.", minimum=0, maximum=100)

    def terms(self, layout: Layout) -> dict[str, float]:
        return {"shape": self.c1 * _shape(layout), "adjacency": 0.0 - self.c2 * _met(layout)}

    def totals(self, blueprint: Blueprint, measures: BoxMeasures) -> Array:
        """`total` for each layout of a batch, and 0 for one that has lost a room."""
        is_whole = measures.areas.all(axis=1)
        areas, sizes, contacts, _ = (values[is_whole] for values in measures)
        met = (contacts >= DOOR_WIDTH) @ np.array([wish.weight for wish in blueprint.adjacencies])
        totals = np.zeros(len(measures.areas))
        totals[is_whole] = self.c1 * _shape_errors(blueprint, areas, sizes) - self.c2 * met
        return totals


def _shape(layout: Layout) -> float:
    rooms = layout.blueprint.movable
    if not rooms:
        return 0.0
    areas = np.array([[layout.rooms[room_id].area for room_id in rooms]])
    sizes = np.array([[layout.size(room_id) for room_id in rooms]])
    return float(_shape_errors(layout.blueprint, areas, sizes)[0])


def _shape_errors(blueprint: Blueprint, areas: Array, sizes: Array) -> Array:
    """For each row of the movable rooms' areas and sizes, the sum of their relative errors."""
    wanted, aspects = np.array([(r.wanted_area, r.aspect) for r in blueprint.movable.values()]).T
    # Spare floor may be shared out in proportion. Otherwise the best plan would have most corridor.
    growth = np.maximum(1.0, areas.sum(axis=1, keepdims=True) / wanted.sum())
    ratios = sizes.max(axis=2) / sizes.min(axis=2)
    return (abs(areas / (growth * wanted) - 1) + abs(ratios / aspects - 1)).sum(axis=1)


def _met(layout: Layout) -> float:
    blueprint = layout.blueprint
    if not blueprint.adjacencies:
        return 0.0
    names = {room_id: room.name for room_id, room in blueprint.wanted.items()}
    neighbours = {
        frozenset(names.get(side, side) for side in wall.between)
        for wall in walls(layout)
        if wall.length >= DOOR_WIDTH * blueprint.metre
    }
    return sum(wish.weight for wish in blueprint.adjacencies if set(wish.between) in neighbours)
