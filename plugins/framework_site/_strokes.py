"""Entities as runs of points, in the drawing's own coordinates. Curves become short chords."""

from __future__ import annotations

import cmath
import math
import re
from collections.abc import Iterable, Iterator
from itertools import islice, pairwise
from typing import Any, NamedTuple

import numpy as np
import shapely
from ezdxf import path
from ezdxf.math import Vec3
from shapely import Geometry, LineString, MultiLineString

from framework import InputError
from framework_site._drawing import DxfEntity
from framework_site._scale import Point

MAX_POINTS = 50_000
MAX_TOTAL_POINTS = 1_000_000
_MAX_COORDINATE = 1e13
_STEP_LIMITS = (math.radians(1), math.radians(22.5))
_STRAY_SHARE = 0.05  # of the length of all lines
_STRAY_DISTANCE = 3  # times the size of the rest
_DOOR_RADIUS = 75  # times the error of a chord
_DASHED = re.compile("dash|dot|hidden|cent[er]{2}|phantom|divide|border|acad_iso", re.IGNORECASE)
_LINES = {"LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "MLINE"}
_FILLS = {"HATCH", "SOLID", "TRACE"}


class Stroke(NamedTuple):
    points: list[Point]
    """A closed one ends where it began."""
    block: str


def has_lines(item: DxfEntity) -> bool:
    return item.entity.dxftype() in _LINES | _FILLS


def is_fill(item: DxfEntity) -> bool:
    return item.entity.dxftype() in _FILLS


def extent(items: list[DxfEntity]) -> Geometry:
    """Their convex hull, less stray marks far off."""
    if not (lines := _rough(items)):
        return MultiLineString()
    bounds, lengths = shapely.bounds(lines), shapely.length(lines)
    low, high = (
        np.quantile(corners, share, axis=0, weights=lengths, method="inverted_cdf")
        for corners, share in ((bounds[:, :2], _STRAY_SHARE), (bounds[:, 2:], 1 - _STRAY_SHARE))
    )
    reach = _STRAY_DISTANCE * max(high - low)
    near = shapely.intersects(shapely.box(*(low - reach), *(high + reach)), lines)
    return shapely.multilinestrings(np.array(lines, dtype=object)[near]).convex_hull


def length(items: list[DxfEntity]) -> float:
    return sum(line.length for line in _rough(items))


def _rough(items: list[DxfEntity]) -> list[LineString]:
    """With the fewest chords for a curve, which needs no units."""
    return [LineString(run.points) for run in strokes(items, _MAX_COORDINATE, MAX_TOTAL_POINTS)]


def is_dashed(item: DxfEntity) -> bool:
    """Whether it has a broken line type of its own, and not just its layer's."""
    return has_lines(item) and bool(_DASHED.search(item.entity.dxf.linetype))


def strokes(items: list[DxfEntity], error: float, max_points: int = MAX_POINTS) -> list[Stroke]:
    """`error` is how far a chord may stray from its curve."""
    found, points_left = [], max_points
    for entity, block in items:
        if entity.dxftype() not in _LINES | _FILLS:
            continue
        try:
            runs = [
                [(p.x, p.y) for p in islice(run, points_left + 1)] for run in _runs(entity, error)
            ]
        except Exception as cause:  # ezdxf lets through whatever a damaged entity raises
            raise InputError(f"a {entity.dxftype()} is damaged ({cause})") from cause
        if (points_left := points_left - sum(map(len, runs))) < 0:
            raise InputError(f"has over {max_points:,} points")
        if not all(abs(value) < _MAX_COORDINATE for run in runs for p in run for value in p):
            raise InputError(f"a {entity.dxftype()} has a coordinate that is no usable number")
        found += [Stroke(run, block) for run in runs if len(set(run)) > 1]
    return found


def _runs(entity: Any, error: float) -> Iterator[Iterable[Vec3]]:
    match entity.dxftype():
        case "LINE":
            yield entity.dxf.start, entity.dxf.end
        case "LWPOLYLINE":
            yield _polyline(entity, list(entity.get_points("xyb")), entity.closed, error)
        case "POLYLINE" if entity.is_2d_polyline or entity.is_3d_polyline:
            drawn = (
                v.dxf for v in entity.vertices if not v.dxf.flags & v.SPLINE_FRAME_CONTROL_POINT
            )
            vertices = [(v.location.x, v.location.y, v.bulge) for v in drawn]
            yield _polyline(entity, vertices, entity.is_closed, error)
        case "ARC" | "CIRCLE":
            is_arc = entity.dxftype() == "ARC"
            start, end = (entity.dxf.start_angle, entity.dxf.end_angle) if is_arc else (0, 360)
            sweep = (end - start) % 360 or 360
            count = _chords(abs(entity.dxf.radius), math.radians(sweep), error)
            if error < abs(entity.dxf.radius) < _DOOR_RADIUS * error:
                count = max(count, 3)  # enough to find the hinge of a door that stands ajar
            yield entity.vertices((start + sweep * n / count) % 360 for n in range(count + 1))
        case "ELLIPSE" | "SPLINE":
            yield entity.flattening(error)
        case "HATCH":
            yield from (ring.flattening(error) for ring in path.from_hatch(entity))
        case "MLINE":
            for part in entity.virtual_entities():
                yield from _runs(part, error)
        case "SOLID" | "TRACE":
            yield entity.wcs_vertices(close=True)


def _polyline(
    entity: Any, vertices: list[tuple[float, float, float]], closed: bool, error: float
) -> Iterator[Vec3]:
    """Each vertex has a bulge: the tangent of a quarter of the arc that leads on from it."""
    to_world = entity.ocs().to_wcs  # a mirrored polyline has its x axis reversed
    vertices = vertices + vertices[:1] if closed else vertices
    yield from (to_world(Vec3(x, y)) for x, y, _ in vertices[:1])
    for (x0, y0, bulge), (x1, y1, _) in pairwise(vertices):
        chord, sweep = complex(x1 - x0, y1 - y0), 4 * math.atan(bulge)
        if chord and abs(sweep) > 1e-6:
            count = _chords(abs(chord / 2 / math.sin(sweep / 2)), abs(sweep), error)
            for n in range(1, count):
                offset = chord * (cmath.rect(1, sweep * n / count) - 1) / (cmath.rect(1, sweep) - 1)
                yield to_world(Vec3(x0 + offset.real, y0 + offset.imag))
        yield to_world(Vec3(x1, y1))


def _chords(radius: float, sweep: float, error: float) -> int:
    step = 2 * math.acos(1 - error / max(radius, error))
    finest, coarsest = _STEP_LIMITS
    return math.ceil(sweep / min(max(step, finest), coarsest) - 1e-9)
