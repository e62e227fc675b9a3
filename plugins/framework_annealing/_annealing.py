"""Chains that anneal side by side, so that each step costs one batch of keys."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import count

import attrs
import numpy as np
from numpy.typing import NDArray

from framework import Context, option
from framework.layout import Driver, Objective

Array = NDArray[np.float64]

_REPORTS = 100
_NUDGE = 0.1
_MEMORY = 200  # how many recent uphill moves set the scale of the temperature


@attrs.frozen(kw_only=True)
class Annealing(Driver):
    """Simulated annealing: changes a key or two at a time, and takes ever fewer steps uphill.

    Temperatures are multiples of a typical uphill step, so they suit a cost of any scale.
    """

    name = "annealing"

    chains: int | None = option(
        None, "Independent walks. Left out: 16 with a fast path, or 2.", minimum=1, maximum=4096
    )
    steps: int | None = option(
        None,
        "Moves of a chain, with no time limit. Left out: 50 a key with a fast path, or 250.",
        minimum=1,
        maximum=10_000_000,
    )
    start_temperature: float = option(0.5, "At the first step.", above=0, maximum=1000)
    end_temperature: float = option(0.01, "At the last step.", above=0, maximum=1000)

    def search(self, objective: Objective, context: Context) -> None:
        rng = context.rng
        keys = rng.random((self.chains or (16 if objective.compiled else 2), objective.size))
        costs = objective(keys)
        if not objective.size:
            return
        steps = self.steps or (50 * objective.size if objective.compiled else 250)
        typical, reported = _TypicalRise(), 0
        for done in _schedule(steps, context):
            trial = _neighbours(keys, rng)
            trial_costs = objective(trial)
            rises = np.subtract(
                trial_costs, costs, where=np.isfinite(costs), out=np.zeros(len(keys))
            )
            temperature = typical.update(rises) * self._temperature(done)
            taken = rises <= temperature * rng.exponential(size=len(keys))  # Metropolis's rule
            keys[taken], costs[taken] = trial[taken], trial_costs[taken]
            if done * _REPORTS >= reported:
                reported = math.floor(done * _REPORTS) + 1
                objective.report("Annealing", done, costs)
        objective.report("Annealing", 1.0, costs)

    def _temperature(self, done: float) -> float:
        return self.start_temperature * (self.end_temperature / self.start_temperature) ** done


class _TypicalRise:
    """The median of recent uphill moves, less those that break a hard rule."""

    def __init__(self) -> None:
        self._recent = np.empty(0)

    def update(self, rises: Array) -> float:
        uphill = rises[(rises > 1e-9) & (rises < Objective.FAULT_PENALTY / 2)]
        self._recent = np.append(self._recent, uphill)[-_MEMORY:]
        return float(np.median(self._recent)) if len(self._recent) else 0.0


def _schedule(steps: int, context: Context) -> Iterator[float]:
    """The share that is done before each step: of the time if there is a limit, else of `steps`."""
    seconds = context.time_left
    for step in count():
        if context.should_stop or (math.isinf(seconds) and step == steps):
            return
        yield step / steps if math.isinf(seconds) else max(0.0, 1 - context.time_left / seconds)


def _neighbours(keys: Array, rng: np.random.Generator) -> Array:
    """In each row, one key is drawn afresh, nudged, or swapped with another."""
    chains, size = keys.shape
    rows = np.arange(chains)
    first, second = rng.integers(size, size=(2, chains))
    move = rng.integers(3, size=chains)
    nudged = np.clip(keys[rows, first] + rng.normal(0, _NUDGE, chains), 0, 1)
    trial = keys.copy()
    trial[rows, second] = np.where(move == 2, keys[rows, first], keys[rows, second])
    trial[rows, first] = np.choose(move, [rng.random(chains), nudged, keys[rows, second]])
    return trial
