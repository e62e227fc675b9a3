"""Checks that a blueprint's parts agree with each other, before any search begins."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import attrs
import shapely
from shapely import Point, Polygon

from framework._errors import InputError, KeyPath, suggestion
from framework.layout._brief import (
    MAX_LENGTH,
    MAX_ROOMS,
    Adjacency,
    Floor,
    Room,
    check_compass,
    check_name,
)
from framework.layout._compass import along, facing, outer_walls
from framework.layout._geometry import MAX_COORDINATE, MAX_CORNERS, grown
from framework.layout._habits import check_habits
from framework.layout._names import DOOR_WIDTH, STRAY

if TYPE_CHECKING:
    from framework.layout._blueprint import Blueprint

MAX_FLOORS = 50
MAX_FIXED = 500
MAX_ADJACENCIES = 5000
_OVERFILL = 1.05  # sizes are wishes, so rooms may shrink a little to fit
_THICKEST_WALL = 1.5  # metres

Rooms = dict[KeyPath, Room]


def check_consistency(blueprint: Blueprint) -> None:
    check_name(blueprint.name, required=False)
    check_habits(blueprint.habits)
    _check_storeys(blueprint)
    cores: Rooms = {("cores", index): room for index, room in enumerate(blueprint.cores)}
    floors = blueprint.floors or (Floor(blueprint.rooms, blueprint.adjacencies),)
    storeys: list[tuple[KeyPath, Rooms]] = []
    for level, floor in enumerate(floors):
        path: KeyPath = ("floors", level) if blueprint.floors else ()
        rooms = cores | {(*path, "rooms", index): room for index, room in enumerate(floor.rooms)}
        with _under(path):
            _check_counts(floor.rooms, floor.adjacencies, blueprint.cores)
        _check_names(blueprint, rooms, floor.adjacencies, path)
        for key, room in rooms.items():
            if level and room.outside_door and key not in cores:
                cause = f"{room.name!r} is upstairs, so it cannot have one"
                raise InputError(cause, (*key, "outside_door"))
        storeys.append((path, rooms))
    _check_site(blueprint)
    _check_entrance(blueprint)
    _check_facades(blueprint)
    for path, rooms in storeys:
        _check_pins(blueprint, rooms)
        _check_fit(blueprint, rooms, (*path, "rooms"))


@contextmanager
def _under(path: KeyPath) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise error.under(*path) from None


def _check_limit(count: int, limit: int, key: str) -> None:
    if count > limit:
        raise InputError(f"there are {count:,}, and the limit is {limit:,}", (key,))


def _check_storeys(blueprint: Blueprint) -> None:
    _check_limit(len(blueprint.floors), MAX_FLOORS, "floors")
    _check_limit(len(blueprint.fixed), MAX_FIXED, "fixed")
    for key in ("rooms", "adjacencies"):
        if blueprint.floors and getattr(blueprint, key):
            raise InputError(f"with `floors`, each floor lists its own {key}", (key,))
    if blueprint.cores and not blueprint.floors:
        raise InputError("cores join `floors`; on one storey, list them as rooms", ("cores",))


def _check_counts(
    rooms: tuple[Room, ...], adjacencies: tuple[Adjacency, ...], cores: tuple[Room, ...]
) -> None:
    if not rooms:
        raise InputError("there must be at least one room", ("rooms",))
    _check_limit(sum(room.quantity for room in (*rooms, *cores)), MAX_ROOMS, "rooms")
    _check_limit(len(adjacencies), MAX_ADJACENCIES, "adjacencies")


def _check_names(
    blueprint: Blueprint, rooms: Rooms, adjacencies: tuple[Adjacency, ...], floor: KeyPath
) -> None:
    structures = Counter(item.name for item in blueprint.fixed)
    counts: Counter[str] = Counter()
    for path, room in rooms.items():
        if room.name in counts or room.name in structures:
            cause = f"the name {room.name!r} is used twice; rename one, or give a quantity"
            raise InputError(cause, (*path, "name"))
        counts[room.name] = room.quantity
    for path, room in rooms.items():
        for index, name in enumerate(room.via):
            _check_known(name, counts, (*path, "via", index))
        for index, name in enumerate(room.opens_to):
            _check_known(name, counts, (*path, "opens_to", index))
            if name == room.name and room.quantity == 1:
                raise InputError(f"{name!r} cannot open to itself", (*path, "opens_to", index))
    for index, adjacency in enumerate(adjacencies):
        path = (*floor, "adjacencies", index, "between")
        for end, name in enumerate(adjacency.between):
            _check_known(name, counts + structures, (*path, end))
        first, second = adjacency.between
        if first == second and (counts + structures)[first] < 2:
            raise InputError(f"there is only one {first!r}, so it cannot adjoin another", path)


def _check_known(name: str, known: Counter[str], path: KeyPath) -> None:
    if name not in known:
        raise InputError(f"no room is called {name!r}{suggestion(name, known)}", path)


def _check_site(blueprint: Blueprint) -> None:
    outline, metre = blueprint.outline, blueprint.metre
    x0, y0, x1, y1 = outline.bounds
    if (extent := max(x1 - x0, y1 - y0)) > 2 * MAX_LENGTH:
        raise InputError(
            f"is {extent:,.0f} {blueprint.units} across; check its units", ("boundary",)
        )
    if blueprint.corridor_width < DOOR_WIDTH * metre:
        least = f"{DOOR_WIDTH * metre:.3g} {blueprint.units}"
        raise InputError(f"must be at least a door's width, {least}", ("corridor", "width"))
    for index, item in enumerate(blueprint.fixed):
        if not (item.shape & outline).area:
            raise InputError(f"{item.name!r} lies outside the boundary", ("fixed", index))
    for key, thickness in attrs.asdict(blueprint.walls).items():
        if thickness and thickness > _THICKEST_WALL * metre:
            cause = f"a wall cannot be {thickness:g} {blueprint.units} thick; check its units"
            raise InputError(cause, ("walls", key))


def _check_entrance(blueprint: Blueprint) -> None:
    outline, metre = blueprint.outline, blueprint.metre
    if isinstance(side := blueprint._entrance, str):
        check_compass(side, "entrance")
        if not blueprint.entrance_walls:
            raise InputError(f"no outside wall faces {side}", ("entrance",))
    elif blueprint.entrance:
        if not all(abs(coordinate) <= MAX_COORDINATE for coordinate in blueprint.entrance):
            raise InputError("must be a point on the boundary", ("entrance",))
        point = Point(blueprint.entrance)
        if point.distance(outline.exterior) > STRAY * metre:
            x, y = shapely.shortest_line(outline.exterior, point).coords[0]
            cause = f"is not on the boundary; the nearest point on it is [{x:.10g}, {y:.10g}]"
            raise InputError(cause, ("entrance",))


def _check_facades(blueprint: Blueprint) -> None:
    if blueprint.facades is not None and blueprint.party_walls:
        raise InputError("give either `facades` or `party_walls`, not both", ("party_walls",))
    for key in ("facades", "party_walls"):
        _check_limit(len(stretches := getattr(blueprint, key) or ()), MAX_CORNERS, key)
        walls = outer_walls(blueprint.outline, courtyards=True) if stretches else ()
        for index, stretch in enumerate(stretches):
            check_compass(stretch, key, index)
            if isinstance(stretch, str):
                if not facing(walls, stretch, blueprint.north):  # type: ignore[arg-type]
                    raise InputError(f"no outside wall faces {stretch}", (key, index))
            elif not along(walls, [stretch], STRAY * blueprint.metre):
                raise InputError("this line does not run along the boundary", (key, index))


def _check_pins(blueprint: Blueprint, rooms: Rooms) -> None:
    earlier: list[tuple[str, Polygon]] = []
    for path, room in rooms.items():
        for pin in map(Polygon, room.pins):
            slack = 0.001 * pin.area
            if (pin - blueprint.outline).area > slack or (pin & blueprint.free).area <= slack:
                cause = f"{room.name!r} is pinned outside the boundary or on a fixed structure"
                raise InputError(cause, (*path, "pinned"))
            for name, other in earlier:
                if (pin & other).area > slack:
                    raise InputError(f"{room.name!r} overlaps {name!r}", (*path, "pinned"))
            earlier.append((room.name, pin))


def _check_fit(blueprint: Blueprint, rooms: Rooms, floor: KeyPath) -> None:
    units, available = blueprint.units, blueprint.free.area
    needed = sum(
        room.wanted_area * (room.quantity - len(room.pins))
        + sum(Polygon(p).area for p in room.pins)
        for room in rooms.values()
    )
    if needed > _OVERFILL * available:
        raise InputError(
            f"the rooms cannot fit: they need {needed:,.1f} {units}² and the floor has "
            f"{available:,.1f} {units}²; enlarge the boundary, or shrink or remove rooms",
            floor,
        )
    path, widest = max(rooms.items(), key=lambda item: item[1].least_width)
    if grown(blueprint.free, -0.499 * widest.least_width).is_empty:
        cause = (
            f"{widest.name!r} cannot fit: the floor is nowhere {widest.least_width:g} {units} wide"
        )
        raise InputError(cause, path)
