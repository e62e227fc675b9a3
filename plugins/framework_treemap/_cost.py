"""The cost that Evolutionary Treemap was published with."""

from __future__ import annotations

import attrs

from framework import option
from framework.layout import DOOR_WIDTH, Cost, Layout, walls


@attrs.frozen
class PublishedCost(Cost):
    """The rooms' errors in area and proportion, less the weights of the adjacencies met."""

    name = "published"

    c1: float = option(1.0, "The weight of the rooms' shapes.", minimum=0, maximum=100)
    c2: float = option(1.0, "The weight of the adjacencies.", minimum=0, maximum=100)

    def terms(self, layout: Layout) -> dict[str, float]:
        return {"shape": self.c1 * _shape(layout), "adjacency": 0.0 - self.c2 * _met(layout)}


def _shape(layout: Layout) -> float:
    rooms = layout.blueprint.movable
    if not rooms:
        return 0.0
    # Spare floor may be shared out in proportion. Otherwise the best plan would have most corridor.
    placed = sum(layout.rooms[room_id].area for room_id in rooms)
    growth = max(1.0, placed / sum(room.wanted_area for room in rooms.values()))
    error = 0.0
    for room_id, room in rooms.items():
        short, long = sorted(layout.size(room_id))
        error += abs(layout.rooms[room_id].area / (growth * room.wanted_area) - 1)
        error += abs(long / short / room.aspect - 1)
    return error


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
