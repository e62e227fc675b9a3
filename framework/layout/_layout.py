"""One floor in vector form: classified polygons on wall centre lines."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import Literal

import attrs
import numpy as np
import shapely
from shapely import Geometry, Polygon

from framework._options import freeze
from framework.layout._blueprint import Blueprint
from framework.layout._geometry import Point, Segment, extents, own_axis, turned


@attrs.frozen
class Door:
    """A door, or an opening with no leaf, in the wall between two spaces."""

    between: tuple[str, str]
    """Room ids, "corridor" or "outside"."""
    segment: Segment
    """The opening, along the wall. The hinge is at its first point."""
    swing: Literal["left", "right"] | None = None
    """The side that the leaf opens to, looking along the segment. None: an opening with no leaf."""


@attrs.frozen
class Window:
    """A window in an outside wall."""

    room: str
    """The id of the room that it lights."""
    segment: Segment
    """Its two ends, on the wall's centre line."""


@attrs.frozen
class Furniture:
    """A piece of furniture, as a rectangle whose back is at -y before it is turned."""

    room: str
    """The id of the room that it stands in."""
    kind: str
    """What it is, such as "table". Drawings choose a symbol by this."""
    centre: Point
    """The middle of the rectangle."""
    width: float
    """Its extent along its own x axis."""
    depth: float
    """Its extent along its own y axis, from back to front."""
    angle: float = 0.0
    """How far it is turned, in degrees anticlockwise."""

    @property
    def shape(self) -> Polygon:
        """The floor that it covers."""
        corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (self.width / 2, self.depth / 2)
        return Polygon(turned(corners, np.radians(self.angle)) + self.centre)


@attrs.frozen
class Layout:
    """One floor, and the one-storey blueprint that it answers. Change it with `attrs.evolve`.

    Rooms and corridors are shapely polygons that meet on the centre lines of the walls.

    >>> from framework.layout import Boundary, Room, faults
    >>> blueprint = Blueprint(boundary=Boundary(5, 4), rooms=[Room("Study", 5, 3)])
    >>> rooms, corridors = {"Study": shapely.box(0, 1, 5, 4)}, [shapely.box(0, 0, 5, 1)]
    >>> faults(Layout(blueprint, rooms, corridors), doors=False)
    []
    """

    blueprint: Blueprint = attrs.field(repr=False)
    """The blueprint of this storey alone."""
    rooms: Mapping[str, Polygon]
    """The polygon of each room, by its id in `blueprint.wanted`."""
    corridors: tuple[Polygon, ...] = attrs.field(default=(), converter=freeze)
    """The circulation. With the rooms, it tiles `blueprint.free`."""
    doors: tuple[Door, ...] = attrs.field(default=(), converter=freeze)
    """The doors and openings, once a tuner has added them."""
    windows: tuple[Window, ...] = attrs.field(default=(), converter=freeze)
    """The windows, once a tuner has added them."""
    furniture: tuple[Furniture, ...] = attrs.field(default=(), converter=freeze)
    """The furniture, once a tuner has added it."""
    notes: tuple[str, ...] = attrs.field(default=(), converter=freeze)
    """What the user should know, such as furniture that did not fit."""
    halls: Mapping[str, Geometry] = attrs.field(factory=dict)
    """By the id of a dwelling, the floor that its own corridors lie on."""

    @cached_property
    def corridor_zones(self) -> tuple[str | None, ...]:
        """For each corridor, the id of the dwelling that most of it is in, or None if it is common.

        A wall stands between corridors that differ in this.
        """
        zones: list[str | None] = [None] * len(self.corridors)
        if self.halls and self.corridors:
            ids, floors = list(self.halls), list(self.halls.values())
            for way, hall in shapely.STRtree(floors).query(self.corridors).T:
                if (self.corridors[way] & floors[hall]).area > self.corridors[way].area / 2:
                    zones[way] = ids[hall]
        return tuple(zones)

    @cached_property
    def repeats(self) -> bool:
        """Whether it is the floor below over again, down to its doors and furniture."""
        below = self.blueprint.below
        return below is not None and attrs.evolve(below, blueprint=self.blueprint) == self

    def axis(self, room_id: str) -> float:
        """The angle in radians that a room is square to: the building's, or else its wing's."""
        blueprint = self.blueprint
        if "slanted" not in blueprint.features:
            return blueprint.axis
        return own_axis(self.rooms[room_id], blueprint.axis)

    def size(self, room_id: str) -> tuple[float, float]:
        """A room's extent along its `axis`, and across it."""
        return extents(self.rooms[room_id], self.axis(room_id))


# The two classes name each other, so Blueprint could not resolve this one by itself.
attrs.resolve_types(Blueprint, localns={"Layout": Layout})
