"""The measure `Together`, compiled."""

import math

from framework_slicing._compiling import compiled
from framework_slicing._records import EPSILON, AimRow, Floats, FloorProblem, Tree

_X0, _Y0, _X1, _Y1, _AREA = range(5)  # rows of the scratch array
_PIECE = 0.2  # for each piece of a department after the first
# For a room at the edge of a round department. It keeps two departments from interlocking.
_SPRAWL = 0.07


@compiled
def score_department(problem: FloorProblem, tree: Tree, aim: AimRow) -> tuple[float, bool]:
    """The miss is the share that lies apart, with more for each piece and for sprawl."""
    rooms, count = tree.scratch, aim.rooms.end - aim.rooms.first
    total = x = y = 0.0
    for entry in range(count):
        node = tree.nodes[problem.lists[aim.rooms.first + entry]]
        rooms[_X0, entry], rooms[_Y0, entry] = node.main_x0, node.main_y0
        rooms[_X1, entry], rooms[_Y1, entry] = node.main_x1, node.main_y1
        rooms[_AREA, entry] = max(node.area, EPSILON)
        total += rooms[_AREA, entry]
        x += (node.main_x0 + node.main_x1) / (2 * count)
        y += (node.main_y0 + node.main_y1) / (2 * count)
    sprawl = 0.0
    for entry in range(count):
        across = (rooms[_X0, entry] + rooms[_X1, entry]) / 2 - x
        up = (rooms[_Y0, entry] + rooms[_Y1, entry]) / 2 - y
        sprawl += math.sqrt(across * across + up * up)
    pieces, largest = _pieces(rooms, count, aim.low)
    apart = 1 - largest / total
    miss = apart + _PIECE * (pieces - 1) + _SPRAWL * sprawl / math.sqrt(total / math.pi)
    return miss, apart <= aim.tolerance + EPSILON


@compiled
def _pieces(rooms: Floats, count: int, reach: float) -> tuple[int, float]:
    """The number of pieces, and the largest one's area. Rooms move to the front once found."""
    pieces, found, largest, area = 0, 0, 0.0, 0.0
    for entry in range(count):
        if entry == found:
            pieces, found, area = pieces + 1, found + 1, 0.0
        area += rooms[_AREA, entry]
        largest = max(largest, area)
        x0, y0, x1, y1 = rooms[_X0, entry], rooms[_Y0, entry], rooms[_X1, entry], rooms[_Y1, entry]
        for other in range(found, count):
            across = max(rooms[_X0, other] - x1, x0 - rooms[_X1, other], 0.0)
            up = max(rooms[_Y0, other] - y1, y0 - rooms[_Y1, other], 0.0)
            if across * across + up * up <= reach * reach:
                for field in range(_AREA + 1):
                    rooms[field, found], rooms[field, other] = (
                        rooms[field, other],
                        rooms[field, found],
                    )
                found += 1
    return pieces, largest
