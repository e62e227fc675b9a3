"""The problem that every kernel solves."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeAlias

import attrs
import numpy as np
from numpy.typing import ArrayLike, NDArray

from framework._errors import InputError
from framework.lp import _sparse as sparse
from framework.lp._tolerances import Tolerances

Vector: TypeAlias = NDArray[np.float64]

INFINITY = 1e20
"""A bound of this size or more is no bound, as in MPS files and in the sparse solvers."""


class NotNumbersError(InputError, TypeError):
    """Programs written for SciPy expect a TypeError for this."""


@attrs.frozen(init=False, eq=False, repr=False)
class LinearProgram:
    """Minimise `c @ x + constant` with `row_lower <= A @ x <= row_upper` and `lower <= x <= upper`.

    A dense float64 `A` is shared with the caller, not copied; a sparse one becomes a `csc_array`.
    A bound is one number for all, or one each. The arrays are read-only, since kernels share them.
    """

    c: Vector
    """The cost of each column."""
    A: Any
    """The matrix, as a NumPy array or a SciPy `csc_array`."""
    row_lower: Vector
    """The lower bound of each row, or minus infinity."""
    row_upper: Vector
    """The upper bound of each row, or infinity."""
    lower: Vector
    """The lower bound of each column, or minus infinity."""
    upper: Vector
    """The upper bound of each column, or infinity."""
    maximize: bool
    """Whether the objective is to be maximised."""
    constant: float
    """What is added to `c @ x` to give the objective."""
    name: str
    """The model's name, which may be empty."""
    row_names: tuple[str, ...]
    """The name of each row. It is empty for a problem without names."""
    column_names: tuple[str, ...]
    """The name of each column. It is empty for a problem without names."""
    tolerances: Tolerances
    """They travel with the problem, so that every kernel of a race is held to them."""

    def __init__(
        self,
        c: ArrayLike,
        A: Any = None,
        row_lower: ArrayLike = -np.inf,
        row_upper: ArrayLike = np.inf,
        lower: ArrayLike = 0.0,
        upper: ArrayLike = np.inf,
        *,
        maximize: bool = False,
        constant: float = 0.0,
        name: str = "",
        row_names: Sequence[str] = (),
        column_names: Sequence[str] = (),
        tolerances: Tolerances | None = None,
    ) -> None:
        if not isinstance(tolerances, Tolerances | None):
            raise InputError(f"must be an lp.Tolerances, not {tolerances!r}", ("tolerances",))
        costs = finite_numbers(c, "c")
        if costs.ndim != 1:
            raise InputError(f"must be a vector, not of shape {costs.shape}", ("c",))
        matrix = _matrix(A, costs.size)
        rows, columns = matrix.shape
        self.__attrs_init__(
            _read_only(costs),
            matrix,
            _bounds(row_lower, rows, -np.inf, "row_lower"),
            _bounds(row_upper, rows, np.inf, "row_upper"),
            _bounds(lower, columns, -np.inf, "lower"),
            _bounds(upper, columns, np.inf, "upper"),
            bool(maximize),
            float(finite_numbers(constant, "constant")),
            name,
            _names(row_names, rows, "row_names"),
            _names(column_names, columns, "column_names"),
            tolerances or Tolerances(),
        )

    @property
    def shape(self) -> tuple[int, int]:
        """The number of rows and of columns."""
        return self.A.shape

    @property
    def is_sparse(self) -> bool:
        """How `A` is stored, whatever share of it is zero."""
        return not isinstance(self.A, np.ndarray)

    @property
    def nonzeros(self) -> int:
        """The number of entries of `A` that are not zero."""
        return int(self.A.nnz if self.is_sparse else np.count_nonzero(self.A))

    @property
    def sense(self) -> float:
        """1 or -1: `sense * c` is to be minimised."""
        return -1.0 if self.maximize else 1.0

    def sparse_matrix(self) -> Any:
        """`A` as a `csc_array` with sorted indices and no stored zeros. A dense one is copied."""
        return self.A if self.is_sparse else sparse.csc_array(self.A)

    def __repr__(self) -> str:
        rows, columns = self.shape
        storage = "sparse" if self.is_sparse else "dense"
        return f"<LinearProgram {self.name!r}: {rows} rows, {columns} columns, {storage}>"


def bounds_of(problem: LinearProgram) -> tuple[Vector, Vector]:
    """The lower and the upper bounds of the columns, followed by those of the rows."""
    return np.append(problem.lower, problem.row_lower), np.append(problem.upper, problem.row_upper)


def names_of(problem: LinearProgram) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The names of the rows and of the columns, made up if the problem has none."""
    rows, columns = problem.shape
    return (
        problem.row_names or tuple(f"r{index}" for index in range(rows)),
        problem.column_names or tuple(f"x{index}" for index in range(columns)),
    )


def _numbers(values: ArrayLike, key: str) -> Vector:
    try:
        if values is None:
            raise TypeError("it is None")
        if np.iscomplexobj(values):
            raise TypeError("it is complex")
        return np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise NotNumbersError(f"must be an array of real numbers ({error})", (key,)) from None


def finite_numbers(given: ArrayLike, key: str) -> Vector:
    values = _numbers(given, key)
    # Unlike isfinite, the extremes need no second array of the same size.
    if values.size and not (np.isfinite(values.min()) and np.isfinite(values.max())):
        raise InputError("must not hold NaN, None or infinity", (key,))
    return values


def _matrix(A: Any, columns: int) -> Any:
    if A is None:
        return sparse.csc_array((0, columns))
    matrix = A if sparse.issparse(A) else finite_numbers(A, "A")
    if matrix.ndim != 2 or matrix.shape[1] != columns:
        cause = f"must have a column for each of the {columns} costs, not the shape {matrix.shape}"
        raise InputError(cause, ("A",))
    if not sparse.issparse(matrix):
        return _read_only(matrix)
    matrix = sparse.csc_array(matrix, copy=True)
    matrix.data = finite_numbers(matrix.data, "A")
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    matrix.data = _read_only(matrix.data)
    return matrix


def _read_only(array: Vector) -> Vector:
    view = array.view()  # the caller's own array stays as it was
    view.flags.writeable = False
    return view


def _bounds(values: ArrayLike, size: int, absent: float, key: str) -> Vector:
    given = _numbers(values, key)
    if given.shape not in ((), (size,)):
        raise InputError(f"must be one number or {size}, not of shape {given.shape}", (key,))
    bounds = np.full(size, given)
    bounds[np.sign(absent) * bounds >= INFINITY] = absent
    if np.isnan(bounds).any() or (bounds == -absent).any():
        raise InputError(f"must not hold NaN, None or {-absent}; {absent} is no bound", (key,))
    return _read_only(bounds)


def _names(names: Sequence[str], size: int, key: str) -> tuple[str, ...]:
    if len(names) not in (0, size):
        raise InputError(f"must have {size} names or none, not {len(names)}", (key,))
    return tuple(names)
