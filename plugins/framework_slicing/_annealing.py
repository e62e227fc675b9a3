"""Simulated annealing on one tree: the compiled entry points."""

import math

from framework_slicing._access import score_access
from framework_slicing._moves import propose
from framework_slicing._placement import lay_out
from framework_slicing._records import (
    EPSILON,
    HALL,
    NONE,
    Floats,
    Indices,
    Site,
    Tally,
    Tree,
    compiled,
    copy,
    entry_point,
)
from framework_slicing._scoring import score_leaves, score_wishes, settle_wishes, soft_cost
from framework_slicing._seeding import grow
from framework_slicing._tree import accept, contains, edit, is_root, undo, uniform

_FOREVER = 1e30
_TRIAL, _ACCEPTED = range(2)
_LEAST_SPREAD, _MOST_SPREAD = 1.5, 30.0  # times the area moved, over which the change is spread
_WIDER_STILL = 0.25
_ROOMS_IN_A_MOVE = 12
_AFRESH = 0.6
# The most that one move is expected to win back in wishes, and in broken rules. A move that is
# still too dear after that is refused before the slower terms are measured.
_MOST_GRANTED, _MOST_MENDED = 1.5, 2.0


@entry_point
def plant(site: Site, tree: Tree, order: Indices, choices: Floats, parts: Indices) -> None:
    """Fill a blank tree from keys. One step of `anneal`, at a great heat, then lays it out."""
    for index in range(site.top + 1):
        edit(tree, index)
    grow(site, tree, order, choices, parts)


@entry_point
def anneal(
    site: Site, tree: Tree, steps: int, temperature: float, penalty: float, record: float
) -> tuple[float, float]:
    """Try `steps` moves, charging `penalty` for each broken rule.

    A valid tree that costs less than `record` is copied to `best`. Returns the new record, and the
    soft cost of where the chain now stands.
    """
    tally, period = tree.trial, 20 * site.rooms
    for step in range(steps - 1, -1, -1):
        allowance = -temperature * math.log(1.0 - uniform(tree))
        if step % period == 0:
            _regrow(site, tree, allowance, penalty)
            cost = soft_cost(site, tally)
            if tally.flaw + tally.access < EPSILON and cost < record:
                record = cost
                for index in range(site.top + 1):
                    copy(tree.best[index], tree.nodes[index])
        elif _move(site, tree):
            _judge(site, tree, allowance, penalty)
    return record, soft_cost(site, tally)


@compiled
def _move(site: Site, tree: Tree) -> bool:
    """Change the tree and lay out what that affects. False if nothing came of it."""
    tree.nudged, tree.shifted = False, 0.0
    first, second = propose(site, tree)
    if first == NONE:
        return False
    room_to_spread = tree.shifted * _LEAST_SPREAD * (_MOST_SPREAD / _LEAST_SPREAD) ** uniform(tree)
    if not tree.nudged:
        other = NONE if first == second else second
        start, first = first, _widened(tree, first, other, room_to_spread)
        second = first if other == NONE else _widened(tree, second, start, room_to_spread)
    if contains(tree, second, first):
        first = second
    is_one = contains(tree, first, second)
    # Large moves are tried seldom, so that a step takes about as long on a floor of any size.
    area = tree.nodes[first].area + (0.0 if is_one else tree.nodes[second].area)
    if uniform(tree) * area > _ROOMS_IN_A_MOVE * site.floor_area / site.rooms:
        undo(tree)
        return False
    afresh = not tree.nudged and uniform(tree) < _AFRESH
    lay_out(site, tree, first, afresh)
    if not is_one:
        lay_out(site, tree, second, afresh)
    return True


@compiled
def _widened(tree: Tree, index: int, other: int, area: float) -> int:
    """A subtree round `index` with `area` to spread a change over, or with both its ends."""
    while not is_root(tree, index):
        node = tree.nodes[index]
        is_enough = node.area >= area or contains(tree, index, other)
        if is_enough and node.kind != HALL and uniform(tree) > _WIDER_STILL:
            break
        index = node.parent
    return index


@compiled
def _judge(site: Site, tree: Tree, allowance: float, penalty: float) -> None:
    """Keep a move unless it costs more than `allowance`. The cheap terms get the first say."""
    tally, before = tree.trial, tree.accepted
    limit = _energy(site, before, penalty) + allowance
    mended = penalty * min(before.access, _MOST_MENDED)
    hoped_for = min(before.wishes, _MOST_GRANTED) + mended
    score_leaves(site, tree)
    if _energy(site, tally, penalty) - hoped_for > limit:
        undo(tree)
        return
    score_wishes(site, tree)
    if _energy(site, tally, penalty) - mended <= limit:
        score_access(site, tree)
        if _energy(site, tally, penalty) <= limit:
            settle_wishes(site, tree, _TRIAL)
            accept(tree)
            return
    settle_wishes(site, tree, _ACCEPTED)
    undo(tree)


@compiled
def _energy(site: Site, tally: Tally, penalty: float) -> float:
    return soft_cost(site, tally) + penalty * (tally.flaw + tally.access)


@compiled
def _regrow(site: Site, tree: Tree, allowance: float, penalty: float) -> None:
    """Try another share of the floor for the rooms, then measure them by the share they have."""
    tally = tree.trial
    tally.growth = max(1.0, tally.growth * (1 + 0.08 * (2 * uniform(tree) - 1) ** 3))
    lay_out(site, tree, tree.nodes[site.top].low, True)
    _judge(site, tree, allowance, penalty)
    tally.growth = max(1.0, (site.floor_area - tally.hall_area) / site.wanted_area)
    for index in range(site.first_cut):
        edit(tree, index)
    _judge(site, tree, _FOREVER, penalty)
