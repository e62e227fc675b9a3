"""The parts of a blueprint, as users write them. Each checks what it can check alone."""

from __future__ import annotations

import math
import unicodedata

import attrs
from shapely import Polygon, box

from framework._component import option
from framework._errors import InputError
from framework.layout._geometry import Ring, check_ring
from framework.layout._kinds import WET, Kind, kind_of

MAX_ROOMS = 500
MAX_LENGTH = 10_000
MAX_NAME = 100
_ASSUMED_ASPECT = 4 / 3


def _length(help: str) -> float | None:
    return option(None, help, minimum=0.1, maximum=MAX_LENGTH)


def check_name(name: str, *, required: bool = True) -> None:
    if required and not name.strip():
        raise InputError("the name is empty", ("name",))
    if len(name) > MAX_NAME:
        raise InputError(f"the name is over the limit of {MAX_NAME} characters", ("name",))
    if any(unicodedata.category(c) in ("Cc", "Cs") or c in "\ufffe\uffff" for c in name):
        raise InputError(f"the name {name!r} holds a control character", ("name",))


@attrs.frozen
class Room:
    """A wanted room, or several alike. Give its length and width, or its area."""

    name: str = option(help="What the plan, the adjacencies and `via` call it.")
    length: float | None = _length("Wanted length. The room may lie either way round.")
    width: float | None = _length("Wanted width.")
    area: float | None = option(
        None, "Wanted area, in place of length and width.", minimum=0.01, maximum=MAX_LENGTH**2
    )
    quantity: int = option(1, "How many there are.", minimum=1, maximum=MAX_ROOMS)
    through: bool = option(False, "People may walk through it to reach other rooms.")
    via: tuple[str, ...] = option((), "Rooms that it may be entered from, besides circulation.")
    daylight: bool = option(False, "It wants an outside wall.")
    min_width: float | None = _length("A width that it must have; otherwise half the wanted one.")
    pinned: Ring | tuple[Ring, ...] = option(
        (), "A polygon that holds it in place, or a list of them for the first few of several."
    )
    kind: Kind | None = option(None, "What it is for. Left out, the name decides.")

    def __attrs_post_init__(self) -> None:
        check_name(self.name)
        for ring in self.pins:
            check_ring(ring, "pinned")
        if len(self.pins) > self.quantity:
            raise InputError(f"{len(self.pins)} places for {self.quantity} rooms", ("pinned",))
        given = sum(size is not None for size in (self.length, self.width, self.area))
        if not self.area and given < 2 and (given or not self.pins):
            raise InputError(f"{self.name!r} needs a length and a width, or an area")
        if self.area and given == 3 and not math.isclose(self.area, self.wanted_area, rel_tol=0.05):
            raise InputError(f"is not length × width, which is {self.wanted_area:g}", ("area",))

    @property
    def pins(self) -> tuple[Ring, ...]:
        """`pinned` as a list of polygons, however it was written."""
        rings: tuple[Ring, ...] = self.pinned  # type: ignore[assignment]
        is_one_ring = rings and rings[0] and not isinstance(rings[0][0], tuple)
        return (rings,) if is_one_ring else rings  # type: ignore[return-value]

    @property
    def size(self) -> tuple[float, float]:
        """The wanted long and short sides. An area alone is taken to be 4:3."""
        if self.length and self.width:
            sides = self.length, self.width
        elif self.area:
            side = self.length or self.width or math.sqrt(self.area * _ASSUMED_ASPECT)
            sides = side, self.area / side
        else:
            (a, b, c, *_) = Polygon(self.pins[0]).oriented_envelope.exterior.coords
            sides = math.dist(a, b), math.dist(b, c)
        return max(sides), min(sides)

    @property
    def wanted_area(self) -> float:
        return math.prod(self.size)

    @property
    def aspect(self) -> float:
        """The wanted ratio of the long side to the short one."""
        long, short = self.size
        return long / short

    @property
    def least_width(self) -> float:
        """The hard rule: a square this wide must fit in the room."""
        return max(self.size[1] / 2, self.min_width or 0)

    @property
    def use(self) -> Kind:
        """`kind`, or the guess from the name."""
        return self.kind or kind_of(self.name)

    @property
    def wet(self) -> bool:
        return self.use in WET


@attrs.frozen
class Adjacency:
    """A wish that two rooms, or a room and a fixed structure, share a wall."""

    between: tuple[str, str] = option(help="Two names. Of several alike, any one meets the wish.")
    weight: float = option(
        1.0, "How much it matters. A negative weight keeps them apart.", minimum=-1e3, maximum=1e3
    )


@attrs.frozen
class Structure:
    """Something that stays where it is: a core, a shaft or a column."""

    name: str = option(help="Several may share a name.")
    polygon: Ring = option(help="Its corners.")
    kind: Kind | None = option(
        None, "A stair or lift joins the storeys. Left out, the name decides."
    )

    def __attrs_post_init__(self) -> None:
        check_name(self.name)
        check_ring(self.polygon, "polygon")

    @property
    def shape(self) -> Polygon:
        return Polygon(self.polygon)

    @property
    def use(self) -> Kind:
        """`kind`, or the guess from the name."""
        return self.kind or kind_of(self.name)


@attrs.frozen
class Boundary:
    """The outline: a rectangle from the origin, or any polygon."""

    length: float | None = _length("The rectangle's extent along x.")
    width: float | None = _length("The rectangle's extent along y.")
    polygon: Ring = option((), "Its corners, in place of length and width.")
    holes: tuple[Ring, ...] = option((), "Courtyards and light wells.")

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
        return Polygon(self.polygon or box(0, 0, self.length, self.width).exterior, self.holes)


@attrs.frozen
class Corridor:
    """What circulation must offer."""

    width: float | None = _length("The least width. Left out, 1 m.")


@attrs.frozen
class Floor:
    """One storey's rooms and wishes."""

    rooms: tuple[Room, ...] = option()
    adjacencies: tuple[Adjacency, ...] = option(())
    name: str = option("")

    def __attrs_post_init__(self) -> None:
        check_name(self.name, required=False)
