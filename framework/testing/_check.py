"""One named check: it tries a rule on generated cases, and shrinks a case that breaks it."""

from __future__ import annotations

import copy
import traceback
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from random import Random
from typing import Any, NamedTuple
from unittest import SkipTest

import attrs
import hypothesis
from hypothesis import strategies as st
from hypothesis.errors import NoSuchExample

from framework._component import Component
from framework._declaration import label, summary
from framework._errors import PluginError
from framework.layout import Layout
from framework.testing._exercise import cases, contents
from framework.testing._report import report
from framework.testing._timeouts import OverdueError, Stopwatch, finish

EXAMPLES = 30
_MIN_EXAMPLES = 2
_SECONDS_PER_EXAMPLE = 0.2
_SECONDS_TO_SHRINK = 10.0
_SECONDS_TO_HANG = 300.0


class ConformanceError(AssertionError):
    """A component failed a check. The message shows the smallest input on which it does."""


class RuleBrokenError(Exception):
    """What a rule raises, with the layout to draw if there is one."""

    def __init__(self, message: str, layout: Layout | None = None) -> None:
        super().__init__(message)
        self.layout = layout


def require(condition: object, message: str, layout: Layout | None = None) -> None:
    if not condition:
        raise RuleBrokenError(message, layout)


@attrs.frozen(repr=False)
class Check:
    """Call it with a component. It raises ConformanceError, or SkipTest if it does not apply."""

    _rule: Callable[[Any, Any], None]
    _cases: Callable[[Any], st.SearchStrategy[Any]] = cases

    @property
    def name(self) -> str:
        """The name of the rule, such as "tiles_the_floor"."""
        return self._rule.__name__

    @property
    def description(self) -> str:
        """The rule, in a sentence."""
        return summary(self._rule)  # type: ignore[arg-type]

    def __repr__(self) -> str:
        return f"<Check {self.name}>"

    def __call__(
        self,
        component: Component,
        *,
        examples: int = EXAMPLES,
        seed: int = 0,
        out: str | Path = "out/checks",
    ) -> None:
        """Try up to `examples` cases, fewer if they are slow. A failure's files go into `out`."""
        __tracebackhide__ = True
        search = _FailureSearch(lambda case: self._rule(component, case), examples)
        if failure := search.smallest_failure(self._cases(component), seed):
            headline = f"{label(component)} fails {self.name}: "
            headline += _explained(failure.error, component)
            stem = f"{component.kind}-{getattr(component, 'name', 'unnamed')}-{self.name}"
            layout = getattr(failure.error, "layout", None)
            details = report(failure.case, layout, Path(out), stem)
            cause = None if isinstance(failure.error, RuleBrokenError) else failure.error
            raise ConformanceError(f"{headline}\n{details}".rstrip()) from cause


class _Failure(NamedTuple):
    case: object
    error: BaseException


class _StopSearch(BaseException):
    """Ends the search. Hypothesis would take an ordinary exception for a failing case."""


class _FailureSearch:
    """Hypothesis's search for a failing case, within a budget of time."""

    def __init__(self, rule: Callable[[Any], None], examples: int) -> None:
        self._rule = rule
        self._examples = examples
        self._verdicts: dict[str, BaseException | None] = {}
        self._failure: _Failure | None = None
        self._skip: SkipTest | None = None
        self._stopwatch = Stopwatch()

    def smallest_failure(self, cases: st.SearchStrategy[Any], seed: int) -> _Failure | None:
        settings = hypothesis.settings(
            max_examples=self._examples,
            phases=[hypothesis.Phase.generate, hypothesis.Phase.shrink],
            database=None,
            deadline=None,
            derandomize=False,
        )
        with suppress(NoSuchExample, _StopSearch):
            hypothesis.find(cases, self._fails, settings=settings, random=Random(seed))
        if self._skip:
            raise self._skip
        return self._failure

    def _fails(self, case: object) -> bool:
        # Each case runs once, because a flaky component would confuse Hypothesis's shrinking.
        key = repr(contents(case))
        if self._is_out_of_time():
            raise _StopSearch
        if key not in self._verdicts:
            self._verdicts[key] = self._try(case)
            if len(self._verdicts) == 1:  # the first case pays for imports and compilation
                self._stopwatch = Stopwatch()
        if (error := self._verdicts[key]) is None:
            return False
        self._failure = _Failure(case, error)
        if isinstance(error, OverdueError):
            raise _StopSearch
        return True

    def _try(self, case: object) -> BaseException | None:
        own, stopwatch = copy.deepcopy(case), Stopwatch()
        try:
            finish(lambda: self._rule(own), lambda: stopwatch.seconds > _SECONDS_TO_HANG)
        except SkipTest as skip:
            self._skip = skip
            raise _StopSearch from None
        except (Exception, SystemExit) as error:
            return error
        return None

    def _is_out_of_time(self) -> bool:
        if self._failure:
            return self._stopwatch.seconds > _SECONDS_TO_SHRINK
        is_late = self._stopwatch.seconds > self._examples * _SECONDS_PER_EXAMPLE
        return is_late and len(self._verdicts) >= _MIN_EXAMPLES


def _explained(error: BaseException, component: Component) -> str:
    if isinstance(error, RuleBrokenError):
        return str(error)
    if isinstance(error, OverdueError):
        return str(error) or f"it was still running after {_SECONDS_TO_HANG:g} s"
    while isinstance(error, PluginError) and error.__cause__:
        error = error.__cause__
    return f"it raised {type(error).__name__}: {error}\n  {_where(error, component)}"


def _where(error: BaseException, component: Component) -> str:
    """The last line of the component's own package that ran, or else the very last."""
    package = type(component).__module__.partition(".")[0]
    stack = list(traceback.walk_tb(error.__traceback__))
    own = [step for step in stack if step[0].f_globals.get("__name__", "").startswith(package)]
    (last,) = traceback.StackSummary.extract((own or stack)[-1:])
    return f"at {last.filename}, line {last.lineno}: {last.line}"
