"""Carries a basis from the solution of one problem over to a changed problem."""

from __future__ import annotations

from collections.abc import Sequence

import attrs
import numpy as np
from numpy.typing import NDArray

from framework.lp._basis import Basis
from framework.lp._problem import LinearProgram, Vector, bounds_of
from framework.lp._solution import Solution
from framework.lp._sums import Terms

_NOISE = 1e-9


class UnusableStartError(Exception):
    """Why a start is of no use for a problem."""


@attrs.frozen(eq=False)
class _NamedBasis(Basis):
    """A basis with its problem's names, so that rows and columns are found after they move."""

    column_names: tuple[str, ...] = attrs.field(default=(), repr=False)
    row_names: tuple[str, ...] = attrs.field(default=(), repr=False)


def basis_of(solution: Solution, problem: LinearProgram) -> Basis | None:
    """A kernel's basis with the problem's names, or None if it cannot be one of that problem."""
    basis = solution.basis
    if not (isinstance(basis, Basis) and _is_well_formed(basis, problem.shape)):
        return None
    statuses = np.append(basis.columns, basis.rows)
    if solution.status == "optimal":  # postsolve may name one bound, and give the other's value
        lower, upper = bounds_of(problem)
        values = np.append(np.asarray(solution.x), problem.A @ solution.x)
        has_side = ((statuses == Basis.LOWER) | (statuses == Basis.UPPER)) & (lower < upper)
        statuses = np.where(has_side, Basis.nearer_bounds(values, lower, upper), statuses)
    columns, rows = np.split(statuses, [problem.shape[1]])
    return _NamedBasis(columns, rows, problem.column_names, problem.row_names)


def starting_basis(start: Solution | Basis, problem: LinearProgram) -> Basis:
    """What `LPKernel.solve_from` is given. Raises UnusableStartError."""
    if isinstance(start, Basis):
        statuses = _carried_over(start, problem)
    else:
        statuses = _carried_over(start.basis, problem) if start.basis else _guessed(start, problem)
    lower, upper = bounds_of(problem)
    ends = np.select([statuses == Basis.LOWER, statuses == Basis.UPPER], [lower, upper], np.inf)
    has_no_bound = np.isinf(ends) & (statuses != Basis.BASIC)
    statuses[has_no_bound] = Basis.nearer_bounds(np.zeros_like(ends), lower, upper)[has_no_bound]
    return Basis(*np.split(statuses, [problem.shape[1]]))


def _is_well_formed(basis: Basis, shape: tuple[int, int]) -> bool:
    counts = np.bincount(np.append(basis.columns, basis.rows).view(np.uint8), minlength=2)
    is_shaped = basis.rows.shape + basis.columns.shape == shape
    return is_shaped and counts.size <= Basis.FREE + 1 and counts[Basis.BASIC] == shape[0]


def _carried_over(old: Basis, problem: LinearProgram) -> NDArray[np.intp]:
    """The statuses of `basis` in `problem`. New rows are basic, and new columns are not."""
    if not _is_well_formed(old, (old.rows.size, old.columns.size)):
        raise UnusableStartError("its basis does not have one basic variable for each row")
    if not isinstance(old, _NamedBasis):
        old = _NamedBasis(old.columns, old.rows)
    rows, columns = problem.shape
    statuses = np.repeat([Basis.FREE, Basis.BASIC], [columns, rows])
    of_columns, of_rows = np.split(statuses, [columns])
    for kind, new, names, given, old_names in (
        ("column", of_columns, problem.column_names, old.columns, old.column_names),
        ("row", of_rows, problem.row_names, old.rows, old.row_names),
    ):
        if old_names and names and old_names != names[: given.size]:
            new[_positions(old_names, names, kind)] = given
        else:
            _require_room(given.size, new.size, kind)
            new[: given.size] = given
    return statuses


def _positions(old_names: Sequence[str], names: Sequence[str], kind: str) -> list[int]:
    index = {name: position for position, name in enumerate(names)}
    for name in old_names:
        if name not in index:
            raise UnusableStartError(f"the problem has no {kind} {name!r}")
    if len(set(old_names)) < len(old_names):
        raise UnusableStartError(f"its {kind}s do not each have a name of their own")
    return [index[name] for name in old_names]


def _require_room(old_size: int, size: int, kind: str) -> None:
    if old_size > size:
        raise UnusableStartError(f"it has {old_size:,} {kind}s, and the problem has only {size:,}")


def _guessed(start: Solution, problem: LinearProgram) -> NDArray[np.intp]:
    """A basis guessed from a point: first the unpriced values off their bounds, then rows."""
    if start.x is None:
        raise UnusableStartError(f"it has no basis, and its status is {start.status!r}")
    (rows, columns), (lower, upper) = problem.shape, bounds_of(problem)
    x = _padded(start.x, columns, "column")
    activities, magnitudes = Terms(problem.A).times(x)
    values, noise = np.append(x, activities), _NOISE * np.append(np.abs(x), magnitudes)
    prices = _padded(start.reduced_costs, columns, "column"), _padded(start.duals, rows, "row")
    is_priced = np.abs(np.append(*prices)) > _NOISE * np.abs(problem.c).max(initial=0)
    is_on_bound = np.minimum(values - lower, upper - values) <= noise
    statuses = Basis.nearer_bounds(values, lower, upper)
    statuses[np.lexsort([np.arange(values.size) < columns, is_on_bound, is_priced])[:rows]] = (
        Basis.BASIC
    )
    return statuses


def _padded(values: Vector | None, size: int, kind: str) -> Vector:
    given = np.zeros(0) if values is None else np.ravel(values)
    _require_room(given.size, size, kind)
    return np.pad(given, (0, size - given.size))
