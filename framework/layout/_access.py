"""Who may walk where."""

from __future__ import annotations

from typing import TYPE_CHECKING

import shapely
from shapely import LineString, Point, Polygon

from framework.layout._blueprint import Blueprint
from framework.layout._compass import along
from framework.layout._geometry import Segment, grown, polygons
from framework.layout._layout import Door, Layout
from framework.layout._names import CORRIDOR, DOOR_WIDTH, ENTRANCE_REACH, OUTSIDE, TOLERANCE
from framework.layout._walls import Wall, open_air, shared_runs

if TYPE_CHECKING:
    import networkx as nx

Node = str | int


def walkways(layout: Layout) -> list[Polygon]:
    """The connected parts of the circulation that keep the corridor's width throughout."""
    if not layout.corridors:
        return []
    seam = TOLERANCE * layout.blueprint.metre
    half = layout.blueprint.walkable_width / 2
    circulation = shapely.union_all([grown(corridor, seam) for corridor in layout.corridors])
    spines = polygons(grown(circulation, -seam - half))
    return [way for spine in spines for way in polygons(grown(spine, half))]


def access_graph(layout: Layout) -> nx.DiGraph:
    """Where doors could lead: an edge from a to b means that one may go from a into b.

    The nodes are room ids, indices into `walkways(layout)` and "outside". `graph.graph["start"]`
    is "outside", or on an upper storey the stair. Each edge's "walls" are wide enough for a door,
    and have a on their left. Those from "outside" lie at the entrance, where the blueprint has one.
    """
    import networkx as nx

    blueprint = layout.blueprint
    spaces: dict[Node, Polygon] = {**layout.rooms, **dict(enumerate(walkways(layout)))}  # type: ignore[dict-item]
    nodes = [*spaces, OUTSIDE]
    graph = nx.DiGraph(start=blueprint.arrival or OUTSIDE)
    graph.add_nodes_from(nodes)
    shapes = [*spaces.values(), open_air(blueprint)[0][1]]
    for a, b, segment in shared_runs(shapes, TOLERANCE * blueprint.metre):
        wall = Wall((_door_side(nodes[a]), _door_side(nodes[b])), segment)
        if wall.length < DOOR_WIDTH * blueprint.metre:
            continue
        for source, target, seen in (
            (nodes[a], nodes[b], wall),
            (nodes[b], nodes[a], wall.reversed()),
        ):
            if _may_enter(layout, source, target, seen):
                graph.add_edge(source, target)
                graph.edges[source, target].setdefault("walls", []).append(seen)
    return graph


def reachable(layout: Layout, *, doors: bool) -> set[str]:
    """The rooms that the best single entrance leads to. With `doors=False` any wall may open."""
    import networkx as nx

    graph = access_graph(layout)
    if doors:
        graph.remove_edges_from(
            [
                (a, b)
                for a, b, walls in graph.edges(data="walls")
                if not (isinstance(a, int) and isinstance(b, int)) and not _opened(layout, walls)
            ]
        )
    start = graph.graph["start"]
    entries = list(graph[OUTSIDE]) if start == OUTSIDE else [start]
    walks = [(nx.descendants(graph, entry) | {entry}) & layout.rooms.keys() for entry in entries]
    return max(walks, key=len, default=set())


def is_at_entrance(blueprint: Blueprint, wall: Segment) -> bool:
    """Whether the hard rules let an outside wall hold the front door."""
    if blueprint.has_entrance_point:
        miss = LineString(wall).distance(Point(blueprint.entrance))
        return bool(miss <= ENTRANCE_REACH * blueprint.metre)
    slack = 5 * TOLERANCE * blueprint.metre
    return not blueprint.entrance or bool(along([wall], blueprint.entrance_walls, slack))


def _door_side(node: Node) -> str:
    return CORRIDOR if isinstance(node, int) else node


def _may_enter(layout: Layout, source: Node, target: Node, wall: Wall) -> bool:
    blueprint = layout.blueprint

    def is_passable(node: Node) -> bool:
        return isinstance(node, int) or blueprint.wanted[node].through

    if target == OUTSIDE or (source == OUTSIDE and blueprint.arrival):
        return False
    if source == OUTSIDE:
        is_only_room = len(blueprint.wanted) == 1 and not layout.corridors
        return (is_passable(target) or is_only_room) and is_at_entrance(blueprint, wall.segment)
    if is_passable(source) or (source == blueprint.arrival and is_passable(target)):
        return True
    assert isinstance(source, str)
    return isinstance(target, str) and blueprint.wanted[source].name in blueprint.wanted[target].via


def _opened(layout: Layout, walls: list[Wall]) -> bool:
    sides = set(walls[0].between)
    doors = [door for door in layout.doors if set(door.between) == sides]
    return any(stands_in(door, walls, layout.blueprint.metre) for door in doors)


def stands_in(door: Door, walls: list[Wall], metre: float) -> bool:
    """Whether `door` is wide enough and lies within `walls`; it may span two corridor pieces."""
    if LineString(door.segment).length < (DOOR_WIDTH - TOLERANCE) * metre:
        return False
    runs = shapely.MultiLineString([wall.segment for wall in walls])
    return bool(runs.buffer(5 * TOLERANCE * metre, quad_segs=2).covers(LineString(door.segment)))
