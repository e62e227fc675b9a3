"""Grows a tree from random keys: rows of rooms, along corridors that branch from the entrance."""

from typing import NamedTuple

from framework_slicing._boxes import Box, along, box_of, dividing_line, floor_within, overlap, row
from framework_slicing._compiling import compiled
from framework_slicing._placement import give_cell
from framework_slicing._records import (
    EPSILON,
    Boxes,
    Floats,
    FloorProblem,
    Indices,
    Node,
    Tree,
    X,
    Y,
)
from framework_slicing._spare_moves import open_corridor
from framework_slicing._tree import attach

# The first room of each undivided part of the floor stands for that part. These columns of `parts`
# say, by place in the order, where the part ends and which of its sides have a corridor.
_END, _FRONTS = range(2)
_ACROSS_X = 0b0101  # sides are bits, in the order west, south, east, north


class CutKeys(NamedTuple):
    depth: float
    place: float
    corridor: float
    anchor: float


@compiled
def grow(
    problem: FloorProblem, tree: Tree, order: Indices, choices: Floats, parts: Indices
) -> None:
    """Build a blank tree from an order of rooms and a row of `CutKeys` for each cut.

    `parts` comes with the end of each block's run of rooms.
    """
    first = 0
    for index in range(problem.first_top, problem.node_count):
        top, root = tree.nodes[index], tree.nodes[order[first]]
        top.low, root.parent = order[first], index
        give_cell(problem, root, box_of(top), False)
        parts[first, _FRONTS] = _sides_on(problem.spines, box_of(top))
        first = parts[first, _END]
    first, corridor = 0, problem.first_spare
    for number in range(len(order) - (problem.node_count - problem.first_top)):
        while parts[first, _END] == first + 1:
            first += 1
        end, fronts, cell = parts[first, _END], parts[first, _FRONTS], tree.nodes[order[first]]
        keys = CutKeys(
            choices[number, 0], choices[number, 1], choices[number, 2], choices[number, 3]
        )
        mean_area = _wanted_area(problem, order, first, end) / (end - first)
        depth = mean_area**0.5 * (0.8 + 0.7 * keys.depth)
        axis, at, has_corridor = _choose_cut(
            problem, cell, fronts, depth, keys, not (number or fronts)
        )
        has_corridor &= corridor < problem.first_cut

        cut = problem.first_cut + number
        middle = first + _split(problem, tree, order[first:end], cut, axis, at)
        parts[first, _END], parts[middle, _END] = middle, end
        parts[first, _FRONTS] = fronts & ~(4 << axis) | has_corridor << (axis + 2)
        parts[middle, _FRONTS] = fronts & ~(1 << axis) | has_corridor << axis
        if has_corridor:  # the larger half gives up the floor for it
            is_low = cell.area > tree.nodes[order[middle]].area
            open_corridor(
                problem, tree, corridor, order[first if is_low else middle], axis + 2 * is_low
            )
            corridor += 1


@compiled
def _sides_on(spines: Boxes, box: Box) -> int:
    sides = 0
    for index in range(spines.count):
        wall = overlap(row(spines, index), box)
        for axis in (X, Y):
            seen, cell = along(wall, axis), along(box, axis)
            if abs(seen.x1 - seen.x0) < 0.01 and seen.y1 - seen.y0 > 0.5 * (cell.y1 - cell.y0):
                sides |= (1 if seen.x0 < (cell.x0 + cell.x1) / 2 else 4) << axis
    return sides


@compiled
def _split(
    problem: FloorProblem, tree: Tree, rooms: Indices, cut: int, axis: int, at: float
) -> int:
    """Cut the cell that `rooms` share, near `at`. Returns how many of them go on the low side."""
    cell = tree.nodes[rooms[0]]
    box, area, seen = box_of(cell), cell.area, along(box_of(cell), axis)
    wanted = _wanted_area(problem, rooms, 0, len(rooms))
    low_area = floor_within(problem.tiles, along(Box(seen.x0, seen.y0, at, seen.y1), axis))[1]
    middle = _balance(problem, rooms, wanted * low_area / max(area, EPSILON))
    attach(tree, rooms[middle], cut, rooms[0], axis + 2)
    tree.nodes[cut].anchored = _is_corner(problem.corners, axis, at)
    if not tree.nodes[cut].anchored:
        share = _wanted_area(problem, rooms, 0, middle) / wanted
        at = dividing_line(problem.tiles, box, axis, area, share * area)
    give_cell(problem, cell, along(Box(seen.x0, seen.y0, at, seen.y1), axis), False)
    give_cell(
        problem, tree.nodes[rooms[middle]], along(Box(at, seen.y0, seen.x1, seen.y1), axis), False
    )
    return middle


@compiled
def _choose_cut(
    problem: FloorProblem, cell: Node, fronts: int, depth: float, keys: CutKeys, is_first: bool
) -> tuple[int, float, bool]:
    """The axis and place of a cut, and whether it carries a corridor."""
    box = box_of(cell)
    width, height = box.x1 - box.x0, box.y1 - box.y0
    faces_x, faces_y = fronts & _ACROSS_X != 0, fronts & _ACROSS_X << 1 != 0
    # A cut runs away from a corridor, so that both halves keep it; with none, along the cell.
    axis = X if width < height else Y
    if faces_x != faces_y:
        axis = Y if faces_x else X
    elif faces_x:
        axis = 1 - axis
    if is_first and 0 < problem.entrances.count <= 2 and not problem.spines.count:
        door = row(problem.entrances, 0)
        axis = X if abs(door.x1 - door.x0) > abs(door.y1 - door.y0) else Y
        return axis, (along(door, axis).x0 + along(door, axis).x1) / 2, keys.corridor < 0.9
    seen = along(box, axis)
    length, reach = seen.x1 - seen.x0, seen.y1 - seen.y0
    at = seen.x0 + length * (0.3 + 0.4 * keys.place)
    if not cell.solid and keys.anchor < 0.8:
        at = _nearest_corner(problem.corners, seen, axis, at, depth / 2)
    both_ends = _ACROSS_X << (1 - axis)
    is_deep = reach > (2.6 if fronts & both_ends == both_ends else 1.5) * depth
    return axis, at, not fronts or (is_deep and (length < 3.2 * depth or keys.corridor < 0.3))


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
def _wanted_area(problem: FloorProblem, order: Indices, first: int, end: int) -> float:
    total = 0.0
    for place in range(first, end):
        total += problem.needs[order[place]].area
    return total


@compiled
def _balance(problem: FloorProblem, rooms: Indices, area: float) -> int:
    """How many of the first `rooms` want about `area`, leaving at least one on each side."""
    count, area = 1, area - problem.needs[rooms[0]].area
    while count < len(rooms) - 1 and area > problem.needs[rooms[count]].area / 2:
        area -= problem.needs[rooms[count]].area
        count += 1
    return count
