"""The `doors` tuner."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

import attrs
import shapely

from framework import Context, option
from framework.layout import (
    DOOR_WIDTH,
    OUTSIDE,
    TOLERANCE,
    Aim,
    Blueprint,
    Cost,
    Doorway,
    Frontage,
    FrontDoor,
    Layout,
    Tuner,
    Wall,
    access_graph,
    steering_aims,
    walkways,
    walls,
)
from framework_fittings._hanging import Hanger, centred, fitted
from framework_fittings._plane import Point, Run, Segment, middle
from framework_fittings._routes import OPEN_PLAN, Link, Node, Routes, is_open_plan, reluctance, side
from framework_fittings._wanted import cost_option, wanted

if TYPE_CHECKING:
    import networkx as nx

_OUTER_DOOR = 1.0
_CAR_DOOR = 2.2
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
    cost: Cost | None = cost_option()

    def tune(self, layout: Layout, context: Context) -> Layout:
        blueprint, graph = layout.blueprint, access_graph(layout)
        spaces: dict[Node, shapely.Polygon] = dict(enumerate(walkways(layout)))
        spaces.update(layout.rooms.items())
        hanger, notes = Hanger(spaces), layout.notes
        aims = steering_aims(self.cost, blueprint)
        doorways = list(wanted(aims, Doorway, layout))
        if blueprint.arrival:
            routes = Routes(blueprint, graph, blueprint.arrival, doorways)
            origin = layout.rooms[blueprint.arrival].centroid.coords[0]
        elif entrance := _entrance(layout, graph, aims):
            start, _, origin = entrance
            routes = Routes(blueprint, graph, start, doorways)
            exits = _exits(layout, routes, entrance, self.exits)
            for node, wall, point in exits:
                hanger.hang_outer(node, wall, _OUTER_DOOR, point)
            _hang_back_doors(layout, hanger, aims, exits)
            if len(exits) < self.exits:
                notes += (
                    f"Only {len(exits)} of {self.exits} exits could be placed: "
                    "circulation meets no other outside wall far enough from the entrance",
                )
        else:
            return layout  # There is no way in, and the pipeline's checks will say so.
        links = {link: graph.edges[link]["walls"] for link in routes.links()}
        links |= _further_links(layout, graph, links, [doorway for doorway, _ in doorways])
        for link in sorted(links, key=lambda link: _freedom(blueprint, link, links[link])):
            _connect(layout, hanger, link, links[link], origin)
        return attrs.evolve(layout, doors=tuple(hanger.doors), notes=tuple(dict.fromkeys(notes)))


def _entrance(layout: Layout, graph: nx.DiGraph, aims: tuple[Aim, ...]) -> Spot | None:
    """The best of the spots from which the most rooms are reached."""
    import networkx as nx

    blueprint = layout.blueprint
    reach = {
        node: len((nx.descendants(graph, node) | {node}) & layout.rooms.keys())
        for node in graph[OUTSIDE]
    }

    given = blueprint.entrance if blueprint.has_entrance_point else None
    facade = _band(blueprint.entrance_walls)
    front_doors = list(wanted(aims, FrontDoor, layout))

    def badness(spot: Spot) -> tuple[float, ...]:
        node, wall, point = spot
        miss = math.dist(point, given) if given else 0
        unwanted = sum(price for door, price in front_doors if side(node) not in door.rooms)
        is_astray = not given and not facade.covers(shapely.Point(point))
        is_reception = isinstance(node, str) and blueprint.wanted[node].use == "reception"
        welcome = -1 if is_reception else reluctance(blueprint, node)
        is_tight = wall.length < _ROOM_DOOR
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
    facade = _band(blueprint.facade())
    spots = [spot for spot in spots if facade.covers(shapely.Point(spot[2]))]

    def distance(spot: Spot) -> float:
        return min(math.dist(spot[2], point) for _, _, point in exits)

    def merit(spot: Spot) -> float:
        return distance(spot) / (1 + reluctance(blueprint, spot[0]) / 4)

    while len(exits) < count and (spots := [s for s in spots if distance(s) >= _EXITS_APART]):
        exits.append(max(spots, key=merit))
    return exits


def _hang_back_doors(
    layout: Layout, hanger: Hanger, aims: tuple[Aim, ...], exits: list[Spot]
) -> None:
    """One for each room that wants its own, in the wall that meets most of its aims."""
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


def _further_links(
    layout: Layout, graph: nx.DiGraph, links: Mapping[Link, list[Wall]], doorways: list[Doorway]
) -> dict[Link, list[Wall]]:
    """A door for each aim that the ways in have left unmet, where a wall can take one."""
    joined = {frozenset(map(side, link)) for link in links}
    offered: dict[Link, list[Wall]] = {
        (a, b): shared for a, b, shared in graph.edges(data="walls") if isinstance(a, int)
    }
    for wall in walls(layout) if doorways else ():
        if wall.length >= DOOR_WIDTH and layout.rooms.keys() >= set(wall.between):
            for seen in (wall, wall.reversed()):
                offered.setdefault(seen.between, []).append(seen)
    further = {}
    for doorway in doorways:
        pairs = {frozenset((room, other)) for room in doorway.rooms for other in doorway.others}
        fitting = [k for k in offered if k[1] in doorway.rooms and side(k[0]) in doorway.others]
        if fitting and not pairs & joined:
            link = max(fitting, key=lambda link: max(wall.length for wall in offered[link]))
            further[link] = offered[link]
            joined.add(frozenset(map(side, link)))
    return further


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


def _freedom(blueprint: Blueprint, link: Link, shared: list[Wall]) -> float:
    """Openings cannot dodge and a door in a short wall hardly can, so these are placed first."""
    return 0 if _is_opening(blueprint, link) else sum(wall.length for wall in shared)


def _is_opening(blueprint: Blueprint, link: Link) -> bool:
    if all(is_open_plan(blueprint, node) for node in link):
        return True
    rooms = [blueprint.wanted[node] for node in link if isinstance(node, str)]
    if len(rooms) < 2 or not all(room.use in OPEN_PLAN for room in rooms):
        return False
    uses = {room.use for room in rooms}
    is_asked = rooms[0].name in rooms[1].opens_to or rooms[1].name in rooms[0].opens_to
    is_open_kitchen = "kitchen" in uses and not uses.isdisjoint(("living", "dining"))
    return is_asked or (is_open_kitchen and any(r.use == "living" for r in blueprint.rooms))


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
    elif not _is_opening(blueprint, link):
        if use == "stair":
            walls = _landing_walls(layout, room_id, walls)
        hanger.hang(link, walls, _DOOR_BY_USE.get(use, _ROOM_DOOR), origin)
    elif all(isinstance(n, int) or blueprint.wanted[n].use == "hall" for n in link):
        hanger.remove_wall(link, longest)
    elif isinstance(host, int) or "hall" in (use, blueprint.wanted[host].use):
        hanger.open_up(link, longest, _HALL_OPENING, origin)
    else:
        width = min(_WIDEST_OPENING, max(_HALL_OPENING, _OPEN_SHARE * longest.length))
        hanger.open_up(link, longest, width, None)


def _landing_walls(layout: Layout, stair: str, walls: list[Wall]) -> list[Wall]:
    """Those of `walls` at an end of the flights, if there are any."""
    along_x, along_y = layout.size(stair)
    ends = [w for w in walls if (abs(Run.of(w.segment).cos) > 0.5) == (along_x < along_y)]
    return ends or walls
