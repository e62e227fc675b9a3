"""Rules for kernels, pricers and devices."""

from __future__ import annotations

import math
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from typing import NamedTuple
from unittest import SkipTest

import numpy as np
from hypothesis import strategies as st

from framework import Component, Context, lp
from framework.testing._check import require
from framework.testing._common_rules import stop_three_ways
from framework.testing._exercise import contents, exercise
from framework.testing._programs import KnownProgram, linear_programs

_SLOW_SIZE = 500
_THREADS = 3


def answers_rightly(component: Component, known: KnownProgram) -> None:
    """Optimal, degenerate, infeasible and unbounded programs get their known answers, verified."""
    solutions = exercise(component, known, Context())
    require(solutions, "it serves no kernel; name them in `kernels`")
    for solution in solutions:
        _require_answer(solution, known)


def resumes_from_its_basis(kernel: lp.LPKernel, known: KnownProgram) -> None:
    """An optimum comes with a basis, and `solve_from` that basis gives the known answer again."""
    if type(kernel).solve_from is lp.LPKernel.solve_from:
        raise SkipTest("it has no solve_from")
    problem, first = known.problem, lp.solve(known.problem, kernel)
    if first.status != "optimal":
        return
    require(
        first.basis is not None, "its optimum has no basis with one basic variable for each row"
    )
    assert first.basis is not None
    statuses = np.append(first.basis.columns, first.basis.rows)
    prices = np.append(np.asarray(first.reduced_costs), np.asarray(first.duals))
    is_unpriced = np.allclose(prices[statuses == lp.Basis.BASIC], 0, atol=1e-6)
    require(is_unpriced, "a variable that its basis calls basic has a reduced cost or a dual")
    _require_answer(lp.solve(problem, kernel, start=first), known)


def answers_alike_with_seed(component: Component, known: KnownProgram) -> None:
    """The same seed gives the same point by the same steps, unless another kernel wins a race."""
    runs = [exercise(component, known, Context(7)) for _ in range(2)]
    for first, second in zip(*runs, strict=True):
        steps = [contents((run.status, run.x, run.iterations)) for run in (first, second)]
        is_same_kernel = (first.kernel, first.options) == (second.kernel, second.options)
        require(
            steps[0] == steps[1] if is_same_kernel else first.status == second.status,
            "two runs with one seed differ; take all randomness from the context",
        )


def stops_solving_when_asked(kernel: lp.LPKernel, _: None) -> None:
    """On a long solve it returns `Solution.stopped` soon after a cancellation or the deadline."""
    problem = _slow_problem()

    def solve(context: Context) -> None:
        was_cancelled = context.cancelled
        status = kernel.solve(problem, context).status
        stopped = lp.Solution.stopped(context).status
        allowed = (stopped,) if was_cancelled else (stopped, "optimal")
        require(status in allowed, f"it returned the status {status!r}, not {stopped!r}")

    stop_three_ways(solve)


def program_sets(_: Component) -> st.SearchStrategy[list[KnownProgram]]:
    return st.lists(linear_programs(), min_size=_THREADS, max_size=_THREADS)


def solves_side_by_side(kernel: lp.LPKernel, programs: list[KnownProgram]) -> None:
    """Several threads may use it at once."""
    start = threading.Barrier(len(programs))

    def solve(known: KnownProgram) -> None:
        start.wait()
        _require_answer(lp.solve(known.problem, kernel), known)

    with ThreadPoolExecutor(len(programs)) as pool:
        list(pool.map(solve, programs))


class PricingCase(NamedTuple):
    gains: tuple[float, ...]
    weights: tuple[float, ...]
    variables: tuple[int, ...]


@st.composite
def pricing_cases(draw: st.DrawFn, _: Component) -> PricingCase:
    gains = st.lists(st.sampled_from([0.0, 1.0, 2.0, 1e-9, 1e9]), min_size=1, max_size=6)
    drawn = draw(gains.filter(any))
    weights = [draw(st.sampled_from([1.0, 4.0, 1e6])) for _ in drawn]
    variables = draw(st.permutations(range(2 * len(drawn))))[: len(drawn)]
    return PricingCase(tuple(drawn), tuple(weights), tuple(variables))


def chooses_a_candidate(pricer: lp.DictionaryPricer, case: PricingCase) -> None:
    """It returns the index of a positive gain, the same for one seed, and writes to nothing."""
    arrays = np.array(case.gains), np.array(case.weights), np.array(case.variables, np.int32)
    for array in arrays:
        array.flags.writeable = False
    first, second = (pricer.choose(lp.Candidates(*arrays, Context(7).rng)) for _ in range(2))
    is_index = isinstance(first, int | np.integer) and 0 <= first < len(case.gains)
    require(is_index and case.gains[first] > 0, f"it chose {first!r}, which has no gain")
    require(first == second, "two choices with one seed differ; use candidates.rng")


class PivotCase(NamedTuple):
    """A random dictionary of this size, and the row and column of each pivot."""

    rows: int
    columns: int
    depth: int
    pivots: list[tuple[int, int]]


@st.composite
def pivot_cases(draw: st.DrawFn, _: Component) -> PivotCase:
    # Around 16 and 64, where work groups and vector registers end.
    rows, columns = (draw(st.sampled_from([1, 2, 5, 17, 65])) for _ in range(2))
    pivots = st.tuples(st.integers(0, rows - 1), st.integers(0, columns - 1))
    return PivotCase(
        rows, columns, draw(st.sampled_from([1, 2, 8])), draw(st.lists(pivots, max_size=12))
    )


def pivots_as_numpy_does(device: lp.Device, case: PivotCase) -> None:
    """After each write and pivot, its rows and columns are those of the plain formula."""
    rng, tolerance = np.random.default_rng(0), 1e-9 if device.hardware().double_precision else 1e-3
    with closing(device.allocate(case.rows, case.columns, case.depth, Context())) as held:
        for matrix in ("first", "second"):  # a new matrix must drop the pivots held back
            D, half = rng.uniform(-1, 1, (case.rows, case.columns)), (case.rows + 1) // 2
            for first in range(0, case.rows, half):
                held.write(first, D[first : first + half].copy())
            for count, (i, j) in enumerate([(0, 0), *case.pivots]):
                if count:
                    u, v = rng.uniform(-1, 1, case.rows), rng.uniform(-1, 1, case.columns)
                    held.pivot(i, j, u.copy(), v.copy())
                    D[i], D[:, j] = 0, 0
                    D += np.outer(u, v)
                for what, got, wanted in _readings(held, D, i, j):
                    is_close = np.shape(got) == wanted.shape and np.allclose(
                        got, wanted, 0, tolerance
                    )
                    require(
                        is_close, f"{what} of the {matrix} matrix is wrong after {count} pivots"
                    )
                    if got.flags.writeable:
                        got[:] = np.nan  # harmless, if it is a copy


def _readings(
    held: lp.Dictionary, D: np.ndarray, i: int, j: int
) -> list[tuple[str, np.ndarray, np.ndarray]]:
    rows, columns = sorted({i, len(D) - 1}), sorted({j, len(D.T) - 1})
    return [(f"row {row}", held.row(row), D[row]) for row in rows] + [
        (f"column {column}", held.column(column), D[:, column]) for column in columns
    ]


def built_in_pricers_agree(device: lp.Device, known: KnownProgram) -> None:
    """Each pricer that its `iterate` has built in leads to the known answer."""
    with closing(device.allocate(1, 1, 1, Context())) as held:
        pricers = held.pricers
    if not pricers:
        raise SkipTest("it has no iterate")
    for pricer in pricers:
        _require_answer(lp.solve(known.problem, "dictionary", device=device, pricer=pricer), known)


def _require_answer(solution: lp.Solution, known: KnownProgram) -> None:
    said = f"{solution.status} ({solution.message})" if solution.message else solution.status
    require(solution.status == known.status, f"the problem is {known.status}, but it gave {said}")
    if known.objective is not None:
        is_close = math.isclose(
            solution.objective or 0, known.objective, rel_tol=1e-6, abs_tol=1e-6
        )
        require(is_close, f"the optimum is {known.objective}, but it gave {solution.objective}")


def _slow_problem() -> lp.LinearProgram:
    """Dense, with mixed signs, so that a simplex method needs thousands of pivots."""
    rng, size = np.random.default_rng(0), _SLOW_SIZE
    A, b = rng.uniform(-1, 1, (size, size)), rng.uniform(1, 2, size)
    A[0], b[0] = 1, size
    return lp.LinearProgram(-rng.random(size), A, row_upper=b)
