"""What a room's kind supplies where the brief is silent. The table itself is habits.yaml."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any, Literal, get_args

import attrs

from framework._document import Document
from framework._errors import InputError, suggestion
from framework._options import option
from framework._structuring import structure
from framework.layout._kinds import Kind, Variant, variant_of
from framework.layout._rooms import Room, length_option

TABLE = Path(__file__).with_name("habits.yaml")
_LENGTHS = ("frontage", "width", "outside_door", "depth")


@attrs.frozen(kw_only=True)
class Habit:
    """What rooms of one kind usually want. Keys that are left out keep their usual values."""

    daylight: bool | None = option(None, "True: it wants a window. False: it need not have one.")
    frontage: float | None = length_option("How much outside wall its daylight takes.")
    corner: bool | None = option(None, "It prefers a corner, for light from two sides.")
    borrows_light: tuple[Kind, ...] | None = option(
        None, "It can do without a window if it opens to a room of one of these kinds."
    )
    through: bool | Literal["main"] | None = option(
        None, "People may walk through it. `main`: in a home, or if it is the largest room."
    )
    width: float | None = length_option("The least comfortable width.")
    proportion: float | None = option(
        None, "The greatest ratio of its length to its width.", minimum=1, maximum=100
    )
    fill: float | None = option(
        None, "The least share of its bounding box. Under 1, it may be an L.", above=0, maximum=1
    )
    opens_from: tuple[Kind, ...] | None = option(
        None, "The kinds of room that its door belongs in. A corridor counts as a hall."
    )
    private: bool | None = option(
        None, "Its door matters more, and never opens on a living room, dining room or kitchen."
    )
    next_to: tuple[Kind, ...] | None = option(None, "It adjoins a room of one of these kinds.")
    away_from: tuple[Kind, ...] | None = option(None, "It would rather not adjoin these kinds.")
    near: tuple[Kind, ...] | None = option(None, "It would rather be near one of these kinds.")
    near_hall: bool | None = option(None, "It would rather adjoin a hall, wherever its door is.")
    front_door: int | None = option(
        None, "The front door opens into the room with the lowest rank. 0: never.", minimum=0
    )
    outside_door: float | None = length_option("It has a door to the outside, this wide.")
    depth: float | None = length_option("How far it reaches behind that door, or its window.")
    outside_door_side: Literal["street", "back", "any"] | None = option(
        None, "Where an outside door belongs. The street is on the entrance's side."
    )

    def _scaled(self, factor: float) -> Habit:
        lengths: dict[str, Any] = {
            key: max(length * factor, 0.1) for key in _LENGTHS if (length := getattr(self, key))
        }
        return attrs.evolve(self, **lengths)

    def _overriding(self, usual: Habit) -> Habit:
        own = attrs.asdict(self, recurse=False)
        return attrs.evolve(usual, **{key: v for key, v in own.items() if v is not None})


Habits = bool | Mapping[str, Habit | bool]


@cache
def _usual() -> Mapping[str, Habit]:
    return structure(Document.parse(TABLE.read_bytes(), TABLE.name).data, dict[str, Habit])


def check_habits(habits: Habits) -> None:
    known = (*get_args(Kind), *get_args(Variant))
    for kind, habit in ({} if isinstance(habits, bool) else habits).items():
        if kind not in known:
            cause = f"no kind of room is called {kind!r}{suggestion(str(kind), known)}"
            raise InputError(cause, ("habits", kind))
        if not isinstance(habit, Habit | bool):
            raise InputError("must be a Habit, true or false", ("habits", kind))


def in_metres(habits: Habits, metre: float) -> Habits:
    if isinstance(habits, bool):
        return habits
    return {k: h if isinstance(h, bool) else h._scaled(1 / metre) for k, h in habits.items()}


def habit_of(room: Room, habits: Habits, metre: float) -> Habit | None:
    """The usual habit of `room` with the blueprint's changes, or None where it is turned off."""
    if habits is False:
        return None
    changes = {} if habits is True else habits
    if changes.get(room.use) is False:
        return None
    habit = Habit()
    for row in filter(None, (room.use, variant_of(room.name, room.use))):
        if (change := changes.get(row, True)) is not False:
            habit = _usual().get(row, Habit())._scaled(metre)._overriding(habit)
            habit = habit if change is True else change._overriding(habit)
    return habit


def is_home(rooms: Iterable[Room]) -> bool:
    uses = {room.use for room in rooms}
    return "bedroom" in uses or {"living", "bathroom"} <= uses


def with_habit(room: Room, habit: Habit | None, household: Sequence[Room], has_flats: bool) -> Room:
    """`room`, with the ways in and the daylight that its habit supplies.

    `household` holds the rooms of its dwelling, or the common rooms of its floor.
    """
    if habit is None:
        return room
    through, via, daylight = room._through, room._via, room._daylight
    if through is None and habit.through == "main":
        largest = max(household, key=lambda other: other.wanted_area)
        through = is_home(household) or room.name == largest.name
    elif through is None:
        # The area of a stair that flats stand round includes its landing.
        is_landing = has_flats and room.use == "stair" and bool(room.area) and not room.length
        through = bool(habit.through) or is_landing
    if via is None and habit.opens_from:
        hosts = set(habit.opens_from) - {"hall", "reception"}  # `through` decides for these
        names = (
            other.name for other in household if other.use in hosts and other.name != room.name
        )
        via = tuple(dict.fromkeys(names))
    if daylight is None and habit.daylight and not habit.borrows_light:
        daylight = True
    return attrs.evolve(room, through=through, via=via, daylight=daylight)
