"""A corridor that grows from the entrance along the cells' walls, until every room has a way in."""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import pairwise

import networkx as nx
import numpy as np
import shapely
from shapely import Geometry, Point

from framework.layout import Blueprint, grown
from framework_voronoi._cells import Diagram

Node = tuple[float, float]

_RIM_STEP = 0.4
_DOORWAY = 0.8  # metres from a corner that the corridor must run, to leave space for a door
_OPEN_WALL = 1.8  # metres of wall that surely take a door between two rooms
_DETOUR = 3  # along the outside wall a corridor takes daylight, so each metre counts for more


def corridor(blueprint: Blueprint, diagram: Diagram, width: float, start: float) -> Geometry:
    """`start`, from 0 to 1, says where on the outline to enter if the blueprint does not."""
    # Any line within the core can be the middle of a corridor of full width.
    core = grown(blueprint.free, -width / 2)
    if core.is_empty:
        return shapely.Polygon()
    walks, rim_ends = _walks(diagram, core)
    outside, inside = _entrance(blueprint, start, list(walks), rim_ends)
    tree = nx.Graph([(outside, inside)])
    doors, reached = _inner_doors(blueprint, diagram), set[int]()
    while True:
        distances, paths = nx.multi_source_dijkstra(walks, [node for node in tree if node in walks])
        useful = [node for node in distances if walks.nodes[node].get("rooms", set()) - reached]
        if not useful:
            break
        nearest = min(useful, key=distances.__getitem__)
        nx.add_path(tree, paths[nearest])
        for room in walks.nodes[nearest]["rooms"]:
            reached |= {room, *nx.descendants(doors, room)}
    return _thickened(tree, outside, width)


def _thickened(tree: nx.Graph, root: Node, width: float) -> Geometry:
    """Each way from the root to an end is one line, so that the forks have clean corners."""
    ways = nx.single_source_shortest_path(tree, root)
    ends = [node for node in tree if tree.degree[node] == 1 and node != root]
    middles = shapely.simplify([shapely.LineString(ways[end]) for end in ends], 1e-3)
    style = {"cap_style": "square", "join_style": "mitre", "mitre_limit": 1.5}
    return shapely.union_all(shapely.buffer(middles, width / 2, **style), grid_size=1e-6)


def _walks(diagram: Diagram, core: Geometry) -> tuple[nx.Graph, list[Node]]:
    """Where a corridor may run, along walls and round the core's rim, and where those two meet.

    A node's "rooms" can open onto a corridor that comes as far as it.
    """
    graph, rim = nx.Graph(), core.boundary.segmentize(_RIM_STEP)
    for ring in shapely.get_parts(rim):
        _add_walk(graph, map(_node, ring.coords), _DETOUR)
    rim_nodes, rim_ends = list(graph), []
    walls, owners = shapely.get_parts(shapely.intersection(diagram.walls, core), return_index=True)
    for wall, pair in zip(walls, diagram.pairs[owners].tolist(), strict=True):
        if not wall.length:
            continue
        inset = min(_DOORWAY, wall.length / 2)
        stops = wall.interpolate([0, inset, wall.length - inset, wall.length])
        first, *doorways, last = map(_node, shapely.get_coordinates(stops))
        _add_walk(graph, [first, *doorways, last], 1)
        if wall.length >= _DOORWAY:
            graph.add_nodes_from(doorways, rooms=set(pair))
        rim_ends += [end for end in (first, last) if rim.distance(Point(end)) < 1e-3]
    for end in rim_ends:
        for neighbour in _by_distance(rim_nodes, end)[:2]:
            _add_walk(graph, [end, neighbour], _DETOUR)
    return graph, rim_ends


def _entrance(
    blueprint: Blueprint, start: float, nodes: list[Node], rim_ends: list[Node]
) -> tuple[Node, Node]:
    """A point on the outline, and the node straight in from it."""
    facade = blueprint.outline.exterior
    if blueprint.entrance:
        inside = _by_distance(nodes, blueprint.entrance)[0]
    else:  # at the end of a wall, so that the corridor can go straight on
        spot = facade.interpolate(start, normalized=True).coords[0]
        inside = _by_distance(rim_ends or nodes, spot)[0]
    return shapely.shortest_line(facade, Point(inside)).coords[0], inside


def _inner_doors(blueprint: Blueprint, diagram: Diagram) -> nx.DiGraph:
    """Which rooms lead on into which others, as `through` and `via` allow."""
    rooms = list(blueprint.wanted.values())
    lengths = shapely.length(shapely.intersection(diagram.walls, blueprint.free))
    pairs = diagram.pairs[lengths >= _OPEN_WALL]
    graph = nx.empty_graph(len(rooms), nx.DiGraph)
    for source, target in np.vstack([pairs, pairs[:, ::-1]]).tolist():
        if rooms[source].through or rooms[source].name in rooms[target].via:
            graph.add_edge(source, target)
    return graph


def _add_walk(graph: nx.Graph, nodes: Iterable[Node], toll: float) -> None:
    graph.add_weighted_edges_from((a, b, toll * math.dist(a, b)) for a, b in pairwise(nodes))


def _by_distance(nodes: list[Node], point: Node) -> list[Node]:
    return sorted(nodes, key=lambda node: math.dist(node, point))


def _node(point: Iterable[float]) -> Node:
    x, y = point
    return round(float(x), 6), round(float(y), 6)
