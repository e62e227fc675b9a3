"""What the MPS and LP formats share: a model under construction, and how numbers are spelled."""

from __future__ import annotations

import math
import re
from array import array
from collections.abc import Collection, Iterable, Sequence
from difflib import get_close_matches
from functools import lru_cache
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from framework._errors import suggestion
from framework.lp import _sparse as sparse
from framework.lp._problem import INFINITY, LinearProgram, Vector

QUADRATIC = "quadratic terms are not supported: the model must be linear"
NO_BOUND = 1e30
"""What a file says for infinity, where it must give a number."""
_NAMES_SEARCHED = 20_000
_SPELLINGS_CHECKED = 20
_MIN_SIMILARITY = 0.75
_NO_DIGITS = str.maketrans("", "", "0123456789")


class LineError(Exception):
    """A fault in a model file. Line 0 stands for the file as a whole."""

    def __init__(self, cause: str, line: int = 0) -> None:
        super().__init__(cause)
        self.cause = cause
        self.line = line


class ModelBuilder:
    """Collects rows and columns by name. It keeps only the bounds that the file gives."""

    def __init__(self) -> None:
        self.name = ""
        self.maximize = False
        self.constant = 0.0
        self.rows: dict[str, int] = {}
        self.row_bounds: list[tuple[float, float]] = []
        self.columns: dict[str, int] = {}
        self.costs: dict[int, float] = {}
        self.lower: dict[int, float] = {}
        self.upper: dict[int, float] = {}
        self.integers: set[int] = set()
        self.entry_rows, self.entry_columns, self.entry_values = array("i"), array("i"), array("d")
        self.warnings: list[str] = []
        self._unused: list[str] = []

    def add_column(self, name: str) -> int:
        """The index of the column, which may exist already."""
        return self.columns.setdefault(name, len(self.columns))

    def declared_column(self, name: str) -> int:
        """The column that a bound names. Several tools write an unused variable only there."""
        if name not in self.columns:
            self._unused.append(name)
        return self.add_column(name)

    def add_row(self, name: str, lower: float, upper: float) -> int:
        if name in self.rows:
            raise LineError(f"there is already a row named {name!r}")
        self.rows[name] = len(self.rows)
        self.row_bounds.append(possible_bounds(lower, upper))
        return self.rows[name]

    def add_entry(self, row: int, column: int, value: float) -> None:
        self.entry_rows.append(row)
        self.entry_columns.append(column)
        self.entry_values.append(value)

    def add_row_entries(self, row: int, values: dict[int, float]) -> None:
        self.entry_rows.extend([row] * len(values))
        self.entry_columns.extend(values)
        self.entry_values.extend(values.values())

    def add_entries(self, rows: ArrayLike, columns: ArrayLike, values: ArrayLike) -> None:
        self.entry_rows.frombytes(np.asarray(rows, np.intc).tobytes())
        self.entry_columns.frombytes(np.asarray(columns, np.intc).tobytes())
        self.entry_values.frombytes(np.asarray(values, float).tobytes())

    def set_bounds(self, column: int, lower: float | None, upper: float | None) -> None:
        """None leaves that bound as it is."""
        possible_bounds(lower or 0.0, upper or 0.0)
        if lower is not None:
            self.lower[column] = lower
        if upper is not None:
            self.upper[column] = upper

    def warn_about(self, columns: Collection[int], message: str) -> None:
        """One warning for all these columns, with the first few names."""
        if columns:
            names = list(self.columns)
            self.warnings.append(f"{message}: {first_few([names[j] for j in sorted(columns)])}")

    def _warn_of_misspellings(self) -> None:
        """An unused variable may be a slip for a used one, unless only their numbers differ."""
        unused = set(self._unused)
        used = {name.translate(_NO_DIGITS): name for name in self.columns if name not in unused}
        suspects = [name for name in self._unused if name.translate(_NO_DIGITS) not in used]
        known = {name.lower(): name for name in islice(used.values(), _NAMES_SEARCHED // 10)}
        for name in suspects[:_SPELLINGS_CHECKED]:
            for near in get_close_matches(name[:255].lower(), known, 1, _MIN_SIMILARITY):
                cause = f"the variable {shown(name)} is neither in the objective nor in any row"
                self.warnings.append(f"{cause}; did you mean {shown(known[near])}?")

    def finish(self, default_name: str, dense_below: int = 0) -> LinearProgram:
        """The matrix is sparse, unless it has room for fewer entries than `dense_below`."""
        if not self.columns:
            raise LineError("the model is empty: it has no variables")
        relaxed = "solving the LP relaxation, so these integer variables may come out fractional"
        self.warn_about(self.integers, relaxed)
        if self._unused:
            self._warn_of_misspellings()
        columns = len(self.columns)
        return LinearProgram(
            _vector(self.costs, columns, 0.0),
            self._matrix(is_dense=len(self.rows) * columns < dense_below),
            [lower for lower, _ in self.row_bounds],
            [upper for _, upper in self.row_bounds],
            _vector(self.lower, columns, 0.0),
            _vector(self.upper, columns, math.inf),
            maximize=self.maximize,
            constant=self.constant,
            name=self.name or default_name,
            row_names=list(self.rows),
            column_names=list(self.columns),
        )

    def _matrix(self, is_dense: bool) -> Any:
        shape = len(self.rows), len(self.columns)
        places = self.entry_rows, self.entry_columns
        if not is_dense:
            return sparse.coo_array((self.entry_values, places), shape=shape)
        matrix = np.zeros(shape)
        np.add.at(matrix, tuple(np.asarray(places, int)), self.entry_values)
        return matrix


def _vector(given: dict[int, float], size: int, default: float) -> Vector:
    vector = np.full(size, default)
    vector[np.fromiter(given, np.intp)] = np.fromiter(given.values(), float)
    return vector


def possible_bounds(lower: float, upper: float) -> tuple[float, float]:
    if not (lower < INFINITY and upper > -INFINITY):
        raise LineError("a lower bound cannot be +infinity, nor an upper bound -infinity")
    return lower, upper


def number(text: str) -> float:
    """A number, perhaps infinite, perhaps with Fortran's exponent, as in 1.5D3."""
    try:
        value = float(text)
    except ValueError:
        fortran = re.fullmatch(r"([-+]?(?:\d+(?:\.\d*)?|\.\d+))[dD]([-+]?\d+)", text)
        value = float("e".join(fortran.groups())) if fortran else math.nan
    if math.isnan(value) or "_" in text:
        hint = "; use a decimal point, and no thousands separator" if "," in text else ""
        raise LineError(f"{shown(text)} is not a number{hint}")
    return value


@lru_cache(maxsize=4096)  # a model repeats a few numbers many times
def coefficient(text: str) -> float:
    value = number(text)
    if math.isinf(value):
        raise LineError(f"a coefficient must be finite, not {shown(text)}")
    return value


def spelt(value: float) -> str:
    """The shortest text that reads back as exactly this number."""
    return repr(value + 0.0).removesuffix(".0")


def first_few(items: Sequence[str], most: int = 3) -> str:
    return ", ".join(items[:most]) + f" and {len(items) - most:,} more" * (len(items) > most)


def unknown(kind: str, name: str, known: Iterable[str]) -> LineError:
    hint = suggestion(name[:255], islice(known, _NAMES_SEARCHED))
    return LineError(f"unknown {kind} {shown(name)}{hint}")


def expected(what: str, fields: list[str]) -> LineError:
    return LineError(f"expected {what}, found {shown(' '.join(fields))}")


def shown(text: str) -> str:
    return repr(text if len(text) <= 40 else f"{text[:40]}...")
