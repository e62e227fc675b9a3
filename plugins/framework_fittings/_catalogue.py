"""Pieces of furniture, the groups in which they stand, and the floor that using them takes."""

from __future__ import annotations

from typing import NamedTuple

TALL = ("wardrobe", "fridge", "shelf", "shower")
"""These never stand before a window."""

_CHAIR = 0.45
_PLACE_AT_TABLE = 0.65


class Piece(NamedTuple):
    """`x` and `y` are its centre: along its group from the left, and out from the group's back."""

    kind: str
    width: float
    depth: float
    x: float
    y: float
    turn: float = 0.0


class Preferences(NamedTuple):
    """What makes a place good for a group. A negative number counts against the place."""

    corner: float = 0.0
    window: float = 0.0
    far_from_doors: float = 0.0
    """For each metre from the nearest door."""
    near_previous: float = 0.0
    """For each metre nearer to the piece before it."""
    per_accessory: float = 0.0
    """For each of its accessories that fits."""


class Group(NamedTuple):
    """Pieces that stand together in a rectangle, by default with its back to a wall."""

    pieces: tuple[Piece, ...]
    width: float
    depth: float
    preferences: Preferences = Preferences()
    front: float = 0.0
    left: float = 0.0
    right: float = 0.0
    back: float = 0.0
    """Floor to keep clear on each side. A group that needs some at the back stands free."""
    accessories: tuple[Piece, ...] = ()
    """Small pieces around it, each added if it fits."""
    margin: float = 0.8
    """The distance from the walls, where the group stands in rows."""

    def mirrored(self) -> Group:
        def flipped(pieces: tuple[Piece, ...]) -> tuple[Piece, ...]:
            return tuple(p._replace(x=self.width - p.x, turn=-p.turn) for p in pieces)

        return self._replace(
            pieces=flipped(self.pieces),
            accessories=flipped(self.accessories),
            left=self.right,
            right=self.left,
        )

    def freestanding(self, gap: float) -> Group:
        return self._replace(back=gap, left=gap, right=gap, front=max(gap, self.front))


def single(
    kind: str, width: float, depth: float, preferences: Preferences, front: float = 0.6
) -> Group:
    return Group(
        (Piece(kind, width, depth, width / 2, depth / 2),), width, depth, preferences, front
    )


def bed(width: float, left: float, right: float, front: float) -> Group:
    preferences = Preferences(corner=-1 if left and right else 1, window=-1.5, far_from_doors=0.4)
    stands = tuple(Piece("nightstand", 0.42, 0.4, x, 0.2) for x in (-0.25, width + 0.25))
    group = single("bed" if width > 1.2 else "single-bed", width, 2.0, preferences, front)
    return group._replace(left=left, right=right, accessories=stands)


def wardrobe(width: float) -> Group:
    return single("wardrobe", width, 0.6, Preferences(corner=2, far_from_doors=-0.1))


def shelf(width: float, depth: float = 0.35) -> Group:
    return single("shelf", width, depth, Preferences(corner=1, far_from_doors=0.2))


def desk(width: float, depth: float = 0.7) -> Group:
    """Against a wall, with its chair."""
    top = Piece("desk", width, depth, width / 2, depth / 2)
    chair = Piece("chair", _CHAIR, _CHAIR, width / 2, depth + _CHAIR / 2, 180)
    return Group((top, chair), width, depth + _CHAIR, Preferences(0.6, 1.5, 0.3), front=0.35)


def facing_desk(width: float, visitors: int) -> Group:
    """Its chair has the wall behind it, and looks into the room."""
    chair = Piece("chair", _CHAIR, _CHAIR, width / 2, 0.8 - _CHAIR / 2)
    top = Piece("desk", width, 0.7, width / 2, 1.15, 180)
    seats = [width * (n + 0.5) / visitors for n in range(visitors)]
    guests = tuple(Piece("chair", _CHAIR, _CHAIR, x, 1.85, 180) for x in seats)
    preferences = Preferences(corner=-0.3, window=0.3, far_from_doors=0.5)
    return Group((top, chair), width, 1.5, preferences, front=0.8, left=0.65, accessories=guests)


def desk_block() -> Group:
    """Four desks, two facing two."""
    pieces = [
        piece
        for x in (0.7, 2.1)
        for side, turn in ((1, 0), (-1, 180))
        for piece in (
            Piece("desk", 1.4, 0.7, x, 1.15 + 0.35 * side, turn),
            Piece("chair", _CHAIR, _CHAIR, x, 1.15 + (0.7 + _CHAIR / 2) * side, 180 - turn),
        )
    ]
    return Group(tuple(pieces), 2.8, 2.3).freestanding(0.9)


def school_desk() -> Group:
    top = Piece("table", 1.3, 0.5, 0.65, 0.25)
    chairs = (Piece("chair", 0.4, 0.4, x, 0.7, 180) for x in (0.33, 0.97))
    return Group((top, *chairs), 1.3, 0.9, front=0.35, left=0.8, right=0.8, back=0.35)


def table(seats_a_side: int, depth: float = 0.9, gap: float = 0.45) -> Group:
    """Freestanding, with chairs along both sides."""
    width = max(0.8, seats_a_side * _PLACE_AT_TABLE + 0.1)
    top = Piece("table", width, depth, width / 2, _CHAIR + depth / 2)
    chairs = (
        Piece("chair", _CHAIR, _CHAIR, width * (n + 0.5) / seats_a_side, y, turn)
        for n in range(seats_a_side)
        for y, turn in ((_CHAIR / 2, 0), (1.5 * _CHAIR + depth, 180))
    )
    return Group((top, *chairs), width, depth + 2 * _CHAIR).freestanding(gap)


def cafe_table() -> Group:
    """For four, with an aisle at each end. Chairs stand back to back."""
    return table(2, 0.7)._replace(left=0.8, right=0.8, margin=0)


def armchair() -> Group:
    chair = single("armchair", 0.8, 0.8, Preferences(corner=1, window=1), 0.7)
    return chair._replace(left=0.2, right=0.2)


def side_table() -> Group:
    """For two, against a wall."""
    top = Piece("table", 0.75, 0.75, _CHAIR + 0.375, 0.375)
    ends = (_CHAIR / 2, -90), (1.5 * _CHAIR + 0.75, 90)
    chairs = (Piece("chair", _CHAIR, _CHAIR, x, 0.375, turn) for x, turn in ends)
    return Group((top, *chairs), 0.75 + 2 * _CHAIR, 0.75, Preferences(window=1), 0.6, 0.2, 0.2)


def sofa(width: float, armchairs: bool = True) -> Group:
    low_table = Piece("coffee-table", width / 2, 0.55, width / 2, 1.6)
    ends = ((-0.45, -90), (width + 0.45, 90)) if armchairs else ()
    chairs = (Piece("armchair", 0.8, 0.8, x, 1.6, turn) for x, turn in ends)
    preferences = Preferences(corner=-1, window=-0.4, far_from_doors=0.6, per_accessory=1.2)
    group = single("sofa", width, 0.9, preferences, 1.3 if armchairs else 0.6)
    return group._replace(accessories=(low_table, *chairs))


def couch(elbow: float) -> Group:
    """For examining a patient, with its head to a wall and floor on one side or both."""
    group = single(
        "couch", 0.7, 1.9, Preferences(corner=-1, window=0.5, far_from_doors=0.3), front=0.4
    )
    return group._replace(left=0.7, right=elbow)


def worktop(width: float) -> Group:
    """With a sink at one end."""
    sink = Piece("sink", 0.6, 0.6, 0.3, 0.3)
    counter = Piece("counter", width - 0.6, 0.6, 0.3 + width / 2, 0.3)
    return Group((sink, counter), width, 0.6, Preferences(corner=1.5), front=0.8)


def seats(count: int) -> Group:
    """A row for people who wait."""
    row = tuple(Piece("chair", 0.5, 0.5, 0.55 * (n + 0.5), 0.25) for n in range(count))
    return Group(row, 0.55 * count, 0.5, Preferences(corner=-0.5, window=0.5), front=0.7)


def bath(length: float) -> Group:
    """Lengthways along its wall."""
    return single("bath", length, 0.72, Preferences(corner=2, far_from_doors=1), 0.55)


def shower(side: float) -> Group:
    return single("shower", side, side, Preferences(corner=3, far_from_doors=1), 0.55)


def toilet(elbow: float) -> Group:
    group = single("toilet", 0.4, 0.65, Preferences(0.5, 0, 0.5, 0.3), 0.5)
    return group._replace(left=elbow, right=elbow)


def basin(width: float, depth: float, elbow: float) -> Group:
    group = single("basin", width, depth, Preferences(0.2, -0.7, 0, 0.8), 0.5)
    return group._replace(left=elbow, right=elbow)
