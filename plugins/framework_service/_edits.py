"""The changes that a designer may make to one floor of a plan."""

from __future__ import annotations

import math

import attrs

from framework import InputError, option, suggestion
from framework.layout import Layout
from framework_service._doors import carried_doors, with_door_moved
from framework_service._partitions import Point, Segment, with_corridors_merged, with_wall_moved

_MAX_COORDINATE = 1e10  # beyond any blueprint's coordinates
_MIN_WALL_LENGTH = 0.01


def _check_point(point: Point, key: str) -> None:
    if max(map(abs, point)) > _MAX_COORDINATE:
        raise InputError("is far outside the plan", (key,))


@attrs.frozen
class MoveWall:
    """Moves the inner walls along a line, square to it."""

    wall: Segment = option(help="Its two ends.")
    by: float = option(
        help="To the left, looking from its first end to its second.", minimum=-1e4, maximum=1e4
    )

    def __attrs_post_init__(self) -> None:
        for end in self.wall:
            _check_point(end, "wall")
        if math.dist(*self.wall) < _MIN_WALL_LENGTH:
            raise InputError("its two ends are the same", ("wall",))
        if not self.by:
            raise InputError("must not be 0", ("by",))

    def applied(self, layout: Layout) -> Layout:
        wall = self.wall if self.by > 0 else (self.wall[1], self.wall[0])
        moved = with_wall_moved(layout, wall, abs(self.by))
        return attrs.evolve(moved, doors=carried_doors(layout, moved, wall, abs(self.by)))


@attrs.frozen
class Swap:
    """Two rooms take each other's places, and get new doors."""

    rooms: tuple[str, str] = option(help="Their ids.")

    def applied(self, layout: Layout) -> Layout:
        first, second = self.rooms
        for index, room_id in enumerate(self.rooms):
            if room_id not in layout.rooms:
                cause = f"no room has the id {room_id!r}{suggestion(room_id, layout.rooms)}"
                raise InputError(cause, ("rooms", index))
        if first == second:
            raise InputError("name two different rooms", ("rooms",))
        return attrs.evolve(
            layout,
            rooms={**layout.rooms, first: layout.rooms[second], second: layout.rooms[first]},
            doors=tuple(door for door in layout.doors if not {first, second} & set(door.between)),
        )


@attrs.frozen
class MoveDoor:
    """Moves a door along its wall, or to another wall of one of its rooms."""

    door: int = option(help="Its index in the floor's `doors`.", minimum=0)
    to: Point = option(help="Its middle goes as near to this point as a wall allows.")

    def __attrs_post_init__(self) -> None:
        _check_point(self.to, "to")

    def applied(self, layout: Layout) -> Layout:
        if self.door >= len(layout.doors):
            raise InputError(f"the floor has {len(layout.doors)} doors, counted from 0", ("door",))
        return with_door_moved(layout, self.door, self.to)


@attrs.frozen(kw_only=True)
class Edit:
    """One change to one floor, in the coordinates of the solution."""

    plan: int = option(1, "Counted from 1.", minimum=1)
    floor: int = option(0, "Its index in the plan's `floors`.", minimum=0)
    move_wall: MoveWall | None = option(None)
    swap: Swap | None = option(None)
    move_door: MoveDoor | None = option(None)

    def __attrs_post_init__(self) -> None:
        if len(self._changes) != 1:
            raise InputError("give one of `move_wall`, `swap` and `move_door`")

    def applied(self, layout: Layout) -> Layout:
        """The floor with its walls and doors changed. Some rooms may now lack a door."""
        ((key, change),) = self._changes.items()
        try:
            return change.applied(with_corridors_merged(layout))
        except InputError as error:
            raise error.under(key) from None

    @property
    def _changes(self) -> dict[str, MoveWall | Swap | MoveDoor]:
        given = {"move_wall": self.move_wall, "swap": self.swap, "move_door": self.move_door}
        return {key: change for key, change in given.items() if change}
