"""Finds a building's outline among a plan's lines, and warns of what it had to assume."""

from __future__ import annotations

from collections.abc import Sequence

import attrs
import shapely
from shapely import Geometry, LineString, MultiLineString, Polygon

from framework import InputError
from framework.layout import grown, polygons
from framework_site._centre_line import (
    MAX_THICKNESS,
    CentreLine,
    centre_line,
    is_wall,
    segments_of,
    split_by_pairing,
)
from framework_site._enclosure import Enclosure
from framework_site._rings import OVERSHOOT, Rings, outermost
from framework_site._scale import DrawingScale, Point, Warn

_COMPARABLE_AREA = 0.3  # a building with this share of the largest one's area may be the one meant
_MIN_COURTYARD_AREA = 9.0  # square metres
_MIN_HOUSE_AREA = 20.0  # square metres
_STRAY_WALL = 3.0  # metres
_LOOSE_WALLS = 0.2  # the share of the walls' length that may lie outside the building
_MAX_LISTED = 6
_BATCH = 50
MAX_CROSSINGS = 200_000


@attrs.frozen(kw_only=True)
class OutlineFinder:
    """Lengths are in metres. `reader` is the reader's name, for the options in messages."""

    scale: DrawingScale
    warn: Warn
    reader: str
    gap: float
    opening: float
    at: Point | None
    infill: Sequence[LineString] = ()
    courtyards: Sequence[Geometry] = ()
    """A point in each yard that the file marks as open to the sky."""
    is_explicit: bool = False
    """Whether the lines were drawn to be an outline, so that a shape within is a hole."""
    is_mixed: bool = False
    """Whether grids, dimensions or the edge of the site may be among the lines."""
    alternatives: str = ""
    """What else the user can try where the walls do not close."""

    def outline(self, walls: list[LineString]) -> CentreLine:
        _check_crossings([*walls, *self.infill])
        rings = Rings.of(walls, self.gap, are_solid=False)
        enclosure = Enclosure(walls, self.infill, self.opening)
        shell = self._single_line(rings, walls)
        face = shell or self._chosen(enclosure, rings, walls)
        line = CentreLine(shell, 0.0) if shell else centre_line(face, walls)
        inside = [shape for shape in rings.shapes if shape is not shell]
        is_simple = shell and not rings.loose and _are_valid_holes(inside, shell)
        if not self.is_explicit and any(is_wall(s) and not is_wall(s.convex_hull) for s in inside):
            is_simple = False
        if (self.at or not is_simple) and (
            inner := self._inner_building(face, line, enclosure, walls)
        ):
            return self.outline(inner)
        if self.is_mixed and (double := self._double_line_walls(face, walls)):
            return attrs.evolve(self, is_mixed=False).outline(double)
        if not shell:
            self._report_guesses(face, enclosure, walls)
        holes = inside if is_simple else self._detached_holes(face, line.shape, walls)
        self._report_holes(holes)
        if not is_simple:
            holes += self._marked_courtyards(line.shape, holes, enclosure, walls)
        if shell and self.is_explicit and not is_simple:
            rest = MultiLineString(walls) - grown(
                Polygon(face.exterior, _exteriors(holes)).boundary, 0.01
            )
            if not rest.is_empty:
                self.warn(f"lines that close no hole are left out, as at {self._position(rest)}")
        return line._replace(shape=Polygon(line.shape.exterior, _exteriors(holes)))

    def _single_line(self, rings: Rings, walls: list[LineString]) -> Polygon | None:
        """The outline just as it is drawn, where one closed line goes round everything."""
        lines = MultiLineString(walls)
        for shape in rings.crossed:
            if shape.convex_hull.covers(lines) and not is_wall(shapely.make_valid(shape)):
                raise InputError(str(rings.fault(self.scale)))
        shell = max(rings.shapes, key=shapely.area, default=None)
        if shell and shell.buffer(OVERSHOOT).covers(lines):
            return None if is_wall(shell) or centre_line(shell, walls).thickness else shell
        return None

    def _chosen(self, enclosure: Enclosure, rings: Rings, walls: list[LineString]) -> Polygon:
        buildings = enclosure.buildings
        if self.at and buildings:
            if wanted := [face for face in buildings if face.intersects(shapely.Point(self.at))]:
                return wanted[0]
            position = self.scale.position(self.at)
            raise InputError(f"no building is at {position}; choose {self._choices(buildings)}")
        lines = MultiLineString(walls)
        if not buildings or _outside(lines, buildings).length > lines.length / 2:
            raise InputError(
                f"{rings.fault(self.scale) or 'has no closed shape to take as the outline'}; "
                f"gaps up to {self.opening:g} m are bridged, and "
                f"--read {self.reader}.opening=METRES bridges wider ones{self.alternatives}"
            )
        largest, *others = buildings
        if others and others[0].area > _COMPARABLE_AREA * largest.area:
            raise InputError(
                f"holds {len(buildings)} buildings or plans; choose {self._choices(buildings)}; "
                f"if they are parts of one, --read {self.reader}.opening=METRES bridges wider gaps"
            )
        if others:
            self.warn(
                f"took the building of {self.scale.size(largest)}, and left out {len(others)} "
                f"smaller; choose {self._choices(others)}"
            )
        return largest

    def _inner_building(
        self, face: Polygon, line: CentreLine, enclosure: Enclosure, walls: list[LineString]
    ) -> list[LineString]:
        """The lines of the building within, if `face` is only a plot or the frame of a sheet."""
        if self.is_explicit and not self.at:
            return []
        detached = enclosure.parts_within(grown(face, -line.thickness - 0.05))
        shapely.prepare(detached)
        inner = [wall for wall in walls if detached.intersects(wall)]
        buildings = Enclosure(inner, self.infill, self.opening).buildings if inner else []
        own = MultiLineString(inner).length
        partitions = (MultiLineString(walls) & grown(face, -MAX_THICKNESS)).length - own
        if not buildings or own <= partitions:
            return []
        if self.at:
            return inner * any(building.contains(shapely.Point(self.at)) for building in buildings)
        # Inside a double-line wall, it is a core or a courtyard unless its area suits the rooms.
        is_plot = not line.thickness or self.scale.suits_better(buildings[0], face)
        if buildings[0].area < _MIN_HOUSE_AREA or not is_plot:
            return []
        self.warn(
            f"the line round {self.scale.size(face)} is taken for the edge of the site or the "
            f"sheet, and left out; to keep it, give {self._option(face - detached.convex_hull)}"
        )
        return inner

    def _double_line_walls(self, face: Polygon, walls: list[LineString]) -> list[LineString]:
        """The double-line walls, if they form a building that single lines would enlarge."""
        paired, lone = split_by_pairing(walls)
        if (lone & grown(face.exterior, OVERSHOOT)).length < _STRAY_WALL or paired.is_empty:
            return []
        kept = list(shapely.get_parts(shapely.line_merge(paired)))
        found = Enclosure(kept, self.infill, self.opening).buildings
        buildings = [building for building in found if face.contains(building.point_on_surface())]
        if not buildings or buildings[0].area < _MIN_HOUSE_AREA:
            return []
        rest = face - shapely.union_all(grown(buildings, OVERSHOOT))
        if (
            not rest.area
            or (self.at and rest.intersects(shapely.Point(self.at)))
            or not self.scale.holds_the_rooms(buildings[0])
            or (paired & rest).length > _LOOSE_WALLS * (paired & face).length
            or (lone & grown(rest, -OVERSHOOT)).length > paired.length
        ):
            return []
        example = self._position(lone & grown(rest, OVERSHOOT))
        self.warn(
            f"single lines outside the walls, as at {example}, "
            "are taken for a grid, dimensions or the edge of the site, and left out; to keep "
            f"what they enclose, give {self._option(rest)}"
        )
        return kept

    def _detached_holes(
        self, face: Polygon, shell: Polygon, walls: list[LineString]
    ) -> list[Polygon]:
        """Closed walls that stand free in the building, with no door and nothing in them."""
        faces = shapely.get_parts(shapely.polygonize([shapely.union_all(walls)]))
        shapes = [Polygon(ring) for part in faces for ring in part.interiors]
        least = 0 if self.is_explicit else _MIN_COURTYARD_AREA
        within, lines = grown(face, -MAX_THICKNESS - 0.01), MultiLineString(walls)
        empty = [
            shape
            for shape in shapes
            if shape.area >= least
            and within.contains(shape)
            and not lines.intersects(grown(shape, -MAX_THICKNESS - 0.01))
            and not lines.intersects(grown(shape, OVERSHOOT) - grown(shape, 0.01))
        ]
        found: list[Polygon] = []
        for index in outermost(empty, self.gap):
            if _are_valid_holes([*found, hole := centre_line(empty[index], walls).shape], shell):
                found.append(hole)
        return found

    def _marked_courtyards(
        self, shell: Polygon, holes: list[Polygon], enclosure: Enclosure, walls: list[LineString]
    ) -> list[Polygon]:
        found: list[Polygon] = []
        for yard in filter(None, map(enclosure.space_at, self.courtyards)):
            hole = centre_line(yard, walls, outwards=True).shape
            if _are_valid_holes([*holes, *found, hole], grown(shell, -OVERSHOOT)):
                found.append(hole)
        return found

    def _report_guesses(self, face: Polygon, enclosure: Enclosure, walls: list[LineString]) -> None:
        if gaps := enclosure.gaps(face):
            widest = f"{self.scale.span(gaps[0][1])} at {self._position(gaps[0][0])}"
            many = f"{len(gaps)} gaps in the outer wall, the widest"
            self.warn(f"bridged {many if gaps[1:] else 'a gap in the outer wall of'} {widest}")
        strays = _outside(MultiLineString(walls), enclosure.buildings)
        if strays.length > _STRAY_WALL:
            self.warn(
                f"{self.scale.span(strays.length)} of lines enclose nothing and are left out, as "
                f"at {self._position(strays)}; `framework inspect` draws the outline over them"
            )

    def _report_holes(self, holes: list[Polygon]) -> None:
        if holes and not self.is_explicit:
            hole = max(holes, key=shapely.area)
            others = f", as are {len(holes) - 1} more" if holes[1:] else ""
            self.warn(
                f"the shape of {self.scale.size(hole)} inside the outline is taken as a "
                f"courtyard{others}; if it is the building, give {self._option(hole)}"
            )

    def _choices(self, buildings: list[Polygon]) -> str:
        return ", or ".join(
            f"{self.scale.size(face)} with {self._option(face)}" for face in buildings[:_MAX_LISTED]
        )

    def _option(self, area: Geometry) -> str:
        """The option that picks `area`, by a point just inside its wall and so in no island."""
        inner = max(polygons(grown(area, -MAX_THICKNESS / 2)), key=shapely.area, default=None)
        x, y = (inner.exterior if inner else area.point_on_surface()).coords[0]
        position = self.scale.position((round(x, 1), round(y, 1)))
        return f"--read {self.reader}.at={position.strip('()').replace(' ', '')}"

    def _position(self, lines: Geometry) -> str:
        longest = max(shapely.get_parts(lines), key=shapely.length)
        return self.scale.position(longest.interpolate(0.5, normalized=True).coords[0])


def _check_crossings(lines: list[LineString]) -> None:
    """Refuse lines with too many crossings. A hatch or a grid can have millions, which is slow."""
    segments = shapely.linestrings(segments_of(lines))
    tree, crossings = shapely.STRtree(segments), 0
    for start in range(0, len(segments), _BATCH):
        crossings += tree.query(segments[start : start + _BATCH], "intersects").shape[1]
        if crossings > 2 * MAX_CROSSINGS:
            raise InputError(
                f"its lines meet or cross over {MAX_CROSSINGS:,} times; move grids and hatching "
                "to another layer"
            )


def _are_valid_holes(holes: list[Polygon], shell: Polygon) -> bool:
    """Whether each lies within `shell`, and touches neither it nor another."""
    outline = Polygon(shell.exterior, _exteriors(holes))
    return outline.is_valid and all(shell.contains_properly(holes))


def _exteriors(holes: list[Polygon]) -> list[shapely.LinearRing]:
    return [hole.exterior for hole in holes]


def _outside(lines: Geometry, buildings: list[Polygon]) -> Geometry:
    return lines - shapely.union_all(grown(buildings, MAX_THICKNESS / 2))
