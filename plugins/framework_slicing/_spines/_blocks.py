"""From a set of spines to the problem that they leave: blocks of floor, each within its own box."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import attrs
import numpy as np
import shapely
from shapely import Geometry, Polygon

from framework.layout import grown, polygons
from framework_slicing._part import Bounds, Part, Spines
from framework_slicing._spines._strips import Spine

_GRID = 1e-6
_SHALLOWEST = 0.9  # metres, for any room to stand in a block
_MIN_AREA = 0.01  # square metres


def with_spines(
    part: Part, corridors: Sequence[Spine], is_entered: bool, cost: float
) -> Part | None:
    """None where there would be more blocks than rooms."""
    floor = shapely.set_precision(part.floor, _GRID)
    boxes = [shapely.box(*corridor.bounds) for corridor in corridors]
    tips = [tip for corridor in corridors for tip in _slanted_tips(corridor, floor)]
    rest = shapely.difference(floor, shapely.union_all(boxes + tips), grid_size=_GRID)
    pieces = [piece for piece in polygons(rest) if not grown(piece, -_SHALLOWEST / 2).is_empty]
    left = shapely.set_precision(shapely.MultiPolygon(pieces), 0)
    blocks = tuple(block for piece in pieces for block in _boxed(piece, left))
    if not 0 < len(blocks) <= len(part.movable):
        return None
    taken = tuple(polygons(shapely.difference(floor, left, grid_size=_GRID)))
    spines = Spines(tuple(c.bounds for c in corridors), taken, blocks, is_entered, cost)
    return attrs.evolve(part, floor=left, spines=spines)


def _slanted_tips(corridor: Spine, floor: Geometry) -> Iterator[Polygon]:
    """A spine stops short of a slanted wall, and the floor between is its own."""
    (low, high), width = corridor.along, corridor.across[1] - corridor.across[0]
    for start, end in ((low, low - 2 * width), (high, high + 2 * width)):
        box = shapely.box(*corridor._replace(along=(min(start, end), max(start, end))).bounds)
        for tip in polygons(box & floor):
            is_cut_off = tip.distance(shapely.Point(corridor.at(end))) > 0.6 * width
            if is_cut_off and tip.distance(shapely.Point(corridor.at(start))) < 10 * _GRID:
                yield tip


def _boxed(piece: Polygon, floor: Geometry) -> Iterator[Bounds]:
    """Boxes that hold all of `piece`, and no other floor."""

    def other_floor(shape: Polygon) -> float:
        return (shape.envelope & floor).area - shape.area

    if other_floor(piece) < _MIN_AREA:
        yield piece.bounds
        return
    x0, y0, x1, y1 = piece.bounds
    corners = shapely.get_coordinates([piece, (piece.envelope & floor) - piece])
    cuts = [
        shapely.box(x0, y0, x, y1)
        for x in np.unique(corners[:, 0])
        if x0 + _MIN_AREA < x < x1 - _MIN_AREA
    ]
    cuts += [
        shapely.box(x0, y0, x1, y)
        for y in np.unique(corners[:, 1])
        if y0 + _MIN_AREA < y < y1 - _MIN_AREA
    ]

    def penalty(halves: list[Polygon]) -> tuple[float, ...]:
        return round(sum(map(other_floor, halves)), 1), -min(
            half.area / half.length for half in halves
        )

    splits = [[*polygons(piece & cut), *polygons(piece - cut)] for cut in cuts]
    for half in min(splits, key=penalty, default=[]):
        yield from _boxed(half, floor)
