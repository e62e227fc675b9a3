"""Chains of dimensions round a storey, between the centre lines of walls or between their faces."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import shapely
from shapely import Geometry, LineString, MultiLineString

from framework.layout import polygons
from framework_drawings._geometry import SEAM, Placement, Segment, edges
from framework_drawings._marks import FINE, FIRM, Mark, Shape, Text, text_width
from framework_drawings._spaces import wing_angles
from framework_drawings._storey import BuiltStorey
from framework_drawings._units import Units

Span = tuple[float, float]

TEXT_SIZE = 2.5  # millimetres, as are the next four
TICK = 0.8
WITNESS = 3.0
_FIRST_ROW = 7.0
_ROW = 7.0
_SHORTEST_SLANT = 1.5  # metres: shorter ones are the facets of a curve


class Dimension(NamedTuple):
    """A line along its own x axis. The building lies towards its own y = `inward`."""

    placement: Placement
    length: float
    inward: int
    text: str

    @property
    def line(self) -> LineString:
        return self.placement.lines([(0, 0), (self.length, 0)])

    def marks(self, mm: float) -> list[Mark]:
        ends, tick = (0, self.length), TICK * mm
        lines = [[(x, self.inward * WITNESS * mm), (x, -self.inward * 1.2 * mm)] for x in ends]
        ticks = [[(x - tick, -tick), (x + tick, tick)] for x in ends]
        placed = self.placement.lines([[(0, 0), (self.length, 0)], *lines, *ticks])
        return [
            Shape(shapely.multilinestrings(placed[:3]), FINE),
            Shape(shapely.multilinestrings(placed[3:]), FIRM),
            Text(self.text, (self.length / 2, 0.9 * mm), TEXT_SIZE * mm).placed(self.placement),
        ]


def dimensions(
    storey: BuiltStorey, drawn: Geometry, units: Units, mm: float
) -> Iterator[Dimension]:
    """On each side, the walls that meet it; below and to the left, the overall size as well.

    A wing at another angle has a chain along each of its own walls. They keep clear of `drawn`.
    """
    sides = edges(shapely.orient_polygons(storey.outline.simplify(SEAM)).exterior)
    wings = wing_angles(storey.spaces)
    askew = [s for s in sides if any(_is_square(Placement.along(*s).angle, a) for a in wings)]
    for side in sorted(askew, key=lambda side: -math.dist(*side)):
        aligned = _along(side, storey, drawn, units, mm)
        drawn = shapely.GeometryCollection([drawn, *(dimension.line for dimension in aligned)])
        yield from aligned
    measured = storey.masonry | storey.outline if storey.is_clear else storey.outline
    square = [side for side in sides if side not in askew]
    # Each side is turned so that it runs along x, and reads from below or from the right.
    for angle, inward, has_overall in (
        (0, 1, True),
        (0, -1, False),
        (90, -1, True),
        (90, 1, False),
    ):
        turn, back = Placement(angle=angle), Placement(angle=-angle)
        facing = list(_facing(square, back, inward))
        left, _, right, _ = back.shape(measured).bounds
        overall = (left, right)
        chain = _chain(storey, back, facing, overall, units, mm)
        rows = [chain] * (chain not in ([], [overall])) + [[overall]] * has_overall
        edge = back.shape(drawn).bounds[1 if inward > 0 else 3]
        for index, row in enumerate(rows):
            y = edge - inward * (_FIRST_ROW + index * _ROW) * mm
            for start, end in row:
                text = _figure(start, end, storey, units)
                yield Dimension(Placement(turn.point((start, y)), angle), end - start, inward, text)


def _along(
    side: Segment, storey: BuiltStorey, drawn: Geometry, units: Units, mm: float
) -> list[Dimension]:
    """The chain along one wall, less any span that would run into what is drawn."""
    heading = Placement.along(*side).angle
    angle = 90 - (90 - heading) % 180  # so that it reads from below or from the right
    inward = 1 if abs(angle - heading) < 1 else -1
    turn, back = Placement(angle=angle), Placement(angle=-angle)
    start, end = sorted(map(back.point, side))
    spans = _chain(storey, back, [(start, end)], (start[0], end[0]), units, mm)
    has_exit = any(
        door.kind in ("entrance", "exit") and door.middle.dwithin(LineString(side), 5 * SEAM)
        for door in storey.openings
    )
    y = start[1] - inward * (storey.outer / 2 + (_FIRST_ROW + _ROW * has_exit) * mm)
    chain = [
        Dimension(Placement(turn.point((a, y)), angle), b - a, inward, _figure(a, b, storey, units))
        for a, b in spans
        if _holds_its_figure(b - a, units, mm)
    ]
    return [span for span in chain if not span.line.dwithin(drawn, 2 * mm)]


def _chain(
    storey: BuiltStorey, back: Placement, sides: list[Segment], whole: Span, units: Units, mm: float
) -> list[Span]:
    if storey.is_clear:
        return _clear_spans(storey, back, sides, units, mm)
    return _spans(storey, back, sides, whole, units, mm)


def _spans(
    storey: BuiltStorey, back: Placement, sides: list[Segment], whole: Span, units: Units, mm: float
) -> list[Span]:
    """An unbroken chain. A stop that leaves no room for a figure is left out."""
    corners = back.points(shapely.get_coordinates([space.shape for space in storey.spaces]))
    breaks, junctions = [], []
    points = shapely.points(corners)
    for start, end in sides:
        breaks += [start[0], end[0]]
        is_on_it = shapely.dwithin(points, LineString([start, end]), SEAM)
        junctions += corners[is_on_it, 0].tolist()
    stops = list(whole)
    for x in sorted(breaks) + sorted(junctions):
        if _holds_its_figure(min(abs(x - stop) for stop in stops), units, mm):
            stops.append(x)
    return list(pairwise(sorted(stops)))


def _clear_spans(
    storey: BuiltStorey, back: Placement, sides: list[Segment], units: Units, mm: float
) -> list[Span]:
    """The clear width of each space along the sides."""
    beside = MultiLineString(sides).buffer(storey.outer / 2 + 2 * SEAM, cap_style="flat")
    floors = back.shape([storey.clear(space) for space in storey.spaces])
    spans = (
        (part.bounds[0], part.bounds[2])
        for floor in floors[shapely.intersects(floors, beside)]
        for part in polygons(floor & beside)
    )
    chain: list[Span] = []
    for start, end in sorted(spans):
        if _holds_its_figure(end - start, units, mm) and not (chain and start < chain[-1][1]):
            chain.append((start, end))
    return chain


def _facing(sides: list[Segment], back: Placement, inward: int) -> Iterator[Segment]:
    for start, end in ((back.point(start), back.point(end)) for start, end in sides):
        length = math.dist(start, end)
        facing = inward * (end[0] - start[0]) / length
        if facing > 0.9999 or (facing > 0.7 and length > _SHORTEST_SLANT):
            yield start, end


def _is_square(first: float, second: float) -> bool:
    return abs((first - second + 45) % 90 - 45) < 0.5


def _figure(start: float, end: float, storey: BuiltStorey, units: Units) -> str:
    return units.span(0, end - start) if storey.is_clear else units.span(start, end)


def _holds_its_figure(length: float, units: Units, mm: float) -> bool:
    return length >= (text_width(units.span(0, length)) * TEXT_SIZE + 1.5) * mm
