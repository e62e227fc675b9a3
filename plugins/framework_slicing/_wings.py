"""Wings at other angles, turned square and laid side by side for one search to divide.

The wedge between two wings is a lobby, on which both open.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import attrs
import numpy as np
import shapely
from shapely import Geometry, Polygon, affinity

from framework.layout import (
    TOLERANCE,
    AnyOf,
    Frontage,
    Measure,
    Nearness,
    Overlap,
    Within,
    grown,
    polygons,
)
from framework_slicing import _floor
from framework_slicing._part import DOOR, Part, Spines, lines_in

_PARALLEL = math.radians(1)
_MIN_TURN = math.radians(5)
_NARROWEST = 2.5  # metres
_SMALLEST, _SMALLEST_SHARE = 15.0, 0.05  # the first in square metres
_MAX_LOBBY_SHARE = 0.25  # of the floor
_SEAM = 1e-5
_ON_THE_WALL = 0.05  # metres

Segment = tuple[tuple[float, float], tuple[float, float]]


class Wing(NamedTuple):
    floor: Polygon
    angle: float
    shift: tuple[float, float] = (0.0, 0.0)

    def unfolded(self, shape: Geometry) -> Geometry:
        return affinity.translate(_turned(shape, -self.angle), *self.shift)

    def folded(self, shape: Geometry) -> Geometry:
        return _turned(affinity.translate(shape, -self.shift[0], -self.shift[1]), self.angle)


class Wings:
    """`part` is the floor as the search sees it. With no wings, it is the floor as it stands."""

    def __init__(self, whole: Part) -> None:
        self._wings, lobbies = _find(whole)
        self._known_walls: dict[tuple[Segment, ...], tuple[Segment, ...]] = {}
        self.lobbies = [piece for lobby in lobbies for piece in polygons(lobby & whole.floor)]
        self.part = self._unfolded(whole) if self._wings else whole
        self._places = [wing.unfolded(wing.floor) for wing in self._wings]

    def folded(self, shape: Polygon) -> Polygon:
        """Where a space of `part` really is."""
        if not self._wings:
            return shape
        wing = self._wings[shapely.distance(self._places, shape.representative_point()).argmin()]
        return wing.folded(shape)

    def _unfolded(self, whole: Part) -> Part:
        entrances = grown(whole.entrances, TOLERANCE)
        return attrs.evolve(
            whole,
            leaves=tuple(x._replace(place=x.place and self._moved(x.place)) for x in whole.leaves),
            aims=tuple(attrs.evolve(aim, measure=self._measure(aim.measure)) for aim in whole.aims),
            floor=self._floor(whole.floor),
            columns=tuple(map(self._moved, whole.columns)),
            outline=self._walls(whole.outline),
            facades=self._walls(whole.facades),
            street=self._walls(whole.street),
            entrances=self._walls(whole.entrances),
            joints=tuple(self._joints(lobby, whole.corridor_width) for lobby in self.lobbies),
            spines=Spines(
                is_entered=any((x.boundary & entrances).length > DOOR for x in self.lobbies)
            ),
        )

    def _moved(self, shape: Geometry) -> Geometry:
        floors = [wing.floor for wing in self._wings]
        return self._wings[shapely.distance(floors, shape.centroid).argmin()].unfolded(shape)

    def _floor(self, shape: Geometry) -> Geometry:
        pieces = (wing.unfolded(shape & wing.floor) for wing in self._wings)
        return shapely.MultiPolygon([p for piece in pieces for p in polygons(_cleaned(piece))])

    def _walls(self, walls: Geometry) -> Geometry:
        pieces = [wing.unfolded(walls & grown(wing.floor, _SEAM)) for wing in self._wings]
        return lines_in(shapely.geometrycollections(pieces))

    def _joints(self, lobby: Polygon, width: float) -> Geometry:
        """A stretch of corridor outside each wing, where it meets the roomy part of the lobby."""
        roomy = lobby.buffer(-width / 2).buffer(width / 2 + _ON_THE_WALL)
        found = []
        for wing in self._wings:
            floor = wing.unfolded(wing.floor)
            for wall in wing.unfolded(lines_in(wing.floor.boundary & roomy, width)).geoms:
                found += polygons(_cleaned(wall.buffer(width, cap_style="flat").envelope - floor))
        return shapely.MultiPolygon([piece.envelope for piece in found])

    def _measure(self, measure: Measure) -> Measure:
        match measure:
            case AnyOf(measures):
                return AnyOf(tuple(map(self._measure, measures)))
            case Frontage(walls=walls):
                return attrs.evolve(measure, walls=self._segments(walls))
            case Nearness(to=tuple(point)):
                return attrs.evolve(measure, to=self._moved(shapely.Point(point)).coords[0])
            case Overlap(places=places):
                return attrs.evolve(measure, places=tuple(map(self._moved, places)))
            case Within(place=place):
                return attrs.evolve(measure, place=self._floor(place))
        return measure

    def _segments(self, walls: tuple[Segment, ...]) -> tuple[Segment, ...]:
        if walls not in self._known_walls:
            edges = _floor.edges(self._walls(shapely.MultiLineString(walls)))
            self._known_walls[walls] = tuple(((a, b), (c, d)) for a, b, c, d in edges.tolist())
        return self._known_walls[walls]


def _turned(shape: Geometry, angle: float) -> Geometry:
    return affinity.rotate(shape, angle, (0, 0), use_radians=True)


def _cleaned(shape: Geometry) -> Geometry:
    return grown(grown(shape, -_ON_THE_WALL), _ON_THE_WALL).simplify(_SEAM)


def _find(whole: Part) -> tuple[list[Wing], list[Polygon]]:
    """The wings and the lobbies between them, or neither if the floor does not divide so."""
    if "slanted" not in whole.blueprint.features:
        return [], []
    outline, wings = whole.blueprint.outline, []
    rest: Geometry = outline
    for bar in sorted(_bars(outline), key=lambda bar: -bar.floor.area):
        is_large = bar.floor.area > max(_SMALLEST, _SMALLEST_SHARE * outline.area)
        if is_large and (bar.floor - rest).area < 0.01 * bar.floor.area:
            wings.append(bar._replace(floor=max(polygons(bar.floor & rest), key=shapely.area)))
            rest -= bar.floor
    if len({wing.angle for wing in wings}) < 2:
        return [], []
    lobbies = []
    for piece in polygons(_cleaned(rest)):
        around = grown(piece, _SEAM)
        beside = [n for n, wing in enumerate(wings) if (wing.floor.boundary & around).length > DOOR]
        if not beside:
            continue
        floor = wings[beside[-1]].floor
        if len(beside) == 1:
            floor = grown(grown(floor, _SEAM) | around, -_SEAM)
        elif grown(piece, -whole.corridor_width).is_empty:  # too thin for a lobby, so widen it
            taken = floor & grown(piece, whole.corridor_width)
            lobbies.append(grown(around | grown(taken, _SEAM), -_SEAM))
            floor = _cleaned(floor - taken)
        else:
            lobbies.append(piece)
        wings[beside[-1]] = wings[beside[-1]]._replace(floor=floor)
    pins = [leaf.place for leaf in whole.leaves if leaf.room and leaf.place]
    is_divided = (
        all(isinstance(wing.floor, Polygon) and wing.floor.area for wing in wings)
        and 0 < shapely.area(lobbies).sum() < _MAX_LOBBY_SHARE * outline.area
        and all((a.floor & grown(b.floor, _SEAM)).length < DOOR for a, b in combinations(wings, 2))
        and all(any((pin - wing.floor).area < 0.01 for wing in wings) for pin in pins)
    )
    return (
        (list(_side_by_side(wings, 3 * whole.corridor_width)), lobbies) if is_divided else ([], [])
    )


def _bars(outline: Polygon) -> Iterator[Wing]:
    """For each direction that walls take, the floor that lies between two of them that face."""
    walls = _floor.edges(outline)
    runs = walls[:, 2:] - walls[:, :2]
    order = np.argsort(-np.hypot(*runs.T), kind="stable")[: np.sum(np.hypot(*runs.T) > _NARROWEST)]
    angles = [0.0]
    for angle in (np.arctan2(runs[order, 1], runs[order, 0]) + math.pi / 4) % (
        math.pi / 2
    ) - math.pi / 4:
        if all(abs(math.sin(2 * (angle - known))) > 2 * _MIN_TURN for known in angles):
            angles.append(float(angle))
    for angle in angles:
        square = _turned(outline, -angle)
        between = shapely.union_all([*_between(square, 0), *_between(square, 1)]) & square
        yield from (Wing(_turned(piece, angle), angle) for piece in polygons(between))


def _between(floor: Polygon, axis: int) -> Iterator[Polygon]:
    """The boxes of floor between two walls that run along `axis`."""
    walls = _floor.edges(floor)[:, [axis, 1 - axis, axis + 2, 3 - axis]]
    length, rise = np.abs(walls[:, 2:] - walls[:, :2]).T
    walls = walls[(length > _NARROWEST) & (rise < _PARALLEL * length)]
    for a, b in combinations(walls.tolist(), 2):
        start, end = max(min(a[::2]), min(b[::2])), min(max(a[::2]), max(b[::2]))
        low, high = min(*a[1::2], *b[1::2]) - _SEAM, max(*a[1::2], *b[1::2]) + _SEAM
        box = shapely.box(*((low, start, high, end) if axis else (start, low, end, high)))
        if min(end - start, high - low) > _NARROWEST and (box - floor).area < 0.02 * box.area:
            yield box


def _side_by_side(wings: list[Wing], apart: float) -> Iterator[Wing]:
    """Each turns about its own middle, and moves away from the first until it stands clear."""
    placed: list[Geometry] = []
    for wing in wings:
        middle = np.array(wing.floor.centroid.coords[0])
        away = middle - wings[0].floor.centroid.coords[0]
        away = away / np.hypot(*away) if away.any() else np.array([1.0, 0.0])
        shift = middle - wing.unfolded(wing.floor).centroid.coords[0]
        while shapely.dwithin(
            placed, wing._replace(shift=tuple(shift)).unfolded(wing.floor), apart
        ).any():
            shift += away
        wing = wing._replace(shift=tuple(np.round(shift, 1)))
        placed.append(wing.unfolded(wing.floor))
        yield wing
