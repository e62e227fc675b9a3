"""A building is one problem per floor. Each floor inherits its cores from the one below."""

from __future__ import annotations

from collections import Counter
from itertools import pairwise

import attrs
import shapely

from framework.layout._blueprint import Blueprint
from framework.layout._brief import Boundary, Room, Structure
from framework.layout._geometry import polygons
from framework.layout._kinds import VERTICAL
from framework.layout._layout import Layout

_STAIR_METRES = (4.2, 2.4)


def with_stair(building: Blueprint) -> Blueprint:
    """`building`, with a stair added where nothing would join its floors."""
    ways_up = ("stair", "lift")
    per_floor = [{r.name for r in floor.rooms if r.use in ways_up} for floor in building.floors]
    is_joined = all(below & above for below, above in pairwise(per_floor))
    if is_joined or given_cores(building) or any(core.use in ways_up for core in building.cores):
        return building
    taken = {room.name for floor in building.floors for room in floor.rooms}
    name = "Stair"
    while name in taken:
        name += "′"
    length, width = (round(side * building.metre, 1) for side in _STAIR_METRES)
    return attrs.evolve(building, cores=(*building.cores, Room(name, length, width, kind="stair")))


def storey(building: Blueprint, level: int, below: Layout | None) -> Blueprint:
    """The one-storey blueprint of floor `level`, over the layout chosen for the floor below."""
    if not building.floors:
        return building
    floor = building.floors[level]
    given = given_cores(building)
    cores = {core.name for core in building.cores}
    rooms = [
        _stacked(room, below) if below and (room.name in cores or room.use in VERTICAL) else room
        for room in (*floor.rooms, *building.cores)
    ]
    outline = building.outline
    return attrs.evolve(
        building,
        name=floor.name or (f"Floor {level}" if level else "Ground floor"),
        boundary=building.boundary or Boundary(polygon=tuple(outline.exterior.coords[:-1])),
        entrance=None if level else building._entrance,
        floors=(),
        cores=(),
        rooms=(*rooms, *_as_pinned_rooms(given, building)),
        adjacencies=floor.adjacencies,
        fixed=tuple(item for item in building.fixed if item not in given),
        below=below,
    )


def given_cores(building: Blueprint) -> tuple[Structure, ...]:
    """The fixed stairs and lifts. Each floor takes them as pinned rooms, which get doors."""
    if len(building.floors) < 2:
        return ()
    names = {item.name for item in building.fixed if item.use in ("stair", "lift")}
    return tuple(item for item in building.fixed if item.name in names)


def _as_pinned_rooms(structures: tuple[Structure, ...], building: Blueprint) -> list[Room]:
    rooms = []
    for name, quantity in Counter(item.name for item in structures).items():
        alike = sorted(
            (item for item in structures if item.name == name), key=lambda s: s.shape.area
        )
        inside = [max(polygons(item.shape & building.outline), key=shapely.area) for item in alike]
        pins = tuple(tuple(shape.exterior.coords[:-1]) for shape in inside)
        rooms.append(Room(name, quantity=quantity, pinned=pins, kind=alike[0].use))
    return rooms


def _stacked(room: Room, below: Layout) -> Room:
    pins = tuple(
        tuple(below.rooms[room_id].exterior.coords[:-1])
        for room_id, lower in below.blueprint.wanted.items()
        if lower.name == room.name
    )
    return attrs.evolve(room, pinned=pins[: room.quantity], outside_door=None) if pins else room
