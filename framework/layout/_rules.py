"""The hard rules. A layout that breaks one is never presented as a plan."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import Literal, NamedTuple

import shapely
from shapely import Polygon

from framework.layout._access import reachable, sides_of, stands_in
from framework.layout._geometry import grown
from framework.layout._layout import Layout
from framework.layout._names import OUTSIDE, TOLERANCE
from framework.layout._walls import Wall, walls

_TILING_SLACK = 0.0005  # of the floor's area


class Fault(NamedTuple):
    """One way in which a layout breaks a hard rule."""

    rule: Literal["rooms", "tiling", "width", "pinned", "access", "doors", "dwellings"]
    """Which rule is broken."""
    message: str
    """Says what is wrong, and names the room if there is one."""


def faults(layout: Layout, *, doors: bool = True) -> list[Fault]:
    """How `layout` breaks the hard rules, with one fault for each room that is narrow or cut off.

    With `doors=False`, for a layout that no tuner has finished, any wall that could take a door
    counts as one.
    """
    if malformed := list(malformations(layout)):
        return malformed
    found = [*_tiling(layout), *_widths(layout), *_pins(layout)]
    reached = reachable(layout, doors=doors)
    found += [
        Fault("access", f"{room_id} cannot be reached from the entrance")
        for room_id in layout.rooms
        if room_id not in reached
    ]
    return [*found, *_stray_doors(layout), *_front_doors(layout)] if doors else found


def malformations(layout: Layout) -> Iterator[Fault]:
    """The faults that leave a layout unfit to be measured at all."""
    wanted = layout.blueprint.wanted
    yield from (Fault("rooms", f"{key} is missing") for key in wanted if key not in layout.rooms)
    yield from (
        Fault("rooms", f"{key} was not asked for") for key in layout.rooms if key not in wanted
    )
    for name, shape in (*layout.rooms.items(), *(("a corridor", c) for c in layout.corridors)):
        if not (isinstance(shape, Polygon) and shape.is_valid and shape.area > 0):
            yield Fault("rooms", f"{name} is not one valid polygon")


def _tiling(layout: Layout) -> Iterator[Fault]:
    free, units = layout.blueprint.free, layout.blueprint.units
    pieces = [*layout.rooms.values(), *layout.corridors]
    covered = shapely.union_all(pieces)
    for what, area in {
        "is covered twice": shapely.area(pieces).sum() - covered.area,
        "lies outside the boundary or on a fixed structure": (covered - free).area,
        "is left uncovered": (free - covered).area,
    }.items():
        if area > _TILING_SLACK * free.area:
            yield Fault("tiling", f"{area:.2f} {units}² {what}")


def _widths(layout: Layout) -> Iterator[Fault]:
    blueprint = layout.blueprint
    for room_id, room in blueprint.wanted.items():
        # Half the wanted width is a strict bound; a stated minimum may be met exactly.
        least = max(room.size[1] / 2, (room.min_width or 0) - TOLERANCE * blueprint.metre)
        if room_id not in blueprint.pinned and grown(layout.rooms[room_id], -least / 2).is_empty:
            yield Fault(
                "width", f"{room_id} is under {room.least_width:.3g} {blueprint.units} wide"
            )


def _pins(layout: Layout) -> Iterator[Fault]:
    for room_id, place in layout.blueprint.pinned.items():
        if (layout.rooms[room_id] ^ place).area > 0.005 * place.area:
            yield Fault("pinned", f"{room_id} is not where it was pinned")


def _front_doors(layout: Layout) -> Iterator[Fault]:
    """A dwelling has one door to the rest of the building. A garden door is no second one."""
    if not layout.blueprint._index.dwellings:
        return
    doors: Counter[str | None] = Counter()
    for door in (door for door in layout.doors if OUTSIDE not in door.between):
        if len(sides := set(sides_of(layout, door))) > 1:
            doors.update(sides)
    for dwelling, count in doors.items():
        if dwelling and count > 1:
            yield Fault("dwellings", f"{dwelling} has {count} doors to the rest of the floor")


def _stray_doors(layout: Layout) -> Iterator[Fault]:
    by_sides: dict[frozenset[str], list[Wall]] = {}
    for wall in walls(layout):
        by_sides.setdefault(frozenset(wall.between), []).append(wall)
    for door in layout.doors:
        shared = by_sides.get(frozenset(door.between), [])
        if not stands_in(door, shared, layout.blueprint.metre):
            sides = " and ".join(door.between)
            yield Fault("doors", f"the door between {sides} is too narrow, or not in their wall")
