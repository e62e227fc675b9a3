"""A rectilinear layout, exactly: a grid with a line at every wall and a label in every cell."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from framework_corridor._compiled._compiling import compiled, compiled_without_allocation
from framework_corridor._compiled._floor import Array, FloorArrays, Indices, snapped

NONE = -1


class Grid(NamedTuple):
    xs: Array
    ys: Array
    labels: Indices
    """By x, then y. The cells along the edge are all outside."""


class GridWall(NamedTuple):
    """A straight run between two spaces, lowest end first."""

    x0: float
    y0: float
    x1: float
    y1: float
    left: int
    right: int


@compiled
def laid_out(boxes: Array, floor: FloorArrays) -> Grid:
    """The movable rooms' boxes, less everything that stands already."""
    nothing = np.empty(0)
    xs = with_sides(with_sides(nothing, floor.blocks, 0), boxes, 0)
    ys = with_sides(with_sides(nothing, floor.blocks, 1), boxes, 1)
    grid = Grid(xs, ys, filled((len(xs) - 1, len(ys) - 1), NONE))
    paint(grid, boxes, floor.movable)
    paint(grid, floor.blocks, floor.block_labels)
    return grid


@compiled
def refined(grid: Grid, boxes: Array) -> Grid:
    """The same layout, with lines along the sides of `boxes` too."""
    xs, ys = with_sides(grid.xs, boxes, 0), with_sides(grid.ys, boxes, 1)
    labels = filled((len(xs) - 1, len(ys) - 1), NONE)
    column = 0
    for i in range(len(xs) - 1):
        column, row = cell_of(grid.xs, xs[i], column), 0
        for j in range(len(ys) - 1):
            row = cell_of(grid.ys, ys[j], row)
            labels[i, j] = grid.labels[column, row]
    return Grid(xs, ys, labels)


@compiled
def with_sides(lines: Array, boxes: Array, axis: int) -> Array:
    """Sorted `lines`, and the two sides of each box along `axis`, none of them twice."""
    merged, count = np.empty(len(lines) + 2 * len(boxes)), len(lines)
    for index in range(count):
        merged[index] = lines[index]
    for index in range(2 * len(boxes)):
        side, place = boxes[index // 2, axis + 2 * (index % 2)], count
        while place and merged[place - 1] > side:
            place -= 1
        if not place or merged[place - 1] < side:
            for later in range(count, place, -1):
                merged[later] = merged[later - 1]
            merged[place] = side
            count += 1
    return merged[:count]


@compiled
def filled(shape: tuple[int, ...], value: int) -> Indices:
    array = np.empty(shape, np.int64)
    array.fill(value)
    return array


@compiled_without_allocation
def cell_of(lines: Array, coordinate: float, cell: int) -> int:
    """The cell that holds `coordinate`, or else the nearest, looking on from `cell`."""
    while cell < len(lines) - 2 and lines[cell + 1] <= coordinate:
        cell += 1
    return cell


@compiled_without_allocation
def label_at(grid: Grid, x: float, y: float) -> int:
    return grid.labels[cell_of(grid.xs, x, 0), cell_of(grid.ys, y, 0)]


@compiled_without_allocation
def paint(grid: Grid, boxes: Array, box_labels: Indices) -> None:
    xs, ys, labels = grid
    for box in range(len(boxes)):
        i, first_row = cell_of(xs, boxes[box, 0], 0), cell_of(ys, boxes[box, 1], 0)
        while xs[i] < boxes[box, 2]:
            j = first_row
            while ys[j] < boxes[box, 3]:
                labels[i, j] = box_labels[box]
                j += 1
            i += 1


@compiled
def measured(grid: Grid, rooms: int) -> tuple[Array, Array]:
    """Each room's area, and its extent along x and along y."""
    xs, ys, labels = grid
    areas, low, extents = np.zeros(rooms), np.empty((rooms, 2)), np.empty((rooms, 2))
    low.fill(np.inf)
    extents.fill(-np.inf)
    for i in range(len(xs) - 1):
        for j in range(len(ys) - 1):
            room = labels[i, j]
            if room >= 0:
                areas[room] += (xs[i + 1] - xs[i]) * (ys[j + 1] - ys[j])
                low[room, 0], low[room, 1] = min(low[room, 0], xs[i]), min(low[room, 1], ys[j])
                extents[room, 0] = xs[i + 1]
                extents[room, 1] = max(extents[room, 1], ys[j + 1])
    for room in range(rooms):
        extents[room, 0] -= low[room, 0]
        extents[room, 1] -= low[room, 1]
    return areas, extents


@compiled
def walls_of(grid: Grid) -> list[GridWall]:
    xs, ys, labels = grid
    found = []
    for i in range(1, len(xs) - 1):
        first = 0
        for j in range(1, len(ys) - 1):
            left, right = labels[i - 1, first], labels[i, first]
            if labels[i - 1, j] != left or labels[i, j] != right:
                if left != right:
                    found.append(GridWall(xs[i], ys[first], xs[i], ys[j], left, right))
                first = j
    for j in range(1, len(ys) - 1):
        first = 0
        for i in range(1, len(xs) - 1):
            left, right = labels[first, j], labels[first, j - 1]
            if labels[i, j] != left or labels[i, j - 1] != right:
                if left != right:
                    found.append(GridWall(xs[first], ys[j], xs[i], ys[j], left, right))
                first = i
    return found


@compiled
def length_of(wall: GridWall) -> float:
    return snapped(wall.x1 - wall.x0 + wall.y1 - wall.y0)


@compiled
def components(marks: Indices) -> tuple[Indices, int]:
    """A number for each connected set of cells with one mark, and how many. NONE stays NONE."""
    columns, rows = marks.shape
    numbers, stack, count = filled(marks.shape, NONE), np.empty((marks.size, 2), np.int64), 0
    for x in range(columns):
        for y in range(rows):
            if marks[x, y] == NONE or numbers[x, y] != NONE:
                continue
            numbers[x, y], stack[0, 0], stack[0, 1], depth = count, x, y, 1
            while depth:
                depth -= 1
                i, j = stack[depth, 0], stack[depth, 1]
                for a, b in ((i - 1, j), (i + 1, j), (i, j - 1), (i, j + 1)):
                    if marks[a, b] == marks[x, y] and numbers[a, b] == NONE:
                        numbers[a, b], stack[depth, 0], stack[depth, 1] = count, a, b
                        depth += 1
            count += 1
    return numbers, count
