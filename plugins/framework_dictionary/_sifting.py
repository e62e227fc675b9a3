"""Sifting: solve for a working set of the rows and columns, and add those that turn out to matter.

An iteration costs as much as the dictionary is large, yet often few rows bind and few columns are
basic. A working set's basis is also one of the whole problem, so that can always go on from it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from framework import Context
from framework.lp import Basis, LinearProgram, Solution, verify
from framework_dictionary._crash import guess_duals
from framework_dictionary._iteration import violations
from framework_dictionary._scaling import ScaledProblem, Vector
from framework_dictionary._simplex import DOUBLE
from framework_dictionary._state import SimplexState

_MIN_ENTRIES = 1_000_000
_ELONGATION = 16  # times as long as it is broad
_MAX_SETS = 4


def sift(
    state: SimplexState, solve: Callable[[SimplexState], Solution], context: Context
) -> Solution:
    """What `solve(state)` gives, by way of smaller problems where that looks quicker."""
    whole = state.problem
    if whole.rows * whole.columns < _MIN_ENTRIES:
        return solve(state)
    trial = SimplexState(whole, context.rng, sketched=False)
    if state.is_warm:
        trial.move_to(state.statuses())
    trial.recompute()
    if (sizes := _first_sizes(trial)) is None:
        return solve(state)
    if not state.is_warm and (duals := guess_duals(whole, context)) is not None:
        trial.price_equations(duals)
    trial.move_to_cheaper_bounds()
    working = _WorkingSet(trial, sizes, context.rng)

    for _ in range(_MAX_SETS):
        part = working.state(context.rng, sketched=state.is_sketched)
        ending = solve(part)
        if not ending.is_answer and ending.status != "failed":
            return ending
        if ending.status != "optimal" or working.is_crowded(part):
            break
        working.adopt(part)
        if not working.grow():
            solution = verify(whole.original, trial.as_optimum())
            if solution.is_answer:
                return solution
            break
    if trial.is_warm:
        state.move_to(trial.statuses())
    return solve(state)


def _first_sizes(state: SimplexState) -> tuple[int, int] | None:
    """How many columns and rows to start with, or None if a part is unlikely to be feasible."""
    columns, rows = state.problem.columns, state.problem.rows
    if rows >= _ELONGATION * columns:
        return columns, max(rows // 10, 4 * columns)
    if columns >= _ELONGATION * rows:
        return max(columns // 10, 4 * rows), rows
    return None if state.suits_dual_method(DOUBLE.feasibility) else (columns // 4, rows // 4)


class _WorkingSet:
    """Part of a problem, with every basic column and tight row. Other columns are fixed."""

    def __init__(
        self, whole: SimplexState, sizes: tuple[int, int], rng: np.random.Generator
    ) -> None:
        self._whole, self._first_sizes = whole, sizes
        is_column = np.arange(len(whole.vertex.values)) < whole.problem.columns
        self._holds = (whole.statuses() == Basis.BASIC) == is_column
        self._sides = np.split(self._holds, [whole.problem.columns])
        for held, priority, size in self._by_side():
            # Those of high priority are often alike, so half are spread evenly over all.
            edges = np.linspace(0, len(held), size // 2 + 1, dtype=int)
            held[rng.integers(edges[:-1], edges[1:])] = True
            _add_by_priority(held, priority, size - size // 2)

    def state(self, rng: np.random.Generator, *, sketched: bool) -> SimplexState:
        """The smaller problem, at the whole one's basis."""
        whole, problem = self._whole, self._whole.problem
        columns, rows = map(np.flatnonzero, self._sides)
        x = whole.by_variable(whole.vertex.values)[: problem.columns]
        from_others = problem.times(np.where(self._sides[0], 0, x), rows)
        smaller = LinearProgram(
            problem.costs[columns],
            problem.take(rows, columns),
            problem.lower[problem.columns + rows] - from_others,
            problem.upper[problem.columns + rows] - from_others,
            problem.lower[columns],
            problem.upper[columns],
        )
        part = SimplexState(ScaledProblem(smaller, scale=False), rng, sketched=sketched)
        if whole.is_warm:
            part.move_to(whole.statuses()[self._holds])
        return part

    def is_crowded(self, part: SimplexState) -> bool:
        """Whether so much of it is basic that most of the problem will be needed."""
        basic_columns = (part.basic.variables < part.problem.columns).sum()
        return any(not held.all() and 2 * basic_columns > held.sum() for held in self._sides)

    def adopt(self, part: SimplexState) -> None:
        """Move the whole problem to the smaller one's basis."""
        statuses = self._whole.statuses()
        statuses[self._holds] = part.statuses()
        self._whole.move_to(statuses)
        self._whole.recompute()

    def grow(self) -> bool:
        """Add the most violated rows and best columns. Return whether any was needed."""
        has_grown = False
        for held, priority, size in self._by_side():
            if priority[~held].max(initial=0) > DOUBLE.feasibility:
                _add_by_priority(held, priority, size // 2)
                has_grown = True
        return has_grown

    def _by_side(self) -> Iterator[tuple[NDArray[np.bool], Vector, int]]:
        """For columns and then rows: which are held, their priorities, and the first size.

        A priority is a column's gain or a row's violation, and is negative where there is slack.
        """
        whole, side = self._whole, self._whole.nonbasic
        rising = np.where(side.values < side.upper, -side.costs, -np.inf)
        falling = np.where(side.values > side.lower, side.costs, -np.inf)
        by_position = np.concatenate([np.maximum(rising, falling), violations(whole.basic)])
        priorities = np.split(whole.by_variable(by_position), [whole.problem.columns])
        return zip(self._sides, priorities, self._first_sizes, strict=True)


def _add_by_priority(held: NDArray[np.bool], priority: Vector, count: int) -> None:
    outside = np.flatnonzero(~held)
    held[outside[np.argsort(-priority[outside], kind="stable")[:count]]] = True
