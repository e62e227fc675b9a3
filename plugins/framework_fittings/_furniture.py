"""The `furniture` tuner."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import attrs
from shapely import Polygon

from framework import Context
from framework.layout import (
    OUTSIDE,
    TOLERANCE,
    Door,
    Furniture,
    Layout,
    Tuner,
    Window,
    clear_rooms,
)
from framework_fittings._arranging import arranged
from framework_fittings._interior import Interior
from framework_fittings._kitchen import fitted_kitchen
from framework_fittings._parking import parked
from framework_fittings._programmes import RoomFacts, needs


@attrs.frozen
class Furnishing(Tuner):
    """Furnishes each room for its use, and notes what did not fit.

    Doors, the ways between them and windows stay clear, so run `doors` and `windows` first. It
    replaces any furniture that the layout had.
    """

    name = "furniture"

    def tune(self, layout: Layout, context: Context) -> Layout:
        furniture: list[Furniture] = []
        notes = list(layout.notes)
        for interior, missing in _furnished_rooms(layout):
            furniture += interior.furniture
            if missing:
                notes.append(f"{interior.room}: no room for {', '.join(missing)}")
        return attrs.evolve(layout, furniture=tuple(furniture), notes=tuple(dict.fromkeys(notes)))


def _furnished_rooms(layout: Layout) -> Iterator[tuple[Interior, list[str]]]:
    """The rooms that take furniture, each with the names of what did not fit."""
    doors: defaultdict[str, list[Door]] = defaultdict(list)
    windows: defaultdict[str, list[Window]] = defaultdict(list)
    for door in layout.doors:
        for side in door.between:
            doors[side].append(door)
    for window in layout.windows:
        windows[window.room].append(window)
    rooms, floors = layout.blueprint.wanted, _floors(layout)
    uses = defaultdict(set)
    for room_id, room in rooms.items():
        uses[layout.blueprint.dwelling_of(room_id)].add(room.use)
    for room_id, room in rooms.items():
        beside = uses[layout.blueprint.dwelling_of(room_id)]
        wanted = needs(RoomFacts(room, layout.rooms[room_id].area, beside))
        if not wanted and room.use != "kitchen":
            continue
        for_cars = [d for d in doors[room_id] if room.use == "garage" and _is_for_cars(d)]
        on_foot = [door for door in doors[room_id] if door not in for_cars]
        interior = Interior.bare(room_id, floors[room_id], on_foot, windows[room_id])
        is_kitchen = room.use == "kitchen"
        interior, missing = fitted_kitchen(interior) if is_kitchen else parked(interior, for_cars)
        interior, unmet = arranged(interior, wanted)
        yield interior, missing + [need.name for need in unmet]


def _is_for_cars(door: Door) -> bool:
    return OUTSIDE in door.between and not door.swing


def _floors(layout: Layout) -> dict[str, Polygon]:
    return {key: floor.simplify(TOLERANCE) for key, floor in clear_rooms(layout).items()}
