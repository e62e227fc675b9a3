"""Finds what a plan's walls enclose, once doors and windows are closed. Lengths are in metres."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
import shapely
from shapely import Geometry, LineString, Polygon, STRtree

from framework.layout import grown, polygons
from framework_site._centre_line import MAX_THICKNESS, cross, is_wall, segments_of, straightened

_LINE_BUFFER = 0.01  # how far a line is widened on each side, so that a near miss meets
_NEAR_MISS = 0.06
_SLOT = 0.25  # half the widest slot in a facade that is filled
_MAX_PASSAGE_WIDTH, _MIN_PASSAGE_PERIMETER = (
    1.5,
    8.0,
)  # the maximum width, and the minimum perimeter
_CORNER = np.sin(np.radians(45))
_RAGGED_OPENINGS = (0.3, 1.2, 2.4)
_MIN_BUILDING_AREA = 2.0  # square metres


class Enclosure:
    """`infill` is doors and windows. Gaps up to `opening` wide are closed without them."""

    def __init__(
        self, walls: Sequence[LineString], infill: Sequence[LineString], opening: float
    ) -> None:
        self._walls = _buffered(_with_corners_met(walls))
        self._drawn = self._walls | _buffered(infill)
        self._opening = opening

    @cached_property
    def buildings(self) -> list[Polygon]:
        """The outer face of each, largest first."""
        covered = grown(_filled(self._closed), -_LINE_BUFFER)
        # Garden walls, fins and open doors stick out, and hold no room.
        solid = grown(grown(covered, -MAX_THICKNESS / 2), MAX_THICKNESS / 2) & covered
        whole = _filled(grown(grown(solid, _SLOT), -_SLOT))
        whole = shapely.union_all([whole, *self._passages(whole)])
        # Lines that are slightly askew leave thin spikes at the corners.
        whole = grown(grown(whole, -2 * _LINE_BUFFER), 2 * _LINE_BUFFER)
        parts = [part for part in polygons(whole) if part.area > _MIN_BUILDING_AREA]
        return sorted(map(straightened, parts), key=lambda part: -part.area)

    def space_at(self, point: Geometry) -> Polygon | None:
        """The room or yard that `point` is in, up to the faces of its walls."""
        around = [space for space in _spaces(self._closed) if space.contains(point)]
        return straightened(grown(min(around, key=shapely.area), _LINE_BUFFER)) if around else None

    def gaps(self, building: Polygon) -> list[tuple[LineString, float]]:
        """The stretches of a building's face where nothing is drawn, widest first."""
        bare = shapely.get_parts(
            shapely.line_merge(building.exterior - grown(self._drawn, _LINE_BUFFER))
        )
        spaces = np.array(polygons(_filled(self._walls) - self._walls), dtype=object)
        # Where the face was straightened, it runs close beside a wall or through one.
        gaps = [
            (gap, gap.length + 4 * _LINE_BUFFER)
            for gap in bare
            if self._drawn.distance(gap.centroid) > min(2 * _SLOT, 0.4 * gap.length)
            and not any(is_wall(s) for s in spaces[shapely.contains(spaces, gap.centroid)])
        ]
        return sorted(gaps, key=lambda gap: -gap[1])

    def parts_within(self, area: Geometry) -> Geometry:
        """The runs of wall that lie wholly in `area`, with all that is joined to them."""
        return shapely.MultiPolygon([part for part in polygons(self._walls) if area.contains(part)])

    def _passages(self, building: Geometry) -> list[Polygon]:
        """Long slots in the facade that lead into it: corridors, with no door at either end."""
        smooth = grown(grown(building, _MAX_PASSAGE_WIDTH / 2), -_MAX_PASSAGE_WIDTH / 2)
        slots = [
            grown(slot, 2 * _LINE_BUFFER)
            for slot in polygons(smooth - grown(building, _LINE_BUFFER))
            if slot.length > _MIN_PASSAGE_PERIMETER and grown(slot, -_SLOT / 2)
        ]
        bare = building.boundary - grown(self._drawn, 3 * _LINE_BUFFER) if slots else LineString()
        return [slot for slot in slots if (slot & bare).length > _SLOT]

    @cached_property
    def _closed(self) -> Geometry:
        closed = shapely.union_all(
            [self._drawn, *_bridges(self._walls, self._drawn, self._opening)]
        )
        # Where jambs do not face each other, a room still shows by being wider than its opening.
        for width in (width for width in _RAGGED_OPENINGS if width <= self._opening):
            rooms = _spaces(_filled(closed).buffer(width / 2, join_style="mitre", mitre_limit=1.5))
            rims = shapely.boundary(grown(np.array(rooms, dtype=object), width / 2 + _LINE_BUFFER))
            closed = shapely.union_all([closed, *grown(rims, 2 * _LINE_BUFFER)])
        return closed


def _buffered(lines: Sequence[LineString]) -> Geometry:
    strips = shapely.buffer(
        lines, _LINE_BUFFER, cap_style="square", join_style="mitre", mitre_limit=2
    )
    return shapely.union_all([Polygon(), *strips])


def _with_corners_met(lines: Sequence[LineString]) -> list[LineString]:
    """The lines, trimmed or extended to meet where two just miss a corner or overshoot it."""
    runs = [shapely.get_coordinates(line) for line in lines]
    tips = [tip for run in runs for tip in (run[:2], run[:-3:-1])]  # views, each end first
    uses = Counter(tip[0].tobytes() for tip in tips)
    if len(loose := [tip for tip in tips if uses[tip[0].tobytes()] == 1]) < 2:
        return list(lines)
    points = shapely.points([tip[0] for tip in loose])
    pairs = STRtree(points).query_nearest(points, _NEAR_MISS, exclusive=True, all_matches=False)
    for first, second in ((loose[one], loose[other]) for one, other in pairs.T):
        along, across = first[0] - first[1], second[0] - second[1]
        if abs(turn := cross(along, across)) > _CORNER * np.hypot(*along) * np.hypot(*across):
            first[0] = second[0] = first[0] + along * cross(second[0] - first[0], across) / turn
    return list(map(LineString, runs))


def _filled(shape: Geometry) -> Geometry:
    return shapely.union_all([Polygon(), *(Polygon(part.exterior) for part in polygons(shape))])


def _spaces(shape: Geometry) -> list[Polygon]:
    return [Polygon(ring) for part in polygons(shape) for ring in part.interiors]


def _bridges(walls: Geometry, drawn: Geometry, opening: float) -> Iterator[Polygon]:
    """Each free end of a wall, carried straight on to the next wall, or else to a window."""
    rings = shapely.get_rings(polygons(shapely.orient_polygons(walls.simplify(_LINE_BUFFER / 4))))
    targets = [
        STRtree(shapely.linestrings(segments_of(shapely.get_rings(polygons(shape)))))
        for shape in (walls, drawn)
    ]
    for ring in rings:
        for start, end, heading in _free_ends(shapely.get_coordinates(ring)[:-1]):
            middle, back = (start + end) / 2, heading * _LINE_BUFFER
            sight = LineString([middle + back / 2, middle + heading * opening])
            seen = (tree.geometries[tree.query(sight, "intersects")] for tree in targets)
            if (faces := next(filter(len, seen), None)) is not None:
                distances = shapely.distance(
                    shapely.intersection(faces, sight), shapely.Point(middle)
                )
                reach = heading * (distances.min() + 2 * _LINE_BUFFER)
                yield Polygon([start - back, start + reach, end + reach, end - back])


def _free_ends(ring: np.ndarray) -> list[tuple[np.ndarray, np.ndarray, np.ndarray]]:
    """The short edges between two outward corners, each with the way that its wall runs."""
    edge = np.roll(ring, -1, axis=0) - ring
    length = np.hypot(*edge.T)
    along = edge / length[:, None]
    before, after = np.roll(along, 1, axis=0), np.roll(along, -1, axis=0)
    turn = cross(before, along)
    is_before_longer = np.roll(length, 1) > np.roll(length, -1)
    side = np.maximum(np.roll(length, 1), np.roll(length, -1))
    is_end = (length <= MAX_THICKNESS) & (turn > _CORNER) & (np.roll(turn, -1) > _CORNER)
    is_end &= side > length / 2  # the face of a pilaster is no end
    heading = np.where(is_before_longer[:, None], before, -after)
    return [(ring[n], ring[n] + edge[n], heading[n]) for n in np.flatnonzero(is_end)]
