"""A leaf's shape: the one or two rectangles that stand for it, and its sizes."""

from framework_slicing._boxes import (
    Box,
    along,
    area_of,
    box_of,
    clear_of,
    gap,
    graded,
    largest_box,
    leg_of,
    length_on,
    long_side,
    main_box_of,
    overlap,
    row,
    short_side,
)
from framework_slicing._compiling import compiled
from framework_slicing._records import (
    EPSILON,
    NONE,
    Boxes,
    FloorProblem,
    Node,
    RoomNeeds,
    Tree,
    X,
    Y,
)

_NARROWEST_ALCOVE = 1.1  # metres, which takes a door
_JOG = 0.45  # metres; a shorter step in a wall looks like a mistake
_JOG_CORNERS = 8.0  # the number of corners that such a step counts as
_SMALLEST_LEG = 0.1  # square metres
_USEFUL_LEG = 2.2  # metres wide


@compiled
def shape_room(problem: FloorProblem, tree: Tree, node: Node, need: RoomNeeds) -> None:
    """Measure a room with its alcove, and set its cost to that of its outline."""
    box, area = box_of(node), node.area
    main = box if node.solid else largest_box(problem.maximal_boxes, box)
    clear = main if node.solid else clear_of(problem.columns, main)
    node.has_columns = area_of(clear) < area_of(main)
    node.has_leg, node.violation, corners = False, 0.0, 0.0
    _set_main_box(node, main)
    if node.partner != NONE:
        alcove = tree.nodes[node.partner]
        corners = _join(problem, node, alcove)
        box, area = _around(box, box_of(alcove)), area + alcove.area
    elif need.alcove_chance and not (node.solid or node.has_columns):
        corners = 2.0 * _find_leg(problem, node, problem.door_width)
    width = short_side(clear) if node.has_columns else width_of(node)
    node.violation += graded(need.least_width - width, 0.5)

    whole = max(area_of(box), EPSILON)
    # What lies outside both rectangles is a nook at best, and at worst cut off from the room.
    node.cost = problem.weights.stray_floor * max(0.0, area - covered(node)) / whole
    node.cost += problem.weights.bends * corners
    node.filled = area / whole
    if problem.inner_wall:
        box = _between_faces(problem, box)
    node.under_walls = whole - area_of(box)
    node.sized = max(area - node.under_walls, 0.0)
    node.proportion = long_side(box) / max(short_side(box), 0.05)


@compiled
def shape_corridor(problem: FloorProblem, node: Node) -> None:
    box = box_of(node)
    if not node.solid:
        box = clear_of(problem.columns, largest_box(problem.maximal_boxes, box))
    _set_main_box(node, box)
    node.has_leg = False
    if node.area > covered(node) + _SMALLEST_LEG:
        _find_leg(problem, node, problem.corridor_width)


@compiled
def width_of(node: Node) -> float:
    return max(short_side(main_box_of(node)), short_side(leg_of(node)) if node.has_leg else 0.0)


@compiled
def covered(node: Node) -> float:
    """The area of a leaf's rectangles."""
    main, leg = main_box_of(node), leg_of(node)
    return area_of(main) + (area_of(leg) - area_of(overlap(main, leg)) if node.has_leg else 0.0)


@compiled
def gap_to(node: Node, box: Box, length: float) -> float:
    """How far a leaf is from sharing a wall of `length` with `box`."""
    distance = gap(main_box_of(node), box, length)
    return min(distance, gap(leg_of(node), box, length)) if node.has_leg else distance


@compiled
def gap_between(a: Node, b: Node, length: float) -> float:
    distance = gap_to(a, main_box_of(b), length)
    return min(distance, gap_to(a, leg_of(b), length)) if b.has_leg else distance


@compiled
def _set_main_box(node: Node, main: Box) -> None:
    node.main_x0, node.main_y0, node.main_x1, node.main_y1 = main


@compiled
def _set_leg(node: Node, leg: Box) -> None:
    node.leg_x0, node.leg_y0, node.leg_x1, node.leg_y1 = leg
    node.has_leg = True


@compiled
def _around(a: Box, b: Box) -> Box:
    return Box(min(a.x0, b.x0), min(a.y0, b.y0), max(a.x1, b.x1), max(a.y1, b.y1))


@compiled
def _find_leg(problem: FloorProblem, node: Node, width: float) -> bool:
    """Where the outline bends a cell, find the box that adds most and is joined over `width`."""
    box, main, most = box_of(node), main_box_of(node), _SMALLEST_LEG
    for index in range(problem.maximal_boxes.count):
        piece = overlap(row(problem.maximal_boxes, index), box)
        joint = overlap(piece, main)
        added = area_of(piece) - area_of(joint)
        if (
            added > most
            and short_side(joint) > width - EPSILON
            and _is_free(problem.columns, piece)
        ):
            most = added
            _set_leg(node, piece)
    return node.has_leg


@compiled
def _is_free(columns: Boxes, box: Box) -> bool:
    return area_of(clear_of(columns, box)) >= area_of(box)


@compiled
def _join(problem: FloorProblem, node: Node, alcove: Node) -> float:
    """Make an L, a T or one rectangle of a room and its alcove. Returns the corners added."""
    main = main_box_of(node)
    added = box_of(alcove) if alcove.solid else largest_box(problem.maximal_boxes, box_of(alcove))
    distance = gap(main, added, _NARROWEST_ALCOVE)
    if distance > EPSILON or node.has_columns or not _is_free(problem.columns, added):
        node.violation = graded(distance + 0.01, 0.5)
        return 0.0
    wall = overlap(main, added)
    axis = X if wall.x1 - wall.x0 < wall.y1 - wall.y0 else Y
    a, b = along(main, axis), along(added, axis)
    wide, narrow = (a, b) if a.y1 - a.y0 > b.y1 - b.y0 else (b, a)
    below, above = narrow.y0 - wide.y0, wide.y1 - narrow.y1
    node.violation = graded(-min(below, above), 0.5)  # a Z
    through = Box(min(a.x0, b.x0), max(a.y0, b.y0), max(a.x1, b.x1), min(a.y1, b.y1))
    if max(below, above) < EPSILON:
        _set_main_box(node, along(through, axis))
        return 0.0
    _set_main_box(node, along(wide, axis))
    _set_leg(node, along(through, axis))
    reach, breadth = narrow.x1 - narrow.x0, narrow.y1 - narrow.y0
    corners = _step(below) + _step(above) + _step(reach) + _step(wide.x1 - wide.x0) - 4
    # A long thin leg is a passage, and no part of a room.
    return corners + _JOG_CORNERS * max(0.0, _USEFUL_LEG - breadth) * reach / _USEFUL_LEG


@compiled
def _step(length: float) -> float:
    return 0.0 if length < EPSILON else _JOG_CORNERS if length < _JOG else 2.0


@compiled
def _between_faces(problem: FloorProblem, box: Box) -> Box:
    """A box as large as the clear floor in `box`."""
    width, height = max(box.x1 - box.x0, 0.05), max(box.y1 - box.y0, 0.05)
    upright, level = length_on(problem.outline, box)
    thicker = (problem.outer_wall - problem.inner_wall) / 2
    width, height = (
        width - problem.inner_wall - thicker * upright / height,
        height - problem.inner_wall - thicker * level / width,
    )
    return Box(0.0, 0.0, width, height)
