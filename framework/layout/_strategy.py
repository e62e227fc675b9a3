"""Generators and tuners, composed into the thing that answers a blueprint."""

from __future__ import annotations

from abc import abstractmethod

import attrs

from framework._component import Component
from framework._context import Context
from framework._declaration import refuse_unsupported
from framework._errors import FrameworkError
from framework._options import option
from framework._watchdog import watching
from framework.layout._blueprint import Blueprint
from framework.layout._builder import Builder
from framework.layout._cores import with_cores
from framework.layout._interfaces import Cost, Generator, Optimizer, Tuner
from framework.layout._massing import with_outline
from framework.layout._pipeline import Pipeline
from framework.layout._plausibility import check_plausible_sizes
from framework.layout._result import Result
from framework.layout._search import default_cost


class NoValidPlanError(FrameworkError):
    """Every layout broke a hard rule. The message says which, and what to relax."""


class Strategy(Component):
    """A ready-made pipeline with a name, such as `auto`."""

    kind = "strategy"

    @abstractmethod
    def pipeline(self) -> GenerationStrategy:
        """Return the generators, optimizers, cost and tuners that this strategy stands for."""


@attrs.frozen(kw_only=True)
class GenerationStrategy:
    """Gathers every generator's layouts, passes each through every tuner, and ranks them.

    >>> from framework.layout import Room
    >>> blueprint = Blueprint(rooms=[Room("Office", area=12, quantity=3)])
    >>> strategy = GenerationStrategy(generators=[Generator.named("slicing", effort=0.1)])
    >>> (plan,) = strategy.run(blueprint, Context(seed=7), count=1).plans
    >>> sorted(plan.floors[0].rooms)
    ['Office 1', 'Office 2', 'Office 3']
    """

    generators: tuple[Generator, ...] = option(
        help="They make the layouts, and share a time limit."
    )
    optimizers: tuple[Optimizer, ...] = option(
        (), "Run inside a driver that names none of its own, and after any other generator."
    )
    cost: Cost = option(help="Ranks the layouts, and guides drivers.", factory=default_cost)
    tuners: tuple[Tuner, ...] = option(
        help="They finish each layout, in order.", factory=lambda: (Tuner.named("doors"),)
    )

    def run(
        self, blueprint: Blueprint, context: Context | None = None, *, count: int = 3
    ) -> Result:
        """Up to `count` plans that keep the hard rules and really differ, best first.

        Raises NoValidPlanError where there is none. After a cancellation, the best so far.
        """
        context = context or Context()
        check_plausible_sizes(blueprint, context)
        building = with_outline(with_cores(blueprint, context), context)
        refuse_unsupported(self, building.features)
        pipeline = Pipeline(self.generators, self.optimizers, self.cost, self.tuners)
        builder = Builder(pipeline, building, context)
        with watching(context):
            plans = builder.plans(count)
        if not plans:
            raise NoValidPlanError(builder.failure)
        return Result(building, plans, context.seed, tuple(builder.history), context.cancelled)
