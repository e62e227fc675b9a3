"""Doors to the outside: the entrance, further exits, and rooms' own."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING

import attrs
import shapely

from framework.layout import (
    OUTSIDE,
    TOLERANCE,
    Aim,
    Egress,
    Frontage,
    FrontDoor,
    Layout,
    Wall,
    access_graph,
)
from framework_fittings._hanging import ROOM_DOOR, Hanger, centred, fitted
from framework_fittings._plane import Point, Run, Segment, middle
from framework_fittings._routes import Node, Routes, is_open_plan, side, through_cost
from framework_fittings._wanted import wanted

if TYPE_CHECKING:
    import networkx as nx

_OUTER_DOOR = 1.0
_CAR_DOOR = 2.2
_EXITS_APART = 4.0  # any closer, and one fire blocks both

Spot = tuple[Node, Wall, Point]


def best_entrance(layout: Layout, graph: nx.DiGraph, aims: tuple[Aim, ...]) -> Spot | None:
    """The best of the spots from which the most rooms are reached."""
    import networkx as nx

    blueprint = layout.blueprint
    reach = {
        node: len((nx.descendants(graph, node) | {node}) & layout.rooms.keys())
        for node in graph[OUTSIDE]
    }

    given = blueprint.entrance if blueprint.has_entrance_point else None
    facade = _band(blueprint.entrance_walls)
    front_doors = [pair for pair in wanted(aims, FrontDoor, layout) if not pair[0].dwelling]

    def penalty(spot: Spot) -> tuple[float, ...]:
        node, wall, point = spot
        miss = math.dist(point, given) if given else 0
        unwanted = sum(price for door, price in front_doors if side(node) not in door.rooms)
        is_astray = not given and not facade.covers(shapely.Point(point))
        is_reception = isinstance(node, str) and blueprint.wanted[node].use == "reception"
        welcome = -1 if is_reception else through_cost(blueprint, node)
        is_tight = wall.length < ROOM_DOOR
        # Other things being equal, plans are read with the entrance at the bottom.
        return (
            -reach[node],
            is_astray,
            unwanted,
            round(miss, 1),
            is_tight,
            welcome,
            point[1],
            point[0],
        )

    spots = (
        (node, wall, _nearest_spot(wall, given or middle(wall.segment)))
        for node, wall in _outer_walls(graph)
    )
    return min(spots, key=penalty, default=None)


class Exits:
    """The entrance, and further doors from the circulation to the outside."""

    def __init__(self, layout: Layout, routes: Routes, hanger: Hanger, entrance: Spot) -> None:
        self._layout = layout
        self._routes = routes
        self._hanger = hanger
        self.spots: list[Spot] = []
        self._hang(entrance)

    def spread(self, count: int) -> None:
        """Add exits, up to `count` in all, each as far as it can be from those before."""

        def score(spot: Spot) -> float:
            return self._distance(spot) / (1 + through_cost(self._layout.blueprint, spot[0]) / 4)

        while len(self.spots) < count and (vacant := self._vacant()):
            self._hang(max(vacant, key=score))

    def shorten_walks(self, egress: Egress) -> None:
        """Add exits for as long as one would shorten a walk or a dead end that is too long."""
        relieved = set()
        while vacant := self._vacant():
            start = egress.stranded(attrs.evolve(self._layout, doors=tuple(self._hanger.doors)))
            if start is None or start in relieved:
                return
            relieved.add(start)
            nearest = min(vacant, key=lambda spot: math.dist(spot[2], start))
            if math.dist(nearest[2], start) > min(egress.walk, egress.dead_end):
                return
            self._hang(nearest)

    def _hang(self, spot: Spot) -> None:
        node, wall, point = spot
        self._hanger.hang_outer(node, wall, _OUTER_DOOR, point)
        self.spots.append(spot)

    def _distance(self, spot: Spot) -> float:
        return min(math.dist(spot[2], point) for _, _, point in self.spots)

    def _vacant(self) -> list[Spot]:
        return [spot for spot in self._possible if self._distance(spot) >= _EXITS_APART]

    @cached_property
    def _possible(self) -> list[Spot]:
        layout, blueprint = self._layout, self._layout.blueprint
        anywhere = attrs.evolve(layout, blueprint=attrs.evolve(blueprint, entrance=None))
        spots = [
            (node, wall, _nearest_spot(wall, point))
            for node, wall in _outer_walls(access_graph(anywhere))
            if self._routes.reaches(node) and is_open_plan(blueprint, node)
            for point in (middle(wall.segment), *wall.segment)
        ]
        facade = _band(blueprint.facade())
        return [spot for spot in spots if facade.covers(shapely.Point(spot[2]))]


def hang_back_doors(
    layout: Layout, hanger: Hanger, aims: tuple[Aim, ...], exits: list[Spot]
) -> None:
    """Give each room that wants one an outside door, in the wall that meets most of its aims."""
    worth: defaultdict[str, Counter[Segment]] = defaultdict(Counter)
    lengths: dict[str, float] = {}
    for frontage, _ in wanted(aims, Frontage, layout):
        if frontage.opening == "door" and all(frontage.room != node for node, _, _ in exits):
            worth[frontage.room].update(frontage.fronts(layout))
            lengths[frontage.room] = max(frontage.length, lengths.get(frontage.room, 0))
    for room_id, fronts in worth.items():
        for front, _ in fronts.most_common(1):
            wall = Wall((room_id, OUTSIDE), front).reversed()
            if lengths[room_id] < _CAR_DOOR:
                # In a corner, which leaves the rest of the wall for a window.
                hanger.hang_outer(room_id, wall, _OUTER_DOOR, front[0])
            else:
                cars = 2 if wall.length > 2 * lengths[room_id] else 1
                hanger.open_up((room_id, room_id), wall, cars * (lengths[room_id] - 0.3), None)


def _band(stretches: tuple[Segment, ...]) -> shapely.Geometry:
    return shapely.MultiLineString(stretches).buffer(5 * TOLERANCE)


def _outer_walls(graph: nx.DiGraph) -> Iterator[tuple[Node, Wall]]:
    for _, node, shared in graph.out_edges(OUTSIDE, data="walls"):
        yield from ((node, wall) for wall in shared)


def _nearest_spot(wall: Wall, point: Point) -> Point:
    """The middle of the outer door in `wall` that is nearest to `point`."""
    run = Run.of(wall.segment)
    width = fitted(_OUTER_DOOR, run)
    return run.at(centred(run, width, run.locate(point)[0]) + width / 2)
