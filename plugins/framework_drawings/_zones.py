"""The colours of dwellings and departments, and their legend."""

from __future__ import annotations

import colorsys
from collections.abc import Iterable, Iterator, Mapping
from itertools import cycle
from typing import NamedTuple

import shapely

from framework_drawings._geometry import Point
from framework_drawings._marks import GREY, Mark, Pen, Shape, Text
from framework_drawings._storey import Storey
from framework_drawings._units import Units

LEGEND_ROW = 5.5  # millimetres, as are the next four
_SWATCH = (7.0, 3.5)
_TEXT_SIZE = 2.5
_GUTTER = 6.0
_LEAST_WIDTH = 150.0
# Neighbours in this order differ most. Past the last, each comes again a shade deeper.
_HUES = (210, 35, 120, 340, 265, 58, 178, 12, 85, 305)
_LIGHTNESSES = (0.86, 0.76)


class Colours(NamedTuple):
    room: str
    corridor: str
    line: str


Palette = Mapping[str, Colours]


def palette(storeys: Iterable[Storey]) -> Palette:
    """The colours of each zone, which are the same on every storey."""
    zones = dict.fromkeys(zone for storey in storeys for zone in storey.zones)
    shades = cycle((hue / 360, lightness) for lightness in _LIGHTNESSES for hue in _HUES)
    return {
        zone: Colours(_hex(hue, lightness), _hex(hue, (1 + lightness) / 2), _hex(hue, 0.45))
        for zone, (hue, lightness) in zip(zones, shades, strict=False)
    }


def legend(
    storey: Storey, colours: Palette, units: Units, corner: Point, width: float, mm: float
) -> Iterator[Mark]:
    """Each zone's colour, name and area, in columns that hang from `corner`."""
    width = max(width, _LEAST_WIDTH * mm)
    across, up = (side * mm for side in _SWATCH)
    indent = across + 2 * mm
    captions = {
        zone: Text(f"{zone} · {units.area(shape.area)}", (0, 0), _TEXT_SIZE * mm, anchor="start")
        for zone, shape in storey.zones.items()
    }
    pitch = indent + max((text.width for text in captions.values()), default=0) + _GUTTER * mm
    columns = max(1, int(width // pitch))
    for index, (zone, caption) in enumerate(captions.items()):
        x = corner[0] + index % columns * pitch
        y = corner[1] - (index // columns + 1) * LEGEND_ROW * mm
        pen = Pen(colours[zone].line, 0.25, colours[zone].room)
        yield Shape(shapely.box(x, y, x + across, y + up), pen)
        yield caption._replace(at=(x + indent, y + 0.8 * mm), colour=GREY).within(width - indent)


def _hex(hue: float, lightness: float) -> str:
    return "#" + "".join(f"{round(255 * c):02x}" for c in colorsys.hls_to_rgb(hue, lightness, 0.62))
