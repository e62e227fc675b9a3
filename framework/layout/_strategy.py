"""Generators and tuners, composed into the thing that answers a blueprint."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Callable
from itertools import islice

import attrs

from framework._component import Component, option, refuse_unsupported
from framework._context import Context, Progress
from framework._errors import FrameworkError
from framework.layout._blueprint import Blueprint
from framework.layout._frame import Frame
from framework.layout._interfaces import Cost, Generator, Optimizer, Tuner
from framework.layout._layout import Layout
from framework.layout._pipeline import Pipeline, measured
from framework.layout._plausibility import question_sizes
from framework.layout._result import Plan, Result, Step
from framework.layout._search import default_cost
from framework.layout._storeys import storey, with_stair

_SPARE_GROUND_FLOORS = 2


class NoValidPlanError(FrameworkError):
    """Every layout broke a hard rule. The message says which, and what to relax."""


class Strategy(Component):
    """A ready-made pipeline with a name, such as `auto`."""

    kind = "strategy"

    @abstractmethod
    def pipeline(self) -> GenerationStrategy: ...


@attrs.frozen(kw_only=True)
class GenerationStrategy:
    """Gathers every generator's layouts, passes each through every tuner, and ranks them."""

    generators: tuple[Generator, ...] = option()
    optimizers: tuple[Optimizer, ...] = option(
        (), "Run inside a driver that names none of its own, and after any other generator."
    )
    cost: Cost = option(help="Ranks the layouts, and guides drivers.", factory=default_cost)
    tuners: tuple[Tuner, ...] = option(factory=lambda: (Tuner.named("doors"),))

    def run(
        self, blueprint: Blueprint, context: Context | None = None, *, count: int = 3
    ) -> Result:
        """Up to `count` plans that keep the hard rules and really differ, best first.

        Raises NoValidPlanError where there is none. After a cancellation, the best so far.
        """
        context = context or Context()
        question_sizes(blueprint, context)
        building = with_stair(blueprint)
        if building is not blueprint:
            context.warn("nothing joins the floors, so a stair was added; list yours under `cores`")
        refuse_unsupported(self, building.features)
        return _Run(self, building, context, count).result()


class _Run:
    """One run over a building: each good ground floor is built upon, storey by storey."""

    def __init__(
        self, strategy: GenerationStrategy, building: Blueprint, context: Context, count: int
    ) -> None:
        self._strategy = strategy
        self._building = building
        self._context = context
        self._count = count
        self._frame = Frame.of(building)
        self._working = self._frame.enter(building)
        self._levels = max(1, len(building.floors))
        self._searches_left = 1 + count * (self._levels - 1)
        self._history: list[Step] = []
        self._failure = ""

    def result(self) -> Result:
        spare = _SPARE_GROUND_FLOORS if self._levels > 1 else 0
        grounds = self._search([], self._count + spare)
        towers = filter(None, map(self._build_on, grounds))
        plans = sorted(map(self._plan, islice(towers, self._count)), key=lambda plan: plan.cost)
        if not plans:
            raise NoValidPlanError(self._failure)
        context = self._context
        return Result(
            self._building, tuple(plans), context.seed, tuple(self._history), context.cancelled
        )

    def _build_on(self, ground: Layout) -> list[Layout] | None:
        floors = [ground]
        while len(floors) < self._levels:
            if not (found := self._search(floors, 1)):
                return None
            floors += found
        return floors

    def _search(self, lower: list[Layout], count: int) -> list[Layout]:
        blueprint = storey(self._working, len(lower), lower[-1] if lower else None)
        strategy = self._strategy
        pipeline = Pipeline(
            strategy.generators,
            strategy.optimizers,
            strategy.cost,
            strategy.tuners,
            delivered=lambda layout: self._leave([*lower, layout])[-1],
        )
        share = self._context.time_left / max(1, self._searches_left)
        self._searches_left -= 1
        context = self._context.child(
            time_limit=share if math.isfinite(share) else None,
            listener=self._listener(lower, blueprint),
        )
        layouts = pipeline.best(blueprint, context, count)
        if not layouts:
            where = f" for {blueprint.name}" if self._levels > 1 else ""
            self._failure = f"no valid plan was found{where}. {pipeline.why_none(context)}"
        return layouts

    def _listener(self, lower: list[Layout], blueprint: Blueprint) -> Callable[[Progress], None]:
        """Passes reports on, with previews in the user's coordinates, and keeps the history."""
        lower = list(lower)

        def listen(progress: Progress) -> None:
            if progress.best is not None and not lower:
                self._history.append(Step(progress.best, progress.mean))
            if preview := progress.preview:
                progress = attrs.evolve(
                    progress, preview=lambda: self._leave([*lower, preview()])[-1]
                )
            if self._levels > 1:
                progress = attrs.evolve(progress, message=f"{blueprint.name}: {progress.message}")
            self._context._emit(progress)

        return listen

    def _plan(self, floors: list[Layout]) -> Plan:
        terms: dict[str, float] = {}
        for floor in floors:
            for name, value in measured(self._strategy.cost, floor).items():
                terms[name] = terms.get(name, 0.0) + value
        return Plan(self._leave(floors), terms)

    def _leave(self, floors: list[Layout]) -> tuple[Layout, ...]:
        own: list[Layout] = []
        for level, floor in enumerate(floors):
            own.append(
                self._frame.leave(floor, storey(self._building, level, own[-1] if own else None))
            )
        return tuple(own)
