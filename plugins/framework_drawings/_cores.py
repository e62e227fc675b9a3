"""The linework of stairs, lifts, shafts and hatched structures."""

from __future__ import annotations

import math

import numpy as np
import shapely
from shapely import Geometry, LineString, MultiLineString, Polygon

from framework.layout import grown
from framework_drawings._geometry import Placement, Point, edges

_GOING = 0.27
_LANDING = 1.1
_WELL = 0.1
_NARROWEST_DOG_LEG = 1.7
_WIDEST_DOG_LEG = 3.6
_RISERS = 18


def stair(floor: Geometry, doors: list[Point]) -> Geometry:
    """Treads, and an arrow that points up them. They start from the end nearest to `doors`."""
    placement, length, width = _from_the_door(floor, doors)
    if width >= _NARROWEST_DOG_LEG:
        lines = _dog_leg(length, min(width, _WIDEST_DOG_LEG))
    else:
        lines = _straight_flight(length, width)
    return placement.shape(MultiLineString(lines)) & grown(floor, 0.001)


def cross(floor: Geometry) -> Geometry:
    a, b, c, d, _ = floor.oriented_envelope.exterior.coords
    return MultiLineString([(a, c), (b, d)]) & floor


def lift(floor: Geometry) -> Geometry:
    car = grown(floor, -0.15)
    return cross(floor) if car.is_empty else car.boundary | cross(car)


def hatching(floor: Geometry, spacing: float) -> Geometry:
    left, bottom, right, top = floor.bounds
    rise = top - bottom
    starts = np.arange(left - rise, right, spacing * math.sqrt(2))
    return MultiLineString([[(x, bottom), (x + rise, top)] for x in starts]) & floor


def _from_the_door(floor: Geometry, doors: list[Point]) -> tuple[Placement, float, float]:
    """The floor's box, with x along its length from the door's end, and y from 0 to its width."""
    ring = shapely.orient_polygons(Polygon(floor.oriented_envelope.exterior)).exterior
    ends = sorted(
        edges(ring), key=lambda edge: (round(math.dist(*edge), 2), np.round(edge, 2).sum())
    )
    start, end = min(
        ends[:2], key=lambda edge: sum(LineString(edge).distance(shapely.Point(d)) for d in doors)
    )
    across = Placement.along(end, start)
    return across._replace(angle=across.angle - 90), math.dist(*ends[-1]), math.dist(start, end)


def _dog_leg(length: float, width: float) -> list[list[Point]]:
    flight = (width - _WELL) / 2
    turn = length - min(flight, 0.28 * length)
    treads = _treads(turn, _RISERS // 2)
    foot, up, down = treads[-1], flight / 2, width - flight / 2
    middle = (turn + length) / 2
    return [
        *([(x, low), (x, low + flight)] for x in treads for low in (0, width - flight)),
        [(foot, flight), (turn, flight), (turn, width - flight), (foot, width - flight)],
        [(foot, flight), (foot, width - flight)],
        [(foot, width), (length, width)],
        [(foot, up), (middle, up), (middle, down), (foot, down)],
        [(foot + 0.2, down - 0.1), (foot, down), (foot + 0.2, down + 0.1)],
    ]


def _straight_flight(length: float, width: float) -> list[list[Point]]:
    treads = _treads(length - min(0.9, 0.15 * length), _RISERS)
    head, foot, middle = treads[0], treads[-1], width / 2
    return [
        *([(x, 0.0), (x, width)] for x in treads),
        [(foot, middle), (head, middle)],
        [(head - 0.2, middle - 0.1), (head, middle), (head - 0.2, middle + 0.1)],
    ]


def _treads(head: float, most: int) -> list[float]:
    """Where the risers stand, back from `head` as far as leaves a landing."""
    count = min(most, max(3, 1 + int((head - _LANDING) / _GOING)))
    return [head - _GOING * step for step in range(count)]
