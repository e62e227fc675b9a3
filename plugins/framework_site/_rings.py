"""Finds the closed shapes among lines: closed polylines, and loops of separate lines."""

from __future__ import annotations

import math
from collections import Counter
from itertools import groupby
from typing import NamedTuple

import shapely
from shapely import LineString, MultiPoint, Polygon, STRtree

from framework_site._scale import DrawingScale, Point

OVERSHOOT = 0.3  # metres by which a line may run past a corner
_STRAIGHT = 1e-6  # metres


class Rings(NamedTuple):
    shapes: list[Polygon]
    """A polygon for each ring. One that is drawn twice appears once."""
    crossed: list[Polygon]
    """Closed lines that cross or touch themselves."""
    loose: list[LineString]
    """Lines that close no shape."""

    @classmethod
    def of(cls, lines: list[LineString], gap: float, *, are_solid: bool) -> Rings:
        """Ends within `gap` are joined. With `are_solid`, lines inside a shape are ignored."""
        closed, runs, gap = [], [], max(gap, _STRAIGHT)
        for points in (list(line.coords) for line in lines):
            if len(points) > 3 and math.dist(points[0], points[-1]) <= gap:
                closed += _ring(points[:-1])
            else:
                runs.append(points)
        noded = shapely.union_all(_with_ends_joined(runs, gap))
        faces, cuts, dangles, _ = shapely.polygonize_full([noded])
        once: dict[bytes, Polygon] = {}
        for shape in [shape for shape in closed if shape.is_valid] + _outlines(list(faces.geoms)):
            once.setdefault(shape.simplify(0).normalize().wkb, shape)
        shapes = list(once.values())
        loose = [*dangles.geoms, *cuts.geoms]
        if loose:
            margin = shapely.union_all([shape if are_solid else shape.exterior for shape in shapes])
            shapely.prepare(margin := margin.buffer(OVERSHOOT))
            loose = [line for line in loose if not margin.covers(line)]
        return cls(shapes, [shape for shape in closed if not shape.is_valid], loose)

    def fault(self, scale: DrawingScale) -> str | None:
        """Where a shape crosses itself, or else where the narrowest gap is."""
        if self.crossed:
            reason = shapely.is_valid_reason(self.crossed[0])
            x, y = map(float, reason.partition("[")[2].rstrip("]").split()[:2])
            return f"a shape crosses or touches itself at {scale.position((x, y))}"
        if not self.loose:
            return None
        uses = Counter(line.coords[end] for line in self.loose for end in (0, -1))
        ends = sorted(end for end, count in uses.items() if count == 1) or sorted(uses)
        if len(ends) < 2:
            return f"a shape is open: a line ends loose at {scale.position(ends[0])}"
        points = shapely.points(ends)
        pairs, gaps = STRtree(points).query_nearest(points, exclusive=True, return_distance=True)
        first, second = (scale.position(ends[index]) for index in pairs[:, gaps.argmin()])
        more = f", and {len(ends) - 2} more loose ends" if len(ends) > 2 else ""
        gap = gaps.min() / scale.in_metres
        return f"a shape is open: there is a gap of {gap:.5g} between {first} and {second}{more}"


def outermost(shapes: list[Polygon], tolerance: float) -> list[int]:
    """The positions of the shapes that lie in no other. Of two alike, the first counts."""
    tree, inner = STRtree(shapes), set()
    for index in sorted(range(len(shapes)), key=lambda index: -shapes[index].area):
        if index not in inner:
            inner |= set(tree.query(shapes[index].buffer(tolerance), "covers").tolist()) - {index}
    return [index for index in range(len(shapes)) if index not in inner]


def _ring(points: list[Point]) -> list[Polygon]:
    corners = [point for point, _ in groupby(points)]
    if len(set(corners)) < 3 or MultiPoint(corners).convex_hull.area <= _STRAIGHT**2:
        return []
    return [Polygon(corners)]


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


def _outlines(faces: list[Polygon]) -> list[Polygon]:
    """The rings round and within `faces`, taking faces that lie side by side as one."""
    holes = shapely.union_all([Polygon(ring) for face in faces for ring in face.interiors])
    shapely.prepare(holes)
    outer = [face for face in faces if not holes.contains(face.representative_point())]
    rings = shapely.get_rings(shapely.get_parts(shapely.union_all(outer)))
    return [
        shapely.orient_polygons(Polygon(ring).simplify(_STRAIGHT).normalize()) for ring in rings
    ]
