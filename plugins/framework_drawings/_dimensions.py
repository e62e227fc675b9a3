"""Chains of dimensions round a storey, measured between the centre lines of walls."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry, MultiLineString

from framework_drawings._geometry import SEAM, Placement, edges
from framework_drawings._marks import FINE, FIRM, Mark, Shape, Text, text_width
from framework_drawings._storey import Storey
from framework_drawings._units import Units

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
    corners = shapely.get_coordinates([space.shape for space in storey.spaces])
    # Each side is turned so that it runs along x, and reads from below or from the right.
    for angle, inward, has_overall in (
        (0, 1, True),
        (0, -1, False),
        (90, -1, True),
        (90, 1, False),
    ):
        turn, back = Placement(angle=angle), Placement(angle=-angle)
        stops = _stops(back.shape(storey.outline), back.points(corners), inward, units, mm)
        rows = [stops] if len(stops) > 2 else []
        rows += [[stops[0], stops[-1]]] if has_overall else []
        edge = back.shape(drawn).bounds[1 if inward > 0 else 3]
        for index, row in enumerate(rows):
            y = edge - inward * (_FIRST_ROW + index * _ROW) * mm
            for start, end in pairwise(row):
                placement = Placement(turn.point((start, y)), angle)
                yield Dimension(placement, end - start, inward, units.span(start, end))


def _stops(
    outline: shapely.Polygon, corners: np.ndarray, inward: int, units: Units, mm: float
) -> list[float]:
    """Where a chain is ticked. A stop that would leave no room for a figure is left out."""
    left, _, right, _ = outline.bounds
    breaks, junctions = [], []
    points = shapely.points(corners)
    for start, end in edges(shapely.orient_polygons(outline.simplify(SEAM)).exterior):
        length = math.dist(start, end)
        facing = inward * (end[0] - start[0]) / length
        if facing > 0.9999 or (facing > 0.7 and length > _SHORTEST_SLANT):
            breaks += [start[0], end[0]]
            is_on_it = shapely.dwithin(points, shapely.LineString([start, end]), SEAM)
            junctions += corners[is_on_it, 0].tolist()
    stops = [left, right]
    for x in sorted(breaks) + sorted(junctions):
        gap = min(abs(x - stop) for stop in stops)
        if gap >= (text_width(units.span(0, gap)) * TEXT_SIZE + 1.5) * mm:
            stops.append(x)
    return sorted(stops)
