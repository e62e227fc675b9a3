"""For each extension point: the inputs that it is given, and how the framework calls it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import singledispatch
from itertools import islice
from typing import Any, NamedTuple, TypeVar

import attrs
import numpy as np
from hypothesis import strategies as st
from scipy import sparse
from shapely import Geometry

from framework import Component, Context, InputError, layout, lp
from framework._declaration import components_in
from framework.testing._blueprints import FEATURES, blueprints, layouts
from framework.testing._files import InputFile, input_files, results
from framework.testing._programs import KnownProgram, linear_programs

T = TypeVar("T")
_LAYOUTS_TAKEN = 8
_MAX_ROOMS = 5


class Declined(NamedTuple):
    """The component found no plan or refused the file, which breaks no rule."""

    message: str


def unsupported(component: Component) -> set[str]:
    """What the framework refuses for it, or for any component that it is made of."""
    pipeline = component.pipeline() if isinstance(component, layout.Strategy) else ()
    declared = {name for part in components_in((component, pipeline)) for name in part.unsupported}
    return declared.intersection(FEATURES)


def cases(component: Component) -> st.SearchStrategy[Any]:
    """Inputs for `exercise`."""
    match component:
        case layout.Strategy():
            return _on_any_floor(blueprints, component)
        case layout.Generator():
            return _on_any_floor(layouts, component).map(lambda plan: plan.blueprint)
        case layout.Optimizer() | layout.Cost():
            bare = _on_any_floor(layouts, component, corridors=False)
            return _on_any_floor(layouts, component) | bare
        case layout.Tuner():
            return _on_any_floor(layouts, component) | _on_any_floor(layouts, component, doors=True)
        case layout.Exporter():
            return results(_on_any_floor(layouts, component, doors=True))
        case layout.Reader():
            return input_files(component.suffixes)
    return linear_programs()


def _on_any_floor(
    strategy: Callable[..., st.SearchStrategy[T]], component: Component, **options: object
) -> st.SearchStrategy[T]:
    without = unsupported(component)
    ground = strategy(without=without, max_rooms=_MAX_ROOMS, **options)
    if without & {"pinned", "storeys"}:
        return ground
    upper = strategy(having=["storeys"], without=without, max_rooms=_MAX_ROOMS, **options)
    return st.sampled_from([ground, ground, ground, upper]).flatmap(lambda chosen: chosen)


@singledispatch
def exercise(component: Any, case: Any, context: Context) -> Any:
    """What the component makes of one of its `cases`. Pricers and devices work through kernels."""
    known: KnownProgram = case
    return [lp.solve(known.problem, kernel, context=context) for kernel in _kernels_of(component)]


@exercise.register
def _(strategy: layout.Strategy, blueprint: layout.Blueprint, context: Context) -> Any:
    try:
        return strategy.pipeline().run(blueprint, context, count=1).plans
    except layout.NoValidPlanError as error:
        return Declined(str(error))


@exercise.register
def _(generator: layout.Generator, blueprint: layout.Blueprint, context: Context) -> Any:
    return list(islice(generator.generate(blueprint, context), _LAYOUTS_TAKEN))


@exercise.register
def _(optimizer: layout.Optimizer, plan: layout.Layout, context: Context) -> Any:
    return optimizer.optimize(plan, context)


@exercise.register
def _(cost: layout.Cost, plan: layout.Layout, context: Context) -> Any:
    return cost.terms(plan)


@exercise.register
def _(tuner: layout.Tuner, plan: layout.Layout, context: Context) -> Any:
    return tuner.tune(plan, context)


@exercise.register
def _(exporter: layout.Exporter, result: layout.Result, context: Context) -> Any:
    return exporter.export(result)


@exercise.register
def _(reader: layout.Reader, file: InputFile, context: Context) -> Any:
    try:
        return reader.read(file.content, file.name, file.units, context)
    except InputError as error:
        return Declined(str(error))


def _kernels_of(component: Component) -> list[lp.LPKernel]:
    """The kernel itself, or those that run with this pricer or on this device."""
    if isinstance(component, lp.Pricer):
        return [lp.LPKernel.named(name, pricer=component) for name in component.kernels]
    if isinstance(component, lp.Device):
        return [lp.LPKernel.named("dictionary", device=component)]
    assert isinstance(component, lp.LPKernel)
    return [component]


def contents(value: Any) -> Any:
    """A snapshot in plain data, for comparing values that hold arrays, shapes and caches."""
    if isinstance(value, Geometry):
        return value.wkb
    if sparse.issparse(value):
        return "sparse", contents(value.toarray())
    if isinstance(value, np.ndarray):
        return value.shape, value.tobytes()
    if isinstance(value, np.random.Generator):
        return None
    if isinstance(value, Mapping):
        return {key: contents(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [contents(item) for item in value]
    if not attrs.has(type(value)):
        return value
    shared = (value.wanted, value.pinned) if isinstance(value, layout.Blueprint) else ()
    return contents([*attrs.astuple(value, recurse=False), *shared])
