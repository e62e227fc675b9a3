"""A wish as data: what the report, the cost, the search, wall fitting and the tuners all read."""

from __future__ import annotations

import math
from collections.abc import Iterable

import attrs

from framework._errors import suggestion
from framework.layout._blueprint import Blueprint
from framework.layout._facts import LayoutFacts
from framework.layout._layout import Layout
from framework.layout._measures import Measure
from framework.layout._names import CORRIDOR
from framework.layout._place_measures import Nearness


@attrs.frozen
class Aim:
    """Something that a plan should achieve, and what it costs to miss it."""

    measure: Measure
    """What is wanted."""
    weight: float = 1.0
    """The price of a miss of 1."""
    term: str = attrs.field(default="aims", kw_only=True)
    """The term of a cost that it adds to."""
    tolerance: float = attrs.field(default=0.0, kw_only=True)
    """The greatest miss at which it still counts as met."""
    forfeit: float = attrs.field(default=0.0, kw_only=True)
    """A flat price on top where it is not met. Aims of one `kind` and `about` pay it once."""
    kind: str | None = attrs.field(default=None, kw_only=True)
    """The `Wish.kind` that the report lists it under. Only a blueprint's own aims are reported."""
    about: tuple[str, ...] = attrs.field(default=(), kw_only=True)
    """The names that the report lists it under, such as a room's id."""
    text: str = attrs.field(default="", kw_only=True)
    """What the report says of it."""
    habit: bool = attrs.field(default=False, kw_only=True)
    """Whether it comes from a room's kind, and not from the brief."""


def checked_aims(offered: Iterable[Aim], blueprint: Blueprint) -> list[Aim]:
    """Refuse a plugin's faulty aims now. Later they would fail in the search, which gets blamed."""
    if not isinstance(offered, Iterable):
        raise TypeError(f"`aims` returned {type(offered).__name__}, not a list of aims")
    aims = list(offered)
    known = {*blueprint.wanted, *(item.name for item in blueprint.fixed), CORRIDOR}
    for aim in aims:
        if not isinstance(aim, Aim):
            raise TypeError(f"`aims` gave {type(aim).__name__}, not an Aim")
        if not 0 <= aim.weight < math.inf:
            raise ValueError(f"an aim's weight must be finite and not negative: {aim.weight}")
        for measure in aim.measure.options:
            if not isinstance(room := getattr(measure, "room", ""), str):
                raise TypeError(f"a measure takes a room's id, not a {type(room).__name__}")
            ids = blueprint.wanted if isinstance(measure, Nearness) else known
            for name in measure.spaces:
                if name not in ids:
                    raise ValueError(f"no room has the id {name!r}{suggestion(name, ids)}")
    return aims


def prices(aims: Iterable[Aim], layout: Layout) -> dict[str, float]:
    """Return what `layout` pays for `aims`: weight times miss, summed for each term.

    Forfeits come under the term "unmet". A cost that offers aims adds these to its `terms`.
    """
    facts = LayoutFacts(layout)
    terms: dict[str, float] = {}
    forfeits: dict[object, float] = {}
    for aim in aims:
        miss = aim.measure._miss(facts)
        terms[aim.term] = terms.get(aim.term, 0.0) + aim.weight * miss
        if miss and aim.forfeit and not aim.measure._holds(facts, aim.tolerance):
            forfeits[(aim.kind, aim.about) if aim.kind else aim] = aim.forfeit
    return terms | ({"unmet": sum(forfeits.values())} if forfeits else {})
