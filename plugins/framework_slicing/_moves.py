"""The changes that the search tries. Each returns the two subtrees to lay out again, or NONE."""

from itertools import accumulate

from framework_slicing._boxes import along, box_of, core_of
from framework_slicing._records import (
    CUT,
    NONE,
    Site,
    Tree,
    compiled,
)
from framework_slicing._tree import (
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

Scopes = tuple[int, int]


# Running totals of how often each kind of move is tried.
_SWAP_ROOMS, _RELOCATE, _SWAP, _TURN, _REGROUP, _ADD_HALL, _CHANGE_HALL, _NUDGE = accumulate(
    (0.18, 0.19, 0.08, 0.13, 0.08, 0.13, 0.13, 0.06)
)
_TO_A_PARTNER, _TO_SOMEWHERE_NEAR = accumulate((0.4, 0.4))
_WIDE_HALLS = 0.4


@compiled
def propose(site: Site, tree: Tree) -> Scopes:
    room, draw = pick(tree, 0, site.rooms), uniform(tree)
    if draw < _SWAP_ROOMS:
        return _swap_rooms(site, tree, room)
    if draw < _RELOCATE:
        return _relocate(tree, _climb(tree, room, 0.15), _destination(site, tree, room))
    if draw < _SWAP:
        other = _destination(site, tree, room)
        return _swap(tree, _climb(tree, room, 0.5), _climb(tree, other, 0.5))
    if draw < _TURN:
        return _turn_cut(tree, _climb(tree, tree.nodes[room].parent, 0.55))
    if draw < _REGROUP:
        return _regroup(tree, _climb(tree, room, 0.65))
    if draw < _ADD_HALL:
        return _add_hall(site, tree, _climb(tree, room, 0.65))
    if draw < _CHANGE_HALL:
        return _change_hall(site, tree)
    if draw < _NUDGE:
        return _nudge(tree, _climb(tree, room, 0.4))
    node = _climb(tree, room, 0.75)  # no change but a fresh division of its cell
    return node, node


@compiled
def _climb(tree: Tree, index: int, chance: float) -> int:
    """`index` or an ancestor, going up one level at a time with the given chance."""
    if tree.nodes[index].parent == NONE:
        return tree.nodes[index].low
    while not is_root(tree, index) and uniform(tree) < chance:
        index = tree.nodes[index].parent
    return index


@compiled
def _nearby(tree: Tree, index: int) -> int:
    """A leaf that is close to `index` in the tree."""
    index = _climb(tree, index, 0.55)
    if not is_root(tree, index):
        index = sibling(tree, index)
    while tree.nodes[index].kind == CUT:
        index = tree.nodes[index].low if uniform(tree) < 0.5 else tree.nodes[index].high
    return index


@compiled
def _destination(site: Site, tree: Tree, room: int) -> int:
    """A leaf for `room` to go to: by one it wishes to adjoin, close to where it is, or anywhere."""
    need, rooms, draw = site.needs[room], site.rooms, uniform(tree)
    if draw < _TO_A_PARTNER and need.end_wish > need.first_wish:
        wish = site.wishes[site.lists[pick(tree, need.first_wish, need.end_wish)]]
        partner = site.lists[pick(tree, wish.first_a, wish.end_a)]
        if partner == room:
            partner = site.lists[pick(tree, wish.first_b, wish.end_b)]
        if partner < rooms and uniform(tree) < 0.5:
            return partner
        return _beside(site, tree, partner)
    if draw < _TO_SOMEWHERE_NEAR:
        return _nearby(tree, room)
    return pick(tree, 0, rooms)


@compiled
def _beside(site: Site, tree: Tree, index: int) -> int:
    """The leaf at a random point just outside a leaf's walls."""
    box, axis = core_of(tree.nodes[index]), pick(tree, 0, 2)
    seen = along(box, axis)
    across = seen.x0 - 0.1 if uniform(tree) < 0.5 else seen.x1 + 0.1
    up = seen.y0 + uniform(tree) * (seen.y1 - seen.y0)
    found = tree.nodes[site.top].low
    while tree.nodes[found].kind == CUT:
        cut = tree.nodes[found]
        found = cut.low if (across if cut.axis == axis else up) < cut.at else cut.high
    return found


@compiled
def _swap_rooms(site: Site, tree: Tree, room: int) -> Scopes:
    """Swap with the nearest in area of a few candidates, since that disturbs least."""
    best, least = NONE, 1e9
    for _ in range(pick(tree, 1, 5)):
        other = _destination(site, tree, room)
        difference = abs(tree.nodes[other].area - tree.nodes[room].area)
        if other != room and difference < least:
            best, least = other, difference
    return (NONE, NONE) if best == NONE else _swap(tree, room, best)


@compiled
def _swap(tree: Tree, a: int, b: int) -> Scopes:
    if contains(tree, a, b) or contains(tree, b, a):
        return NONE, NONE
    tree.shifted = abs(tree.nodes[a].area - tree.nodes[b].area)
    exchange(tree, a, b)
    return a, b


@compiled
def _relocate(tree: Tree, index: int, destination: int) -> Scopes:
    if contains(tree, index, destination):
        return NONE, NONE
    left_behind, tree.shifted = sibling(tree, index), tree.nodes[index].area
    cut = detach(tree, index)
    attach(tree, index, cut, _climb(tree, destination, 0.4), pick(tree, 0, 4))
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
def _add_hall(site: Site, tree: Tree, target: int) -> Scopes:
    index = pick(tree, site.first_hall, site.first_cut)
    if tree.nodes[index].active:
        return NONE, NONE
    open_hall(site, tree, index, target, pick(tree, 0, 4))
    tree.shifted = tree.nodes[index].rigid
    if uniform(tree) < _WIDE_HALLS:
        _switch_slim(tree, index)
    return tree.nodes[index].parent, tree.nodes[index].parent


@compiled
def open_hall(site: Site, tree: Tree, index: int, target: int, side: int) -> None:
    """Run an inactive hall, slim, along one side of `target`."""
    hall, seen = edit(tree, index), along(box_of(tree.nodes[target]), side % 2)
    hall.active = hall.slim = True
    hall.rigid, hall.elastic = site.corridor_width * (seen.y1 - seen.y0), 0.0
    attach(tree, index, hall.spare, target, side)


@compiled
def _switch_slim(tree: Tree, index: int) -> None:
    hall = edit(tree, index)
    hall.slim, hall.rigid, hall.elastic = not hall.slim, hall.elastic, hall.rigid


@compiled
def _change_hall(site: Site, tree: Tree) -> Scopes:
    """Remove a hall, move it, let it widen or make it slim, or nudge it."""
    index = NONE
    for _ in range(8):
        index = pick(tree, site.first_hall, site.first_cut)
        if tree.nodes[index].active:
            break
    if not tree.nodes[index].active:
        return NONE, NONE
    draw = uniform(tree)
    if draw < 0.25:
        left_behind, hall = sibling(tree, index), edit(tree, index)
        hall.spare, hall.active, tree.shifted = detach(tree, index), False, hall.area
        return left_behind, left_behind
    if draw < 0.65:
        return _relocate(tree, index, _nearby(tree, index))
    if draw < 0.75:
        return _regroup(tree, index)
    if draw < 0.9 or tree.nodes[index].slim:
        _switch_slim(tree, index)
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
