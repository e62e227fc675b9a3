"""Simulated annealing on one tree: the compiled entry points."""

import math

from framework_slicing._access import score_access
from framework_slicing._boxes import box_of
from framework_slicing._compiling import compiled, copy, standalone
from framework_slicing._moves import propose
from framework_slicing._placement import give_cell, lay_out
from framework_slicing._records import (
    CORRIDOR,
    EPSILON,
    NONE,
    Site,
    Tally,
    Tree,
    TreeKeys,
)
from framework_slicing._scoring import score_leaves, score_shared_aims, soft_cost
from framework_slicing._seeding import grow
from framework_slicing._tree import accept, contains, edit, is_root, undo, uniform

_FOREVER = 1e30
_LEAST_SPREAD, _MOST_SPREAD = 1.5, 30.0  # times the area moved, over which the change is spread
_WIDER_STILL = 0.25
_ROOMS_IN_A_MOVE = 12
_AFRESH = 0.6
# The most that one move is expected to win back in shared aims, and in broken rules. A move that is
# still too dear after that is refused before the slower terms are measured.
_LARGEST_GAIN, _LARGEST_REPAIR = 1.5, 2.0


@standalone
def plant(site: Site, tree: Tree, keys: TreeKeys) -> None:
    """Fill a blank tree from keys. One step of `anneal`, at a great heat, then lays it out."""
    for index in range(site.node_count):
        edit(tree, index)
    grow(site, tree, keys.order[: site.rooms], keys.choices, keys.parts)


@standalone
def anneal(site: Site, tree: Tree, steps: int, temperature: float) -> float:
    """Try `steps` moves, and return the cost of where the chain then stands.

    A valid tree that costs less than `tree.best_cost` is copied to `tree.best`.
    """
    tally, period, cost = tree.trial, 20 * site.rooms, 0.0
    for step in range(steps - 1, -1, -1):
        allowance = -temperature * math.log(1.0 - uniform(tree))
        if step % period == 0:
            _regrow(site, tree, allowance)
            cost = soft_cost(site, tally) + tally.forfeits + tally.shared_forfeits
            if tally.flaw + tally.access < EPSILON and cost < tree.best_cost:
                tree.best_cost, tree.best_growth = cost, tally.growth
                for index in range(site.node_count):
                    copy(tree.best[index], tree.nodes[index])
        elif _move(site, tree):
            _judge(site, tree, allowance)
    return cost


@standalone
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
        if is_enough and node.kind != CORRIDOR and uniform(tree) > _WIDER_STILL:
            break
        index = node.parent
    return index


@compiled
def _judge(site: Site, tree: Tree, allowance: float) -> None:
    """Keep a move unless it costs more than `allowance`. The cheap terms get the first say."""
    before = tree.accepted
    limit = _energy(site, tree, before) + allowance
    repair = tree.penalty * min(before.access, _LARGEST_REPAIR)
    gain = min(before.shared_cost + tree.insistence * before.shared_forfeits, _LARGEST_GAIN)
    score_leaves(site, tree)
    if _energy(site, tree, tree.trial) - repair - gain <= limit:
        score_shared_aims(site, tree, False)
        if _energy(site, tree, tree.trial) - repair - min(gain, before.door_cost) <= limit:
            score_access(site, tree)
            shared_cost = tree.trial.shared_cost
            score_shared_aims(site, tree, True)
            tree.trial.door_cost += tree.trial.shared_cost - shared_cost
            if _energy(site, tree, tree.trial) <= limit:
                accept(tree)
                return
    undo(tree)


@compiled
def _energy(site: Site, tree: Tree, tally: Tally) -> float:
    forfeits = tree.insistence * (tally.forfeits + tally.shared_forfeits)
    return soft_cost(site, tally) + forfeits + tree.penalty * (tally.flaw + tally.access)


@compiled
def _regrow(site: Site, tree: Tree, allowance: float) -> None:
    """Try another share of the floor for the rooms, then measure them by the share they have."""
    tally = tree.trial
    tally.growth = max(1.0, tally.growth * (1 + 0.08 * (2 * uniform(tree) - 1) ** 3))
    for index in range(site.first_top, site.node_count):
        top = tree.nodes[index]
        give_cell(site, edit(tree, top.low), box_of(top), False)
        lay_out(site, tree, top.low, not tree.is_traced)
    _judge(site, tree, allowance)
    if site.wanted_area:
        tally.growth = max(1.0, tally.grown_area / site.wanted_area)
    for index in range(site.first_cut):
        edit(tree, index)
    _judge(site, tree, _FOREVER)
