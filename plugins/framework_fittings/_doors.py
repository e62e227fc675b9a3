"""The `doors` tuner."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

import attrs
import shapely

from framework import Context, option
from framework.layout import (
    DOOR_WIDTH,
    OUTSIDE,
    Blueprint,
    Layout,
    Tuner,
    Wall,
    access_graph,
    walkways,
)
from framework_fittings._hanging import Hanger, centred, fitted
from framework_fittings._plane import Point, Run, middle
from framework_fittings._routes import Link, Node, Routes, is_open_plan, reluctance

if TYPE_CHECKING:
    import networkx as nx

_OUTER_DOOR = 1.0
_ROOM_DOOR = 0.85
_DOOR_BY_USE = {
    **dict.fromkeys(("bathroom", "toilet", "storage", "laundry", "shaft"), DOOR_WIDTH),
    **dict.fromkeys(("classroom", "meeting", "stair"), 0.95),
}
_LIFT_OPENING = 0.9
_HALL_OPENING = 1.2
_WIDEST_OPENING = 2.4
_OPEN_SHARE = 0.6  # of a wall between two rooms; the rest is for furniture
_EXITS_APART = 4.0  # any closer, and one fire blocks both

Spot = tuple[Node, Wall, Point]


@attrs.frozen
class Doors(Tuner):
    """Places the entrance, a door to every room, and wide openings between open-plan rooms.

    They replace any doors that the layout had.
    """

    name = "doors"

    exits: int = option(
        1,
        "Doors to the outside, the entrance included, on the ground floor.",
        minimum=1,
        maximum=16,
    )

    def tune(self, layout: Layout, context: Context) -> Layout:
        blueprint, graph = layout.blueprint, access_graph(layout)
        spaces: dict[Node, shapely.Polygon] = dict(enumerate(walkways(layout)))
        spaces.update(layout.rooms.items())
        hanger, notes = Hanger(spaces), layout.notes
        if blueprint.arrival:
            routes = Routes(blueprint, graph, blueprint.arrival)
            origin = layout.rooms[blueprint.arrival].centroid.coords[0]
        elif entrance := _entrance(layout, graph):
            start, _, origin = entrance
            routes = Routes(blueprint, graph, start)
            exits = _exits(layout, routes, entrance, self.exits)
            for node, wall, point in exits:
                hanger.hang_outer(node, wall, _OUTER_DOOR, point)
            if len(exits) < self.exits:
                notes += (
                    f"Only {len(exits)} of {self.exits} exits could be placed: "
                    "circulation meets no other outside wall far enough from the entrance",
                )
        else:
            return layout  # There is no way in, and the pipeline's checks will say so.
        for link in sorted(routes.links(), key=lambda link: _freedom(blueprint, graph, link)):
            _connect(layout, hanger, link, graph.edges[link]["walls"], origin)
        return attrs.evolve(layout, doors=tuple(hanger.doors), notes=tuple(dict.fromkeys(notes)))


def _entrance(layout: Layout, graph: nx.DiGraph) -> Spot | None:
    """The best of the spots from which the most rooms are reached."""
    import networkx as nx

    blueprint = layout.blueprint
    reach = {
        node: len((nx.descendants(graph, node) | {node}) & layout.rooms.keys())
        for node in graph[OUTSIDE]
    }

    def badness(spot: Spot) -> tuple[float, ...]:
        node, wall, point = spot
        miss = math.dist(point, blueprint.entrance) if blueprint.entrance else 0
        is_reception = isinstance(node, str) and blueprint.wanted[node].use == "reception"
        welcome = -1 if is_reception else reluctance(blueprint, node)
        is_tight = wall.length < _ROOM_DOOR
        # Other things being equal, plans are read with the entrance at the bottom.
        return -reach[node], round(miss, 1), is_tight, welcome, point[1], point[0]

    spots = (
        (node, wall, _nearest_spot(wall, blueprint.entrance or middle(wall.segment)))
        for node, wall in _outer_walls(graph)
    )
    return min(spots, key=badness, default=None)


def _exits(layout: Layout, routes: Routes, entrance: Spot, count: int) -> list[Spot]:
    """The entrance, then up to `count` - 1 others, each as far as it can be from those before."""
    exits = [entrance]
    if count == 1:
        return exits
    blueprint = layout.blueprint
    anywhere = attrs.evolve(layout, blueprint=attrs.evolve(blueprint, entrance=None))
    spots = [
        (node, wall, _nearest_spot(wall, point))
        for node, wall in _outer_walls(access_graph(anywhere))
        if routes.reaches(node) and is_open_plan(blueprint, node)
        for point in (middle(wall.segment), *wall.segment)
    ]

    def distance(spot: Spot) -> float:
        return min(math.dist(spot[2], point) for _, _, point in exits)

    def merit(spot: Spot) -> float:
        return distance(spot) / (1 + reluctance(blueprint, spot[0]) / 4)

    while len(exits) < count and (spots := [s for s in spots if distance(s) >= _EXITS_APART]):
        exits.append(max(spots, key=merit))
    return exits


def _outer_walls(graph: nx.DiGraph) -> Iterator[tuple[Node, Wall]]:
    for _, node, walls in graph.out_edges(OUTSIDE, data="walls"):
        yield from ((node, wall) for wall in walls)


def _nearest_spot(wall: Wall, point: Point) -> Point:
    """The middle of the outer door in `wall` that is nearest to `point`."""
    run = Run.of(wall.segment)
    width = fitted(_OUTER_DOOR, run)
    return run.at(centred(run, width, run.locate(point)[0]) + width / 2)


def _freedom(blueprint: Blueprint, graph: nx.DiGraph, link: Link) -> float:
    """Openings cannot dodge and a door in a short wall hardly can, so these are placed first."""
    if all(is_open_plan(blueprint, node) for node in link):
        return 0
    return sum(wall.length for wall in graph.edges[link]["walls"])


def _connect(layout: Layout, hanger: Hanger, link: Link, walls: list[Wall], origin: Point) -> None:
    blueprint = layout.blueprint
    if link[0] == blueprint.arrival or isinstance(link[1], int):
        # The door belongs to the stair or the room, whichever side is reached first.
        link, walls = link[::-1], [wall.reversed() for wall in walls]
    host, room_id = link
    assert isinstance(room_id, str)
    use = blueprint.wanted[room_id].use
    longest = max(walls, key=lambda wall: wall.length)
    if use == "lift":
        hanger.open_up(link, longest, _LIFT_OPENING, None)
    elif not all(is_open_plan(blueprint, node) for node in link):
        if use == "stair":
            walls = _landing_walls(layout, room_id, walls)
        hanger.hang(link, walls, _DOOR_BY_USE.get(use, _ROOM_DOOR), origin)
    elif isinstance(host, int):
        hanger.open_up(link, longest, _HALL_OPENING, origin)
    else:
        width = min(_WIDEST_OPENING, max(_HALL_OPENING, _OPEN_SHARE * longest.length))
        hanger.open_up(link, longest, width, None)


def _landing_walls(layout: Layout, stair: str, walls: list[Wall]) -> list[Wall]:
    """Those of `walls` at an end of the flights, if there are any."""
    along_x, along_y = layout.size(stair)
    ends = [w for w in walls if (abs(Run.of(w.segment).cos) > 0.5) == (along_x < along_y)]
    return ends or walls
