"""The search's estimate of the cost, updated for just the leaves and aims that a move touched."""

from framework_slicing._boxes import box_of, core_of, graded, length_on, length_within, short_side
from framework_slicing._compiling import compiled, copy, standalone
from framework_slicing._constants import (
    EXCESS_SHARE,
    FACADE_METRE,
    SEPARATE_PIECE,
    WALL_METRE,
)
from framework_slicing._measures import judge, judge_size
from framework_slicing._records import (
    ALCOVE,
    CUT,
    EPSILON,
    FILL,
    NONE,
    ROOM,
    Need,
    Node,
    Site,
    Span,
    Tally,
    Tree,
)
from framework_slicing._shapes import covered, shape_corridor, shape_room
from framework_slicing._tree import edit

_CORNER_ROOM = 3.0  # metres


@compiled
def soft_cost(site: Site, tally: Tally) -> float:
    """All but the forfeits and the broken rules."""
    share = tally.corridor_area / site.floor_area
    circulation = share + EXCESS_SHARE * max(0.0, share - site.usual_share)
    circulation = site.rooms * circulation + SEPARATE_PIECE * max(0.0, tally.pieces - 1)
    return tally.cost + tally.shared_cost + site.weights.circulation * circulation


@standalone
def score_leaves(site: Site, tree: Tree) -> None:
    for entry in range(tree.touched):
        node = tree.nodes[tree.journal[entry]]
        if node.kind == ALCOVE:
            edit(tree, node.partner)
    tally = tree.trial
    for entry in range(tree.touched):
        index = tree.journal[entry]
        node, old = tree.nodes[index], tree.saved[index]
        if node.kind == CUT:
            continue
        node.cost = node.flaw = node.forfeit = node.counted_area = 0.0
        if index < site.first_spare:
            _score_room(site, tree, node, site.needs[index])
            tally.grown_area += node.counted_area - old.counted_area
        else:
            if node.kind == ALCOVE:
                node.rigid, node.elastic = max(node.area, 0.5), 0.0
            elif node.active:
                _score_corridor(site, node)
            tally.corridor_area += node.counted_area - old.counted_area
        tally.cost += node.cost - old.cost
        tally.flaw += node.flaw - old.flaw
        tally.forfeits += node.forfeit - old.forfeit


@compiled
def _score_room(site: Site, tree: Tree, node: Node, need: Need) -> None:
    if node.kind == ROOM:
        shape_room(site, tree, node, need)
        node.rigid = max(node.area, 0.1 * need.area)
        node.counted_area = node.sized * need.grows
        if need.facade:
            node.cost += site.weights.facade * max(0.0, need.facade - _facade_of(site, tree, node))
    size_forfeit = 0.0  # a size is one wish, however many ways it is missed
    for index in range(need.own_aims.first, need.own_aims.end):
        aim = site.aims[index]
        if aim.measure <= FILL:
            miss, is_met = judge_size(aim, node, tree.trial.growth)
            size_forfeit = size_forfeit if is_met else max(size_forfeit, aim.forfeit)
        else:
            miss, is_met = judge(site, tree, index)
            node.forfeit += 0.0 if is_met else aim.forfeit
        node.cost += aim.weight * miss
    node.forfeit += size_forfeit


@compiled
def _facade_of(site: Site, tree: Tree, node: Node) -> float:
    """How much of it a dwelling's rooms can use. The one in a corner takes it on two sides."""
    upright, level = length_within(site.facades, box_of(node))
    if node.partner != NONE:
        more = length_within(site.facades, box_of(tree.nodes[node.partner]))
        upright, level = upright + more[0], level + more[1]
    return upright + level - min(upright, level, _CORNER_ROOM)


@compiled
def _score_corridor(site: Site, node: Node) -> None:
    shape_corridor(site, node)
    core, weights, rooms_worth = core_of(node), site.weights, site.rooms / site.floor_area
    claim = max(node.area, site.corridor_width**2)
    node.rigid, node.elastic = (claim, 0.0) if node.slim else (0.0, claim)
    node.counted_area = node.area
    node.flaw = graded(site.corridor_width - short_side(core), 0.5)
    upright, level = length_on(site.facades, core)
    node.cost = weights.bends * (4 + 2 * node.has_leg)
    node.cost += weights.waste * (node.area - covered(node)) * rooms_worth
    perimeter = 2 * (node.x1 - node.x0 + node.y1 - node.y0)
    node.cost += weights.circulation * (
        FACADE_METRE * (upright + level) + WALL_METRE * perimeter / site.rooms
    )
    if short_side(core) < site.usual_width - EPSILON:
        node.cost += weights.tight_corridor * node.area * rooms_worth


@standalone
def score_shared_aims(site: Site, tree: Tree, of_doors: bool) -> None:
    """Judge anew the aims that the touched rooms share with others, or else with corridors."""
    for entry in range(tree.touched):
        index = tree.journal[entry]
        if index < site.first_spare:
            need = site.needs[index]
            _score_aims(site, tree, need.door_aims if of_doors else need.shared_aims)
    if of_doors:
        _score_aims(site, tree, site.entrance_aims)


@compiled
def _score_aims(site: Site, tree: Tree, links: Span) -> None:
    tally = tree.trial
    for link in range(links.first, links.end):
        index = site.lists[link]
        aim, verdict = site.aims[index], tree.verdicts[index]
        if not verdict.touched:
            verdict.aim = index
            copy(tree.aim_journal[tree.touched_aims], verdict)
            tree.touched_aims += 1
            miss, is_met = judge(site, tree, index)
            cost, forfeit = aim.weight * miss, 0.0 if is_met else aim.forfeit
            tally.shared_cost += cost - verdict.cost
            tally.shared_forfeits += forfeit - verdict.forfeit
            verdict.cost, verdict.forfeit, verdict.touched = cost, forfeit, True
