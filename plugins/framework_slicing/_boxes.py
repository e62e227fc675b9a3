"""Axis-aligned boxes, and the free floor measured through them."""

from typing import NamedTuple

from framework_slicing._compiling import compiled
from framework_slicing._records import EPSILON, STEP, Boxes, Node, X

FAR = 1e9


class Box(NamedTuple):
    x0: float
    y0: float
    x1: float
    y1: float


@compiled
def box_of(node: Node) -> Box:
    return Box(node.x0, node.y0, node.x1, node.y1)


@compiled
def main_box_of(node: Node) -> Box:
    return Box(node.main_x0, node.main_y0, node.main_x1, node.main_y1)


@compiled
def leg_of(node: Node) -> Box:
    return Box(node.leg_x0, node.leg_y0, node.leg_x1, node.leg_y1)


@compiled
def row(boxes: Boxes, index: int) -> Box:
    rows = boxes.rows
    return Box(rows[index, 0], rows[index, 1], rows[index, 2], rows[index, 3])


@compiled
def along(box: Box, axis: int) -> Box:
    """`box` seen so that `axis` is its x. Doing it twice undoes it."""
    return box if axis == X else Box(box.y0, box.x0, box.y1, box.x1)


@compiled
def overlap(a: Box, b: Box) -> Box:
    """The intersection of two boxes. A side is negative if they do not meet."""
    return Box(max(a.x0, b.x0), max(a.y0, b.y0), min(a.x1, b.x1), min(a.y1, b.y1))


@compiled
def area_of(box: Box) -> float:
    return max(box.x1 - box.x0, 0.0) * max(box.y1 - box.y0, 0.0)


@compiled
def short_side(box: Box) -> float:
    return min(box.x1 - box.x0, box.y1 - box.y0)


@compiled
def long_side(box: Box) -> float:
    return max(box.x1 - box.x0, box.y1 - box.y0)


@compiled
def gap(a: Box, b: Box, length: float) -> float:
    """How far two boxes must move to share a wall of `length`."""
    shared = overlap(a, b)
    return max(-short_side(shared), 0.0) + max(length - long_side(shared), 0.0)


@compiled
def graded(distance: float, scale: float) -> float:
    """A penalty of 0 for a closed gap, and else from a half to 1, so that getting nearer pays."""
    return 0.0 if distance < EPSILON else 1.0 - 0.5 * scale / (scale + distance)


@compiled
def floor_within(tiles: Boxes, box: Box) -> tuple[Box, float]:
    """The bounds and the area of the free floor within `box`."""
    x0, y0, x1, y1, area = FAR, FAR, -FAR, -FAR, 0.0
    for index in range(tiles.count):
        piece = overlap(row(tiles, index), box)
        if short_side(piece) > EPSILON:
            x0, y0 = min(x0, piece.x0), min(y0, piece.y0)
            x1, y1 = max(x1, piece.x1), max(y1, piece.y1)
            area += area_of(piece)
    return (Box(x0, y0, x1, y1) if area else Box(box.x0, box.y0, box.x0, box.y0)), area


@compiled
def dividing_line(tiles: Boxes, box: Box, axis: int, total: float, wanted: float) -> float:
    """Where to cut the floor in `box`, of area `total`, to leave `wanted` on the low side."""
    seen = along(box, axis)
    low, high, area_low, area_high = seen.x0, seen.x1, 0.0, total
    at = low
    for _ in range(8):  # false position: the area is piecewise linear in the cut
        at = low + (high - low) * (wanted - area_low) / max(area_high - area_low, EPSILON)
        part, area = along(Box(seen.x0, seen.y0, at, seen.y1), axis), 0.0
        for index in range(tiles.count):
            area += area_of(overlap(row(tiles, index), part))
        if abs(area - wanted) < 1e-3 * total:
            break
        if area < wanted:
            low, area_low = at, area
        else:
            high, area_high = at, area
    return at


@compiled
def largest_box(maximal_boxes: Boxes, box: Box) -> Box:
    """The largest box of free floor within `box`."""
    best, most = Box(box.x0, box.y0, box.x0, box.y0), 0.0
    for index in range(maximal_boxes.count):
        piece = overlap(row(maximal_boxes, index), box)
        if area_of(piece) > most:
            best, most = piece, area_of(piece)
    return best


@compiled
def clear_of(columns: Boxes, box: Box) -> Box:
    """A large part of `box` that no column stands in."""
    for index in range(columns.count):
        column = row(columns, index)
        if short_side(overlap(column, box)) > EPSILON:
            best = Box(box.x0, box.y0, max(column.x0, box.x0), box.y1)
            for part in (
                Box(column.x1, box.y0, box.x1, box.y1),
                Box(box.x0, box.y0, box.x1, column.y0),
                Box(box.x0, column.y1, box.x1, box.y1),
            ):
                if area_of(part) > area_of(best):
                    best = part
            box = best
    return box


@compiled
def wall_gap(walls: Boxes, first: int, end: int, node: Node, length: float, depth: float) -> float:
    """How far a leaf is from having `length` of any of some `walls`, and `depth` behind it."""
    least = FAR
    for index in range(first, end):
        wall = row(walls, index)
        if _is_slanted(wall):
            least = min(least, max(0.0, length - _slanted_length(wall, box_of(node))))
            continue
        for part in range(1 + node.has_leg):
            box = leg_of(node) if part else main_box_of(node)
            behind = box.x1 - box.x0 if wall.x0 == wall.x1 else box.y1 - box.y0
            least = min(least, gap(wall, box, length) + max(depth - behind, 0.0))
        if least < EPSILON:
            break
    return least


@compiled
def length_on(walls: Boxes, box: Box) -> tuple[float, float]:
    """How much of `box` lies on the upright ones of `walls`, and on the level ones."""
    upright = level = 0.0
    for index in range(walls.count):
        wall = row(walls, index)
        shared = overlap(wall, box)
        if not _is_slanted(wall) and short_side(shared) > -EPSILON:
            upright += shared.y1 - shared.y0
            level += shared.x1 - shared.x0
    return upright, level


@compiled
def length_within(walls: Boxes, box: Box) -> tuple[float, float]:
    """`length_on`, with each slanted wall counted as upright or level, whichever it is nearer."""
    upright, level = length_on(walls, box)
    for index in range(walls.count):
        wall = row(walls, index)
        if _is_slanted(wall):
            length = max(0.0, _slanted_length(wall, box))
            is_upright = abs(wall.x1 - wall.x0) < abs(wall.y1 - wall.y0)
            upright, level = upright + length * is_upright, level + length * (not is_upright)
    return upright, level


@compiled
def _is_slanted(wall: Box) -> bool:
    return wall.x0 != wall.x1 and wall.y0 != wall.y1


@compiled
def _slanted_length(wall: Box, box: Box) -> float:
    """How much of a slanted wall lies in `box`. It is negative for one that passes by."""
    dx, dy = wall.x1 - wall.x0, wall.y1 - wall.y0
    # The box follows the steps that stand for the wall, so it may stop half a step short.
    reach_x, reach_y = (0.0, STEP / 2) if abs(dx) > abs(dy) else (STEP / 2, 0.0)
    left, right = (box.x0 - reach_x - wall.x0) / dx, (box.x1 + reach_x - wall.x0) / dx
    bottom, top = (box.y0 - reach_y - wall.y0) / dy, (box.y1 + reach_y - wall.y0) / dy
    enters = max(0.0, min(left, right), min(bottom, top))
    leaves = min(1.0, max(left, right), max(bottom, top))
    return (leaves - enters) * (dx * dx + dy * dy) ** 0.5
