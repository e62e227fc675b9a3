"""The chosen layers of a drawing, as keys of a blueprint."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import shapely
from ezdxf.lldxf.encoding import decode_dxf_unicode
from shapely import Polygon, STRtree

from framework import InputError
from framework_site._drawing import Drawing, Item
from framework_site._layers import Layers
from framework_site._rings import closed_shapes, spot
from framework_site._strokes import Point, Stroke, strokes

_METRES = {
    "mm": 0.001, "cm": 0.01, "dm": 0.1, "m": 1.0, "km": 1000.0,
    "in": 0.0254, "ft": 0.3048, "yd": 0.9144, "US survey ft": 1200 / 3937,
}  # fmt: skip
_UNIT_CODES = {
    1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 7: "km", 10: "yd", 14: "dm", 21: "US survey ft",
}  # fmt: skip
_CHORD_ERROR = 0.02  # metres
_LIKELY_EXTENT = (1.0, 1000.0)  # metres
_THICKEST_WALL = 1.0  # metres
_LONGEST_NAME = 100
_MOST_SHAPES = 2000


class Site:
    def __init__(
        self,
        drawing: Drawing,
        layers: Layers,
        drawn_in: str | None,
        wanted: str | None,
        gap: float,
        warn: Callable[[str], None],
    ) -> None:
        self.places: dict[tuple[str | int, ...], str] = {}
        self._drawing = drawing
        self._layers = layers
        self._stated = drawn_in or _UNIT_CODES.get(drawing.unit_code)
        self._is_confirmed = drawn_in is not None
        self._drawn_in = self._stated or wanted or "m"
        self._units = wanted or ("m" if self._drawn_in.endswith("m") else "ft")
        self._metre = 1 / _METRES[self._drawn_in]
        self._gap = gap * self._metre
        self._warn = warn

    def keys(self) -> dict[str, Any]:
        self.places["boundary",] = place = _place(self._layers.outline)
        with _at(place):
            outline = self._outline()
        shell, *holes = (self._points(ring) for ring in shapely.get_rings(outline))
        keys = {"units": self._units, "boundary": {"polygon": shell, "holes": holes}}
        return keys | {"fixed": self._fixed(outline)} | self._entrance()

    def _outline(self) -> Polygon:
        items = self._drawing.on(self._layers.outline)
        drawn = self._strokes(items, with_fills=False) or self._strokes(items, with_fills=True)
        if drawn:
            self._check_units(drawn)
        if not (shapes := self._shapes(drawn, are_solid=False)):
            raise InputError("has no closed shape to take as the outline")
        shell = max(shapes, key=shapely.area)
        holes = [shape for shape in shapes if shape is not shell]
        for hole in holes:
            if not shell.contains_properly(hole):
                raise InputError(
                    f"the shape at {_spot_of(hole)} is neither the outline, at {_spot_of(shell)}, "
                    "nor a hole clear inside it; move one of them to another layer"
                )
        outline = Polygon(shell.exterior, [hole.exterior for hole in holes])
        if (
            holes
            and outline.is_valid
            and outline.buffer(-_THICKEST_WALL / 2 * self._metre).is_empty
        ):
            raise InputError("holds both faces of a wall; draw the outline as a single line")
        return outline

    def _check_units(self, drawn: list[Stroke]) -> None:
        xs, ys = zip(*(point for stroke in drawn for point in stroke.points), strict=True)
        extent = max(max(xs) - min(xs), max(ys) - min(ys))
        size = f"which makes the outline {extent:,.6g} {self._drawn_in} across"
        advice = "set them in the drawing, or with an option such as --read dxf.units=mm"
        least, most = _LIKELY_EXTENT
        if not (self._is_confirmed or least <= extent / self._metre <= most):
            basis = "are" if self._stated else "are not set, and were taken to be"
            raise InputError(f"the drawing's units {basis} {self._drawn_in}, {size}; {advice}")
        if not self._stated:
            self._warn(f"its units are not set, and were taken to be {self._drawn_in}, {size}")

    def _fixed(self, outline: Polygon) -> list[dict[str, Any]]:
        named: list[tuple[Polygon, str, str]] = []
        for layer in self._layers.fixed:
            with _at(_place([layer])):
                named += [(shape, name, layer) for shape, name in self._structures(layer)]
        shapes = [shape for shape, _, _ in named]
        fixed: list[dict[str, Any]] = []
        for shape, name, layer in (named[index] for index in _outermost(shapes, self._gap)):
            if outline.is_valid and not (shape & outline).area:
                self._warn(f"{name!r} at {_spot_of(shape)} is outside the outline, and left out")
                continue
            self.places["fixed", len(fixed)] = f"{_place([layer])}, at {_spot_of(shape)}"
            fixed.append({"name": name, "polygon": self._points(shape.exterior)})
        return fixed

    def _structures(self, layer: str) -> Iterator[tuple[Polygon, str]]:
        """Each shape, named by a text in it, or else by its block, or else by its layer."""
        items = self._drawing.layers[layer]
        drawn = self._strokes(items, with_fills=False)
        shapes = self._shapes(drawn, are_solid=True)
        fills = [item for item in items if item.entity.dxftype() in ("HATCH", "SOLID")]
        filled = self._shapes(self._strokes(fills, with_fills=True), are_solid=True)
        outlined = shapely.union_all(shapes).buffer(2 * _CHORD_ERROR * self._metre)
        names = list(_labels(items)) + [
            (shapely.Point(s.points[0]), s.block) for s in drawn if s.block
        ]
        tree = STRtree([point for point, _ in names])
        for shape in shapes + [fill for fill in filled if not outlined.covers(fill)]:
            name = names[min(inside)][1] if len(inside := tree.query(shape, "covers")) else ""
            yield (
                shape,
                (name or (layer.capitalize() if layer.isupper() else layer))[:_LONGEST_NAME],
            )

    def _entrance(self) -> dict[str, Any]:
        items = self._drawing.on(self._layers.entrance)
        marks = [item.entity.dxf.location for item in items if item.entity.dxftype() == "POINT"]
        if not marks:
            return {}
        self.places["entrance",] = place = _place(self._layers.entrance)
        if len(marks) > 1:
            raise InputError(f"has {len(marks)} points, and there is one entrance", place=place)
        return {"entrance": self._converted((marks[0].x, marks[0].y))}

    def _strokes(self, items: list[Item], *, with_fills: bool) -> list[Stroke]:
        return strokes(items, _CHORD_ERROR * self._metre, with_fills=with_fills)

    def _shapes(self, drawn: list[Stroke], *, are_solid: bool) -> list[Polygon]:
        shapes = closed_shapes(drawn, self._gap, self._metre, are_solid=are_solid)
        if len(shapes) > _MOST_SHAPES:
            raise InputError(f"has {len(shapes):,} shapes, and the limit is {_MOST_SHAPES:,}")
        once: dict[bytes, Polygon] = {}  # a shape is often drawn twice, one on top of the other
        for shape in shapes:
            once.setdefault(shape.simplify(0).normalize().wkb, shape)
        return list(once.values())

    def _points(self, ring: shapely.LinearRing) -> list[list[float]]:
        return [self._converted(point) for point in ring.coords[:-1]]

    def _converted(self, point: Point) -> list[float]:
        if self._drawn_in == self._units:
            return [float(value) + 0.0 for value in point]
        scaled = (value * _METRES[self._drawn_in] / _METRES[self._units] for value in point)
        return [float(f"{round(value, 9) + 0.0:.14g}") for value in scaled]


def _outermost(shapes: list[Polygon], tolerance: float) -> list[int]:
    """The positions of the shapes that lie in no other. Of two alike, the first counts."""
    tree, inner = STRtree(shapes), set()
    for index in sorted(range(len(shapes)), key=lambda index: -shapes[index].area):
        if index not in inner:
            inner |= set(tree.query(shapes[index].buffer(tolerance), "covers").tolist()) - {index}
    return [index for index in range(len(shapes)) if index not in inner]


def _labels(items: list[Item]) -> Iterator[tuple[shapely.Point, str]]:
    for entity, _ in items:
        if entity.dxftype() in ("TEXT", "ATTRIB"):
            at = entity.ocs().to_wcs(entity.get_placement()[1])
        elif entity.dxftype() == "MTEXT":
            at = entity.dxf.insert
        else:
            continue
        if text := " ".join(decode_dxf_unicode(entity.plain_text()).split()):
            yield shapely.Point(at.x, at.y), text


def _spot_of(shape: Polygon) -> str:
    return spot(shape.exterior.coords[0])


def _place(layers: list[str]) -> str:
    return f"layer{'s' * (len(layers) > 1)} {', '.join(layers)}"


@contextmanager
def _at(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(error.cause, place=place) from error.__cause__
