"""What search drivers share: their options, and the function that they minimise."""

from __future__ import annotations

import hashlib
from abc import abstractmethod
from collections.abc import Iterator

import attrs
import numpy as np
import shapely

from framework._context import Context
from framework._declaration import components_in
from framework._isolation import blaming, expect
from framework._options import option
from framework.layout._aim import Aim, checked_aims
from framework.layout._blueprint import Blueprint
from framework.layout._geometry import Array
from framework.layout._interfaces import Cost, Generator, KeyedGenerator, Optimizer
from framework.layout._layout import Layout
from framework.layout._rules import faults, malformations

_REMEMBERED = 2000
_NEAR_MISSES = 20


def default_cost() -> Cost:
    return Cost.named("brief")


def steering_aims(cost: Cost | None, blueprint: Blueprint) -> tuple[Aim, ...]:
    """The aims that `cost` and the costs inside it offer, beside those of a `brief` cost.

    That is the first one inside it, with its own weights, or else the default.
    """
    costs = [part for part in components_in(cost) if isinstance(part, Cost)]
    default = default_cost()
    brief = next((part for part in costs if isinstance(part, type(default))), default)
    found = list(brief.aims(blueprint))
    known = set(found)
    for part in (part for part in costs if not isinstance(part, type(default))):
        with blaming(part):
            own = checked_aims(part.aims(blueprint), blueprint)
            offered = [aim for aim in own if aim not in known]
        found += offered
        known.update(offered)
    return tuple(found)


@attrs.frozen(kw_only=True)
class Driver(Generator):
    """Searches the keys of another generator. A driver implements `search` and nothing else."""

    follows_cost = True

    generator: KeyedGenerator = option(
        help="The generator whose keys are searched.",
        factory=lambda: KeyedGenerator.named("slicing"),
    )
    optimizers: tuple[Optimizer, ...] | None = option(
        None, "Run on every candidate before its cost is taken. Left out: the pipeline's."
    )
    cost: Cost | None = option(None, "What the search minimises. Left out: the pipeline's.")

    @abstractmethod
    def search(self, objective: Objective, context: Context) -> None:
        """Call `objective` on promising keys; it remembers the best.

        With a deadline (a finite `context.time_left`), search until `context.should_stop`.
        """

    def generate(self, blueprint: Blueprint, context: Context) -> Iterator[Layout]:
        """Run `search`, and yield the layouts of the best keys that it tried, best first."""
        cost = self.cost or default_cost()
        objective = Objective(blueprint, self.generator, self.optimizers or (), cost, context)
        self.search(objective, context)
        return objective.layouts()


class Objective:
    """The cost of vectors of keys: decode, optimise, take the cost, and penalise each fault."""

    FAULT_PENALTY = 1000.0
    """What each broken hard rule adds to a layout's cost."""

    def __init__(
        self,
        blueprint: Blueprint,
        generator: KeyedGenerator,
        optimizers: tuple[Optimizer, ...],
        cost: Cost,
        context: Context,
    ) -> None:
        self._blueprint = blueprint
        self._generator = generator
        self._optimizers = optimizers
        self._cost = cost
        self._context = context
        with blaming(generator):
            self.size = generator.key_count(blueprint)
            """The number of keys in a vector."""
            self._batch_costs = generator.batch_costs(blueprint, optimizers, cost, context)
        self._best: dict[float, Array] = {}
        self._costed: dict[bytes, float] = {}

    @property
    def compiled(self) -> bool:
        """Whether the generator has a fast path for this pipeline."""
        return self._batch_costs is not None

    def __call__(self, keys: Array) -> Array:
        """The cost of each row of `keys`. Rows that a stop leaves no time for cost infinity."""
        keys = np.clip(np.atleast_2d(keys), 0.0, 1.0)
        if self._batch_costs:
            with blaming(self._generator):
                costs = self._batch_costs(keys)
        else:
            costs = np.full(len(keys), np.inf)
            for index, row in enumerate(keys):
                if (index or self._best) and self._context.should_stop:
                    break
                costs[index] = self._recalled_cost(row)
        self._remember(keys, costs)
        return costs

    def plain_cost(self, keys: Array) -> float:
        """The cost of one vector with no fast path: the reference that fast paths must match."""
        return self._penalised(self.layout(keys))

    def layout(self, keys: Array) -> Layout:
        """Return the layout that `keys` decode to, after the optimizers."""
        return self._optimized(self._decoded(keys))

    def report(self, message: str, fraction: float, costs: Array) -> None:
        """Report a step of the search, and its population's costs, for the convergence plot."""
        if not self._best:
            return
        best = min(self._best)
        keys = self._best[best]
        sound = costs[costs < self.FAULT_PENALTY / 2]
        self._context.report(
            message,
            fraction,
            best=best,
            mean=float(sound.mean()) if len(sound) else None,
            preview=lambda: self.layout(keys),
        )

    def layouts(self) -> Iterator[Layout]:
        """The layouts of the best vectors seen, best first."""
        misses = 0
        for cost in sorted(self._best):
            layout = self.layout(self._best[cost])
            yield layout
            # The rest are worse still, and on a large floor rejecting them all takes minutes.
            misses += cost > self.FAULT_PENALTY / 2 and bool(faults(layout, doors=False))
            if misses == _NEAR_MISSES:
                return

    def _decoded(self, keys: Array) -> Layout:
        with blaming(self._generator):
            return expect(Layout, self._generator.decode(self._blueprint, keys), self._generator)

    def _optimized(self, layout: Layout) -> Layout:
        for optimizer in self._optimizers:
            if any(malformations(layout)):
                break
            with blaming(optimizer):
                # A fresh stream each time, so that the same keys always give the same layout.
                optimized = optimizer.optimize(layout, Context(self._context.seed, threads=1))
            layout = expect(Layout, optimized, optimizer)
        return layout

    def _penalised(self, layout: Layout) -> float:
        broken = faults(layout, doors=False)
        if broken and broken[0].rule == "rooms":
            return self.FAULT_PENALTY * (len(self._blueprint.wanted) * 2 + 3 + len(broken))
        with blaming(self._cost):
            return self._cost.total(layout) + self.FAULT_PENALTY * len(broken)

    def _recalled_cost(self, keys: Array) -> float:
        """`plain_cost`, taken once for all the vectors that decode to one layout."""
        layout = self._decoded(keys)
        if any(malformations(layout)):
            return self._penalised(layout)
        shapes = shapely.to_wkb([*layout.rooms.values(), *layout.corridors]).tolist()
        digest = hashlib.sha256(repr([*layout.rooms, *shapes, layout.doors]).encode()).digest()
        if digest not in self._costed:
            self._costed[digest] = self._penalised(self._optimized(layout))
        return self._costed[digest]

    def _remember(self, keys: Array, costs: Array) -> None:
        # One vector for each cost: others that tie are nearly always the same plan or its mirror.
        values, rows = np.unique(np.round(costs, 9), return_index=True)
        for value, row in zip(values[:_REMEMBERED].tolist(), rows, strict=False):
            if value not in self._best and np.isfinite(value):
                self._best[value] = keys[row].copy()
        if len(self._best) > 2 * _REMEMBERED:
            self._best = {cost: self._best[cost] for cost in sorted(self._best)[:_REMEMBERED]}
