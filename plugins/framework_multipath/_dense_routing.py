"""When `auto` tries the dense kernel first, and on which device."""

from __future__ import annotations

import numpy as np

from framework.lp import LinearProgram
from framework_multipath._race import Method, RacePath

_DENSE_SHARE = 0.25
_FEW_ROWS = 100
_DENSE_SHARE_IN_FEW_ROWS = 0.75  # a small basis is cheap for the sparse solvers too
_DENSE_NONZEROS = 20_000  # with fewer, a NumPy call for each step costs more than the arithmetic
_ENTRIES_WORTH_OPENCL = 250_000  # starting it takes a while, and the first time some seconds


def is_dense(problem: LinearProgram) -> bool:
    """Whether the matrix has few zeros, beside any singleton columns that presolve removes."""
    (rows, columns), nonzeros = problem.shape, problem.nonzeros
    share = _DENSE_SHARE if rows >= _FEW_ROWS else _DENSE_SHARE_IN_FEW_ROWS
    if nonzeros < _DENSE_NONZEROS:
        return False
    if nonzeros >= share * rows * columns:
        return True
    singletons = _removable_singletons(problem)
    return nonzeros - singletons >= max(_DENSE_NONZEROS, share * rows * (columns - singletons))


def dense_path(problem: LinearProgram) -> RacePath:
    """NumPy takes over where OpenCL is not installed, or cannot run."""
    rows, columns = problem.shape
    is_large = min(rows * columns, problem.nonzeros / _DENSE_SHARE) >= _ENTRIES_WORTH_OPENCL
    devices = ["opencl-cpu", "numpy"] if is_large else ["numpy"]
    return [Method("dictionary", {"device": device}) for device in devices]


def _removable_singletons(problem: LinearProgram) -> int:
    """One with two bounds and a cost stays, in the dual too."""
    counts = np.diff(problem.A.indptr) if problem.is_sparse else np.count_nonzero(problem.A, axis=0)
    is_removable = np.isinf(problem.upper - problem.lower) | (problem.c == 0)
    return int(((counts == 1) & is_removable).sum())
