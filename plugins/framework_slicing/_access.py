"""How far a tree is from being walkable.

A break in the circulation counts once, however many rooms lie beyond it. That lets the search cross
a broken state to reach a better one.
"""

from framework_slicing._boxes import (
    FAR,
    Box,
    gap,
    graded,
    leg_of,
    long_side,
    main_box_of,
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
    FloorProblem,
    Node,
    Tree,
)
from framework_slicing._shapes import gap_between, gap_to
from framework_slicing._tree import edit

_ROOMS_PER_BREAK = 1.8
# A distance too small to count as a break. It makes the spanning tree finish a corridor before it
# passes through a room.
_THROUGH_A_ROOM = EPSILON / 4
_X0, _Y0, _X1, _Y1, _OPENING, _DETOUR, _DISTANCE = range(7)  # rows of the scratch array


@standalone
def score_access(problem: FloorProblem, tree: Tree) -> None:
    """Count the breaks in the circulation and the rooms with no way in, and charge for pockets."""
    moved, circulation_moved = _what_moved(problem, tree)
    count = _gather_passable(problem, tree)
    if circulation_moved:
        for index in range(problem.first_spare):
            if gap_to(tree.nodes[index], moved, 0.0) < EPSILON:
                edit(tree, index)
    totals = tree.trial
    for entry in range(tree.touched):
        index = tree.journal[entry]
        node = tree.nodes[index]
        if index < problem.first_spare:
            need = problem.needs[index]
            wants_corridor = need.door_aims.end > need.door_aims.first
            if wants_corridor or (need.needs_door and not node.passable):
                _find_doors(problem, tree, node, count, wants_corridor)
                node.door_gap *= need.needs_door and not node.passable
                old_gap = tree.saved[index].door_gap
                totals.doorless += graded(node.door_gap, 0.5) - graded(old_gap, 0.5)
        elif node.kind == CORRIDOR and node.active and _is_pocket(problem, tree, index):
            node.cost += problem.weights.circulation * POCKET
            totals.cost += problem.weights.circulation * POCKET
    if circulation_moved or not count:
        totals.breaks = _breaks(problem, tree, count)
    totals.access = _ROOMS_PER_BREAK * totals.breaks + totals.doorless - _reached_via(problem, tree)


@compiled
def _is_pocket(problem: FloorProblem, tree: Tree, corridor: int) -> bool:
    """Whether a corridor adjoins neither another corridor nor any room that could need it."""
    own = tree.nodes[corridor]
    for index in range(problem.first_cut):
        node = tree.nodes[index]
        is_served = (
            node.active and index != corridor and (node.kind == CORRIDOR or not node.passable)
        )
        if (
            is_served
            and node.kind != ALCOVE
            and gap_between(own, node, problem.door_width) < EPSILON
        ):
            return False
    return True


@compiled
def _what_moved(problem: FloorProblem, tree: Tree) -> tuple[Box, bool]:
    """A box round every passable leaf that moved, before and after, and whether there is any."""
    x0, y0, x1, y1 = FAR, FAR, -FAR, -FAR
    for entry in range(tree.touched):
        node, old = tree.nodes[tree.journal[entry]], tree.saved[tree.journal[entry]]
        if node.passable or old.passable:
            node.entrance_gap = wall_gap(
                problem.entrances, 0, problem.entrances.count, node, problem.door_width, 0.0
            ) * (tree.journal[entry] != problem.arrival)
            x0, y0 = min(x0, node.x0, old.x0), min(y0, node.y0, old.y0)
            x1, y1 = max(x1, node.x1, old.x1), max(y1, node.y1, old.y1)
            for state in (node, old):  # an alcove lies outside its room's cell
                if state.partner != NONE:
                    main = main_box_of(state)
                    for box in (main, leg_of(state) if state.has_leg else main):
                        x0, y0 = min(x0, box.x0), min(y0, box.y0)
                        x1, y1 = max(x1, box.x1), max(y1, box.y1)
    return Box(x0, y0, x1, y1), x0 < FAR


@compiled
def _gather_passable(problem: FloorProblem, tree: Tree) -> int:
    """List corridors and `through` rooms in the queue, and their rectangles side by side."""
    boxes, count = tree.scratch, 0
    through = problem.through_rooms
    for link in range(through.first, through.end + problem.first_cut - problem.first_spare):
        index = (
            problem.lists[link] if link < through.end else problem.first_spare + link - through.end
        )
        node = tree.nodes[index]
        if node.passable and node.active:
            opening = problem.corridor_width if node.kind == CORRIDOR else problem.door_width
            for part in range(1 + node.has_leg):
                box = leg_of(node) if part else main_box_of(node)
                boxes[_X0, count], boxes[_Y0, count], boxes[_X1, count], boxes[_Y1, count] = box
                tree.queue[count], boxes[_OPENING, count] = index, opening
                boxes[_DETOUR, count] = 0.0 if node.kind == CORRIDOR else _THROUGH_A_ROOM
                count += 1
    return count


@compiled
def _gathered(tree: Tree, entry: int) -> Box:
    boxes = tree.scratch
    return Box(boxes[_X0, entry], boxes[_Y0, entry], boxes[_X1, entry], boxes[_Y1, entry])


@compiled
def _find_doors(
    problem: FloorProblem, tree: Tree, node: Node, count: int, wants_corridor: bool
) -> None:
    node.door_gap = node.corridor_gap = 1.0
    for index in range(problem.spines.count):
        distance = gap_to(node, row(problem.spines, index), problem.door_width)
        node.door_gap = node.corridor_gap = min(node.door_gap, distance)
        if distance < EPSILON:
            return
    for entry in range(count):
        distance = gap_to(node, _gathered(tree, entry), problem.door_width)
        if distance < 1.0 and tree.queue[entry] != problem.blind_arrival:
            other = tree.nodes[tree.queue[entry]]
            distance = _door_gap(problem, node, other) if distance < EPSILON else distance
            node.door_gap = min(node.door_gap, distance)
            if other.kind == CORRIDOR:
                node.corridor_gap = min(node.corridor_gap, distance)
            if (node.corridor_gap if wants_corridor else node.door_gap) < EPSILON:
                return


@compiled
def _door_gap(problem: FloorProblem, a: Node, b: Node) -> float:
    width = problem.door_width
    distance = gap_between(a, b, width)
    if distance < EPSILON and (a.has_columns or b.has_columns):
        wall = overlap(main_box_of(a), main_box_of(b))
        return max(0.0, width - _clear_length(problem.columns, wall))
    return distance


@compiled
def _clear_length(columns: Boxes, wall: Box) -> float:
    """The length of a long stretch of `wall`, a flat box, that no column stands against."""
    for index in range(columns.count):
        blocked = overlap(row(columns, index), wall)
        if short_side(blocked) > -EPSILON and long_side(blocked) > EPSILON:
            before = Box(wall.x0, wall.y0, blocked.x0, blocked.y0)
            after = Box(blocked.x1, blocked.y1, wall.x1, wall.y1)
            wall = before if long_side(before) > long_side(after) else after
    return long_side(wall)


@compiled
def _breaks(problem: FloorProblem, tree: Tree, count: int) -> float:
    """The graded gaps in a minimum spanning tree of the passable leaves, and at the entrance.

    The tree grows from the spines, if there are any. It also counts the pieces of corridor.
    """
    boxes, totals = tree.scratch, tree.trial
    entrance = totals.corridor_entrance_gap = 0.0 if problem.is_entered else FAR
    for entry in range(count):
        boxes[_DISTANCE, entry] = _gap_to_spines(problem, tree, entry)
        node = tree.nodes[tree.queue[entry]]
        entrance = min(entrance, node.entrance_gap)
        if node.kind == CORRIDOR:
            totals.corridor_entrance_gap = min(totals.corridor_entrance_gap, node.entrance_gap)
    breaks, totals.pieces = graded(entrance, 3.0), min(problem.spines.count, 1)
    if not problem.spines.count:
        boxes[_DISTANCE, 0] = _THROUGH_A_ROOM
    for left in range(count - 1, -1, -1):  # Prim's algorithm, on those not yet joined
        nearest = 0
        for entry in range(left + 1):
            if boxes[_DISTANCE, entry] < boxes[_DISTANCE, nearest]:
                nearest = entry
            if boxes[_DISTANCE, nearest] == 0:
                break
        totals.pieces += boxes[_DISTANCE, nearest] > 0 and boxes[_DETOUR, nearest] == 0
        breaks += graded(boxes[_DISTANCE, nearest], 3.0)
        joined, opening = _gathered(tree, nearest), boxes[_OPENING, nearest]
        detour = boxes[_DETOUR, nearest]
        for field in range(len(boxes)):
            boxes[field, nearest] = boxes[field, left]
        for entry in range(left):
            distance = gap(joined, _gathered(tree, entry), min(opening, boxes[_OPENING, entry]))
            distance = distance if distance > EPSILON else detour + boxes[_DETOUR, entry]
            boxes[_DISTANCE, entry] = min(boxes[_DISTANCE, entry], distance)
    return breaks


@compiled
def _gap_to_spines(problem: FloorProblem, tree: Tree, entry: int) -> float:
    least, box, opening = FAR, _gathered(tree, entry), tree.scratch[_OPENING, entry]
    for index in range(problem.spines.count):
        least = min(least, gap(row(problem.spines, index), box, opening))
    return least if least > EPSILON else tree.scratch[_DETOUR, entry]


@compiled
def _reached_via(problem: FloorProblem, tree: Tree) -> float:
    """The graded count of the rooms with no door to circulation that a chain of `via` reaches."""
    nodes, total, waiting = tree.nodes, 0.0, 0
    for link in range(problem.via_rooms.first, problem.via_rooms.end):
        tree.queue[waiting] = problem.lists[link]
        nodes[problem.lists[link]].reached = False
        waiting += nodes[problem.lists[link]].door_gap >= EPSILON
    is_spreading = True
    while is_spreading:
        is_spreading = False
        for entry in range(waiting):
            node, need = nodes[tree.queue[entry]], problem.needs[tree.queue[entry]]
            for link in range(need.via.first, need.via.end):
                other = nodes[problem.lists[link]]
                is_open = not node.reached and (other.reached or other.door_gap < EPSILON)
                if is_open and _door_gap(problem, node, other) < EPSILON:
                    node.reached = is_spreading = True
                    total += graded(node.door_gap, 0.5)
    return total
