"""Reads a site from one storey of a building model, by cutting it as a plan would."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import shapely
from shapely import Geometry, LineString, MultiLineString, Polygon, affinity

from framework import InputError, suggestion
from framework.layout import grown, polygons
from framework_site._centre_line import CentreLine, segments_of
from framework_site._model import Element, IfcFile, ModelStorey, Solid
from framework_site._outline import OutlineFinder
from framework_site._scale import DrawingScale, Warn
from framework_site._site import FixedShape, SiteKeys, listed, within
from framework_site._vocabulary import core_kind, names_courtyard

if TYPE_CHECKING:
    from framework_site._readers import IfcReader

_WALLS = ("IfcWall", "IfcCurtainWall")
_CUT = 1.2  # metres above the floor; all that follow are metres too
_FLOOR_DEPTH = 0.6
_GAP = 0.002
_HALF_A_PARTITION = 0.05
_SLIVER = 0.5
_MIN_YARD_WIDTH = 1.5
_FLOOR_OPTION_HINT = "--read ifc.outline=floor follows the edge of the slabs and spaces"


class IfcSite:
    def __init__(self, model: IfcFile, options: IfcReader, units: str | None, warn: Warn) -> None:
        self._model = model
        self._options = options
        self._warn = warn
        self._scale = DrawingScale(
            options.units or model.unit, units, options.rooms_area, "ifc.units"
        )
        self._metres = self._scale.in_metres if options.units else model.in_metres

    def __str__(self) -> str:
        others = [storey.name for storey in self._model.storeys if storey is not self.storey]
        choice = f"; --read ifc.storey=NAME takes another of {listed(others)}" if others else ""
        return f"taking the outline from storey {self.storey.name}{choice}"

    @cached_property
    def storey(self) -> ModelStorey:
        """The one that the user names, or else the one with walls that is nearest to the ground."""
        storeys, name = self._model.storeys, self._options.storey
        if not storeys:
            raise InputError("has no storeys")
        if name is None:
            built = [storey for storey in storeys if storey.holding(*_WALLS)] or storeys
            return min(built, key=lambda storey: abs(storey.elevation))
        for storey in storeys:
            if storey.name.casefold() == name.strip().casefold():
                return storey
        names = [storey.name for storey in storeys]
        raise InputError(f"no storey is called {name!r}{suggestion(name, names)}")

    def site(self) -> SiteKeys:
        place, scale = f"storey {self.storey.name}", self._scale
        basis = f"the model's units are {scale.name}"
        with within(place):
            lines = (self._options.outline == "walls" and self._walls) or self._floor_edges()
            extent = MultiLineString(lines).convex_hull
            if not self._options.units and scale.is_impossible(extent):
                raise InputError(scale.doubt(extent, basis))
            outline = self._outline(lines)
        if not self._options.units and scale.is_doubtful(outline.shape):
            self._warn(scale.doubt(outline.shape, basis))
        floor = [part for part in polygons(self._floor) if part.intersects(outline.shape)]
        if sum(part.area for part in floor) > 2 * outline.shape.area:
            self._warn(f"the walls enclose under half of the storey's floor; {_FLOOR_OPTION_HINT}")
        site = SiteKeys(outline, place, scale, self._warn)
        columns = self._columns if self._options.fixed in ("all", "columns") else []
        cores = self._cores(outline.shape) if self._options.fixed in ("all", "cores") else []
        site.add_fixed([*cores, *columns])
        return site

    def underlay(self) -> dict[str, Geometry]:
        layers = {
            "Walls": MultiLineString(self._walls),
            "Floors and spaces": self._floor.boundary,
            "Columns": MultiLineString([column.shape.exterior for column in self._columns]),
        }
        return {
            name: shapely.transform(lines, self._scale.length)
            for name, lines in layers.items()
            if lines
        }

    @property
    def _level(self) -> float:
        return self.storey.height * self._metres

    def _solids(self, elements: list[Element]) -> list[Solid]:
        solids = self._model.solids(elements, self._metres)
        if lost := [solid.name for solid in solids if not len(solid.triangles)]:
            self._warn(f"the shapes of these cannot be read, and are left out: {listed(lost)}")
        return [solid for solid in solids if len(solid.triangles)]

    def _reaching(self, *kinds: str) -> list[Solid]:
        """The solids of this storey and of those below it, which may rise through it."""
        below = (s for s in self._model.storeys if s.height <= self.storey.height)
        return self._solids([element for storey in below for element in storey.holding(*kinds)])

    @cached_property
    def _walls(self) -> list[LineString]:
        cut = self._level + _CUT
        return [line for solid in self._reaching(*_WALLS) for line in solid.section(cut)]

    @cached_property
    def _spaces(self) -> list[tuple[str, Geometry]]:
        return [(solid.name, solid.plan) for solid in self._solids(self.storey.holding("IfcSpace"))]

    @cached_property
    def _floor(self) -> Geometry:
        """Where there is a slab underfoot, or a space."""
        slabs = [s.plan for s in self._reaching("IfcSlab") if s.touches(self._level, _FLOOR_DEPTH)]
        return shapely.union_all([Polygon(), *slabs, *(plan for _, plan in self._spaces)])

    @cached_property
    def _yards(self) -> list[Polygon]:
        """Openings in the floor that are for no stair or lift, and spaces named as courtyards."""
        openings = [Polygon(ring) for part in polygons(self._floor) for ring in part.interiors]
        wells = shapely.union_all([Polygon(), *(core.shape for core in self._drawn_cores)])
        return [
            *(
                opening
                for opening in openings
                if grown(opening, -_MIN_YARD_WIDTH / 2)
                and (opening & wells).area < opening.area / 4
            ),
            *(
                part
                for name, plan in self._spaces
                if names_courtyard(name)
                for part in polygons(plan)
            ),
        ]

    def _floor_edges(self) -> list[LineString]:
        if not (parts := polygons(grown(grown(self._floor, _SLIVER / 2), -_SLIVER / 2))):
            raise InputError("has no walls, slabs or spaces; choose another with ifc.storey")
        if self._options.outline == "walls":
            self._warn("the storey has no walls, so its outline is the edge of its floor")
        return [LineString(part.exterior) for part in (*parts, *self._yards)]

    def _outline(self, lines: list[LineString]) -> CentreLine:
        at = self._options.point
        finder = OutlineFinder(
            scale=self._scale,
            warn=self._warn,
            reader="ifc",
            gap=_GAP,
            opening=self._options.opening,
            at=at and (at[0] * self._metres, at[1] * self._metres),
            infill=[LineString(column.shape.exterior) for column in self._columns],
            courtyards=[yard.representative_point() for yard in self._yards],
            alternatives=f", or {_FLOOR_OPTION_HINT}" if lines is self._walls else "",
        )
        return finder.outline(lines)

    @cached_property
    def _columns(self) -> list[FixedShape]:
        return [
            FixedShape("Column", shape.simplify(_GAP), solid.place)
            for solid in self._reaching("IfcColumn")
            for shape in polygons(MultiLineString(solid.section(self._level + _CUT)).convex_hull)
        ]

    @cached_property
    def _drawn_cores(self) -> list[FixedShape]:
        """Spaces that are named as cores, and the stairs and lifts that stand in none of them."""
        cores = [
            FixedShape(name, part, f"space {name}", kind)
            for name, plan in self._spaces
            if (kind := core_kind(name))
            for part in polygons(plan)
        ]
        for kind, entity in (("stair", "IfcStair"), ("lift", "IfcTransportElement")):
            for solid in self._reaching(entity):
                shape = _box_round(solid.plan, self._walls)
                is_here = solid.touches(self._level, _FLOOR_DEPTH) and solid.rise > _CUT
                if is_here and all((shape & core.shape).area < shape.area / 2 for core in cores):
                    cores.append(FixedShape(kind.capitalize(), shape, solid.place, kind))
        return cores

    def _cores(self, outline: Polygon) -> Iterator[FixedShape]:
        """The cores, each grown to the middle of its walls so that it leaves no sliver of floor."""
        taken: Geometry = Polygon()
        for core in self._drawn_cores:
            shape = grown(Polygon(core.shape.exterior), _HALF_A_PARTITION)
            free = outline - shape
            slivers = free - grown(grown(free, -_SLIVER / 2), _SLIVER / 2 + _GAP / 100)
            shape = shapely.union_all([shape, *filter(shape.intersects, polygons(slivers))])
            if parts := polygons(shape - taken):
                whole = Polygon(max(parts, key=shapely.area).exterior).simplify(_GAP)
                taken |= whole
                yield core._replace(shape=whole)


def _box_round(plan: Geometry, walls: list[LineString]) -> Polygon:
    """The smallest bounding rectangle or, for a shape like a spiral, one aligned with the walls."""
    least = plan.oriented_envelope
    if not walls or plan.area > 0.9 * least.area:
        return least
    runs = np.diff(segments_of(walls), axis=1)[:, 0]
    dx, dy = runs[np.hypot(*runs.T).argmax()]
    angle, pivot = np.degrees(np.arctan2(dy, dx)), plan.centroid
    square = affinity.rotate(affinity.rotate(plan, -angle, pivot).envelope, angle, pivot)
    return square if square.area < 1.4 * least.area else least
