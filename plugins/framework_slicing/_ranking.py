"""Puts a search's plans in order of the pipeline's own cost, which may be any function."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from framework import Context, FrameworkError
from framework.layout import Cost, Layout, Tuner
from framework_slicing._chain import Chain, Snapshot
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
    snapshot: Snapshot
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

    def add(self, snapshot: Snapshot) -> None:
        layout = draft(self._survey, snapshot.nodes)
        self._candidates.append(
            Candidate(self._total(layout) if snapshot.is_valid else math.inf, snapshot, layout)
        )
        # Where the cost cannot tell two apart, the search's own estimate decides.
        self._candidates.sort(key=lambda candidate: (candidate.cost, candidate.snapshot.standing))

    def add_mirror_images(self, snapshots: Sequence[Snapshot]) -> None:
        for snapshot in snapshots:
            for axes in _MIRRORS:
                if not self._context.should_stop:
                    self._add_variant(snapshot, axes, _GENTLE)

    def improve(self, trials: int) -> None:
        """A local search: shake one of the leaders, let it settle, and cost what comes of it."""
        context, trial = self._context, 0
        while not context.should_stop and (trial < trials or math.isfinite(context.time_left)):
            leader = self._candidates[trial % min(_SHAKEN, len(self._candidates))]
            self._add_variant(leader.snapshot, (), context.rng.uniform(_GENTLE, _ROUGH))
            trial += 1

    def _add_variant(self, snapshot: Snapshot, mirrored: tuple[int, ...], heat: float) -> None:
        variant = Chain.resumed(
            self._survey, snapshot, int(self._context.rng.integers(2**62)), mirrored
        )
        cool(variant, _SETTLING_STEPS * len(self._survey.blueprint.movable), heat)
        if variant.is_valid:
            self.add(variant.best)

    def _total(self, layout: Layout) -> float:
        if layout.rooms.keys() != layout.blueprint.wanted.keys():
            return math.inf
        for tuner in self._tuners:
            layout = tuner.tune(layout, self._context)
        try:
            return round(self._cost.total(layout), 9)
        except FrameworkError:
            raise
        except Exception:  # it may need furniture; if it is at fault, the pipeline will name it
            return math.inf
