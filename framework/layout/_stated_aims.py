"""The aims that a brief states. Each wish is defined here, and nowhere else."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import partial

from framework.layout._aim import Aim
from framework.layout._blueprint import Blueprint
from framework.layout._measures import Measure
from framework.layout._names import DOOR_WIDTH
from framework.layout._place_measures import Adjoining, Doorway, Frontage, Nearness, Overlap
from framework.layout._rooms import Room
from framework.layout._size_measures import Area, Fill, Proportion

_AREA_SLACK = 0.10
_RANGE_SLACK = 0.002
_PROPORTION_SLACK = 0.25
_ANY_PROPORTION = 2.0  # for a room with only an area, and no habit
_AREA_ONLY_WEIGHT = 3.0  # for a room of which the brief gives nothing but the area
_OVERSIZE_WEIGHT = 0.35  # keeps rooms from taking all spare floor, so that corridors get some
_OUTSIDE_DOOR = 1.2  # metres of wall
_WINDOW = 1.2
_PIPE_AREA = 0.5  # square metres
_RECEPTION_REACH = 5.0  # metres


def stated_aims(blueprint: Blueprint) -> Iterator[Aim]:
    for room_id, room in blueprint.movable.items():
        yield from _sizes(blueprint, room_id, room)
    yield from _adjacencies(blueprint)
    for room_id, room in blueprint._index.stated.items():
        if room.daylight:
            yield _wish(
                daylight(blueprint, room_id),
                ("daylight", "daylight"),
                (room_id,),
                f"{room_id} on an outside wall",
            )
    yield from _stacking(blueprint)
    for room_id, room in blueprint._index.stated.items():
        yield from _facing_and_outside_door(blueprint, room_id, room)
        yield from _doors(blueprint, room_id, room)
    yield from _reception(blueprint)


def daylight(blueprint: Blueprint, room_id: str, length: float | None = None) -> Frontage:
    is_open_air = blueprint.wanted[room_id].use == "balcony"
    length = length or DOOR_WIDTH * blueprint.metre
    return Frontage(room_id, blueprint.facade(), length, None if is_open_air else "window")


def outside_door(blueprint: Blueprint, room_id: str) -> Frontage:
    """The room's habit says how wide the door is, and how deep the room must be behind it."""
    habit, metre = blueprint._index.habits[room_id], blueprint.metre
    width, depth = (habit.outside_door, habit.depth) if habit else (None, None)
    length = max(_OUTSIDE_DOOR * metre, (width or 0) + 0.3 * metre)
    return Frontage(room_id, blueprint.facade(courtyards=False), length, "door", depth or 0)


def ids_named(blueprint: Blueprint, *names: str, beside: str | None = None) -> tuple[str, ...]:
    """The ids of the rooms with these names, and the names that are fixed structures'.

    With `beside`, a name means the rooms in that room's zone, if the zone has any of that name.
    """
    found: list[str] = []
    for name in names:
        rooms = blueprint._index.named.get(name, [])
        zone = beside and blueprint.wanted[beside].zone
        found += [key for key in rooms if beside and blueprint.wanted[key].zone == zone] or rooms
    return (*found, *dict.fromkeys(item.name for item in blueprint.fixed if item.name in names))


def _wish(
    measure: Measure,
    kind_and_term: tuple[str, str],
    about: tuple[str, ...],
    text: str,
    weight: float = 1.0,
) -> Aim:
    kind, term = kind_and_term
    return Aim(measure, weight, term=term, forfeit=weight, kind=kind, about=about, text=text)


def _sizes(blueprint: Blueprint, room_id: str, room: Room) -> Iterator[Aim]:
    area, has_sides = room.wanted_area, bool(room.length or room.width)
    text = _wanted_size(room, blueprint.units)
    size = partial(Aim, forfeit=1.0, kind="size", about=(room_id,), text=text)
    weight = 1.0 if has_sides else _AREA_ONLY_WEIGHT
    if room.area_range:
        yield size(Area(room_id, *room.area_range), weight, term="area", tolerance=_RANGE_SLACK)
        is_centred = has_sides or room.area
        yield Aim(Area(room_id, area, area), 1.0 if is_centred else 0.1, term="area")
    else:
        yield size(Area(room_id, area, area, True), weight, term="area", tolerance=_AREA_SLACK)
        if not has_sides or blueprint.measure == "clear":
            yield Aim(Area(room_id, 0, area), _OVERSIZE_WEIGHT, term="area")
    habit = blueprint._index.habits[room_id]
    if has_sides or not (habit and habit.proportion):
        low, high = (room.aspect, room.aspect) if has_sides else (1, _ANY_PROPORTION)
        yield size(Proportion(room_id, low, high), term="aspect", tolerance=_PROPORTION_SLACK)
    yield Aim(
        Fill(room_id, habit.fill if habit and habit.fill and not has_sides else 1), term="fill"
    )


def _wanted_size(room: Room, units: str) -> str:
    parts = []
    if room.length or room.width:
        parts.append(f"{room.size[0]:.3g} × {room.size[1]:.3g}")
    elif room.area:
        parts.append(f"{room.area:.4g} {units}²")
    if room.area_range:
        low, high = room.area_range
        bounds = f"{low:.4g} to {high:.4g}" if low else f"{high:.4g} or less"
        parts.append(f"{low:.4g} {units}² or more" if math.isinf(high) else f"{bounds} {units}²")
    return f"a wanted {', '.join(parts)}"


def _adjacencies(blueprint: Blueprint) -> Iterator[Aim]:
    """An adjacency between two rooms of a zone holds in each copy of that zone."""
    for adjacency in (adjacency for adjacency in blueprint.adjacencies if adjacency.weight):
        (first, second), weight = adjacency.between, adjacency.weight
        kind, words = ("adjacent", "next to") if weight > 0 else ("apart", "away from")
        ends = ids_named(blueprint, first), ids_named(blueprint, second)
        zoned: defaultdict[str | None, tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
        for end, keys in enumerate(ends):
            for key in filter(blueprint.wanted.__contains__, keys):
                zoned[blueprint.wanted[key].zone][end].append(key)
        copies = {
            z: pair
            for z, pair in zoned.items()
            if z and all(pair) and len({*pair[0], *pair[1]}) > 1
        }
        for zone, (rooms, others) in copies.items() if len(copies) > 1 else [(None, ends)]:
            text = f"{first} {words} {second}" + (f" in {zone}" if zone else "")
            about = (first, second, zone) if zone else (first, second)
            measure = Adjoining(rooms, others, weight < 0)
            yield _wish(measure, (kind, "adjacency"), about, text, abs(weight))


def _stacking(blueprint: Blueprint) -> Iterator[Aim]:
    if (below := blueprint.below) is None:
        return
    plumbing = tuple(below.rooms[key] for key, room in below.blueprint.wanted.items() if room.wet)
    for room_id, room in blueprint.wanted.items():
        if room.wet and plumbing:
            measure = Overlap(room_id, plumbing, _PIPE_AREA * blueprint.metre**2)
            yield _wish(measure, ("stacked", "stacking"), (room_id,), f"{room_id} over a wet room")


def _facing_and_outside_door(blueprint: Blueprint, room_id: str, room: Room) -> Iterator[Aim]:
    if room.facing:
        habit = blueprint._index.habits[room_id]
        length = (habit and habit.frontage) or _WINDOW * blueprint.metre
        opening = daylight(blueprint, room_id).opening
        measure = Frontage(room_id, blueprint.facade(room.facing), length, opening)
        yield _wish(measure, ("facing", "daylight"), (room_id,), f"{room_id} facing {room.facing}")
    if room.outside_door:
        text = f"{room_id} with its own door to the outside"
        yield _wish(outside_door(blueprint, room_id), ("door", "doors"), (room_id,), text)


def _doors(blueprint: Blueprint, room_id: str, room: Room) -> Iterator[Aim]:
    kind_and_term = ("door", "doors")
    if entered_from := tuple(
        key for key in ids_named(blueprint, *room.via, beside=room_id) if key != room_id
    ):
        text = f"{room_id} entered from {' or '.join(room.via)}"
        yield _wish(Doorway(room_id, entered_from), kind_and_term, (room_id, *room.via), text)
        # As many en suites as bedrooms: each bedroom should have one.
        alike = ids_named(blueprint, room.name, beside=room_id)
        if len(entered_from) == len(alike) > 1 and room_id == alike[0]:
            yield from (Aim(Doorway(alike, source), term="doors") for source in entered_from)
    for name in room.opens_to:
        others = tuple(key for key in ids_named(blueprint, name, beside=room_id) if key != room_id)
        yield _wish(
            Doorway(room_id, others), kind_and_term, (room_id, name), f"{room_id} open to {name}"
        )


def _reception(blueprint: Blueprint) -> Iterator[Aim]:
    desks = [key for key, room in blueprint.wanted.items() if room.use == "reception"]
    if desks and blueprint.entrance and blueprint.has_entrance_point:
        reach = _RECEPTION_REACH * blueprint.metre
        yield Aim(Nearness(desks[0], blueprint.entrance, reach), term="reception")
