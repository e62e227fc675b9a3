"""PyGAD runs the generations. The operators are vectorised here, where its own go gene by gene."""

from __future__ import annotations

import logging
import math
import sys
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

from framework import Context, option
from framework.layout import Driver, Objective

Array = NDArray[np.float64]

_PUBLISHED_POPULATION = 500
# With no compiled path a generation holds this many keys, since a candidate's time grows with them.
_PLAIN_KEYS = 500
_PLAIN_POPULATIONS = (12, 60)
_TOURNAMENT = 3
_PATIENCE = 30  # generations with no gain, after which a search with time to spare starts afresh
_REPORTS = 200  # about as many as a search against the clock makes, besides those of its gains


@attrs.frozen(kw_only=True)
class Genetic(Driver):
    """Breeds vectors of random keys for another generator. The defaults are the published ones."""

    name = "genetic"

    population: int | None = option(
        None,
        "Candidates in a generation. Left out: 500, or fewer where there is no compiled path.",
        minimum=4,
        maximum=10_000,
    )
    generations: int = option(
        10, "How many to breed, unless there is a time limit.", minimum=1, maximum=10_000
    )
    mutation_rate: float = option(0.08, "The chance that a key is redrawn.", minimum=0, maximum=1)
    elite_rate: float = option(
        0.01, "The share of a generation that survives unchanged.", minimum=0, maximum=0.5
    )

    def search(self, objective: Objective, context: Context) -> None:
        population = self.population or _default_population(objective)
        if not objective.compiled:
            context.report(f"Searching on the slower plain path, with a population of {population}")
        evolution = _Evolution(self, population, objective, context)
        evolution.run()
        while math.isfinite(context.time_left) and not context.should_stop:
            evolution.run()


def _default_population(objective: Objective) -> int:
    if objective.compiled:
        return _PUBLISHED_POPULATION
    return int(np.clip(_PLAIN_KEYS // max(objective.size, 1), *_PLAIN_POPULATIONS))


class _Evolution:
    """PyGAD's callbacks, and what they share. PyGAD maximises, so fitness is minus the cost."""

    def __init__(self, options: Genetic, size: int, objective: Objective, context: Context) -> None:
        self._options = options
        self._size = size
        self._objective = objective
        self._context = context
        self._rng = context.rng
        self._seconds = context.time_left
        self._generation = 0
        self._reported = 0.0
        self._record = math.inf
        self._best, self._stalled = math.inf, 0

    def run(self) -> None:
        """Evolve one population, from random keys."""
        import pygad

        # PyGAD's own logger would print a traceback for each error that passes through.
        silent = logging.Logger("pygad")
        silent.disabled = True
        self._best, self._stalled = math.inf, 0
        keys = self._rng.random((self._size, max(self._objective.size, 1)))
        pygad.GA(
            initial_population=keys,
            num_generations=sys.maxsize if self._is_timed else self._options.generations,
            num_parents_mating=self._size,
            keep_elitism=math.ceil(self._options.elite_rate * self._size),
            keep_parents=0,
            fitness_func=self._fitness,
            fitness_batch_size=self._size,
            parent_selection_type=self._select,
            crossover_type=self._cross,
            mutation_type=self._mutate,
            on_fitness=self._on_fitness,
            on_generation=self._on_generation,
            suppress_warnings=True,
            logger=silent,
        ).run()

    @property
    def _is_timed(self) -> bool:
        return math.isfinite(self._seconds)

    def _fitness(self, ga: Any, keys: Array, rows: object) -> Array:
        return -self._objective(keys[:, : self._objective.size])

    def _select(self, fitness: Array, count: int, ga: Any) -> tuple[Array, NDArray[np.int64]]:
        rivals = self._rng.integers(len(fitness), size=(count, _TOURNAMENT))
        winners = rivals[np.arange(count), fitness[rivals].argmax(axis=1)]
        return ga.population[winners], winners

    def _cross(self, parents: Array, shape: tuple[int, int], ga: Any) -> Array:
        mates = np.roll(parents, 1, axis=0)
        return np.where(self._rng.random(shape) < 0.5, parents[: shape[0]], mates[: shape[0]])

    def _mutate(self, offspring: Array, ga: Any) -> Array:
        is_redrawn = self._rng.random(offspring.shape) < self._options.mutation_rate
        return np.where(is_redrawn, self._rng.random(offspring.shape), offspring)

    def _on_fitness(self, ga: Any, fitness: Array) -> None:
        if not self._generation:
            self._report(-fitness)

    def _on_generation(self, ga: Any) -> str | None:
        costs = -ga.last_generation_fitness
        self._generation += 1
        self._stalled = 0 if costs.min() < self._best else self._stalled + 1
        self._best = min(self._best, costs.min())
        self._report(costs)
        has_stalled = self._is_timed and self._stalled >= _PATIENCE
        return "stop" if has_stalled or self._context.should_stop else None

    def _report(self, costs: Array) -> None:
        done = self._generation / self._options.generations
        if self._is_timed:
            done = 1 - self._context.time_left / self._seconds if self._seconds else 1.0
            if costs.min() >= self._record and done < self._reported + 1 / _REPORTS:
                return
        self._reported, self._record = done, min(self._record, costs.min())
        self._objective.report(f"Generation {self._generation}", done, costs)
