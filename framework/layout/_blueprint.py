"""The brief for a building."""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Literal

import attrs
import numpy as np
import shapely
from shapely import Geometry, Polygon

from framework._component import option
from framework.layout._brief import Adjacency, Boundary, Corridor, Floor, Room, Structure
from framework.layout._consistency import check_consistency
from framework.layout._geometry import Point, edges, main_axis, polygons, turned
from framework.layout._names import CORRIDOR, COURTYARD, OUTSIDE, UNITS_PER_METRE

if TYPE_CHECKING:
    from framework.layout._layout import Layout

_ROOM_SHARE = 0.82  # of an outline that we choose; circulation takes the rest


@attrs.frozen(kw_only=True)
class Blueprint:
    """An outline, a room list and the wishes between the rooms."""

    name: str = option("", "The title on drawings.")
    units: Literal["m", "ft"] = option("m", "The unit of every length.")
    boundary: Boundary | None = option(None, "Left out: a rectangle that fits the rooms.")
    entrance: Point | None = option(None, "A point on the boundary. Left out: the search chooses.")
    corridor: Corridor = option(Corridor())
    rooms: tuple[Room, ...] = option(())
    adjacencies: tuple[Adjacency, ...] = option(())
    fixed: tuple[Structure, ...] = option((), "Structures that stand on every floor.")
    floors: tuple[Floor, ...] = option(
        (), "Several storeys, ground floor first, in place of `rooms`."
    )
    cores: tuple[Room, ...] = option(
        (), "Stairs, lifts and shafts that the search puts at one place on every floor."
    )
    below: Layout | None = attrs.field(
        default=None, repr=False, hash=False, metadata={"internal": True}
    )
    """On an upper storey, the layout underneath."""

    def __attrs_post_init__(self) -> None:
        check_consistency(self)

    @property
    def metre(self) -> float:
        """One metre in this blueprint's units. It is 1 for every blueprint that a pipeline sees."""
        return UNITS_PER_METRE[self.units]

    @property
    def corridor_width(self) -> float:
        return self.corridor.width or self.metre

    @cached_property
    def outline(self) -> Polygon:
        """The boundary, with its holes."""
        return self.boundary.shape if self.boundary else self._fitting_rectangle()

    @cached_property
    def axis(self) -> float:
        """The angle in radians by which the building is turned off the axes."""
        return main_axis(self.outline)

    @cached_property
    def free(self) -> Geometry:
        """What rooms and corridors must tile: the outline less the fixed structures."""
        if not self.fixed:
            return self.outline
        return self.outline.difference(shapely.union_all([item.shape for item in self.fixed]))

    @cached_property
    def wanted(self) -> Mapping[str, Room]:
        """Every single room of a one-storey blueprint by its id, such as "Bedroom 2"."""
        reserved = {OUTSIDE, COURTYARD, CORRIDOR}
        taken = reserved | {room.name for room in self.rooms} | {item.name for item in self.fixed}
        wanted = {}
        for room in self.rooms:
            if room.quantity == 1 and room.name not in reserved:
                wanted[room.name] = room
                continue
            for number in range(1, room.quantity + 1):
                room_id = f"{room.name} {number}"
                while room_id in taken:
                    room_id += "′"
                taken.add(room_id)
                wanted[room_id] = attrs.evolve(
                    room, quantity=1, pinned=room.pins[number - 1 : number]
                )
        return wanted

    @cached_property
    def pinned(self) -> Mapping[str, Polygon]:
        """Where the pinned rooms stand, by id."""
        return {
            room_id: max(polygons(Polygon(room.pins[0]) & self.free), key=shapely.area)
            for room_id, room in self.wanted.items()
            if room.pins
        }

    @cached_property
    def arrival(self) -> str | None:
        """On an upper storey, the id of the stair that takes the entrance's place."""
        if self.below is None:
            return None
        from_below = [room_id for room_id in self.pinned if room_id in self.below.rooms]
        by_use = {self.wanted[room_id].use: room_id for room_id in reversed(from_below)}
        return by_use.get("stair") or by_use.get("lift")

    @cached_property
    def features(self) -> frozenset[str]:
        """What it has that a component may list as `unsupported`."""
        ends = edges(self.outline.exterior)
        runs = np.abs(turned(ends[:, 1] - ends[:, 0], -self.axis))
        shell = Polygon(self.outline.exterior)
        rooms = [*self.rooms, *self.cores, *(room for f in self.floors for room in f.rooms)]
        storeys = len(self.floors) > 1 or self.below is not None
        present = {
            "concave": shell.convex_hull.area > 1.0001 * shell.area,
            "slanted": runs.min(axis=1).max() > 0.002 * self.metre,
            "holes": bool(self.outline.interiors),
            "fixed": bool(self.fixed),
            "pinned": storeys or any(room.pins for room in rooms),
            "storeys": storeys,
        }
        return frozenset(feature for feature, is_present in present.items() if is_present)

    def _fitting_rectangle(self) -> Polygon:
        storeys = [(*floor.rooms, *self.cores) for floor in self.floors] or [self.rooms]
        rooms = [room for storey in storeys for room in storey]
        area = max(sum(room.wanted_area * room.quantity for room in storey) for storey in storeys)
        area = area / _ROOM_SHARE + sum(item.shape.area for item in self.fixed)
        width = max(math.sqrt(area / 1.4), *(max(room.size[1], room.least_width) for room in rooms))
        length = max(area / width, *(room.size[0] for room in rooms))
        placed = [item.polygon for item in self.fixed] + [pin for r in rooms for pin in r.pins]
        corners = [(0, 0), (math.ceil(length * 10) / 10, math.ceil(width * 10) / 10)]
        return shapely.MultiPoint(corners + [point for ring in placed for point in ring]).envelope
