"""The search's estimate of the cost, updated for just the leaves and aims that a move touched."""

from framework_slicing._boxes import (
    box_of,
    graded,
    length_on,
    length_within,
    main_box_of,
    short_side,
)
from framework_slicing._compiling import compiled, copy, standalone
from framework_slicing._constants import (
    EXCESS_SHARE,
    FACADE_METRE,
    SEPARATE_PIECE,
    WALL_METRE,
)
from framework_slicing._measures import score_aim, score_size
from framework_slicing._records import (
    ALCOVE,
    CUT,
    EPSILON,
    FILL,
    NONE,
    ROOM,
    FloorProblem,
    Node,
    RoomNeeds,
    Span,
    Totals,
    Tree,
)
from framework_slicing._shapes import covered, shape_corridor, shape_room
from framework_slicing._tree import edit

_CORNER_ROOM = 3.0  # metres


@compiled
def soft_cost(problem: FloorProblem, totals: Totals) -> float:
    """The cost without the forfeits and the broken rules."""
    share = totals.corridor_area / problem.floor_area
    circulation = share + EXCESS_SHARE * max(0.0, share - problem.usual_share)
    circulation = problem.rooms * circulation + SEPARATE_PIECE * max(0.0, totals.pieces - 1)
    return totals.cost + totals.shared_cost + problem.weights.circulation * circulation


@standalone
def score_leaves(problem: FloorProblem, tree: Tree) -> None:
    for entry in range(tree.touched):
        node = tree.nodes[tree.journal[entry]]
        if node.kind == ALCOVE:
            edit(tree, node.partner)
    totals = tree.trial
    for entry in range(tree.touched):
        index = tree.journal[entry]
        node, old = tree.nodes[index], tree.saved[index]
        if node.kind == CUT:
            continue
        node.cost = node.violation = node.forfeit = node.counted_area = 0.0
        if index < problem.first_spare:
            _score_room(problem, tree, node, problem.needs[index])
            totals.grown_area += node.counted_area - old.counted_area
        else:
            if node.kind == ALCOVE:
                node.rigid, node.elastic = max(node.area, 0.5), 0.0
            elif node.active:
                _score_corridor(problem, node)
            totals.corridor_area += node.counted_area - old.counted_area
        totals.cost += node.cost - old.cost
        totals.violation += node.violation - old.violation
        totals.forfeits += node.forfeit - old.forfeit


@compiled
def _score_room(problem: FloorProblem, tree: Tree, node: Node, need: RoomNeeds) -> None:
    if node.kind == ROOM:
        shape_room(problem, tree, node, need)
        node.rigid = max(node.area, 0.1 * need.area)
        node.counted_area = node.sized * need.grows
        if need.facade:
            shortfall = max(0.0, need.facade - _facade_of(problem, tree, node))
            node.cost += problem.weights.facade * shortfall
    size_forfeit = 0.0  # a size is one wish, however many ways it is missed
    for index in range(need.own_aims.first, need.own_aims.end):
        aim = problem.aims[index]
        if aim.measure <= FILL:
            miss, is_met = score_size(aim, node, tree.trial.growth)
            size_forfeit = size_forfeit if is_met else max(size_forfeit, aim.forfeit)
        else:
            miss, is_met = score_aim(problem, tree, index)
            node.forfeit += 0.0 if is_met else aim.forfeit
        node.cost += aim.weight * miss
    node.forfeit += size_forfeit


@compiled
def _facade_of(problem: FloorProblem, tree: Tree, node: Node) -> float:
    """The facade that a dwelling's rooms can use. A corner room takes some on two sides."""
    upright, level = length_within(problem.facades, box_of(node))
    if node.partner != NONE:
        more = length_within(problem.facades, box_of(tree.nodes[node.partner]))
        upright, level = upright + more[0], level + more[1]
    return upright + level - min(upright, level, _CORNER_ROOM)


@compiled
def _score_corridor(problem: FloorProblem, node: Node) -> None:
    shape_corridor(problem, node)
    main, weights = main_box_of(node), problem.weights
    rooms_worth = problem.rooms / problem.floor_area
    claim = max(node.area, problem.corridor_width**2)
    node.rigid, node.elastic = (claim, 0.0) if node.slim else (0.0, claim)
    node.counted_area = node.area
    node.violation = graded(problem.corridor_width - short_side(main), 0.5)
    upright, level = length_on(problem.facades, main)
    node.cost = weights.bends * (4 + 2 * node.has_leg)
    node.cost += weights.waste * (node.area - covered(node)) * rooms_worth
    perimeter = 2 * (node.x1 - node.x0 + node.y1 - node.y0)
    node.cost += weights.circulation * (
        FACADE_METRE * (upright + level) + WALL_METRE * perimeter / problem.rooms
    )
    if short_side(main) < problem.usual_width - EPSILON:
        node.cost += weights.tight_corridor * node.area * rooms_worth


@standalone
def score_shared_aims(problem: FloorProblem, tree: Tree, of_doors: bool) -> None:
    """Score again the aims that the changed rooms share with others, or else with corridors."""
    for entry in range(tree.touched):
        index = tree.journal[entry]
        if index < problem.first_spare:
            need = problem.needs[index]
            _score_aims(problem, tree, need.door_aims if of_doors else need.shared_aims)
    if of_doors:
        _score_aims(problem, tree, problem.entrance_aims)


@compiled
def _score_aims(problem: FloorProblem, tree: Tree, links: Span) -> None:
    totals = tree.trial
    for link in range(links.first, links.end):
        index = problem.lists[link]
        aim, score = problem.aims[index], tree.aim_scores[index]
        if not score.touched:
            score.aim = index
            copy(tree.aim_journal[tree.touched_aims], score)
            tree.touched_aims += 1
            miss, is_met = score_aim(problem, tree, index)
            cost, forfeit = aim.weight * miss, 0.0 if is_met else aim.forfeit
            totals.shared_cost += cost - score.cost
            totals.shared_forfeits += forfeit - score.forfeit
            score.cost, score.forfeit, score.touched = cost, forfeit, True
