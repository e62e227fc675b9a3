"""Divides a storey's masonry into single straight walls, as a building model has them."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np
import shapely
from shapely import Geometry, LineString, Polygon

from framework.layout import COURTYARD, OUTSIDE, grown, polygons, walls
from framework_drawings._geometry import SEAM, Placement, Segment, edges
from framework_drawings._storey import BuiltStorey

Role = Literal["Outside wall", "Party wall", "Inside wall"]


class WallRun(NamedTuple):
    """A wall whose centre line runs along its own x axis."""

    placement: Placement
    length: float
    thickness: float
    role: Role
    footprint: tuple[Polygon, ...] = ()
    """In the storey's coordinates. It has several parts where other walls cross it."""

    @property
    def axis(self) -> LineString:
        return self.placement.shape(LineString([(0, 0), (self.length, 0)]))

    def strip(self, overrun: float) -> Geometry:
        if self.length + 2 * overrun <= 0:
            return Polygon()
        half = self.thickness / 2
        return self.placement.shape(shapely.box(-overrun, -half, self.length + overrun, half))


def wall_runs(storey: BuiltStorey) -> list[WallRun]:
    """Walls that meet without overlapping, and together make the masonry less its columns."""
    balconies = {space.name for space in storey.spaces if space.is_balcony}
    indoors = [
        wall
        for wall in walls(storey.layout)
        if wall.between[1] not in (OUTSIDE, COURTYARD) and len(balconies & {*wall.between}) != 1
    ]
    partitions = [edges(storey.inward.shape(LineString(wall.segment)))[0] for wall in indoors]
    runs = [
        *_joined(storey.envelope.outside_walls, storey.outer, "Outside wall"),
        *_joined(storey.envelope.party_walls, storey.outer, "Party wall"),
        *_joined(partitions, storey.inner, "Inside wall"),
    ]
    solid = storey.masonry - shapely.union_all([column.shape for column in storey.columns])
    shares = [run.strip(2 * run.thickness) & solid for run in runs]
    neighbours = shapely.STRtree(shares)
    claims: list[Geometry] = [Polygon()] * len(runs)
    # All walls take their middles before any takes its ends, so that no wall's end cuts another.
    for is_middle in (True, False):
        for index, (run, share) in enumerate(zip(runs, shares, strict=True)):
            taken = [claims[other] for other in sorted(neighbours.query(share)) if other != index]
            wanted = share & run.strip(-storey.outer / 2) if is_middle else share
            claims[index] = _without_slivers(wanted - shapely.union_all(taken))
    return [
        run._replace(footprint=tuple(polygons(claim)))
        for run, claim in zip(runs, claims, strict=True)
        if claim.area
    ]


def _without_slivers(shape: Geometry) -> Geometry:
    return grown(grown(shape, -SEAM / 2), SEAM / 2).simplify(SEAM / 8)


def _joined(segments: list[Segment], thickness: float, role: Role) -> Iterator[WallRun]:
    """The segments, with those that continue one another as one."""
    left = np.array(sorted(segments, key=lambda segment: -math.dist(*segment)))
    while len(left):
        line = Placement.along(*map(tuple, left[0].tolist()))
        local = line.inverse().points(left)
        is_on_line = np.abs(local[:, :, 1]).max(axis=1) < SEAM / 4
        spans: list[list[float]] = []
        for start, end in sorted(np.sort(local[is_on_line, :, 0]).tolist()):
            if spans and start <= spans[-1][1] + SEAM:
                spans[-1][1] = max(spans[-1][1], end)
            else:
                spans.append([start, end])
        for start, end in spans:
            placement = line._replace(origin=line.point((start, 0)))
            yield WallRun(placement, end - start, thickness, role)
        left = left[~is_on_line]
