"""The walls that could carry corridor, found and ranked as the plain corridor does."""

from __future__ import annotations

from typing import NamedTuple

from framework_corridor._compiled._compiling import compiled, compiled_without_allocation
from framework_corridor._compiled._floor import NOWHERE, OUTSIDE, Array, FloorArrays, snapped
from framework_corridor._compiled._graph import is_near
from framework_corridor._compiled._grid import Grid, GridWall, label_at, length_of
from framework_corridor._lanes import FRONTAGE, ONE_SIDED, PROBE, SQUEEZES


class GridLane(NamedTuple):
    """A wall, and the strip of corridor that it could carry."""

    drawback: int
    length: float
    wall: GridWall
    shift: float
    """How far to the wall's left the strip's centre line lies."""


@compiled
def lanes_of(walls: list[GridWall], extents: Array, floor: FloorArrays) -> list[GridLane]:
    half = floor.access.corridor_width / 2
    lanes = []
    for wall in _with_entrance_segments(walls, floor.access.entrance, max(2 * half, FRONTAGE)):
        for shift in (0.0, half, -half):
            if _is_clear(wall, shift, half, floor.blocks):
                drawback = _drawback(wall, shift, half, extents, floor.least_widths)
                lanes.append(GridLane(drawback, length_of(wall), wall, shift))
                break
    for index in range(1, len(lanes)):  # by insertion, which compiles faster than list.sort
        lane, place = lanes[index], index
        while place and _precedes(lane, lanes[place - 1]):
            lanes[place] = lanes[place - 1]
            place -= 1
        lanes[place] = lane
    return lanes


@compiled
def cap(wall: GridWall, shift: float, half: float, end: int) -> GridWall:
    """The line across a strip at one of its ends."""
    x, y = (wall.x1, wall.y1) if end else (wall.x0, wall.y0)
    if wall.y0 == wall.y1:
        return GridWall(x, y + shift - half, x, y + shift + half, wall.left, wall.right)
    return GridWall(x - shift - half, y, x - shift + half, y, wall.left, wall.right)


@compiled_without_allocation
def beyond(grid: Grid, lane: GridLane, half: float, end: int) -> int:
    """The space that the whole width of a strip meets at one of its ends."""
    line = cap(lane.wall, lane.shift, half - PROBE, end)
    step = PROBE if end else -PROBE
    dx, dy = (step, 0.0) if line.x0 == line.x1 else (0.0, step)
    label = label_at(grid, line.x0 + dx, line.y0 + dy)
    return label if label == label_at(grid, line.x1 + dx, line.y1 + dy) else NOWHERE


@compiled
def shortened(wall: GridWall, length: float, end: int) -> GridWall:
    """The first `length` of `wall` from one of its ends."""
    x0, y0, x1, y1, left, right = wall
    if end:
        x0, y0 = max(x0, snapped(x1 - length)), max(y0, snapped(y1 - length))
    else:
        x1, y1 = min(x1, snapped(x0 + length)), min(y1, snapped(y0 + length))
    return GridWall(x0, y0, x1, y1, left, right)


@compiled
def _precedes(first: GridLane, second: GridLane) -> bool:
    a, b = first.wall, second.wall
    return (float(first.drawback), first.length, a.x0, a.y0, a.x1, a.y1) < (
        float(second.drawback), second.length, b.x0, b.y0, b.x1, b.y1,
    )  # fmt: skip


@compiled
def _with_entrance_segments(
    walls: list[GridWall], entrance: tuple[float, float], least: float
) -> list[GridWall]:
    """`walls`, and the entrance's wall again, from either end to just past the entrance."""
    found = []
    x, y = entrance
    for wall in walls:
        found.append(wall)
        is_outer = OUTSIDE in (wall.left, wall.right)
        if is_outer and is_near(wall, entrance):
            along = x - wall.x0 if wall.y0 == wall.y1 else y - wall.y0
            for end in range(2):
                reach = max((length_of(wall) - along if end else along) + least / 2, least)
                if reach < length_of(wall) - FRONTAGE:
                    found.append(shortened(wall, reach, end))
    return found


@compiled_without_allocation
def _is_clear(wall: GridWall, shift: float, half: float, blocks: Array) -> bool:
    low, high, slack = cap(wall, shift, half, 0), cap(wall, shift, half, 1), PROBE / 4
    for block in range(len(blocks)):
        overlap_x = min(high.x1, blocks[block, 2]) - max(low.x0, blocks[block, 0])
        overlap_y = min(high.y1, blocks[block, 3]) - max(low.y0, blocks[block, 1])
        if overlap_x > slack and overlap_y > slack:
            return False
    return True


@compiled_without_allocation
def _drawback(
    wall: GridWall, shift: float, half: float, extents: Array, least_widths: Array
) -> int:
    across = int(wall.y0 == wall.y1)
    for room, bite in ((wall.left, half + shift), (wall.right, half - shift)):
        if bite > 0 and room >= 0 and extents[room, across] - bite < least_widths[room] + PROBE:
            return SQUEEZES
    return ONE_SIDED if shift else 0
