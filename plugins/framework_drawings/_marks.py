"""What drawings are made of. Every format renders these, with y upwards."""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from framework_drawings._geometry import Placement, Point

INK = "#23272e"
GREY = "#5f6670"
PAPER = "#ffffff"
FONTS = ("Helvetica", "Arial", "Liberation Sans")
CAP_HEIGHT = 0.72
"""Of the font size."""


class Pen(NamedTuple):
    stroke: str | None = None
    width: float = 0.0
    """Millimetres on paper, as are the dashes."""
    fill: str | None = None
    dashes: tuple[float, ...] = ()


SOLID = Pen(fill=INK)
FIRM = Pen(INK, 0.25)
FINE = Pen(GREY, 0.15)
HATCH = Pen("#9aa0a8", 0.13)
OVERHEAD = Pen(GREY, 0.15, dashes=(1.2, 0.9))


class Shape(NamedTuple):
    geometry: Geometry
    pen: Pen
    room: tuple[int, str] | None = None
    """The level and id of the room whose floor this is."""

    def placed(self, placement: Placement) -> Shape:
        return self._replace(geometry=placement.shape(self.geometry))

    def strokes(self) -> Iterator[tuple[np.ndarray, bool]]:
        """The corners of each line or ring, and whether it is closed."""
        for part in getattr(self.geometry, "geoms", [self.geometry]):
            corners = shapely.get_coordinates(part)
            if len(corners) < 2:
                continue
            if not isinstance(part, shapely.Polygon):
                yield corners, False
            elif not shapely.get_num_interior_rings(part):
                yield corners[:-1], True
            else:  # a hole stays unfilled by running against its shell
                for ring in shapely.get_rings(shapely.orient_polygons(part)):
                    yield shapely.get_coordinates(ring)[:-1], True


class Text(NamedTuple):
    """One line. `at` is on its baseline."""

    text: str
    at: Point
    size: float
    angle: float = 0.0
    anchor: Literal["start", "middle", "end"] = "middle"
    colour: str = INK
    bold: bool = False

    @property
    def width(self) -> float:
        return self.size * text_width(self.text, self.bold)

    def placed(self, placement: Placement) -> Text:
        return self._replace(
            at=placement.point(self.at),
            size=self.size * placement.scale,
            angle=self.angle + placement.angle,
        )

    def within(self, width: float) -> Text:
        """The same text, smaller if it would be wider than this."""
        return self._replace(size=self.size * width / max(self.width, width))


Mark = Shape | Text


def all_placed(marks: Sequence[Mark], placement: Placement) -> list[Mark]:
    """Each mark's `placed`, in one call to shapely."""
    shapes = iter(placement.shape([mark.geometry for mark in marks if isinstance(mark, Shape)]))
    return [
        mark._replace(geometry=next(shapes)) if isinstance(mark, Shape) else mark.placed(placement)
        for mark in marks
    ]


class Symbol(NamedTuple):
    """Shapes that recur, as a block does in CAD. Symbols of one name have the same shapes."""

    name: str
    shapes: tuple[Shape, ...]
    placement: Placement

    def marks(self) -> list[Shape]:
        placed = self.placement.shape([shape.geometry for shape in self.shapes])
        return [own._replace(geometry=new) for own, new in zip(self.shapes, placed, strict=True)]


class DrawingSheet(NamedTuple):
    """A page, in millimetres from its lower left corner. Later marks cover earlier ones."""

    title: str
    width: float
    height: float
    marks: list[Mark]


def line(*points: Point, pen: Pen = FINE) -> Shape:
    return Shape(shapely.LineString(points), pen)


def word_along(wall: Placement, word: str, centre: Point, size: float) -> Text:
    """Text that runs with a wall's x axis and reads from below or from the right."""
    is_upside_down = not -89 < (wall.angle + 180) % 360 - 180 <= 91
    baseline = centre[1] + (1 if is_upside_down else -1) * size * CAP_HEIGHT / 2
    return Text(word, (centre[0], baseline), size, 180 * is_upside_down).placed(wall)


def arrowhead(tip: Point, angle: float, length: float, breadth: float) -> Shape:
    head = shapely.Polygon([(0, 0), (-length, breadth / 2), (-length, -breadth / 2)])
    return Shape(head, SOLID).placed(Placement(tip, angle))


_WIDTHS = {
    character: width
    for characters, width in {
        " iljI.,:;'|!/·′": 0.28,
        'ftr()[]-"²': 0.36,
        "0123456789abcdeghknopqsuvxyz×": 0.56,
        "mwMW@%…—ЖШЩЮФМжшщюфмы": 0.92,
    }.items()
    for character in characters
}


@lru_cache(maxsize=4096)
def text_width(text: str, bold: bool = False) -> float:
    """A generous estimate, in font sizes. Only the viewer knows which font it will use."""
    return math.fsum(map(_character_width, text)) * (1.08 if bold else 1.0)


def _character_width(character: str) -> float:
    if character in _WIDTHS:
        return _WIDTHS[character]
    if unicodedata.category(character) in ("Mn", "Me", "Cf"):
        return 0.0
    if unicodedata.east_asian_width(character) in "WF":
        return 1.0
    return 0.74 if character.isupper() else 0.64
