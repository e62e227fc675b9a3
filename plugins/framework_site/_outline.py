"""Finds a building's outline among a plan's lines, and says what it had to assume."""

from __future__ import annotations

from collections.abc import Sequence

import attrs
import shapely
from shapely import Geometry, LineString, MultiLineString, Polygon

from framework import InputError
from framework.layout import grown, polygons
from framework_site._centre_line import (
    THICKEST_WALL,
    CentreLine,
    centre_line,
    is_wall,
    segments_of,
    split_by_pairing,
)
from framework_site._enclosure import Enclosure
from framework_site._rings import OVERSHOOT, Rings, outermost
from framework_site._scale import Point, Scale, Warn

_RIVAL = 0.3  # of the largest building's area, from which another may be the one that is meant
_SMALLEST_COURTYARD = 9.0  # square metres, as is the next
_SMALLEST_HOUSE = 20.0
_STRAY_WALL = 3.0  # metres
_LOOSE_WALLS = 0.2  # of their length, which may stand outside the building that they make
_MOST_LISTED = 6
_BATCH = 50
MAX_MEETINGS = 200_000


@attrs.frozen(kw_only=True)
class Tracer:
    """It works in metres. `reader` is the name that its options go by."""

    scale: Scale
    warn: Warn
    reader: str
    gap: float
    opening: float
    at: Point | None
    infill: Sequence[LineString] = ()
    courtyards: Sequence[Geometry] = ()
    """A point in each yard that the file marks as open to the sky."""
    is_deliberate: bool = False
    """Whether the lines were drawn to be an outline, so that a shape within is a hole."""
    is_mixed: bool = False
    """Whether grids, dimensions or the edge of the site may be among the lines."""
    alternatives: str = ""
    """What else the user can try where the walls do not close."""

    def outline(self, walls: list[LineString]) -> CentreLine:
        _check_tangle([*walls, *self.infill])
        rings = Rings.of(walls, self.gap, are_solid=False)
        enclosure = Enclosure(walls, self.infill, self.opening)
        shell = self._single_line(rings, walls)
        face = shell or self._chosen(enclosure, rings, walls)
        line = CentreLine(shell, 0.0) if shell else centre_line(face, walls)
        inside = [shape for shape in rings.shapes if shape is not shell]
        is_tidy = shell and not rings.loose and _stand_clear(inside, shell)
        if not self.is_deliberate and any(
            is_wall(s) and not is_wall(s.convex_hull) for s in inside
        ):
            is_tidy = False
        if (self.at or not is_tidy) and (held := self._held(face, line, enclosure, walls)):
            return self.outline(held)
        if self.is_mixed and (walled := self._walled(face, walls)):
            return attrs.evolve(self, is_mixed=False).outline(walled)
        if not shell:
            self._report_guesses(face, enclosure, walls)
        holes = inside if is_tidy else self._islands(face, line.shape, walls)
        self._report_holes(holes)
        if not is_tidy:
            holes += self._marked_courtyards(line.shape, holes, enclosure, walls)
        if shell and self.is_deliberate and not is_tidy:
            rest = MultiLineString(walls) - grown(
                Polygon(face.exterior, _rims(holes)).boundary, 0.01
            )
            if not rest.is_empty:
                self.warn(f"lines that close no hole are left out, as at {self._spot(rest)}")
        return line._replace(shape=Polygon(line.shape.exterior, _rims(holes)))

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
            spot = self.scale.spot(self.at)
            raise InputError(f"no building is at {spot}; choose {self._offers(buildings)}")
        lines = MultiLineString(walls)
        if not buildings or _outside(lines, buildings).length > lines.length / 2:
            raise InputError(
                f"{rings.fault(self.scale) or 'has no closed shape to take as the outline'}; "
                f"gaps up to {self.opening:g} m are bridged, and "
                f"--read {self.reader}.opening=METRES bridges wider ones{self.alternatives}"
            )
        largest, *others = buildings
        if others and others[0].area > _RIVAL * largest.area:
            raise InputError(
                f"holds {len(buildings)} buildings or plans; choose {self._offers(buildings)}; "
                f"if they are parts of one, --read {self.reader}.opening=METRES bridges wider gaps"
            )
        if others:
            self.warn(
                f"took the building of {self.scale.size(largest)}, and left out {len(others)} "
                f"smaller; choose {self._offers(others)}"
            )
        return largest

    def _held(
        self, face: Polygon, line: CentreLine, enclosure: Enclosure, walls: list[LineString]
    ) -> list[LineString]:
        """The lines of the building within, if `face` is only a plot or the frame of a sheet."""
        if self.is_deliberate and not self.at:
            return []
        detached = enclosure.parts_within(grown(face, -line.thickness - 0.05))
        shapely.prepare(detached)
        held = [wall for wall in walls if detached.intersects(wall)]
        buildings = Enclosure(held, self.infill, self.opening).buildings if held else []
        own = MultiLineString(held).length
        partitions = (MultiLineString(walls) & grown(face, -THICKEST_WALL)).length - own
        if not buildings or own <= partitions:
            return []
        if self.at:
            return held * any(building.contains(shapely.Point(self.at)) for building in buildings)
        # Within a wall that has two faces it is a core or a courtyard, unless the rooms suit it.
        is_plot = not line.thickness or self.scale.suits_better(buildings[0], face)
        if buildings[0].area < _SMALLEST_HOUSE or not is_plot:
            return []
        self.warn(
            f"the line round {self.scale.size(face)} is taken for the edge of the site or the "
            f"sheet, and left out; to keep it, give {self._option(face - detached.convex_hull)}"
        )
        return held

    def _walled(self, face: Polygon, walls: list[LineString]) -> list[LineString]:
        """The walls that have two faces, if they make a building and lone lines add to it."""
        paired, lone = split_by_pairing(walls)
        if (lone & grown(face.exterior, OVERSHOOT)).length < _STRAY_WALL or paired.is_empty:
            return []
        kept = list(shapely.get_parts(shapely.line_merge(paired)))
        found = Enclosure(kept, self.infill, self.opening).buildings
        buildings = [building for building in found if face.contains(building.point_on_surface())]
        if not buildings or buildings[0].area < _SMALLEST_HOUSE:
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
        self.warn(
            f"single lines outside the walls, as at {self._spot(lone & grown(rest, OVERSHOOT))}, "
            "are taken for a grid, dimensions or the edge of the site, and left out; to keep "
            f"what they enclose, give {self._option(rest)}"
        )
        return kept

    def _islands(self, face: Polygon, shell: Polygon, walls: list[LineString]) -> list[Polygon]:
        """Closed walls that stand free in the building, with no door and nothing in them."""
        faces = shapely.get_parts(shapely.polygonize([shapely.union_all(walls)]))
        shapes = [Polygon(ring) for part in faces for ring in part.interiors]
        least = 0 if self.is_deliberate else _SMALLEST_COURTYARD
        within, lines = grown(face, -THICKEST_WALL - 0.01), MultiLineString(walls)
        empty = [
            shape
            for shape in shapes
            if shape.area >= least
            and within.contains(shape)
            and not lines.intersects(grown(shape, -THICKEST_WALL - 0.01))
            and not lines.intersects(grown(shape, OVERSHOOT) - grown(shape, 0.01))
        ]
        found: list[Polygon] = []
        for index in outermost(empty, self.gap):
            if _stand_clear([*found, hole := centre_line(empty[index], walls).shape], shell):
                found.append(hole)
        return found

    def _marked_courtyards(
        self, shell: Polygon, holes: list[Polygon], enclosure: Enclosure, walls: list[LineString]
    ) -> list[Polygon]:
        found: list[Polygon] = []
        for yard in filter(None, map(enclosure.space_at, self.courtyards)):
            hole = centre_line(yard, walls, outwards=True).shape
            if _stand_clear([*holes, *found, hole], grown(shell, -OVERSHOOT)):
                found.append(hole)
        return found

    def _report_guesses(self, face: Polygon, enclosure: Enclosure, walls: list[LineString]) -> None:
        if gaps := enclosure.gaps(face):
            widest = f"{self.scale.span(gaps[0][1])} at {self._spot(gaps[0][0])}"
            many = f"{len(gaps)} gaps in the outer wall, the widest"
            self.warn(f"bridged {many if gaps[1:] else 'a gap in the outer wall of'} {widest}")
        strays = _outside(MultiLineString(walls), enclosure.buildings)
        if strays.length > _STRAY_WALL:
            self.warn(
                f"{self.scale.span(strays.length)} of lines enclose nothing and are left out, as "
                f"at {self._spot(strays)}; `framework inspect` draws the outline over them"
            )

    def _report_holes(self, holes: list[Polygon]) -> None:
        if holes and not self.is_deliberate:
            hole = max(holes, key=shapely.area)
            others = f", as are {len(holes) - 1} more" if holes[1:] else ""
            self.warn(
                f"the shape of {self.scale.size(hole)} inside the outline is taken as a "
                f"courtyard{others}; if it is the building, give {self._option(hole)}"
            )

    def _offers(self, buildings: list[Polygon]) -> str:
        return ", or ".join(
            f"{self.scale.size(face)} with {self._option(face)}"
            for face in buildings[:_MOST_LISTED]
        )

    def _option(self, area: Geometry) -> str:
        """The option that picks `area`, by a point just inside its wall and so in no island."""
        inner = max(polygons(grown(area, -THICKEST_WALL / 2)), key=shapely.area, default=None)
        x, y = (inner.exterior if inner else area.point_on_surface()).coords[0]
        spot = self.scale.spot((round(x, 1), round(y, 1)))
        return f"--read {self.reader}.at={spot.strip('()').replace(' ', '')}"

    def _spot(self, lines: Geometry) -> str:
        longest = max(shapely.get_parts(lines), key=shapely.length)
        return self.scale.spot(longest.interpolate(0.5, normalized=True).coords[0])


def _check_tangle(lines: list[LineString]) -> None:
    """The work grows with the crossings, which a hatch or a grid makes by the million."""
    segments = shapely.linestrings(segments_of(lines))
    tree, meetings = shapely.STRtree(segments), 0
    for start in range(0, len(segments), _BATCH):
        meetings += tree.query(segments[start : start + _BATCH], "intersects").shape[1]
        if meetings > 2 * MAX_MEETINGS:
            raise InputError(
                f"its lines meet or cross over {MAX_MEETINGS:,} times; move grids and hatching "
                "to another layer"
            )


def _stand_clear(holes: list[Polygon], shell: Polygon) -> bool:
    """Whether each lies within `shell`, and touches neither it nor another."""
    outline = Polygon(shell.exterior, _rims(holes))
    return outline.is_valid and all(shell.contains_properly(holes))


def _rims(holes: list[Polygon]) -> list[shapely.LinearRing]:
    return [hole.exterior for hole in holes]


def _outside(lines: Geometry, buildings: list[Polygon]) -> Geometry:
    return lines - shapely.union_all(grown(buildings, THICKEST_WALL / 2))
