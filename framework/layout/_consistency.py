"""Checks that a blueprint's parts agree with each other, before any search begins."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import shapely

from framework._errors import InputError, KeyPath, Problems, suggestion
from framework.layout._building import MAX_FLOORS, Floor
from framework.layout._habits import check_habits
from framework.layout._levels import lowest_level, outline_of
from framework.layout._rooms import MAX_ROOMS, Zone, check_limit, check_name
from framework.layout._site_checks import (
    Rooms,
    check_entrance,
    check_facades,
    check_fit,
    check_pins,
    check_site,
)
from framework.layout._zoning import head_count

if TYPE_CHECKING:
    from framework.layout._blueprint import Blueprint

MAX_FIXED = 500
MAX_ADJACENCIES = 5000


def check_consistency(blueprint: Blueprint) -> None:
    problems = Problems()
    with problems.noting():
        check_name(blueprint.name, required=False)
    with problems.noting():
        check_habits(blueprint.habits)
    _check_storeys(blueprint)
    cores: Rooms = {("cores", index): room for index, room in enumerate(blueprint.cores)}
    floors = blueprint.floors or (Floor(blueprint.rooms, blueprint.adjacencies),)
    level = lowest_level(floors)
    storeys: list[tuple[KeyPath, Floor, Rooms]] = []
    for number, floor in enumerate(floors):
        path: KeyPath = ("floors", number) if blueprint.floors else ()
        rooms = cores | {(*path, "rooms", index): room for index, room in enumerate(floor.rooms)}
        with _under(path):
            _check_counts(blueprint, floor)
        for check in (_zone_problems, _name_problems):
            for problem in check(blueprint, floor, rooms, path):
                problems.add(problem)
        for key, room in rooms.items():
            if level > 0 and room.outside_door and key not in cores:
                cause = f"{room.name!r} is upstairs, so it cannot have one"
                problems.add(InputError(cause, (*key, "outside_door")))
        if level <= 0 < level + floor.quantity:
            ground = rooms
        level += floor.quantity
        storeys.append((path, floor, rooms))
    with problems.noting():
        check_site(blueprint)
    with problems.noting():
        check_entrance(blueprint, ground)
    with problems.noting():
        check_facades(blueprint)
    structures = shapely.union_all([item.shape for item in blueprint.fixed])
    for path, floor, rooms in storeys:
        outline = outline_of(floor, blueprint)
        zones = (*blueprint.zones, *floor.zones)
        with problems.noting():
            check_pins(outline, outline - structures, rooms)
            check_fit(outline - structures, blueprint.units, rooms, zones, (*path, "rooms"))
    problems.refuse()


@contextmanager
def _under(path: KeyPath) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise error.under(*path) from None


def _check_storeys(blueprint: Blueprint) -> None:
    check_limit(sum(floor.quantity for floor in blueprint.floors), MAX_FLOORS, "floors")
    check_limit(len(blueprint.fixed), MAX_FIXED, "fixed")
    for key in ("rooms", "adjacencies"):
        if blueprint.floors and getattr(blueprint, key):
            raise InputError(f"with `floors`, each floor lists its own {key}", (key,))
    if blueprint.cores and not blueprint.floors:
        raise InputError("cores join `floors`; on one storey, list them as rooms", ("cores",))


def _zone_problems(
    blueprint: Blueprint, floor: Floor, rooms: Rooms, at: KeyPath
) -> Iterator[InputError]:
    zones: dict[KeyPath, Zone] = {("zones", n): zone for n, zone in enumerate(blueprint.zones)}
    zones |= {(*at, "zones", n): zone for n, zone in enumerate(floor.zones)}
    names: list[str] = []
    for path, zone in zones.items():
        if zone.name in names:
            yield InputError(f"there are two zones called {zone.name!r}", (*path, "name"))
        names.append(zone.name)
    for path, room in rooms.items():
        if room.zone is not None and path[0] == "cores":
            yield InputError("a core serves every zone, so it cannot be in one", (*path, "zone"))
        elif room.zone is not None and room.zone not in names:
            hint = suggestion(room.zone, names) if names else "; list it under `zones`"
            yield InputError(f"no zone is called {room.zone!r}{hint}", (*path, "zone"))
    everywhere = [*blueprint.rooms, *(room for other in blueprint.floors for room in other.rooms)]
    for path, zone in zones.items():
        members = everywhere if path[0] == "zones" else floor.rooms
        if all(room.zone != zone.name for room in members):
            yield InputError(f"no room is in it; give its rooms `zone: {zone.name}`", path)


def _check_counts(blueprint: Blueprint, floor: Floor) -> None:
    if not floor.rooms:
        raise InputError("there must be at least one room", ("rooms",))
    zones = (*blueprint.zones, *floor.zones)
    count = sum(head_count(room, zones) for room in (*floor.rooms, *blueprint.cores))
    check_limit(count, MAX_ROOMS, "rooms")
    check_limit(len(floor.adjacencies), MAX_ADJACENCIES, "adjacencies")


def _name_problems(
    blueprint: Blueprint, floor: Floor, rooms: Rooms, at: KeyPath
) -> Iterator[InputError]:
    structures = Counter(item.name for item in blueprint.fixed)
    counts: Counter[str] = Counter()
    seen = set()
    for path, room in rooms.items():
        if (room.zone, room.name) in seen or room.name in structures:
            cause = f"the name {room.name!r} is used twice; rename one, or give a quantity"
            yield InputError(cause, (*path, "name"))
        seen.add((room.zone, room.name))
        counts[room.name] += head_count(room, (*blueprint.zones, *floor.zones))
    for path, room in rooms.items():
        for index, name in enumerate(room.via):
            yield from _unknown(name, counts, (*path, "via", index))
        for index, name in enumerate(room.opens_to):
            yield from _unknown(name, counts, (*path, "opens_to", index))
            if name == room.name and room.quantity == 1:
                yield InputError(f"{name!r} cannot open to itself", (*path, "opens_to", index))
    known = counts + structures
    for index, adjacency in enumerate(floor.adjacencies):
        path = (*at, "adjacencies", index, "between")
        for end, name in enumerate(adjacency.between):
            yield from _unknown(name, known, (*path, end))
        first, second = adjacency.between
        if first == second and known[first] == 1:
            yield InputError(f"there is only one {first!r}, so it cannot adjoin another", path)
    yield from _doors_between_dwellings(blueprint, floor, rooms)


def _doors_between_dwellings(
    blueprint: Blueprint, floor: Floor, rooms: Rooms
) -> Iterator[InputError]:
    dwellings = {zone.name for zone in (*blueprint.zones, *floor.zones) if zone.kind == "dwelling"}
    homes = {(room.zone if room.zone in dwellings else None, room.name) for room in rooms.values()}
    names_here = {name for _, name in homes}
    for path, room in rooms.items():
        home = room.zone if room.zone in dwellings else None
        for key, names in (("via", room.via), ("opens_to", room.opens_to)):
            for index, name in enumerate(names):
                if (home, name) not in homes and name in names_here:
                    cause = f"{name!r} and {room.name!r} are not in one dwelling"
                    yield InputError(f"{cause}, so no door can join them", (*path, key, index))


def _unknown(name: str, known: Counter[str], path: KeyPath) -> Iterator[InputError]:
    if name not in known:
        yield InputError(f"no room is called {name!r}{suggestion(name, known)}", path)
