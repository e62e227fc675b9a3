"""The generator for any outline."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from typing import TYPE_CHECKING

import attrs
import shapely

from framework import Context, option
from framework.layout import Blueprint, Cost, KeyedGenerator, Layout, Optimizer
from framework_slicing._cost import Brief

if TYPE_CHECKING:
    from collections.abc import Sequence

    from framework_slicing._records import Floats
    from framework_slicing._survey import Survey

_STEPS_PER_ROOM = 50_000
_REPAIR_STEPS_PER_ROOM = 100


def effort_option() -> float:
    return option(1.0, "How hard to search where there is no time limit.", above=0, maximum=1000)


@attrs.frozen
class Slicing(KeyedGenerator):
    """Slices any outline into rooms and the halls that serve them, by simulated annealing."""

    name = "slicing"

    effort: float = effort_option()
    cost: Cost | None = option(
        None, "A `brief` cost, whose weights guide the search. Left out: the pipeline's."
    )

    @property
    def _weights(self) -> Brief:
        return self.cost if isinstance(self.cost, Brief) else Brief()

    def generate(self, blueprint: Blueprint, context: Context) -> Iterator[Layout]:
        if len(blueprint.pinned) == len(blueprint.wanted):
            yield _all_pinned(blueprint)
            return
        _compile(context)
        from framework_slicing._drafting import draft
        from framework_slicing._survey import survey
        from framework_slicing._tournament import Tournament

        surveyed = survey(blueprint, self._weights)
        steps = self.effort * _STEPS_PER_ROOM * surveyed.site["rooms"]
        for chain in Tournament(surveyed, context).run(steps):
            yield draft(surveyed, chain.best)

    def key_count(self, blueprint: Blueprint) -> int:
        return 5 * len(blueprint.wanted)

    def decode(self, blueprint: Blueprint, keys: Floats) -> Layout:
        """The tree that `keys` grow, after a few cold steps that mend its worst faults."""
        if len(blueprint.pinned) == len(blueprint.wanted):
            return _all_pinned(blueprint)
        from framework_slicing._chain import Chain
        from framework_slicing._drafting import draft

        surveyed = _remembered_survey(blueprint, self._weights)
        chain = Chain(surveyed, keys, seed=0)
        chain.advance(_REPAIR_STEPS_PER_ROOM * len(blueprint.wanted), temperature=0.02, penalty=3.0)
        return draft(surveyed, chain.best)

    def batch_costs(
        self, blueprint: Blueprint, optimizers: Sequence[Optimizer], cost: Cost, context: Context
    ) -> None:
        """There is no fast path, but this is the moment to compile off the driver's clock."""
        _compile(context)


def _all_pinned(blueprint: Blueprint) -> Layout:
    rest = blueprint.free.difference(shapely.union_all(list(blueprint.pinned.values())))
    halls = [part for part in shapely.get_parts(rest) if part.area > 1e-3]
    return Layout(blueprint, dict(blueprint.pinned), tuple(halls))


def _compile(context: Context) -> None:
    with context.compiling("the slicing search"):
        from framework_slicing._chain import load

        load()


@lru_cache(maxsize=4)
def _remembered_survey(blueprint: Blueprint, weights: Brief) -> Survey:
    from framework_slicing._survey import survey

    return survey(blueprint, weights)
