"""Layouts with their walls lined up, or on a module."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from framework.layout import TOLERANCE, Layout
from framework_walls._model import FittingModel
from framework_walls._program import Array, Expressions, Goal, Mask

_EXACT = 1e-6
_ACROSS_WEIGHT = 0.2  # the weight of an offset that is seen only by looking across a corridor
# What one alignment may cost in room sizes. The highest is tried first.
_ALIGNMENT_REWARDS = (3.0, 0.3, 0.1, 0.03, 0.0)
_HOLD_PRICE = 1e3
_SNAP_PRICE = 200.0
_SNAPPING_ROUNDS = 12


def alignments(model: FittingModel) -> Iterator[Layout]:
    """Mended layouts, with fewer and fewer of their small offsets closed."""
    offsets, worth = _offsets(model)
    tried: list[Mask] = [] if model.has_repairs else [np.zeros(len(worth), bool)]
    for reward in _ALIGNMENT_REWARDS if len(worth) or model.has_repairs else ():
        # At this price, closing an offset earns `reward` whatever its size.
        moves = model.solve([Goal(offsets, 0, 0, reward * worth / offsets.now)])
        if moves is None:
            return
        left = offsets.at(moves)
        is_closed = np.abs(left) < _EXACT
        if any(np.array_equal(is_closed, earlier) for earlier in tried):
            continue
        tried.append(is_closed)
        if np.any(~is_closed & (left < offsets.now - _EXACT)):
            moves = _without_partial_closures(model, offsets, is_closed)
        if moves is not None and (layout := model.mesh.moved(moves)):
            yield layout


def on_module(model: FittingModel, module: float) -> tuple[Layout | None, int]:
    """The layout with as many lines as possible on multiples of `module`, and how many are not.

    None, if the solver gives up or a room is torn apart. In place of an integer program, it rounds
    each position, and sends the lines that could not follow the other way.
    """
    lines = np.flatnonzero(model.mesh.is_free)
    positions = Expressions.of(lines, model.mesh.position[lines])
    targets, weights = np.round(positions.now / module) * module, np.ones(len(lines))
    best, fewest = None, int(np.sum(np.abs(positions.now - targets) > _EXACT))
    for turn in range(_SNAPPING_ROUNDS if fewest else 0):
        moves = model.solve([Goal(positions, targets, targets, _SNAP_PRICE * weights)])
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
        weights = np.minimum(weights * (1 + gives_in), 8)
    return model.mesh.layout if best is None else model.mesh.moved(best), fewest


def _offsets(model: FittingModel) -> tuple[Expressions, Array]:
    """Jogs, staggered junctions, slivers and walls out of line across a corridor, with weights."""
    kinds = model.contacts, model.widths, model.offsets
    offsets = Expressions.joined(*kinds)
    worth = np.repeat([1, 1, _ACROSS_WEIGHT], [len(kind.now) for kind in kinds])
    is_small = (offsets.now > TOLERANCE) & (offsets.now <= model.tolerance)
    chosen = is_small & (np.abs(offsets.slopes).max(axis=1, initial=0) > _EXACT)
    return offsets.where(chosen), worth[chosen]


def _without_partial_closures(
    model: FittingModel, offsets: Expressions, is_closed: Mask
) -> Array | None:
    """Solve again so that no offset merely shrinks, since a tiny jog looks like a mistake."""
    left = offsets.where(~is_closed)
    return model.solve(
        [Goal(offsets.where(is_closed), 0, 0, _HOLD_PRICE), Goal(left, left.now, price=1.0)]
    )
