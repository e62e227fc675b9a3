"""Finds the centre lines of a storey's walls, from the outlines of its spaces."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from FreeCAD import Vector

TOLERANCE = 0.5  # millimetres
Ring = list[Vector]
Piece = tuple[int, int]
"""A stretch between two neighbouring corners, by their numbers."""


class WallLines(NamedTuple):
    """Each is a list of points. One that is closed ends with its first."""

    outside: list[list[Vector]]
    inside: list[list[Vector]]
    railings: list[list[Vector]]


def wall_lines(indoors: list[Ring], balconies: list[Ring], party_walls: list[Ring]) -> WallLines:
    """A wall runs straight on through junctions, and turns where only two pieces meet."""
    corners: list[Vector] = []
    for point in (point for ring in (*indoors, *balconies, *party_walls) for point in ring):
        if all((point - corner).Length > TOLERANCE for corner in corners):
            corners.append(point)
    rooms, open_air, party = (
        Counter(piece for ring in rings for piece in _pieces(ring, corners))
        for rings in (indoors, balconies, party_walls)
    )
    outside, inside, railings = [], [], []
    for piece in rooms | open_air:
        if rooms[piece] == 2 or open_air[piece] == 2:
            inside.append(piece)
        elif rooms[piece] or party[piece]:
            outside.append(piece)
        else:
            railings.append(piece)
    return WallLines(*(list(_joined(pieces, corners)) for pieces in (outside, inside, railings)))


def lies_between(point: Vector, start: Vector, end: Vector) -> bool:
    length = (end - start).Length
    along = (end - start) / length
    distance = min(max((point - start).dot(along), 0), length)
    return (start + along * distance - point).Length <= TOLERANCE


def _pieces(ring: Ring, corners: list[Vector]) -> Iterator[Piece]:
    for start, end in zip(ring, ring[1:]):
        if (end - start).Length > TOLERANCE:
            met = [n for n, corner in enumerate(corners) if lies_between(corner, start, end)]
            met.sort(key=lambda n: (corners[n] - start).Length)
            yield from ((min(pair), max(pair)) for pair in zip(met, met[1:]))


def _joined(pieces: list[Piece], corners: list[Vector]) -> Iterator[Ring]:
    left = list(pieces)
    meeting = Counter(corner for piece in pieces for corner in piece)

    def extend(line: list[int]) -> bool:
        for piece in (piece for piece in left if line[-1] in piece):
            onward = sum(piece) - line[-1]
            is_straight = lies_between(corners[line[-1]], corners[line[-2]], corners[onward])
            if is_straight or meeting[line[-1]] == 2:
                if is_straight:
                    line.pop()
                line.append(onward)
                left.remove(piece)
                return True
        return False

    while left:
        line = list(left.pop())
        for _ in range(2):  # from one end, and then from the other
            while line[0] != line[-1] and extend(line):
                pass
            line.reverse()
        if line[0] == line[-1] and lies_between(*(corners[line[n]] for n in (0, -2, 1))):
            line = [*line[1:-1], line[1]]
        yield [corners[n] for n in line]
