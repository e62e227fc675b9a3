"""A layout as it would be built: in metres, square to the axes, with thick walls and openings."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Literal, NamedTuple

import attrs
import shapely
from shapely import Geometry, LineString, Polygon

from framework.layout import CORRIDOR, COURTYARD, OUTSIDE, Blueprint, Furniture, Layout
from framework_drawings._geometry import SEAM, Placement, Segment, extent, grown, polygons

OUTER_WALL = 0.24
INNER_WALL = 0.10
_WIDEST_COLUMN = 0.8


class Space(NamedTuple):
    kind: Literal["room", "corridor", "fixed", "courtyard"]
    name: str
    """For a room, its id."""
    use: str
    shape: Polygon


class Opening(NamedTuple):
    """A gap in a wall. Its own x axis runs along the wall's centre line, from the hinge."""

    kind: Literal["door", "entrance", "window"]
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


def site_placement(blueprint: Blueprint) -> Placement:
    """From the coordinates of drawings to the blueprint's own."""
    turn = Placement(angle=math.degrees(blueprint.axis), scale=blueprint.metre)
    return turn._replace(origin=turn.point(turn.inverse().shape(blueprint.outline).bounds[:2]))


class Storey:
    """The layout need not keep the hard rules, so that a search can be watched."""

    def __init__(self, layout: Layout, level: int) -> None:
        self.layout = layout
        self.level = level
        self.name = layout.blueprint.name
        self.inward = site_placement(layout.blueprint).inverse()
        """From the layout's coordinates to these."""
        self.outline: Polygon = self.inward.shape(layout.blueprint.outline)

    @cached_property
    def spaces(self) -> list[Space]:
        """Rooms, each connected stretch of corridor, fixed structures and courtyards."""
        blueprint = self.layout.blueprint
        spaces = [
            Space("room", key, room.use, max(parts, key=shapely.area))
            for key, room in blueprint.wanted.items()
            if (parts := self._local(self.layout.rooms.get(key, Polygon())))
        ]
        pieces = [grown(part, SEAM) for c in self.layout.corridors for part in self._local(c)]
        circulation = grown(shapely.union_all(pieces), -SEAM).simplify(SEAM / 4)
        spaces += [Space("corridor", "Corridor", CORRIDOR, way) for way in polygons(circulation)]
        spaces += [
            Space("fixed", item.name, item.use, part)
            for item in blueprint.fixed
            for part in self._local(item.shape & blueprint.outline)
        ]
        holes = map(Polygon, self.outline.interiors)
        return spaces + [Space("courtyard", "Courtyard", COURTYARD, hole) for hole in holes]

    @cached_property
    def columns(self) -> list[Space]:
        """The fixed structures that are too small to be hollow."""
        fixed = (space for space in self.spaces if space.kind == "fixed")
        return [space for space in fixed if _is_column(space)]

    @cached_property
    def masonry(self) -> Geometry:
        """All walls and columns as one solid, before any opening is cut."""
        columns = shapely.union_all([column.shape for column in self.columns])
        partitions = [
            _band(space.shape, INNER_WALL)
            for space in self.spaces
            if space.kind != "courtyard" and space not in self.columns
        ]
        # Rooms are cut round a column, but no partition lines it.
        inner = grown(shapely.union_all(partitions) & self.outline, 0)
        if self.columns:
            inner = self._without_linings(inner, columns)
        solid = shapely.union_all([inner, columns, _band(self.outline, OUTER_WALL)])
        return solid.simplify(SEAM / 8)

    @cached_property
    def walls(self) -> Geometry:
        """The masonry where a plan cuts it: through the doors and the windows."""
        return self.masonry - shapely.union_all([opening.gap for opening in self.openings])

    @cached_property
    def openings(self) -> list[Opening]:
        return list(self._openings())

    @cached_property
    def furniture(self) -> list[Furniture]:
        inward = self.inward
        return [
            attrs.evolve(
                item,
                centre=inward.point(item.centre),
                width=item.width * inward.scale,
                depth=item.depth * inward.scale,
                angle=item.angle + inward.angle,
            )
            for item in self.layout.furniture
        ]

    def clear(self, space: Space) -> Geometry:
        """The floor of `space` between the faces of its walls."""
        if space.kind == "courtyard":
            return grown(space.shape, -OUTER_WALL / 2)
        return grown(space.shape, -INNER_WALL / 2) & self._indoors

    @cached_property
    def _indoors(self) -> Geometry:
        return grown(self.outline, -OUTER_WALL / 2)

    def _local(self, shape: Geometry) -> list[Polygon]:
        parts = polygons(shapely.make_valid(self.inward.shape(shape)))
        return [part.simplify(SEAM / 20) for part in parts]

    def _without_linings(self, partitions: Geometry, columns: Geometry) -> Geometry:
        """`partitions`, less what would only coat a column."""
        coat = grown(columns, INNER_WALL / 2 + SEAM)
        rims = [space.shape.boundary for space in self.spaces if space not in self.columns]
        true_walls = (shapely.union_all(rims) & coat) - grown(columns, SEAM)
        stubs = true_walls.buffer(INNER_WALL / 2, cap_style="square", join_style="mitre")
        return partitions - (coat - stubs)

    def _openings(self) -> Iterator[Opening]:
        for door in self.layout.doors:
            swing = {"left": 1, "right": -1, None: 0}[door.swing]
            kind: Literal["door", "entrance"] = "entrance" if OUTSIDE in door.between else "door"
            yield from self._opening(kind, " to ".join(door.between), door.segment, swing)
        for window in self.layout.windows:
            yield from self._opening("window", window.room, window.segment, 0)

    def _opening(
        self, kind: Literal["door", "entrance", "window"], name: str, segment: Segment, swing: int
    ) -> Iterator[Opening]:
        start, end = map(self.inward.point, segment)
        if not (width := math.dist(start, end)) > SEAM:
            return
        along = Placement.along(start, end)
        middle = shapely.Point(along.point((width / 2, 0)))
        is_outer = self.outline.boundary.distance(middle) < 5 * SEAM
        thickness = OUTER_WALL if is_outer else INNER_WALL
        first, last = self._clear_span(along, width, thickness)
        placement = along._replace(origin=along.point((first, 0)))
        yield Opening(kind, name, placement, round(last - first, 3), thickness, swing)

    def _clear_span(self, along: Placement, width: float, thickness: float) -> tuple[float, float]:
        """The part of an opening that does not cut into the walls which meet its own."""
        reach = thickness / 2 + 2 * SEAM
        shapely.prepare(self.masonry)
        first, last = 0.0, width
        for side in (reach, -reach):
            face = along.shape(LineString([(0, side), (width, side)]))
            if self.masonry.intersects(face):
                free = max(shapely.get_parts(face - self.masonry), key=shapely.length, default=face)
                low, _, high, _ = along.inverse().shape(free).bounds
                first, last = max(first, low), min(last, high)
        return (first, last) if last - first > width / 2 else (0.0, width)


def _band(shape: Polygon, thickness: float) -> Geometry:
    return grown(shape, thickness / 2) - grown(shape, -thickness / 2)


def _is_column(space: Space) -> bool:
    is_thin = grown(space.shape, -2 * INNER_WALL).is_empty
    return is_thin or (space.use != "shaft" and max(extent(space.shape)) <= _WIDEST_COLUMN + SEAM)
