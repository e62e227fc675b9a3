"""The rooms of a blueprint, as users write them. Each part checks what it can check alone."""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Mapping
from typing import Any, ClassVar, Literal

import attrs
from shapely import Polygon

from framework._errors import InputError, suggestion
from framework._options import JSON, marked, option
from framework.layout._compass import POINTS, Compass
from framework.layout._geometry import Ring, check_ring
from framework.layout._hints import ADJACENCY_HINTS, ROOM_HINTS, ZONE_HINTS
from framework.layout._kinds import WET, Kind, kind_of

MAX_ROOMS = 500
MAX_LENGTH = 10_000
MAX_NAME = 100
_ASSUMED_ASPECT = 4 / 3
_OPEN_RANGE = 1.1  # a range with one end aims this far inside it


def length_option(help: str) -> Any:
    return marked("length", option(None, help, minimum=0.1, maximum=MAX_LENGTH))


def _area_option(help: str) -> Any:
    return marked("area", option(None, help, minimum=0.01, maximum=MAX_LENGTH**2))


def lengths_option(default: Any = attrs.NOTHING, help: str = "", **bounds: Any) -> Any:
    """An option in which every number is a length, as a polygon's coordinates are."""
    return marked("length", option(default, help, **bounds))


def data_option() -> Any:
    description = "Anything else, for plugins. The framework only passes it on."
    return attrs.field(default=None, hash=False, metadata={"schema": {"description": description}})


def check_compass(word: object, *path: str | int) -> None:
    if isinstance(word, str) and word not in POINTS:
        raise InputError(f"{word!r} is unknown{suggestion(word, POINTS)}", path)


def check_limit(count: int, limit: int, key: str) -> None:
    if count > limit:
        raise InputError(f"there are {count:,}, and the limit is {limit:,}", (key,))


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

    _hints: ClassVar = ROOM_HINTS
    name: str = option(help="What the plan, the adjacencies and `via` call it.")
    length: float | None = length_option("Wanted length. The room may lie either way round.")
    width: float | None = length_option("Wanted width.")
    area: float | None = _area_option("Wanted area, in place of length and width.")
    quantity: int = option(1, "How many there are.", minimum=1, maximum=MAX_ROOMS)
    # These three are None where the brief leaves them to habit. Their properties never are.
    _through: bool | None = option(None, "People may walk through it to reach other rooms.")
    _via: tuple[str, ...] | None = option(None, "Rooms that it should be entered from.")
    _daylight: bool | None = option(None, "True: it wants a window. False: it has none.")
    min_width: float | None = length_option(
        "A width that it must have; otherwise half the wanted one."
    )
    pinned: Ring | tuple[Ring, ...] = lengths_option(
        (), "A polygon that holds it in place, or a list of them for the first few of several."
    )
    kind: Kind | None = option(None, "What it is for. Left out, the name decides.")
    min_area: float | None = _area_option("The least wanted area.")
    max_area: float | None = _area_option("The greatest wanted area.")
    opens_to: tuple[str, ...] = option((), "Rooms that it should have a door or an opening to.")
    outside_door: bool | None = option(None, "It should have its own door to the outside.")
    facing: Compass | None = option(None, "It should have a window towards this compass point.")
    data: Mapping[str, JSON] | None = data_option()
    zone: str | None = option(None, "The dwelling or department that it belongs to.")

    def __attrs_post_init__(self) -> None:
        check_name(self.name)
        check_compass(self.facing, "facing")
        for field in ("_via", "opens_to"):
            if isinstance(name := getattr(self, field), str):
                object.__setattr__(self, field, (name,))
        for ring in self.pins:
            check_ring(ring, "pinned")
        if len(self.pins) > self.quantity:
            raise InputError(f"{len(self.pins)} places for {self.quantity} rooms", ("pinned",))
        given = sum(size is not None for size in (self.length, self.width, self.area))
        if not (self.area or self.area_range) and given < 2 and (given or not self.pins):
            raise InputError(f"{self.name!r} needs a length and a width, or an area")
        if self.area and given == 3 and not math.isclose(self.area, self.wanted_area, rel_tol=0.05):
            raise InputError(f"is not length × width, which is {self.wanted_area:g}", ("area",))
        if self.area_range:
            low, high = self.area_range
            if low > high:
                raise InputError(f"is under `min_area`, which is {low:g}", ("max_area",))
            if not low * 0.999 <= self.wanted_area <= high * 1.001:
                cause = f"the area of {self.name!r}, {self.wanted_area:g}, is outside its range"
                raise InputError(cause, ("min_area" if self.wanted_area < low else "max_area",))
        if self.facing and self.is_blind:
            raise InputError("asks for a window, and `daylight` for none", ("facing",))

    @property
    def through(self) -> bool:
        """It is False where neither the blueprint nor, in `Blueprint.wanted`, a habit says so."""
        return bool(self._through)

    @property
    def via(self) -> tuple[str, ...]:
        """It is empty where neither the blueprint nor, in `Blueprint.wanted`, a habit names any."""
        return self._via or ()

    @property
    def daylight(self) -> bool:
        """It is False where nothing asks for a window. `is_blind` says whether one is forbidden."""
        return bool(self._daylight)

    @property
    def is_blind(self) -> bool:
        """Whether the brief says that it has no window."""
        return self._daylight is False

    @property
    def area_range(self) -> tuple[float, float] | None:
        """From `min_area` or 0 to `max_area` or infinity, if either is given."""
        if self.min_area or self.max_area:
            return self.min_area or 0.0, self.max_area or math.inf
        return None

    @property
    def pins(self) -> tuple[Ring, ...]:
        """`pinned` as a list of polygons, however it was written."""
        rings: tuple[Ring, ...] = self.pinned  # type: ignore[assignment]
        is_one_ring = rings and rings[0] and not isinstance(rings[0][0], tuple)
        return (rings,) if is_one_ring else rings  # type: ignore[return-value]

    @property
    def size(self) -> tuple[float, float]:
        """The wanted long and short sides. For an area alone, those of a 4:3 rectangle."""
        if self.length and self.width:
            sides = self.length, self.width
        elif area := self.area or self._middle_area():
            side = self.length or self.width or math.sqrt(area * _ASSUMED_ASPECT)
            sides = side, area / side
        else:
            (a, b, c, *_) = Polygon(self.pins[0]).oriented_envelope.exterior.coords
            sides = math.dist(a, b), math.dist(b, c)
        return max(sides), min(sides)

    @property
    def wanted_area(self) -> float:
        """The area to aim for, however the size was given."""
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
        """The room's kind: `kind` if it is given, or else the guess from its name."""
        return self.kind or kind_of(self.name)

    @property
    def wet(self) -> bool:
        """Whether its kind needs plumbing, as a kitchen or a bathroom does."""
        return self.use in WET

    def _middle_area(self) -> float | None:
        if self.min_area and self.max_area:
            return (self.min_area + self.max_area) / 2
        if self.min_area:
            return self.min_area * _OPEN_RANGE
        return self.max_area and self.max_area / _OPEN_RANGE


@attrs.frozen
class Adjacency:
    """A wish that two rooms, or a room and a fixed structure, share a wall."""

    _hints: ClassVar = ADJACENCY_HINTS
    between: tuple[str, str] = option(help="Two names. Of several alike, any one meets the wish.")
    weight: float = option(
        1.0, "How much it matters. A negative weight keeps them apart.", minimum=-1e3, maximum=1e3
    )


@attrs.frozen
class Zone:
    """Rooms that belong together. A room joins it with its `zone` key."""

    _hints: ClassVar = ZONE_HINTS
    name: str = option(help="What the `zone` key of its rooms calls it.")
    kind: Literal["dwelling", "department"] = option(
        "department", "A dwelling lies behind its own front door. A department keeps together."
    )
    quantity: int = option(
        1, "How many there are, each with all of its rooms.", minimum=1, maximum=MAX_ROOMS
    )

    def __attrs_post_init__(self) -> None:
        check_name(self.name)
