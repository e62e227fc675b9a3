"""Hands slivers and cut-off pieces to their neighbours, as the plain corridor does."""

from __future__ import annotations

import numpy as np

from framework_corridor._compiled._compiling import compiled, compiled_without_allocation
from framework_corridor._compiled._floor import CORRIDOR, Array, Flags, Indices
from framework_corridor._compiled._grid import NONE, Grid, components, filled
from framework_corridor._scraps import SLIVER

_TIE = 5e-7


@compiled
def mend(grid: Grid, is_movable: Flags, least_widths: Array) -> None:
    labels = grid.labels
    pieces, count = components(_sound_cells(grid, is_movable, least_widths))
    scraps, count = components(_outside_bodies(grid, pieces, count, is_movable))
    shared = _shared_walls(grid, scraps, count, len(is_movable))
    recipients = filled((count,), CORRIDOR)
    for scrap in range(count):
        for room in range(len(is_movable)):
            if is_movable[room] and shared[scrap, room] > shared[scrap, recipients[scrap]] + _TIE:
                recipients[scrap] = room
    for i in range(labels.shape[0]):
        for j in range(labels.shape[1]):
            if scraps[i, j] != NONE:
                labels[i, j] = recipients[scraps[i, j]]


@compiled
def _sound_cells(grid: Grid, is_movable: Flags, least_widths: Array) -> Indices:
    """The labels of movable rooms, but NONE in slivers, unless a room is nothing else."""
    xs, ys, labels = grid
    sound = labels.copy()
    for i in range(len(xs) - 1):
        _strike_slivers(labels[i, :], sound[i, :], ys, least_widths)
    for j in range(len(ys) - 1):
        _strike_slivers(labels[:, j], sound[:, j], xs, least_widths)
    sound_cells = filled(is_movable.shape, 0)
    for room in sound.flat:
        if room >= 0:
            sound_cells[room] += 1
    for i in range(len(xs) - 1):
        for j in range(len(ys) - 1):
            room = labels[i, j]
            if room < 0 or not is_movable[room]:
                sound[i, j] = NONE
            elif not sound_cells[room]:
                sound[i, j] = room
    return sound


@compiled_without_allocation
def _strike_slivers(labels: Indices, sound: Indices, lines: Array, least_widths: Array) -> None:
    first = 0
    for cell in range(1, len(labels)):
        room = labels[first]
        if labels[cell] != room:
            if room >= 0 and lines[cell] - lines[first] < min(SLIVER, least_widths[room]) - _TIE:
                for thin in range(first, cell):
                    sound[thin] = NONE
            first = cell


@compiled
def _outside_bodies(grid: Grid, pieces: Indices, count: int, is_movable: Flags) -> Indices:
    """The labels of movable rooms, but NONE in each room's largest sound piece."""
    xs, ys, labels = grid
    areas, owners = np.zeros(count), filled((count,), NONE)
    for i in range(len(xs) - 1):
        for j in range(len(ys) - 1):
            piece = pieces[i, j]
            if piece != NONE:
                areas[piece] += (xs[i + 1] - xs[i]) * (ys[j + 1] - ys[j])
                owners[piece] = labels[i, j]
    bodies = filled(is_movable.shape, NONE)
    for piece in range(count):
        body = bodies[owners[piece]]
        if body == NONE or areas[piece] > areas[body] + _TIE:
            bodies[owners[piece]] = piece
    rest = filled(labels.shape, NONE)
    for i in range(len(xs) - 1):
        for j in range(len(ys) - 1):
            room = labels[i, j]
            if room >= 0 and is_movable[room] and pieces[i, j] != bodies[room]:
                rest[i, j] = room
    return rest


@compiled
def _shared_walls(grid: Grid, scraps: Indices, count: int, rooms: int) -> Array:
    """The length of wall between each scrap and each room's body, and last the corridor."""
    xs, ys, labels = grid
    shared = np.zeros((count, rooms + 1))
    for i in range(len(xs) - 1):
        for j in range(len(ys) - 1):
            if scraps[i, j] == NONE:
                continue
            for a, b in ((i - 1, j), (i + 1, j), (i, j - 1), (i, j + 1)):
                if scraps[a, b] == NONE and labels[a, b] >= CORRIDOR:
                    length = xs[i + 1] - xs[i] if a == i else ys[j + 1] - ys[j]
                    shared[scraps[i, j], labels[a, b]] += length
    return shared
