"""The one function that numba compiles and caches. Everything else is compiled into it."""

from __future__ import annotations

from framework.layout import DOOR_WIDTH, Objective
from framework_treemap import _treemap
from framework_treemap._compiled._brief import CORRIDOR, Brief, Method
from framework_treemap._compiled._corridor import corridor_boxes
from framework_treemap._compiled._grid import (
    Wall,
    filled,
    laid_out,
    length_of,
    measured,
    paint,
    refined,
    walls_of,
)
from framework_treemap._compiled._jit import borrowing, compiled, kernel
from framework_treemap._compiled._rules import narrow_rooms, rooms_cut_off
from framework_treemap._compiled._scraps import mend
from framework_treemap._treemap import Array, Indices, decoded

_PENALTY = Objective.FAULT_PENALTY
_MARGIN_BLOCKS = 4

for _function in (
    _treemap.treemap,
    _treemap.row_length,
    _treemap.decoded,
    _treemap.align,
    _treemap.snapped,
    _treemap.sorting_order,
):
    compiled(_function)


@kernel
def fill_costs(keys: Array, costs: Array, brief: Brief, method: Method) -> None:
    """Set `costs` to what `Objective.plain_cost` gives for each row of `keys`.

    The stages are called from here because numba compiles a function again for each one above it.
    """
    rooms = len(brief.is_movable)
    for row in range(len(keys)):
        boxes = decoded(keys[row], brief.areas, brief.row_aspects, brief.xs, brief.ys)
        grid = laid_out(boxes, brief)
        if len(brief.blocks) > _MARGIN_BLOCKS:
            mend(grid, brief.is_movable, brief.least_widths)
        areas, extents = measured(grid, rooms)
        lost = _collapsed(boxes) or _missing(areas)
        if method.has_corridor and not lost:
            strips = corridor_boxes(grid, extents, brief, method.keeps_loops)
            if len(strips):
                grid = refined(grid, strips)
                paint(grid, strips, filled((len(strips),), CORRIDOR))
                paint(grid, brief.blocks, brief.block_labels)
                mend(grid, brief.is_movable, brief.least_widths)
                areas, extents = measured(grid, rooms)
                lost = _missing(areas)
        if lost:
            costs[row] = _PENALTY * (2 * rooms + 3 + lost)
        else:
            faults = narrow_rooms(grid, brief) + rooms_cut_off(grid, brief.access)
            met = _met(walls_of(grid), brief.names, brief.wishes, brief.weights)
            shape = _shape(areas, extents, brief)
            costs[row] = method.c1 * shape - method.c2 * met + _PENALTY * faults


@borrowing
def _collapsed(boxes: Array) -> int:
    count = 0
    for box in boxes:
        count += box[0] >= box[2] or box[1] >= box[3]
    return count


@borrowing
def _missing(areas: Array) -> int:
    count = 0
    for area in areas:
        count += area == 0
    return count


@borrowing
def _shape(areas: Array, extents: Array, brief: Brief) -> float:
    placed = wanted = error = 0.0
    for index, room in enumerate(brief.movable):
        placed, wanted = placed + areas[room], wanted + brief.areas[index]
    growth = max(1.0, placed / wanted)
    for index, room in enumerate(brief.movable):
        ratio = extents[room, 0] / extents[room, 1]
        error += abs(areas[room] / (growth * brief.areas[index]) - 1)
        error += abs(max(ratio, 1 / ratio) / brief.aspects[index] - 1)
    return error


@compiled
def _met(walls: list[Wall], names: Indices, wishes: Indices, weights: Array) -> float:
    met = 0.0
    for wish in range(len(wishes)):
        first, second = wishes[wish, 0], wishes[wish, 1]
        for wall in walls:
            pair = names[wall.left], names[wall.right]
            if (pair == (first, second) or pair == (second, first)) and length_of(
                wall
            ) >= DOOR_WIDTH:
                met += weights[wish]
                break
    return met
