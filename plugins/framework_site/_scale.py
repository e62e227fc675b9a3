"""Converts between a file's units, metres and the blueprint's units, and detects wrong units."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable

import shapely
from shapely import Geometry, LineString

Point = tuple[float, float]
Warn = Callable[[str], None]

METRES = {
    "mm": 0.001, "cm": 0.01, "dm": 0.1, "m": 1.0, "km": 1000.0,
    "in": 0.0254, "ft": 0.3048, "yd": 0.9144, "US survey ft": 1200 / 3937,
}  # fmt: skip
_CHOICES = ("m", "mm", "cm", "ft", "in")
_POSSIBLE_EXTENT = (1.0, 1000.0)  # metres
_USUAL_EXTENT = (3.0, 300.0)  # metres
_MAX_ASPECT = 5.0  # times its width
# These four are ratios of the floor's area to the rooms' area.
_PLAUSIBLE_RATIO = (0.95, 4.0)
_LOOSE_RATIO = 2.5
_MIN_RATIO = 0.4
_MAX_RATIO = 6.0  # a little under the square centimetres in a square inch
_USUAL_FLOOR = (10.0, 10_000.0)  # square metres
_MAX_USUAL_WALL = 0.65  # metres
_LARGE_FLOOR = 300.0  # square metres: a smaller one would be no building in smaller units


class DrawingScale:
    """`rooms_area` is in square metres. `option` is the one that would set `drawn_in`.

    `reduction` is 100 for a drawing at 1:100.
    """

    def __init__(
        self,
        drawn_in: str,
        wanted: str | None,
        rooms_area: float | None,
        option: str,
        reduction: float = 1,
    ) -> None:
        self.drawn_in = drawn_in
        self.name = "inches" if drawn_in == "in" else drawn_in
        self.units = wanted or ("m" if drawn_in.endswith("m") else "ft")
        self.in_metres = METRES[drawn_in] * reduction
        self._rooms_area = rooms_area
        self._option = option
        self._as_drawn: dict[Point, Point] = {}

    def line(self, points: Iterable[Point]) -> LineString:
        """The line in metres. Its points will convert back with no rounding error."""
        scaled = [((x * self.in_metres, y * self.in_metres), (x, y)) for x, y in points]
        if self.in_metres == METRES[self.units]:
            self._as_drawn.update(scaled)
        return LineString([point for point, _ in scaled])

    def converted(self, point: Point) -> list[float]:
        """A point in metres, in the blueprint's units."""
        if point in self._as_drawn:
            return [float(value) + 0.0 for value in self._as_drawn[point]]
        return [float(f"{round(self.length(value), 9) + 0.0:.14g}") for value in point]

    def length(self, metres: float) -> float:
        return metres / METRES[self.units]

    def position(self, point: Point) -> str:
        """A point in metres, as the file has it."""
        x, y = (f"{round(v / self.in_metres, 3) + 0.0:.3f}".rstrip("0").rstrip(".") for v in point)
        return f"({x}, {y})"

    def span(self, metres: float) -> str:
        return f"{_figure(self.length(metres))} {self.units}"

    def size(self, shape: Geometry, drawn_in: str | None = None) -> str:
        """How large `shape` is, or would be in other units."""
        width, height = (side * self._ratio(drawn_in) for side in _sides(shape))
        return f"{_figure(self.length(width))} × {self.span(height)}"

    def means_millimetres(self, shape: Geometry) -> bool:
        """Whether `shape` is far too large, and suits the rooms in millimetres or nothing else."""
        if max(_sides(shape)) > _POSSIBLE_EXTENT[1] and self._likely_units(shape) == ["mm"]:
            return True
        if not self._rooms_area or self._ratio("mm") > 0.05:
            return False
        return (
            _PLAUSIBLE_RATIO[0]
            <= shape.area * self._ratio("mm") ** 2 / self._rooms_area
            <= _PLAUSIBLE_RATIO[1]
        )

    def holds_the_rooms(self, shape: Geometry) -> bool:
        return bool(shape.area >= _PLAUSIBLE_RATIO[0] * (self._rooms_area or 0))

    def suits_better(self, building: Geometry, plot: Geometry) -> bool:
        """Whether the rooms would fill `building`, but only a small part of `plot`."""
        rooms = self._rooms_area or math.inf
        return bool(
            _PLAUSIBLE_RATIO[0] <= building.area / rooms <= _LOOSE_RATIO < plot.area / rooms
        )

    def is_impossible(self, shape: Geometry) -> bool:
        least, most = _POSSIBLE_EXTENT
        is_too_small = 0 < shape.area < _MIN_RATIO * (self._rooms_area or 0)
        return is_too_small or not least <= max(_sides(shape)) <= most

    def is_small(self, shape: Geometry) -> bool:
        return bool(shape.area < (self._rooms_area or _USUAL_FLOOR[0]))

    def is_doubtful(self, shape: Geometry, wall: float = 0.0) -> bool:
        """`wall` is the thickness of the outer wall, which wrong units make too great."""
        if rooms := self._rooms_area:
            is_too_large = shape.area > max(_MAX_RATIO * rooms, _LARGE_FLOOR)
            return is_too_large or (wall > _MAX_USUAL_WALL and shape.area > _LOOSE_RATIO * rooms)
        return (
            wall > _MAX_USUAL_WALL
            or not _USUAL_FLOOR[0] <= shape.area <= _USUAL_FLOOR[1]
            or not _USUAL_EXTENT[0] <= max(_sides(shape)) <= _USUAL_EXTENT[1]
        )

    def doubt(self, shape: Geometry, basis: str) -> str:
        """`basis` says where the units came from."""
        return f"{basis}, {self.consequence(shape)}; {self._advice(shape)}"

    def consequence(self, shape: Geometry) -> str:
        rooms = self._rooms_area and _figure(self.length(self.length(self._rooms_area)))
        beside = f" for {rooms} {self.units}² of rooms" if rooms else ""
        across = f"{_figure(max(_sides(shape)) / self.in_metres)} {self.name} across"
        return f"which makes the outline {across} ({self.size(shape)}){beside}"

    def _advice(self, shape: Geometry) -> str:
        likely = self._likely_units(shape)
        options = [
            f"--read {self._option}={unit} gives {self.size(shape, unit)}" for unit in likely
        ]
        return ", and ".join(options) or f"--read {self._option}=UNIT sets other units"

    def _likely_units(self, shape: Geometry) -> list[str]:
        """The other units that would make a building of `shape`, the likeliest first."""
        sides, rooms = _sides(shape), self._rooms_area or 0
        # Plans that stand in a row on one sheet are longer than any of them.
        span = min(max(sides), _MAX_ASPECT * min(sides))
        likely = [
            unit
            for unit in _CHOICES
            if unit != self.drawn_in
            and _USUAL_EXTENT[0] <= span * self._ratio(unit) <= _USUAL_EXTENT[1]
            and max(sides) * self._ratio(unit) <= _POSSIBLE_EXTENT[1]
            and math.prod(sides) * self._ratio(unit) ** 2 >= _PLAUSIBLE_RATIO[0] * rooms
        ]
        return sorted(likely, key=METRES.__getitem__) if rooms else likely

    def _ratio(self, drawn_in: str | None) -> float:
        return METRES[drawn_in or self.drawn_in] / METRES[self.drawn_in]


def _sides(shape: Geometry) -> tuple[float, float]:
    left, bottom, right, top = shapely.bounds(shape)
    return right - left, top - bottom


def _figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
