"""Treemaps on bare arrays. The compiled path compiles these same functions."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.int64]

MIRROR_KEYS = 2
"""After one key for each room, these say whether to mirror the plan along x and along y."""

_OUT_OF_LINE = 0.05  # metres: walls that are closer are brought into line
_TIE = 1e-12


def treemap(areas: Array, aspects: Array, length: float, width: float) -> Array:
    """Boxes (x0, y0, x1, y1) that fill a rectangle in proportion to `areas`, in the order given.

    Each row lies along the shorter side of the free space, and takes rooms while that brings them
    no further from their `aspects`. With all aspects 1 this is the squarified treemap.
    """
    scale = length * width / areas.sum()
    boxes = np.empty((len(areas), 4))
    corner, size = np.zeros(2), np.array([length, width])
    first = 0
    while first < len(areas):
        along = 1 if size[0] - corner[0] >= size[1] - corner[1] - _TIE else 0
        across, side = 1 - along, size[along] - corner[along]
        last = first + row_length(areas[first:], aspects[first:], side * side / scale)
        depth = areas[first:last].sum() * scale / side
        position = corner[along]
        for room in range(first, last):
            boxes[room, across], boxes[room, across + 2] = corner[across], corner[across] + depth
            boxes[room, along] = position
            position += areas[room] * scale / depth
            boxes[room, along + 2] = position
        corner[across] += depth
        first = last
    return boxes


def row_length(areas: Array, aspects: Array, side_squared: float) -> int:
    """How many rooms the next row takes: one more as long as its worst room gets no worse."""
    total, worst = 0.0, np.inf
    for last in range(len(areas)):
        total += areas[last]
        badness = 0.0
        for room in range(last + 1):
            ratio = side_squared * areas[room] / (total * total)
            badness = max(badness, abs(max(ratio, 1 / ratio) - aspects[room]))
        if badness > worst + _TIE:
            return last
        worst = badness
    return len(areas)


def decoded(keys: Array, areas: Array, aspects: Array, xs: Array, ys: Array) -> Array:
    """Each room's box, with the rooms laid out in the order of their keys.

    `xs` and `ys` are the sorted coordinates of the outline and of all that stands already.
    """
    order = sorting_order(keys[: len(areas)])
    boxes = np.empty((len(areas), 4))
    laid = treemap(areas[order], aspects[order], xs[-1] - xs[0], ys[-1] - ys[0])
    for axis in range(2):
        lines = ys if axis else xs
        for place, room in enumerate(order):
            low, high = laid[place, axis], laid[place, axis + 2]
            if keys[len(areas) + axis] > 0.5:
                boxes[room, axis], boxes[room, axis + 2] = lines[-1] - high, lines[-1] - low
            else:
                boxes[room, axis], boxes[room, axis + 2] = lines[0] + low, lines[0] + high
        align(boxes, axis, lines)
    return boxes


def align(boxes: Array, axis: int, standing: Array) -> None:
    """Move each wall onto an earlier one that it nearly lines up with, or else to a micrometre."""
    lines = np.empty(len(standing) + 2 * len(boxes))
    count = len(standing)
    for line in range(count):
        # The outline's extremes go first, so that they win over a standing wall just inside them.
        lines[line] = standing[line - 1]
    for box in boxes:
        for side in (axis, axis + 2):
            lines[count], line = snapped(box[side]), 0
            while abs(lines[line] - box[side]) > _OUT_OF_LINE:
                line += 1
            box[side] = lines[line]
            count += line == count


def snapped(coordinate: float) -> float:
    return np.rint(coordinate * 1e6) / 1e6


def sorting_order(values: Array) -> Indices:
    """A stable argsort, by insertion: NumPy's would take seconds longer to compile."""
    order = np.arange(len(values))
    for index in range(1, len(values)):
        place = index
        while place and values[order[place - 1]] > values[index]:
            order[place] = order[place - 1]
            place -= 1
        order[place] = index
    return order
