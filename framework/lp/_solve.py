"""The one way from a kernel's claim to a reported answer."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from concurrent.futures import wait
from functools import partial
from typing import Any

import attrs

from framework._context import Context
from framework._declaration import components_in, describe
from framework._errors import FrameworkError, InputError
from framework._origins import is_bundled
from framework._registry import Registry
from framework._threads import daemon_thread
from framework._watchdog import SECONDS_BETWEEN_LOOKS, Watchdog
from framework.lp._attempts import verified_solution
from framework.lp._basis import Basis
from framework.lp._interfaces import LPKernel, Pricer
from framework.lp._problem import LinearProgram
from framework.lp._solution import Solution, Status
from framework.lp._starts import UnusableStartError, basis_of, starting_basis
from framework.lp._tolerances import Tolerances
from framework.lp._verify import verify
from framework.lp._warnings import warn

_SECONDS_TO_STOP = 0.5
_INSTANT_SIZE = 1_000_000
_INSTANT_NONZEROS = 10_000


def solve(
    problem: LinearProgram,
    kernel: str | LPKernel = "auto",
    *,
    start: Solution | Basis | None = None,
    time_limit: float | None = None,
    tolerances: Tolerances | None = None,
    context: Context | None = None,
    **options: object,
) -> Solution:
    """Solve `problem`, and verify the answer against its data.

    `options`, such as `pricer="steep"` or `device="numpy"`, go to the kernel named. A `context`
    listens, sets the number of threads and may cancel. `tolerances` replace the problem's own.

    `start` is a solution of the problem before its numbers changed, or rows or columns were added.
    The kernel goes on from its basis. One that does not fit is set aside with a warning, which goes
    to `context`, or without one to Python's `warnings`.

    >>> workshop = LinearProgram([5, 4], [[6, 4], [1, 2]], row_upper=[24, 6], maximize=True)
    >>> solution = solve(workshop, "highs")
    >>> solution.status, round(solution.objective, 6), solution.x.round(6).tolist()
    ('optimal', 21.0, [3.0, 1.5])
    """
    if not isinstance(start, Solution | Basis | None):
        if not _has_option(kernel, "start"):
            raise InputError(f"must be an lp.Solution, not {type(start).__name__}", ("start",))
        options["start"], start = start, None
    chosen, started = choose_kernel(kernel, **options), time.perf_counter()
    if tolerances not in (None, problem.tolerances):
        problem = attrs.evolve(problem, tolerances=tolerances)
    try:
        basis = starting_basis(start, problem) if start else None
    except UnusableStartError as reason:
        basis = None
        warn(context, f"the start is set aside, since {reason}")
    parent = context or Context()
    limit = None if time_limit is None else min(time_limit, parent.time_left)
    own = parent.child(time_limit=limit)
    work = partial(verified_solution, problem, chosen, own, basis)
    is_quick = _is_instant(problem) and is_bundled_throughout(chosen)
    solution = work() if is_quick else _interruptible(work, own)
    name, settings = _identity(chosen)
    if solution.kernel not in ("", name):
        name, settings = solution.kernel, solution.options
    seconds = time.perf_counter() - started
    basis = basis_of(solution, problem)
    return attrs.evolve(solution, kernel=name, options=settings, seconds=seconds, basis=basis)


def answer_for(
    problem: LinearProgram, given: Solution | None, status: Status, context: Context
) -> Solution:
    """What an analysis starts from: a verified solution with this status, given or found."""
    solution = verify(problem, given) if given else solve(problem, context=context)
    require_time(context)
    if solution.status == status:
        return solution
    if solution.is_answer:
        raise InputError(f"the problem's status is {solution.status!r}, not {status!r}")
    cause = f"the problem is not shown to be {status}: {solution.message or solution.status}"
    raise InputError(cause, ("solution",)) if given else FrameworkError(cause)


def require_time(context: Context) -> None:
    if context.should_stop:
        raise FrameworkError(
            "it was cancelled" if context.cancelled else "the time limit was reached"
        )


def choose_kernel(kernel: str | LPKernel, **options: object) -> LPKernel:
    """The kernel with the options that are not None."""
    given = {key: value for key, value in options.items() if value is not None}
    if isinstance(kernel, LPKernel):
        if given:
            raise InputError(f"give {', '.join(given)} to the kernel itself, or name the kernel")
        return kernel
    try:
        return LPKernel.named(kernel, **given)
    except InputError as error:
        if error.path[1:] == ("pricer",):
            _refuse_foreign_pricer(kernel, given["pricer"])
        if error.path[1:] == ("device",) and error.cause.startswith("unknown key"):
            raise InputError(f"the kernel {kernel} does not run on a device", error.path) from None
        raise


def is_bundled_throughout(kernel: LPKernel) -> bool:
    """Whether no third party wrote the kernel, or any component among its options."""
    return all(map(is_bundled, components_in(kernel)))


def _has_option(kernel: str | LPKernel, name: str) -> bool:
    if not isinstance(kernel, str):
        return False
    return name in attrs.fields_dict(Registry.installed().find(LPKernel, kernel))


def _refuse_foreign_pricer(kernel: str, name: object) -> None:
    pricers = Registry.installed().components(Pricer)
    served = [served for cls in pricers if cls.name == name for served in cls.kernels]
    if served and kernel not in served:
        own = ", ".join(cls.name for cls in pricers if kernel in cls.kernels)
        cause = f"the pricer {name!r} serves the kernel {' and '.join(served)}, not {kernel}"
        hint = f"; choose from {own}" if own else ", which takes no pricer"
        raise InputError(cause + hint, (kernel, "pricer")) from None


def _identity(kernel: LPKernel) -> tuple[str, Any]:
    try:
        described = describe(kernel)
    except AttributeError:  # a component that was never given a name
        return type(kernel).__name__, {}
    return (described, {}) if isinstance(described, str) else next(iter(described.items()))


def _is_instant(problem: LinearProgram) -> bool:
    """Solved in a fraction of a second, so that a thread of its own would only slow it down."""
    return math.prod(problem.shape) <= _INSTANT_SIZE and problem.nonzeros <= _INSTANT_NONZEROS


def _interruptible(work: Callable[[], Solution], context: Context) -> Solution:
    """Run `work` on a thread of its own, which is left behind if it ignores a cancellation.

    That also keeps the main thread out of native code, where Python would not notice Ctrl-C.
    """
    worker, future = daemon_thread(work, "framework-lp")
    watchdog = Watchdog(context, worker)
    try:
        worker.start()
        while not (wait([future], SECONDS_BETWEEN_LOOKS).done or context._was_cancelled):
            watchdog.look()
    except BaseException:
        context.cancel()
        raise
    finally:
        watchdog.close()
        if worker.is_alive():
            worker.join(_SECONDS_TO_STOP)
    return future.result() if future.done() else Solution.stopped(context)
