"""Checks that what a blueprint places, and the rooms that it lists, fit its outline."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import attrs
import shapely
from shapely import Geometry, Point, Polygon

from framework._errors import InputError, KeyPath, suggestion
from framework.layout._compass import POINTS, along, facing, outer_walls
from framework.layout._geometry import MAX_COORDINATE, MAX_CORNERS, grown
from framework.layout._kinds import WAYS_UP
from framework.layout._levels import outline_of
from framework.layout._names import BOUNDARY_SLACK, DOOR_WIDTH
from framework.layout._rooms import MAX_LENGTH, Room, Zone, check_compass, check_limit
from framework.layout._zoning import head_count

if TYPE_CHECKING:
    from framework.layout._blueprint import Blueprint

_OVERFILL = 1.05  # sizes are wishes, so rooms may shrink a little to fit
_THICKEST_WALL = 1.5  # metres

Rooms = dict[KeyPath, Room]


def check_site(blueprint: Blueprint) -> None:
    outline, metre = blueprint.outline, blueprint.metre
    x0, y0, x1, y1 = outline.bounds
    if (extent := max(x1 - x0, y1 - y0)) > 2 * MAX_LENGTH:
        raise InputError(
            f"is {extent:,.0f} {blueprint.units} across; check its units", ("boundary",)
        )
    if blueprint.corridor_width < DOOR_WIDTH * metre:
        least = f"{DOOR_WIDTH * metre:.3g} {blueprint.units}"
        raise InputError(f"must be at least a door's width, {least}", ("corridor", "width"))
    site = shapely.union_all([outline, *(outline_of(f, blueprint) for f in blueprint.floors)])
    for index, item in enumerate(blueprint.fixed):
        if not (item.shape & site).area:
            raise InputError(f"{item.name!r} lies outside the boundary", ("fixed", index))
    for key, thickness in attrs.asdict(blueprint.walls).items():
        if thickness and thickness > _THICKEST_WALL * metre:
            cause = f"a wall cannot be {thickness:g} {blueprint.units} thick; check its units"
            raise InputError(cause, ("walls", key))


def check_entrance(blueprint: Blueprint, ground: Rooms) -> None:
    outline, metre = blueprint.outline, blueprint.metre
    if (word := blueprint._entrance) in POINTS:
        if not blueprint.entrance_walls:
            raise InputError(f"no outside wall faces {word}", ("entrance",))
    elif isinstance(word, str):
        stairs = [room.name for room in ground.values() if room.use in WAYS_UP]
        if word not in stairs:
            hint = suggestion(word, (*POINTS, *stairs))
            raise InputError(f"{word!r} is neither a side nor a stair{hint}", ("entrance",))
    elif blueprint.entrance:
        if not all(abs(coordinate) <= MAX_COORDINATE for coordinate in blueprint.entrance):
            raise InputError("must be a point on the boundary", ("entrance",))
        point = Point(blueprint.entrance)
        if point.distance(outline.exterior) > BOUNDARY_SLACK * metre:
            x, y = shapely.shortest_line(outline.exterior, point).coords[0]
            cause = f"is not on the boundary; the nearest point on it is [{x:.10g}, {y:.10g}]"
            raise InputError(cause, ("entrance",))


def check_facades(blueprint: Blueprint) -> None:
    if blueprint.facades is not None and blueprint.party_walls:
        raise InputError("give either `facades` or `party_walls`, not both", ("party_walls",))
    for key in ("facades", "party_walls"):
        check_limit(len(stretches := getattr(blueprint, key) or ()), MAX_CORNERS, key)
        walls = outer_walls(blueprint.outline, courtyards=True) if stretches else ()
        for index, stretch in enumerate(stretches):
            check_compass(stretch, key, index)
            if isinstance(stretch, str):
                if not facing(walls, stretch, blueprint.north):  # type: ignore[arg-type]
                    raise InputError(f"no outside wall faces {stretch}", (key, index))
            elif not along(walls, [stretch], BOUNDARY_SLACK * blueprint.metre):
                raise InputError("this line does not run along the boundary", (key, index))


def check_pins(outline: Polygon, free: Geometry, rooms: Rooms) -> None:
    earlier: list[tuple[str, Polygon]] = []
    for path, room in rooms.items():
        for pin in map(Polygon, room.pins):
            slack = 0.001 * pin.area
            if (pin - outline).area > slack or (pin & free).area <= slack:
                cause = f"{room.name!r} is pinned outside the boundary or on a fixed structure"
                raise InputError(cause, (*path, "pinned"))
            for name, other in earlier:
                if (pin & other).area > slack:
                    raise InputError(f"{room.name!r} overlaps {name!r}", (*path, "pinned"))
            earlier.append((room.name, pin))


def check_fit(
    free: Geometry, units: str, rooms: Rooms, zones: Sequence[Zone], floor: KeyPath
) -> None:
    available = free.area
    needed = sum(
        room.wanted_area * (head_count(room, zones) - len(room.pins))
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
    if grown(free, -0.499 * widest.least_width).is_empty:
        cause = (
            f"{widest.name!r} cannot fit: the floor is nowhere {widest.least_width:g} {units} wide"
        )
        raise InputError(cause, path)
