"""The aims that rooms have by habit. Whatever the brief states takes the place of a habit."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from functools import partial

import attrs

from framework.layout._aim import Aim
from framework.layout._blueprint import Blueprint
from framework.layout._compass import bearing, facing
from framework.layout._habits import Habit, is_home
from framework.layout._measures import AnyOf, Measure
from framework.layout._names import CORRIDOR
from framework.layout._place_measures import Adjoining, Doorway, Frontage, FrontDoor, Nearness
from framework.layout._rooms import Room
from framework.layout._size_measures import Fill, Proportion, Width
from framework.layout._stated_aims import daylight, ids_named, outside_door

_DAY_ROOMS = ("living", "dining", "kitchen")
_WASHROOMS = ("bathroom", "toilet")
_WINDOW_WALL, _DOOR_AND_WINDOW = 1.0, 2.8  # metres of outside wall
_NEAR_REACH = 4.0  # metres
_MAX_COMPARED = 4  # with more rooms than this to be near, `near` is dropped
_ROOMS_OFF_CORRIDORS = 12  # from this many rooms on, the lobby should open to a corridor

# How much each habit matters, as a share of its term's weight.
_WIDE_FRONTAGE = 0.22
_OPEN_PLAN = 0.03  # just enough to put an opening in a wall that the rooms share anyway
_ORDINARY_DOOR = 0.25
_CORNER = 0.5
_NEXT_TO, _SHARED_PLUMBING, _AWAY_FROM, _NEAR_HALL = 0.3, 0.9, 0.25, 0.3
_DOOR_SIDE = 0.7
_NEAR = 0.8
_OPEN_STAIR = 1.5
_PUBLIC_ENTRANCE = 3.0  # for the front door of a building that is not a home
_IN_A_DWELLING = 2.0  # for a flat's door and room shapes, so that they steer the flat's outline
_IRREGULAR_SHAPE = 2.0
_IN_A_DETAILED_BRIEF = 0.2  # where a workplace's brief gives sizes and adjacencies

# The misses beyond which the report mentions a habit.
_PROPORTION_SLACK = 0.25
_SHAPE_SLACK = 0.05
_MIN_FILL = 0.75


def habit_aims(blueprint: Blueprint) -> Iterator[Aim]:
    habits = {key: habit for key in blueprint.wanted if (habit := blueprint._index.habits[key])}
    is_detailed = bool(blueprint.adjacencies) and not is_home(blueprint.rooms)
    for room_id, habit in habits.items():
        room = blueprint._index.stated[room_id]
        if room_id in blueprint.movable and not (room.length or room.width):
            yield from _shape(blueprint, room_id, room, habit)
        share = _IN_A_DETAILED_BRIEF if is_detailed and room.length and room.width else 1
        for aim in (
            *_light(blueprint, room_id, room, habit),
            *_entry(blueprint, room_id, room, habit),
        ):
            yield attrs.evolve(aim, weight=share * aim.weight)
        yield from _neighbours(blueprint, room_id, room, habit)
        yield from _outside_door(blueprint, room_id, room, habit)
    for dwelling, household in blueprint._index.households.items():
        if own := {key: habits[key] for key in household if key in habits}:
            yield from _front_door(blueprint, dwelling, own)
            yield from _shared_washroom(blueprint, own)


def _habit(
    measure: Measure, kind: str, term: str, room_id: str, text: str, weight: float = 1.0
) -> Aim:
    return Aim(measure, weight, term=term, kind=kind, about=(room_id,), text=text, habit=True)


def _others_of_kinds(blueprint: Blueprint, room_id: str, kinds: Iterable[str]) -> tuple[str, ...]:
    """The other rooms of these kinds in a room's household."""
    return tuple(key for key in blueprint._index.of_kinds(room_id, kinds) if key != room_id)


def _is_in_a_home(blueprint: Blueprint, room_id: str) -> bool:
    return is_home(blueprint._index.household(room_id).values())


def _names_or(blueprint: Blueprint, room_ids: Iterable[str]) -> str:
    wanted = blueprint.wanted
    names = dict.fromkeys(wanted[key].name if key in wanted else "a hall" for key in room_ids)
    return " or ".join(list(names)[:4])


def _has_adjacency(blueprint: Blueprint, room: Room) -> bool:
    return any(room.name in adjacency.between for adjacency in blueprint.adjacencies)


def _shape(blueprint: Blueprint, room_id: str, room: Room, habit: Habit) -> Iterator[Aim]:
    shape = partial(Aim, kind="size", about=(room_id,), text="a comfortable shape", habit=True)
    weight = _IN_A_DWELLING if blueprint.dwelling_of(room_id) else 1
    if habit.proportion:
        measure = Proportion(room_id, 1, habit.proportion)
        yield shape(measure, weight, term="aspect", tolerance=_PROPORTION_SLACK)
    if habit.width and not room.min_width:
        width = min(habit.width, 0.95 * room.wanted_area**0.5)  # a small room cannot be wider
        yield shape(Width(room_id, width), term="width", tolerance=_SHAPE_SLACK)
    least = min(_MIN_FILL, habit.fill or 1)
    yield shape(
        Fill(room_id, least), weight * _IRREGULAR_SHAPE, term="fill", tolerance=_SHAPE_SLACK
    )


def _light(blueprint: Blueprint, room_id: str, room: Room, habit: Habit) -> Iterator[Aim]:
    has_outer_door = room.outside_door or (habit.front_door and room.use == "reception")
    if has_outer_door and blueprint.wanted[room_id].daylight:
        yield Aim(
            daylight(blueprint, room_id, _DOOR_AND_WINDOW * blueprint.metre),
            0.5,
            term="daylight",
            habit=True,
        )
    if not habit.daylight or room._daylight is not None or room.facing:
        return
    window = daylight(blueprint, room_id, _WINDOW_WALL * blueprint.metre)
    if habit.frontage:
        wide = daylight(blueprint, room_id, min(habit.frontage, room.size[1]))
        depth = min(habit.depth or 0, room.wanted_area**0.5)
        yield Aim(attrs.evolve(wide, depth=depth), _WIDE_FRONTAGE, term="daylight", habit=True)
        if habit.corner:
            yield from _corner(blueprint, wide)
    if not habit.borrows_light:
        yield _habit(window, "daylight", "daylight", room_id, f"{room_id} on an outside wall")
        return
    light_sources = _others_of_kinds(blueprint, room_id, habit.borrows_light)
    measure = AnyOf((window, Doorway(room_id, light_sources))) if light_sources else window
    text = f"{room_id} with a window"
    text += f", or open to {_names_or(blueprint, light_sources)}" if light_sources else ""
    yield _habit(measure, "daylight", "daylight", room_id, text)
    if light_sources and _is_in_a_home(blueprint, room_id) and not _has_adjacency(blueprint, room):
        yield Aim(Doorway(room_id, light_sources), _OPEN_PLAN, term="doors", habit=True)


def _corner(blueprint: Blueprint, window: Frontage) -> Iterator[Aim]:
    """A window in a wall along each of the building's two axes."""
    turn = -math.degrees(blueprint.axis)
    sides = [facing(window.walls, a, turn) + facing(window.walls, a + 180, turn) for a in (0, 90)]
    for walls in sides if all(sides) else ():
        yield Aim(attrs.evolve(window, walls=walls), _CORNER, term="daylight", habit=True)


def _entry(blueprint: Blueprint, room_id: str, room: Room, habit: Habit) -> Iterator[Aim]:
    halls = _others_of_kinds(blueprint, room_id, ["hall"])
    if room.use == "stair" and halls and not room.via and _is_in_a_home(blueprint, room_id):
        text = f"{room_id} open to {_names_or(blueprint, halls)}"
        yield _habit(Doorway(room_id, halls), "door", "doors", room_id, text, _OPEN_STAIR)
    if not habit.opens_from or room.via or room_id == blueprint.arrival:
        return
    ways = blueprint.wanted[room_id].via
    entered_from = tuple(
        key
        for key in _others_of_kinds(blueprint, room_id, habit.opens_from)
        if blueprint.wanted[key].through or blueprint.wanted[key].name in ways
    )
    entered_from += (CORRIDOR,) * ("hall" in habit.opens_from)
    if entered_from:
        asked = {*entered_from, *ids_named(blueprint, *room.opens_to, beside=room_id)}
        day_rooms = _others_of_kinds(blueprint, room_id, _DAY_ROOMS) if habit.private else ()
        asked |= {key for key in day_rooms if room.name in blueprint.wanted[key].opens_to}
        measure = Doorway(
            room_id, entered_from, tuple(key for key in day_rooms if key not in asked)
        )
        text = f"{room_id} entered from {_names_or(blueprint, entered_from)}"
        yield _habit(
            measure, "door", "doors", room_id, text, 1 if habit.private else _ORDINARY_DOOR
        )


def _neighbours(blueprint: Blueprint, room_id: str, room: Room, habit: Habit) -> Iterator[Aim]:
    if _has_adjacency(blueprint, room):
        return
    alike = blueprint._index.of_kinds(room_id, [room.use])
    others = blueprint._index.of_kinds(room_id, habit.next_to or ())
    if room_id == alike[0] and set(others) - {room_id}:  # one room of the kind is enough
        partners = _names_or(blueprint, (key for key in others if key != room_id))
        subject = room_id if blueprint.dwelling_of(room_id) else _names_or(blueprint, alike)
        text = f"{subject} next to {partners}"
        weight = _SHARED_PLUMBING if room.wet else _NEXT_TO
        yield _habit(Adjoining(alike, others), "adjacent", "adjacency", room_id, text, weight)
    if avoided := _others_of_kinds(blueprint, room_id, habit.away_from or ()):
        yield Aim(Adjoining(room_id, avoided, apart=True), _AWAY_FROM, term="adjacency", habit=True)
    # An en suite, or any room with a `via`, counts only for the rooms that it is entered from.
    served = [
        key
        for key in _others_of_kinds(blueprint, room_id, habit.near or ())
        if room.name in blueprint.wanted[key].via or not blueprint.wanted[key].via
    ]
    if 0 < len(served) <= _MAX_COMPARED:
        near = AnyOf(tuple(Nearness(room_id, key, _NEAR_REACH * blueprint.metre) for key in served))
        yield Aim(near, _NEAR, term="adjacency", habit=True)
    if habit.near_hall and not room.via:
        halls = (*_others_of_kinds(blueprint, room_id, ["hall"]), CORRIDOR)
        yield Aim(Adjoining(room_id, halls), _NEAR_HALL, term="adjacency", habit=True)


def _outside_door(blueprint: Blueprint, room_id: str, room: Room, habit: Habit) -> Iterator[Aim]:
    by_habit = habit.outside_door and room.outside_door is None and not blueprint.arrival
    if not (by_habit or room.outside_door):
        return
    door = outside_door(blueprint, room_id)
    if by_habit:
        yield _habit(door, "door", "doors", room_id, f"{room_id} with a way in from outside")
    if blueprint.entrance and habit.outside_door_side in ("street", "back"):
        street = bearing(blueprint.entrance_walls[0])
        front = facing(door.walls, street, 0)
        back = tuple(wall for wall in door.walls if wall not in front)
        if front and back:
            side: Frontage = attrs.evolve(
                door, walls=front if habit.outside_door_side == "street" else back
            )
            yield Aim(side, _DOOR_SIDE, term="doors", habit=True)


def _front_door(
    blueprint: Blueprint, dwelling: str | None, habits: dict[str, Habit]
) -> Iterator[Aim]:
    household = blueprint._index.households[dwelling]
    if (blueprint.arrival and not dwelling) or len(household) == 1:
        return
    at_home = bool(dwelling) or is_home(household.values())
    ranks = {
        key: habit.front_door
        for key, habit in habits.items()
        if habit.front_door and blueprint.wanted[key].through
        if not (at_home and habit.through == "main")
    }
    rooms = tuple(key for key, rank in ranks.items() if rank == min(ranks.values()))
    has_halls = isinstance(blueprint.habits, bool) or blueprint.habits.get("hall") is not False
    if rooms or (at_home and has_halls):
        rooms = rooms or (CORRIDOR,)
        door = f"The front door of {dwelling}" if dwelling else "The front door"
        text = f"{door} opening into {_names_or(blueprint, rooms)}"
        weight = _IN_A_DWELLING if dwelling else 1 if at_home else _PUBLIC_ENTRANCE
        yield _habit(FrontDoor(rooms, dwelling), "entrance", "doors", rooms[0], text, weight)
        if not at_home and len(household) >= _ROOMS_OFF_CORRIDORS:
            yield Aim(Doorway(rooms, CORRIDOR), term="doors", habit=True)


def _shared_washroom(blueprint: Blueprint, habits: dict[str, Habit]) -> Iterator[Aim]:
    """Nobody should have to cross another's bedroom to wash."""
    of_kinds = partial(blueprint._index.of_kinds, next(iter(habits)))
    washrooms = tuple(key for key in of_kinds(_WASHROOMS) if key in habits)
    bedrooms = of_kinds(["bedroom"])
    are_all_behind = all(blueprint.wanted[key].via for key in washrooms)
    if 0 < len(washrooms) < len(bedrooms) and are_all_behind:
        halls = (*of_kinds(["hall"]), CORRIDOR)
        text = f"{_names_or(blueprint, washrooms)} also entered from a hall"
        yield _habit(Doorway(washrooms, halls), "door", "doors", washrooms[0], text, 0.5)
