from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Literal

import attrs
import numpy as np

from framework import Context, option
from framework.lp import Basis, LinearProgram, LPKernel, Solution
from framework_glpk._library import library_path, open_library

_METHODS = {"primal": 1, "dual": 2}
_FREE, _LOWER, _UPPER, _DOUBLE, _FIXED = range(1, 6)
_STATUSES = (Basis.BASIC, Basis.LOWER, Basis.UPPER, Basis.FREE, Basis.LOWER)  # GLP_BS to GLP_NS
_OPTIMAL, _UNBOUNDED = 5, 6
_SCALE_AUTOMATICALLY = 0x80
_ITERATIONS_USED_UP = 8
_WORK_PER_ROUND = 20_000_000  # pivots times nonzeros
_MIN_PIVOTS = 100
_SAFE_SIZES = (1e-30, 1e30)

_lock = threading.Lock()  # the wheel's GLPK has one allocator for all threads, and guards nothing


@attrs.frozen
class Glpk(LPKernel):
    """GLPK: primal or dual simplex."""

    name = "glpk"

    method: Literal["primal", "dual"] = option("primal", "Which simplex method starts.")

    @classmethod
    def unavailable(cls) -> str | None:
        return None if library_path() else "needs GLPK's library: pip install swiglpk"

    def solve(self, problem: LinearProgram, context: Context) -> Solution:
        return self.solve_from(problem, None, context)

    def solve_from(self, problem: LinearProgram, basis: Basis | None, context: Context) -> Solution:
        sizes = np.abs(problem.sparse_matrix().data)
        if (sizes != sizes.clip(*_SAFE_SIZES)).any():  # its scaling would abort the process
            return Solution("failed", message="GLPK cannot scale coefficients this extreme")
        with _lock:
            ffi, glpk = open_library(library_path())
        settings = ffi.new("glp_smcp *")
        glpk.glp_init_smcp(settings)
        settings.meth = _METHODS[self.method]
        # GLPK cannot be interrupted, so it works in rounds, each from the basis of the last.
        settings.it_lim = max(_MIN_PIVOTS, _WORK_PER_ROUND // (sizes.size + sum(problem.shape)))
        with _model(ffi, glpk, problem, basis) as model:
            iterations, most = 0, 100_000 + 200 * sum(problem.shape)
            while not context.should_stop:
                with _exclusive_use(glpk):
                    code = glpk.glp_simplex(model, settings)
                    iterations = glpk.glp_get_it_cnt(model)
                    if code != _ITERATIONS_USED_UP:
                        return attrs.evolve(
                            _claim(glpk, model, problem, code), iterations=iterations
                        )
                if iterations > most:
                    return Solution("failed", iterations=iterations, message="GLPK is cycling")
                context.report(f"GLPK: iteration {iterations:,}", 0.0)
            return Solution.stopped(context, iterations)


@contextmanager
def _exclusive_use(glpk: Any) -> Iterator[None]:
    """GLPK is this thread's alone, and prints nothing."""
    with _lock:
        was_printing = glpk.glp_term_out(False)
        try:
            yield
        finally:
            glpk.glp_term_out(was_printing)


@contextmanager
def _model(ffi: Any, glpk: Any, problem: LinearProgram, basis: Basis | None) -> Iterator[Any]:
    with _exclusive_use(glpk):
        model = glpk.glp_create_prob()
    try:
        with _exclusive_use(glpk):
            _load(ffi, glpk, model, problem)
            glpk.glp_scale_prob(model, _SCALE_AUTOMATICALLY)
            if basis:
                _start_at(glpk, model, basis)
            else:
                glpk.glp_adv_basis(model, 0)
        yield model
    finally:
        with _exclusive_use(glpk):
            glpk.glp_delete_prob(model)


def _load(ffi: Any, glpk: Any, model: Any, problem: LinearProgram) -> None:
    """GLPK counts from 1, and ignores the first element of an array."""
    for add, set_bounds, lowers, uppers in (
        (glpk.glp_add_rows, glpk.glp_set_row_bnds, problem.row_lower, problem.row_upper),
        (glpk.glp_add_cols, glpk.glp_set_col_bnds, problem.lower, problem.upper),
    ):
        add(model, lowers.size)
        has_lower, has_upper = np.isfinite(lowers), np.isfinite(uppers)
        cases = [lowers == uppers, has_lower & has_upper, has_lower, has_upper]
        kinds = np.select(cases, [_FIXED, _DOUBLE, _LOWER, _UPPER], _FREE).tolist()
        for index, bounds in enumerate(zip(kinds, lowers, uppers, strict=True), 1):
            set_bounds(model, index, *bounds)
    for index, cost in enumerate(problem.sense * problem.c, 1):
        glpk.glp_set_obj_coef(model, index, cost)
    entries = problem.sparse_matrix().tocoo()
    places = (np.append(0, axis + 1).astype(np.intc) for axis in (entries.row, entries.col))
    rows, columns = (ffi.from_buffer("int[]", place) for place in places)
    values = ffi.from_buffer("double[]", np.append(0.0, entries.data))
    glpk.glp_load_matrix(model, entries.nnz, rows, columns, values)


def _start_at(glpk: Any, model: Any, basis: Basis) -> None:
    for set_status, statuses in (
        (glpk.glp_set_col_stat, basis.columns),
        (glpk.glp_set_row_stat, basis.rows),
    ):
        for index, status in enumerate(statuses.tolist(), 1):
            set_status(model, index, _STATUSES.index(status) + 1)


def _claim(glpk: Any, model: Any, problem: LinearProgram, code: int) -> Solution:
    """A verdict needs no ray: the framework works one out."""
    if code != 0:
        return Solution("failed", message=f"GLPK ended with its code {code}")
    if (status := glpk.glp_get_status(model)) != _OPTIMAL:
        return Solution("unbounded" if status == _UNBOUNDED else "infeasible")
    rows, columns = (range(1, size + 1) for size in problem.shape)
    x = np.array([glpk.glp_get_col_prim(model, j) for j in columns])
    duals = problem.sense * np.array([glpk.glp_get_row_dual(model, i) for i in rows])
    basis = Basis(
        [_STATUSES[glpk.glp_get_col_stat(model, j) - 1] for j in columns],
        [_STATUSES[glpk.glp_get_row_stat(model, i) - 1] for i in rows],
    )
    return Solution("optimal", x=x, duals=duals, basis=basis)
