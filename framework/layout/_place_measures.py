"""The measures of where a room lies, and what it opens to."""

from __future__ import annotations

import math
from typing import Literal

import attrs
import shapely
from attrs.validators import gt
from shapely import Polygon

from framework._options import freeze
from framework.layout._compass import along, bearing
from framework.layout._facts import LayoutFacts
from framework.layout._geometry import Point, Segment, extents
from framework.layout._layout import Layout
from framework.layout._measures import FINITE, Measure, listed
from framework.layout._names import DOOR_WIDTH, OUTSIDE, TOLERANCE

_DOOR_SHARE = 0.6  # of a frontage that is wanted for a door; the rest may be its jambs


def _extent_behind(wall: Segment, shape: Polygon) -> float:
    _, across = extents(shape, -math.radians(bearing(wall)))
    return across


@attrs.frozen
class Frontage(Measure):
    """A room has a straight stretch of certain outside walls, with a window or a door in it."""

    room: str
    """The id of the room."""
    walls: tuple[Segment, ...] = attrs.field(converter=freeze)
    """The walls that will do, such as `blueprint.facade("south")`."""
    length: float = attrs.field(default=DOOR_WIDTH, validator=FINITE)
    """The least length of the stretch."""
    opening: Literal["window", "door"] | None = "window"
    """What the stretch must hold, once the layout has any windows or doors."""
    depth: float = attrs.field(default=0.0, validator=FINITE)
    """How far the room must reach behind the stretch."""

    def fronts(self, layout: Layout) -> list[Segment]:
        """The stretches of wall that will do, each with the room on its left."""
        return self._of(LayoutFacts(layout).fronts(self.room, self.walls), layout)

    def _of(self, fronts: tuple[Segment, ...], layout: Layout) -> list[Segment]:
        shape, slack = layout.rooms[self.room], TOLERANCE * layout.blueprint.metre
        return [
            front
            for front in fronts
            if math.dist(*front) >= self.length - slack
            and (not self.depth or _extent_behind(front, shape) >= self.depth - slack)
        ]

    def _miss(self, facts: LayoutFacts) -> float:
        layout = facts.layout
        fronts, slack = (
            self._of(facts.fronts(self.room, self.walls), layout),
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
    """One of `rooms` shares a door's width of wall with one of `others`."""

    rooms: tuple[str, ...] = attrs.field(converter=listed)
    """Ids of rooms, or names of fixed structures. One name stands for a list of one."""
    others: tuple[str, ...] = attrs.field(converter=listed)
    """The same, or "corridor"."""
    apart: bool = False
    """Asks for the opposite: that none of them share such a wall."""

    def _miss(self, facts: LayoutFacts) -> float:
        touch = any(facts.neighbours[room].intersection(self.others) for room in self.rooms)
        return float(touch == self.apart)


@attrs.frozen
class Doorway(Measure):
    """One of `rooms` has a door to one of `others`, and none to any of `barred`.

    Until the layout has doors, a wall that could take one counts.
    """

    rooms: tuple[str, ...] = attrs.field(converter=listed)
    """Ids of rooms. One id stands for a list of one."""
    others: tuple[str, ...] = attrs.field(converter=listed)
    """Ids of rooms, or "corridor"."""
    barred: tuple[str, ...] = attrs.field(default=(), converter=listed)
    """Ids of the rooms that it must have no door to."""

    def _miss(self, facts: LayoutFacts) -> float:
        ways, barred = (facts.doors, self.barred) if facts.layout.doors else (facts.neighbours, ())
        return float(
            not any(
                ways[room].intersection(self.others) and ways[room].isdisjoint(barred)
                for room in self.rooms
            )
        )


@attrs.frozen
class FrontDoor(Measure):
    """The entrance, or a dwelling's front door, opens into one of `rooms`."""

    rooms: tuple[str, ...] = attrs.field(converter=listed)
    """Ids of rooms, or "corridor"."""
    dwelling: str | None = None
    """The id of the dwelling whose front door is meant. None means the building's entrance."""

    def _miss(self, facts: LayoutFacts) -> float:
        entries = facts.dwelling_entries[self.dwelling] if self.dwelling else facts.entries
        return float(entries.isdisjoint(self.rooms))


@attrs.frozen
class Nearness(Measure):
    """A room is near a point, or another room.

    The miss rises from 0 towards 1 with the distance.
    """

    room: str
    """The id of the room."""
    to: Point | str = attrs.field(converter=freeze)
    """A point, in the coordinates of the blueprint that the cost is given, or a room's id."""
    reach: float = attrs.field(validator=[FINITE, gt(0)])
    """The distance at which the miss is a half."""

    def __attrs_post_init__(self) -> None:
        if self.to is None:
            raise TypeError("Nearness needs a point or a room's id, not None")

    def _miss(self, facts: LayoutFacts) -> float:
        rooms = facts.layout.rooms
        target = rooms[self.to] if isinstance(self.to, str) else shapely.Point(self.to)
        distance = rooms[self.room].distance(target)
        return distance / (distance + self.reach)


@attrs.frozen
class Overlap(Measure):
    """A room covers at least `area` of `places`."""

    room: str
    """The id of the room."""
    places: tuple[Polygon, ...] = attrs.field(converter=freeze)
    """Polygons that do not overlap each other."""
    area: float = attrs.field(validator=FINITE)
    """The least area that the room shares with them, all together."""

    def _miss(self, facts: LayoutFacts) -> float:
        shared = shapely.intersection(facts.layout.rooms[self.room], self.places)
        return float(shapely.area(shared).sum() < self.area)
