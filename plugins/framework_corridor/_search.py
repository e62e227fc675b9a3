"""The corridor search: one bit for each wall, searched for the least corridor."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Set
from typing import NamedTuple

import attrs

from framework import Context, option
from framework.layout import Layout, Optimizer, faults
from framework_corridor._carving import carved
from framework_corridor._escape import EscapeRoutes
from framework_corridor._lanes import Lane
from framework_corridor._network import Network, Part
from framework_corridor._spanning_tree import pruning_order

_PRICE_BY_DRAWBACK = (1.0, 1.25, 10.0)  # of a metre of lane
_REOPENED = 0.4  # the share of the closed lanes that a round opens again
_NOISE = 0.5  # in the order in which it closes lanes
_FINALISTS = 3

Bits = frozenset[Part]  # the parts that are closed


@attrs.frozen
class CorridorSearch(Optimizer):
    """Searches the walls for the least corridor that reaches every room and meets its options."""

    name = "corridor-search"

    loops: bool = option(False, "The corridor must make at least one ring.")
    dead_end: float | None = option(
        None, "The longest dead end allowed, in metres whatever the units.", minimum=0, maximum=1e4
    )
    exits: int = option(
        1,
        "With 2, the corridor also meets the outside wall far from the entrance. "
        "Give the doors tuner `exits: 2` as well, for the door.",
        minimum=1,
        maximum=2,
    )
    rounds: int = option(8, "How many times to try for a shorter one.", minimum=0, maximum=1000)

    def optimize(self, layout: Layout, context: Context) -> Layout:
        network = Network(layout)
        search = _LocalSearch(self, network)
        found = list(dict.fromkeys(search.corridors(context)))
        finalists = dict.fromkeys([*sorted(found, key=search.merit)[:_FINALISTS], found[0]])
        plans = []
        for closed in finalists:
            closed = search.closing(([tip] for tip in network.open_tips(closed)), closed)
            plans.append((search.shortfall(closed), carved(layout, network.lanes, closed)))
        plans.sort(key=lambda plan: (plan[0], sum(corridor.area for corridor in plan[1].corridors)))
        # The network only estimates what thickening does to the rooms, so the hard rules decide.
        sound = (plan for plan in plans if len(plans) == 1 or not faults(plan[1], doors=False))
        shortfall, best = next(sound, plans[0])
        return attrs.evolve(best, notes=(*best.notes, *self._notes(shortfall)))

    def _notes(self, shortfall: _Shortfall) -> Iterator[str]:
        if shortfall.second_exit:
            yield "The corridor cannot reach a second exit far enough from the entrance"
        if shortfall.loop:
            yield "There is no room for the corridor to make a ring"
        if shortfall.dead_end and self.dead_end is not None:
            length = self.dead_end + shortfall.dead_end
            yield f"A dead end is up to {length:.1f} m long, for a limit of {self.dead_end:g} m"


class _Shortfall(NamedTuple):
    """What a corridor fails to do, gravest first."""

    rooms: int
    second_exit: float
    loop: bool
    dead_end: float


class _LocalSearch:
    """Iterated local search: open some lanes again, and close all that can be, in a new order."""

    def __init__(self, options: CorridorSearch, network: Network) -> None:
        self._options = options
        self._network = network

    def corridors(self, context: Context) -> Iterator[Bits]:
        """The pruned spanning tree, and then the outcome of each round."""
        lanes, rng = self._network.lanes, context.rng
        best = self._pruned(pruning_order(lanes), frozenset())
        yield best
        for _ in range(self._options.rounds):
            if context.should_stop or len(best) == len(lanes):
                return
            closed = best - {lane for lane in lanes if rng.random() < _REOPENED}
            order = sorted(lanes, key=lambda lane: -_price(lane) * rng.lognormal(sigma=_NOISE))
            yield (trial := self._pruned(order, closed))
            best = min(trial, best, key=self.merit)

    def merit(self, closed: Bits) -> tuple[_Shortfall, float]:
        price = sum(_price(lane) for lane in self._network.lanes if lane not in closed)
        return self.shortfall(closed), price

    def shortfall(self, closed: Set[Part]) -> _Shortfall:
        options, reached = self._options, self._network.walk(closed)
        escape, limit = EscapeRoutes(self._network, reached), options.dead_end
        excess = 0.0 if limit is None else escape.longest_dead_end(options.exits) - limit
        return _Shortfall(
            rooms=len(self._network.blueprint.wanted) - self._network.rooms_among(reached),
            second_exit=escape.second_exit_shortfall() if options.exits > 1 else 0.0,
            loop=options.loops and not escape.has_loop(),
            dead_end=max(0.0, round(excess, 6)),
        )

    def closing(self, groups: Iterable[Iterable[Part]], closed: Bits) -> Bits:
        """`closed`, and each of `groups` in turn whose loss leaves the corridor no worse."""
        shortfall = self.shortfall(closed)
        for group in groups:
            trial = closed.union(group)
            if len(trial) > len(closed) and (outcome := self.shortfall(trial)) <= shortfall:
                closed, shortfall = trial, outcome
        return closed

    def _pruned(self, order: list[Lane], closed: Bits) -> Bits:
        while True:
            before, closed = closed, self.closing(([lane] for lane in order), closed)
            if self._options.dead_end is None:
                return closed
            # Under a limit on dead ends, a ring may have to go in one piece or not at all.
            runs = (self._run_through(lane, closed) for lane in order if lane not in closed)
            closed = self.closing(dict.fromkeys(runs), closed)
            if closed == before:
                return closed

    def _run_through(self, lane: Lane, closed: Bits) -> frozenset[Lane]:
        """`lane` and those that continue it, as far as the next fork either way."""
        run = [lane]
        for member in run:
            for junction in member.ends:
                meeting = [n for n in self._network.links[junction] if n not in closed]
                if len(meeting) == 2:
                    run += [n for n in meeting if isinstance(n, Lane) and n not in run]
        return frozenset(run)


def _price(lane: Lane) -> float:
    return lane.length * _PRICE_BY_DRAWBACK[lane.drawback]
