"""Strokes to closed shapes: those closed already, and those that lines make between them."""

from __future__ import annotations

import math
from collections import Counter
from itertools import groupby

import shapely
from shapely import LineString, MultiPoint, Polygon, STRtree

from framework import InputError
from framework_site._strokes import Point, Stroke

_OVERSHOOT = 0.3  # metres by which a line may run past a corner
_STRAIGHT = 1e-6  # metres


def spot(point: Point) -> str:
    x, y = (f"{value + 0.0:.3f}".rstrip("0").removesuffix(".") for value in point)
    return f"({x}, {y})"


def closed_shapes(
    strokes: list[Stroke], gap: float, metre: float, *, are_solid: bool
) -> list[Polygon]:
    """Every ring as a polygon of its own. Raises InputError where lines do not close.

    `gap` and `metre` are in drawing units. Lines inside a shape that is solid are its markings.
    """
    shapes, lines = [], []
    for points, _ in strokes:
        if len(points) > 3 and math.dist(points[0], points[-1]) <= max(gap, _STRAIGHT * metre):
            shapes += _ring(points[:-1], _STRAIGHT * metre)
        else:
            lines.append(points)
    joined = _with_ends_joined(lines, max(gap, _STRAIGHT * metre))
    faces, cuts, dangles, _ = shapely.polygonize_full([shapely.union_all(joined)])
    shapes += _outlines(list(faces.geoms), _STRAIGHT * metre)
    margin = shapely.union_all([shape if are_solid else shape.exterior for shape in shapes])
    margin = margin.buffer(_OVERSHOOT * metre)
    loose = [line for line in (*dangles.geoms, *cuts.geoms) if not margin.covers(line)]
    if loose:
        raise InputError(_opening(loose, list(dangles.geoms)))
    return shapes


def _ring(points: list[Point], tolerance: float) -> list[Polygon]:
    corners = [point for point, _ in groupby(points)]
    if len(set(corners)) < 3 or MultiPoint(corners).convex_hull.area <= tolerance**2:
        return []
    if not (shape := Polygon(corners)).is_valid:
        x, y = shapely.is_valid_reason(shape).partition("[")[2].rstrip("]").split()[:2]
        raise InputError(f"a shape crosses or touches itself at {spot((float(x), float(y)))}")
    return [shape]


def _with_ends_joined(lines: list[list[Point]], gap: float) -> list[LineString]:
    """The lines, with ends that lie within `gap` of each other moved to one place."""
    ends = list(dict.fromkeys(line[end] for line in lines for end in (0, -1)))
    tree = STRtree([shapely.Point(end) for end in ends])
    moved: dict[Point, Point] = {}
    for end, point in zip(ends, tree.geometries, strict=True):
        if end not in moved:
            for near in tree.query(point, "dwithin", gap):
                moved.setdefault(ends[near], end)
    joined = (LineString([moved[line[0]], *line[1:-1], moved[line[-1]]]) for line in lines)
    return [line for line in joined if line.length]


def _outlines(faces: list[Polygon], tolerance: float) -> list[Polygon]:
    """The rings round and within `faces`, taking faces that lie side by side as one."""
    holes = shapely.union_all([Polygon(ring) for face in faces for ring in face.interiors])
    outer = [face for face in faces if not holes.contains(face.representative_point())]
    rings = shapely.get_rings(shapely.get_parts(shapely.union_all(outer)))
    return [
        shapely.orient_polygons(Polygon(ring).simplify(tolerance).normalize()) for ring in rings
    ]


def _opening(loose: list[LineString], dangles: list[LineString]) -> str:
    """Where the narrowest gap is."""
    uses = Counter(line.coords[end] for line in {*loose, *dangles} for end in (0, -1))
    near_loose = {line.coords[end] for line in loose for end in (0, -1)}
    ends = sorted(end for end, count in uses.items() if count == 1) or sorted(near_loose)
    if len(ends) < 2:
        return f"a shape is open: a line ends loose at {spot(ends[0])}"
    points = shapely.points(ends)
    pairs, distances = STRtree(points).query_nearest(points, exclusive=True, return_distance=True)
    first, second = (ends[index] for index in pairs[:, distances.argmin()])
    more = f", and {len(ends) - 2} more loose ends" if len(ends) > 2 else ""
    return (
        f"a shape is open: there is a gap of {distances.min():.4g} between {spot(first)} and "
        f"{spot(second)}{more}; join the lines, or move them to another layer"
    )
