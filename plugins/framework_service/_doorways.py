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
from framework_service._partitions import Axis, Point, Segment, partitions

_JAMB = 0.1  # metres of wall beside a door, where there is room for it
_IN_THE_WALL = 5 * TOLERANCE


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
    moved = _hung(layout, door, choices, to)
    if not moved:
        raise InputError("no wall there is long enough for a door", ("to",))
    if any(_overlap(moved, other, layout.blueprint.metre) for other in others):
        raise InputError("another door is in the way", ("to",))
    return attrs.evolve(layout, doors=(*others[:index], moved, *others[index:]))


def carried_doors(before: Layout, after: Layout, wall: Segment, distance: float) -> list[Door]:
    """Doors go with a wall that has moved, and slide along one that it has cut short."""
    axis, slack = Axis(wall), _IN_THE_WALL * before.blueprint.metre
    standing, doors = walls(after), []
    for door in before.doors:
        own = [wall for wall in standing if set(wall.between) == set(door.between)]
        span, moved = axis.span(door.segment, slack), door
        if span and 0 < sum(span) / 2 < axis.length:
            start, end = (axis.at(axis.locate(point)[0], distance) for point in door.segment)
            moved = attrs.evolve(door, segment=(start, end))
        line = LineString(moved.segment)
        if any(LineString(wall.segment).buffer(slack).covers(line) for wall in own):
            doors.append(moved)
        elif slid := _hung(before, door, own, line.centroid.coords[0]):
            doors.append(slid)
    return doors


def with_doors_added(
    layout: Layout, tuner: Tuner, bare: Collection[str], context: Context
) -> Layout:
    """Of the doors that `tuner` would place, those of the `bare` rooms, and any that are needed."""
    least = len(faults(layout, doors=False))
    if not bare and len(faults(layout)) == least:
        return layout
    afresh = tuner.tune(attrs.evolve(layout, doors=()), context)

    def adding(door: Door) -> Layout:
        is_entrance = door == afresh.doors[0] and OUTSIDE in door.between
        doors = (door, *layout.doors) if is_entrance else (*layout.doors, door)
        return attrs.evolve(layout, doors=doors)

    for door in afresh.doors:
        if any(room_id in door.between for room_id in bare):
            layout = adding(door)
    broken = len(faults(layout))
    for door in afresh.doors:
        is_joined = any(set(door.between) == set(other.between) for other in layout.doors)
        is_new = not is_joined or set(door.between) == {CORRIDOR}  # as every dwelling's may be
        if broken > least and is_new and (fewer := len(faults(adding(door)))) < broken:
            layout, broken = adding(door), fewer
    return afresh if broken > least and len(faults(afresh)) < broken else layout


def _hung(layout: Layout, door: Door, choices: Iterable[Wall], near: Point) -> Door | None:
    """A door of `layout` in the nearest wall that takes one. It swings into the same space."""
    metre, point = layout.blueprint.metre, shapely.Point(near)
    fitting = [wall for wall in choices if wall.length >= DOOR_WIDTH * metre]
    if not fitting:
        return None
    wall = min(fitting, key=lambda wall: LineString(wall.segment).distance(point))
    if door.swing and wall.between[1] == _swung_into(layout, door) != wall.between[0]:
        wall = wall.reversed()
    axis = Axis(wall.segment)
    jamb = min(_JAMB * metre, (axis.length - DOOR_WIDTH * metre) / 2)
    width = min(Axis(door.segment).length, axis.length - 2 * jamb)
    start = min(max(axis.locate(near)[0] - width / 2, jamb), axis.length - jamb - width)
    ends = axis.at(start), axis.at(start + width)
    if start <= axis.length - start - width:  # the hinge is on the side of the nearer corner
        return Door(wall.between, ends, door.swing and "left")
    return Door(wall.between, (ends[1], ends[0]), door.swing and "right")


def _swung_into(layout: Layout, door: Door) -> str:
    axis, step = Axis(door.segment), _JAMB * layout.blueprint.metre
    point = shapely.Point(axis.at(axis.length / 2, step if door.swing == "left" else -step))
    if not layout.blueprint.outline.contains(point):
        return OUTSIDE
    return next((key for key, shape in layout.rooms.items() if shape.contains(point)), CORRIDOR)


def _overlap(door: Door, other: Door, metre: float) -> bool:
    axis = Axis(door.segment)
    span = axis.span(other.segment, _IN_THE_WALL * metre) or (0, 0)
    return span[0] < axis.length and span[1] > 0
