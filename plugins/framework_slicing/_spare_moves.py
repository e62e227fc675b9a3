"""Moves of the spare leaves, which come and go as corridors and as the alcoves of rooms."""

from framework_slicing._boxes import along, box_of
from framework_slicing._compiling import compiled
from framework_slicing._neighbourhood import beside, climb
from framework_slicing._records import ALCOVE, CORRIDOR, NONE, FloorProblem, Tree
from framework_slicing._tree import Scopes, attach, detach, edit, is_root, pick, sibling, uniform

_WIDE_CORRIDORS = 0.4
_INTO_A_CORNER = 0.5


@compiled
def some_spare(problem: FloorProblem, tree: Tree, active: bool) -> int:
    for _ in range(8):
        index = pick(tree, problem.first_spare, problem.first_cut)
        if tree.nodes[index].active == active:
            return index
    return NONE


@compiled
def add_corridor(problem: FloorProblem, tree: Tree, target: int) -> Scopes:
    index = pick(tree, problem.first_spare, problem.first_cut)
    if tree.nodes[index].active:
        return NONE, NONE
    open_corridor(problem, tree, index, target, pick(tree, 0, 4))
    tree.shifted = tree.nodes[index].rigid
    if uniform(tree) < _WIDE_CORRIDORS:
        switch_slim(tree, index)
    return tree.nodes[index].parent, tree.nodes[index].parent


@compiled
def open_corridor(problem: FloorProblem, tree: Tree, index: int, target: int, side: int) -> None:
    """Run an inactive leaf as a slim corridor along one side of `target`."""
    corridor, seen = edit(tree, index), along(box_of(tree.nodes[target]), side % 2)
    corridor.active = corridor.slim = True
    corridor.rigid, corridor.elastic = problem.usual_width * (seen.y1 - seen.y0), 0.0
    attach(tree, index, corridor.spare_cut, target, side)


@compiled
def switch_slim(tree: Tree, index: int) -> None:
    node = edit(tree, index)
    node.slim, node.rigid, node.elastic = not node.slim, node.elastic, node.rigid


@compiled
def remove(tree: Tree, index: int) -> Scopes:
    """Take a spare leaf out. An alcove's floor goes back to its room."""
    if is_root(tree, index):
        return NONE, NONE
    left_behind, node = sibling(tree, index), edit(tree, index)
    room = node.partner
    if room != NONE:
        _release(tree, index)
    node.spare_cut, node.active, tree.shifted = detach(tree, index), False, node.area
    return left_behind, left_behind if room == NONE else room


@compiled
def reshape(problem: FloorProblem, tree: Tree, room: int) -> Scopes:
    """Give a room an alcove, or change the one that it has."""
    alcove, draw = tree.nodes[room].partner, uniform(tree)
    if alcove == NONE:
        neighbour = beside(problem, tree, room)
        if tree.nodes[neighbour].kind == CORRIDOR and draw < 0.4:
            _adopt(tree, room, neighbour, tree.nodes[neighbour].area)
            return neighbour, room
        return _add_alcove(problem, tree, room, neighbour)
    node = edit(tree, alcove)
    if draw < 0.2:
        return remove(tree, alcove)
    if draw < 0.35:
        _release(tree, alcove)
        node.rigid, node.elastic = 0.0, node.area
    else:
        change = min(0.6 * node.area * (2 * uniform(tree) - 1), 0.5 * tree.nodes[room].rigid)
        tree.shifted = abs(change)
        node.rigid += change
        edit(tree, room).rigid -= change
    return alcove, room


@compiled
def _add_alcove(problem: FloorProblem, tree: Tree, room: int, neighbour: int) -> Scopes:
    """In a neighbour's cell, or in the room's own, which then takes the neighbour into a corner."""
    index = some_spare(problem, tree, False)
    if index == NONE or neighbour == room:
        return NONE, NONE
    node, side = edit(tree, index), pick(tree, 0, 4)
    node.active = True
    _adopt(tree, room, index, tree.nodes[room].area * (0.08 + 0.35 * uniform(tree)))
    if uniform(tree) > _INTO_A_CORNER or is_root(tree, neighbour):
        attach(tree, index, node.spare_cut, climb(tree, neighbour, 0.25), side)
        return node.parent, room
    attach(tree, index, node.spare_cut, room, side)
    left_behind, tree.shifted = sibling(tree, neighbour), tree.nodes[neighbour].area
    attach(tree, neighbour, detach(tree, neighbour), index, (side + 1 + 2 * pick(tree, 0, 2)) % 4)
    return left_behind, tree.nodes[room].parent


@compiled
def _adopt(tree: Tree, room: int, index: int, area: float) -> None:
    owner, node = edit(tree, room), edit(tree, index)
    owner.partner, owner.rigid = index, max(owner.rigid - area, 0.4 * owner.rigid)
    node.kind, node.partner, node.passable, node.slim = ALCOVE, room, False, False
    node.rigid, node.elastic, tree.shifted = area, 0.0, area


@compiled
def _release(tree: Tree, index: int) -> None:
    node = edit(tree, index)
    owner = edit(tree, node.partner)
    owner.partner, owner.rigid, tree.shifted = NONE, owner.rigid + node.rigid, node.area
    node.kind, node.partner, node.passable = CORRIDOR, NONE, True
