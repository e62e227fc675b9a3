"""Proofs that need no solver, and proofs for a kernel that gave a verdict without one.

Presolve and interior-point methods often know that there is no optimum, but have no ray to show
for it. Most such conflicts lie among a few short rows, and we look there first. Failing that, the
same kernel is given two problems that always have an optimum: the duals of one prove
infeasibility, and the solution of the other is an unbounded direction.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import TypeAlias

import attrs
import numpy as np

from framework.lp import _sparse as sparse
from framework.lp._basis import Basis
from framework.lp._conflicts import parallel_rows, propagated_bounds
from framework.lp._problem import LinearProgram, Vector
from framework.lp._solution import Solution
from framework.lp._sums import scattered
from framework.lp._verify import recession, verify

Solver: TypeAlias = Callable[[LinearProgram], Solution]

_MANY_ROWS = 500


def by_inspection(problem: LinearProgram) -> Solution | None:
    """The answer where bounds cross, two rows are at odds, or there are no rows or no columns."""
    for kind, names, lower, upper in (
        ("column", problem.column_names, problem.lower, problem.upper),
        ("row", problem.row_names, problem.row_lower, problem.row_upper),
    ):
        for index in np.flatnonzero(lower > upper)[:1]:
            name = repr(names[index]) if names else index
            bounds = f"lower bound {lower[index]:g} is above its upper bound {upper[index]:g}"
            return Solution("infeasible", message=f"{kind} {name}: its {bounds}")
    # Not every presolver compares rows, and beside a long solve it costs nothing.
    if problem.shape[0] >= _MANY_ROWS and (
        proof := _first_proof(problem, [parallel_rows(problem)])
    ):
        return proof
    if 0 not in problem.shape:
        return None
    unmet = (problem.row_lower > 0) * 1.0 - (problem.row_upper < 0)
    if unmet.any():
        return Solution("infeasible", ray=unmet)
    costs, inside = problem.sense * problem.c, np.clip(0.0, problem.lower, problem.upper)
    best = np.select([costs > 0, costs < 0], [problem.lower, problem.upper], inside)
    if np.isinf(best).any():
        return Solution("unbounded", x=inside, ray=np.sign(best) * np.isinf(best))
    sides = [best == problem.lower, best == problem.upper]
    statuses = np.select(sides, [Basis.LOWER, Basis.UPPER], Basis.FREE)
    basis = Basis(statuses, np.full(problem.shape[0], Basis.BASIC))
    return Solution("optimal", x=best, duals=np.zeros(problem.shape[0]), basis=basis)


def prove_conflict(problem: LinearProgram, solve: Solver) -> Solution | None:
    """A verified "infeasible", if one of the quick ways leads to it."""
    return _first_proof(problem, _likely_rays(problem, solve))


def _first_proof(problem: LinearProgram, rays: Iterable[Vector | None]) -> Solution | None:
    claims = (Solution("infeasible", ray=ray) for ray in rays if ray is not None)
    return next((proof for claim in claims if (proof := verify(problem, claim)).is_answer), None)


def _likely_rays(problem: LinearProgram, solve: Solver) -> Iterator[Vector | None]:
    yield parallel_rows(problem)
    yield _among_short_rows(problem, solve, longest=3)
    yield propagated_bounds(problem)
    yield _among_short_rows(problem, solve, longest=10)


def _among_short_rows(problem: LinearProgram, solve: Solver, longest: int) -> Vector | None:
    A = problem.sparse_matrix().tocsr()
    rows = np.flatnonzero(np.diff(A.indptr) <= longest)
    short = A[rows]
    if not 0 < short.nnz <= A.nnz / 2:  # with more, the whole problem is hardly harder
        return None
    columns = np.unique(short.indices)
    part = LinearProgram(
        np.zeros(columns.size),
        short[:, columns],
        problem.row_lower[rows],
        problem.row_upper[rows],
        problem.lower[columns],
        problem.upper[columns],
    )
    duals = solve(_least_violation(part)).duals
    return None if duals is None or len(duals) != rows.size else scattered(rows, duals, A.shape[0])


def prove_no_optimum(problem: LinearProgram, solve: Solver) -> Solution:
    """A verified "infeasible" or "unbounded", whichever holds, or else why there is neither."""
    nearest = solve(_least_violation(problem))
    if nearest.status != "optimal" or nearest.x is None:
        return _unfinished(nearest)
    proof = verify(problem, attrs.evolve(nearest, status="infeasible", ray=nearest.duals))
    if proof.is_answer:
        return proof
    steepest = solve(_best_direction(problem))
    if steepest.status != "optimal":
        return _unfinished(steepest)
    x, iterations = nearest.x[: problem.shape[1]], nearest.iterations + steepest.iterations
    return verify(problem, Solution("unbounded", x=x, ray=steepest.x, iterations=iterations))


def _unfinished(attempt: Solution) -> Solution:
    status = "failed" if attempt.is_answer else attempt.status
    return Solution(status, iterations=attempt.iterations)


def _least_violation(problem: LinearProgram) -> LinearProgram:
    """The problem in which each bound of a row may be missed, at a cost of one per unit."""
    identity = sparse.eye_array(problem.shape[0], format="csc")
    below, above = np.isfinite(problem.row_lower), np.isfinite(problem.row_upper)
    misses = np.ones(below.sum() + above.sum())
    return LinearProgram(
        np.concatenate([np.zeros_like(problem.c), misses]),
        sparse.hstack([problem.sparse_matrix(), identity[:, below], -identity[:, above]]),
        problem.row_lower,
        problem.row_upper,
        np.concatenate([problem.lower, 0 * misses]),
        np.concatenate([problem.upper, np.inf * misses]),
    )


def _best_direction(problem: LinearProgram) -> LinearProgram:
    """The problem of finding the best unbounded direction within the unit box."""
    return LinearProgram(
        problem.c,
        problem.A,
        *recession(problem.row_lower, problem.row_upper),
        *np.clip(recession(problem.lower, problem.upper), -1, 1),
        maximize=problem.maximize,
    )
