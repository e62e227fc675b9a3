"""Hypothesis strategies for linear programs, each built around the proof of its answer."""

from __future__ import annotations

from typing import Literal, NamedTuple, TypeAlias, get_args

import numpy as np
from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument
from scipy import sparse

from framework._errors import suggestion
from framework.lp import LinearProgram, Status
from framework.lp._problem import Vector

Kind: TypeAlias = Literal["optimal", "degenerate", "infeasible", "unbounded"]

_SMALL = st.integers(-4, 4)
_POSITIVE = st.integers(1, 4)


class KnownProgram(NamedTuple):
    """A linear program and its answer."""

    problem: LinearProgram
    """The program to solve."""
    status: Status
    """The status that a right answer has."""
    objective: float | None
    """Exact, where the status is "optimal"."""


class _BoundedForm(NamedTuple):
    """Minimise `c @ x` with `lower <= [x, A @ x] <= upper`. `x` is feasible."""

    c: Vector
    A: Vector
    lower: Vector
    upper: Vector
    x: Vector


def linear_programs(
    *kinds: Kind, max_rows: int = 6, max_columns: int = 6
) -> st.SearchStrategy[KnownProgram]:
    """Programs of these `kinds`, or of all four, with small whole numbers and every kind of bound.

    They come dense and sparse, minimised and maximised, and shrink to one row and one column.
    """
    for kind in kinds:
        if kind not in get_args(Kind):
            raise InvalidArgument(f"unknown kind {kind!r}{suggestion(kind, get_args(Kind))}")
    if min(max_rows, max_columns) < 1:
        raise InvalidArgument("a program needs at least one row and one column")
    return _programs(kinds or get_args(Kind), max_rows, max_columns)


@st.composite
def _programs(
    draw: st.DrawFn, kinds: tuple[Kind, ...], max_rows: int, max_columns: int
) -> KnownProgram:
    kind = draw(st.sampled_from(kinds))
    rows = draw(st.integers(1, max_rows)) - (kind == "infeasible")
    columns = draw(st.integers(1, max_columns))
    model = draw(_solved(rows, columns, degenerate=kind == "degenerate"))
    if kind == "infeasible":
        model = _made_infeasible(model, draw(_POSITIVE))
    elif kind == "unbounded":
        model = _made_unbounded(model, draw(_vectors(columns)), draw(st.integers(0, columns - 1)))
    sense, constant = draw(st.sampled_from([1, -1])), draw(_SMALL)
    problem = LinearProgram(
        sense * model.c + 0.0,
        sparse.csc_array(model.A) if draw(st.booleans()) else model.A,
        model.lower[columns:],
        model.upper[columns:],
        model.lower[:columns],
        model.upper[:columns],
        maximize=sense < 0,
        constant=constant,
    )
    if kind in ("infeasible", "unbounded"):
        return KnownProgram(problem, kind, None)
    return KnownProgram(problem, "optimal", float(problem.c @ model.x) + constant)


def _vectors(size: int) -> st.SearchStrategy[Vector]:
    return st.lists(_SMALL, min_size=size, max_size=size).map(lambda v: np.array(v, dtype=float))


@st.composite
def _solved(draw: st.DrawFn, rows: int, columns: int, *, degenerate: bool) -> _BoundedForm:
    """Choose the optimum and its prices, and then the bounds and costs that make them so."""
    x, A = draw(_vectors(columns)), draw(_vectors(rows * columns)).reshape(rows, columns)
    below, above, prices = np.array([draw(_bounds(degenerate)) for _ in range(columns + rows)]).T
    values = np.concatenate([x, A @ x])
    return _BoundedForm(
        prices[:columns] + prices[columns:] @ A, A, values - below, values + above, x
    )


@st.composite
def _bounds(draw: st.DrawFn, degenerate: bool) -> tuple[float, float, float]:
    """The slack below and above one value, and its price. Degenerate: no value is off its bound."""
    near = 0 if degenerate or not draw(st.booleans()) else draw(st.just(np.inf) | _POSITIVE)
    far = draw(st.just(np.inf) | st.integers(0, 4))
    price = 0 if near else draw(st.integers(0, 2) if degenerate else _POSITIVE)
    return (far, near, -price) if draw(st.booleans()) else (near, far, price)


def _made_infeasible(model: _BoundedForm, gap: int) -> _BoundedForm:
    """One more row demands a cost below the optimum."""
    return model._replace(
        A=np.vstack([model.A, model.c]),
        lower=np.append(model.lower, -np.inf),
        upper=np.append(model.upper, model.c @ model.x - gap),
    )


def _made_unbounded(model: _BoundedForm, ray: Vector, column: int) -> _BoundedForm:
    """Drop every bound that stands in the way of `ray`, and make the cost fall along it."""
    ray, c = ray.copy(), model.c.copy()
    ray[column] = 1
    c[column] -= max(0, c @ ray + 1)
    drift = np.concatenate([ray, model.A @ ray])
    return model._replace(
        c=c,
        lower=np.where(drift < 0, -np.inf, model.lower),
        upper=np.where(drift > 0, np.inf, model.upper),
    )
