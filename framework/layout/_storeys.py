"""A building is one problem per floor. Each floor inherits its cores from the one below."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise
from typing import Any, TypeVar

import attrs
import shapely
from shapely import Polygon

from framework.layout._blueprint import Blueprint
from framework.layout._building import Boundary, Floor, Structure
from framework.layout._compass import along, outer_walls
from framework.layout._geometry import Ring, polygons
from framework.layout._kinds import VERTICAL, WAYS_UP
from framework.layout._layout import Layout
from framework.layout._levels import Stacking, floor_name, levels, outline_of
from framework.layout._names import BOUNDARY_SLACK
from framework.layout._rooms import Room

T = TypeVar("T")
Pins = Mapping[str, tuple[Ring, ...]]


def storey_count(building: Blueprint) -> int:
    return max(1, sum(floor.quantity for floor in building.floors))


def storey(
    building: Blueprint, number: int, below: Layout | None, pins: Pins | None = None
) -> Blueprint:
    """The one-storey blueprint of a floor, counted from the lowest, over the layout below it.

    Its stairs, lifts and cores stand where they do below, or else where `pins` has them.
    """
    if not building.floors:
        return building
    level, floor = list(levels(building.floors).items())[number]
    outline, given = outline_of(floor, building), given_cores(building)
    pins = {**(pins or {}), **(pins_of(below) if below else {})}
    rooms = [_placed(room, pins, level) for room in (*floor.rooms, *building.cores)]
    zones = (*building.zones, *floor.zones)
    cores = frozenset(core.name for core in building.cores)
    return attrs.evolve(
        building,
        name=floor_name(floor, level),
        boundary=floor.boundary or building.boundary or boundary_of(outline),
        entrance=None if level else building._entrance,
        floors=(),
        cores=(),
        rooms=(*rooms, *_as_pinned_rooms(given, outline)),
        zones=tuple(zone for zone in zones if any(room.zone == zone.name for room in rooms)),
        adjacencies=floor.adjacencies,
        fixed=tuple(s for s in building.fixed if s not in given and (s.shape & outline).area),
        below=below,
        stack=Stacking(level, footprint(building), cores) if storey_count(building) > 1 else None,
        **_blind_walls(building, floor, level),
    )


def each_floor(floors: Sequence[Layout], measure: Callable[[Layout], T]) -> list[T]:
    """`measure` of each floor, taken only once for a run of identical floors."""
    found = [measure(floors[0])]
    for below, floor in pairwise(floors):
        found.append(found[-1] if floor.repeats and below.repeats else measure(floor))
    return found


def footprint(building: Blueprint) -> shapely.Geometry:
    """The area that lies within the outline of every storey."""
    return shapely.intersection_all([outline_of(floor, building) for floor in building.floors])


def boundary_of(outline: Polygon) -> Boundary:
    shell, *holes = (tuple(ring.coords[:-1]) for ring in shapely.get_rings(outline))
    return Boundary(polygon=shell, holes=tuple(holes))


def given_cores(building: Blueprint) -> tuple[Structure, ...]:
    """The fixed stairs and lifts. Each floor takes them as pinned rooms, which get doors."""
    if storey_count(building) < 2:
        return ()
    names = {item.name for item in building.fixed if item.use in WAYS_UP}
    return tuple(item for item in building.fixed if item.name in names)


def pins_of(layout: Layout) -> Pins:
    """Where a floor has the rooms that rise through the building, by name."""
    stack = layout.blueprint._stack
    pins: dict[str, tuple[Ring, ...]] = {}
    for room_id, room in layout.blueprint.wanted.items():
        if room.use in VERTICAL or (stack and room.name in stack.cores):
            ring = tuple(layout.rooms[room_id].exterior.coords[:-1])
            pins[room.name] = (*pins.get(room.name, ()), ring)
    return pins


def _placed(room: Room, pins: Pins, level: int) -> Room:
    if level > 0 and room.outside_door:
        room = attrs.evolve(room, outside_door=None)
    if room.name in pins and not room.zone:
        return attrs.evolve(room, pinned=pins[room.name][: room.quantity])
    return room


def _blind_walls(building: Blueprint, floor: Floor, level: int) -> dict[str, Any]:
    """The windowless walls of a floor with its own outline: over party walls, or underground."""
    outline, tolerance = outline_of(floor, building), BOUNDARY_SLACK * building.metre
    if outline == building.outline:
        return {}
    own, facade = outer_walls(outline, courtyards=True), building.facade()
    if level < 0:
        return {"facades": None, "party_walls": along(own, facade, tolerance, covered=False)}
    blind = along(outer_walls(building.outline, courtyards=True), facade, tolerance, covered=False)
    return {"facades": None, "party_walls": along(own, blind, tolerance)}


def _as_pinned_rooms(structures: tuple[Structure, ...], outline: Polygon) -> list[Room]:
    rooms = []
    structures = tuple(item for item in structures if (item.shape & outline).area)
    for name, quantity in Counter(item.name for item in structures).items():
        alike = sorted(
            (item for item in structures if item.name == name), key=lambda s: s.shape.area
        )
        inside = [max(polygons(item.shape & outline), key=shapely.area) for item in alike]
        pins = tuple(tuple(shape.exterior.coords[:-1]) for shape in inside)
        rooms.append(Room(name, quantity=quantity, pinned=pins, kind=alike[0].use))
    return rooms
