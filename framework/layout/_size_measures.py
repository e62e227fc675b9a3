"""The measures of a room's size and shape."""

from __future__ import annotations

from itertools import compress

import attrs
import shapely
from attrs.validators import gt

from framework.layout._facts import LayoutFacts
from framework.layout._geometry import grown
from framework.layout._measures import FINITE, ROUNDING, Measure
from framework.layout._names import CORRIDOR

_HALVINGS = 12


def _outside(value: float, low: float, high: float) -> float:
    return 1 - value / low if value < low else max(0.0, value / high - 1)


@attrs.frozen
class Area(Measure):
    """A room's area, in the blueprint's `measure`, lies in a range."""

    room: str
    """The id of the room."""
    low: float = attrs.field(validator=FINITE)
    """The least area."""
    high: float = attrs.field(validator=gt(0))
    """The greatest area, which may be infinite."""
    grows: bool = False
    """Whether the range rises with the share of spare floor that all such rooms get."""

    def _miss(self, facts: LayoutFacts) -> float:
        growth = facts.growth(self.room) if self.grows else 1
        return _outside(facts.sized[self.room].area, growth * self.low, growth * self.high)

    def _holds(self, facts: LayoutFacts, tolerance: float) -> bool:
        # A room that has what it asked for is not at fault for having no share of the rest.
        high = self.high * (facts.growth(self.room) if self.grows else 1)
        return _outside(facts.sized[self.room].area, self.low, high) <= tolerance + ROUNDING


@attrs.frozen
class Proportion(Measure):
    """The ratio of a room's long side to its short one lies in a range."""

    room: str
    """The id of the room."""
    low: float = attrs.field(validator=FINITE)
    """The least ratio, which is 1 for a square."""
    high: float = attrs.field(validator=gt(0))
    """The greatest ratio."""

    def _miss(self, facts: LayoutFacts) -> float:
        short, long = facts.sides(self.room, facts.sized[self.room])
        return _outside(long / short, self.low, self.high)


@attrs.frozen
class Width(Measure):
    """A square of a given side fits between the centre lines of a room's walls.

    For "corridor", the miss is the area that is too narrow, divided by that of an average room.
    """

    room: str
    """The id of the room, or "corridor"."""
    least: float = attrs.field(validator=[FINITE, gt(0)])
    """The side of the square."""
    dwelling: str | None = None
    """For "corridor", the id of the dwelling whose corridors are meant. None: the common ones."""

    def _miss(self, facts: LayoutFacts) -> float:
        if self.room == CORRIDOR:
            layout, half = facts.layout, self.least / 2 * (1 - 1e-3)
            own = (dwelling == self.dwelling for dwelling in layout.corridor_zones)
            ways = shapely.union_all(list(compress(layout.corridors, own)))
            narrow = max(0.0, ways.area - grown(grown(ways, -half), half).area)
            return narrow * len(layout.rooms) / layout.blueprint.free.area
        shape = facts.layout.rooms[self.room]
        short, long = facts.sides(self.room, shape)
        if shape.area > (1 - ROUNDING) * short * long:
            return max(0.0, 1 - short / self.least)
        fits, step = 0.0, self.least * (1 - ROUNDING)
        for _ in range(_HALVINGS):
            if not grown(shape, -(fits + step) / 2).is_empty:
                fits += step
            if fits >= self.least * (1 - ROUNDING):
                return 0.0
            step /= 2
        return 1 - fits / self.least


@attrs.frozen
class Fill(Measure):
    """A room fills at least a given share of its bounding box."""

    room: str
    """The id of the room."""
    least: float = attrs.field(default=1.0, validator=FINITE)
    """The share. At 1, the room must be a rectangle."""

    def _miss(self, facts: LayoutFacts) -> float:
        shape = facts.layout.rooms[self.room]
        short, long = facts.sides(self.room, shape)
        return max(0.0, self.least - shape.area / (short * long))
