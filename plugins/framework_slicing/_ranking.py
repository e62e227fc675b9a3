"""Puts a search's plans in order of the pipeline's own cost, which may be any function."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from functools import partial
from typing import NamedTuple

import attrs
import numpy as np

from framework import Context, FrameworkError
from framework.layout import Aim, Cost, Layout, Nearness, Tuner
from framework_slicing._chain import Chain, Snapshot
from framework_slicing._encoding import encode
from framework_slicing._halving import cool
from framework_slicing._planning import Found, Planner
from framework_slicing._records import Floats, X, Y

_MIRRORS = ((X,), (Y,), (X, Y))
_SETTLING_STEPS = 800  # for each room, after a plan is mirrored or perturbed
_GENTLE, _ROUGH = 0.08, 0.5  # the temperatures at which they begin
_PULL, _REACH = 6.0, 2.0  # the weight and reach, in metres, of an aim that holds a room in place
_PERTURBED = 3  # how many of the best plans the local search starts from


class Candidate(NamedTuple):
    cost: float
    snapshot: Snapshot
    layout: Layout


class Ranking:
    """Each candidate is costed with doors and windows, since a cost may look at those."""

    def __init__(self, planner: Planner, cost: Cost, context: Context) -> None:
        self._planner = planner
        self._cost = cost
        self._context = context
        self._tuners = [Tuner.named(name, cost=cost) for name in ("doors", "windows")]
        self._candidates: list[Candidate] = []

    def layouts(self) -> Iterator[Layout]:
        return (candidate.layout for candidate in self._candidates)

    def add(self, found: Found) -> Candidate:
        layout = found.layout()
        added = Candidate(
            self._total(layout) if found.is_valid else math.inf, found.snapshot, layout
        )
        self._candidates.append(added)
        # Where the cost cannot tell two apart, the search's own estimate decides.
        self._candidates.sort(key=lambda candidate: (candidate.cost, candidate.snapshot.rank))
        return added

    def add_mirror_images(self, original: Candidate) -> None:
        low, high = np.reshape(self._planner.whole.floor.bounds, (2, 2))
        unmirrored = _places(original.layout)
        for axes in _MIRRORS:
            places = {
                key: np.where(np.isin((X, Y), axes), low + high - place, place)
                for key, place in unmirrored.items()
            }
            self._add_variant(original.snapshot, axes, _GENTLE, places)

    def improve(self, trials: int) -> None:
        """A local search: anneal a good plan again, every other time with two rooms exchanged."""
        context, trial = self._context, 0
        while not context.should_stop and (trial < trials or math.isfinite(context.time_left)):
            leader = self._candidates[trial % min(_PERTURBED, len(self._candidates))]
            places, heat = _places(leader.layout), _GENTLE
            if trial % 2 and len(places) > 1:
                first, second = context.rng.choice(list(places), 2, replace=False).tolist()
                places, heat = {first: places[second], second: places[first]}, _ROUGH
            self._add_variant(leader.snapshot, (), heat, places)
            trial += 1

    def _add_variant(
        self, start: Snapshot, mirrored: tuple[int, ...], heat: float, places: Mapping[str, Floats]
    ) -> None:
        """Anneal from `start`. Aims hold the rooms at `places`, or they would just move back."""
        if self._context.cancelled:
            return
        planner, whole = self._planner, self._planner.whole
        pulls = [Aim(Nearness(key, place.tolist(), _REACH), _PULL) for key, place in places.items()]
        pulled = encode(attrs.evolve(whole, aims=(*whole.aims, *pulls)), planner.brief)
        variant = Chain.resumed(pulled, start, int(self._context.rng.integers(2**62)), mirrored)
        cool(variant, _SETTLING_STEPS * len(whole.movable), heat)
        if variant.is_valid:
            self.add(Found(variant.best, partial(planner.drawn, variant.best), True))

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


def _places(layout: Layout) -> dict[str, Floats]:
    rooms = {key: shape for key, shape in layout.rooms.items() if key in layout.blueprint.movable}
    return {key: np.array(shape.centroid.coords[0]) for key, shape in rooms.items()}
