"""A blueprint's aims, and which of them a layout meets."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from typing import Literal, NamedTuple

from framework.layout._aim import Aim
from framework.layout._blueprint import Blueprint
from framework.layout._facts import LayoutFacts
from framework.layout._floor_aims import floor_aims
from framework.layout._habit_aims import habit_aims
from framework.layout._layout import Layout
from framework.layout._stated_aims import stated_aims


class Wish(NamedTuple):
    """The verdict on one wish or habit."""

    kind: Literal[
        "size", "adjacent", "apart", "daylight", "stacked", "facing", "door", "entrance",
        "together", "escape",
    ]  # fmt: skip
    """What sort of thing was asked for."""
    about: tuple[str, ...]
    """A room id, then the names of any rooms that it opens to; the two names of an adjacency;
    a department; or "exits", "walk" or "dead end"."""
    met: bool
    """Whether the layout has it."""
    text: str
    """The wish in words, as the report prints it."""


@lru_cache(maxsize=32)
def aims(blueprint: Blueprint) -> tuple[Aim, ...]:
    """What a one-storey blueprint asks for, what its rooms want by habit, and the floor's own."""
    return (*stated_aims(blueprint), *habit_aims(blueprint), *floor_aims(blueprint))


def wishes(layout: Layout) -> list[Wish]:
    """What the brief asks for: sizes, adjacencies, daylight, doors, escape and so on."""
    return _verdicts((aim for aim in aims(layout.blueprint) if not aim.habit), layout)


def habits(layout: Layout) -> list[Wish]:
    """What the rooms want by their kinds, where the brief does not say."""
    return _verdicts((aim for aim in aims(layout.blueprint) if aim.habit), layout)


def _verdicts(asked: Iterable[Aim], layout: Layout) -> list[Wish]:
    facts = LayoutFacts(layout)
    verdicts: list[Wish] = []
    for aim in (aim for aim in asked if aim.kind):
        met, text = aim.measure._holds(facts, aim.tolerance), aim.text
        if aim.kind == "size":
            if verdicts and verdicts[-1][:2] == (aim.kind, aim.about):  # a size is one wish
                met &= verdicts.pop().met
            text = f"{_size(facts, aim.about[0], with_area=not met)}, for {text}"
        verdicts.append(Wish(aim.kind, aim.about, met, text))  # type: ignore[arg-type]
    return verdicts


def _size(facts: LayoutFacts, room_id: str, with_area: bool) -> str:
    blueprint, shape = facts.layout.blueprint, facts.sized[room_id]
    (short, long), units = facts.sides(room_id, shape), blueprint.units
    text = f"{room_id} is {long:.1f} × {short:.1f} {units}"
    room = blueprint.wanted[room_id]
    if with_area and (room.area_range or not (room.length or room.width)):
        text += f" and {shape.area:.1f} {units}²"
    return text + " clear" * (blueprint.measure == "clear")
