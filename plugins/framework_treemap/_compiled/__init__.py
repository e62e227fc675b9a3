"""The compiled path: treemap, subtraction, corridor, hard rules and cost, for whole batches.

It restates the bundled plugins for rectilinear floors, where a layout is a grid of labelled cells.
Those plugins are the reference, and a property test holds the two together.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from framework import Component, Context
from framework.layout import Blueprint, Cost, Optimizer, Room
from framework_treemap._compiled._brief import Method, brief_of, is_rectilinear
from framework_treemap._cost import PublishedCost
from framework_treemap._treemap import MIRROR_KEYS, Array

_SUBTRACTION, _CORRIDOR = "subtract-fixed", "spanning-tree-corridor"
_KEYS_PER_TASK = 1000  # few enough that a stop is noticed soon, however large the floor


def hindrance(blueprint: Blueprint, optimizers: Sequence[Optimizer], cost: Cost) -> str | None:
    """What keeps this pipeline on the plain path, if anything does."""
    for component in (*optimizers, cost):
        if not _is_bundled(component):
            return f"the {component.kind} {getattr(component, 'name', type(component).__name__)!r}"
    names = [optimizer.name for optimizer in optimizers]
    if names not in ([], [_SUBTRACTION], [_CORRIDOR], [_SUBTRACTION, _CORRIDOR]):
        return "the optimizers in this order"
    if not is_rectilinear(blueprint):
        return "slanted walls"
    if blueprint.features - {"storeys"} and _SUBTRACTION not in names:
        return f"this floor without {_SUBTRACTION!r}"
    return None if blueprint.movable else "a floor whose rooms are all pinned"


def batch_costs(
    blueprint: Blueprint,
    aspect: Callable[[Room], float],
    optimizers: Sequence[Optimizer],
    cost: Cost,
    context: Context,
) -> Callable[[Array], Array]:
    """The function from rows of keys to costs, for a pipeline that has no `hindrance`."""
    brief = brief_of(blueprint, aspect)
    assert isinstance(cost, PublishedCost)
    method = Method(
        has_corridor=any(optimizer.name == _CORRIDOR for optimizer in optimizers),
        keeps_loops=any(getattr(optimizer, "loops", False) for optimizer in optimizers),
        c1=float(cost.c1),
        c2=float(cost.c2),
    )
    size = len(brief.movable) + MIRROR_KEYS
    with context.compiling("the treemap search"):
        from framework_treemap._compiled._jit import lightly_optimised
        from framework_treemap._compiled._kernel import fill_costs

        with lightly_optimised():
            fill_costs(np.empty((0, size)), np.empty(0), brief, method)

    def costs_of(keys: Array) -> Array:
        if keys.shape[1:] != (size,):  # compiled code checks no bounds
            raise ValueError(f"expected rows of {size} keys, not an array of shape {keys.shape}")
        keys, costs = np.array(keys, float, order="C"), np.full(len(keys), np.inf)
        step = max(1, _KEYS_PER_TASK // size)

        def fill(first: int) -> None:
            if not (first and context.should_stop):
                fill_costs(keys[first : first + step], costs[first : first + step], brief, method)

        if len(keys) <= step:
            fill(0)
        else:
            with ThreadPoolExecutor(context.threads) as pool:
                list(pool.map(fill, range(0, len(keys), step)))
        return costs

    return costs_of


def _is_bundled(component: Component) -> bool:
    """Whether it is of the very type registered under a name that we know. A subclass is not."""
    if isinstance(component, Cost):
        return type(component) is PublishedCost
    name = getattr(component, "name", "")
    return name in (_SUBTRACTION, _CORRIDOR) and type(component) is type(Optimizer.named(name))
