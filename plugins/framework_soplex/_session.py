"""One problem inside one SoPlex instance."""

from __future__ import annotations

import math
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from framework import Context
from framework.lp import Basis, LinearProgram, Solution
from framework_soplex._library import library_path, open_library

_OKAY, _MINIMIZE, _WALL_CLOCK = 1, 1, 2
# SCIP's enumeration SCIP_LPParam.
_PRESOLVE, _PRICER, _PRIMAL_TOLERANCE, _DUAL_TOLERANCE = 3, 4, 6, 7
_ITERATION_LIMIT, _TIME_LIMIT, _TIMER, _SEED = 10, 11, 16, 17

_opening = threading.Lock()  # the paths of a first race arrive together


@contextmanager
def session(problem: LinearProgram, context: Context) -> Iterator[SoplexSession]:
    with _opening:
        ffi, scip = open_library(library_path())
    handle = ffi.new("LPI **")
    _check(scip.SCIPlpiCreate(handle, ffi.NULL, b"", _MINIMIZE))
    try:
        with context.on_cancel(lambda: scip.SCIPlpiInterrupt(handle[0], True)):
            yield SoplexSession(ffi, scip, handle[0], problem, context)
    finally:
        scip.SCIPlpiFree(handle)


class SoplexSession:
    def __init__(
        self, ffi: Any, scip: Any, lpi: Any, problem: LinearProgram, context: Context
    ) -> None:
        self._ffi, self._scip, self._lpi = ffi, scip, lpi
        self._problem = problem
        self._context = context
        self._iterations = 0
        self._load()

    def configure(self, pricer: int, presolve: bool, iteration_limit: int | None) -> None:
        seed = self._context.seed % 2**31
        settings = {_PRICER: pricer, _PRESOLVE: presolve, _TIMER: _WALL_CLOCK, _SEED: seed}
        if iteration_limit is not None:
            settings[_ITERATION_LIMIT] = iteration_limit
        for parameter, value in settings.items():
            _check(self._scip.SCIPlpiSetIntpar(self._lpi, parameter, value))

    def start_at(self, basis: Basis) -> None:
        """SCIP numbers the statuses as we do, but refuses a free row that is not basic."""
        if not (basis.rows == Basis.FREE).any():
            _check(
                self._scip.SCIPlpiSetBase(self._lpi, *map(self._ints, (basis.columns, basis.rows)))
            )

    def run(self, method: str, tolerance: float) -> Solution:
        """Solve, from the basis of the last run if there was one."""
        scip, lpi, seconds = self._scip, self._lpi, self._context.time_left
        if seconds == 0 or self._context.cancelled:
            return Solution.stopped(self._context, self._iterations)
        _check(scip.SCIPlpiSetRealpar(lpi, _PRIMAL_TOLERANCE, tolerance))
        _check(scip.SCIPlpiSetRealpar(lpi, _DUAL_TOLERANCE, tolerance))
        if math.isfinite(seconds):
            _check(scip.SCIPlpiSetRealpar(lpi, _TIME_LIMIT, seconds))
        # Its return code says no more than the status does.
        (scip.SCIPlpiSolvePrimal if method == "primal" else scip.SCIPlpiSolveDual)(lpi)
        count = self._ffi.new("int *")
        _check(scip.SCIPlpiGetIterations(lpi, count))
        self._iterations += count[0]
        return self._claim()

    def _claim(self) -> Solution:
        scip, lpi, iterations = self._scip, self._lpi, self._iterations
        rows, columns = self._problem.shape
        if scip.SCIPlpiIsOptimal(lpi):
            x, duals = self._point()
            return Solution("optimal", x=x, duals=duals, iterations=iterations, basis=self._basis())
        if scip.SCIPlpiIsPrimalInfeasible(lpi):
            ray = self._ray(scip.SCIPlpiHasDualRay, scip.SCIPlpiGetDualfarkas, rows)
            return Solution("infeasible", ray=ray, iterations=iterations, basis=self._basis())
        if scip.SCIPlpiIsDualInfeasible(lpi):
            ray = self._ray(scip.SCIPlpiHasPrimalRay, scip.SCIPlpiGetPrimalRay, columns)
            return Solution("unbounded", x=self._point()[0], ray=ray, iterations=iterations)
        if scip.SCIPlpiIsTimelimExc(lpi) or self._context.should_stop:
            return Solution.stopped(self._context, iterations)
        if scip.SCIPlpiIsIterlimExc(lpi):
            return Solution("iteration_limit", iterations=iterations)
        message = f"SoPlex ended with its status {scip.SCIPlpiGetInternalStatus(lpi)}"
        return Solution("failed", iterations=iterations, message=message)

    def _point(self) -> tuple[Any, Any]:
        """`x` and the duals: NaN where SoPlex has none."""
        duals, x = (np.full(size, np.nan) for size in self._problem.shape)
        null = self._ffi.NULL
        self._scip.SCIPlpiGetSol(
            self._lpi, null, self._doubles(x), self._doubles(duals), null, null
        )
        return x, self._problem.sense * duals

    def _basis(self) -> Basis | None:
        rows, columns = (np.zeros(size, np.intc) for size in self._problem.shape)
        code = self._scip.SCIPlpiGetBase(self._lpi, self._ints(columns), self._ints(rows))
        return Basis(columns, rows) if code == _OKAY else None

    def _ray(self, exists: Any, fetch: Any, size: int) -> Any:
        ray = np.zeros(size)
        return ray if exists(self._lpi) and fetch(self._lpi, self._doubles(ray)) == _OKAY else None

    def _load(self) -> None:
        problem, infinity = self._problem, self._scip.SCIPlpiInfinity(self._lpi)
        A, (rows, columns), unnamed = problem.sparse_matrix(), problem.shape, self._ffi.NULL
        lower, upper, row_lower, row_upper = (
            self._doubles(np.clip(bounds, -infinity, infinity))
            for bounds in (problem.lower, problem.upper, problem.row_lower, problem.row_upper)
        )
        by_column = (columns, self._doubles(problem.sense * problem.c), lower, upper, unnamed)
        by_row = (rows, row_lower, row_upper, unnamed)
        entries = (A.nnz, self._ints(A.indptr), self._ints(A.indices), self._doubles(A.data))
        _check(self._scip.SCIPlpiLoadColLP(self._lpi, _MINIMIZE, *by_column, *by_row, *entries))

    def _doubles(self, array: Any) -> Any:
        return self._ffi.from_buffer("double[]", np.ascontiguousarray(array))

    def _ints(self, array: Any) -> Any:
        return self._ffi.from_buffer("int[]", np.ascontiguousarray(array, dtype=np.intc))


def _check(code: int) -> None:
    if code != _OKAY:
        raise RuntimeError(f"SCIP's LP interface returned the error code {code}")
