"""Makes sure that stairs join a building's floors, before any search begins."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import attrs

from framework._context import Context
from framework._errors import InputError
from framework.layout._blueprint import Blueprint
from framework.layout._building import Floor
from framework.layout._floor_aims import exits_wanted
from framework.layout._kinds import WAYS_UP
from framework.layout._massing import with_outline
from framework.layout._rooms import Room
from framework.layout._storeys import given_cores, storey, storey_count
from framework.layout._zoning import unused_name

_STAIR_METRES = (4.2, 2.4)


def with_cores(building: Blueprint, context: Context) -> Blueprint:
    """`building`, in which the stairs and lifts that its floors list serve them all."""
    if storey_count(building) < 2:
        return building
    try:
        return _with_enough_stairs(_with_listed_as_cores(building, context), context)
    except InputError as error:
        cause = f"with the stairs and lifts that must reach it, {error.cause}"
        raise InputError(cause, error.path) from None


def _ways_up(floor: Floor) -> dict[str, Room]:
    return {room.name: room for room in floor.rooms if room.use in WAYS_UP and not room.zone}


def _with_listed_as_cores(building: Blueprint, context: Context) -> Blueprint:
    """Make cores of the floors' stairs and lifts. A stair named anew on each floor becomes one."""
    listed = [_ways_up(floor) for floor in building.floors]
    floors_with = Counter(name for rooms in listed for name in rooms)
    is_joined = all(below.keys() & above.keys() for below, above in pairwise(listed))
    if len(listed) == 1:
        return building
    cores: dict[str, Room] = {}
    renamed: dict[str, str] = {}
    for rooms in sorted(listed, key=len, reverse=True):
        vacant = [core for core in cores.values() if core.name not in rooms]
        for name, room in rooms.items():
            if name in cores or name in renamed or (is_joined and floors_with[name] > 1):
                continue
            if same := next((core for core in vacant if core.use == room.use), None):
                vacant.remove(same)
                renamed[name] = same.name
                context.warn(f"{name!r} and {same.name!r} were taken to be one {room.use}")
            else:
                cores[name] = room
    if not cores:
        return building
    names = {name: name for name in cores} | renamed
    floors = tuple(_without(floor, names) for floor in building.floors)
    rising = (attrs.evolve(core, via=None, opens_to=()) for core in cores.values())
    return attrs.evolve(building, floors=floors, cores=(*building.cores, *rising))


def _without(floor: Floor, cores: Mapping[str, str]) -> Floor:
    """`floor` without the rooms that became cores. Its wishes about them now name the cores."""

    def new(names: tuple[str, ...]) -> Any:
        return tuple(cores.get(name, name) for name in names)

    rooms = tuple(
        attrs.evolve(room, via=room._via and new(room.via), opens_to=new(room.opens_to))
        for room in floor.rooms
        if room.name not in cores or room.zone
    )
    adjacencies = tuple(attrs.evolve(a, between=new(a.between)) for a in floor.adjacencies)
    return attrs.evolve(floor, rooms=rooms, adjacencies=adjacencies)


def _with_enough_stairs(building: Blueprint, context: Context) -> Blueprint:
    listed = [_ways_up(floor) for floor in building.floors]
    is_joined = all(listed) and all(a.keys() & b.keys() for a, b in pairwise(listed))
    is_joined |= bool(given_cores(building)) or any(c.use in WAYS_UP for c in building.cores)
    stairs = sum(r.use == "stair" and not r.zone for r in _top(building).wanted.values())
    if not is_joined:
        # The first stair makes the floor larger, and so may call for a second.
        missing = exits_wanted(_top(with_outline(_with_stairs(building, 1), Context())))
        cause = "nothing joins the floors"
    elif (exits := building.escape.exits or 0) > max(stairs, 1):
        missing, cause = exits - stairs, "upstairs the exits are stairs"
    else:
        return building
    added = "a stair was" if missing == 1 else f"{missing} stairs were"
    context.warn(f"{cause}, so {added} added; list yours under `cores`")
    return _with_stairs(building, missing, "Escape stair" if stairs else "Stair")


def _top(building: Blueprint) -> Blueprint:
    return storey(building, storey_count(building) - 1, None)


def _with_stairs(building: Blueprint, count: int, name: str = "Stair") -> Blueprint:
    taken = {room.name for floor in building.floors for room in floor.rooms}
    taken |= {core.name for core in building.cores} | {item.name for item in building.fixed}
    length, width = (round(side * building.metre, 1) for side in _STAIR_METRES)
    stair = Room(unused_name(name, taken), length, width, quantity=count, kind="stair")
    return attrs.evolve(building, cores=(*building.cores, stair))
