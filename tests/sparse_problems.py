"""Linear programs for the tests of warm starts, ranges, conflicts and files."""

import attrs
import numpy as np
from scipy import sparse

from framework import lp


def with_row(problem, row, lower=-np.inf, upper=np.inf, name="added"):
    return attrs.evolve(
        problem,
        A=sparse.vstack([problem.sparse_matrix(), sparse.csr_array([row])]),
        row_lower=np.append(problem.row_lower, lower),
        row_upper=np.append(problem.row_upper, upper),
        row_names=problem.row_names and (*problem.row_names, name),
    )


def with_column(problem, column, cost, lower=0, upper=np.inf, name="added"):
    return attrs.evolve(
        problem,
        c=np.append(problem.c, cost),
        A=sparse.hstack([problem.sparse_matrix(), sparse.csr_array([column]).T]),
        lower=np.append(problem.lower, lower),
        upper=np.append(problem.upper, upper),
        column_names=problem.column_names and (*problem.column_names, name),
    )


def asking_too_much(problem):
    """With a row that demands an objective 1 % better than the optimum."""
    least = problem.sense * (lp.solve(problem).objective - problem.constant)
    return with_row(problem, problem.sense * problem.c, upper=least - 0.01 * abs(least) - 0.001)


def highs_with(problem):
    """HiGHS itself, holding the problem."""
    import highspy

    highs, A, (rows, columns) = highspy.Highs(), problem.sparse_matrix(), problem.shape
    highs.silent()
    bounds = problem.lower, problem.upper, problem.row_lower, problem.row_upper
    sizes, matrix = (columns, rows, A.nnz), (A.indptr, A.indices, A.data)
    highs.passModel(
        *sizes, 1, int(problem.sense), 0.0, problem.c, *bounds, *matrix, np.zeros(columns, np.int32)
    )
    return highs
