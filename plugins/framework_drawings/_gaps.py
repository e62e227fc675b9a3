"""Doors and windows as gaps in walls that have a thickness."""

from __future__ import annotations

from typing import Literal, NamedTuple

import shapely
from shapely import Geometry, Polygon

from framework_drawings._geometry import SEAM, Placement

Kind = Literal["door", "entrance", "exit", "car-door", "passage", "window"]
"""A passage has no leaf, and circulation on both sides."""

NIB = 0.16
"""Metres: a piece of wall this short, beside an opening with no leaf, would not be built."""


class Opening(NamedTuple):
    """A gap in a wall. Its own x axis runs along the wall's centre line, from the hinge."""

    kind: Kind
    name: str
    placement: Placement
    width: float
    thickness: float
    swing: int
    """1 where a leaf opens towards its own +y, -1 towards -y, and 0 where it has none."""

    @property
    def gap(self) -> Polygon:
        reach = self.thickness / 2 + SEAM
        return self.placement.shape(shapely.box(0, -reach, self.width, reach))

    @property
    def middle(self) -> shapely.Point:
        return shapely.Point(self.placement.point((self.width / 2, 0)))

    def fitted(self, masonry: Geometry) -> Opening:
        """The opening, adjusted to the faces of the walls that meet its own.

        It stops short of a wall that it would cut. If it has no leaf, it reaches any wall that is
        near.
        """
        is_bare = self.kind in ("door", "passage") and not self.swing
        nib, reach = NIB * is_bare, self.thickness / 2 + 2 * SEAM
        first, last = -nib, self.width + nib
        for side in (reach, -reach):
            face = self.placement.lines([(-nib, side), (self.width + nib, side)])
            if masonry.intersects(face):
                free = max(shapely.get_parts(face - masonry), key=shapely.length, default=face)
                low, _, high, _ = self.placement.inverse().shape(free).bounds
                first, last = max(first, low), min(last, high)
        if first < SEAM / 4 - nib:
            first = 0.0
        if last > self.width + nib - SEAM / 4:
            last = self.width
        if not last - first > self.width / 2:
            first, last = 0.0, self.width
        placement = self.placement._replace(origin=self.placement.point((first, 0)))
        return self._replace(placement=placement, width=round(last - first, 3))
