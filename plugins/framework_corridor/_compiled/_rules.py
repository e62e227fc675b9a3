"""Counts the faults that `framework.layout.faults` would find. A grid tiles by its nature."""

from __future__ import annotations

from framework.layout import DOOR_WIDTH
from framework_corridor._compiled._compiling import compiled, compiled_without_allocation
from framework_corridor._compiled._floor import CORRIDOR, NOWHERE, AccessRules, FloorArrays, Indices
from framework_corridor._compiled._graph import link_spaces, new_graph, rooms_reached
from framework_corridor._compiled._grid import NONE, Grid, cell_of, components, filled, walls_of


@compiled
def narrow_rooms(grid: Grid, floor: FloorArrays) -> int:
    labels, is_movable, sides = grid.labels, floor.is_movable, floor.square_sides
    is_wide, narrow = filled(is_movable.shape, 0), len(floor.movable)
    for i in range(labels.shape[0]):
        for j in range(labels.shape[1]):
            room = labels[i, j]
            is_in_doubt = room >= 0 and is_movable[room] and not is_wide[room]
            if is_in_doubt and _square_fits(grid, i, j, sides[room]):
                is_wide[room] = 1
                narrow -= 1
    return narrow


@compiled
def rooms_cut_off(grid: Grid, access: AccessRules) -> int:
    rooms = len(access.through)
    walkable, count = _with_walkways(grid, access.walkable_width, rooms)
    walls = walls_of(walkable)
    graph = new_graph(rooms + count, 2 * len(walls), access)
    link_spaces(graph, walls, DOOR_WIDTH, access)
    return rooms - rooms_reached(graph, rooms)


@compiled
def _with_walkways(grid: Grid, width: float, first_label: int) -> tuple[Grid, int]:
    """Labels each part of the corridor through which a square of side `width` can slide."""
    columns, rows = grid.labels.shape
    fits = filled((columns, rows), NONE)
    for i in range(columns):
        for j in range(rows):
            if grid.labels[i, j] == CORRIDOR and _square_fits(grid, i, j, width):
                fits[i, j] = 0
    ways, count = components(fits)
    labels = grid.labels.copy()
    for i in range(columns):
        for j in range(rows):
            if ways[i, j] != NONE:
                _sweep(grid, i, j, width, labels, first_label + ways[i, j])
    return Grid(grid.xs, grid.ys, labels), count


@compiled_without_allocation
def _sweep(grid: Grid, i: int, j: int, side: float, labels: Indices, label: int) -> None:
    """Label the cells that a square can cover while its corner stays within cell (i, j)."""
    xs, ys, _ = grid
    columns = range(cell_of(xs, xs[i] + side, i), cell_of(xs, xs[i + 1] + side, i) + 1)
    rows = range(cell_of(ys, ys[j] + side, j), cell_of(ys, ys[j + 1] + side, j) + 1)
    for last_column in columns:
        for last_row in rows:
            if not _is_uniform(grid.labels, i, j, last_column, last_row):
                break
            for a in range(i, last_column + 1):
                for b in range(j, last_row + 1):
                    # Walkways that overlap at a corner are not joined there.
                    labels[a, b] = label if labels[a, b] in (CORRIDOR, label) else NOWHERE


@compiled_without_allocation
def _square_fits(grid: Grid, i: int, j: int, side: float) -> bool:
    """Whether a square from the corner of cell (i, j) lies within that cell's space."""
    xs, ys, labels = grid
    return _is_uniform(labels, i, j, cell_of(xs, xs[i] + side, i), cell_of(ys, ys[j] + side, j))


@compiled_without_allocation
def _is_uniform(labels: Indices, i: int, j: int, last_column: int, last_row: int) -> bool:
    for a in range(last_column, i - 1, -1):
        for b in range(last_row, j - 1, -1):
            if labels[a, b] != labels[i, j]:
                return False
    return True
