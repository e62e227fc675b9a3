"""The parts of a blueprint that describe the building round the rooms."""

from __future__ import annotations

from typing import ClassVar

import attrs
from shapely import Polygon, box

from framework._errors import InputError
from framework._options import marked, option
from framework.layout._geometry import Ring, check_ring
from framework.layout._hints import (
    BOUNDARY_HINTS,
    ESCAPE_HINTS,
    FLOOR_HINTS,
    STRUCTURE_HINTS,
    WALLS_HINTS,
)
from framework.layout._kinds import Kind, kind_of
from framework.layout._rooms import (
    Adjacency,
    Room,
    Zone,
    check_name,
    length_option,
    lengths_option,
)

MAX_FLOORS = 50
MAX_EXITS = 16


@attrs.frozen
class Structure:
    """Something that stays where it is: a core, a shaft or a column."""

    _hints: ClassVar = STRUCTURE_HINTS
    name: str = option(help="Several may share a name.")
    polygon: Ring = lengths_option(help="Its corners.")
    kind: Kind | None = option(
        None, "A stair or lift joins the storeys. Left out, the name decides."
    )

    def __attrs_post_init__(self) -> None:
        check_name(self.name)
        check_ring(self.polygon, "polygon")

    @property
    def shape(self) -> Polygon:
        """`polygon` as a shapely polygon."""
        return Polygon(self.polygon)

    @property
    def use(self) -> Kind:
        """`kind`, or the guess from the name."""
        return self.kind or kind_of(self.name)


@attrs.frozen
class Boundary:
    """The outline: a rectangle from the origin, or any polygon."""

    _hints: ClassVar = BOUNDARY_HINTS
    length: float | None = length_option("The rectangle's extent along x.")
    width: float | None = length_option("The rectangle's extent along y.")
    polygon: Ring = lengths_option((), "Its corners, in place of length and width.")
    holes: tuple[Ring, ...] = lengths_option((), "Courtyards and light wells.")

    def __attrs_post_init__(self) -> None:
        if (self.length or self.width) if self.polygon else not (self.length and self.width):
            raise InputError("give either a length and a width, or a polygon")
        if self.polygon:
            check_ring(self.polygon, "polygon")
        for index, hole in enumerate(self.holes):
            check_ring(hole, "holes", index)
        if not self.shape.is_valid:
            raise InputError("holes must lie inside the boundary, clear of each other", ("holes",))

    @property
    def shape(self) -> Polygon:
        """The outline as a shapely polygon, with its holes."""
        return Polygon(self.polygon or box(0, 0, self.length, self.width).exterior, self.holes)


@attrs.frozen
class Corridor:
    """What circulation must offer."""

    width: float | None = length_option("The least width. Left out, 1 m, and more by habit.")
    _is_assumed: bool = attrs.field(default=False, repr=False, metadata={"internal": True})
    """Plugins always find a `width`. This says that the brief gave none."""

    @property
    def _is_stated(self) -> bool:
        return bool(self.width) and not self._is_assumed


@attrs.frozen
class Walls:
    """How thick the walls are."""

    _hints: ClassVar = WALLS_HINTS
    inner: float | None = lengths_option(None, "Between rooms. Left out, 0.10 m.", minimum=0.01)
    outer: float | None = lengths_option(
        None, "Round the building. Left out, 0.24 m.", minimum=0.01
    )


@attrs.frozen
class Escape:
    """Wishes for the ways out of each floor. They are no check against a building code."""

    _hints: ClassVar = ESCAPE_HINTS
    exits: int | None = option(
        None,
        "At least this many, well apart: outside doors on the ground floor, and else stairs.",
        minimum=1,
        maximum=MAX_EXITS,
    )
    max_walk: float | None = length_option("From the furthest corner of a room to an exit.")
    max_dead_end: float | None = length_option("Along a corridor that leads out only one way.")


@attrs.frozen
class Floor:
    """One storey's rooms and wishes, or those of several alike."""

    _hints: ClassVar = FLOOR_HINTS
    rooms: tuple[Room, ...] = option(help="The rooms of this storey.")
    adjacencies: tuple[Adjacency, ...] = option(
        (), "Wishes that its rooms share a wall, or do not."
    )
    name: str = option("", "Its title on drawings, such as Ground floor.")
    zones: tuple[Zone, ...] = option((), "Its own, beside the blueprint's.")
    boundary: Boundary | None = marked("rectangle", option(None, "Left out: the blueprint's."))
    quantity: int = option(1, "How many floors alike.", minimum=1, maximum=MAX_FLOORS)
    level: int | None = option(
        None,
        "0 is the ground floor, and basements are below it. Left out, the floors' names decide.",
        minimum=-MAX_FLOORS,
        maximum=MAX_FLOORS,
    )

    def __attrs_post_init__(self) -> None:
        check_name(self.name, required=False)
