"""One problem inside one HiGHS instance."""

from __future__ import annotations

import atexit
import itertools
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import attrs
import highspy
import numpy as np

from framework import Context
from framework.lp import Basis, LinearProgram, Solution

_Model = highspy.HighsModelStatus
_Callback = highspy.cb.HighsCallbackType
_STATUSES = [
    highspy.HighsBasisStatus(status) for status in range(Basis.FREE + 1)
]  # numbered as ours
_PIVOTS_BETWEEN_POLLS = 20
_POLLS_BETWEEN_REPORTS = 25
_CLEAN = 1e-10

_running: dict[threading.Event, Context] = {}
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_running.clear)  # their threads stay with the parent


@contextmanager
def session(problem: LinearProgram, context: Context) -> Iterator[HighsSession]:
    highs, ended = highspy.Highs(), threading.Event()
    # HiGHS keeps a pool of workers for each calling thread, and refuses to change its size. A pool
    # that is there is the caller's, and may be at work: we could be inside one of their callbacks.
    has_pool = highs.getThreadSchedulerNumThreads() > 0
    highs.setOptionValue("threads", 0 if has_pool else 1)
    _running[ended] = context
    try:
        yield HighsSession(highs, problem, context)
    finally:
        if not has_pool:
            highs.resetThreadScheduler(True)
        del _running[ended]
        ended.set()


@atexit.register
def _end_sessions() -> None:
    """A thread that returns from HiGHS while Python shuts down would abort the process."""
    for ended, context in _running.copy().items():
        context.cancel()
        ended.wait()


class HighsSession:
    def __init__(self, highs: Any, problem: LinearProgram, context: Context) -> None:
        self._highs = highs
        self._context = context
        self._iterations = self._crossover_iterations = 0
        self.is_clean = False
        """Whether the last run ended far inside its tolerances, by HiGHS's own account."""
        self._configure(
            output_flag=False,
            parallel="off",
            random_seed=context.seed % 2**31,
            simplex_callback_frequency=_PIVOTS_BETWEEN_POLLS,
        )
        self._accepted = self._load(problem)
        highs.setCallback(_poller(context), None)
        # On the main thread a Ctrl-C would be raised inside the callback, and HiGHS would eat it.
        if threading.current_thread() is not threading.main_thread():
            highs.startCallback(_Callback.kCallbackSimplexInterrupt)

    def start_at(self, basis: Basis) -> None:
        theirs = highspy.HighsBasis()
        theirs.col_status = [_STATUSES[status] for status in basis.columns.tolist()]
        theirs.row_status = [_STATUSES[status] for status in basis.rows.tolist()]
        self._highs.setBasis(theirs)

    def run(self, **options: object) -> Solution:
        """Solve with these HiGHS options, from the basis of the last run if there was one."""
        if not self._accepted:
            return Solution("failed", message="HiGHS refuses coefficients or bounds this large")
        highs = self._highs
        self._configure(**options, time_limit=highs.getRunTime() + self._context.time_left)
        with self._context.on_cancel(self._interrupt):
            highs.run()
        info = highs.getInfo()
        counts = (
            info.simplex_iteration_count,
            info.ipm_iteration_count,
            info.crossover_iteration_count,
        )
        self._iterations += sum(max(0, count) for count in counts)
        self.is_clean = max(info.max_primal_infeasibility, info.max_dual_infeasibility) < _CLEAN
        self._crossover_iterations += max(0, info.crossover_iteration_count)
        claim = self._claim(highs.getModelStatus())
        basis = self._basis() if claim.is_answer else None
        return attrs.evolve(claim, basis=basis, crossover_iterations=self._crossover_iterations)

    def _basis(self) -> Basis | None:
        theirs = self._highs.getBasis()
        if not theirs.valid:
            return None
        columns, rows = ([*map(int, side)] for side in (theirs.col_status, theirs.row_status))
        return Basis(np.minimum(columns, Basis.FREE), np.minimum(rows, Basis.FREE))

    def _interrupt(self) -> None:
        self._highs.setOptionValue("time_limit", 0.0)  # all that presolve looks at
        # Not before they are needed: the interior-point method polls a hundred times an iteration.
        self._highs.startCallback(_Callback.kCallbackSimplexInterrupt)
        self._highs.startCallback(_Callback.kCallbackIpmInterrupt)

    def _claim(self, status: Any) -> Solution:
        highs, iterations = self._highs, self._iterations
        if status in (_Model.kTimeLimit, _Model.kInterrupt):
            return Solution.stopped(self._context, iterations)
        if status == _Model.kIterationLimit:
            return Solution("iteration_limit", iterations=iterations)
        point = highs.getSolution()
        x = np.array(point.col_value)
        if status == _Model.kOptimal:
            return Solution("optimal", x=x, duals=np.array(point.row_dual), iterations=iterations)
        # Asked for a ray that it does not have, HiGHS would solve the problem again.
        if status in (_Model.kInfeasible, _Model.kUnboundedOrInfeasible):
            ray = highs.getDualRay()[2] if highs.getDualRayExist()[1] else None
            return Solution("infeasible", ray=ray, iterations=iterations)
        if status == _Model.kUnbounded:
            ray = highs.getPrimalRay()[2] if highs.getPrimalRayExist()[1] else None
            return Solution("unbounded", x=x, ray=ray, iterations=iterations)
        message = f"HiGHS ended with the status {highs.modelStatusToString(status)!r}"
        return Solution("failed", iterations=iterations, message=message)

    def _configure(self, **options: object) -> None:
        for key, value in options.items():
            if self._highs.setOptionValue(key, value) == highspy.HighsStatus.kError:
                raise RuntimeError(f"HiGHS {self._highs.version()} refuses {key}={value!r}")

    def _load(self, problem: LinearProgram) -> bool:
        (starts, indices, values), (rows, columns) = _by_columns(problem), problem.shape
        status = self._highs.passModel(
            columns,
            rows,
            len(values),
            int(highspy.MatrixFormat.kColwise),
            int(problem.sense),
            0.0,
            problem.c,
            problem.lower,
            problem.upper,
            problem.row_lower,
            problem.row_upper,
            starts,
            indices,
            values,
            np.zeros(columns, dtype=np.int32),  # no column is an integer
        )
        return status != highspy.HighsStatus.kError


def _by_columns(problem: LinearProgram) -> tuple[Any, Any, Any]:
    """The matrix in compressed columns. A dense one needs no SciPy, which is slow to import."""
    if problem.is_sparse:
        return problem.A.indptr, problem.A.indices, problem.A.data
    is_entry = problem.A.T != 0
    starts = np.append(0, np.count_nonzero(is_entry, axis=1).cumsum())
    rows = np.broadcast_to(np.arange(problem.shape[0], dtype=np.int32), is_entry.shape)
    return starts.astype(np.int32), rows[is_entry], problem.A.T[is_entry]


def _poller(context: Context) -> Callable[..., None]:
    """HiGHS's callback. It must not refer to the instance, or the two would never be freed."""
    polls = itertools.count(1)

    def poll(kind: int, message: str, state: Any, reply: Any, user_data: None) -> None:
        if context.cancelled:
            reply.user_interrupt = True
        if next(polls) % _POLLS_BETWEEN_REPORTS == 0:
            context.report(f"HiGHS: iteration {state.simplex_iteration_count:,}", 0.0)

    return poll
