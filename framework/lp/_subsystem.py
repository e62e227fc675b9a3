"""The bounds that one proof of infeasibility uses, as a system of inequalities."""

from __future__ import annotations

from typing import Any, NamedTuple

import attrs
import numpy as np
from numpy.typing import NDArray

from framework._context import Context
from framework.lp import _sparse as sparse
from framework.lp._inverse import inverse_of
from framework.lp._problem import LinearProgram, Vector, bounds_of
from framework.lp._scaling import Scaling
from framework.lp._solution import Solution
from framework.lp._solve import require_time, solve
from framework.lp._sums import Terms, scattered
from framework.lp._verify import verify

# Shares of a ray that may be rounding error, tried in turn. True weights can be well under 1e-9.
_NOISE = (1e-13, 0.0)
_ROUNDING = 1e-14
_POINTS_AT_ONCE = 128


def part_of(
    problem: LinearProgram, has_lower: NDArray[np.bool], has_upper: NDArray[np.bool]
) -> LinearProgram:
    """The problem with only these bounds, of columns and then rows, and what they use."""
    (lower, upper), count = bounds_of(problem), problem.shape[1]
    lower, upper = np.where(has_lower, lower, -np.inf), np.where(has_upper, upper, np.inf)
    is_bounded = has_lower | has_upper
    rows = np.flatnonzero(is_bounded[count:])
    A = problem.sparse_matrix()[rows]
    columns = np.flatnonzero(is_bounded[:count] | (np.diff(A.indptr) > 0))
    return LinearProgram(
        np.zeros(columns.size),
        A[:, columns],
        lower[count + rows],
        upper[count + rows],
        lower[columns],
        upper[columns],
        name=problem.name,
        row_names=[problem.row_names[row] for row in rows],
        column_names=[problem.column_names[column] for column in columns],
        tolerances=problem.tolerances,
    )


class Subsystem(NamedTuple):
    """An infeasible problem with at most one bound for each column and row: its members."""

    problem: LinearProgram
    members: NDArray[np.intp]
    """The members' indices, which run through the columns and then the rows."""
    G: Any
    needs: Vector
    """In balanced units, each member reads `G[i] @ x >= needs[i]`."""
    units: Vector
    """What the member's row or column was multiplied by to read so."""
    weights: Vector
    """The proof: they are positive, `weights @ G` is zero, and `weights @ needs` is positive."""

    @classmethod
    def used_by(cls, problem: LinearProgram, ray: Vector) -> Subsystem | None:
        """The subsystem that `ray` uses beyond its noise, or None if the ray proves nothing."""
        (lower, upper), terms, count = bounds_of(problem), Terms(problem.A), problem.shape[1]
        for noise in _NOISE:
            cleaned = np.where(np.abs(ray) > noise * np.abs(ray).max(), ray, 0)
            sums, magnitudes = terms.transposed().times(cleaned)
            signed = np.append(np.where(np.abs(sums) > noise * magnitudes, -sums, 0), cleaned)
            signed[np.isinf(np.where(signed > 0, lower, upper))] = 0
            part = part_of(problem, signed > 0, signed < 0)
            if verify(part, Solution("infeasible", ray=cleaned[signed[count:] != 0])).is_answer:
                return cls._balanced(part, signed[signed != 0])
        return None

    @classmethod
    def _balanced(cls, problem: LinearProgram, signed_weights: Vector) -> Subsystem:
        (lower, upper), scaling = bounds_of(problem), Scaling.balancing(problem)
        members = np.flatnonzero(np.isfinite(lower) | np.isfinite(upper))
        units = np.sign(signed_weights) * np.append(1 / scaling.columns, scaling.rows)[members]
        stacked = sparse.vstack([sparse.eye_array(problem.shape[1]), problem.A], format="csr")
        G = (stacked[members] * units[:, None] * scaling.columns).tocsr()
        needs = units * np.where(np.isfinite(lower), lower, upper)[members]
        return cls(problem, members, G, needs, units, signed_weights / units)

    def without(self, member: int) -> LinearProgram:
        (lower, upper), count = bounds_of(self.problem), self.problem.shape[1]
        lower[member], upper[member] = -np.inf, np.inf
        return attrs.evolve(
            self.problem,
            lower=lower[:count],
            upper=upper[:count],
            row_lower=lower[count:],
            row_upper=upper[count:],
        )

    def extreme(self, context: Context) -> Subsystem | None:
        """The subsystem of an extreme ray, which is irreducible but for rounding errors.

        See J. Gleeson and J. Ryan, "Identifying minimally infeasible subsystems of inequalities".
        """
        rows, columns = self.problem.shape
        sides = np.append(np.zeros(columns), 1)
        A = sparse.vstack([self.G.T, self.needs[None]])
        vertex = solve(LinearProgram(np.ones(self.members.size), A, sides, sides), context=context)
        if vertex.x is None:
            return None
        ray = scattered(self.members, vertex.x * self.units, columns + rows)[columns:]
        return Subsystem.used_by(self.problem, ray)

    def doubtful_members(self, context: Context) -> NDArray[np.intp]:
        """Those for which algebra finds no point that meets all the others, lightest first.

        In an irreducible conflict, the proof is the only dependency among the members. So one
        factorisation gives every such point, where a solver would need a call for each.
        """
        G, needs, weights, (size, columns) = self.G, self.needs, self.weights, self.G.shape
        order = np.argsort(weights)
        independent = order[:-1]
        blocks = [[sparse.eye_array(columns), G[independent].T], [G[independent], None]]
        if (least_norm := inverse_of(sparse.block_array(blocks))) is None:
            return self.members[order]
        aims = needs + 1 + np.abs(needs)  # well inside, so that no rounding error decides
        is_needed = np.zeros(size, bool)
        for block in np.array_split(order, 1 + size // _POINTS_AT_ONCE):
            require_time(context)
            context.report(f"Checking a conflict of {size:,} rows and bounds", is_needed.mean())
            targets, dropped = np.tile(aims[:, None], block.size), (block, np.arange(block.size))
            targets[dropped] -= weights @ aims / weights[block]
            points = least_norm(np.pad(targets[independent], ((columns, 0), (0, 0))))[:columns]
            is_met = G @ points - needs[:, None] > _ROUNDING * (abs(G) @ np.abs(points))
            is_met[dropped] = True
            is_needed[block] = is_met.all(axis=0)
        return self.members[order[~is_needed[order]]]
