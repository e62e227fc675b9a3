"""Random picks of nodes: up the tree, close by, or beside a room that another is drawn to."""

from framework_slicing._boxes import FAR, along, core_of
from framework_slicing._compiling import compiled
from framework_slicing._records import CUT, NONE, Site, Tree, X
from framework_slicing._tree import is_root, pick, sibling, uniform

_TO_A_COMPANION, _TO_SOMEWHERE_NEAR = 0.4, 0.8  # running totals of the chances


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
def destination(site: Site, tree: Tree, room: int) -> int:
    """A leaf for `room` to go to: by one it wishes to adjoin, close to where it is, or anywhere."""
    companions, rooms, draw = site.needs[room].companions, site.rooms, uniform(tree)
    if draw < _TO_A_COMPANION and companions.end > companions.first:
        companion = site.lists[pick(tree, companions.first, companions.end)]
        if companion < rooms and uniform(tree) < 0.5:
            return companion
        return beside(site, tree, companion)
    if draw < _TO_SOMEWHERE_NEAR:
        return nearby(tree, room)
    return pick(tree, 0, rooms)


@compiled
def _block_at(site: Site, tree: Tree, x: float, y: float) -> int:
    """The top of the block that is nearest to a point."""
    nearest, least = site.first_top, FAR
    for index in range(site.first_top, site.node_count):
        top = tree.nodes[index]
        distance = max(top.x0 - x, x - top.x1, top.y0 - y, y - top.y1)
        if distance < least:
            nearest, least = index, distance
    return nearest


@compiled
def beside(site: Site, tree: Tree, index: int) -> int:
    """The leaf at a random point just outside a leaf's walls."""
    box, axis = core_of(tree.nodes[index]), pick(tree, 0, 2)
    seen = along(box, axis)
    across = seen.x0 - 0.1 if uniform(tree) < 0.5 else seen.x1 + 0.1
    up = seen.y0 + uniform(tree) * (seen.y1 - seen.y0)
    x, y = (across, up) if axis == X else (up, across)
    found = tree.nodes[_block_at(site, tree, x, y)].low
    while tree.nodes[found].kind == CUT:
        cut = tree.nodes[found]
        found = cut.low if (across if cut.axis == axis else up) < cut.at else cut.high
    return found
