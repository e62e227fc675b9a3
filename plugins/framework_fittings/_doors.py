"""The `doors` tuner."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import product
from typing import TYPE_CHECKING

import attrs
import shapely

from framework import Context, option
from framework.layout import (
    DOOR_WIDTH,
    Blueprint,
    Cost,
    Doorway,
    Egress,
    Layout,
    Tuner,
    Wall,
    access_graph,
    steering_aims,
    walkways,
    walls,
)
from framework_fittings._front_doors import keep_front_doors
from framework_fittings._hanging import ROOM_DOOR, Hanger
from framework_fittings._outer_doors import Exits, best_entrance, hang_back_doors
from framework_fittings._plane import Point, Run
from framework_fittings._routes import OPEN_PLAN, Link, Node, Routes, is_open_plan, side
from framework_fittings._wanted import cost_option, wanted

if TYPE_CHECKING:
    import networkx as nx

_FRONT_DOOR = 0.95
_DOOR_BY_USE = {
    **dict.fromkeys(("bathroom", "toilet", "storage", "laundry", "shaft"), DOOR_WIDTH),
    **dict.fromkeys(("classroom", "meeting", "stair"), 0.95),
}
_LIFT_OPENING = 0.9
_CORRIDOR_OPENING = 1.2
_LARGEST_HOUSE = 250.0  # square metres on a floor
_WIDEST_OPENING = 2.4
_OPEN_SHARE = 0.6  # of a wall between two rooms; the rest is for furniture


@attrs.frozen
class Doors(Tuner):
    """Places the entrance, a door to every room, and wide openings between open-plan rooms.

    They replace any doors that the layout had.
    """

    name = "doors"

    exits: int = option(
        1,
        "The fewest doors to the outside on the ground floor. `escape` may ask for more.",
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
        egresses = [egress for egress, _ in wanted(aims, Egress, layout)]
        front_doors, exits = keep_front_doors(layout, graph, aims), None
        if blueprint.arrival:
            routes = Routes(blueprint, graph, blueprint.arrival, doorways)
            origin = layout.rooms[blueprint.arrival].centroid.coords[0]
        elif entrance := best_entrance(layout, graph, aims):
            start, _, origin = entrance
            routes = Routes(blueprint, graph, start, doorways)
            exits = Exits(layout, routes, hanger, entrance)
            exits.spread(max([self.exits, *(egress.exits for egress in egresses)]))
            if len(exits.spots) < self.exits:
                notes += (
                    f"Only {len(exits.spots)} of {self.exits} exits could be placed: "
                    "circulation meets no other outside wall far enough from the entrance",
                )
        else:
            return layout  # There is no way in, and the pipeline's checks will say so.
        if blueprint.level <= 0:
            hang_back_doors(layout, hanger, aims, exits.spots if exits else [])
        origin = _stair_of_flats(layout) or origin
        links = {link: graph.edges[link]["walls"] for link in routes.links()}
        links |= _further_links(layout, graph, links, [doorway for doorway, _ in doorways])
        for link in sorted(links, key=lambda link: _freedom(blueprint, link, links[link])):
            if link in front_doors:
                hanger.hang(link, links[link], _FRONT_DOOR, origin)
            else:
                _connect(layout, hanger, link, links[link], origin)
        for egress in egresses:
            if exits:
                exits.shorten_walks(egress)
        return attrs.evolve(layout, doors=tuple(hanger.doors), notes=tuple(dict.fromkeys(notes)))


def _stair_of_flats(layout: Layout) -> Point | None:
    """The common stair, if any. Doors that are placed towards it are the same on every floor."""
    blueprint = layout.blueprint
    stairs = [key for key, r in blueprint.wanted.items() if r.use == "stair" and not r.zone]
    has_flats = any(map(blueprint.dwelling_of, layout.rooms))
    return layout.rooms[stairs[0]].centroid.coords[0] if stairs and has_flats else None


def _further_links(
    layout: Layout, graph: nx.DiGraph, links: Mapping[Link, list[Wall]], doorways: list[Doorway]
) -> dict[Link, list[Wall]]:
    """A door for each aim that the ways in have left unmet, where a wall can take one."""
    joined = {frozenset(map(side, link)) for link in links}
    offered: dict[Link, list[Wall]] = {
        (a, b): shared for a, b, shared in graph.edges(data="walls") if isinstance(a, int)
    }
    for wall in walls(layout) if doorways else ():
        is_inside = len(set(map(layout.blueprint.dwelling_of, wall.between))) == 1
        if wall.length >= DOOR_WIDTH and is_inside and layout.rooms.keys() >= set(wall.between):
            for seen in (wall, wall.reversed()):
                offered.setdefault(seen.between, []).append(seen)
    further = {}
    for doorway in doorways:
        if any(frozenset(pair) in joined for pair in product(doorway.rooms, doorway.others)):
            continue
        if fitting := [
            k for k in offered if k[1] in doorway.rooms and side(k[0]) in doorway.others
        ]:
            link = max(fitting, key=lambda link: max(wall.length for wall in offered[link]))
            further[link] = offered[link]
            joined.add(frozenset(map(side, link)))
    return further


def _freedom(blueprint: Blueprint, link: Link, shared: list[Wall]) -> float:
    """A sort key.

    Openings and doors in short walls have few positions, so they are placed first.
    """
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
    is_from_the_stair = link[0] == blueprint.arrival and is_open_plan(blueprint, link[1])
    if is_from_the_stair or isinstance(link[1], int):
        # The door belongs to the stair or the room, whichever side is reached first.
        link, walls = link[::-1], [wall.reversed() for wall in walls]
    host, room_id = link
    assert isinstance(room_id, str)
    use = blueprint.wanted[room_id].use
    longest = max(walls, key=lambda wall: wall.length)
    if use == "lift":
        hanger.open_up(link, longest, _LIFT_OPENING, None)
    elif use == "stair":
        walls = _landing_walls(layout, room_id, walls)
        if _is_in_a_house(blueprint) and is_open_plan(blueprint, host):
            hanger.open_up(link, max(walls, key=lambda wall: wall.length), _WIDEST_OPENING, None)
        else:
            hanger.hang(link, walls, _DOOR_BY_USE[use], origin)
    elif not _is_opening(blueprint, link):
        hanger.hang(link, walls, _DOOR_BY_USE.get(use, ROOM_DOOR), origin)
    elif all(isinstance(n, int) or blueprint.wanted[n].use == "hall" for n in link):
        hanger.remove_wall(link, longest)
    elif isinstance(host, int) or "hall" in (use, blueprint.wanted[host].use):
        hanger.open_up(link, longest, _CORRIDOR_OPENING, origin)
    else:
        width = min(_WIDEST_OPENING, max(_CORRIDOR_OPENING, _OPEN_SHARE * longest.length))
        hanger.open_up(link, longest, width, None)


def _is_in_a_house(blueprint: Blueprint) -> bool:
    """Elsewhere a stair is a way of escape, and has a door against smoke."""
    is_home = any(room.use in ("living", "bedroom") for room in blueprint.rooms)
    is_small = blueprint.outline.area < _LARGEST_HOUSE
    return (
        blueprint.habits is not False
        and is_home
        and is_small
        and "dwellings" not in blueprint.features
    )


def _landing_walls(layout: Layout, stair: str, walls: list[Wall]) -> list[Wall]:
    """Those of `walls` at an end of the flights, if there are any."""
    along_x, along_y = layout.size(stair)
    ends = [w for w in walls if (abs(Run.of(w.segment).cos) > 0.5) == (along_x < along_y)]
    return ends or walls
