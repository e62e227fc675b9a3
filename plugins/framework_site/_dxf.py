"""Reads a site from the layers of a drawing."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING

import shapely
from ezdxf.lldxf.encoding import decode_dxf_unicode
from shapely import Geometry, LineString, MultiLineString, Polygon, STRtree

from framework import InputError
from framework_site._centre_line import MAX_THICKNESS, CentreLine, split_by_pairing
from framework_site._drawing import DxfEntity, DxfFile
from framework_site._dxf_units import DrawingUnits
from framework_site._layers import Layers, drawn_layers, outline_option
from framework_site._outline import OutlineFinder
from framework_site._rings import Rings
from framework_site._scale import DrawingScale, Warn
from framework_site._site import FixedShape, SiteKeys, listed, within
from framework_site._strokes import MAX_TOTAL_POINTS, extent, is_dashed, is_fill, strokes
from framework_site._swings import with_doors_shut
from framework_site._vocabulary import names_courtyard, role_of

if TYPE_CHECKING:
    from framework_site._readers import DxfReader

_CHORD_ERROR = 0.02  # metres
_MAX_SHAPES = 2000
_MIN_FACE_RATIO = (
    1.2  # length of wall faces over the perimeter, where most of the wall has two faces
)
_SITE_COVERAGE = (0.03, 0.8)  # the share of its site that a building covers


class DxfSite:
    def __init__(self, drawing: DxfFile, options: DxfReader, units: str | None, warn: Warn) -> None:
        self._drawing = drawing
        self._options = options
        self._warn = warn
        self._units = DrawingUnits(drawing.unit_code, options, units, warn)

    def __str__(self) -> str:
        return str(self.layers)

    @cached_property
    def layers(self) -> Layers:
        return Layers.choose(self._drawing, self._options.outline, self._options.fixed)

    def site(self) -> SiteKeys:
        layers = self.layers
        if layers.hidden:
            self._warn(f"left out what is frozen or off: {_place(layers.hidden)}")
        place = _place(layers.outline + layers.holes)
        with within(place):
            self._units.correct(self._extent(layers.outline), self._other_layers())
            outline = self._outline()
        self._units.warn_if_doubtful(outline)
        self._warn_if_site_boundary(outline.shape)
        self._warn_if_partitions(outline.shape)
        site = SiteKeys(outline, place, self._scale, self._warn)
        site.add_fixed([item for layer in layers.fixed for item in self._structures(layer)])
        self._add_entrance(site)
        return site

    def underlay(self) -> dict[str, Geometry]:
        """The layers that show, in the blueprint's units."""
        with suppress(InputError):  # the picture is what helps the user to choose
            self._units.correct(self._extent(self.layers.outline))
        scale, shown, points_left = self._scale, {}, MAX_TOTAL_POINTS
        layers = [name for name in drawn_layers(self._drawing) if name not in self._drawing.hidden]
        for layer in sorted(layers, key=lambda layer: len(self._drawing.layers[layer])):
            try:
                runs = strokes(self._drawing.layers[layer], self._chord_error, points_left)
            except InputError:  # it is damaged, or too much to draw
                continue
            points_left -= sum(len(run.points) for run in runs)
            lines = MultiLineString([run.points for run in runs])
            shown[layer] = shapely.transform(lines, lambda xy: xy * scale.length(scale.in_metres))
        return shown

    @property
    def _scale(self) -> DrawingScale:
        return self._units.scale

    @property
    def _chord_error(self) -> float:
        return _CHORD_ERROR / self._scale.in_metres

    def _warn_if_site_boundary(self, outline: Polygon) -> None:
        if role_of(self.layers.outline[0]) == "site" and not self._options.outline:
            self._warn(f"the outline is that of the site, from {_place(self.layers.outline)}")
        other_outlines = self.layers.other_outlines or [
            layer
            for layer in self.layers.unknown
            if self._scale.suits_better(self._extent([layer]), outline)
        ]
        building = self._extent(other_outlines)
        if _SITE_COVERAGE[0] < building.area / outline.area < _SITE_COVERAGE[1]:
            self._warn(
                f"the outline may be that of the site, since {_place(other_outlines)} covers only "
                f"{self._scale.size(building)}; {outline_option(other_outlines)} takes that"
            )

    def _warn_if_partitions(self, outline: Polygon) -> None:
        if role_of(self.layers.outline[0]) != "wall":
            return
        for layer in self.layers.unknown:
            if not self._extent([layer]).contains(outline.centroid):
                continue
            with suppress(InputError):  # the user did not choose this layer, so ignore its errors
                around = self._walls_extent(self._drawing.layers[layer])
                if (
                    around.covers(outline)
                    and outline.convex_hull.area < _SITE_COVERAGE[1] * around.area
                ):
                    self._warn(
                        f"the outer wall may be on layer {layer}, which has walls round "
                        f"{self._scale.size(around)}; "
                        f"{outline_option([layer, *self.layers.outline])} takes it as well"
                    )

    def _walls_extent(self, items: list[DxfEntity]) -> Geometry:
        """The hull of the walls with two faces, if those run round most of it."""
        paired, _ = split_by_pairing(self._lines(items))
        hull = paired.convex_hull
        rim = paired & hull.boundary.buffer(MAX_THICKNESS) if hull.area else paired
        return hull if rim.length > _MIN_FACE_RATIO * hull.length else Polygon()

    def _extent(self, layers: list[str]) -> Geometry:
        hull = extent(self._drawing.on(layers))
        return shapely.transform(hull, lambda points: points * self._scale.in_metres)

    def _outline(self) -> CentreLine:
        layers, options, metres = self.layers, self._options, self._scale.in_metres
        items = self._drawing.on(layers.outline + layers.holes)
        role = role_of(layers.outline[0])
        is_explicit = bool(layers.holes) or role == "outline"
        if is_explicit:
            items = [item for item in items if not is_fill(item)] or items
        else:
            items = self._undashed(items)
        labels = self._labels(self._drawing.on(set(self._drawing.layers) - self._drawing.hidden))
        walls, doorways = with_doors_shut(self._lines(items), are_doors=False)
        if not walls:
            raise InputError("has no closed shape to take as the outline")
        closers = [] if is_explicit else layers.infill + layers.fixed
        with within(f"with {_place(closers)}"):
            infill = self._lines(self._drawing.on(closers))
        infill, more_doorways = with_doors_shut(infill, are_doors=True)
        finder = OutlineFinder(
            scale=self._scale,
            warn=self._warn,
            reader="dxf",
            gap=options.gap,
            opening=options.opening,
            at=options.point and (options.point[0] * metres, options.point[1] * metres),
            infill=infill + doorways + more_doorways,
            courtyards=[point for point, text in labels if names_courtyard(text)],
            is_explicit=is_explicit,
            is_mixed=role != "wall",
            alternatives=self._other_layers() + self._units.hint(self._extent(layers.outline)),
        )
        return self._without_voids(finder.outline(walls))

    def _without_voids(self, outline: CentreLine) -> CentreLine:
        """Cut out the shapes on the layers of holes, even where walls run into them."""
        floor, lines = outline.shape, self._lines(self._drawing.on(self.layers.holes))
        for void in Rings.of(lines, self._options.gap, are_solid=True).shapes:
            if (void & floor).area < void.area / 2:
                continue
            if floor.contains_properly(void):
                floor -= void
            else:
                position = self._scale.position(void.exterior.coords[0])
                self._warn(
                    f"the hole at {position} touches the outline or another, and is left out"
                )
        return outline._replace(shape=floor)

    def _undashed(self, items: list[DxfEntity]) -> list[DxfEntity]:
        """Among walls of two lines, a dashed line is a roof, a beam or a grid."""
        solid = [item for item in items if not is_dashed(item)]
        if len(solid) == len(items) or not self._walls_extent(solid):
            return items
        self._warn(f"left out the dashed lines among the walls, {len(items) - len(solid):,} in all")
        return solid

    def _other_layers(self) -> str:
        if not (others := [n for n in drawn_layers(self._drawing) if n not in self.layers.outline]):
            return ""
        return f", or --read dxf.outline=LAYER,LAYER takes others from {listed(others)}"

    def _structures(self, layer: str) -> Iterator[FixedShape]:
        """Each shape, named by a text in it, or else by its block, or else by its layer."""
        items = self._drawing.layers[layer]
        with within(_place([layer])):
            drawn = strokes([item for item in items if not is_fill(item)], self._chord_error)
            lines = [self._scale.line(stroke.points) for stroke in drawn]
            shapes = self._shapes(lines, layer)
            filled = self._shapes(self._lines(list(filter(is_fill, items))), layer)
        outlined = shapely.union_all(shapes).buffer(2 * _CHORD_ERROR)
        names = list(self._labels(items)) + [
            (shapely.get_point(line, 0), stroke.block)
            for line, stroke in zip(lines, drawn, strict=True)
            if stroke.block
        ]
        tree = STRtree([point for point, _ in names])
        for shape in shapes + [fill for fill in filled if not outlined.covers(fill)]:
            name = names[min(inside)][1] if len(inside := tree.query(shape, "covers")) else ""
            plain = layer.capitalize() if layer.isupper() else layer
            yield FixedShape(name or plain, shape, _place([layer]))

    def _shapes(self, lines: list[LineString], layer: str) -> list[Polygon]:
        rings = Rings.of(lines, self._options.gap, are_solid=True)
        if len(rings.shapes) > _MAX_SHAPES:
            raise InputError(f"has {len(rings.shapes):,} shapes, and the limit is {_MAX_SHAPES:,}")
        if fault := rings.fault(self._scale):
            if self._options.fixed:
                raise InputError(f"{fault}; join the lines, or move them to another layer")
            self._warn(f"on layer {layer}, {fault}; only its closed shapes are fixed structures")
        return rings.shapes

    def _add_entrance(self, site: SiteKeys) -> None:
        items, place = self._drawing.on(self.layers.entrance), _place(self.layers.entrance)
        marks = [item.entity.dxf.location for item in items if item.entity.dxftype() == "POINT"]
        if len(marks) > 1:
            raise InputError(f"has {len(marks)} points, and there is one entrance", place=place)
        if marks:
            site.add_entrance(self._scale.line([(marks[0].x, marks[0].y)] * 2).coords[0], place)

    def _lines(self, items: list[DxfEntity]) -> list[LineString]:
        return [self._scale.line(stroke.points) for stroke in strokes(items, self._chord_error)]

    def _labels(self, items: list[DxfEntity]) -> Iterator[tuple[shapely.Point, str]]:
        for entity, _ in items:
            if entity.dxftype() in ("TEXT", "ATTRIB"):
                at = entity.ocs().to_wcs(entity.get_placement()[1])
            elif entity.dxftype() == "MTEXT":
                at = entity.dxf.insert
            else:
                continue
            if text := " ".join(decode_dxf_unicode(entity.plain_text()).split()):
                yield shapely.Point((at * self._scale.in_metres).vec2), text


def _place(layers: list[str]) -> str:
    return f"layer{'s' * (len(layers) > 1)} {listed(layers)}"
