"""Keeps the doors of a finished floor in its walls while the floor is changed."""

from __future__ import annotations

from collections.abc import Collection, Iterable

import attrs
import shapely
from shapely import LineString

from framework import Context, InputError
from framework.layout import (
    CORRIDOR,
    DOOR_WIDTH,
    OUTSIDE,
    TOLERANCE,
    Door,
    Layout,
    Tuner,
    Wall,
    faults,
    walls,
)
from framework_service._partitions import Point, Segment, WallAxis, partitions

_JAMB = 0.1  # metres of wall beside a door, where there is room for it
_WALL_TOLERANCE = 5 * TOLERANCE


def with_door_moved(layout: Layout, index: int, to: Point) -> Layout:
    """A door goes to the nearest place in a wall of either of its rooms, or else of the outside."""
    door, others = layout.doors[index], layout.doors[:index] + layout.doors[index + 1 :]
    if OUTSIDE in door.between:
        inside = {*layout.rooms, CORRIDOR}
        choices = [w for w in walls(layout) if OUTSIDE in w.between and w.between[0] in inside]
    elif rooms := layout.rooms.keys() & door.between:
        choices = [wall for wall in partitions(layout) if rooms & set(wall.between)]
    else:  # the front door of a dwelling
        choices = [wall for wall in partitions(layout) if wall.between == door.between]
    moved = _placed_in_wall(layout, door, choices, to)
    if not moved:
        raise InputError("no wall there is long enough for a door", ("to",))
    if any(_overlap(moved, other, layout.blueprint.metre) for other in others):
        raise InputError("another door is in the way", ("to",))
    return attrs.evolve(layout, doors=(*others[:index], moved, *others[index:]))


def carried_doors(before: Layout, after: Layout, wall: Segment, distance: float) -> list[Door]:
    """Doors go with a wall that has moved, and slide along one that it has cut short."""
    axis, slack = WallAxis(wall), _WALL_TOLERANCE * before.blueprint.metre
    new_walls, doors = walls(after), []
    for door in before.doors:
        own = [wall for wall in new_walls if set(wall.between) == set(door.between)]
        span, moved = axis.span(door.segment, slack), door
        if span and 0 < sum(span) / 2 < axis.length:
            start, end = (axis.at(axis.locate(point)[0], distance) for point in door.segment)
            moved = attrs.evolve(door, segment=(start, end))
        line = LineString(moved.segment)
        if any(LineString(wall.segment).buffer(slack).covers(line) for wall in own):
            doors.append(moved)
        elif slid := _placed_in_wall(before, door, own, line.centroid.coords[0]):
            doors.append(slid)
    return doors


def with_doors_added(
    layout: Layout, tuner: Tuner, doorless: Collection[str], context: Context
) -> Layout:
    """Add the doors that `tuner` would give the `doorless` rooms, and any that mend a fault."""
    min_faults = len(faults(layout, doors=False))
    if not doorless and len(faults(layout)) == min_faults:
        return layout
    retuned = tuner.tune(attrs.evolve(layout, doors=()), context)

    def adding(door: Door) -> Layout:
        is_entrance = door == retuned.doors[0] and OUTSIDE in door.between
        doors = (door, *layout.doors) if is_entrance else (*layout.doors, door)
        return attrs.evolve(layout, doors=doors)

    for door in retuned.doors:
        if any(room_id in door.between for room_id in doorless):
            layout = adding(door)
    broken = len(faults(layout))
    for door in retuned.doors:
        is_joined = any(set(door.between) == set(other.between) for other in layout.doors)
        is_new = not is_joined or set(door.between) == {CORRIDOR}  # one for each dwelling
        if broken > min_faults and is_new and (fewer := len(faults(adding(door)))) < broken:
            layout, broken = adding(door), fewer
    return retuned if broken > min_faults and len(faults(retuned)) < broken else layout


def _placed_in_wall(
    layout: Layout, door: Door, choices: Iterable[Wall], near: Point
) -> Door | None:
    """`door`, moved to the nearest wall that is long enough. It swings into the same space."""
    metre, point = layout.blueprint.metre, shapely.Point(near)
    fitting = [wall for wall in choices if wall.length >= DOOR_WIDTH * metre]
    if not fitting:
        return None
    wall = min(fitting, key=lambda wall: LineString(wall.segment).distance(point))
    if door.swing and wall.between[1] == _swung_into(layout, door) != wall.between[0]:
        wall = wall.reversed()
    axis = WallAxis(wall.segment)
    jamb = min(_JAMB * metre, (axis.length - DOOR_WIDTH * metre) / 2)
    width = min(WallAxis(door.segment).length, axis.length - 2 * jamb)
    start = min(max(axis.locate(near)[0] - width / 2, jamb), axis.length - jamb - width)
    ends = axis.at(start), axis.at(start + width)
    if start <= axis.length - start - width:  # the hinge is on the side of the nearer corner
        return Door(wall.between, ends, door.swing and "left")
    return Door(wall.between, (ends[1], ends[0]), door.swing and "right")


def _swung_into(layout: Layout, door: Door) -> str:
    axis, step = WallAxis(door.segment), _JAMB * layout.blueprint.metre
    point = shapely.Point(axis.at(axis.length / 2, step if door.swing == "left" else -step))
    if not layout.blueprint.outline.contains(point):
        return OUTSIDE
    return next((key for key, shape in layout.rooms.items() if shape.contains(point)), CORRIDOR)


def _overlap(door: Door, other: Door, metre: float) -> bool:
    axis = WallAxis(door.segment)
    span = axis.span(other.segment, _WALL_TOLERANCE * metre) or (0, 0)
    return span[0] < axis.length and span[1] > 0
