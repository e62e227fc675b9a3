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


class MisfitError(Exception):
    """Why a start is of no use for a problem."""


@attrs.frozen(eq=False)
class _NamedBasis(Basis):
    """With its problem's names, by which rows and columns are found again once they have moved."""

    column_names: tuple[str, ...] = attrs.field(default=(), repr=False)
    row_names: tuple[str, ...] = attrs.field(default=(), repr=False)


def basis_of(solution: Solution, problem: LinearProgram) -> Basis | None:
    """A kernel's basis with the problem's names, or None if it cannot be one of that problem."""
    basis = solution.basis
    if not (isinstance(basis, Basis) and _is_well_formed(basis, problem.shape)):
        return None
    places = np.append(basis.columns, basis.rows)
    if solution.status == "optimal":  # postsolve may name one bound, and give the other's value
        lower, upper = bounds_of(problem)
        values = np.append(np.asarray(solution.x), problem.A @ solution.x)
        has_side = ((places == Basis.LOWER) | (places == Basis.UPPER)) & (lower < upper)
        places = np.where(has_side, Basis.nearer_bounds(values, lower, upper), places)
    columns, rows = np.split(places, [problem.shape[1]])
    return _NamedBasis(columns, rows, problem.column_names, problem.row_names)


def starting_basis(start: Solution | Basis, problem: LinearProgram) -> Basis:
    """What `LPKernel.solve_from` is given. Raises MisfitError."""
    if isinstance(start, Basis):
        places = _carried_over(start, problem)
    else:
        places = _carried_over(start.basis, problem) if start.basis else _guessed(start, problem)
    lower, upper = bounds_of(problem)
    ends = np.select([places == Basis.LOWER, places == Basis.UPPER], [lower, upper], np.inf)
    is_adrift = np.isinf(ends) & (places != Basis.BASIC)
    places[is_adrift] = Basis.nearer_bounds(np.zeros_like(ends), lower, upper)[is_adrift]
    return Basis(*np.split(places, [problem.shape[1]]))


def _is_well_formed(basis: Basis, shape: tuple[int, int]) -> bool:
    counts = np.bincount(np.append(basis.columns, basis.rows).view(np.uint8), minlength=2)
    is_shaped = basis.rows.shape + basis.columns.shape == shape
    return is_shaped and counts.size <= Basis.FREE + 1 and counts[Basis.BASIC] == shape[0]


def _carried_over(old: Basis, problem: LinearProgram) -> NDArray[np.intp]:
    """New rows are basic, and new columns are not."""
    if not _is_well_formed(old, (old.rows.size, old.columns.size)):
        raise MisfitError("its basis does not have one basic variable for each row")
    if not isinstance(old, _NamedBasis):
        old = _NamedBasis(old.columns, old.rows)
    rows, columns = problem.shape
    places = np.repeat([Basis.FREE, Basis.BASIC], [columns, rows])
    of_columns, of_rows = np.split(places, [columns])
    for kind, new, names, given, old_names in (
        ("column", of_columns, problem.column_names, old.columns, old.column_names),
        ("row", of_rows, problem.row_names, old.rows, old.row_names),
    ):
        if old_names and names and old_names != names[: given.size]:
            new[_positions(old_names, names, kind)] = given
        else:
            _require_room(given.size, new.size, kind)
            new[: given.size] = given
    return places


def _positions(old_names: Sequence[str], names: Sequence[str], kind: str) -> list[int]:
    index = {name: position for position, name in enumerate(names)}
    for name in old_names:
        if name not in index:
            raise MisfitError(f"the problem has no {kind} {name!r}")
    if len(set(old_names)) < len(old_names):
        raise MisfitError(f"its {kind}s do not each have a name of their own")
    return [index[name] for name in old_names]


def _require_room(old_size: int, size: int, kind: str) -> None:
    if old_size > size:
        raise MisfitError(f"it has {old_size:,} {kind}s, and the problem has only {size:,}")


def _guessed(start: Solution, problem: LinearProgram) -> NDArray[np.intp]:
    """From a point: what has no price and is off its bounds is basic, and after that the rows."""
    if start.x is None:
        raise MisfitError(f"it has no basis, and its status is {start.status!r}")
    (rows, columns), (lower, upper) = problem.shape, bounds_of(problem)
    x = _padded(start.x, columns, "column")
    activities, magnitudes = Terms(problem.A).times(x)
    values, noise = np.append(x, activities), _NOISE * np.append(np.abs(x), magnitudes)
    prices = _padded(start.reduced_costs, columns, "column"), _padded(start.duals, rows, "row")
    is_priced = np.abs(np.append(*prices)) > _NOISE * np.abs(problem.c).max(initial=0)
    is_on_bound = np.minimum(values - lower, upper - values) <= noise
    places = Basis.nearer_bounds(values, lower, upper)
    places[np.lexsort([np.arange(values.size) < columns, is_on_bound, is_priced])[:rows]] = (
        Basis.BASIC
    )
    return places


def _padded(values: Vector | None, size: int, kind: str) -> Vector:
    given = np.zeros(0) if values is None else np.ravel(values)
    _require_room(given.size, size, kind)
    return np.pad(given, (0, size - given.size))
