"""Particles in the unit cube, each drawn to its own best place and to its neighbours'."""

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


@attrs.frozen(kw_only=True)
class Swarm(Driver):
    """Particle-swarm optimisation, on a ring so that good places are passed on slowly."""

    name = "swarm"

    particles: int | None = option(
        None, "Left out: 100 with a fast path, or 15.", minimum=2, maximum=10_000
    )
    steps: int | None = option(
        None,
        "Moves of the swarm, with no time limit. Left out: 8 a key with a fast path, or 35.",
        minimum=1,
        maximum=1_000_000,
    )
    inertia: float = option(
        0.73, "The share of its speed that a particle keeps.", minimum=0, maximum=1
    )
    attraction: float = option(1.5, "The pull of each best place.", minimum=0, maximum=4)
    turbulence: float = option(
        1.0, "How many of a particle's keys are drawn afresh in a move.", minimum=0, maximum=100
    )

    def search(self, objective: Objective, context: Context) -> None:
        rng = context.rng
        shape = self.particles or (100 if objective.compiled else 15), objective.size
        places, speeds = rng.random(shape), np.zeros(shape)
        best_places, best_costs = places.copy(), objective(places)
        if not objective.size:
            return
        steps = self.steps or (8 * objective.size if objective.compiled else 35)
        reported = 0
        for done in _schedule(steps, context):
            own, social = self.attraction * rng.random((2, *shape))
            leaders = best_places[_best_neighbours(best_costs)]
            speeds = (
                self.inertia * speeds + own * (best_places - places) + social * (leaders - places)
            )
            places, speeds = _bounced(places + speeds, speeds)
            # Costs of keys are full of plateaus, on which a calm swarm would come to rest.
            places = np.where(
                rng.random(shape) * shape[1] < self.turbulence, rng.random(shape), places
            )
            costs = objective(places)
            improved = costs <= best_costs
            best_places[improved], best_costs[improved] = places[improved], costs[improved]
            if done * _REPORTS >= reported:
                reported = math.floor(done * _REPORTS) + 1
                objective.report("Swarming", done, costs)
        objective.report("Swarming", 1.0, best_costs)


def _best_neighbours(costs: Array) -> NDArray[np.intp]:
    """For each particle, the best of itself and the two beside it."""
    ring = (np.arange(len(costs))[:, None] + (-1, 0, 1)) % len(costs)
    return ring[np.arange(len(costs)), costs[ring].argmin(axis=1)]


def _bounced(places: Array, speeds: Array) -> tuple[Array, Array]:
    """Particles that left the cube are mirrored back in, at half their speed."""
    inside = np.clip(places, 0, 1)
    return np.clip(2 * inside - places, 0, 1), np.where(inside == places, speeds, -speeds / 2)


def _schedule(steps: int, context: Context) -> Iterator[float]:
    """The share that is done before each step: of the time if there is a limit, else of `steps`."""
    seconds = context.time_left
    for step in count():
        if context.should_stop or (math.isinf(seconds) and step == steps):
            return
        yield step / steps if math.isinf(seconds) else max(0.0, 1 - context.time_left / seconds)
