"""Renders a plan as a layered DXF drawing, in the blueprint's own coordinates and units."""

from __future__ import annotations

import io
import re
from collections.abc import Iterable, Iterator, Sequence

import shapely
from ezdxf import const, units, zoom
from ezdxf.entities.text import Text as TextEntity
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new
from ezdxf.layouts.base import BaseLayout
from ezdxf.math import ConstructionArc, Vec2
from shapely import Geometry

from framework.layout import Blueprint, grown, polygons
from framework_drawings._dimensions import TEXT_SIZE, TICK, WITNESS, Dimension
from framework_drawings._drawing import PlanDrawing
from framework_drawings._floor import FloorDrawing
from framework_drawings._geometry import Placement
from framework_drawings._marks import CAP_HEIGHT, INK, Mark, Shape, Symbol, Text
from framework_drawings._openings import SWING
from framework_drawings._sheet import paper_for, title_under

# Each layer's colour number, and its line weight in hundredths of a millimetre.
_LAYERS = {
    "BOUNDARY": (8, 9),
    "FIXED": (8, 18),
    "ENTRANCE": (8, 9),
    "ZONES": (7, 50),
    "ROOMS": (9, 9),
    "CORRIDORS": (9, 9),
    "WALLS": (7, 35),
    "WALL-FILL": (8, 9),
    "PARTY-WALLS": (8, 13),
    "RAILINGS": (7, 18),
    "DOORS": (32, 18),
    "WINDOWS": (150, 18),
    "FURNITURE": (8, 13),
    "DETAILS": (8, 13),
    "LABELS": (7, 18),
    "DIMENSIONS": (7, 13),
    "TITLE": (7, 18),
}
_ALIGNMENT = {
    "start": TextEntityAlignment.LEFT,
    "middle": TextEntityAlignment.CENTER,
    "end": TextEntityAlignment.RIGHT,
}
_ZONE_INSET = 0.06  # metres
_STYLE = "PLAN"
_FONT_STYLE = "unicode"  # LibreCAD picks its font by the style's name, and this has most scripts
_TEXT_HEIGHT = 0.88 * CAP_HEIGHT  # the stroke fonts of CAD programs run wider than Arial


def dxf(drawing: PlanDrawing) -> bytes:
    """Every storey in one file. All but the ground floor lie on frozen layers."""
    writer = _Writer(drawing)
    writer.add_given(drawing.building)
    for floor in drawing.floors:
        levels = floor.storey.names
        writer.add_floor(floor, "" if 0 in levels else f"{_storey_tag(min(levels)).upper()}-")
    remark = "Other storeys are on frozen layers" if len(drawing.floors) > 1 else ""
    return writer.written(drawing.floors, remark)


def storey_dxfs(drawing: PlanDrawing) -> Iterator[tuple[str, bytes]]:
    """A file for each storey, with a tag for its name."""
    for floor in drawing.floors:
        writer = _Writer(drawing)
        writer.add_given(floor.storey.layout.blueprint)
        writer.add_floor(floor, "")
        content = writer.written([floor], floor.storey.caption if drawing.building.floors else "")
        yield from ((_storey_tag(level), content) for level in floor.storey.names)


def _storey_tag(level: int) -> str:
    return f"basement{-level}" if level < 0 else f"floor{level}"


class _Writer:
    def __init__(self, drawing: PlanDrawing) -> None:
        self._drawing = drawing
        self._site = drawing.site
        self._is_imperial = drawing.building.units == "ft"
        self._document = new("R2010", units=units.FT if self._is_imperial else units.M)
        self._model = self._document.modelspace()
        self._add_styles(drawing.mm * drawing.site.scale)

    def written(self, floors: Sequence[FloorDrawing], remark: str) -> bytes:
        title, frame = title_under(self._drawing, floors, remark)
        self._marks(title, self._layer("TITLE"))
        self._show(self._site.shape(frame))
        text = io.StringIO()
        self._document.write(text)
        return self._document.encode(text.getvalue())

    def _show(self, frame: Geometry) -> None:
        """Make the file open on `frame`, and print it to scale."""
        low, high = Vec2(frame.bounds[:2]), Vec2(frame.bounds[2:])
        self._model.reset_extents(low.vec3, high.vec3)
        zoom.window(self._model, low, high)
        # LibreCAD takes its page from these, in drawing units: A3's limits would be 420 m wide.
        scale, millimetre = 1 / self._drawing.ratio, self._site.scale / 1000
        needed = (high - low) * scale / millimetre
        _, *size = paper_for(needed.x, needed.y, self._drawing.units.papers)
        page = Vec2(size) * millimetre
        self._document.paperspace().reset_limits((0, 0), tuple(page))
        self._document.header["$PSVPSCALE"] = scale
        self._document.header["$PINSBASE"] = ((page - (low + high) * scale) / 2).vec3.xyz

    def _add_styles(self, mm: float) -> None:
        document = self._document
        document.styles.add(_FONT_STYLE, font="arial.ttf")
        document.linetypes.add("DASHED2", [2.1 * mm, 1.2 * mm, -0.9 * mm], description="Dashed")
        style = document.dimstyles.add(_STYLE)
        style.update_dxf_attribs(
            {
                "dimtxsty": _FONT_STYLE,
                "dimtxt": TEXT_SIZE * _TEXT_HEIGHT * mm,
                "dimtsz": TICK * mm,
                "dimasz": TICK * mm,
                "dimgap": 0.9 * mm,
                "dimexe": 1.2 * mm,
                "dimexo": 0,
                "dimtad": 1,
                "dimtix": 1,
                "dimdsep": ord("."),
                # Feet and inches are written from a measurement in inches.
                "dimlunit": 4 if self._is_imperial else 2,
                "dimlfac": 12 if self._is_imperial else 1,
                "dimdec": 0 if self._is_imperial else 2,
                "dimzin": 1 if self._is_imperial else 0,
            }
        )
        style.copy_to_header(document)
        document.header["$MEASUREMENT"] = int(not self._is_imperial)

    def _layer(self, name: str, prefix: str = "") -> str:
        """Make a layer, and return its name. A layer with a prefix starts frozen."""
        colour, weight = _LAYERS[name]
        layer = self._document.layers.add(prefix + name, color=colour, lineweight=weight)
        if prefix:
            layer.freeze()
        return layer.dxf.name

    def add_given(self, building: Blueprint) -> None:
        """What the blueprint fixed, as the DXF reader takes it back."""
        self._outlines([building.outline], self._layer("BOUNDARY"))
        layer = self._layer("FIXED")
        self._outlines([item.shape for item in building.fixed], layer)
        for item in building.fixed:
            # Its label may be wrapped or left out, so the whole name stands in it unseen.
            tag = Text(item.name, item.shape.representative_point().coords[0], 0.001)
            self._text(tag, layer).dxf.invisible = 1
        if building.has_entrance_point:
            self._model.add_point(building.entrance, {"layer": self._layer("ENTRANCE")})

    def add_floor(self, floor: FloorDrawing, prefix: str) -> None:
        storey = floor.storey
        walls, outline = self._site.shape(storey.walls), storey.layout.blueprint.outline
        ways = [self._site.shape(s.shape) for s in storey.spaces if s.kind == "corridor"]
        if prefix and outline != self._drawing.building.outline:
            self._outlines([outline], self._layer("BOUNDARY", prefix))
        if storey.zones:
            self._zones(floor, self._layer("ZONES", prefix))
        self._outlines(storey.layout.rooms.values(), self._layer("ROOMS", prefix))
        self._outlines(ways, self._layer("CORRIDORS", prefix))
        self._fill(walls, self._layer("WALL-FILL", prefix))
        self._outlines([walls], self._layer("WALLS", prefix))
        for name, marks in (("PARTY-WALLS", floor.party_walls), ("RAILINGS", floor.railings)):
            if marks:
                self._marks(marks, self._layer(name, prefix))
        self._inserts(floor.doors, self._layer("DOORS", prefix))
        self._inserts(floor.windows, self._layer("WINDOWS", prefix))
        self._inserts(floor.furniture, self._layer("FURNITURE", prefix))
        self._marks(floor.linework, self._layer("DETAILS", prefix))
        self._marks([*floor.labels, *floor.entrances], self._layer("LABELS", prefix))
        layer = self._layer("DIMENSIONS", prefix)
        for dimension in floor.dimensions:
            self._dimension(dimension, layer)

    def _zones(self, floor: FloorDrawing, layer: str) -> None:
        """Draw zones as outlines just inside the walls, since a pale fill would hide white text."""
        storey = floor.storey
        for zone, shape in storey.zones.items():
            rim = self._site.shape(grown(shape, -storey.outer / 2 - _ZONE_INSET))
            self._outlines([rim], layer, floor.colours[zone].line)
        for mark in floor.legend:
            if isinstance(mark, Text):
                self._marks([mark], layer)
            else:
                self._outlines([self._site.shape(mark.geometry)], layer, mark.pen.stroke)

    def _outlines(self, shapes: Iterable[Geometry], layer: str, colour: str | None = None) -> None:
        attributes = {"layer": layer} | ({"true_color": int(colour[1:], 16)} if colour else {})
        for polygon in (part for shape in shapes for part in polygons(shape)):
            for ring in shapely.get_rings(polygon):
                self._model.add_lwpolyline(ring.coords[:-1], close=True, dxfattribs=attributes)

    def _fill(self, shape: Geometry, layer: str) -> None:
        for polygon in polygons(shape):
            hatch = self._model.add_hatch(const.BYLAYER, dxfattribs={"layer": layer})
            hatch.paths.add_polyline_path(polygon.exterior.coords[:-1])
            for hole in polygon.interiors:
                hatch.paths.add_polyline_path(hole.coords[:-1], flags=const.BOUNDARY_PATH_OUTERMOST)

    def _marks(self, marks: Iterable[Mark], layer: str) -> None:
        for mark in (mark.placed(self._site) for mark in marks):
            if isinstance(mark, Text):
                self._text(mark, layer)
                continue
            if mark.pen.fill == INK:
                self._fill(mark.geometry, layer)
            _trace(mark, self._model, layer)

    def _text(self, text: Text, layer: str) -> TextEntity:
        entity = self._model.add_text(
            _literal(text.text),
            height=text.size * _TEXT_HEIGHT,
            rotation=text.angle % 360,
            dxfattribs={"layer": layer, "style": _FONT_STYLE},
        )
        return entity.set_placement(text.at, align=_ALIGNMENT[text.anchor])

    def _inserts(self, symbols: Iterable[Symbol], layer: str) -> None:
        for symbol in symbols:
            name = symbol.name.upper()
            if name not in self._document.blocks:
                block = self._document.blocks.new(name)
                for shape in symbol.shapes:
                    # What is on layer 0 takes the layer of the place where it is inserted.
                    _trace(shape.placed(Placement(scale=self._site.scale)), block, "0")
            angle = (symbol.placement.angle + self._site.angle) % 360
            origin = self._site.point(symbol.placement.origin)
            self._model.add_blockref(name, origin, dxfattribs={"layer": layer, "rotation": angle})

    def _dimension(self, dimension: Dimension, layer: str) -> None:
        y = dimension.inward * WITNESS * self._drawing.mm
        base, start, end = (
            self._site.point(dimension.placement.point(point))
            for point in ((0, 0), (0, y), (dimension.length, y))
        )
        drawn = self._model.add_linear_dim(
            base,
            start,
            end,
            text=dimension.text,
            angle=dimension.placement.angle + self._site.angle,
            dimstyle=_STYLE,
            dxfattribs={"layer": layer},
        )
        drawn.render()
        drawn.dimension.dxf.text = "<>"  # once it is edited, the CAD program measures it again


def _trace(shape: Shape, layout: BaseLayout, layer: str) -> None:
    attributes = {"layer": layer} | ({"linetype": "DASHED2"} if shape.pen.dashes else {})
    for corners, is_closed in shape.strokes():
        if shape.pen is SWING:
            start, middle, end = Vec2.list(corners[[0, len(corners) // 2, -1]])
            is_anticlockwise = (middle - start).det(end - middle) > 0
            arc = ConstructionArc.from_3p(start, end, middle, ccw=is_anticlockwise)
            arc.add_to_layout(layout, dxfattribs=attributes)
        else:
            layout.add_lwpolyline(corners.tolist(), close=is_closed, dxfattribs=attributes)


def _literal(text: str) -> str:
    """`text`, with nothing left that a CAD program would take for a control code."""
    text = re.sub(r"%+(?=[%<])%?", lambda run: "%%%" * len(run[0]), text)
    return re.sub(r"\\(?=[UM]\+)", r"\\U+005C", text).replace("^", "^ ")
