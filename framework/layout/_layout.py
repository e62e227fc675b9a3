"""One floor in vector form: classified polygons on wall centre lines."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import Literal

import attrs
import numpy as np
import shapely
from shapely import Geometry, Polygon

from framework._component import freeze
from framework.layout._blueprint import Blueprint
from framework.layout._geometry import Point, Segment, extents, own_axis, turned


@attrs.frozen
class Door:
    between: tuple[str, str]
    """Room ids, "corridor" or "outside"."""
    segment: Segment
    """The opening, along the wall. The hinge is at its first point."""
    swing: Literal["left", "right"] | None = None
    """The side that the leaf opens to, looking along the segment. None: an opening with no leaf."""


@attrs.frozen
class Window:
    room: str
    segment: Segment


@attrs.frozen
class Furniture:
    """A rectangle `width` along its own x axis and `depth` along y, with its back at -y."""

    room: str
    kind: str
    centre: Point
    width: float
    depth: float
    angle: float = 0.0
    """Degrees anticlockwise."""

    @property
    def shape(self) -> Polygon:
        corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (self.width / 2, self.depth / 2)
        return Polygon(turned(corners, np.radians(self.angle)) + self.centre)


@attrs.frozen
class Layout:
    """One floor, and the one-storey blueprint that it answers. Change it with `attrs.evolve`."""

    blueprint: Blueprint = attrs.field(repr=False)
    rooms: Mapping[str, Polygon]
    """By the ids of `blueprint.wanted`."""
    corridors: tuple[Polygon, ...] = attrs.field(default=(), converter=freeze)
    doors: tuple[Door, ...] = attrs.field(default=(), converter=freeze)
    windows: tuple[Window, ...] = attrs.field(default=(), converter=freeze)
    furniture: tuple[Furniture, ...] = attrs.field(default=(), converter=freeze)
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
