"""The plan that a generated blueprint is made from: bays along one corridor, in decimetres."""

from __future__ import annotations

from functools import cached_property
from itertools import accumulate
from typing import Literal, NamedTuple

import attrs
import numpy as np
import shapely
from shapely import Geometry, Polygon, box

from framework.layout._geometry import Ring, Segment, polygons

_LIGHT_WELL_WIDTH = 30
_DOOR_WIDTH = 9


class Bay(NamedTuple):
    """`quantity` rooms alike, side by side."""

    width: int
    depth: int
    quantity: int


class PlacedRoom(NamedTuple):
    """Where one room stands."""

    shape: Polygon
    door: Segment


@attrs.frozen(kw_only=True)
class KnownPlan:
    """The corridor starts at the entrance, at x = 0, and has its near wall at y = 0."""

    bays: tuple[Bay, ...]
    corridor_width: int
    opposite: int
    """The depth of a second row of rooms, across the corridor. 0: there is none."""
    slant: int
    light_well: bool
    structures: tuple[tuple[Literal["Shaft", "Column"], int], ...]
    """The name of each fixed structure, and the index of its bay."""
    mirrors: tuple[bool, bool, bool]
    """Whether to mirror across the diagonal, in x and in y, so that no plugin relies on one way."""

    @property
    def rows(self) -> list[Bay]:
        """The bays of both rows."""
        across = [bay._replace(depth=self.opposite) for bay in self.bays if self.opposite]
        return [*self.bays, *across]

    @property
    def outline(self) -> Polygon:
        return self._placed(self._outline)

    @property
    def entrance(self) -> Segment:
        return self._segment(
            (0, (self.corridor_width - _DOOR_WIDTH) / 2),
            (0, (self.corridor_width + _DOOR_WIDTH) / 2),
        )

    @property
    def fixed(self) -> list[tuple[str, Ring]]:
        return [(name, ring(self._placed(shape))) for name, shape in self._fixed]

    def corridor(self) -> Polygon:
        return self._placed(box(0, 0, self._spans[-1][-1][1], self.corridor_width) & self._outline)

    def places(self, *, corridor: bool = True) -> list[list[PlacedRoom]]:
        """The rooms of each of `rows`. With no `corridor`, they share out its floor."""
        top, bottom = (
            (self.corridor_width, 0)
            if corridor
            else (self.corridor_width // 2 if self.opposite else 0,) * 2
        )
        near = [
            [self._place(span, top, self.corridor_width + bay.depth) for span in spans]
            for bay, spans in zip(self.bays, self._spans, strict=True)
        ]
        if not self.opposite:
            return near
        return near + [[self._place(s, bottom, -self.opposite) for s in bay] for bay in self._spans]

    def _place(self, span: tuple[int, int], front: int, back: int) -> PlacedRoom:
        left, right = span
        floor = box(left, min(front, back), right, max(front, back)) & self._outline
        (shape,) = polygons(floor - shapely.union_all([Polygon(), *(s for _, s in self._fixed)]))
        hinge = min(right, self._spans[-1][-1][1] - self.slant) - 2
        return PlacedRoom(
            self._placed(shape), self._segment((hinge, front), (hinge - _DOOR_WIDTH, front))
        )

    @cached_property
    def _spans(self) -> list[list[tuple[int, int]]]:
        widths = [bay.width for bay in self.bays for _ in range(bay.quantity)]
        widths[0] += _LIGHT_WELL_WIDTH * self.light_well
        widths[-1] += self.slant
        spans = iter(zip(accumulate(widths, initial=0), accumulate(widths), strict=False))
        return [[next(spans) for _ in range(bay.quantity)] for bay in self.bays]

    @cached_property
    def _outline(self) -> Polygon:
        strips = [
            box(spans[0][0], -self.opposite, spans[-1][1], self.corridor_width + bay.depth)
            for bay, spans in zip(self.bays, self._spans, strict=True)
        ]
        outline = shapely.union_all(strips).simplify(0)
        _, south, east, north = strips[-1].bounds
        if self.slant:
            outline -= Polygon([(east, south), (east, north), (east - self.slant, north)])
        return (
            outline - box(13, self.corridor_width, 28, self.corridor_width + 15)
            if self.light_well
            else outline
        )

    @cached_property
    def _fixed(self) -> list[tuple[str, Polygon]]:
        placed: list[tuple[str, Polygon]] = []
        for name, index in self.structures:
            x, y = self._spans[index][0][0], self.corridor_width + self.bays[index].depth
            inset, side = (0, 8) if name == "Shaft" else (5, 3)
            placed.append((name, box(x + inset, y - inset - side, x + inset + side, y - inset)))
        return placed

    def _placed(self, shape: Geometry) -> Polygon:
        return shapely.orient_polygons(shapely.transform(shape, self._in_metres))

    def _segment(self, *ends: tuple[float, float]) -> Segment:
        (x0, y0), (x1, y1) = self._in_metres(np.array(ends)).tolist()
        return (x0, y0), (x1, y1)

    def _in_metres(self, points: np.ndarray) -> np.ndarray:
        low, high = np.reshape(self._outline.bounds, (2, 2))
        points = np.where(self.mirrors[1:], high - points, points - low) / 10
        return points[:, ::-1] if self.mirrors[0] else points


def ring(shape: Geometry) -> Ring:
    """The corners of a polygon's outer edge, or of a ring."""
    return tuple(getattr(shape, "exterior", shape).coords[:-1])
