"""How far a tree is from being walkable.

A break in the circulation counts once, however many rooms lie beyond it. That lets the search cross
a broken state to reach a better one.
"""

from framework_slicing._boxes import (
    FAR,
    Box,
    core_of,
    facade_gap,
    gap,
    long_side,
    overlap,
    row,
    short_side,
)
from framework_slicing._records import (
    EPSILON,
    HALL,
    Boxes,
    Node,
    Site,
    Tree,
    compiled,
)
from framework_slicing._scoring import graded
from framework_slicing._tree import edit
from framework_slicing._weights import POCKET

_ROOMS_PER_BREAK = 1.8
_X0, _Y0, _X1, _Y1, _OPENING, _DISTANCE = range(6)  # rows of the scratch array


@compiled
def score_access(site: Site, tree: Tree) -> None:
    """Count the breaks in the circulation and the rooms with no way in, and charge for pockets."""
    moved, circulation_moved = _what_moved(site, tree)
    count = _gather_passable(site, tree)
    for index in range(site.first_hall):
        node = tree.nodes[index]
        is_affected = node.touched or (circulation_moved and gap(core_of(node), moved, 0) < EPSILON)
        if is_affected and site.needs[index].needs_door and not node.passable:
            edit(tree, index).door_gap = _nearest_door(site, tree, node, count)
    tally = tree.trial
    for entry in range(count):
        hall = tree.nodes[tree.queue[entry]]
        if hall.kind == HALL and hall.touched and _is_pocket(site, tree, tree.queue[entry]):
            hall.cost += site.weights.circulation * POCKET
            tally.cost += site.weights.circulation * POCKET
    if circulation_moved:
        tally.breaks = _breaks(site, tree, count)
    tally.access = _ROOMS_PER_BREAK * tally.breaks + _shut_in(site, tree)


@compiled
def _is_pocket(site: Site, tree: Tree, hall: int) -> bool:
    """Whether a hall adjoins neither another hall nor any room that could need it."""
    core = core_of(tree.nodes[hall])
    for index in range(site.first_cut):
        node = tree.nodes[index]
        is_served = node.active and index != hall and (node.kind == HALL or not node.passable)
        if is_served and gap(core, core_of(node), site.door_width) < EPSILON:
            return False
    return True


@compiled
def _what_moved(site: Site, tree: Tree) -> tuple[Box, bool]:
    """A box round every passable leaf that moved, before and after, and whether there is any."""
    x0, y0, x1, y1 = FAR, FAR, -FAR, -FAR
    for entry in range(tree.touched):
        node, old = tree.nodes[tree.journal[entry]], tree.saved[tree.journal[entry]]
        if node.passable:
            node.entrance_gap = facade_gap(site.entrances, node, site.door_width)
            x0, y0 = min(x0, node.x0, old.x0), min(y0, node.y0, old.y0)
            x1, y1 = max(x1, node.x1, old.x1), max(y1, node.y1, old.y1)
    return Box(x0, y0, x1, y1), x0 < FAR


@compiled
def _gather_passable(site: Site, tree: Tree) -> int:
    """List halls and `through` rooms in the queue, and their cores side by side for fast loops."""
    cores, count = tree.scratch, 0
    for index in range(site.first_cut):
        node = tree.nodes[index]
        if node.passable and node.active:
            tree.queue[count] = index
            cores[_X0, count], cores[_Y0, count], cores[_X1, count], cores[_Y1, count] = core_of(
                node
            )
            cores[_OPENING, count] = site.corridor_width if node.kind == HALL else site.door_width
            count += 1
    return count


@compiled
def _gathered(tree: Tree, entry: int) -> Box:
    cores = tree.scratch
    return Box(cores[_X0, entry], cores[_Y0, entry], cores[_X1, entry], cores[_Y1, entry])


@compiled
def _nearest_door(site: Site, tree: Tree, node: Node, count: int) -> float:
    width, least = site.door_width, 1.0
    for entry in range(count):
        distance = gap(core_of(node), _gathered(tree, entry), width)
        if distance < EPSILON:
            distance = _door_gap(site, node, tree.nodes[tree.queue[entry]])
            if distance < EPSILON:
                return 0.0
        least = min(least, distance)
    return least


@compiled
def _door_gap(site: Site, a: Node, b: Node) -> float:
    width = site.door_width
    distance = gap(core_of(a), core_of(b), width)
    if distance < EPSILON and (a.has_columns or b.has_columns):
        return max(0.0, width - _clear_length(site.columns, overlap(core_of(a), core_of(b))))
    return distance


@compiled
def _clear_length(columns: Boxes, wall: Box) -> float:
    """A long stretch of `wall`, a flat box, that no column stands against."""
    for index in range(columns.count):
        blocked = overlap(row(columns, index), wall)
        if short_side(blocked) > -EPSILON and long_side(blocked) > EPSILON:
            before = Box(wall.x0, wall.y0, blocked.x0, blocked.y0)
            after = Box(blocked.x1, blocked.y1, wall.x1, wall.y1)
            wall = before if long_side(before) > long_side(after) else after
    return long_side(wall)


@compiled
def _breaks(site: Site, tree: Tree, count: int) -> float:
    """The graded gaps in a minimum spanning tree of the passable leaves, and at the entrance."""
    cores, entrance = tree.scratch, FAR
    for entry in range(count):
        cores[_DISTANCE, entry] = FAR
        entrance = min(entrance, tree.nodes[tree.queue[entry]].entrance_gap)
    breaks, nearest = graded(entrance, 3.0), 0
    for left in range(count - 1, 0, -1):  # Prim's algorithm, on those not yet joined
        joined, opening = _gathered(tree, nearest), cores[_OPENING, nearest]
        for field in range(len(cores)):
            cores[field, nearest] = cores[field, left]
        for entry in range(left):
            distance = gap(joined, _gathered(tree, entry), min(opening, cores[_OPENING, entry]))
            cores[_DISTANCE, entry] = min(cores[_DISTANCE, entry], distance)
        nearest = 0
        for entry in range(left):
            if cores[_DISTANCE, entry] < cores[_DISTANCE, nearest]:
                nearest = entry
            if cores[_DISTANCE, nearest] < EPSILON:
                break
        breaks += graded(cores[_DISTANCE, nearest], 3.0)
    return breaks


@compiled
def _shut_in(site: Site, tree: Tree) -> float:
    """The graded count of rooms that have no door to circulation, nor by any chain of `via`."""
    nodes, total, waiting = tree.nodes, 0.0, 0
    for index in range(site.first_hall):
        node = nodes[index]
        node.reached = node.door_gap < EPSILON
        if not node.reached:
            total += graded(node.door_gap, 0.5)
            tree.queue[waiting] = index
            waiting += site.needs[index].end_via > site.needs[index].first_via
    is_spreading = True
    while is_spreading:
        is_spreading = False
        for entry in range(waiting):
            node, need = nodes[tree.queue[entry]], site.needs[tree.queue[entry]]
            for link in range(need.first_via, need.end_via):
                other = nodes[site.lists[link]]
                if not node.reached and other.reached and _door_gap(site, node, other) < EPSILON:
                    node.reached = is_spreading = True
                    total -= graded(node.door_gap, 0.5)
    return total
