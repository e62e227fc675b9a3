"""Chains of dimensions round a storey, between the centre lines of walls or between their faces."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import shapely
from shapely import Geometry, MultiLineString

from framework.layout import polygons
from framework_drawings._geometry import SEAM, Placement, Segment, edges
from framework_drawings._marks import FINE, FIRM, Mark, Shape, Text, text_width
from framework_drawings._storey import Storey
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

    def marks(self, mm: float) -> list[Mark]:
        ends, tick = (0, self.length), TICK * mm
        lines = [[(x, self.inward * WITNESS * mm), (x, -self.inward * 1.2 * mm)] for x in ends]
        marks: list[Mark] = [
            Shape(MultiLineString([[(0, 0), (self.length, 0)], *lines]), FINE),
            Shape(MultiLineString([[(x - tick, -tick), (x + tick, tick)] for x in ends]), FIRM),
            Text(self.text, (self.length / 2, 0.9 * mm), TEXT_SIZE * mm),
        ]
        return [mark.placed(self.placement) for mark in marks]


def dimensions(storey: Storey, drawn: Geometry, units: Units, mm: float) -> Iterator[Dimension]:
    """On each side, the walls that meet it; below and to the left, the overall size as well.

    They keep clear of `drawn`.
    """
    # Each side is turned so that it runs along x, and reads from below or from the right.
    for angle, inward, has_overall in (
        (0, 1, True),
        (0, -1, False),
        (90, -1, True),
        (90, 1, False),
    ):
        turn, back = Placement(angle=angle), Placement(angle=-angle)
        chain, overall = (_clear_spans if storey.is_clear else _spans)(
            storey, back, inward, units, mm
        )
        rows = [chain] * bool(chain) + [[overall]] * has_overall
        edge = back.shape(drawn).bounds[1 if inward > 0 else 3]
        for index, row in enumerate(rows):
            y = edge - inward * (_FIRST_ROW + index * _ROW) * mm
            for start, end in row:
                text = units.span(0, end - start) if storey.is_clear else units.span(start, end)
                yield Dimension(Placement(turn.point((start, y)), angle), end - start, inward, text)


def _spans(
    storey: Storey, back: Placement, inward: int, units: Units, mm: float
) -> tuple[list[Span], Span]:
    """An unbroken chain, and its whole. A stop that leaves no room for a figure is left out."""
    outline = back.shape(storey.outline)
    corners = back.points(shapely.get_coordinates([space.shape for space in storey.spaces]))
    left, _, right, _ = outline.bounds
    breaks, junctions = [], []
    points = shapely.points(corners)
    for start, end in _facing(outline, inward):
        breaks += [start[0], end[0]]
        is_on_it = shapely.dwithin(points, shapely.LineString([start, end]), SEAM)
        junctions += corners[is_on_it, 0].tolist()
    stops = [left, right]
    for x in sorted(breaks) + sorted(junctions):
        if _holds_its_figure(min(abs(x - stop) for stop in stops), units, mm):
            stops.append(x)
    return list(pairwise(sorted(stops))) if len(stops) > 2 else [], (left, right)


def _clear_spans(
    storey: Storey, back: Placement, inward: int, units: Units, mm: float
) -> tuple[list[Span], Span]:
    """The floor of each space along one side, and the whole over the outer faces of the walls."""
    sides = MultiLineString(list(_facing(back.shape(storey.outline), inward)))
    beside = sides.buffer(storey.outer / 2 + 2 * SEAM, cap_style="flat")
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
    left, _, right, _ = back.shape(storey.masonry | storey.outline).bounds
    return chain, (left, right)


def _facing(outline: shapely.Polygon, inward: int) -> Iterator[Segment]:
    for start, end in edges(shapely.orient_polygons(outline.simplify(SEAM)).exterior):
        length = math.dist(start, end)
        facing = inward * (end[0] - start[0]) / length
        if facing > 0.9999 or (facing > 0.7 and length > _SHORTEST_SLANT):
            yield start, end


def _holds_its_figure(length: float, units: Units, mm: float) -> bool:
    return length >= (text_width(units.span(0, length)) * TEXT_SIZE + 1.5) * mm
