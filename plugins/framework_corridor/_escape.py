"""What a choice of lanes offers in a fire: exits, dead ends and loops."""

from __future__ import annotations

import math
from collections.abc import Hashable, Set

from framework_corridor._lanes import Lane, Point, Segment
from framework_corridor._network import Network, Tip

_EXITS_APART = 4.5  # metres at the least, and a third of the floor's diagonal
_ENTRIES_TRIED = 3


class EscapeRoutes:
    """The circulation among the nodes `reached`: lanes, junctions, tips and through rooms."""

    def __init__(self, network: Network, reached: Set[Hashable]) -> None:
        self._network = network
        self._reached = reached

    def has_loop(self) -> bool:
        """Whether the corridor itself makes a ring."""
        lanes = [node for node in self._reached if isinstance(node, Lane)]
        ways: set[Hashable] = {*lanes, *(junction for lane in lanes for junction in lane.ends)}
        self._peel(ways, set())
        return bool(ways)

    def second_exit_shortfall(self) -> float:
        """By how many metres the corridor's farthest way out is too close to the entrance."""
        blueprint = self._network.blueprint
        if blueprint.arrival:
            return 0.0
        x0, y0, x1, y1 = blueprint.outline.bounds
        wanted = max(_EXITS_APART, math.hypot(x1 - x0, y1 - y0) / 3)
        apart = min((self._farthest_outlet(at)[0] for _, at in self._entrances()), default=0.0)
        return max(0.0, wanted - apart)

    def longest_dead_end(self, exits: int) -> float:
        """The longest walk along the corridor before there is an exit, or a choice of two ways."""
        network, blueprint = self._network, self._network.blueprint
        ways = {n for n in self._reached if not isinstance(n, str) or network.is_passable(n)}
        if blueprint.arrival:
            stairs = {key for key, room in blueprint.wanted.items() if room.use == "stair"}
            return self._peel(ways | stairs | {blueprint.arrival}, stairs | {blueprint.arrival})
        lengths = (
            self._peel(set(ways), {entry, self._farthest_outlet(at)[1] if exits > 1 else entry})
            for entry, at in self._entrances()[:_ENTRIES_TRIED]
        )
        return max(lengths, default=0.0)

    def _entrances(self) -> list[tuple[Hashable, Point]]:
        """Each place that the doors tuner might choose."""
        entries = self._network.entries
        return [(node, _middle(front)) for node, front in entries if node in self._reached]

    def _farthest_outlet(self, entrance: Point) -> tuple[float, Hashable]:
        outlets = (
            (math.dist(entrance, _middle(front)), node)
            for node, front in self._network.outlets
            if isinstance(node, Lane | Tip | int) and node in self._reached
        )
        return max(outlets, key=lambda outlet: outlet[0], default=(0.0, None))

    def _peel(self, ways: set[Hashable], exits: Set[Hashable]) -> float:
        """Take every dead end out of `ways`, tip first, and return the length of the longest."""
        links = self._network.links
        neighbours = {node: ways.intersection(links[node]) for node in ways}
        walked = dict.fromkeys(ways, 0.0)
        leaves = [node for node in ways if len(neighbours[node]) < 2 and node not in exits]
        for leaf in leaves:
            ways.remove(leaf)
            walked[leaf] += leaf.length if isinstance(leaf, Lane) else 0.0
            for node in neighbours[leaf] & ways:
                walked[node] = max(walked[node], walked[leaf])
                if leaf in neighbours[node]:
                    neighbours[node].remove(leaf)
                    if len(neighbours[node]) == 1 and node not in exits:
                        leaves.append(node)
        return max(walked.values(), default=0.0)


def _middle(segment: Segment) -> Point:
    (x0, y0), (x1, y1) = segment
    return (x0 + x1) / 2, (y0 + y1) / 2
