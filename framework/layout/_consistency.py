"""Checks that a blueprint's parts agree with each other, before any search begins."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import shapely

from framework._errors import InputError, KeyPath, suggestion
from framework.layout._brief import MAX_ROOMS, Zone, check_limit, check_name
from framework.layout._building import MAX_FLOORS, Floor
from framework.layout._habits import check_habits
from framework.layout._levels import lowest_level, outline_of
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
    check_name(blueprint.name, required=False)
    check_habits(blueprint.habits)
    _check_storeys(blueprint)
    cores: Rooms = {("cores", index): room for index, room in enumerate(blueprint.cores)}
    floors = blueprint.floors or (Floor(blueprint.rooms, blueprint.adjacencies),)
    level = lowest_level(floors)
    storeys: list[tuple[KeyPath, Floor, Rooms]] = []
    for number, floor in enumerate(floors):
        path: KeyPath = ("floors", number) if blueprint.floors else ()
        rooms = cores | {(*path, "rooms", index): room for index, room in enumerate(floor.rooms)}
        _check_zones(blueprint, floor, rooms, path)
        with _under(path):
            _check_counts(blueprint, floor)
        _check_names(blueprint, floor, rooms, path)
        for key, room in rooms.items():
            if level > 0 and room.outside_door and key not in cores:
                cause = f"{room.name!r} is upstairs, so it cannot have one"
                raise InputError(cause, (*key, "outside_door"))
        if level <= 0 < level + floor.quantity:
            ground = rooms
        level += floor.quantity
        storeys.append((path, floor, rooms))
    check_site(blueprint)
    check_entrance(blueprint, ground)
    check_facades(blueprint)
    structures = shapely.union_all([item.shape for item in blueprint.fixed])
    for path, floor, rooms in storeys:
        outline = outline_of(floor, blueprint)
        check_pins(outline, outline - structures, rooms)
        zones = (*blueprint.zones, *floor.zones)
        check_fit(outline - structures, blueprint.units, rooms, zones, (*path, "rooms"))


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


def _check_zones(blueprint: Blueprint, floor: Floor, rooms: Rooms, at: KeyPath) -> None:
    zones: dict[KeyPath, Zone] = {("zones", n): zone for n, zone in enumerate(blueprint.zones)}
    zones |= {(*at, "zones", n): zone for n, zone in enumerate(floor.zones)}
    names: list[str] = []
    for path, zone in zones.items():
        if zone.name in names:
            raise InputError(f"there are two zones called {zone.name!r}", (*path, "name"))
        names.append(zone.name)
    for path, room in rooms.items():
        if room.zone is not None and path[0] == "cores":
            raise InputError("a core serves every zone, so it cannot be in one", (*path, "zone"))
        if room.zone is not None and room.zone not in names:
            hint = suggestion(room.zone, names) if names else "; list it under `zones`"
            raise InputError(f"no zone is called {room.zone!r}{hint}", (*path, "zone"))
    everywhere = [*blueprint.rooms, *(room for other in blueprint.floors for room in other.rooms)]
    for path, zone in zones.items():
        members = everywhere if path[0] == "zones" else floor.rooms
        if all(room.zone != zone.name for room in members):
            raise InputError(f"no room is in it; give its rooms `zone: {zone.name}`", path)


def _check_counts(blueprint: Blueprint, floor: Floor) -> None:
    if not floor.rooms:
        raise InputError("there must be at least one room", ("rooms",))
    zones = (*blueprint.zones, *floor.zones)
    count = sum(head_count(room, zones) for room in (*floor.rooms, *blueprint.cores))
    check_limit(count, MAX_ROOMS, "rooms")
    check_limit(len(floor.adjacencies), MAX_ADJACENCIES, "adjacencies")


def _check_names(blueprint: Blueprint, floor: Floor, rooms: Rooms, at: KeyPath) -> None:
    structures = Counter(item.name for item in blueprint.fixed)
    counts: Counter[str] = Counter()
    seen = set()
    for path, room in rooms.items():
        if (room.zone, room.name) in seen or room.name in structures:
            cause = f"the name {room.name!r} is used twice; rename one, or give a quantity"
            raise InputError(cause, (*path, "name"))
        seen.add((room.zone, room.name))
        counts[room.name] += head_count(room, (*blueprint.zones, *floor.zones))
    for path, room in rooms.items():
        for index, name in enumerate(room.via):
            _check_known(name, counts, (*path, "via", index))
        for index, name in enumerate(room.opens_to):
            _check_known(name, counts, (*path, "opens_to", index))
            if name == room.name and room.quantity == 1:
                raise InputError(f"{name!r} cannot open to itself", (*path, "opens_to", index))
    for index, adjacency in enumerate(floor.adjacencies):
        path = (*at, "adjacencies", index, "between")
        for end, name in enumerate(adjacency.between):
            _check_known(name, counts + structures, (*path, end))
        first, second = adjacency.between
        if first == second and (counts + structures)[first] < 2:
            raise InputError(f"there is only one {first!r}, so it cannot adjoin another", path)
    _check_doors_of_dwellings(blueprint, floor, rooms)


def _check_doors_of_dwellings(blueprint: Blueprint, floor: Floor, rooms: Rooms) -> None:
    dwellings = {zone.name for zone in (*blueprint.zones, *floor.zones) if zone.kind == "dwelling"}
    homes = {(room.zone if room.zone in dwellings else None, room.name) for room in rooms.values()}
    for path, room in rooms.items():
        home = room.zone if room.zone in dwellings else None
        for key, names in (("via", room.via), ("opens_to", room.opens_to)):
            for index, name in enumerate(names):
                if (home, name) not in homes:
                    cause = f"{name!r} and {room.name!r} are not in one dwelling"
                    raise InputError(f"{cause}, so no door can join them", (*path, key, index))


def _check_known(name: str, known: Counter[str], path: KeyPath) -> None:
    if name not in known:
        raise InputError(f"no room is called {name!r}{suggestion(name, known)}", path)
