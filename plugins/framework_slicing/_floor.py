"""The free floor as boxes. Slanted walls become steps; the drawn plan follows the true outline."""

import math
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray
from shapely import Geometry

from framework_slicing._records import STEP, Floats

_MAX_STEPS = 48  # along one axis; a step of the search takes longer with each
_STRAIGHT = 1e-5
_DECIMALS = 6


def boxes(rows: ArrayLike) -> Floats:
    """Rounded, as all coordinates here are, so that walls that meet are equal."""
    return np.round(np.array(rows, np.float64).reshape(-1, 4), _DECIMALS)


def edges(shape: Geometry) -> Floats:
    """Rows of x0, y0, x1, y1 for the straight edges of a shape or of lines."""
    lines = shapely.get_parts(shape.boundary if shapely.get_dimensions(shape) == 2 else shape)
    points, owners = shapely.get_coordinates(shapely.simplify(lines, 1e-5), return_index=True)
    return np.hstack([points[:-1], points[1:]])[owners[:-1] == owners[1:]]


def facades(shape: Geometry) -> Floats:
    """A shape's edges: the straight ones as flat boxes, and the slanted ones by their ends."""
    walls = edges(shape)
    low, high = np.minimum(walls[:, :2], walls[:, 2:]), np.maximum(walls[:, :2], walls[:, 2:])
    flat = np.hstack([low, np.where(high - low > _STRAIGHT, high, low)])
    return boxes(np.where(_is_slanted(walls)[:, None], walls, flat))


def tiles(floor: Geometry) -> Floats:
    """Disjoint boxes with the floor's area: one across the middle of each upright slice."""
    _, bottom, _, top = floor.bounds
    found: list[tuple[float, ...]] = []
    open_ended: dict[tuple[float, ...], int] = {}
    for x0, x1 in pairwise(grid_lines(floor, 0)):
        section = floor & shapely.LineString([((x0 + x1) / 2, bottom), ((x0 + x1) / 2, top)])
        for _, y0, _, y1 in np.round(shapely.bounds(shapely.get_parts(section)), _DECIMALS):
            if y1 > y0:
                index = open_ended.pop((x0, y0, y1), len(found))
                found[index : index + 1] = [(found[index][0] if found[index:] else x0, y0, x1, y1)]
                open_ended[x1, y0, y1] = index
    return boxes(found)


def free_cells(floor: Geometry, xs: Floats, ys: Floats) -> NDArray[np.bool_]:
    """Which cells of a grid lie wholly on the floor."""
    cells = shapely.box(xs[:-1, None], ys[None, :-1], xs[1:, None], ys[None, 1:])
    lenient = floor.buffer(_STRAIGHT, join_style="mitre")
    shapely.prepare(lenient)
    return shapely.covers(lenient, cells)


def maximal_boxes(floor: Geometry) -> Floats:
    """Every box within the floor that cannot be made larger."""
    xs, ys = grid_lines(floor, 0), grid_lines(floor, 1)
    is_free = np.pad(free_cells(floor, xs, ys), 1)
    found = []
    for first in range(1, len(xs)):
        spanned = np.logical_and.accumulate(is_free[first:-1])
        changes = np.diff(spanned.astype(np.int8), axis=1)
        starts, ends = np.argwhere(changes > 0), np.argwhere(changes < 0)
        for (width, low), (_, high) in zip(starts, ends, strict=True):
            rows = slice(low + 1, high + 1)
            if not (is_free[first - 1, rows].all() or is_free[first + width + 1, rows].all()):
                found.append((xs[first - 1], ys[low], xs[first + width], ys[high]))
    return boxes(found)


def inner_corners(floor: Geometry) -> Floats:
    """The corners that point into the floor, where a cut can leave two rectangles."""
    found = [np.empty((0, 2))]
    for ring in shapely.get_rings(shapely.get_parts(shapely.orient_polygons(floor))):
        points = shapely.get_coordinates(ring)[:-1]
        before, after = points - np.roll(points, 1, axis=0), np.roll(points, -1, axis=0) - points
        turn = before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0]
        found.append(points[turn < -0.3 * np.hypot(*before.T) * np.hypot(*after.T)])
    return boxes(np.tile(np.vstack(found), 2))


def _is_slanted(walls: Floats) -> NDArray[np.bool_]:
    return np.abs(walls[:, 2:] - walls[:, :2]).min(axis=1) > _STRAIGHT


def grid_lines(floor: Geometry, axis: int) -> Floats:
    walls = edges(floor)
    slanted = walls[_is_slanted(walls)]
    upright = walls[np.abs(walls[:, axis + 2] - walls[:, axis]) <= _STRAIGHT]
    extent = floor.bounds[axis::2]
    steps = [
        np.linspace(wall[axis], wall[axis + 2], 1 + math.ceil(min(abs(wall[2:] - wall[:2])) / STEP))
        for wall in slanted
    ]
    between = np.unique(np.concatenate([[], *steps]))
    if len(between) > _MAX_STEPS:
        between = np.linspace(between[0], between[-1], _MAX_STEPS)
    return np.unique(np.round(np.concatenate([extent, upright[:, axis], between]), _DECIMALS))
