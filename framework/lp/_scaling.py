"""A copy of a problem in other units, for a solver whose absolute tolerances misjudged it."""

from __future__ import annotations

from typing import NamedTuple

import attrs
import numpy as np

from framework.lp import _sparse as sparse
from framework.lp._problem import LinearProgram, Vector
from framework.lp._solution import Solution

_WEIGHT_BESIDE_ENTRIES = 0.25  # of bounds and costs, which are often far from typical
_MAX_ITERATIONS = 200
_LARGEST_EXPONENT = 900  # floating point ends at 1024


class Scaling(NamedTuple):
    """Factors for `A`'s rows and columns, and for the objective. Powers of two round nothing."""

    rows: Vector
    columns: Vector
    objective: float

    @classmethod
    def balancing(cls, problem: LinearProgram) -> Scaling:
        """Curtis and Reid's scaling, which brings all numbers near 1 by least squares."""
        from scipy.sparse.linalg import lsqr

        equations, logarithms = _equations(problem)
        norms = np.sqrt(np.maximum(equations.power(2).sum(axis=0), _WEIGHT_BESIDE_ENTRIES**2))
        exponents = lsqr(equations / norms, -logarithms, iter_lim=_MAX_ITERATIONS)[0] / norms
        factors = np.exp2(np.clip(exponents.round(), -_LARGEST_EXPONENT, _LARGEST_EXPONENT))
        return cls(factors[: problem.shape[0]], factors[problem.shape[0] : -1], factors[-1])

    def magnified(self, factor: float) -> Scaling:
        """The scaling that makes bounds and costs `factor` times as large.

        To a solver, that is the same as a tighter tolerance.
        """
        return Scaling(self.rows * factor, self.columns / factor, self.objective * factor**2)

    def apply(self, problem: LinearProgram) -> LinearProgram:
        return attrs.evolve(
            problem,
            c=problem.c * self.columns * self.objective,
            A=problem.A * self.rows[:, None] * self.columns,
            row_lower=problem.row_lower * self.rows,
            row_upper=problem.row_upper * self.rows,
            lower=problem.lower / self.columns,
            upper=problem.upper / self.columns,
        )

    def undo(self, answer: Solution) -> Solution:
        """The copy's answer as a claim about the original."""
        along_ray = self.columns if answer.status == "unbounded" else self.rows
        return attrs.evolve(
            answer,
            x=None if answer.x is None else answer.x * self.columns,
            duals=None if answer.duals is None else answer.duals * self.rows / self.objective,
            ray=None if answer.ray is None else answer.ray * along_ray,
        )


def _equations(problem: LinearProgram) -> tuple[sparse.coo_array, Vector]:
    """For each nonzero number, the exponents that scale it, and its own logarithm."""
    (rows, columns), entries = problem.shape, problem.sparse_matrix().tocoo()
    unknowns = sparse.eye_array(rows + columns + 1, format="csr")
    of_rows, of_columns = unknowns[:rows], unknowns[rows:-1]
    of_objective = unknowns[np.full(columns, rows + columns)]
    equations = [of_rows[entries.row] + of_columns[entries.col]]
    logarithms = [np.log2(np.abs(entries.data))]
    for numbers, exponents in (
        (problem.row_lower, of_rows),
        (problem.row_upper, of_rows),
        (problem.lower, -of_columns),
        (problem.upper, -of_columns),
        (problem.c, of_columns + of_objective),
    ):
        given = np.flatnonzero(np.isfinite(numbers) & (numbers != 0))
        equations.append(_WEIGHT_BESIDE_ENTRIES * exponents[given])
        logarithms.append(_WEIGHT_BESIDE_ENTRIES * np.log2(np.abs(numbers[given])))
    return sparse.vstack(equations, format="coo"), np.concatenate(logarithms)
