"""The aims of a whole floor: its departments, its ways out, its corridors and its cores."""

from __future__ import annotations

import math
from bisect import bisect
from collections.abc import Iterator

import attrs
import numpy as np
import shapely
from shapely import Geometry

from framework.layout._aim import Aim
from framework.layout._blueprint import Blueprint
from framework.layout._floor_measures import Egress, Together, Within
from framework.layout._geometry import Point, grown
from framework.layout._habits import habit_of, is_home
from framework.layout._kinds import VERTICAL
from framework.layout._names import CORRIDOR
from framework.layout._place_measures import Nearness
from framework.layout._rooms import Room
from framework.layout._size_measures import Width

_DEPARTMENT_GAP = 3.0  # metres between two rooms of a department, as across a corridor
_DETACHED_SHARE = 0.05  # the share of a department that may lie apart
_HALL_WIDTH_WEIGHT, _CORRIDOR_WIDTH_WEIGHT = 0.15, 0.8
_MIN_EXIT_SEPARATION = 4.0  # metres; any closer, and one fire blocks both
_MAX_BEDROOMS = 8  # a floor with more is treated as a hotel's, not a house's
_STAIR_INSET = 6.0  # metres from the end of a floor
_LANDING_STAIR_WIDTH = 2.3  # metres, the width of a stair that is also the landing of flats
_STAIRS_APART_WEIGHT = 1.5
_ROOMS_PER_ESCAPE_WEIGHT = 40  # exits matter more on a floor with more rooms
_LOW_ESCAPE_WEIGHT = 0.25  # with many adjacencies, an escape habit must not outweigh one
_CORE_WEIGHT = 10.0  # a core outside another floor's outline makes the plan useless

# The floor areas, in square metres, that divide the size classes, and each class's usual exits and
# corridor width. Few people live on a floor of flats, so there the areas are doubled.
_AREAS = (300, 700, 2000)
_EXITS = (1, 2, 2, 3)
_CORRIDORS = (0.0, 1.5, 1.8, 2.1)
_USUAL_WALK, _USUAL_DEAD_END = 45.0, 15.0


def floor_aims(blueprint: Blueprint) -> Iterator[Aim]:
    yield from _departments(blueprint)
    yield from _escape(blueprint)
    yield from _corridor_widths(blueprint)
    yield from _cores(blueprint)


def exits_wanted(blueprint: Blueprint) -> int:
    return blueprint.escape.exits or _EXITS[_size_class(blueprint)]


def usual_corridor(blueprint: Blueprint) -> float:
    """The width that the brief gives, or else that of a floor of this size."""
    by_habit = 0 if blueprint.corridor._is_stated else _CORRIDORS[_size_class(blueprint)]
    return max(blueprint.corridor_width, by_habit * blueprint.metre)


def _size_class(blueprint: Blueprint) -> int:
    """An index into `_EXITS`. It is 0 for a house of any size, and where habits are off."""
    has_flats = bool(blueprint._index.dwellings)
    bedrooms = sum(room.use == "bedroom" for room in blueprint.wanted.values())
    is_house = not has_flats and is_home(blueprint.rooms) and bedrooms <= _MAX_BEDROOMS
    if blueprint.habits is False or is_house:
        return 0
    area = blueprint.outline.area / blueprint.metre**2
    return bisect(_AREAS, area / 2 if has_flats else area)


def _departments(blueprint: Blueprint) -> Iterator[Aim]:
    for zone_id, zone in blueprint.wanted_zones.items():
        rooms = tuple(key for key, room in blueprint.wanted.items() if room.zone == zone_id)
        if zone.kind == "department" and len(rooms) > 1:
            yield Aim(
                Together(rooms, _DEPARTMENT_GAP * blueprint.metre),
                term="zones",
                tolerance=_DETACHED_SHARE,
                forfeit=1.0,
                kind="together",
                about=(zone_id,),
                text=f"{zone_id} in one piece",
            )


def _escape(blueprint: Blueprint) -> Iterator[Aim]:
    escape, metre, units = blueprint.escape, blueprint.metre, blueprint.units
    is_large = _size_class(blueprint) > 0
    has_many_adjacencies = 2 * len(blueprint.adjacencies) > len(blueprint.wanted)
    weight = max(1.0, len(blueprint.wanted) / _ROOMS_PER_ESCAPE_WEIGHT)

    def aim(measure: Egress, about: str, text: str, is_stated: object) -> Aim:
        made = Aim(measure, weight, term="escape", kind="escape", about=(about,), text=text)
        if is_stated:
            return attrs.evolve(made, forfeit=2.0)
        return attrs.evolve(
            made, weight=_LOW_ESCAPE_WEIGHT if has_many_adjacencies else weight, habit=True
        )

    if (exits := exits_wanted(blueprint)) > 1:
        x0, y0, x1, y1 = blueprint.outline.bounds
        apart = max(_MIN_EXIT_SEPARATION * metre, math.hypot(x1 - x0, y1 - y0) / (exits + 1))
        text = f"{exits} {'stairs' if blueprint.arrival else 'exits'}, {apart:.0f} {units} apart"
        yield aim(Egress(exits=exits, apart=apart), "exits", text, escape.exits)
    if walk := escape.max_walk or is_large * _USUAL_WALK * metre:
        text = f"No walk to an exit over {walk:.3g} {units}"
        yield aim(Egress(walk=walk), "walk", text, escape.max_walk)
    if dead_end := escape.max_dead_end or is_large * _USUAL_DEAD_END * metre:
        text = f"No dead end over {dead_end:.3g} {units}"
        yield aim(Egress(dead_end=dead_end), "dead end", text, escape.max_dead_end)


def _corridor_widths(blueprint: Blueprint) -> Iterator[Aim]:
    """Unless the brief gives a width, a corridor is as wide as a hall, or more on a large floor."""
    habit = habit_of(Room("Hall", area=1, kind="hall"), blueprint.habits, blueprint.metre)
    if not (habit and habit.width):
        return
    widths: dict[str | None, float] = dict.fromkeys(
        blueprint._index.dwellings.values(), habit.width
    )
    if not blueprint.corridor._is_stated:
        widths[None] = max(habit.width, usual_corridor(blueprint))
    for dwelling, width in widths.items():
        weight = _CORRIDOR_WIDTH_WEIGHT if width > habit.width else _HALL_WIDTH_WEIGHT
        yield Aim(Width(CORRIDOR, width, dwelling), weight, term="width", habit=True)


def _cores(blueprint: Blueprint) -> Iterator[Aim]:
    stack, movable = blueprint._stack, blueprint.movable
    footprint = stack.footprint if stack else blueprint.outline
    if stack and (blueprint.outline - footprint).area > 0.001 * footprint.area:
        for key, room in movable.items():
            if room.use in VERTICAL or room.name in stack.cores:
                yield Aim(
                    Within(key, footprint), _CORE_WEIGHT, term="stacking", forfeit=_CORE_WEIGHT
                )
    stairs = [key for key, room in movable.items() if room.use == "stair" and not room.zone]
    for key in (key for key in stairs if movable[key].through and blueprint._index.dwellings):
        yield Aim(Width(key, _LANDING_STAIR_WIDTH * blueprint.metre), term="width", habit=True)
    if (stack or blueprint.arrival) and len(stairs) > 1 and footprint.area:
        places = _far_apart(footprint, len(stairs), _STAIR_INSET * blueprint.metre)
        for key, place in zip(stairs, places, strict=False):
            near = Nearness(key, place, _STAIR_INSET * blueprint.metre)
            yield Aim(near, _STAIRS_APART_WEIGHT, term="escape", habit=not blueprint.escape.exits)


def _far_apart(floor: Geometry, count: int, inset: float) -> list[Point]:
    """Places on a floor, well in from its walls, each as far as can be from those before."""
    inset = min(inset, 0.8 * shapely.maximum_inscribed_circle(floor, 0.1).length)
    points = shapely.get_coordinates(grown(floor, -inset).segmentize(inset))
    gaps, places = np.hypot(*(points - points.mean(axis=0)).T), []
    for number in range(count):
        x, y = points[gaps.round(3).argmax()].tolist()
        places.append((x, y))
        gaps = np.minimum(np.hypot(*(points - (x, y)).T), gaps if number else np.inf)
    return places
