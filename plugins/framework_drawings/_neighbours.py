"""Hatching outside party walls, for the buildings that stand against them."""

from __future__ import annotations

import math
from collections.abc import Iterator

import shapely

from framework_drawings._cores import hatching
from framework_drawings._geometry import Placement
from framework_drawings._marks import GREY, HATCH, Mark, Shape, text_width, word_along
from framework_drawings._storey import BuiltStorey

_WORD = "Party wall"
_DEPTH = 4.0  # millimetres, as is the next
_TEXT_SIZE = 2.2


def party_wall_marks(storey: BuiltStorey, mm: float) -> Iterator[Mark]:
    face, size = storey.outer / 2, _TEXT_SIZE * mm
    far, word = face + _DEPTH * mm, (text_width(_WORD) + 1) * size
    doors = [o for o in storey.openings if o.kind in ("entrance", "exit", "car-door")]
    kept_clear = shapely.union_all(
        [storey.outline, storey.masonry]
        + [door.gap.buffer(far, join_style="mitre") for door in doors]
    )
    for start, end in storey.envelope.party_walls:
        wall = Placement.along(start, end)
        strip = wall.shape(shapely.box(0, -far, math.dist(start, end), -face)) - kept_clear
        if not strip.area:
            continue
        longest = max(shapely.get_parts(strip), key=shapely.area)
        left, _, right, _ = wall.inverse().shape(longest).bounds
        if right - left > 1.5 * word:
            middle = (left + right) / 2
            strip -= wall.shape(shapely.box(middle - word / 2, -2 * far, middle + word / 2, 0))
            yield word_along(wall, _WORD, (middle, -(face + far) / 2), size)._replace(colour=GREY)
        lines = hatching(wall.inverse().shape(strip), 1.2 * mm)
        if not lines.is_empty:
            yield Shape(wall.shape(lines), HATCH)
