"""The one function that Python calls. Everything else is compiled into it."""

from __future__ import annotations

from framework.layout import BoxMeasures, Objective
from framework_corridor._compiled._compiling import compiled, compiled_without_allocation
from framework_corridor._compiled._corridor import corridor_boxes
from framework_corridor._compiled._floor import CORRIDOR, Array, FloorArrays, Steps
from framework_corridor._compiled._grid import (
    GridWall,
    filled,
    laid_out,
    length_of,
    measured,
    paint,
    refined,
    walls_of,
)
from framework_corridor._compiled._rules import narrow_rooms, rooms_cut_off
from framework_corridor._compiled._scraps import mend

_PENALTY = Objective.FAULT_PENALTY
_MARGIN_BLOCKS = 4


@compiled
def fill_measures(layouts: Array, floor: FloorArrays, steps: Steps, measures: BoxMeasures) -> None:
    """Fill in `measures`, which start as zeros, for each row of boxes in `layouts`.

    The stages are called from here because numba compiles a function again for each one above it.
    """
    rooms = len(floor.is_movable)
    for row in range(len(layouts)):
        grid = laid_out(layouts[row], floor)
        if len(floor.blocks) > _MARGIN_BLOCKS:
            mend(grid, floor.is_movable, floor.least_widths)
        areas, extents = measured(grid, rooms)
        lost = _collapsed(layouts[row]) or _missing(areas)
        if steps.adds_corridor and not lost:
            strips = corridor_boxes(grid, extents, floor, steps.keeps_loops)
            if len(strips):
                grid = refined(grid, strips)
                paint(grid, strips, filled((len(strips),), CORRIDOR))
                paint(grid, floor.blocks, floor.block_labels)
                mend(grid, floor.is_movable, floor.least_widths)
                areas, extents = measured(grid, rooms)
                lost = _missing(areas)
        if lost:
            measures.penalties[row] = _PENALTY * (2 * rooms + 3 + lost)
            continue
        faults = narrow_rooms(grid, floor) + rooms_cut_off(grid, floor.access)
        measures.penalties[row] = _PENALTY * faults
        _fill_contacts(measures.contacts[row], walls_of(grid), floor)
        for index, room in enumerate(floor.movable):
            measures.areas[row, index] = areas[room]
            for axis in range(2):
                measures.sizes[row, index, axis] = extents[room, axis]


@compiled_without_allocation
def _collapsed(boxes: Array) -> int:
    count = 0
    for box in boxes:
        count += box[0] >= box[2] or box[1] >= box[3]
    return count


@compiled_without_allocation
def _missing(areas: Array) -> int:
    count = 0
    for area in areas:
        count += area == 0
    return count


@compiled
def _fill_contacts(contacts: Array, walls: list[GridWall], floor: FloorArrays) -> None:
    names, adjacencies = floor.names, floor.adjacencies
    for index in range(len(adjacencies)):
        first, second = adjacencies[index, 0], adjacencies[index, 1]
        for wall in walls:
            pair = names[wall.left], names[wall.right]
            if pair == (first, second) or pair == (second, first):
                contacts[index] = max(contacts[index], length_of(wall))
