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
    FloorProblem,
    Totals,
    Tree,
    TreeKeys,
)
from framework_slicing._scoring import score_leaves, score_shared_aims, soft_cost
from framework_slicing._seeding import grow
from framework_slicing._tree import accept, contains, edit, is_root, undo, uniform

ACCEPT_ANYTHING = 1e30  # as a temperature, or as what a move may cost
_MAX_PENALTY_FACTOR = 8.0
_FORFEIT_SHARE = 0.06  # times the penalty for a broken rule
# A change in area is spread over a subtree whose area is between these multiples of it.
_MIN_SPREAD, _MAX_SPREAD = 1.5, 30.0
_WIDEN_CHANCE = 0.25
_ROOMS_IN_A_MOVE = 12
_AFRESH_CHANCE = 0.6
# The most that one move is expected to gain in shared aims, and in broken rules. A move that would
# cost too much even with that gain is refused before the slower terms are measured.
_MAX_GAIN, _MAX_REPAIR = 1.5, 2.0


@standalone
def build_tree(problem: FloorProblem, tree: Tree, keys: TreeKeys) -> None:
    """Fill a blank tree from keys. One step of `anneal` that accepts anything then lays it out."""
    for index in range(problem.node_count):
        edit(tree, index)
    grow(problem, tree, keys.order[: problem.rooms], keys.choices, keys.parts)


@standalone
def anneal(problem: FloorProblem, tree: Tree, stages: int) -> None:
    """Run the first `stages` of `tree.schedule`, and note their costs in `tree.history`.

    A valid tree that costs less than `tree.best_cost` is copied to `tree.best`.
    """
    for stage in range(stages):
        steps, temperature = tree.schedule[stage, 0], tree.schedule[stage, 1]
        penalty = tree.schedule[stage, 2]
        tree.penalty, tree.forfeit_share = penalty * tree.penalty_factor, penalty * _FORFEIT_SHARE
        tree.history[stage, 1] = _run_stage(problem, tree, int(steps), temperature)
        tree.history[stage, 0] = tree.best_cost
        change = 1.0 + 0.2 * min(1.0, steps / (200 * problem.node_count))
        is_broken = tree.trial.violation + tree.trial.access > EPSILON
        factor = tree.penalty_factor * change if is_broken else tree.penalty_factor / change
        tree.penalty_factor = min(max(factor, 1.0), _MAX_PENALTY_FACTOR)


@compiled
def _run_stage(problem: FloorProblem, tree: Tree, steps: int, temperature: float) -> float:
    """Try `steps` moves, and return the cost of the tree that they lead to."""
    totals, period, cost = tree.trial, 20 * problem.rooms, 0.0
    for step in range(steps - 1, -1, -1):
        allowance = -temperature * math.log(1.0 - uniform(tree))
        if step % period == 0:
            _rescale_rooms(problem, tree, allowance)
            cost = soft_cost(problem, totals) + totals.forfeits + totals.shared_forfeits
            if totals.violation + totals.access < EPSILON and cost < tree.best_cost:
                tree.best_cost, tree.best_growth = cost, totals.growth
                for index in range(problem.node_count):
                    copy(tree.best[index], tree.nodes[index])
        elif _move(problem, tree):
            _accept_or_undo(problem, tree, allowance)
    return cost


@standalone
def _move(problem: FloorProblem, tree: Tree) -> bool:
    """Change the tree and lay out what that affects. False if nothing came of it."""
    tree.nudged, tree.shifted = False, 0.0
    first, second = propose(problem, tree)
    if first == NONE:
        return False
    room_to_spread = tree.shifted * _MIN_SPREAD * (_MAX_SPREAD / _MIN_SPREAD) ** uniform(tree)
    if not tree.nudged:
        other = NONE if first == second else second
        start, first = first, _widened(tree, first, other, room_to_spread)
        second = first if other == NONE else _widened(tree, second, start, room_to_spread)
    if contains(tree, second, first):
        first = second
    is_one = contains(tree, first, second)
    # Large moves are tried seldom, so that a step takes about as long on a floor of any size.
    area = tree.nodes[first].area + (0.0 if is_one else tree.nodes[second].area)
    if uniform(tree) * area > _ROOMS_IN_A_MOVE * problem.floor_area / problem.rooms:
        undo(tree)
        return False
    afresh = not tree.nudged and uniform(tree) < _AFRESH_CHANCE
    lay_out(problem, tree, first, afresh)
    if not is_one:
        lay_out(problem, tree, second, afresh)
    return True


@compiled
def _widened(tree: Tree, index: int, other: int, area: float) -> int:
    """A subtree round `index` that has at least `area`, or that holds `other` too."""
    while not is_root(tree, index):
        node = tree.nodes[index]
        is_enough = node.area >= area or contains(tree, index, other)
        if is_enough and node.kind != CORRIDOR and uniform(tree) > _WIDEN_CHANCE:
            break
        index = node.parent
    return index


@compiled
def _accept_or_undo(problem: FloorProblem, tree: Tree, allowance: float) -> None:
    """Keep a move unless it costs more than `allowance`. The quick terms are checked first."""
    before = tree.accepted
    limit = _energy(problem, tree, before) + allowance
    repair = tree.penalty * min(before.access, _MAX_REPAIR)
    gain = min(before.shared_cost + tree.forfeit_share * before.shared_forfeits, _MAX_GAIN)
    score_leaves(problem, tree)
    if _energy(problem, tree, tree.trial) - repair - gain <= limit:
        score_shared_aims(problem, tree, False)
        if _energy(problem, tree, tree.trial) - repair - min(gain, before.door_cost) <= limit:
            score_access(problem, tree)
            shared_cost = tree.trial.shared_cost
            score_shared_aims(problem, tree, True)
            tree.trial.door_cost += tree.trial.shared_cost - shared_cost
            if _energy(problem, tree, tree.trial) <= limit:
                accept(tree)
                return
    undo(tree)


@compiled
def _energy(problem: FloorProblem, tree: Tree, totals: Totals) -> float:
    forfeits = tree.forfeit_share * (totals.forfeits + totals.shared_forfeits)
    return soft_cost(problem, totals) + forfeits + tree.penalty * (totals.violation + totals.access)


@compiled
def _rescale_rooms(problem: FloorProblem, tree: Tree, allowance: float) -> None:
    """Try another share of the floor for the rooms, then measure them by the share they have."""
    totals = tree.trial
    totals.growth = max(1.0, totals.growth * (1 + 0.08 * (2 * uniform(tree) - 1) ** 3))
    for index in range(problem.first_top, problem.node_count):
        top = tree.nodes[index]
        give_cell(problem, edit(tree, top.low), box_of(top), False)
        lay_out(problem, tree, top.low, not tree.is_copied)
    _accept_or_undo(problem, tree, allowance)
    if problem.wanted_area:
        totals.growth = max(1.0, totals.grown_area / problem.wanted_area)
    for index in range(problem.first_cut):
        edit(tree, index)
    _accept_or_undo(problem, tree, ACCEPT_ANYTHING)
