"""Each dwelling's one way in."""

from __future__ import annotations

from collections import defaultdict
from typing import TYPE_CHECKING

from framework.layout import Aim, FrontDoor, Layout
from framework_fittings._hanging import ROOM_DOOR
from framework_fittings._routes import Link, side, through_cost
from framework_fittings._wanted import wanted

if TYPE_CHECKING:
    import networkx as nx


def keep_front_doors(layout: Layout, graph: nx.DiGraph, aims: tuple[Aim, ...]) -> set[Link]:
    """Take all but the best way into each dwelling out of `graph`. Returns those that are left."""
    import networkx as nx

    blueprint, homes = layout.blueprint, dict(graph.nodes(data="dwelling"))
    start, thresholds = graph.graph["start"], defaultdict(list)
    reached = nx.descendants(graph, start) | {start}
    for outer, inner in graph.edges:
        if homes[outer] != homes[inner]:
            thresholds[homes[inner]].append((outer, inner))
    wishes = defaultdict(list)
    for door, price in wanted(aims, FrontDoor, layout):
        wishes[door.dwelling].append((door, price))

    def penalty(link: Link) -> tuple[float, ...]:
        outer, inner = link
        longest = max(wall.length for wall in graph.edges[link]["walls"])
        return (
            outer not in reached,
            -len((nx.descendants(graph, inner) | {inner}) & layout.rooms.keys()),
            sum(price for door, price in wishes[homes[inner]] if side(inner) not in door.rooms),
            longest < ROOM_DOOR,
            through_cost(blueprint, inner),
            through_cost(blueprint, outer),
        )

    kept = {min(links, key=penalty) for links in thresholds.values()}
    graph.remove_edges_from(k for links in thresholds.values() for k in links if k not in kept)
    return kept
