"""A room while it is furnished: what stands in it, and what must stay clear."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import shapely
from shapely import Geometry

from framework.layout import Door, Furniture, Window
from framework_fittings._catalogue import TALL, Group, Piece
from framework_fittings._plane import SLACK, Corners, Point, Run, Segment, Span, gaps, middle, sweep

_BEFORE_A_DOOR = 0.6
_BEFORE_A_WINDOW = 0.75
_PAST_THE_END = 0.04
_WAY_THROUGH = 0.7
_WAY_IN = 0.5  # enough where a room has one door


class Spot(NamedTuple):
    """A group with its left rear corner at `along` on `run`."""

    group: Group
    run: Run
    along: float

    @property
    def centre(self) -> Point:
        return self.run.at(self.along + self.group.width / 2, self.group.depth / 2)

    @property
    def clearance(self) -> Corners:
        group, start = self.group, self.along
        right, front = start + group.width + group.right, group.depth + group.front
        return self.run.box(start - group.left, right, -group.back, front)

    def extent(self, piece: Piece) -> tuple[float, float, float, float]:
        """Left, right, back and front of one of its pieces, in the run's coordinates."""
        wide, deep = (piece.depth, piece.width) if piece.turn % 180 else (piece.width, piece.depth)
        x = self.along + piece.x
        return x - wide / 2, x + wide / 2, piece.y - deep / 2, piece.y + deep / 2


class Interior(NamedTuple):
    """Immutable, so that several arrangements can be tried from one start. Shapes are convex."""

    room: str
    floor: Geometry
    """Between the faces of the walls."""
    faces: tuple[Segment, ...]
    """The floor's edges, each with the floor on its left."""
    doors: tuple[Point, ...]
    lit: tuple[Corners, ...]
    """The floor before windows."""
    reserved: tuple[Corners, ...]
    """The floor that doors and the use of furniture take."""
    ways: Geometry
    """Where in the empty room the centre of a walking person may be."""
    goals: tuple[Geometry, ...]
    """The places that one must be able to walk between."""
    solids: tuple[Corners, ...] = ()
    furniture: tuple[Furniture, ...] = ()

    @classmethod
    def bare(
        cls, room: str, floor: Geometry, doors: Sequence[Door], windows: Sequence[Window]
    ) -> Interior:
        rings = shapely.get_rings(shapely.orient_polygons(floor))
        thresholds = [_astride(door.segment, _BEFORE_A_DOOR) for door in doors]
        sweeps = [shape for door in doors if door.swing and floor.intersects(shape := sweep(door))]
        ways = floor.buffer(-_half_way(len(doors)), quad_segs=2)
        # If the room's own shape cuts a door off, the furniture need not keep a way to it.
        goals = [shapely.polygons(corners) for corners in thresholds]
        main = max(_parts(ways), key=lambda way: sum(map(way.intersects, goals)))
        return cls(
            room,
            floor,
            faces=tuple(edge for ring in rings for edge in pairwise(_corners(ring))),
            doors=tuple(middle(door.segment) for door in doors),
            lit=tuple(_astride(window.segment, _BEFORE_A_WINDOW) for window in windows),
            reserved=(*thresholds, *(_corners(shape)[:-1] for shape in sweeps)),
            ways=ways,
            goals=tuple(filter(main.intersects, goals)),
        )

    def free_spans(self, hands: Sequence[Group], run: Run) -> Iterator[tuple[Group, Span]]:
        """The spans of `run` in which the left end of a group, or its mirror image, may stand."""
        group = hands[0]
        hard = list(
            run.projections(self.faces + self.solids, -group.back, group.depth + group.front)
        )
        is_tall = any(piece.kind in TALL for piece in group.pieces)
        avoided = self.reserved + self.lit if is_tall else self.reserved
        soft = [(low - group.width, high) for low, high in run.projections(avoided, 0, group.depth)]
        for hand in hands:
            taken = [(low - hand.width - hand.right, high + hand.left) for low, high in hard]
            for start, end in gaps((0, run.length - hand.width), taken + soft):
                # Nothing crosses the group's rectangle, so it lies wholly inside or wholly outside.
                if not hand.back or self._holds(Spot(hand, run, start).centre):
                    yield hand, (start, end)

    def accessories(self, spot: Spot) -> tuple[Piece, ...]:
        """The group's accessories that fit."""
        avoided = self.faces + self.solids + self.reserved

        def fits(left: float, right: float, back: float, front: float) -> bool:
            projections = spot.run.projections(avoided, back, front)
            is_hit = any(low < right - SLACK and high > left + SLACK for low, high in projections)
            return not is_hit and self._holds(spot.run.at((left + right) / 2, (back + front) / 2))

        return tuple(piece for piece in spot.group.accessories if fits(*spot.extent(piece)))

    def adding(self, spot: Spot, accessories: Iterable[Piece] = ()) -> Interior:
        group, run, along = spot
        heading = math.degrees(math.atan2(run.sin, run.cos))
        extras = tuple(accessories)
        placed = (
            Furniture(
                self.room,
                p.kind,
                run.at(along + p.x, p.y),
                p.width,
                p.depth,
                (heading + p.turn) % 360,
            )
            for p in group.pieces + extras
        )
        body = run.box(along, along + group.width, 0, group.depth)
        clearance = (spot.clearance,) if group.front or group.left or group.right else ()
        return self._replace(
            furniture=(*self.furniture, *placed),
            solids=(*self.solids, body, *(run.box(*spot.extent(piece)) for piece in extras)),
            reserved=self.reserved + clearance,
            goals=(*self.goals, *map(shapely.polygons, clearance)),
        )

    def is_walkable(self) -> bool:
        """Whether one can still get from door to door, and to every piece."""
        solids = shapely.geometrycollections(shapely.polygons(self.solids))
        ways = self.ways - shapely.buffer(solids, _half_way(len(self.doors)), quad_segs=2)
        return any(shapely.intersects(way, self.goals).all() for way in _parts(ways))

    def ends_in_a_corner(self, wall: Run) -> tuple[bool, ...]:
        """For each end, whether another wall closes it. At the bend of an L, none does."""
        beyond = -_PAST_THE_END, wall.length + _PAST_THE_END
        return tuple(not self._holds(wall.at(along, _PAST_THE_END / 4)) for along in beyond)

    def _holds(self, point: Point) -> bool:
        return bool(shapely.contains_xy(self.floor, *point))


def _half_way(doors: int) -> float:
    return (_WAY_THROUGH if doors > 1 else _WAY_IN) / 2


def _parts(shape: Geometry) -> list[Geometry]:
    return list(getattr(shape, "geoms", [shape]))


def _astride(segment: Segment, depth: float) -> Corners:
    run = Run.of(segment)
    return run.box(0, run.length, -depth, depth)


def _corners(shape: Geometry) -> Corners:
    return tuple((x, y) for x, y in shapely.get_coordinates(shape).tolist())
