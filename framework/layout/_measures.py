"""The few things that can be asked of a layout. Every wish and habit is one of these.

A measure names rooms by id, and its `miss` is 0 where it holds. That of a size is the relative
error, and most others are 1 where they do not hold. Where a measure lists rooms, any one will do.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from itertools import compress
from typing import Any, Literal

import attrs
import shapely
from attrs.validators import and_, ge, gt, lt
from shapely import Polygon

from framework._component import freeze
from framework.layout._compass import along, bearing
from framework.layout._geometry import Point, Segment, extents, grown
from framework.layout._inspection import Inspection
from framework.layout._layout import Layout
from framework.layout._names import CORRIDOR, DOOR_WIDTH, OUTSIDE, TOLERANCE

_FINITE: Any = and_(ge(0), lt(math.inf))
_ROUNDING = 1e-6
_HALVINGS = 12
_DOOR_SHARE = 0.6  # of a frontage that is wanted for a door; the rest may be its jambs


def _listed(value: Any) -> tuple[Any, ...]:
    return (value,) if isinstance(value, str) else freeze(value)


def _outside(value: float, low: float, high: float) -> float:
    return 1 - value / low if value < low else max(0.0, value / high - 1)


def _extent_behind(wall: Segment, shape: Polygon) -> float:
    _, across = extents(shape, -math.radians(bearing(wall)))
    return across


class Measure(ABC):
    """One of the measures below. A search knows just these, so plugins do not add to them."""

    @property
    def spaces(self) -> tuple[str, ...]:
        """The rooms, structures and corridor that it names."""
        named = (getattr(self, field, ()) for field in ("room", "rooms", "others", "barred", "to"))
        return tuple(name for field in named for name in _listed(field) if isinstance(name, str))

    @property
    def options(self) -> tuple[Measure, ...]:
        """The single measures of which any one will do: itself, unless it is an `AnyOf`."""
        return (self,)

    @abstractmethod
    def _miss(self, seen: Inspection) -> float: ...

    def _holds(self, seen: Inspection, tolerance: float) -> bool:
        return self._miss(seen) <= tolerance + _ROUNDING


@attrs.frozen
class Area(Measure):
    """A room's area, in the blueprint's `measure`, lies in a range.

    If it `grows`, the range rises with the share of spare floor that all such rooms get.
    """

    room: str
    low: float = attrs.field(validator=_FINITE)
    high: float = attrs.field(validator=gt(0))
    grows: bool = False

    def _miss(self, seen: Inspection) -> float:
        growth = seen.growth(self.room) if self.grows else 1
        return _outside(seen.sized[self.room].area, growth * self.low, growth * self.high)

    def _holds(self, seen: Inspection, tolerance: float) -> bool:
        # A room that has what it asked for is not at fault for having no share of the rest.
        high = self.high * (seen.growth(self.room) if self.grows else 1)
        return _outside(seen.sized[self.room].area, self.low, high) <= tolerance + _ROUNDING


@attrs.frozen
class Proportion(Measure):
    """The ratio of a room's long side to its short one lies in a range."""

    room: str
    low: float = attrs.field(validator=_FINITE)
    high: float = attrs.field(validator=gt(0))

    def _miss(self, seen: Inspection) -> float:
        short, long = seen.sides(self.room, seen.sized[self.room])
        return _outside(long / short, self.low, self.high)


@attrs.frozen
class Width(Measure):
    """A square this wide fits between the centre lines of a room's walls.

    For "corridor", the miss is the area that is narrower, in average rooms. It means the corridors
    of a `dwelling`, or else the common ones.
    """

    room: str
    least: float = attrs.field(validator=[gt(0), _FINITE])
    dwelling: str | None = None

    def _miss(self, seen: Inspection) -> float:
        if self.room == CORRIDOR:
            layout, half = seen.layout, self.least / 2 * (1 - 1e-3)
            own = (dwelling == self.dwelling for dwelling in layout.corridor_zones)
            ways = shapely.union_all(list(compress(layout.corridors, own)))
            narrow = max(0.0, ways.area - grown(grown(ways, -half), half).area)
            return narrow * len(layout.rooms) / layout.blueprint.free.area
        shape = seen.layout.rooms[self.room]
        short, long = seen.sides(self.room, shape)
        if shape.area > (1 - _ROUNDING) * short * long:
            return max(0.0, 1 - short / self.least)
        fits, step = 0.0, self.least * (1 - _ROUNDING)
        for _ in range(_HALVINGS):
            if not grown(shape, -(fits + step) / 2).is_empty:
                fits += step
            if fits >= self.least * (1 - _ROUNDING):
                return 0.0
            step /= 2
        return 1 - fits / self.least


@attrs.frozen
class Fill(Measure):
    """A room fills at least this share of its bounding box."""

    room: str
    least: float = attrs.field(default=1.0, validator=_FINITE)

    def _miss(self, seen: Inspection) -> float:
        shape = seen.layout.rooms[self.room]
        short, long = seen.sides(self.room, shape)
        return max(0.0, self.least - shape.area / (short * long))


@attrs.frozen
class Frontage(Measure):
    """A room has `length` of straight wall on one of `walls`, such as `blueprint.facade("south")`.

    It reaches `depth` behind that wall. Once the layout has windows or doors, the wall must also
    hold the `opening`.
    """

    room: str
    walls: tuple[Segment, ...] = attrs.field(converter=freeze)
    length: float = attrs.field(default=DOOR_WIDTH, validator=_FINITE)
    opening: Literal["window", "door"] | None = "window"
    depth: float = attrs.field(default=0.0, validator=_FINITE)

    def fronts(self, layout: Layout) -> list[Segment]:
        """The stretches of wall that will do, each with the room on its left."""
        return self._of(Inspection(layout).fronts(self.room, self.walls), layout)

    def _of(self, fronts: tuple[Segment, ...], layout: Layout) -> list[Segment]:
        shape, slack = layout.rooms[self.room], TOLERANCE * layout.blueprint.metre
        return [
            front
            for front in fronts
            if math.dist(*front) >= self.length - slack
            and (not self.depth or _extent_behind(front, shape) >= self.depth - slack)
        ]

    def _miss(self, seen: Inspection) -> float:
        layout = seen.layout
        fronts, slack = (
            self._of(seen.fronts(self.room, self.walls), layout),
            TOLERANCE * layout.blueprint.metre,
        )
        if self.opening == "window" and layout.windows:
            windows = [window.segment for window in layout.windows if window.room == self.room]
            return float(not (fronts and along(windows, self.walls, 5 * slack)))
        if self.opening == "door" and layout.doors:
            doors = [d.segment for d in layout.doors if set(d.between) == {self.room, OUTSIDE}]
            widths = (math.dist(*door) for door in along(doors, fronts, slack))
            return float(max(widths, default=0) < _DOOR_SHARE * self.length)
        return float(not fronts)


@attrs.frozen
class Adjoining(Measure):
    """One of `rooms` shares a door's width of wall with one of `others`, or if `apart`, none does.

    Both may name fixed structures, and `others` may name "corridor".
    """

    rooms: tuple[str, ...] = attrs.field(converter=_listed)
    others: tuple[str, ...] = attrs.field(converter=_listed)
    apart: bool = False

    def _miss(self, seen: Inspection) -> float:
        touch = any(seen.neighbours[room].intersection(self.others) for room in self.rooms)
        return float(touch == self.apart)


@attrs.frozen
class Doorway(Measure):
    """One of `rooms` has a door to one of `others`, and none to any of `barred`.

    `others` may name "corridor". Until the layout has doors, a wall that could take one counts.
    """

    rooms: tuple[str, ...] = attrs.field(converter=_listed)
    others: tuple[str, ...] = attrs.field(converter=_listed)
    barred: tuple[str, ...] = attrs.field(default=(), converter=_listed)

    def _miss(self, seen: Inspection) -> float:
        ways, barred = (seen.doors, self.barred) if seen.layout.doors else (seen.neighbours, ())
        return float(
            not any(
                ways[room].intersection(self.others) and ways[room].isdisjoint(barred)
                for room in self.rooms
            )
        )


@attrs.frozen
class FrontDoor(Measure):
    """The entrance, or a `dwelling`'s front door, opens into one of `rooms` or a "corridor"."""

    rooms: tuple[str, ...] = attrs.field(converter=_listed)
    dwelling: str | None = None

    def _miss(self, seen: Inspection) -> float:
        entries = seen.dwelling_entries[self.dwelling] if self.dwelling else seen.entries
        return float(entries.isdisjoint(self.rooms))


@attrs.frozen
class Nearness(Measure):
    """A room is near a point, or another room. Its miss is a half at the distance `reach`."""

    room: str
    to: Point | str = attrs.field(converter=freeze)
    reach: float = attrs.field(validator=[gt(0), _FINITE])

    def _miss(self, seen: Inspection) -> float:
        rooms = seen.layout.rooms
        target = rooms[self.to] if isinstance(self.to, str) else shapely.Point(self.to)
        distance = rooms[self.room].distance(target)
        return distance / (distance + self.reach)


@attrs.frozen
class Overlap(Measure):
    """A room covers at least `area` of `places`."""

    room: str
    places: tuple[Polygon, ...] = attrs.field(converter=freeze)
    area: float = attrs.field(validator=_FINITE)

    def _miss(self, seen: Inspection) -> float:
        shared = shapely.intersection(seen.layout.rooms[self.room], self.places)
        return float(shapely.area(shared).sum() < self.area)


@attrs.frozen
class AnyOf(Measure):
    """At least one of several measures holds."""

    measures: tuple[Measure, ...] = attrs.field(converter=freeze)

    @property
    def options(self) -> tuple[Measure, ...]:
        return tuple(option for measure in self.measures for option in measure.options)

    def _miss(self, seen: Inspection) -> float:
        return min(measure._miss(seen) for measure in self.measures)
