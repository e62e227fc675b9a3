"""When `auto` tries the dense kernel first, and on which device."""

from __future__ import annotations

from framework.lp import LinearProgram
from framework_multipath._race import Lane, Leg

_DENSE_SHARE = 0.25
_DENSE_ROWS = 100
_DENSE_NONZEROS = 20_000  # with fewer, a NumPy call for each step costs more than the arithmetic
_ENTRIES_WORTH_OPENCL = 1_000_000  # starting it takes a while, and the first time some seconds


def is_dense(problem: LinearProgram) -> bool:
    rows, columns = problem.shape
    least = max(_DENSE_NONZEROS, _DENSE_SHARE * rows * columns)
    return rows >= _DENSE_ROWS and problem.nonzeros >= least


def dense_lane(problem: LinearProgram) -> Lane:
    """NumPy takes over where OpenCL is not installed."""
    rows, columns = problem.shape
    devices = ["opencl-cpu"] if rows * columns >= _ENTRIES_WORTH_OPENCL else []
    return [Leg("dictionary", {"device": device}) for device in (*devices, "numpy")]
