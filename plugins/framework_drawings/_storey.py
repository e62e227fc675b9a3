"""A layout as it would be built: in metres, square to the axes, with thick walls and openings."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import cached_property

import attrs
import shapely
from shapely import Geometry, Polygon

from framework.layout import (
    CORRIDOR,
    OUTSIDE,
    Blueprint,
    Door,
    Furniture,
    Layout,
    grown,
    polygons,
)
from framework_drawings._envelope import RAILING, Envelope, band
from framework_drawings._gaps import NIB, Kind, Opening
from framework_drawings._geometry import SEAM, Placement, Segment, longest_side
from framework_drawings._spaces import Space, merged, spaces_of

_WIDEST_COLUMN = 0.8  # metres, as are the next two
_THINNEST_HOLLOW = 0.4
_CAR_DOOR = 2.0
_CIRCULATION = {CORRIDOR, "hall", "stair"}


def site_placement(blueprint: Blueprint) -> Placement:
    """From the coordinates of drawings to the blueprint's own."""
    turn = Placement(angle=math.degrees(blueprint.axis), scale=blueprint.metre)
    return turn._replace(origin=turn.point(turn.inverse().shape(blueprint.outline).bounds[:2]))


class BuiltStorey:
    """One storey. Its layout need not keep the hard rules, so that a search can be watched."""

    def __init__(self, layouts: Sequence[Layout], site: Placement, number: int, level: int) -> None:
        """`layouts` are floors alike, of which the lowest is floor `number` of its plan."""
        self.layout = layout = layouts[0]
        self.number = number
        self.names = {level + n: floor.blueprint.name for n, floor in enumerate(layouts)}
        """The name of each floor that it stands for, by level."""
        self.inward = site.inverse()
        """The transformation from the layout's coordinates to the drawing's."""
        self.outline: Polygon = self.inward.shape(layout.blueprint.outline)
        self.inner, self.outer = (t * self.inward.scale for t in layout.blueprint.wall_thickness)
        self.is_clear = layout.blueprint.measure == "clear"

    @property
    def caption(self) -> str:
        (lowest, name), *others = self.names.items()
        if not others:
            return name
        highest, last = others[-1]
        stem = name.removesuffix(f", level {lowest}")
        return f"{name} to {last}" if stem == name else f"{stem}, levels {lowest} to {highest}"

    @cached_property
    def spaces(self) -> list[Space]:
        return spaces_of(self.layout, self.inward)

    @cached_property
    def zones(self) -> dict[str, Geometry]:
        """The floor of each dwelling and department, by its id."""
        shapes: dict[str, list[Polygon]] = {key: [] for key in self.layout.blueprint.wanted_zones}
        for space in self.spaces:
            if space.zone:
                shapes[space.zone].append(space.shape)
        return {zone: merged(own) for zone, own in shapes.items() if own}

    @cached_property
    def envelope(self) -> Envelope:
        facades = self.layout.blueprint.facade()
        return Envelope(
            self.outline,
            tuple(space.shape for space in self.spaces if space.is_balcony),
            tuple((self.inward.point(start), self.inward.point(end)) for start, end in facades),
        )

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
            self._partitions(space)
            for space in self.spaces
            if space.kind != "courtyard" and space not in self.columns
        ]
        # Rooms are cut round a column, but no partition lines it.
        inner = grown(shapely.union_all(partitions) & self.outline, 0)
        if self.columns:
            inner = self._without_linings(inner, columns)
        solid = shapely.union_all([inner, columns, self.envelope.solid(self.outer)])
        return solid.simplify(SEAM / 8)

    @cached_property
    def walls(self) -> Geometry:
        """The masonry where a plan cuts it: through the doors and the windows."""
        # Where two openings meet at a corner, they leave a post that holds up nothing.
        columns = [column.shape for column in self.columns]
        return shapely.MultiPolygon(
            [
                part
                for part in polygons(self.masonry - self._gaps)
                if longest_side(part) > self.inner + NIB or part.intersects(columns).any()
            ]
        )

    @cached_property
    def railings(self) -> Geometry:
        if not self.envelope.railings:
            return Polygon()
        lines = shapely.line_merge(shapely.MultiLineString(self.envelope.railings))
        rails = lines.buffer(RAILING / 2, cap_style="flat", join_style="mitre")
        return rails - self.masonry - self._gaps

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
            return grown(space.shape, -self.outer / 2)
        within = self._open_air if space.is_balcony else self._indoors
        return grown(space.shape, -self.inner / 2) & within

    def is_inside(self, opening: Opening) -> bool:
        """Whether the building lies towards the +y of an opening in its outline."""
        beside = opening.placement.point((opening.width / 2, 10 * SEAM))
        return self.outline.contains(shapely.Point(beside))

    @cached_property
    def _indoors(self) -> Geometry:
        return grown(self.envelope.indoors, -self.outer / 2)

    @cached_property
    def _open_air(self) -> Geometry:
        return self.outline - self.envelope.solid(self.outer)

    @cached_property
    def _gaps(self) -> Geometry:
        return shapely.union_all([opening.gap for opening in self.openings])

    def _partitions(self, space: Space) -> Geometry:
        if not space.is_balcony:
            return band(space.shape, self.inner) & self.envelope.indoors
        others = [other for other in self.envelope.balconies if other is not space.shape]
        dividers = shapely.union_all([Polygon(), *(band(other, self.inner) for other in others)])
        return band(space.shape, self.inner) & dividers

    def _without_linings(self, partitions: Geometry, columns: Geometry) -> Geometry:
        """`partitions`, less what would only coat a column."""
        coat = grown(columns, self.inner / 2 + SEAM)
        rims = [space.shape.boundary for space in self.spaces if space not in self.columns]
        true_walls = (shapely.union_all(rims) & coat) - grown(columns, SEAM)
        stubs = true_walls.buffer(self.inner / 2, cap_style="square", join_style="mitre")
        return partitions - (coat - stubs)

    def _openings(self) -> Iterator[Opening]:
        ways_out = 0
        for door in self.layout.doors:
            kind = self._kind(door)
            if kind == "exit" and (ways_out := ways_out + 1) == 1:
                kind = "entrance"
            swing = {"left": 1, "right": -1, None: 0}[door.swing]
            yield from self._opening(kind, " to ".join(door.between), door.segment, swing)
        for window in self.layout.windows:
            yield from self._opening("window", window.room, window.segment, 0)

    def _kind(self, door: Door) -> Kind:
        wanted = self.layout.blueprint.wanted
        uses = {wanted[side].use if side in wanted else side for side in door.between}
        if OUTSIDE not in uses:
            return "passage" if not door.swing and uses <= _CIRCULATION else "door"
        is_wide = math.dist(*door.segment) * self.inward.scale > _CAR_DOOR - SEAM
        return "car-door" if is_wide and not door.swing and CORRIDOR not in uses else "exit"

    def _opening(self, kind: Kind, name: str, segment: Segment, swing: int) -> Iterator[Opening]:
        start, end = map(self.inward.point, segment)
        if not (width := math.dist(start, end)) > SEAM:
            return
        opening = Opening(kind, name, Placement.along(start, end), width, self.inner, swing)
        if kind == "car-door" and not self.is_inside(opening):
            opening = opening._replace(placement=Placement.along(end, start))
        if self.envelope.wall_lines.distance(opening.middle) < 5 * SEAM:
            opening = opening._replace(thickness=self.outer)
        elif self.outline.boundary.distance(opening.middle) < 5 * SEAM:
            if kind == "window":  # a railing has none
                return
            opening = opening._replace(thickness=RAILING)
        shapely.prepare(self.masonry)
        yield opening.fitted(self.masonry)


def _is_column(space: Space) -> bool:
    is_thin = grown(space.shape, -_THINNEST_HOLLOW / 2).is_empty
    return is_thin or (space.use != "shaft" and longest_side(space.shape) <= _WIDEST_COLUMN + SEAM)
