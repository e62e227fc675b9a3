"""Random picks of nodes: up the tree, close by, or beside a room that another wants to adjoin."""

from framework_slicing._boxes import FAR, along, main_box_of
from framework_slicing._compiling import compiled
from framework_slicing._records import CUT, NONE, FloorProblem, Tree, X
from framework_slicing._tree import is_root, pick, sibling, uniform

_TO_A_NEIGHBOUR, _TO_SOMEWHERE_NEAR = 0.4, 0.8  # running totals of the chances


@compiled
def climb(tree: Tree, index: int, chance: float) -> int:
    """`index` or an ancestor, going up one level at a time with the given chance."""
    if tree.nodes[index].parent == NONE:
        return tree.nodes[index].low
    while not is_root(tree, index) and uniform(tree) < chance:
        index = tree.nodes[index].parent
    return index


@compiled
def nearby(tree: Tree, index: int) -> int:
    """A leaf that is close to `index` in the tree."""
    index = climb(tree, index, 0.55)
    if not is_root(tree, index):
        index = sibling(tree, index)
    while tree.nodes[index].kind == CUT:
        index = tree.nodes[index].low if uniform(tree) < 0.5 else tree.nodes[index].high
    return index


@compiled
def destination(problem: FloorProblem, tree: Tree, room: int) -> int:
    """A leaf for `room` to go to: by one it wishes to adjoin, close to where it is, or anywhere."""
    neighbours, rooms, draw = problem.needs[room].neighbours, problem.rooms, uniform(tree)
    if draw < _TO_A_NEIGHBOUR and neighbours.end > neighbours.first:
        neighbour = problem.lists[pick(tree, neighbours.first, neighbours.end)]
        if neighbour < rooms and uniform(tree) < 0.5:
            return neighbour
        return beside(problem, tree, neighbour)
    if draw < _TO_SOMEWHERE_NEAR:
        return nearby(tree, room)
    return pick(tree, 0, rooms)


@compiled
def _block_at(problem: FloorProblem, tree: Tree, x: float, y: float) -> int:
    """The top of the block that is nearest to a point."""
    nearest, least = problem.first_top, FAR
    for index in range(problem.first_top, problem.node_count):
        top = tree.nodes[index]
        distance = max(top.x0 - x, x - top.x1, top.y0 - y, y - top.y1)
        if distance < least:
            nearest, least = index, distance
    return nearest


@compiled
def beside(problem: FloorProblem, tree: Tree, index: int) -> int:
    """The leaf at a random point just outside a leaf's walls."""
    box, axis = main_box_of(tree.nodes[index]), pick(tree, 0, 2)
    seen = along(box, axis)
    across = seen.x0 - 0.1 if uniform(tree) < 0.5 else seen.x1 + 0.1
    up = seen.y0 + uniform(tree) * (seen.y1 - seen.y0)
    x, y = (across, up) if axis == X else (up, across)
    found = tree.nodes[_block_at(problem, tree, x, y)].low
    while tree.nodes[found].kind == CUT:
        cut = tree.nodes[found]
        found = cut.low if (across if cut.axis == axis else up) < cut.at else cut.high
    return found
