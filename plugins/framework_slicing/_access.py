"""How far a tree is from being walkable.

A break in the circulation counts once, however many rooms lie beyond it. That lets the search cross
a broken state to reach a better one.
"""

from framework_slicing._boxes import (
    FAR,
    Box,
    core_of,
    gap,
    graded,
    leg_of,
    long_side,
    overlap,
    row,
    short_side,
    wall_gap,
)
from framework_slicing._compiling import compiled, standalone
from framework_slicing._constants import POCKET
from framework_slicing._records import (
    ALCOVE,
    CORRIDOR,
    EPSILON,
    NONE,
    Boxes,
    Node,
    Site,
    Tree,
)
from framework_slicing._shapes import gap_between, gap_to
from framework_slicing._tree import edit

_ROOMS_PER_BREAK = 1.8
_THROUGH_A_ROOM = EPSILON / 4  # no break, but the spanning tree finishes a corridor first
_X0, _Y0, _X1, _Y1, _OPENING, _DETOUR, _DISTANCE = range(7)  # rows of the scratch array


@standalone
def score_access(site: Site, tree: Tree) -> None:
    """Count the breaks in the circulation and the rooms with no way in, and charge for pockets."""
    moved, circulation_moved = _what_moved(site, tree)
    count = _gather_passable(site, tree)
    if circulation_moved:
        for index in range(site.first_spare):
            if gap_to(tree.nodes[index], moved, 0.0) < EPSILON:
                edit(tree, index)
    tally = tree.trial
    for entry in range(tree.touched):
        index = tree.journal[entry]
        node = tree.nodes[index]
        if index < site.first_spare:
            need = site.needs[index]
            wants_corridor = need.door_aims.end > need.door_aims.first
            if wants_corridor or (need.needs_door and not node.passable):
                _find_doors(site, tree, node, count, wants_corridor)
                node.door_gap *= need.needs_door and not node.passable
                tally.doorless += graded(node.door_gap, 0.5) - graded(
                    tree.saved[index].door_gap, 0.5
                )
        elif node.kind == CORRIDOR and node.active and _is_pocket(site, tree, index):
            node.cost += site.weights.circulation * POCKET
            tally.cost += site.weights.circulation * POCKET
    if circulation_moved or not count:
        tally.breaks = _breaks(site, tree, count)
    tally.access = _ROOMS_PER_BREAK * tally.breaks + tally.doorless - _reached_via(site, tree)


@compiled
def _is_pocket(site: Site, tree: Tree, corridor: int) -> bool:
    """Whether a corridor adjoins neither another corridor nor any room that could need it."""
    own = tree.nodes[corridor]
    for index in range(site.first_cut):
        node = tree.nodes[index]
        is_served = (
            node.active and index != corridor and (node.kind == CORRIDOR or not node.passable)
        )
        if is_served and node.kind != ALCOVE and gap_between(own, node, site.door_width) < EPSILON:
            return False
    return True


@compiled
def _what_moved(site: Site, tree: Tree) -> tuple[Box, bool]:
    """A box round every passable leaf that moved, before and after, and whether there is any."""
    x0, y0, x1, y1 = FAR, FAR, -FAR, -FAR
    for entry in range(tree.touched):
        node, old = tree.nodes[tree.journal[entry]], tree.saved[tree.journal[entry]]
        if node.passable or old.passable:
            node.entrance_gap = wall_gap(
                site.entrances, 0, site.entrances.count, node, site.door_width, 0.0
            ) * (tree.journal[entry] != site.arrival)
            x0, y0 = min(x0, node.x0, old.x0), min(y0, node.y0, old.y0)
            x1, y1 = max(x1, node.x1, old.x1), max(y1, node.y1, old.y1)
            for state in (node, old):  # an alcove lies outside its room's cell
                if state.partner != NONE:
                    for box in (core_of(state), leg_of(state) if state.has_leg else core_of(state)):
                        x0, y0 = min(x0, box.x0), min(y0, box.y0)
                        x1, y1 = max(x1, box.x1), max(y1, box.y1)
    return Box(x0, y0, x1, y1), x0 < FAR


@compiled
def _gather_passable(site: Site, tree: Tree) -> int:
    """List corridors and `through` rooms in the queue, and their rectangles side by side."""
    boxes, count = tree.scratch, 0
    through = site.through_rooms
    for link in range(through.first, through.end + site.first_cut - site.first_spare):
        index = site.lists[link] if link < through.end else site.first_spare + link - through.end
        node = tree.nodes[index]
        if node.passable and node.active:
            opening = site.corridor_width if node.kind == CORRIDOR else site.door_width
            for part in range(1 + node.has_leg):
                box = leg_of(node) if part else core_of(node)
                boxes[_X0, count], boxes[_Y0, count], boxes[_X1, count], boxes[_Y1, count] = box
                tree.queue[count], boxes[_OPENING, count] = index, opening
                boxes[_DETOUR, count] = 0.0 if node.kind == CORRIDOR else _THROUGH_A_ROOM
                count += 1
    return count


@compiled
def _gathered(tree: Tree, entry: int) -> Box:
    cores = tree.scratch
    return Box(cores[_X0, entry], cores[_Y0, entry], cores[_X1, entry], cores[_Y1, entry])


@compiled
def _find_doors(site: Site, tree: Tree, node: Node, count: int, wants_corridor: bool) -> None:
    node.door_gap = node.corridor_gap = 1.0
    for index in range(site.spines.count):
        distance = gap_to(node, row(site.spines, index), site.door_width)
        node.door_gap = node.corridor_gap = min(node.door_gap, distance)
        if distance < EPSILON:
            return
    for entry in range(count):
        distance = gap_to(node, _gathered(tree, entry), site.door_width)
        if distance < 1.0 and tree.queue[entry] != site.blind_arrival:
            other = tree.nodes[tree.queue[entry]]
            distance = _door_gap(site, node, other) if distance < EPSILON else distance
            node.door_gap = min(node.door_gap, distance)
            if other.kind == CORRIDOR:
                node.corridor_gap = min(node.corridor_gap, distance)
            if (node.corridor_gap if wants_corridor else node.door_gap) < EPSILON:
                return


@compiled
def _door_gap(site: Site, a: Node, b: Node) -> float:
    width = site.door_width
    distance = gap_between(a, b, width)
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
    """The graded gaps in a minimum spanning tree of the passable leaves, and at the entrance.

    The tree grows from the spines, if there are any. It also counts the pieces of corridor.
    """
    cores, tally = tree.scratch, tree.trial
    entrance = tally.corridor_entrance_gap = 0.0 if site.is_entered else FAR
    for entry in range(count):
        cores[_DISTANCE, entry] = _gap_to_spines(site, tree, entry)
        node = tree.nodes[tree.queue[entry]]
        entrance = min(entrance, node.entrance_gap)
        if node.kind == CORRIDOR:
            tally.corridor_entrance_gap = min(tally.corridor_entrance_gap, node.entrance_gap)
    breaks, tally.pieces = graded(entrance, 3.0), min(site.spines.count, 1)
    if not site.spines.count:
        cores[_DISTANCE, 0] = _THROUGH_A_ROOM
    for left in range(count - 1, -1, -1):  # Prim's algorithm, on those not yet joined
        nearest = 0
        for entry in range(left + 1):
            if cores[_DISTANCE, entry] < cores[_DISTANCE, nearest]:
                nearest = entry
            if cores[_DISTANCE, nearest] == 0:
                break
        tally.pieces += cores[_DISTANCE, nearest] > 0 and cores[_DETOUR, nearest] == 0
        breaks += graded(cores[_DISTANCE, nearest], 3.0)
        joined, opening = _gathered(tree, nearest), cores[_OPENING, nearest]
        detour = cores[_DETOUR, nearest]
        for field in range(len(cores)):
            cores[field, nearest] = cores[field, left]
        for entry in range(left):
            distance = gap(joined, _gathered(tree, entry), min(opening, cores[_OPENING, entry]))
            distance = distance if distance > EPSILON else detour + cores[_DETOUR, entry]
            cores[_DISTANCE, entry] = min(cores[_DISTANCE, entry], distance)
    return breaks


@compiled
def _gap_to_spines(site: Site, tree: Tree, entry: int) -> float:
    least, box, opening = FAR, _gathered(tree, entry), tree.scratch[_OPENING, entry]
    for index in range(site.spines.count):
        least = min(least, gap(row(site.spines, index), box, opening))
    return least if least > EPSILON else tree.scratch[_DETOUR, entry]


@compiled
def _reached_via(site: Site, tree: Tree) -> float:
    """The graded count of the rooms with no door to circulation that a chain of `via` reaches."""
    nodes, total, waiting = tree.nodes, 0.0, 0
    for link in range(site.via_rooms.first, site.via_rooms.end):
        tree.queue[waiting] = site.lists[link]
        nodes[site.lists[link]].reached = False
        waiting += nodes[site.lists[link]].door_gap >= EPSILON
    is_spreading = True
    while is_spreading:
        is_spreading = False
        for entry in range(waiting):
            node, need = nodes[tree.queue[entry]], site.needs[tree.queue[entry]]
            for link in range(need.via.first, need.via.end):
                other = nodes[site.lists[link]]
                is_open = not node.reached and (other.reached or other.door_gap < EPSILON)
                if is_open and _door_gap(site, node, other) < EPSILON:
                    node.reached = is_spreading = True
                    total += graded(node.door_gap, 0.5)
    return total
