"""Simulated annealing on one tree: the compiled entry points."""

import math

from framework_slicing._access import score_access
from framework_slicing._moves import propose, widened
from framework_slicing._placement import lay_out
from framework_slicing._records import (
    EPSILON,
    NONE,
    Floats,
    Indices,
    Site,
    Tree,
    compiled,
    copy,
    entry_point,
)
from framework_slicing._scoring import score_leaves, score_wishes, settle_wishes, soft_cost
from framework_slicing._seeding import grow
from framework_slicing._tree import accept, contains, edit, undo, uniform

_FOREVER = 1e30
_TRIAL, _ACCEPTED = range(2)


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
    tree.nudged = False
    first, second = propose(site, tree)
    if first == NONE:
        return False
    afresh = uniform(tree) < site.tune[19]
    if tree.nudged:
        lay_out(site, tree, first, False)
        return True
    is_one = first == second
    first = widened(site, tree, first)
    second = first if is_one else widened(site, tree, second)
    if contains(tree, second, first):
        first = second
    lay_out(site, tree, first, afresh)
    if not contains(tree, first, second):
        lay_out(site, tree, second, afresh)
    return True


@compiled
def _judge(site: Site, tree: Tree, allowance: float, penalty: float) -> None:
    """Keep a move unless it costs more than `allowance`. The cheap terms get the first say."""
    tally, before = tree.trial, tree.accepted
    limit = soft_cost(site, before) + penalty * (before.flaw + before.access) + allowance
    hoped_for = min(before.wishes + penalty * before.access, site.tune[20] + penalty * min(before.access, 2.0))
    score_leaves(site, tree)
    if soft_cost(site, tally) + penalty * (tally.flaw + tally.access) - hoped_for > limit:
        undo(tree)
        return
    score_wishes(site, tree)
    cost = soft_cost(site, tally) + penalty * tally.flaw
    if cost + penalty * max(0.0, before.access - 2.0) <= limit:
        score_access(site, tree)
        if cost + penalty * tally.access <= limit:
            settle_wishes(site, tree, _TRIAL)
            accept(tree)
            return
    settle_wishes(site, tree, _ACCEPTED)
    undo(tree)


@compiled
def _regrow(site: Site, tree: Tree, allowance: float, penalty: float) -> None:
    """Try another share of the floor for the rooms, then measure them against the share they have."""
    tally = tree.trial
    tally.growth = max(1.0, tally.growth * (1 + 0.08 * (2 * uniform(tree) - 1) ** 3))
    lay_out(site, tree, tree.nodes[site.top].low, True)
    _judge(site, tree, allowance, penalty)
    tally.growth = max(1.0, (site.floor_area - tally.hall_area) / site.wanted_area)
    for index in range(site.rooms):
        edit(tree, index)
    _judge(site, tree, _FOREVER, penalty)
