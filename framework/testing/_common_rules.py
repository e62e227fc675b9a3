"""Rules that hold at every extension point, or at most of them."""

from __future__ import annotations

import json
import pickle
from collections.abc import Callable
from typing import Any

import attrs

from framework import Component, Context, describe, json_schema, structure, suggestion
from framework._declaration import components_in
from framework._options import public_fields
from framework.layout import Layout
from framework.testing._blueprints import FEATURES
from framework.testing._check import RuleBrokenError, require
from framework.testing._exercise import contents, exercise
from framework.testing._timeouts import OverdueError, Stopwatch, finish

SHORT_SEARCH = 0.05
"""Seconds for a search whose quality does not matter."""

_SECONDS_TO_STOP = 2.0
_SECONDS_TO_WARM_UP = 12.0
_POLLS_BEFORE_STOP = 16
_LP_KINDS = ("kernel", "pricer", "device")


def is_well_declared(component: Component, _: None) -> None:
    """It has a name, its options can be written in YAML, and `unsupported` names real features."""
    cls = type(component)
    require(isinstance(getattr(cls, "name", None), str), "it has no `name`")
    require(not isinstance(cls.unsupported, str), "`unsupported` must be a tuple of features")
    known = () if cls.kind in _LP_KINDS else FEATURES
    for feature in cls.unsupported:
        require(feature in known, f"there is no feature {feature!r}{suggestion(feature, known)}")
    for name, value in vars(cls).items():
        is_stray = isinstance(value, type(attrs.field()))
        require(not is_stray, f"the option {name!r} needs @attrs.frozen on the class")
    json.dumps(json_schema(cls))
    for field in public_fields(attrs.resolve_types(cls)):
        require(field.name != "name", '`name` has become an option; write it as name = "..."')
        value = getattr(component, field.name)
        if not any(components_in(value)):  # those need not be installed
            again = structure(json.loads(json.dumps(describe(value))), field.type)  # type: ignore[arg-type]
            require(again == value, f"the option {field.name!r} comes back from YAML as {again!r}")


def survives_pickling(component: Component, _: None) -> None:
    """A copy can be sent to another process."""
    require(pickle.loads(pickle.dumps(component)) == component, "the copy is not equal to it")


def leaves_input_alone(component: Component, case: Any) -> None:
    """It changes nothing that it is given."""
    before = contents(case)
    is_search = component.kind in ("strategy", "generator")
    exercise(component, case, Context(time_limit=SHORT_SEARCH if is_search else None))
    require(contents(case) == before, "it changed its input; work on a copy, as attrs.evolve makes")


def repeats_with_seed(component: Component, case: Any) -> None:
    """The same seed gives the same result, on one thread and on two."""
    # Try short runs first. If they differ, stopping early may be the cause, so run to the end.
    for kind in (_CancelledAfterPolls, Context):
        first, second = (exercise(component, case, kind(7, threads=n)) for n in (1, 2))
        if contents(first) == contents(second):
            return
    raise RuleBrokenError(
        "two runs with one seed differ; take all randomness from context.rng, and keep no state"
    )


class _CancelledAfterPolls(Context):
    """Is cancelled after a fixed number of polls, so that the machine's load plays no part."""

    _polls = 0

    def _answers_cancelled(self) -> bool:
        self._polls += 1
        return self._cancelled or self._polls > _POLLS_BEFORE_STOP


def stops_when_asked(component: Component, case: Any) -> None:
    """It returns soon after a cancellation or the deadline."""
    stop_three_ways(lambda context: exercise(component, case, context))


def stop_three_ways(work: Callable[[Context], object]) -> None:
    """Cancel `work` before it starts and while it runs, and let its time run out."""
    for how, delay in (
        ("cancelled", 0.0),
        ("cancelled", SHORT_SEARCH),
        ("out of time", SHORT_SEARCH),
    ):
        stopwatch = Stopwatch()
        _stop(work, how, delay, _SECONDS_TO_WARM_UP)
        if stopwatch.seconds > delay + _SECONDS_TO_STOP:  # imports may have slowed the first try
            _stop(work, how, delay, _SECONDS_TO_STOP)


def _stop(work: Callable[[Context], object], how: str, delay: float, grace: float) -> None:
    # The distant deadline keeps a search going until it is cancelled.
    context = Context(time_limit=3600 if how == "cancelled" else delay)
    stopwatch = Stopwatch()

    def is_overdue() -> bool:
        nonlocal stopwatch
        if how == "cancelled" and stopwatch.seconds >= delay and not context.cancelled:
            context.cancel()
        if context.is_compiling:
            stopwatch = Stopwatch()
        return stopwatch.seconds > delay + grace

    is_overdue()
    try:
        finish(lambda: work(context), is_overdue)
    except OverdueError:
        raise OverdueError(
            f"it was still running {grace:g} s after it was {how}; test context.should_stop "
            "in long loops, and compile inside context.compiling"
        ) from None


def as_layout(value: object, given: Layout) -> Layout:
    """`value`, which must be a layout of the same blueprint as `given`."""
    if not isinstance(value, Layout):
        raise RuleBrokenError(f"it returned {type(value).__name__}, not a Layout")
    require(value.blueprint == given.blueprint, "it returned a layout of another blueprint")
    return value
