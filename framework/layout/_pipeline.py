"""Runs a strategy's components on one storey, and checks whatever each of them returns."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator
from itertools import islice
from typing import TypeVar, get_args

import attrs

from framework._component import Component
from framework._context import Context
from framework._declaration import label
from framework._errors import PluginError
from framework._isolation import blaming
from framework.layout._blueprint import Blueprint
from framework.layout._interfaces import Cost, Generator, Optimizer, Tuner, checked_terms
from framework.layout._layout import Layout
from framework.layout._raster import Variety, distinct
from framework.layout._returned import checked_layout
from framework.layout._rules import Fault, faults, malformations
from framework.layout._search import Driver

_MAX_EXAMINED = 300
_COMPARED = 100
_OVERTIME = 1.0  # seconds past the deadline for which a generator's layouts are still compared
_LATE_MISSES = 10  # invalid layouts that are examined after a stop, even beyond the overtime
_ADVICE = {
    "rooms": "Narrow the corridor or enlarge the boundary. If the floor has room to spare, the "
    "plugin is at fault: it must return one valid polygon for each room.",
    "tiling": "Try the `auto` strategy, which follows any outline and any fixed structure.",
    "width": "Lower those rooms' width or `min_width`, enlarge the boundary, or search for longer.",
    "pinned": "Move or unpin that room, or try the `auto` strategy.",
    "access": "Leave more floor for circulation, narrow the corridor, mark rooms `through` or give "
    "them a `via`, free the entrance, or search for longer.",
    "doors": "Put the `doors` tuner in the pipeline.",
    "dwellings": "Use the `auto` strategy, or give each dwelling one door to the common corridor.",
}

C = TypeVar("C", bound=Component)
Stages = list[tuple[Component, Layout]]


@attrs.define
class Pipeline:
    generators: tuple[Generator, ...]
    optimizers: tuple[Optimizer, ...]
    cost: Cost
    tuners: tuple[Tuner, ...]
    delivered: Callable[[Layout], Layout] = lambda layout: layout
    """A layout as the user will get it, in the blueprint's own coordinates."""
    _nearest_miss: tuple[list[Fault], Stages] | None = None

    def best(self, blueprint: Blueprint, context: Context, count: int) -> list[Layout]:
        """Up to `count` finished layouts that are valid and distinct, best first."""
        found: list[Layout] = []
        for index, generator in enumerate(self.generators):
            share = context.time_left / (len(self.generators) - index)
            own_context = context.child(time_limit=share if math.isfinite(share) else None)
            found += islice(self._valid_layouts(generator, blueprint, own_context), count)
        found.sort(key=lambda layout: sum(measured(self.cost, layout).values()))
        return list(islice(distinct(found), count))

    def refitted(self, layout: Layout, context: Context) -> Layout | None:
        """Run the tuners on a layout that has its walls already. None if it is then invalid."""
        stages: Stages = [(self.generators[0], layout)]
        broken = self._finish(stages, (), context.child(time_limit=math.inf))
        return None if broken else stages[-1][1]

    def why_none(self, context: Context) -> str:
        """The rules that the best attempt broke, who broke them, and what to relax."""
        if context.cancelled:
            return "The search was stopped before it had one."
        if self._nearest_miss is None:
            return f"No layout came from {', '.join(map(label, self.generators)) or 'anywhere'}."
        broken, stages = self._nearest_miss
        at_fault, is_sound = stages[0][0], False
        for component, layout in stages:
            was_sound, is_sound = is_sound, not faults(layout, doors=False)
            if was_sound and not is_sound:
                at_fault = component
        if is_sound and faults(stages[-1][1]):  # so only its doors are wrong
            broken = [Fault("doors", fault.message) for fault in broken]
            at_fault = next(c for c, layout in stages if layout.doors == stages[-1][1].doors)
        lines = [f"The best attempt, from {label(at_fault)}, broke these rules:"]
        lines += [f"  {fault.rule}: {fault.message}" for fault in broken[:8]]
        lines += [f"  and {len(broken) - 8} more"] if len(broken) > 8 else []
        return "\n".join([*lines, *dict.fromkeys(_ADVICE[fault.rule] for fault in broken)])

    def _valid_layouts(
        self, generator: Generator, blueprint: Blueprint, context: Context
    ) -> Iterator[Layout]:
        generator, optimizers = self._costed(generator), tuple(map(self._costed, self.optimizers))
        if isinstance(generator, Driver) and generator.optimizers is None:
            generator, optimizers = attrs.evolve(generator, optimizers=optimizers), ()
        variety = Variety()
        late: list[float] = []  # when each invalid layout was turned down after a stop
        layouts = islice(_generated(generator, blueprint, context), _MAX_EXAMINED)
        for layout in layouts if generator.follows_cost else self._cheapest_first(layouts, context):
            stages: Stages = [(generator, layout)]
            if broken := list(malformations(layout)):
                self._note_miss(broken, stages)
            elif variety.is_new(layout):
                if broken := self._finish(stages, optimizers, context.child(time_limit=math.inf)):
                    self._note_miss(broken, stages)
                    if context.should_stop:
                        late.append(time.monotonic())
                    if len(late) >= _LATE_MISSES and late[-1] - late[0] >= _OVERTIME:
                        return
                else:
                    variety.add(layout)
                    yield stages[-1][1]

    def _cheapest_first(self, layouts: Iterator[Layout], context: Context) -> Iterator[Layout]:
        compared, deadline = [], time.monotonic() + context.time_left + _OVERTIME
        for layout in islice(layouts, _COMPARED):
            compared.append((self._estimate(layout), layout))
            if context.cancelled or time.monotonic() > deadline:
                break
        yield from (layout for _, layout in sorted(compared, key=lambda pair: pair[0]))
        yield from layouts

    def _estimate(self, layout: Layout) -> float:
        if any(malformations(layout)):
            return math.inf
        try:
            return sum(measured(self.cost, layout).values())
        except PluginError:  # it may need doors; if it is at fault, it will fail again later
            return math.inf

    def _costed(self, component: C) -> C:
        """A component whose `cost` option was left out takes the pipeline's."""
        field = attrs.fields_dict(type(component)).get("cost")
        if field and isinstance(component, Tuner) and not _names_a_cost(field.type):
            return component
        if field and getattr(component, field.name) is None:
            return attrs.evolve(component, **{field.name: self.cost})
        return component

    def _finish(
        self, stages: Stages, optimizers: tuple[Optimizer, ...], context: Context
    ) -> list[Fault]:
        """Add the optimizers' and tuners' work to `stages`, as far as it is free of faults."""
        for optimizer in optimizers:
            with blaming(optimizer):
                layout = optimizer.optimize(_own_copy(stages[-1][1]), context)
            stages.append((optimizer, checked_layout(optimizer, layout, stages[0][1].blueprint)))
            if broken := list(malformations(layout)):
                return broken
        if broken := faults(stages[-1][1], doors=False):
            return broken
        for tuner in map(self._costed, self.tuners):
            with blaming(tuner):
                layout = tuner.tune(_own_copy(stages[-1][1]), context)
            stages.append((tuner, checked_layout(tuner, layout, stages[0][1].blueprint)))
            if broken := list(malformations(layout)):
                return broken
        # Turning and rounding can tip what only just kept a rule.
        return faults(stages[-1][1]) or faults(self.delivered(stages[-1][1]))

    def _note_miss(self, broken: list[Fault], stages: Stages) -> None:
        def severity(found: list[Fault]) -> tuple[bool, int]:
            return found[0].rule == "rooms", len(found)

        if self._nearest_miss is None or severity(broken) < severity(self._nearest_miss[0]):
            self._nearest_miss = broken, stages


def measured(cost: Cost, layout: Layout) -> dict[str, float]:
    with blaming(cost):
        terms = {str(name): float(value) for name, value in checked_terms(cost, layout).items()}
    if not all(map(math.isfinite, terms.values())):
        raise PluginError(f"{label(cost)} gave a term that is not finite: {terms}")
    return terms


def _names_a_cost(annotation: object) -> bool:
    if isinstance(annotation, str):
        return "Cost" in annotation.replace("|", " ").split()
    return Cost in get_args(annotation)


def _generated(generator: Generator, blueprint: Blueprint, context: Context) -> Iterator[Layout]:
    with blaming(generator):
        for layout in generator.generate(blueprint, context):
            yield checked_layout(generator, layout, blueprint)


def _own_copy(layout: Layout) -> Layout:
    """If a plugin changed its input in place, the component before it would get the blame."""
    return attrs.evolve(layout, rooms=dict(layout.rooms))
