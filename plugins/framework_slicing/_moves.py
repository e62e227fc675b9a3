"""The changes that the search tries."""

from itertools import accumulate

from framework_slicing._compiling import compiled
from framework_slicing._neighbourhood import climb, destination, nearby
from framework_slicing._records import CORRIDOR, CUT, NONE, ROOM, FloorProblem, Tree
from framework_slicing._spare_moves import add_corridor, remove, reshape, some_spare, switch_slim
from framework_slicing._tree import (
    Scopes,
    attach,
    contains,
    detach,
    edit,
    exchange,
    is_root,
    pick,
    sibling,
    subtree,
    uniform,
)

# Running totals of how often each kind of move is tried.
_SWAP_ROOMS, _RELOCATE, _SWAP, _TURN, _REGROUP, _ADD_CORRIDOR, _CHANGE_SPARE, _NUDGE = accumulate(
    (0.18, 0.19, 0.08, 0.13, 0.08, 0.13, 0.13, 0.06)
)
_RESHAPE = 0.3  # the share of a room's moves that change its alcove, if it may have one


@compiled
def propose(problem: FloorProblem, tree: Tree) -> Scopes:
    room, draw = pick(tree, 0, problem.rooms), uniform(tree)
    chance = problem.needs[room].alcove_chance
    if chance and uniform(tree) < _RESHAPE * chance:
        return reshape(problem, tree, room)
    if draw < _SWAP_ROOMS:
        return _swap_rooms(problem, tree, room)
    if draw < _RELOCATE:
        return _relocate(tree, climb(tree, room, 0.15), destination(problem, tree, room))
    if draw < _SWAP:
        other = destination(problem, tree, room)
        return _swap(tree, climb(tree, room, 0.5), climb(tree, other, 0.5))
    if draw < _TURN:
        return _turn_cut(tree, climb(tree, tree.nodes[room].parent, 0.55))
    if draw < _REGROUP:
        return _regroup(tree, climb(tree, room, 0.65))
    if draw < _ADD_CORRIDOR:
        return add_corridor(problem, tree, climb(tree, room, 0.65))
    if draw < _CHANGE_SPARE:
        return _change_spare(problem, tree)
    if draw < _NUDGE:
        return _nudge(tree, climb(tree, room, 0.4))
    node = climb(tree, room, 0.75)  # no change but a fresh division of its cell
    return node, node


@compiled
def _swap_rooms(problem: FloorProblem, tree: Tree, room: int) -> Scopes:
    """Swap with the nearest in area of a few candidates, since that disturbs least."""
    best, least = NONE, 1e9
    for _ in range(pick(tree, 1, 5)):
        other = destination(problem, tree, room)
        difference = abs(tree.nodes[other].area - tree.nodes[room].area)
        if other != room and difference < least:
            best, least = other, difference
    if best == NONE:
        return NONE, NONE
    if (
        tree.nodes[best].kind == ROOM
        and problem.needs[room].alcove_chance * problem.needs[best].alcove_chance
    ):
        _swap_alcoves(tree, room, best)
    return _swap(tree, room, best)


@compiled
def _swap_alcoves(tree: Tree, a: int, b: int) -> None:
    """An alcove stays where it is, so it goes to the room that moves in beside it."""
    first, second = edit(tree, a), edit(tree, b)
    first.partner, second.partner = second.partner, first.partner
    for room, node, other in ((a, first, second), (b, second, first)):
        if node.partner != NONE:
            alcove = edit(tree, node.partner)
            alcove.partner = room
            node.rigid = max(node.rigid - alcove.rigid, 0.3 * node.rigid)
            other.rigid += alcove.rigid


@compiled
def _swap(tree: Tree, a: int, b: int) -> Scopes:
    if contains(tree, a, b) or contains(tree, b, a):
        return NONE, NONE
    tree.shifted = abs(tree.nodes[a].area - tree.nodes[b].area)
    exchange(tree, a, b)
    return a, b


@compiled
def _relocate(tree: Tree, index: int, target: int) -> Scopes:
    if contains(tree, index, target) or is_root(tree, index):
        return NONE, NONE
    left_behind, tree.shifted = sibling(tree, index), tree.nodes[index].area
    cut = detach(tree, index)
    attach(tree, index, cut, climb(tree, target, 0.4), pick(tree, 0, 4))
    return left_behind, cut


@compiled
def _turn_cut(tree: Tree, index: int) -> Scopes:
    """Turn or reverse one cut, free or anchor it, or mirror or transpose all that is under it."""
    if tree.nodes[index].kind != CUT:
        return NONE, NONE
    cut, draw = edit(tree, index), uniform(tree)
    if draw < 0.25 and not cut.solid:
        cut.anchored = not cut.anchored
    elif draw < 0.7:
        side = (cut.axis + pick(tree, 1, 4)) % 4
        cut.axis = side % 2
        if side >= 2:
            cut.low, cut.high = cut.high, cut.low
    else:
        mirrored, transposed = pick(tree, 0, 3), uniform(tree) < 0.35
        for entry in range(subtree(tree, index)):
            node = edit(tree, tree.queue[entry])
            if node.axis == mirrored or mirrored == 2:
                node.low, node.high = node.high, node.low
            node.axis ^= transposed
    return index, index


@compiled
def _regroup(tree: Tree, index: int) -> Scopes:
    """Rotate the tree: a(bc) becomes (ab)c. Where both cuts run one way, no wall moves."""
    nodes = tree.nodes
    if is_root(tree, index) or is_root(tree, nodes[index].parent):
        return NONE, NONE
    inner = nodes[index].parent
    outer, uncle = nodes[inner].parent, sibling(tree, inner)
    if nodes[inner].axis != nodes[outer].axis and _cross(tree, outer):
        return outer, outer
    side = nodes[outer].axis + (0 if nodes[outer].low == inner else 2)
    anchored = nodes[outer].anchored
    attach(tree, index, detach(tree, index), uncle, side)
    nodes[outer].anchored, nodes[inner].anchored = nodes[inner].anchored, anchored
    return outer, outer


@compiled
def _cross(tree: Tree, index: int) -> bool:
    """Where both halves are cut the other way, make those cuts the one that runs through."""
    cut = tree.nodes[index]
    low, high = tree.nodes[cut.low], tree.nodes[cut.high]
    if low.kind != CUT or high.kind != CUT or low.axis != high.axis or uniform(tree) < 0.3:
        return False
    exchange(tree, low.high, high.low)
    edit(tree, index).axis = low.axis
    low.axis = high.axis = 1 - low.axis
    return True


@compiled
def _change_spare(problem: FloorProblem, tree: Tree) -> Scopes:
    """Remove a corridor or an alcove, move it, let it widen or make it slim, or nudge it."""
    index, draw = some_spare(problem, tree, True), uniform(tree)
    if index == NONE:
        return NONE, NONE
    if draw < 0.25:
        return remove(tree, index)
    if draw < 0.65:
        return _relocate(tree, index, nearby(tree, index))
    if draw < 0.75:
        return _regroup(tree, index)
    if tree.nodes[index].kind == CORRIDOR and (draw < 0.9 or tree.nodes[index].slim):
        switch_slim(tree, index)
        tree.shifted = 0.5 * tree.nodes[index].area
        return index, index
    return _nudge(tree, index)


@compiled
def _nudge(tree: Tree, index: int) -> Scopes:
    """Move one cut a little, by changing what the leaves on its two sides claim."""
    if is_root(tree, index):
        return NONE, NONE
    other = sibling(tree, index)
    smaller = min(tree.nodes[index].area, tree.nodes[other].area)
    shift = 0.3 * smaller * (2 * uniform(tree) - 1) ** 3
    for side, change in ((index, shift), (other, -shift)):
        factor = 1 + change / max(tree.nodes[side].area, 0.01)
        for entry in range(subtree(tree, side)):
            node = edit(tree, tree.queue[entry])
            node.rigid *= factor
            node.elastic *= factor
    tree.nudged = True
    return tree.nodes[index].parent, tree.nodes[index].parent
