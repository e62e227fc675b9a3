"""The published corridor: a minimum spanning tree of the walls, pruned and thickened."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import attrs

from framework import Context, option
from framework.layout import Blueprint, BoxMeasures, Layout, Optimizer
from framework_corridor._carving import carved
from framework_corridor._lanes import Array, Lane
from framework_corridor._network import Network
from framework_corridor._subtraction import SubtractFixed


@attrs.frozen
class SpanningTreeCorridor(Optimizer):
    """Runs a corridor along a minimum spanning tree of the walls, as far as the rooms need it."""

    name = "spanning-tree-corridor"

    loops: bool = option(False, "Keep every loop of interior walls as corridor.")

    def optimize(self, layout: Layout, context: Context) -> Layout:
        network = Network(layout)
        kept = _on_loops(network.lanes) if self.loops else set()
        closed = network.closing(lane for lane in pruning_order(network.lanes) if lane not in kept)
        return carved(layout, network.lanes, network.closing(network.open_tips(closed), closed))

    def batch_measures(
        self, blueprint: Blueprint, earlier: Sequence[Optimizer], context: Context
    ) -> Callable[[Array], BoxMeasures] | None:
        from framework_corridor._compiled import Steps, measurer

        subtracts = list(map(type, earlier)) == [SubtractFixed]
        if (earlier and not subtracts) or type(self) is not SpanningTreeCorridor:
            return None
        steps = Steps(subtracts, adds_corridor=True, keeps_loops=bool(self.loops))
        return measurer(blueprint, steps, context)


def pruning_order(lanes: list[Lane]) -> list[Lane]:
    """The lanes off the minimum spanning tree and then those on it, the least suitable first."""
    import networkx as nx

    graph = nx.MultiGraph()
    for rank, lane in enumerate(lanes):
        graph.add_edge(*lane.ends, key=lane, weight=rank)
    tree = {lane for _, _, lane in nx.minimum_spanning_edges(graph, data=False)}
    worst_first = lanes[::-1]
    return sorted(worst_first, key=lambda lane: lane in tree)


def _on_loops(lanes: list[Lane]) -> set[Lane]:
    """What is left of the interior walls once vertices of degree one are pruned, over and over."""
    import networkx as nx

    graph = nx.Graph((*lane.ends, {"lane": lane}) for lane in lanes if not lane.drawback)
    return {lane for _, _, lane in nx.k_core(graph, 2).edges(data="lane")}
