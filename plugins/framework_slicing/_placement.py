"""Gives each node of a subtree its cell."""

from framework_slicing._boxes import (
    Box,
    along,
    area_of,
    box_of,
    clear_of,
    dividing_line,
    floor_within,
    largest_box,
)
from framework_slicing._compiling import compiled, standalone
from framework_slicing._records import (
    CORRIDOR,
    CUT,
    EPSILON,
    NONE,
    ROOM,
    Boxes,
    FloorProblem,
    Node,
    RoomNeeds,
    Tree,
)
from framework_slicing._tree import edit, set_cell, subtree

_SNAP = 0.3  # metres; a cut any nearer to a corner would leave a sliver
_MAX_AREA_ERROR = 0.01  # of the area being divided
_JUST_UNDER = 0.98
_MIN_STRETCH = 0.3  # the share of its claim that a corridor keeps when rooms need the floor


@standalone
def lay_out(problem: FloorProblem, tree: Tree, root: int, afresh: bool) -> None:
    """Divide `root`'s cell among its leaves.

    Rooms claim the area that they had, so that what a move left alone stays in place. With
    `afresh`, they claim the area that they want.
    """
    count = subtree(tree, root)
    for entry in range(count):
        index = tree.queue[entry]
        node = edit(tree, index)
        if afresh and node.kind == ROOM:
            node.rigid = _wanted(tree, node, problem.needs[index])
    # A slim corridor's area is known only once it is placed, so a poor guess needs a second pass.
    for _ in range(2):
        _add_up_claims(tree, count)
        area_error = 0.0
        for entry in range(count):
            node = tree.nodes[tree.queue[entry]]
            if node.kind == CUT:
                _divide(problem, node, tree.nodes[node.low], tree.nodes[node.high])
            elif node.kind == CORRIDOR and node.slim:
                area_error += abs(node.area - node.rigid)
                node.rigid = node.area
        if area_error < _MAX_AREA_ERROR * tree.nodes[root].area:
            break


@compiled
def _wanted(tree: Tree, node: Node, need: RoomNeeds) -> float:
    """The area for a room's own cell, including its walls but not its alcove."""
    area = min(max(need.area * tree.trial.growth, need.min_area), need.max_area * _JUST_UNDER)
    area += node.under_walls
    return area if node.partner == NONE else max(area - tree.nodes[node.partner].rigid, 0.3 * area)


@compiled
def _add_up_claims(tree: Tree, count: int) -> None:
    for entry in range(count - 1, -1, -1):
        node = tree.nodes[tree.queue[entry]]
        if node.kind == CUT:
            low, high = tree.nodes[node.low], tree.nodes[node.high]
            node.rigid, node.elastic = low.rigid + high.rigid, low.elastic + high.elastic


@compiled
def _divide(problem: FloorProblem, cut: Node, low: Node, high: Node) -> None:
    box, seen = box_of(cut), along(box_of(cut), cut.axis)
    share = _low_share(cut, low)
    if cut.solid:
        at = seen.x0 + share * (seen.x1 - seen.x0)
    else:
        at = dividing_line(problem.tiles, box, cut.axis, cut.area, share * cut.area)

    width = min(problem.corridor_width, seen.x1 - seen.x0)
    least = seen.x0 + (width if low.kind == CORRIDOR else 0.0)
    most = seen.x1 - (width if high.kind == CORRIDOR else 0.0)
    if low.kind == CORRIDOR and low.slim:
        at = seen.x0 + problem.usual_width
    elif high.kind == CORRIDOR and high.slim:
        at = seen.x1 - problem.usual_width
    at = max(least, min(at, most))
    if not cut.solid:
        at = _snapped(problem.corners, cut, Box(least, seen.y0, most, seen.y1), at)

    cut.at = at
    give_cell(problem, low, along(Box(seen.x0, seen.y0, at, seen.y1), cut.axis), cut.solid)
    give_cell(problem, high, along(Box(at, seen.y0, seen.x1, seen.y1), cut.axis), cut.solid)


@compiled
def _low_share(cut: Node, low: Node) -> float:
    stretch = max((cut.area - cut.rigid) / max(cut.elastic, EPSILON), _MIN_STRETCH)
    return (low.rigid + stretch * low.elastic) / max(cut.rigid + stretch * cut.elastic, EPSILON)


@compiled
def _snapped(corners: Boxes, cut: Node, allowed: Box, at: float) -> float:
    """The line through the nearest corner in `allowed`, a box seen along the cut's axis."""
    seen = along(box_of(cut), cut.axis)
    first = max(allowed.x0 - EPSILON, seen.x0 + EPSILON)
    last = min(allowed.x1 + EPSILON, seen.x1 - EPSILON)
    best, reach = at, (seen.x1 - seen.x0 if cut.anchored else _SNAP)
    for index in range(corners.count):
        x, y = corners.rows[index, cut.axis], corners.rows[index, 1 - cut.axis]
        is_inside = first < x < last and seen.y0 - EPSILON < y < seen.y1 + EPSILON
        if is_inside and abs(x - at) < reach:
            best, reach = x, abs(x - at)
    return best


@compiled
def give_cell(problem: FloorProblem, node: Node, box: Box, is_solid: bool) -> None:
    area = area_of(box)
    if not is_solid:
        box, area = floor_within(problem.tiles, box)
        is_full = area > area_of(box) - EPSILON
        is_solid = is_full and _is_clear(problem.maximal_boxes, problem.columns, box)
    set_cell(node, box, area, is_solid)


@compiled
def _is_clear(maximal_boxes: Boxes, columns: Boxes, box: Box) -> bool:
    return area_of(clear_of(columns, largest_box(maximal_boxes, box))) > area_of(box) - EPSILON
