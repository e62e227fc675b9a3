"""From a tree to polygons: its cuts, applied to the true outline."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import shapely
from shapely import Geometry, Polygon

from framework.layout import polygons
from framework_slicing._chain import Snapshot
from framework_slicing._part import Bounds
from framework_slicing._records import ALCOVE, CORRIDOR, CUT, Node, Nodes

_GRID = 1e-6
_MIN_AREA = 1e-4  # square metres, below which a piece is an error of rounding


class Draft(NamedTuple):
    """The spaces of a part, in its own coordinates."""

    rooms: dict[str, Polygon]
    corridors: tuple[Polygon, ...]


def draft(snapshot: Snapshot) -> Draft:
    part, nodes = snapshot.encoding.part, snapshot.nodes
    floor = shapely.set_precision(part.floor, _GRID)
    cells: dict[int, Polygon] = {}
    strays: list[Polygon] = []
    for index, bounds in _leaf_boxes(nodes, part.spines.blocks or [floor.buffer(1).bounds]):
        pieces = _polygons(shapely.intersection(floor, shapely.box(*bounds), grid_size=_GRID))
        if pieces:
            cells[index] = _main_piece(pieces, nodes[index])
            strays += [piece for piece in pieces if piece is not cells[index]]
    for index in [index for index in cells if nodes[index].kind == ALCOVE]:
        alcove, room = cells.pop(index), nodes[index].partner
        joined = shapely.union(cells.get(room, Polygon()), alcove, grid_size=_GRID)
        if isinstance(joined, Polygon):
            cells[room] = joined
        else:
            strays.append(alcove)
    unclaimed = [stray for stray in strays if not _adopt(stray, cells)]

    circulation = [cell for index, cell in cells.items() if nodes[index].kind == CORRIDOR]
    rooms = {
        leaf.name: _tidy(cells[index]) if leaf.place is None else leaf.place
        for index, leaf in enumerate(part.leaves)
        if leaf.room and (index in cells or leaf.place is not None)
    }
    return Draft(rooms, merged([*circulation, *unclaimed, *part.spines.floor]))


def merged(pieces: Sequence[Geometry]) -> tuple[Polygon, ...]:
    return tuple(map(_tidy, _polygons(shapely.union_all(pieces, grid_size=_GRID))))


def _leaf_boxes(nodes: Nodes, blocks: Sequence[Bounds]) -> Iterator[tuple[int, list[float]]]:
    roots = nodes.low[-len(blocks) :].tolist()
    pending = list(zip(roots, map(list, blocks), strict=True))
    while pending:
        index, box = pending.pop()
        node = nodes[index]
        if node.kind != CUT:
            yield index, box
            continue
        low, high, axis = box.copy(), box.copy(), int(node.axis)
        low[axis + 2] = high[axis] = min(max(float(node.at), box[axis]), box[axis + 2])
        pending += [(int(node.low), low), (int(node.high), high)]


def _polygons(shape: Geometry) -> list[Polygon]:
    return [part for part in polygons(shape) if part.area > _MIN_AREA]


def _main_piece(pieces: list[Polygon], node: Node) -> Polygon:
    main = shapely.box(node.main_x0, node.main_y0, node.main_x1, node.main_y1)
    return max(pieces, key=lambda piece: (piece & main).area) if pieces[1:] else pieces[0]


def _adopt(stray: Polygon, cells: dict[int, Polygon]) -> bool:
    """Join a piece that the outline cut off from its cell to the neighbour it shares most with."""
    shared = dict(
        zip(cells, shapely.length(shapely.intersection(list(cells.values()), stray)), strict=True)
    )
    index = max(shared, key=shared.__getitem__)
    joined = shapely.union(cells[index], stray, grid_size=_GRID)
    if isinstance(joined, Polygon):
        cells[index] = joined
    return isinstance(joined, Polygon)


def _tidy(polygon: Polygon) -> Polygon:
    """Remove corners in the middle of a wall, and the grid that later operations would inherit."""
    return shapely.set_precision(polygon, 0).simplify(2 * _GRID)
