"""What closes a storey in: outside walls, party walls, and railings round its balconies."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from functools import cached_property

import attrs
import numpy as np
import shapely
from shapely import Geometry, MultiLineString, Polygon

from framework.layout import grown
from framework_drawings._geometry import SEAM, Placement, Segment, edges

RAILING = 0.05  # metres thick


@attrs.frozen
class Envelope:
    """Each of its segments has the building on its left."""

    outline: Polygon
    balconies: tuple[Polygon, ...]
    facades: tuple[Segment, ...]

    @cached_property
    def indoors(self) -> Geometry:
        """The outline less the balconies."""
        if not self.balconies:
            return self.outline
        return grown(grown(self.outline - shapely.union_all(self.balconies), -SEAM), SEAM)

    @cached_property
    def party_walls(self) -> list[Segment]:
        return list(_beyond(_sides(self.outline), self.facades))

    @cached_property
    def outside_walls(self) -> list[Segment]:
        return list(_beyond(_sides(self.indoors), self.party_walls))

    @cached_property
    def railings(self) -> list[Segment]:
        return list(_beyond(_sides(self.outline), self.outside_walls + self.party_walls))

    @cached_property
    def wall_lines(self) -> Geometry:
        return MultiLineString(self.outside_walls + self.party_walls)

    def solid(self, thickness: float) -> Geometry:
        """Its walls, with no openings."""
        walls = band(self.indoors, thickness)
        if self.balconies and self.party_walls:
            screens = shapely.line_merge(MultiLineString(self.party_walls))
            strips = screens.buffer(thickness / 2, cap_style="square", join_style="mitre")
            walls |= strips & band(self.outline, thickness)
        return walls


def band(shape: Geometry, thickness: float) -> Geometry:
    """A wall centred on the edges of `shape`."""
    return grown(shape, thickness / 2) - grown(shape, -thickness / 2)


def _sides(shape: Geometry) -> list[Segment]:
    parts = shapely.get_parts(shapely.orient_polygons(shape.simplify(SEAM / 4)))
    return [edge for ring in shapely.get_rings(parts) for edge in edges(ring)]


def _beyond(sides: Iterable[Segment], lines: Iterable[Segment]) -> Iterator[Segment]:
    """The parts of `sides` that none of `lines` runs along."""
    ends = np.array(list(lines)).reshape(-1, 2, 2)
    for side in sides:
        along, length, reached = Placement.along(*side), math.dist(*side), 0.0
        local = along.inverse().points(ends)
        covered = np.sort(local[np.abs(local[:, :, 1]).max(axis=1) < SEAM, :, 0])
        for low, high in [*sorted(covered.tolist()), (length, length)]:
            if min(low, length) - reached > SEAM:
                yield along.point((reached, 0)), along.point((min(low, length), 0))
            reached = max(reached, high)
