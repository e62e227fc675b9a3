"""The `numbering` tuner."""

from __future__ import annotations

import math
from collections import defaultdict

import attrs

from framework import Context, option
from framework.layout import OUTSIDE, Cost, Layout, Tuner
from framework_fittings._plane import Point, middle


@attrs.frozen
class Numbering(Tuner):
    """Numbers like rooms in the order in which one comes to their doors. Run `doors` first."""

    name = "numbering"

    cost: Cost | None = option(
        None, "The numbers stay if new ones would raise it. Left out: the pipeline's."
    )

    def tune(self, layout: Layout, context: Context) -> Layout:
        ids = _new_ids(layout)
        if all(old == new for old, new in ids.items()):
            return layout
        old_ids = {new: old for old, new in ids.items()}
        renumbered = attrs.evolve(
            layout,
            rooms={key: layout.rooms[old_ids.get(key, key)] for key in layout.rooms},
            doors=[
                attrs.evolve(door, between=(ids.get(a, a), ids.get(b, b)))
                for door in layout.doors
                for a, b in [door.between]
            ],
            windows=[attrs.evolve(w, room=ids.get(w.room, w.room)) for w in layout.windows],
            furniture=[attrs.evolve(f, room=ids.get(f.room, f.room)) for f in layout.furniture],
        )
        is_worse = self.cost and self.cost.total(renumbered) > self.cost.total(layout) + 1e-6
        return layout if is_worse else renumbered


def _new_ids(layout: Layout) -> dict[str, str]:
    blueprint = layout.blueprint
    doors = {side: middle(door.segment) for door in layout.doors[::-1] for side in door.between}
    start = doors.get(blueprint.arrival or OUTSIDE)
    if start is None:
        return {}
    alike = defaultdict(list)
    for room_id, room in blueprint.movable.items():
        if room_id in doors:
            alike[room.name, room.zone].append(room_id)
    ids: dict[str, str] = {}
    for room_ids in alike.values():
        ids |= zip(_round(start, {key: doors[key] for key in room_ids}), room_ids, strict=True)
    return ids


def _round(start: Point, doors: dict[str, Point]) -> list[str]:
    """From `start`, always on to the nearest door not yet visited."""
    left, visited = sorted(doors, key=doors.__getitem__), []
    while left:
        distances = [math.dist(start, doors[room_id]) for room_id in left]
        visited.append(left.pop(distances.index(min(distances))))
        start = doors[visited[-1]]
    return visited
