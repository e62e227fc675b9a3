"""The generator for any outline."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import TYPE_CHECKING

import attrs
import shapely

from framework import Context, option
from framework.layout import Blueprint, Cost, KeyedGenerator, Layout, Optimizer
from framework_slicing._constants import KEYS_PER_ROOM
from framework_slicing._cost import Brief, brief_in, offers_aims

if TYPE_CHECKING:
    from collections.abc import Sequence

    from framework_slicing._planning import Planner
    from framework_slicing._records import Floats

_RANKED_ROOMS = 48  # the most rooms, over all plans, whose full cost is worked out
# The search's share of the time, if the cost offers no aims. The rest is spent calling the cost.
_SHARE_BEFORE_A_FUNCTION = 0.5


def effort_option() -> float:
    return option(1.0, "How hard to search where there is no time limit.", above=0, maximum=1000)


@attrs.frozen
class Slicing(KeyedGenerator):
    """Slices any outline into rooms and the corridors that serve them, by simulated annealing."""

    name = "slicing"
    follows_cost = True

    effort: float = effort_option()
    cost: Cost | None = option(None, "What the search minimises. Left out: the pipeline's.")

    def generate(self, blueprint: Blueprint, context: Context) -> Iterator[Layout]:
        if not blueprint.movable:
            yield _all_pinned(blueprint)
            return
        _compile(context)
        from framework_slicing._planning import Planner, time_share
        from framework_slicing._ranking import Ranking

        cost, rooms = self.cost or Brief(), len(blueprint.movable)
        planner = Planner(blueprint, cost)
        is_function = not offers_aims(cost, blueprint)
        found = planner.search(
            self.effort, time_share(context, _SHARE_BEFORE_A_FUNCTION if is_function else 1)
        )

        if type(cost) is Brief and rooms > 2 * _RANKED_ROOMS:
            # Placing so many doors is slow, and the pipeline costs the plans that it finishes
            # anyway.
            yield from (plan.layout() for plan in found)
            return

        ranking = Ranking(planner, cost, context)
        can_vary = is_function and found[0].snapshot.encoding.part is planner.whole
        least = max(2, _RANKED_ROOMS // rooms)
        most = least if type(cost) is Brief else 4 * least
        ranked = 0
        for plan in found[:most]:
            if ranked and (context.cancelled or (ranked >= least and context.should_stop)):
                break
            candidate = ranking.add(plan)
            # The best plan's mirror images are tried even once the time is up.
            if can_vary and ranked < least and not (ranked and context.should_stop):
                ranking.add_mirror_images(candidate)
            ranked += 1
        if can_vary:
            ranking.improve(math.ceil(self.effort * most))
        yield from ranking.layouts()
        yield from (plan.layout() for plan in found[ranked:])

    def key_count(self, blueprint: Blueprint) -> int:
        return KEYS_PER_ROOM * len(blueprint.wanted)

    def decode(self, blueprint: Blueprint, keys: Floats) -> Layout:
        """The tree that `keys` describe, after a short, cold annealing to mend its worst faults."""
        if not blueprint.movable:
            return _all_pinned(blueprint)
        return _remembered_planner(blueprint, brief_in(self.cost)).decode(keys)

    def batch_costs(
        self, blueprint: Blueprint, optimizers: Sequence[Optimizer], cost: Cost, context: Context
    ) -> None:
        """There is no fast path. Compiling here keeps that time out of the driver's time limit."""
        _compile(context)


def _all_pinned(blueprint: Blueprint) -> Layout:
    rest = blueprint.free.difference(shapely.union_all(list(blueprint.pinned.values())))
    corridors = [part for part in shapely.get_parts(rest) if part.area > 1e-3]
    return Layout(blueprint, dict(blueprint.pinned), tuple(corridors))


def _compile(context: Context) -> None:
    with context.compiling("the slicing search"):
        from framework_slicing._chain import load

        load()


@lru_cache(maxsize=4)
def _remembered_planner(blueprint: Blueprint, weights: Brief) -> Planner:
    from framework_slicing._planning import Planner

    return Planner(blueprint, weights)
