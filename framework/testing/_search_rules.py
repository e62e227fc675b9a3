"""Rules for strategies, generators and drivers."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from typing import TypeVar
from unittest import SkipTest

import attrs
import numpy as np
from hypothesis import strategies as st

from framework import Component, Context, Registry
from framework._declaration import components_in
from framework.layout import (
    Blueprint,
    Cost,
    Driver,
    Fault,
    Generator,
    KeyedGenerator,
    Layout,
    Objective,
    Optimizer,
    Room,
    Strategy,
    faults,
)
from framework.layout._geometry import Array
from framework.layout._rules import malformations
from framework.testing._blueprints import FEATURES, blueprints
from framework.testing._check import RuleBrokenError, require
from framework.testing._common_rules import SHORT_SEARCH, as_layout
from framework.testing._exercise import Declined, contents, exercise, unsupported

C = TypeVar("C", bound=Component)
_GENERATOR_RULES = ("rooms", "tiling", "pinned")  # optimizers may still fix width and access
_TIME_LIMITS = (SHORT_SEARCH, 10 * SHORT_SEARCH, None)  # a check fails only with no limit
_DRIVER_SECONDS = 0.25


def plain_blueprints(_: Component) -> st.SearchStrategy[Blueprint]:
    return blueprints(without=FEATURES, max_rooms=5)


def finds_a_plan(strategy: Strategy, blueprint: Blueprint) -> None:
    """It finds a valid plan for a few rooms in a roomy rectangle."""
    for time_limit in _TIME_LIMITS:
        outcome = exercise(strategy, blueprint, Context(time_limit=time_limit))
        if not isinstance(outcome, Declined):
            return
    raise RuleBrokenError(outcome.message)


def tiles_the_floor(generator: Generator, blueprint: Blueprint) -> None:
    """It yields layouts that have every room, tile the floor and leave pinned rooms in place."""
    for time_limit in _TIME_LIMITS:
        made = exercise(generator, blueprint, Context(time_limit=time_limit))
        verdicts = [_generator_faults(generator, layout, blueprint) for layout in made]
        if [] in verdicts:
            return
    require(made, "it yielded no layout")
    raise _broken(verdicts[0], made[0])


def decodes_any_keys(generator: KeyedGenerator, blueprint: Blueprint) -> None:
    """Any keys from 0 to 1, ties and both ends included, decode to the same layout every time."""
    size = generator.key_count(blueprint)
    require(isinstance(size, int | np.integer) and size >= 0, f"key_count gave {size!r}")
    for keys in (np.zeros(size), np.ones(size), np.full(size, 0.5), *_random_keys(size)):
        given, shown = keys.copy(), np.round(keys, 3).tolist()
        first = generator.decode(blueprint, given)
        require(np.array_equal(given, keys), f"decode changed the keys {shown}")
        _generator_faults(generator, first, blueprint)
        is_same = contents(generator.decode(blueprint, given)) == contents(first)
        require(is_same, f"the keys {shown} gave two different layouts", first)


def fast_path_agrees(generator: KeyedGenerator, blueprint: Blueprint) -> None:
    """`batch_costs` gives what the plain path gives, for every installed pipeline that it takes."""
    if type(generator).batch_costs is KeyedGenerator.batch_costs:
        raise SkipTest("it has no batch_costs")
    for optimizers, cost in _pipelines():
        if any(unsupported(part) & blueprint.features for part in (*optimizers, cost)):
            continue
        objective = Objective(blueprint, generator, optimizers, cost, Context())
        rows = _random_keys(objective.size) if objective.compiled else ()
        for keys, fast in zip(rows, objective(np.array(rows)) if rows else (), strict=True):
            plain, names = objective.plain_cost(keys), [part.name for part in (*optimizers, cost)]
            require(
                np.isclose(fast, plain, rtol=1e-6, atol=1e-6),
                f"with {', '.join(names)}, the keys {keys.tolist()} cost {fast:.9g} in a batch "
                f"and {plain:.9g} by the plain path",
                objective.layout(keys),
            )


def key_counts(_: Component) -> st.SearchStrategy[int]:
    return st.sampled_from([0, 1, 2, 20])


def searches_until_the_deadline(driver: Driver, key_count: int) -> None:
    """It offers vectors of the right length, however short, and uses all the time that it has."""
    quadratic, context = _Quadratic(key_count), Context(time_limit=_DRIVER_SECONDS)
    blueprint = Blueprint(rooms=(Room("Room", 3, 3),))
    driver.search(Objective(blueprint, quadratic, (), _Perimeter(), context), context)
    require(quadratic.batches, "it never called the objective")
    for keys in quadratic.batches:
        require(keys.shape[1:] == (key_count,), f"it offered keys of shape {keys.shape}")
        require(not np.isnan(keys).any(), "it offered keys that are not numbers")
    require(context.should_stop or not key_count, "it returned with time left")


def _generator_faults(generator: Generator, made: object, blueprint: Blueprint) -> list[Fault]:
    """A layout may lack a room, since the pipeline skips those. Any other must keep the rules."""
    layout = as_layout(made, Layout(blueprint, {}))
    parts = (part for part in components_in(generator) if isinstance(part, Generator))
    for name in (name for part in parts for name in part.completed_by):
        if not any(malformations(layout)):
            layout = Optimizer.named(name).optimize(layout, Context())
    broken = [fault for fault in faults(layout, doors=False) if fault.rule in _GENERATOR_RULES]
    if broken and broken[0].rule != "rooms":
        raise _broken(broken, layout)
    return broken


def _broken(broken: list[Fault], layout: Layout) -> RuleBrokenError:
    message = "; ".join(fault.message for fault in broken[:4])
    if features := sorted(layout.blueprint.features):
        message += f"\nIf it is not meant for this, add to its `unsupported`: {', '.join(features)}"
    return RuleBrokenError(message, layout)


def _random_keys(size: int) -> list[Array]:
    return list(np.random.default_rng(0).random((4, size)))


@cache
def _pipelines() -> list[tuple[tuple[Optimizer, ...], Cost]]:
    chains = [(), *((optimizer,) for optimizer in _installed(Optimizer))]
    for strategy in _installed(Strategy):
        with suppress(Exception):
            pipeline = strategy.pipeline()
            drivers = [driver for driver in pipeline.generators if isinstance(driver, Driver)]
            chains += [pipeline.optimizers, *(driver.optimizers or () for driver in drivers)]
    unique = [chain for index, chain in enumerate(chains) if chain not in chains[:index]]
    return [(chain, cost) for chain in unique for cost in (*_installed(Cost), _Perimeter())]


def _installed(interface: type[C]) -> Iterator[C]:
    for cls in Registry.installed().components(interface):
        with suppress(Exception):  # another plugin's faults are for its own checks to report
            yield interface.named(cls.name)


class _Perimeter(Cost):
    """A cost that no fast path can know, and so must decline."""

    name = "an unknown cost"

    def terms(self, layout: Layout) -> Mapping[str, float]:
        return {"perimeter": sum(room.length for room in layout.rooms.values())}


@attrs.frozen
class _Quadratic(KeyedGenerator):
    """Costs keys by their distance from a point, and keeps the first batches that it is offered."""

    name = "quadratic"

    size: int
    batches: list[Array] = attrs.field(factory=list)

    def key_count(self, blueprint: Blueprint) -> int:
        return self.size

    def decode(self, blueprint: Blueprint, keys: Array) -> Layout:
        return Layout(blueprint, dict.fromkeys(blueprint.wanted, blueprint.outline))

    def batch_costs(
        self, blueprint: Blueprint, optimizers: Sequence[Optimizer], cost: Cost, context: Context
    ) -> Callable[[Array], Array]:
        def costs(keys: Array) -> Array:
            if len(self.batches) < 100:
                self.batches.append(keys)
            return np.square(keys - 0.3).sum(axis=1)

        return costs
