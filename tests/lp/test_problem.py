import numpy as np
import pytest
from scipy import sparse

from framework import InputError, lp


@pytest.mark.parametrize("order", "CF")
def test_a_dense_matrix_is_shared_but_cannot_be_changed_through_the_problem(order):
    A = np.ones((2, 3), order=order)
    problem = lp.LinearProgram(np.ones(3), A)
    assert np.shares_memory(problem.A, A)
    assert A.flags.writeable
    for array in (problem.A, problem.c, problem.upper, problem.row_lower):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 2


def test_a_sparse_matrix_is_tidied_in_a_copy():
    A = sparse.coo_matrix(([1, 2, 0], ([0, 0, 1], [1, 1, 0])))
    problem = lp.LinearProgram([1, 1], A)
    assert problem.A.toarray().tolist() == [[0, 3], [0, 0]]
    assert (problem.nonzeros, A.nnz) == (1, 3)


def test_a_huge_bound_is_no_bound():
    problem = lp.LinearProgram([1, 1], lower=-1e30, upper=[1e20, 1e19])
    assert problem.lower.tolist() == [-np.inf, -np.inf]
    assert problem.upper.tolist() == [np.inf, 1e19]


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("c", [1, np.nan]),
        ("c", [[1, 2]]),
        ("c", [1j, 1]),
        ("A", [[1, 2, 3]]),
        ("A", [[1, 2], [3]]),
        ("A", sparse.csr_array([[1, np.inf]])),
        ("row_upper", [1, 2]),
        ("lower", np.inf),
        ("upper", [1, None]),
        ("constant", np.inf),
        ("column_names", ["x"]),
    ],
)
def test_bad_data_is_refused_by_name(key, value):
    with pytest.raises(InputError, match=f"^{key}: "):
        lp.LinearProgram(**{"c": [1, 1], "A": [[1, 1]], key: value})
