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
    Need,
    Node,
    Site,
    Tree,
)
from framework_slicing._tree import edit, set_cell, subtree

_SNAP = 0.3  # metres; a cut any nearer to a corner would leave a sliver
_TOLERATED_SURPRISE = 0.01  # of the area being divided
_JUST_UNDER = 0.98
_LEAST_STRETCH = 0.3  # of their claim, that corridors keep when rooms need the floor


@standalone
def lay_out(site: Site, tree: Tree, root: int, afresh: bool) -> None:
    """Divide `root`'s cell among its leaves.

    Rooms claim the area they had, so that what a move left alone stays put; `afresh`, they claim
    the area they want.
    """
    count = subtree(tree, root)
    for entry in range(count):
        index = tree.queue[entry]
        node = edit(tree, index)
        if afresh and node.kind == ROOM:
            node.rigid = _wanted(tree, node, site.needs[index])
    # A slim corridor's area is known only once it is placed, so a poor guess earns a second pass.
    for _ in range(2):
        _add_up_claims(tree, count)
        surprise = 0.0
        for entry in range(count):
            node = tree.nodes[tree.queue[entry]]
            if node.kind == CUT:
                _divide(site, node, tree.nodes[node.low], tree.nodes[node.high])
            elif node.kind == CORRIDOR and node.slim:
                surprise += abs(node.area - node.rigid)
                node.rigid = node.area
        if surprise < _TOLERATED_SURPRISE * tree.nodes[root].area:
            break


@compiled
def _wanted(tree: Tree, node: Node, need: Need) -> float:
    """The area for a room's own cell, which has its walls in it and its alcove not."""
    area = min(max(need.area * tree.trial.growth, need.least_area), need.most_area * _JUST_UNDER)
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
def _divide(site: Site, cut: Node, low: Node, high: Node) -> None:
    box, seen = box_of(cut), along(box_of(cut), cut.axis)
    share = _low_share(cut, low)
    if cut.solid:
        at = seen.x0 + share * (seen.x1 - seen.x0)
    else:
        at = dividing_line(site.tiles, box, cut.axis, cut.area, share * cut.area)

    width = min(site.corridor_width, seen.x1 - seen.x0)
    least = seen.x0 + (width if low.kind == CORRIDOR else 0.0)
    most = seen.x1 - (width if high.kind == CORRIDOR else 0.0)
    if low.kind == CORRIDOR and low.slim:
        at = seen.x0 + site.usual_width
    elif high.kind == CORRIDOR and high.slim:
        at = seen.x1 - site.usual_width
    at = max(least, min(at, most))
    if not cut.solid:
        at = _snapped(site.corners, cut, Box(least, seen.y0, most, seen.y1), at)

    cut.at = at
    give_cell(site, low, along(Box(seen.x0, seen.y0, at, seen.y1), cut.axis), cut.solid)
    give_cell(site, high, along(Box(at, seen.y0, seen.x1, seen.y1), cut.axis), cut.solid)


@compiled
def _low_share(cut: Node, low: Node) -> float:
    stretch = max((cut.area - cut.rigid) / max(cut.elastic, EPSILON), _LEAST_STRETCH)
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
def give_cell(site: Site, node: Node, box: Box, is_solid: bool) -> None:
    area = area_of(box)
    if not is_solid:
        box, area = floor_within(site.tiles, box)
        is_solid = area > area_of(box) - EPSILON and _is_clear(site.bays, site.columns, box)
    set_cell(node, box, area, is_solid)


@compiled
def _is_clear(bays: Boxes, columns: Boxes, box: Box) -> bool:
    return area_of(clear_of(columns, largest_box(bays, box))) > area_of(box) - EPSILON
