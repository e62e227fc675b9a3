"""The colours of dwellings and departments, and their legend."""

from __future__ import annotations

import colorsys
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import cycle
from typing import NamedTuple

import shapely
from shapely import Geometry

from framework_drawings._geometry import SEAM, Point
from framework_drawings._marks import GREY, Mark, Pen, Shape, Text
from framework_drawings._storey import BuiltStorey
from framework_drawings._units import Units

LEGEND_ROW = 5.5  # millimetres, as are the next four
_SWATCH = (7.0, 3.5)
_TEXT_SIZE = 2.5
_GUTTER = 6.0
_MIN_WIDTH = 150.0
# Consecutive hues differ most. Once all are used, they repeat with less saturation.
_HUES = (210, 35, 120, 340, 265, 58, 178, 12, 85, 305)
_SATURATIONS = (0.62, 0.3)
_LIGHTNESSES = (0.89, 0.8, 0.93, 0.845)  # for zones of one name that touch


class Colours(NamedTuple):
    room: str
    corridor: str
    line: str


Palette = Mapping[str, Colours]


def palettes(storeys: Sequence[BuiltStorey]) -> list[Palette]:
    """For each storey, the colours of its zones. Zones of one name share a hue on every storey."""
    names = dict.fromkeys(name for storey in storeys for name in zones_by_name(storey))
    tints = cycle((hue / 360, saturation) for saturation in _SATURATIONS for hue in _HUES)
    tint_of = dict(zip(names, tints, strict=False))
    return [
        {
            zone: _colours(*tint_of[name], lightness)
            for name, zones in zones_by_name(storey).items()
            for zone, lightness in zip(
                zones, _shades([storey.zones[z] for z in zones]), strict=True
            )
        }
        for storey in storeys
    ]


def zones_by_name(storey: BuiltStorey) -> dict[str, list[str]]:
    stated, alike = storey.layout.blueprint.wanted_zones, defaultdict(list)
    for zone in storey.zones:
        alike[stated[zone].name].append(zone)
    return alike


def legend(
    storey: BuiltStorey, colours: Palette, units: Units, corner: Point, width: float, mm: float
) -> Iterator[Mark]:
    """An entry for the zones of each name, in columns that hang from `corner`."""
    width = max(width, _MIN_WIDTH * mm)
    across, up = (side * mm for side in _SWATCH)
    indent = across + 2 * mm
    entries = [
        (zones, Text(_caption(name, zones, storey, units), (0, 0), _TEXT_SIZE * mm, anchor="start"))
        for name, zones in zones_by_name(storey).items()
    ]
    pitch = indent + max((text.width for _, text in entries), default=0) + _GUTTER * mm
    columns = max(1, int(width // pitch))
    for index, (zones, caption) in enumerate(entries):
        x = corner[0] + index % columns * pitch
        y = corner[1] - (index // columns + 1) * LEGEND_ROW * mm
        shades = list(dict.fromkeys(colours[zone] for zone in zones))
        step = across / len(shades)
        for n, shade in enumerate(shades):
            swatch = shapely.box(x + n * step, y, x + (n + 1) * step, y + up)
            yield Shape(swatch, Pen(shade.line, 0.25, shade.room))
        yield caption._replace(at=(x + indent, y + 0.8 * mm), colour=GREY).within(width - indent)


def _caption(name: str, zones: list[str], storey: BuiltStorey, units: Units) -> str:
    areas = [storey.zones[zone].area for zone in zones]
    least, most = units.area(min(areas)), units.area(max(areas))
    if len(zones) == 1:
        return f"{zones[0]} · {least}"
    return f"{name} × {len(zones)} · " + (
        f"{least} each" if least == most else f"{least} to {most}"
    )


def _shades(shapes: list[Geometry]) -> list[float]:
    """A lightness for each shape: the rarest among the earlier shapes that it touches."""
    tree, shades = shapely.STRtree(shapes), list[float]()
    for index, shape in enumerate(shapes):
        beside = [shades[near] for near in tree.query(shape, "dwithin", SEAM) if near < index]
        shades.append(min(_LIGHTNESSES, key=beside.count))
    return shades


def _colours(hue: float, saturation: float, lightness: float) -> Colours:
    levels = (lightness, (1 + lightness) / 2, lightness - 0.42)
    return Colours(*(_hex(hue, level, saturation) for level in levels))


def _hex(*hls: float) -> str:
    return "#" + "".join(f"{round(255 * part):02x}" for part in colorsys.hls_to_rgb(*hls))
