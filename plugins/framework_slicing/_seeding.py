"""Grows a tree from random keys: rows of rooms, along corridors that branch from the entrance."""

from framework_slicing._boxes import Box, along, box_of, dividing_line, floor_within, row
from framework_slicing._moves import open_hall
from framework_slicing._placement import give_cell
from framework_slicing._records import (
    EPSILON,
    Boxes,
    Floats,
    Indices,
    Node,
    Site,
    Tree,
    X,
    Y,
    compiled,
)
from framework_slicing._tree import attach

# Each part of the floor that is yet to be divided is stood for by its first room. These columns of
# `parts` say, by place in the order, where that part ends and which of its sides have a corridor.
_END, _FRONTS = range(2)


@compiled
def grow(site: Site, tree: Tree, order: Indices, choices: Floats, parts: Indices) -> None:
    """Build a blank tree from an order of rooms and three keys for each place in it."""
    nodes = tree.nodes
    nodes[site.top].low, nodes[order[0]].parent = order[0], site.top
    give_cell(site, nodes[order[0]], box_of(nodes[site.top]), False)
    parts[0, _END], parts[0, _FRONTS] = len(order), 0
    first, cuts, hall = 0, 0, site.first_hall
    while first < len(order):
        end, fronts, cell = parts[first, _END], parts[first, _FRONTS], nodes[order[first]]
        if end - first == 1:
            first += 1
            continue
        keys = Box(choices[cuts, 0], choices[cuts, 1], choices[cuts, 2], choices[cuts, 3])
        wanted = _wanted_area(site, order, first, end)
        depth = (wanted / (end - first)) ** 0.5 * (0.8 + 0.7 * keys.x0)
        axis, at, has_hall = _choose_cut(site, cell, fronts, depth, keys, first + cuts == 0)
        seen = along(box_of(cell), axis)
        low_area = floor_within(site.tiles, along(Box(seen.x0, seen.y0, at, seen.y1), axis))[1]
        middle = _balance(site, order, first, end, wanted * low_area / max(cell.area, EPSILON))
        has_hall &= hall < site.first_cut

        cut = site.first_cut + cuts
        attach(tree, order[middle], cut, order[first], axis + 2)
        nodes[cut].anchored = _is_corner(site.corners, axis, at)
        share = _wanted_area(site, order, first, middle) / wanted
        if not nodes[cut].anchored:
            at = dividing_line(site.tiles, box_of(cell), axis, cell.area, share * cell.area)
        give_cell(site, nodes[order[middle]], along(Box(at, seen.y0, seen.x1, seen.y1), axis), False)
        give_cell(site, cell, along(Box(seen.x0, seen.y0, at, seen.y1), axis), False)
        parts[middle, _END], parts[first, _END] = end, middle
        parts[middle, _FRONTS] = fronts & ~(1 << axis) | has_hall << axis
        parts[first, _FRONTS] = fronts & ~(4 << axis) | has_hall << (axis + 2)
        cuts += 1
        if has_hall:
            on_low_side = share > 0.5
            target = order[first] if on_low_side else order[middle]
            open_hall(site, tree, hall, target, axis + 2 * on_low_side)
            hall += 1


@compiled
def _choose_cut(
    site: Site, cell: Node, fronts: int, depth: float, keys: Box, is_first: bool
) -> tuple[int, float, bool]:
    """The axis and place of a cut, and whether it carries a corridor."""
    box = box_of(cell)
    width, height = box.x1 - box.x0, box.y1 - box.y0
    faces_x, faces_y = fronts & 0b0101, fronts & 0b1010
    # A cut runs away from a corridor, so that both halves keep it; with none, along the cell.
    axis = (Y if width < height else X) if bool(faces_x) == bool(faces_y) == True else (Y if faces_x else X)
    if not fronts:
        axis = X if width < height else Y
    if is_first and site.entrances.count <= 2:
        door = row(site.entrances, 0)
        axis = X if abs(door.x1 - door.x0) > abs(door.y1 - door.y0) else Y
        return axis, (along(door, axis).x0 + along(door, axis).x1) / 2, keys.x1 < 0.9
    seen = along(box, axis)
    length, reach = seen.x1 - seen.x0, seen.y1 - seen.y0
    at = seen.x0 + length * (0.3 + 0.4 * keys.y0)
    if not cell.solid and keys.y1 < 0.8:
        at = _nearest_corner(site.corners, seen, axis, at, depth / 2)
    from_both_ends = fronts & (0b1010 >> axis) == 0b1010 >> axis
    is_deep = reach > (2.6 if from_both_ends else 1.5) * depth
    return axis, at, not fronts or (is_deep and (length < 3.2 * depth or keys.x1 < 0.3))


@compiled
def _nearest_corner(corners: Boxes, seen: Box, axis: int, at: float, margin: float) -> float:
    best, least = at, 1e9
    for index in range(corners.count):
        x, y = corners.rows[index, axis], corners.rows[index, 1 - axis]
        is_inside = seen.x0 + margin < x < seen.x1 - margin and seen.y0 <= y <= seen.y1
        if is_inside and abs(x - at) < least:
            best, least = x, abs(x - at)
    return best


@compiled
def _is_corner(corners: Boxes, axis: int, at: float) -> bool:
    for index in range(corners.count):  # noqa: SIM110 - numba has no generator expressions
        if corners.rows[index, axis] == at:
            return True
    return False


@compiled
def _wanted_area(site: Site, order: Indices, first: int, end: int) -> float:
    total = 0.0
    for place in range(first, end):
        total += site.needs[order[place]].area
    return total


@compiled
def _balance(site: Site, order: Indices, first: int, end: int, area: float) -> int:
    """Where to split a run of rooms so that the first ones want about `area`."""
    middle, area = first + 1, area - site.needs[order[first]].area
    while middle < end - 1 and area > site.needs[order[middle]].area / 2:
        area -= site.needs[order[middle]].area
        middle += 1
    return middle
