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
from framework_site._centre_line import CentreLine
from framework_site._drawing import Drawing, Item
from framework_site._layers import Layers, drawn_layers
from framework_site._outline import Tracer
from framework_site._rings import Rings
from framework_site._scale import Scale, Warn
from framework_site._site import Fixed, Site, listed, within
from framework_site._strokes import MOST_POINTS_IN_ALL, extent, is_fill, strokes
from framework_site._swings import with_doors_shut
from framework_site._vocabulary import names_courtyard, role_of

if TYPE_CHECKING:
    from framework_site._readers import DxfReader

_UNIT_CODES = {
    1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 7: "km", 10: "yd", 14: "dm", 21: "US survey ft",
}  # fmt: skip
_CHORD_ERROR = 0.02  # metres
_MOST_SHAPES = 2000
_ON_A_PLOT = (0.03, 0.8)  # the share of its site that a building covers


class DxfSite:
    def __init__(self, drawing: Drawing, options: DxfReader, units: str | None, warn: Warn) -> None:
        self._drawing = drawing
        self._options = options
        self._wanted = units
        self._warn = warn
        self._stated = options.units or _UNIT_CODES.get(drawing.unit_code)
        self._scale = self._scale_for(self._stated or units or "m")

    def __str__(self) -> str:
        return str(self.layers)

    @cached_property
    def layers(self) -> Layers:
        return Layers.choose(self._drawing, self._options.outline, self._options.fixed)

    def site(self) -> Site:
        layers = self.layers
        if layers.hidden:
            self._warn(f"left out what is frozen or off: {_place(layers.hidden)}")
        place = _place(layers.outline + layers.holes)
        with within(place):
            is_corrected = self._settle_units()
            outline = self._outline()
            if not is_corrected:
                self._question_units(outline.shape)
        self._question_site(outline.shape)
        site = Site(outline, place, self._scale, self._warn)
        site.add_fixed([item for layer in layers.fixed for item in self._structures(layer)])
        self._add_entrance(site)
        return site

    def underlay(self) -> dict[str, Geometry]:
        """The layers that show, in the blueprint's units."""
        with suppress(InputError):  # the picture is what helps the user to choose
            self._settle_units()
        scale, shown, room_left = self._scale, {}, MOST_POINTS_IN_ALL
        layers = [name for name in drawn_layers(self._drawing) if name not in self._drawing.hidden]
        for layer in sorted(layers, key=lambda layer: len(self._drawing.layers[layer])):
            try:
                runs = strokes(self._drawing.layers[layer], self._chord_error, room_left)
            except InputError:  # it is damaged, or too much to draw
                continue
            room_left -= sum(len(run.points) for run in runs)
            lines = MultiLineString([run.points for run in runs])
            shown[layer] = shapely.transform(lines, lambda xy: xy * scale.length(scale.in_metres))
        return shown

    def _scale_for(self, drawn_in: str) -> Scale:
        return Scale(drawn_in, self._wanted, self._options.rooms_area, "dxf.units")

    @property
    def _chord_error(self) -> float:
        return _CHORD_ERROR / self._scale.in_metres

    @property
    def _basis(self) -> str:
        verb = "are" if self._stated else "are not set, and were taken to be"
        return f"the drawing's units {verb} {self._scale.name}"

    def _settle_units(self) -> bool:
        """Refuse impossible units before walls are measured in them. True if it changed them."""
        scale, hull = self._scale, self._extent(self.layers.outline)
        if self._options.units or hull.is_empty:
            return False
        if scale.means_millimetres(hull):
            self._warn(
                f"{self._basis}, {scale.consequence(hull)}; it is read in mm instead, as "
                f"{scale.size(hull, 'mm')}, unless you give --read dxf.units={scale.drawn_in}"
            )
            self._scale = self._scale_for("mm")
            return True
        if scale.is_impossible(hull):
            raise InputError(scale.doubt(hull, self._basis))
        return False

    def _question_units(self, outline: Polygon) -> None:
        scale = self._scale
        if not self._options.units and (scale.is_doubtful(outline) or not self._stated):
            self._warn(scale.doubt(outline, self._basis))

    def _question_site(self, outline: Polygon) -> None:
        if role_of(self.layers.outline[0]) == "site" and not self._options.outline:
            self._warn(f"the outline is that of the site, from {_place(self.layers.outline)}")
        building = self._extent(self.layers.rivals)
        if _ON_A_PLOT[0] < building.area / outline.area < _ON_A_PLOT[1]:
            rivals = ",".join(self.layers.rivals)
            self._warn(
                f"the outline may be that of the site, since {_place(self.layers.rivals)} covers "
                f'only {self._scale.size(building)}; --read "dxf.outline={rivals}" takes that'
            )

    def _extent(self, layers: list[str]) -> Geometry:
        hull = extent(self._drawing.on(layers))
        return shapely.transform(hull, lambda points: points * self._scale.in_metres)

    def _outline(self) -> CentreLine:
        layers, options, metres = self.layers, self._options, self._scale.in_metres
        items = self._drawing.on(layers.outline + layers.holes)
        is_deliberate = bool(layers.holes) or role_of(layers.outline[0]) == "outline"
        if is_deliberate:
            items = [item for item in items if not is_fill(item)] or items
        labels = self._labels(self._drawing.on(set(self._drawing.layers) - self._drawing.hidden))
        walls, doorways = with_doors_shut(self._lines(items), are_doors=False)
        if not walls:
            raise InputError("has no closed shape to take as the outline")
        closers = [] if is_deliberate else layers.infill + layers.fixed
        with within(f"with {_place(closers)}"):
            infill = self._lines(self._drawing.on(closers))
        infill, more_doorways = with_doors_shut(infill, are_doors=True)
        tracer = Tracer(
            scale=self._scale,
            warn=self._warn,
            reader="dxf",
            gap=options.gap,
            opening=options.opening,
            at=options.point and (options.point[0] * metres, options.point[1] * metres),
            infill=infill + doorways + more_doorways,
            courtyards=[point for point, text in labels if names_courtyard(text)],
            is_deliberate=is_deliberate,
            alternatives=self._alternatives(),
        )
        return tracer.outline(walls)

    def _alternatives(self) -> str:
        if not (others := [n for n in drawn_layers(self._drawing) if n not in self.layers.outline]):
            return ""
        return f", or --read dxf.outline=LAYER,LAYER takes others from {listed(others)}"

    def _structures(self, layer: str) -> Iterator[Fixed]:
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
            yield Fixed(name or plain, shape, _place([layer]))

    def _shapes(self, lines: list[LineString], layer: str) -> list[Polygon]:
        rings = Rings.of(lines, self._options.gap, are_solid=True)
        if len(rings.shapes) > _MOST_SHAPES:
            raise InputError(f"has {len(rings.shapes):,} shapes, and the limit is {_MOST_SHAPES:,}")
        if fault := rings.fault(self._scale):
            if self._options.fixed:
                raise InputError(f"{fault}; join the lines, or move them to another layer")
            self._warn(f"on layer {layer}, {fault}; only its closed shapes are fixed structures")
        return rings.shapes

    def _add_entrance(self, site: Site) -> None:
        items, place = self._drawing.on(self.layers.entrance), _place(self.layers.entrance)
        marks = [item.entity.dxf.location for item in items if item.entity.dxftype() == "POINT"]
        if len(marks) > 1:
            raise InputError(f"has {len(marks)} points, and there is one entrance", place=place)
        if marks:
            site.add_entrance(self._scale.line([(marks[0].x, marks[0].y)] * 2).coords[0], place)

    def _lines(self, items: list[Item]) -> list[LineString]:
        return [self._scale.line(stroke.points) for stroke in strokes(items, self._chord_error)]

    def _labels(self, items: list[Item]) -> Iterator[tuple[shapely.Point, str]]:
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
