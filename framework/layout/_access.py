"""Which spaces lead into which, and so which rooms can be reached from the entrance."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import compress
from typing import TYPE_CHECKING, NamedTuple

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


class CorridorPiece(NamedTuple):
    dwelling: str | None
    shape: Polygon


def circulation(layout: Layout, seam: float) -> list[CorridorPiece]:
    """The connected pieces of corridor, each grown by `seam` so that those that touch are one."""
    grouped = defaultdict(list)
    for dwelling, corridor in zip(layout.corridor_zones, layout.corridors, strict=True):
        grouped[dwelling].append(grown(corridor, seam))
    return [
        CorridorPiece(dwelling, piece)
        for dwelling, corridors in grouped.items()
        for piece in polygons(shapely.union_all(corridors))
    ]


def walkways(layout: Layout) -> list[Polygon]:
    """The connected parts of the circulation that keep the corridor's width throughout."""
    return [way.shape for way in _walkways(layout)]


def _walkways(layout: Layout) -> Iterator[CorridorPiece]:
    blueprint = layout.blueprint
    seam = TOLERANCE * blueprint.metre
    for dwelling, piece in circulation(layout, seam):
        half = blueprint.walkable_width / 2
        half *= blueprint.hall_width / blueprint.corridor_width if dwelling else 1
        for spine in polygons(grown(piece, -seam - half)):
            yield from (CorridorPiece(dwelling, way) for way in polygons(grown(spine, half)))


def access_graph(layout: Layout) -> nx.DiGraph:
    """Where doors could lead: an edge from a to b means that one may go from a into b.

    The nodes are room ids, indices into `walkways(layout)` and "outside". `graph.graph["start"]`
    is "outside", or on an upper storey the stair. Each edge's "walls" are wide enough for a door,
    and have a on their left. Those from "outside" lie at the entrance, where the blueprint has one.
    Each node has its "dwelling", or None. Edges lead into a dwelling, and never out of it.
    """
    import networkx as nx

    blueprint, ways = layout.blueprint, dict(enumerate(_walkways(layout)))
    spaces: dict[Node, Polygon] = {**layout.rooms, **{n: way.shape for n, way in ways.items()}}  # type: ignore[dict-item]
    nodes = [*spaces, OUTSIDE]
    graph = nx.DiGraph(start=blueprint.arrival or OUTSIDE)
    homes = {n: ways[n].dwelling if isinstance(n, int) else blueprint.dwelling_of(n) for n in nodes}
    graph.add_nodes_from((node, {"dwelling": home}) for node, home in homes.items())
    shapes = (*spaces.values(), open_air(blueprint)[0][1])
    for a, b, segment in shared_runs(shapes, TOLERANCE * blueprint.metre):
        wall = Wall((_door_side(nodes[a]), _door_side(nodes[b])), segment)
        if wall.length < DOOR_WIDTH * blueprint.metre:
            continue
        for source, target, seen in (
            (nodes[a], nodes[b], wall),
            (nodes[b], nodes[a], wall.reversed()),
        ):
            if homes[source] == homes[target]:
                may_enter = _may_enter(layout, source, target, seen)
            else:
                may_enter = not homes[source] and _is_front_door(layout, source, target)
            if may_enter:
                graph.add_edge(source, target)
                graph.edges[source, target].setdefault("walls", []).append(seen)
    return graph


def reachable(layout: Layout, *, doors: bool) -> set[str]:
    """The rooms that the best single entrance leads to. With `doors=False` any wall may open."""
    import networkx as nx

    graph = access_graph(layout)
    homes = dict(graph.nodes(data="dwelling"))
    if doors:
        by_sides = defaultdict(list)
        for door in layout.doors:
            by_sides[frozenset(door.between)].append(door)
        for a, b, walls in list(graph.edges(data="walls")):
            is_open = isinstance(a, int) and isinstance(b, int) and homes[a] == homes[b]
            fitting = by_sides[frozenset(walls[0].between)]
            if not (is_open or any(stands_in(d, walls, layout.blueprint.metre) for d in fitting)):
                graph.remove_edge(a, b)
    thresholds = [(a, b) for a, b in graph.edges if homes[a] != homes[b]]
    graph.remove_edges_from(thresholds)

    def behind(entry: Node) -> set[Node]:
        return nx.descendants(graph, entry) | {entry}

    def rooms_behind(entry: Node) -> set[str]:
        common = behind(entry)
        choices = defaultdict(list)
        for inner in (inner for outer, inner in thresholds if outer in common):
            choices[homes[inner]].append(layout.rooms.keys() & behind(inner))
        return (layout.rooms.keys() & common).union(*(max(c, key=len) for c in choices.values()))

    start = graph.graph["start"]
    entries = list(graph[OUTSIDE]) if start == OUTSIDE else [start]
    return max(map(rooms_behind, entries), key=len, default=set())


def is_at_entrance(blueprint: Blueprint, wall: Segment) -> bool:
    """Whether the hard rules let an outside wall hold the front door."""
    if blueprint.has_entrance_point:
        miss = LineString(wall).distance(Point(blueprint.entrance))
        return bool(miss <= ENTRANCE_REACH * blueprint.metre)
    slack = 5 * TOLERANCE * blueprint.metre
    return not blueprint.entrance or bool(along([wall], blueprint.entrance_walls, slack))


def _door_side(node: Node) -> str:
    return CORRIDOR if isinstance(node, int) else node


def _is_passable(blueprint: Blueprint, node: Node) -> bool:
    return isinstance(node, int) or blueprint.wanted[node].through


def _is_front_door(layout: Layout, common: Node, inner: Node) -> bool:
    blueprint = layout.blueprint
    if common == OUTSIDE or not (_is_passable(blueprint, common) or common == blueprint.arrival):
        return False
    return _is_passable(blueprint, inner) or len(blueprint._index.household(str(inner))) == 1


def _may_enter(layout: Layout, source: Node, target: Node, wall: Wall) -> bool:
    blueprint = layout.blueprint
    is_passable = partial(_is_passable, blueprint)
    if target == OUTSIDE or (source == OUTSIDE and blueprint.arrival):
        return False
    if source == OUTSIDE:
        is_only_room = len(blueprint.wanted) == 1 and not layout.corridors
        return (is_passable(target) or is_only_room) and is_at_entrance(blueprint, wall.segment)
    if is_passable(source) or (source == blueprint.arrival and is_passable(target)):
        return True
    assert isinstance(source, str)
    return isinstance(target, str) and blueprint.wanted[source].name in blueprint.wanted[target].via


def sides_of(layout: Layout, door: Door) -> list[str | None]:
    """The dwelling on each side of a door, in the order of `between`."""
    blueprint = layout.blueprint
    reach = 10 * TOLERANCE * blueprint.metre
    ways: list[str | None] = []
    if layout.halls and CORRIDOR in door.between:
        beside = shapely.dwithin(layout.corridors, LineString(door.segment).centroid, reach)
        ways = list(dict.fromkeys(compress(layout.corridor_zones, beside)))
    return [
        (ways.pop() if ways else None) if side == CORRIDOR else blueprint.dwelling_of(side)
        for side in door.between
    ]


def stands_in(door: Door, walls: list[Wall], metre: float) -> bool:
    """Whether `door` is wide enough and lies within `walls`; it may span two corridor pieces."""
    if math.dist(*door.segment) < (DOOR_WIDTH - TOLERANCE) * metre:
        return False
    *runs, opening = shapely.linestrings([*(wall.segment for wall in walls), door.segment])
    near = shapely.buffer(shapely.multilinestrings(runs), 5 * TOLERANCE * metre, quad_segs=2)
    return bool(runs and near.covers(opening))
