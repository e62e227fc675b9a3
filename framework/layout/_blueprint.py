"""The brief for a building."""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar, Literal, NamedTuple

import attrs
import shapely
from shapely import Geometry, Polygon

from framework._options import JSON, marked, option
from framework.layout._building import Boundary, Corridor, Escape, Floor, Structure, Walls
from framework.layout._compass import (
    POINTS,
    Compass,
    Stretch,
    along,
    facing,
    outer_walls,
    select_walls,
)
from framework.layout._consistency import check_consistency
from framework.layout._envelope import fitting_rectangle
from framework.layout._features import features_of
from framework.layout._geometry import Point, Segment, main_axis, polygons
from framework.layout._habits import Habits
from framework.layout._hints import BLUEPRINT_HINTS
from framework.layout._levels import Stacking, levels
from framework.layout._names import BOUNDARY_SLACK, UNITS_PER_METRE
from framework.layout._room_index import RoomIndex
from framework.layout._rooms import Adjacency, Room, Zone, data_option, lengths_option

if TYPE_CHECKING:
    from framework.layout._layout import Layout

_WIDTH_KEPT = 0.99  # a corridor of exactly the wanted width must survive rounding
_ROUND_THE_CORNER = 0.3  # metres from the entrance within which another wall will do as well


class Thickness(NamedTuple):
    inner: float
    outer: float


_USUAL_WALLS = Thickness(inner=0.10, outer=0.24)  # metres


@attrs.frozen(kw_only=True)
class Blueprint:
    """An outline, a room list and the wishes between the rooms."""

    _hints: ClassVar = BLUEPRINT_HINTS
    name: str = option("", "The title on drawings.")
    units: Literal["m", "ft"] = marked("units", option("m", "The unit of every bare length."))
    boundary: Boundary | None = marked(
        "rectangle", option(None, "Left out: a rectangle that fits the rooms.")
    )
    _entrance: Point | Compass | str | None = lengths_option(
        None,
        "A point on the boundary, a side of it, or the stair that leads up to a lone floor. "
        "Left out: the search chooses.",
    )
    corridor: Corridor = option(Corridor(), "How wide corridors must be.")
    rooms: tuple[Room, ...] = option((), "The rooms of a building with one storey.")
    adjacencies: tuple[Adjacency, ...] = option((), "Wishes that rooms share a wall, or do not.")
    fixed: tuple[Structure, ...] = option((), "Structures that stand on every floor.")
    zones: tuple[Zone, ...] = option((), "Dwellings and departments.")
    escape: Escape = option(Escape(), "Wishes for the ways out of each floor.")
    floors: tuple[Floor, ...] = option((), "Several storeys, lowest first, in place of `rooms`.")
    cores: tuple[Room, ...] = option(
        (), "Stairs, lifts and shafts that the search puts at one place on every floor."
    )
    north: float = option(0.0, "Degrees clockwise from the y axis.", minimum=-360, maximum=360)
    facades: tuple[Stretch, ...] | None = lengths_option(
        None, "The sides, or stretches, of the boundary that may have windows. Left out: all."
    )
    party_walls: tuple[Stretch, ...] = lengths_option(
        (), "Those that may not, in place of `facades`."
    )
    measure: Literal["centre-line", "clear"] = option(
        "centre-line", "Whether rooms and corridors are sized between wall centres or wall faces."
    )
    walls: Walls = option(Walls(), "How thick the walls are.")
    habits: Habits = attrs.field(
        default=True,
        hash=False,
        metadata={"schema": {"description": "False turns habits off; a mapping changes them."}},
    )
    data: Mapping[str, JSON] | None = data_option()
    below: Layout | None = attrs.field(
        default=None, repr=False, hash=False, metadata={"internal": True}
    )
    """On an upper storey, the layout underneath."""
    _stack: Stacking | None = attrs.field(default=None, repr=False, metadata={"internal": True})

    def __attrs_post_init__(self) -> None:
        for field in ("facades", "party_walls"):
            if isinstance(word := getattr(self, field), str):
                object.__setattr__(self, field, (word,))
        check_consistency(self)

    @property
    def metre(self) -> float:
        """One metre in this blueprint's units. It is 1 for every blueprint that a pipeline sees."""
        return UNITS_PER_METRE[self.units]

    @property
    def level(self) -> int:
        """The storey that this is the blueprint of: 0 on the ground, and less in a basement."""
        return self._stack.level if self._stack else int(self.below is not None)

    @property
    def corridor_width(self) -> float:
        """The least width of a common corridor between centre lines, whatever the `measure`."""
        return (self.corridor.width or self.metre) + self._wall_allowance

    @property
    def hall_width(self) -> float:
        """The least width of a dwelling's own corridors, which need not match the common ones."""
        return min(self.corridor_width, self.metre + self._wall_allowance)

    @property
    def walkable_width(self) -> float:
        """The width at which the hard rules take a corridor to have kept its own."""
        return _WIDTH_KEPT * self.corridor_width

    @cached_property
    def wall_thickness(self) -> Thickness:
        """`walls`, with the usual thickness for any that it leaves out."""
        return Thickness(
            self.walls.inner or _USUAL_WALLS.inner * self.metre,
            self.walls.outer or _USUAL_WALLS.outer * self.metre,
        )

    @cached_property
    def entrance(self) -> Point | None:
        """Read back, it is a point or None. For a side, that is the middle of its longest wall."""
        if not isinstance(self._entrance, str):
            return self._entrance
        if self._entrance not in POINTS:
            return None
        (x0, y0), (x1, y1) = self.entrance_walls[0]
        return (x0 + x1) / 2, (y0 + y1) / 2

    @cached_property
    def entrance_walls(self) -> tuple[Segment, ...]:
        """The walls that the front door belongs in, longest first."""
        walls = outer_walls(self.outline, courtyards=False)
        if self._entrance in POINTS:
            walls = facing(walls, self._entrance, self.north)  # type: ignore[arg-type]
        elif self.has_entrance_point:
            point, reach = shapely.Point(self._entrance), _ROUND_THE_CORNER * self.metre
            walls = tuple(w for w in walls if shapely.LineString(w).distance(point) <= reach)
        else:
            walls = self.facade(courtyards=False) or walls
        return tuple(sorted(walls, key=lambda wall: -math.dist(*wall)))

    @property
    def has_entrance_point(self) -> bool:
        """Whether the front door must be at `entrance`, and not just in `entrance_walls`."""
        return isinstance(self._entrance, tuple)

    def facade(
        self, towards: Compass | None = None, *, courtyards: bool = True
    ) -> tuple[Segment, ...]:
        """The stretches of outline that may have windows, each with the building on its left."""
        walls = self._facades
        if not courtyards and self.outline.interiors:
            walls = along(
                walls, outer_walls(self.outline, courtyards=False), BOUNDARY_SLACK * self.metre
            )
        return facing(walls, towards, self.north) if towards else walls

    @cached_property
    def outline(self) -> Polygon:
        """The boundary, with its holes. Of several storeys, the ground floor's."""
        boundary = (self.floors and levels(self.floors)[0].boundary) or self.boundary
        return boundary.shape if boundary else fitting_rectangle(self)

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
        """Every single room of a one-storey blueprint by its id, such as "Bedroom 2".

        Each has the `through`, `via` and `daylight` that its habit supplies, and the id of its
        `zone`. Its sizes are in the blueprint's `measure`, except that `min_width` is always
        between centre lines.
        """
        return self._index.wanted

    @property
    def wanted_zones(self) -> Mapping[str, Zone]:
        """Every single zone of a one-storey blueprint by its id, such as "Flat 2"."""
        return self._index.zones

    def dwelling_of(self, room_id: str) -> str | None:
        """The id of the dwelling that a room is in. None for a common room, or any other name."""
        return self._index.dwellings.get(room_id)

    @cached_property
    def movable(self) -> Mapping[str, Room]:
        """Those of `wanted` that are not pinned."""
        return {room_id: room for room_id, room in self.wanted.items() if not room.pins}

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
        """Off the ground floor, the id of the stair that takes the entrance's place."""
        if isinstance(self._entrance, str) and self._entrance not in POINTS:
            return next(key for key, room in self.wanted.items() if room.name == self._entrance)
        below = self.below
        rising = [key for key in self.pinned if key in below.rooms] if below else list(self.wanted)
        by_use = {self.wanted[room_id].use: room_id for room_id in reversed(rising)}
        return (by_use.get("stair") or by_use.get("lift")) if self.level else None

    @cached_property
    def features(self) -> frozenset[str]:
        """What it has that a component may list as `unsupported`."""
        return features_of(self)

    @cached_property
    def _index(self) -> RoomIndex:
        return RoomIndex(self)

    @property
    def _wall_allowance(self) -> float:
        """What a clear width gains between centre lines, with an outer wall on one side."""
        walls = self.wall_thickness
        return (walls.inner + walls.outer) / 2 if self.measure == "clear" else 0.0

    @cached_property
    def _facades(self) -> tuple[Segment, ...]:
        listed = self.party_walls if self.facades is None else self.facades
        return select_walls(
            self.outline, listed, self.north, BOUNDARY_SLACK * self.metre, self.facades is not None
        )
