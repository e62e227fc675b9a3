"""Layouts with their walls lined up, or on a module."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from framework.layout import TOLERANCE, Layout
from framework_walls._model import Model
from framework_walls._program import Array, Goal, Mask, Measures

_EXACT = 1e-6
_LESS_PLAIN = 0.2  # the worth of an offset that one sees only by looking across a corridor
_BIDS = (3.0, 0.3, 0.1, 0.03, 0.0)  # what one alignment may cost in room sizes, boldest first
_HOLDING = 1e3
_SNAPPING = 200.0
_SNAPPING_ROUNDS = 12


def alignments(model: Model) -> Iterator[Layout]:
    """Mended layouts, with fewer and fewer of their small offsets closed."""
    offsets, worth = _offsets(model)
    tried: list[Mask] = [] if model.has_repairs else [np.zeros(len(worth), bool)]
    for bid in _BIDS if len(worth) or model.has_repairs else ():
        # Priced so, closing an offset earns `bid` whatever its size.
        moves = model.solve([Goal(offsets, 0, 0, bid * worth / offsets.now)])
        if moves is None:
            return
        left = offsets.at(moves)
        is_closed = np.abs(left) < _EXACT
        if any(np.array_equal(is_closed, earlier) for earlier in tried):
            continue
        tried.append(is_closed)
        if np.any(~is_closed & (left < offsets.now - _EXACT)):
            moves = _without_half_measures(model, offsets, is_closed)
        if moves is not None and (layout := model.mesh.moved(moves)):
            yield layout


def on_module(model: Model, module: float) -> tuple[Layout | None, int]:
    """The layout with as many lines as possible on multiples of `module`, and how many are not.

    None, if the solver gives up or a room is torn apart. In place of an integer program, it rounds
    each position, and sends the lines that could not follow the other way.
    """
    lines = np.flatnonzero(model.mesh.is_free)
    positions = Measures.of(lines, model.mesh.position[lines])
    targets, stubbornness = np.round(positions.now / module) * module, np.ones(len(lines))
    best, fewest = None, int(np.sum(np.abs(positions.now - targets) > _EXACT))
    for turn in range(_SNAPPING_ROUNDS if fewest else 0):
        moves = model.solve([Goal(positions, targets, targets, _SNAPPING * stubbornness)])
        if moves is None:
            return None, fewest
        misses = positions.at(moves) - targets
        is_off = np.abs(misses - np.round(misses / module) * module) > _EXACT
        if is_off.sum() < fewest:
            best, fewest = moves, int(is_off.sum())
        if not fewest:
            break
        # Of two lines that push each other away, only one should give in.
        way = 1 if turn % 2 else -1
        way = way if np.any(way * misses > _EXACT) else -way
        gives_in = way * misses > _EXACT
        targets = targets + way * module * gives_in
        stubbornness = np.minimum(stubbornness * (1 + gives_in), 8)
    return model.mesh.layout if best is None else model.mesh.moved(best), fewest


def _offsets(model: Model) -> tuple[Measures, Array]:
    """Jogs, staggered junctions, slivers and walls out of line across a corridor, with weights."""
    kinds = model.contacts, model.widths, model.offsets
    offsets = Measures.joined(*kinds)
    worth = np.repeat([1, 1, _LESS_PLAIN], [len(kind.now) for kind in kinds])
    is_small = (offsets.now > TOLERANCE) & (offsets.now <= model.tolerance)
    chosen = is_small & (np.abs(offsets.slopes).max(axis=1, initial=0) > _EXACT)
    return offsets.where(chosen), worth[chosen]


def _without_half_measures(model: Model, offsets: Measures, is_closed: Mask) -> Array | None:
    """An offset that shrinks but stays looks worse than it did."""
    left = offsets.where(~is_closed)
    return model.solve(
        [Goal(offsets.where(is_closed), 0, 0, _HOLDING), Goal(left, left.now, price=1.0)]
    )
