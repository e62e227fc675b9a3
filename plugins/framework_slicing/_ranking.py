"""Puts a search's chains in order of the pipeline's own cost, which may be any function."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from framework import Context, FrameworkError
from framework.layout import Cost, Layout, Tuner, faults
from framework_slicing._chain import Chain
from framework_slicing._drafting import draft
from framework_slicing._records import X, Y
from framework_slicing._survey import Survey
from framework_slicing._tournament import cool

_MIRRORS = ((X,), (Y,), (X, Y))
_SETTLING_STEPS = 400  # for each room, after a mirroring or a shake
_GENTLE, _ROUGH = 0.08, 0.5  # the temperatures at which they begin
_SHAKEN = 3  # how many of the leaders


class Candidate(NamedTuple):
    cost: float
    chain: Chain
    layout: Layout


class Ranking:
    """Each candidate is costed with doors and windows, since a cost may look at those."""

    def __init__(self, survey: Survey, cost: Cost, context: Context) -> None:
        self._survey = survey
        self._cost = cost
        self._context = context
        self._tuners = [Tuner.named(name, cost=cost) for name in ("doors", "windows")]
        self._candidates: list[Candidate] = []

    def layouts(self) -> Iterator[Layout]:
        return (candidate.layout for candidate in self._candidates)

    def add(self, chain: Chain) -> None:
        layout = draft(self._survey, chain.best)
        self._candidates.append(Candidate(self._total(layout), chain, layout))
        # Where the cost cannot tell two apart, the search's own estimate decides.
        self._candidates.sort(key=lambda candidate: (candidate.cost, candidate.chain.standing))

    def add_mirror_images(self, chains: Sequence[Chain]) -> None:
        for chain in chains:
            for axes in _MIRRORS:
                if not self._context.should_stop:
                    self._add_variant(chain, axes, _GENTLE)

    def improve(self, trials: int) -> None:
        """A local search: shake one of the leaders, let it settle, and cost what comes of it."""
        context, trial = self._context, 0
        while not context.should_stop and (trial < trials or math.isfinite(context.time_left)):
            leader = self._candidates[trial % min(_SHAKEN, len(self._candidates))]
            self._add_variant(leader.chain, (), context.rng.uniform(_GENTLE, _ROUGH))
            trial += 1

    def _add_variant(self, chain: Chain, mirrored: tuple[int, ...], heat: float) -> None:
        variant = chain.variant(int(self._context.rng.integers(2**62)), mirrored)
        cool(variant, _SETTLING_STEPS * len(self._survey.blueprint.movable), heat)
        if variant.is_valid:
            self.add(variant)

    def _total(self, layout: Layout) -> float:
        if faults(layout, doors=False):
            return math.inf
        for tuner in self._tuners:
            layout = tuner.tune(layout, self._context)
        try:
            return round(self._cost.total(layout), 9)
        except FrameworkError:
            raise
        except Exception:  # it may need furniture; if it is at fault, the pipeline will name it
            return math.inf
