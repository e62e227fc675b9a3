"""How well the floor that some spines leave would suit the rooms, without placing any."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from framework.layout import Frontage, Room
from framework_slicing._part import Part
from framework_slicing._records import STEP, Floats, Indices
from framework_slicing._spines._strips import FloorGrid, Spine

_OUTSIDE, _FREE, _CORRIDOR = range(3)
_SLIVER = 1.6  # metres deep
_SQUARISH = 0.17  # the logarithm of the factor by which a room may be deeper than a square one
_FRONTAGE = 0.92  # the share of their wanted facade that is enough for a dwelling's rooms
_CORNER = 1.5  # times a room's depth
_STUBS = 0.02  # of the floor, kept for short corridors within the blocks

# Roughly what the brief cost would charge for one room, or a metre of sliver.
_STACKED = 0.6  # behind another, where the block is too deep for it
_UNSERVED, _SLIVER_METRE, _DARK_DWELLING, _SHORT = 8.0, 0.7, 3.0, 25.0


class Runs(NamedTuple):
    """For each cell, the unbroken run of free floor that it lies in, along one axis."""

    length: Floats
    corridors: Indices
    """How many of the run's two ends are at a corridor."""
    reach: Floats
    """The distance from the nearer corridor to the far side of the cell."""
    is_lit: NDArray[np.bool_]
    """For each set of walls, whether the run ends at one of them."""


class FitEstimate:
    def __init__(self, part: Part, grid: FloorGrid) -> None:
        self._grid = grid
        rooms = [(x.room, x.facade) for x in part.leaves if x.room and x.place is None]
        rooms.sort(key=lambda pair: pair[0].wanted_area)
        self._areas = np.array([room.wanted_area for room, _ in rooms])
        self._shares = self._areas.cumsum() / part.wanted_area
        depths = np.array([_depths(*room) for room in rooms])
        self._sides, self._slack = np.log(depths[:, :2]), depths[:, 2]
        self.depth = float(np.exp(self._sides[np.searchsorted(self._shares, 0.4)].mean()))
        """The depth of a typical room."""
        lit = _demands_by_walls(part)
        self._lit_areas, self._lit_prices = np.reshape(list(lit.values()), (-1, 2)).T
        self._windows = [self._cells_facing(list(lit), axis) for axis in (0, 1)]

    def measure(self, corridors: Sequence[Spine]) -> tuple[float, float]:
        """A cost, and the floor that is left for rooms."""
        base = self._grid.lines
        lines = [np.union1d(base[n], [e for c in corridors for e in c.span(n)]) for n in (0, 1)]
        xs, ys = (base[n].searchsorted(lines[n][:-1], "right") - 1 for n in (0, 1))
        cells = np.zeros((len(xs) + 2, len(ys) + 2), np.int8)
        cells[1:-1, 1:-1] = self._grid.is_free[xs[:, None], ys]
        for corridor in corridors:
            (x0, x1), (y0, y1) = (lines[n].searchsorted(corridor.span(n)) + 1 for n in (0, 1))
            cells[x0:x1, y0:y1] = _CORRIDOR
        is_free = cells[1:-1, 1:-1] == _FREE
        areas = np.outer(np.diff(lines[0]), np.diff(lines[1]))[is_free]
        if not len(areas):
            return np.inf, 0.0
        windows = [mask[:, xs[:, None], ys] for mask in self._windows]
        across = _runs(cells.T[1:-1], lines[0], windows[0].swapaxes(1, 2))
        up = _runs(cells[1:-1], lines[1], windows[1])
        across = Runs._make(field.swapaxes(-1, -2)[..., is_free] for field in across)
        up = Runs._make(field[..., is_free] for field in up)
        # A room runs from the nearest corridor to the wall, or the room, behind it.
        is_up = up.length * across.corridors <= across.length * up.corridors
        runs = Runs._make(np.where(is_up, b, a) for a, b in zip(across, up, strict=True))
        # Where two rows of rooms meet at a corner, neither run says how deep the floor is.
        is_corner = np.maximum(across.reach, up.reach) < _CORNER * self.depth
        runs.length[is_corner & (runs.length > 2 * _CORNER * self.depth)] = self.depth

        floor, count = areas.sum(), len(self._areas)
        growth = (1 - _STUBS) * floor / self._areas.sum()
        dark = np.maximum(
            self._lit_areas - (runs.is_lit & (runs.corridors > 0)) @ areas / growth, 0
        )
        is_sliver = (runs.length < _SLIVER) & (runs.corridors > 0)
        cost = self._misfit(runs, areas, max(growth, 1.0))
        cost += _SLIVER_METRE * (areas / np.maximum(runs.length, 0.05))[is_sliver].sum()
        cost += (dark / self._lit_areas) @ self._lit_prices + _SHORT * count * max(0.0, 1 - growth)
        return float(cost), float(floor)

    def _misfit(self, runs: Runs, areas: Floats, growth: float) -> float:
        """The smallest rooms take the shallowest floor, alone or back to back."""
        order = runs.length.argsort()
        areas, corridors = areas[order], runs.corridors[order]
        # Cells may be far larger than rooms, so both are cut up at each other's ends.
        ends = areas.cumsum() / areas.sum()
        marks = np.union1d(ends[:-1], self._shares[:-1])
        shares, starts = np.diff(marks, prepend=0, append=1), np.append(0, marks)
        cell, room = (
            ends[:-1].searchsorted(starts, "right"),
            self._shares[:-1].searchsorted(starts, "right"),
        )
        whole = np.log(runs.length[order][cell] / np.sqrt(growth))
        depths = np.stack([whole, whole - np.log(2) * (corridors[cell] == 2)], axis=1)
        errors = np.abs(depths[:, :, None] - self._sides[room, None, :]).min(axis=(1, 2))
        excess = np.maximum(errors - self._slack[room], 0)
        costs = np.minimum(errors**2 + 3 * excess + 6 * excess**2, 0.75 * _UNSERVED + errors / 2)
        is_deep = whole > self._sides[room, 0]
        costs[is_deep] = np.minimum(costs, _STACKED + errors**2)[is_deep]
        costs[corridors[cell] == 0] = 1.5 * _UNSERVED
        return costs @ (shares * self._areas.sum() / self._areas[room])

    def _cells_facing(self, sets: list[shapely.Geometry], axis: int) -> NDArray[np.bool_]:
        """For each set of walls, the cells that have one of them at an end along `axis`."""
        along, across = self._grid.lines[axis], self._grid.lines[1 - axis]
        grid = np.meshgrid(along, (across[:-1] + across[1:]) / 2, indexing="ij")
        points = shapely.points(*(grid[::-1] if axis else grid))
        near = np.array([shapely.dwithin(walls, points, STEP) for walls in sets], bool)
        near = near.reshape(len(sets), *points.shape)
        facing = near[:, :-1] | near[:, 1:]
        return facing.swapaxes(1, 2) if axis else facing


def _depths(room: Room, facade: float) -> tuple[float, float, float]:
    """The greater and the lesser depth that suit a room, and the tolerance about them."""
    if room.length or room.width:
        return *room.size, 0.0
    depth = room.wanted_area / max(room.wanted_area**0.5, _FRONTAGE * facade)
    return depth, depth, 0.0 if facade else _SQUARISH


def _demands_by_walls(part: Part) -> dict[shapely.Geometry, Floats]:
    """The area of the rooms that want a window in each set of walls, and the cost of none."""
    rooms = {leaf.name: leaf.room for leaf in part.leaves if leaf.room and leaf.place is None}
    prices: defaultdict[shapely.Geometry, Counter[str]] = defaultdict(Counter)
    for aim in part.aims:
        if isinstance(aim.measure, Frontage) and aim.kind and aim.measure.room in rooms:
            walls = shapely.MultiLineString(aim.measure.walls)
            prices[walls].update({aim.measure.room: aim.weight + aim.forfeit})
    for leaf in (leaf for leaf in part.leaves if leaf.facade):
        prices[part.facades].update({leaf.name: _DARK_DWELLING})
    return {
        walls: np.sum([(rooms[key].wanted_area, price) for key, price in own.items()], axis=0)
        for walls, own in prices.items()
    }


def _runs(cells: NDArray[np.int8], lines: Floats, windows: NDArray[np.bool_]) -> Runs:
    """The runs along the rows of `cells`. Each row starts and ends with a cell that is outside."""
    flat, width = cells.ravel(), cells.shape[1]
    changes = np.flatnonzero(np.diff(flat == _FREE))
    before, last = changes[::2], changes[1::2]
    numbers = np.zeros(len(flat), np.intp)
    numbers[before[1:] + 1] = 1
    numbers = numbers.cumsum().reshape(cells.shape)[:, 1:-1]
    rows, first, end = before // width, before % width, last % width
    low, high = flat[before] == _CORRIDOR, flat[last + 1] == _CORRIDOR
    reach = np.minimum(
        lines[1:] - np.where(low, lines[first], -np.inf)[numbers],
        np.where(high, lines[end], np.inf)[numbers] - lines[:-1],
    )
    is_lit = windows[:, rows, first] | windows[:, rows, end - 1]
    corridors = low.astype(np.intp) + high
    return Runs((lines[end] - lines[first])[numbers], corridors[numbers], reach, is_lit[:, numbers])
