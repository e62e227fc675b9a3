"""Finds the straight runs of wall that two spaces share."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from framework.layout._blueprint import Blueprint
from framework.layout._geometry import Segment
from framework.layout._layout import Layout
from framework.layout._names import CORRIDOR, COURTYARD, OUTSIDE, TOLERANCE


class Wall(NamedTuple):
    """A straight run of wall that two spaces share."""

    between: tuple[str, str]
    """Room ids, the names of fixed structures, "corridor", "outside" or "courtyard"."""
    segment: Segment
    """On the outline of the first space, which lies to its left."""

    @property
    def length(self) -> float:
        """The distance between the ends of `segment`."""
        return math.dist(*self.segment)

    def reversed(self) -> Wall:
        """The same wall, seen from the other side."""
        return Wall((self.between[1], self.between[0]), (self.segment[1], self.segment[0]))


def walls(layout: Layout) -> list[Wall]:
    """Every wall, once. Of its two spaces a room comes first, and the open air last.

    One between a dwelling's corridor and another's, or a common one, has "corridor" on both sides.
    """
    return [wall for wall, _ in zoned_walls(layout)]


def zoned_walls(layout: Layout) -> Iterator[tuple[Wall, tuple[str | None, str | None]]]:
    """Every wall, with the dwelling on each side of it."""
    blueprint = layout.blueprint
    spaces = [
        *layout.rooms.items(),
        *((CORRIDOR, corridor) for corridor in layout.corridors),
        *((item.name, item.shape & blueprint.outline) for item in blueprint.fixed),
        *open_air(blueprint),
    ]
    homes = dict(enumerate([*map(blueprint.dwelling_of, layout.rooms), *layout.corridor_zones]))
    shapes = tuple(shape for _, shape in spaces)
    for a, b, run in shared_runs(shapes, TOLERANCE * blueprint.metre):
        if spaces[a][0] != spaces[b][0] or homes.get(a) != homes.get(b):
            yield Wall((spaces[a][0], spaces[b][0]), run), (homes.get(a), homes.get(b))


def open_air(blueprint: Blueprint) -> list[tuple[str, Geometry]]:
    """The outline's rings, each running so that the open air is on its left."""
    exterior, *holes = shapely.get_rings(
        shapely.orient_polygons(blueprint.outline, exterior_cw=True)
    )
    return [(OUTSIDE, exterior), *((COURTYARD, hole) for hole in holes)]


@lru_cache(maxsize=32)  # tuners, costs and rules all ask about the same walls
def shared_runs(
    shapes: tuple[Geometry, ...], tolerance: float
) -> tuple[tuple[int, int, Segment], ...]:
    """(a, b, run) with a < b, for each stretch of an edge of shape a that lies along shape b."""
    starts, ends, owners = _straight_edges(shapes, tolerance)
    low, high = np.minimum(starts, ends), np.maximum(starts, ends)
    boxes = shapely.box(*(low - tolerance).T, *(high + tolerance).T)
    own, other = shapely.STRtree(boxes).query(boxes)
    own, other = (side[owners[own] < owners[other]] for side in (own, other))
    order = np.lexsort((other, own))
    own, other = own[order], other[order]

    # The other edge, measured along this one and across it. It faces us if it runs backwards.
    lengths = np.hypot(*(ends - starts)[own].T)
    along = (ends - starts)[own] / lengths[:, None]
    across = along[:, ::-1] * (-1, 1)
    near, far = ends[other] - starts[own], starts[other] - starts[own]
    first, last = (near * along).sum(axis=1), (far * along).sum(axis=1)
    begin, end = np.maximum(first, 0), np.minimum(last, lengths)
    gap_first, gap_last = (near * across).sum(axis=1), (far * across).sum(axis=1)
    slope = (gap_last - gap_first) / np.maximum(last - first, tolerance)
    gap = np.maximum(*(np.abs(gap_first + slope * (at - first)) for at in (begin, end)))

    is_shared = (end - begin > 2 * tolerance) & (gap <= tolerance)
    runs = np.hstack([starts[own] + at[:, None] * along for at in (begin, end)])
    found = (column[is_shared].tolist() for column in (owners[own], owners[other], runs))
    return tuple(
        (a, b, ((x0, y0), (x1, y1))) for a, b, (x0, y0, x1, y1) in zip(*found, strict=True)
    )


def _straight_edges(shapes: Sequence[Geometry], tolerance: float) -> tuple[np.ndarray, ...]:
    """Starts, ends and owners of all edges, each with its shape to the left."""
    simple = shapely.orient_polygons(
        shapely.simplify(np.array(shapes, dtype=object), tolerance / 4)
    )
    parts, part_owners = shapely.get_parts(simple, return_index=True)
    rings, ring_parts = shapely.get_rings(parts, return_index=True)
    bare = np.flatnonzero(shapely.is_ring(parts))
    ring_owners = part_owners[np.append(ring_parts, bare)]
    corners, ring_of = shapely.get_coordinates(np.append(rings, parts[bare]), return_index=True)
    is_edge = (ring_of[:-1] == ring_of[1:]) & np.any(corners[:-1] != corners[1:], axis=1)
    return corners[:-1][is_edge], corners[1:][is_edge], ring_owners[ring_of[:-1][is_edge]]
