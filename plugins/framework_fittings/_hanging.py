"""Where in its wall a door stands, and which way it swings."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import shapely
from shapely import Polygon

from framework.layout import DOOR_WIDTH, Door, Wall
from framework_fittings._plane import Point, Run, middle, sweep, threshold
from framework_fittings._routes import Link, Node

JAMB = 0.18
"""From the centre line of a crossing wall to the edge of a door."""

ROOM_DOOR = 0.85

_COUNTER_DEPTH = 0.75  # left beside a wide opening, so that furniture can stand in the corner
_STEP = 0.45
_MAX_STEPS = 6
_FAR_WALL_GAP = 0.15
_CUPBOARD_AREA = 2.5  # in a smaller room the leaf would take the whole floor
_PASSAGE = 0.3

# The penalties for a position, in the order in which an architect would accept them.
_NOT_IN_A_CORNER = 1.0
_NARROWED = 1.5
_SWINGS_OUT = 4.0
_STRIKES_A_DOOR = 10.0
_STRIKES_A_WALL = 20.0


class DoorOption(NamedTuple):
    penalty: float
    door: Door
    into: Node


def fitted(width: float, run: Run) -> float:
    """`width`, or as much of it as the wall can take."""
    return min(run.length, max(DOOR_WIDTH, min(width, run.length - 2 * JAMB)))


def centred(run: Run, width: float, on: float) -> float:
    """Where an opening starts whose middle is as near to `on` as the wall's ends allow."""
    jamb = min(JAMB, (run.length - width) / 2)
    return min(max(on - width / 2, jamb), run.length - width - jamb)


class Hanger:
    """Places doors one by one, each clear of those before it."""

    def __init__(self, spaces: Mapping[Node, Polygon]) -> None:
        self.doors: list[Door] = []
        self._spaces = spaces
        self._taken: defaultdict[Node, list[Polygon]] = defaultdict(list)

    def hang_outer(self, node: Node, wall: Wall, width: float, at: Point) -> None:
        """A door centred on `at`, that opens inwards. `wall` has the open air on its left."""
        run = Run.of(wall.segment)
        width = fitted(width, run)
        start = centred(run, width, run.locate(at)[0])
        nearer_start = start <= run.length - start - width
        choices = [
            DoorOption(_NOT_IN_A_CORNER * (first != nearer_start), door, node)
            for first in (True, False)
            for door in [_leaf(wall, run, start, width, hinge_first=first, inwards=True)]
        ]
        self._add(self._best(choices, [node]), [node])

    def open_up(self, link: Link, wall: Wall, width: float, near: Point | None) -> None:
        """An opening with no leaf: towards the end `near` a point, or else in the middle."""
        run = Run.of(wall.segment)
        width = fitted(width, run)
        start = (run.length - width) / 2
        if near and start > _COUNTER_DEPTH:
            is_first = run.locate(near)[0] < run.length / 2
            start = _COUNTER_DEPTH if is_first else run.length - width - _COUNTER_DEPTH
        self._add(DoorOption(0, Door(wall.between[::-1], run.part(start, width)), link[1]), link)

    def remove_wall(self, link: Link, wall: Wall) -> None:
        """An opening from end to end, between a hall and a corridor or another hall."""
        self._add(DoorOption(0, Door(wall.between[::-1], wall.segment), link[1]), link)

    def hang(self, link: Link, walls: Sequence[Wall], width: float, near: Point) -> None:
        """A door in one of `walls`, which have the first space of `link` on their left."""
        for steps in (0, _MAX_STEPS):  # Nearly every door finds a corner; few need to slide.
            choices = (c for wall in walls for c in self._choices(link, wall, width, near, steps))
            best = self._best(choices, link)
            if best.penalty < _NOT_IN_A_CORNER:
                break
        self._add(best, link)

    def _choices(
        self, link: Link, wall: Wall, wanted: float, near: Point, steps: int
    ) -> Iterator[DoorOption]:
        host, room = link
        run = Run.of(wall.segment)
        is_cupboard = self._spaces[room].area < _CUPBOARD_AREA
        for inwards, into in ((True, room), (False, host)):
            for hinge_first in (True, False):
                past_the_end = -JAMB if hinge_first else run.length + JAMB
                probe = run.at(past_the_end, -DOOR_WIDTH / 2 if inwards else DOOR_WIDTH / 2)
                has_corner = not shapely.contains_xy(self._spaces[into], *probe)
                for width, gap in _positions(run, wanted, steps):
                    start = gap if hinge_first else run.length - gap - width
                    door = _leaf(wall, run, start, width, hinge_first=hinge_first, inwards=inwards)
                    detour = math.dist(middle(door.segment), near)
                    penalty = (
                        _SWINGS_OUT * (inwards == is_cupboard)
                        + _NOT_IN_A_CORNER * (gap > JAMB or not has_corner)
                        + _NARROWED * (width < wanted)
                        + 0.1 * abs(gap - JAMB)
                        + 0.01 * math.log1p(detour)
                    )
                    yield DoorOption(penalty, door, into)

    def _best(self, choices: Iterable[DoorOption], sides: Sequence[Node]) -> DoorOption:
        """The best option.

        Collisions are slow to find, so it stops once no other option can win.
        """
        ranked = sorted(choices, key=lambda choice: choice.penalty)
        best = ranked[0]._replace(penalty=math.inf)
        for choice in ranked:
            if choice.penalty >= best.penalty:
                break
            penalty = choice.penalty + self._collisions(choice, sides)
            if penalty < best.penalty:
                best = choice._replace(penalty=penalty)
        return best

    def _collisions(self, choice: DoorOption, sides: Sequence[Node]) -> float:
        swept = sweep(choice.door, _FAR_WALL_GAP)
        passage = threshold(choice.door, _PASSAGE)
        strikes = shapely.intersects(swept, self._taken[choice.into]).sum()
        crowds = sum(shapely.intersects(passage, self._taken[side]).sum() for side in sides)
        fits = self._spaces[choice.into].covers(swept)
        return _STRIKES_A_DOOR * (strikes + 0.1 * crowds) + _STRIKES_A_WALL * (not fits)

    def _add(self, choice: DoorOption, sides: Sequence[Node]) -> None:
        self.doors.append(choice.door)
        for side in sides:
            swings_here = choice.door.swing and side == choice.into
            self._taken[side].append(
                sweep(choice.door) if swings_here else threshold(choice.door, _PASSAGE / 3)
            )


def _positions(run: Run, wanted: float, most_steps: int) -> Iterator[tuple[float, float]]:
    """Widths, each with a gap between the hinge and its end of the wall."""
    for width in dict.fromkeys((fitted(wanted, run), fitted(DOOR_WIDTH, run))):
        spare = run.length - width
        yield width, min(JAMB, spare / 2)
        steps = min(most_steps, math.ceil((spare - 2 * JAMB) / _STEP))
        for step in range(1, steps + 1):
            yield width, JAMB + (spare - 2 * JAMB) * step / steps


def _leaf(
    wall: Wall, run: Run, start: float, width: float, *, hinge_first: bool, inwards: bool
) -> Door:
    """Inwards is to the right of `wall`."""
    first, last = run.part(start, width)
    segment = (first, last) if hinge_first else (last, first)
    return Door(wall.between[::-1], segment, "right" if hinge_first == inwards else "left")
