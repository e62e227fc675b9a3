"""One problem inside one Clp model."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeAlias

import attrs
import numpy as np
from numpy.typing import NDArray

from framework import Context
from framework.lp import Basis, LinearProgram, Solution
from framework_clp._events import EventHandler
from framework_clp._library import library_path, open_library

Indices: TypeAlias = NDArray[np.intp]

_METHODS = {"dual": 0, "primal": 1, "auto": 5}  # ClpSolve::SolveType
_OPTIMAL, _INFEASIBLE, _UNBOUNDED, _ITERATION_LIMIT = range(4)
_SIGNAL_HANDLER, _OFF, _NO_EXTRA = 2, 1, -1
_PRIMAL_START, _ALL_SLACK, _NO_SPRINT = 1, 4, 6
# By ClpSimplex::Status, which takes three bits: free, basic, upper, lower, superbasic and fixed.
_OUR_STATUSES = (Basis.FREE, Basis.BASIC, Basis.UPPER, Basis.LOWER, Basis.FREE, Basis.LOWER)
_CLP_STATUSES = np.array(
    [_OUR_STATUSES.index(status) for status in range(Basis.FREE + 1)], np.uint8
)
_STATUS_BITS = 0b111
_INFINITY = np.finfo(float).max
_PERTURB = 50  # as Clp's own program does; the library waits until it stalls

_opening = threading.Lock()  # the paths of a first race arrive together


@contextmanager
def session(problem: LinearProgram, context: Context) -> Iterator[ClpSession]:
    with _opening:
        ffi, clp = open_library(library_path())
    model = clp.Clp_newModel()
    try:
        handler = EventHandler(ffi, clp, model)
        with context.on_cancel(handler.stop), _after(context.time_left, handler.stop):
            yield ClpSession(ffi, clp, model, problem, context)
    finally:
        clp.Clp_deleteModel(model)


@contextmanager
def _after(seconds: float, action: Callable[[], None]) -> Iterator[None]:
    timer = threading.Timer(min(seconds, threading.TIMEOUT_MAX), action)
    timer.daemon = True
    if math.isfinite(seconds):
        timer.start()
    try:
        yield
    finally:
        timer.cancel()


class ClpSession:
    def __init__(
        self, ffi: Any, clp: Any, model: Any, problem: LinearProgram, context: Context
    ) -> None:
        self._ffi, self._clp, self._model = ffi, clp, model
        self._sense, self._rows = problem.sense, problem.shape[0]
        self._context = context
        self._iterations = 0
        clp.Clp_setLogLevel(model, 0)
        clp.Clp_setPerturbation(model, _PERTURB)
        matrix, columns = self._arrays(problem)
        row_bounds = map(self._doubles, (problem.row_lower, problem.row_upper))
        clp.Clp_loadProblem(model, problem.shape[1], self._rows, *matrix, *columns, *row_bounds)

    def run(self, method: str, presolve: bool, iteration_limit: int | None = None) -> Solution:
        clp = self._clp
        self._limit(iteration_limit)
        options = self._ffi.gc(clp.ClpSolve_new(), clp.ClpSolve_delete)
        clp.ClpSolve_setSolveType(options, _METHODS[method], _NO_EXTRA)
        clp.ClpSolve_setPresolveType(options, 0 if presolve else _OFF, _NO_EXTRA)
        # Its handler would take Ctrl-C from Python, and keeps the model in a global.
        clp.ClpSolve_setSpecialOption(options, _SIGNAL_HANDLER, _OFF, _NO_EXTRA)
        # Its "idiot" crash would take an iteration limit for its own, and lift it.
        start = _NO_SPRINT if iteration_limit is None else _ALL_SLACK
        clp.ClpSolve_setSpecialOption(options, _PRIMAL_START, start, _NO_EXTRA)
        clp.ClpSolve_setInfeasibleReturn(options, True)  # and not solve again without presolve
        clp.Clp_initialSolveWithOptions(self._model, options)
        return self._claim()

    def run_from(self, basis: Basis, method: str, iteration_limit: int | None) -> Solution:
        self._limit(iteration_limit)
        statuses = _CLP_STATUSES[np.append(basis.columns, basis.rows)]
        self._clp.Clp_copyinStatus(self._model, self._ffi.from_buffer("unsigned char[]", statuses))
        return self.resume(method)

    def resume(self, method: str) -> Solution:
        """Go on from the last basis."""
        (self._clp.Clp_primal if method == "primal" else self._clp.Clp_dual)(self._model, 0)
        return self._claim()

    def set_tolerance(self, tolerance: float) -> None:
        self._clp.Clp_setPrimalTolerance(self._model, tolerance)
        self._clp.Clp_setDualTolerance(self._model, tolerance)

    def add_columns(self, part: LinearProgram) -> None:
        matrix, columns = self._arrays(part)
        self._clp.Clp_addColumns(self._model, part.shape[1], *columns, *matrix)

    def delete_columns(self, columns: Indices) -> None:
        self._clp.Clp_deleteColumns(self._model, columns.size, self._ints(columns))

    def _limit(self, iterations: int | None) -> None:
        if iterations is not None:
            self._clp.Clp_setMaximumIterations(self._model, iterations)

    def _claim(self) -> Solution:
        claim, clp, model = self._ending(), self._clp, self._model
        if not (claim.is_answer and clp.Clp_statusExists(model)):
            return claim
        columns = clp.Clp_numberColumns(model)
        statuses = self._ffi.buffer(clp.Clp_statusArray(model), columns + self._rows)
        ours = np.take(_OUR_STATUSES, np.frombuffer(statuses, np.uint8) & _STATUS_BITS)
        return attrs.evolve(claim, basis=Basis(ours[:columns], ours[columns:]))

    def _ending(self) -> Solution:
        clp, model = self._clp, self._model
        rows, columns = self._rows, clp.Clp_numberColumns(model)
        self._iterations += clp.Clp_numberIterations(model)
        status, iterations = clp.Clp_status(model), self._iterations
        if self._context.should_stop:
            return Solution.stopped(self._context, iterations)
        x = self._copy(clp.Clp_getColSolution(model), columns)
        if status == _OPTIMAL:
            duals = self._sense * self._copy(clp.Clp_getRowPrice(model), rows)
            return Solution("optimal", x=x, duals=duals, iterations=iterations)
        if status == _INFEASIBLE:
            ray = self._ray(clp.Clp_infeasibilityRay, rows)
            return Solution("infeasible", ray=None if ray is None else -ray, iterations=iterations)
        if status == _UNBOUNDED:
            ray = self._ray(clp.Clp_unboundedRay, columns)
            return Solution("unbounded", x=x, ray=ray, iterations=iterations)
        if status == _ITERATION_LIMIT:
            return Solution("iteration_limit", iterations=iterations)
        message = f"Clp ended with its status {status}"
        return Solution("failed", iterations=iterations, message=message)

    def _ray(self, fetch: Any, size: int) -> Any:
        if not (pointer := fetch(self._model)):
            return None
        ray = self._copy(pointer, size)
        self._clp.Clp_freeRay(self._model, pointer)
        return ray

    def _copy(self, pointer: Any, size: int) -> Any:
        return np.frombuffer(self._ffi.buffer(pointer, 8 * size)).copy()

    def _arrays(self, problem: LinearProgram) -> tuple[list[Any], list[Any]]:
        """The matrix, and the columns' bounds and costs, in the order that Clp takes them."""
        A, columns = (
            problem.sparse_matrix(),
            (problem.lower, problem.upper, self._sense * problem.c),
        )
        matrix = [self._ints(A.indptr), self._ints(A.indices), self._doubles(A.data)]
        return matrix, [self._doubles(vector) for vector in columns]

    def _doubles(self, array: Any) -> Any:
        return self._ffi.from_buffer("double[]", np.clip(array, -_INFINITY, _INFINITY))

    def _ints(self, array: Any) -> Any:
        return self._ffi.from_buffer("int[]", np.ascontiguousarray(array, dtype=np.intc))
