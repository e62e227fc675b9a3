"""A solution beside its problem, as JSON and as a table."""

from __future__ import annotations

import csv
import io
import json
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import attrs
import numpy as np

from framework._files import spreadsheet_text
from framework._outputs import replace_outputs
from framework.lp._irreducible import Conflict
from framework.lp._problem import LinearProgram, Vector, names_of
from framework.lp._ranges import Ranges
from framework.lp._solution import Solution
from framework.lp._writing import model_file


@attrs.frozen
class Result:
    """What an `LPJob` gives."""

    problem: LinearProgram
    """The model that was solved."""
    solution: Solution
    """Its verified solution."""
    ranges: Ranges | None = None
    """The sensitivity ranges, if they were asked for and there is an optimum."""
    conflict: Conflict | None = None
    """An irreducible conflict, if one was asked for and the model is infeasible."""

    def to_dict(self) -> dict[str, Any]:
        """The content of result.json. Vectors are keyed by the names of columns or rows."""
        solution, (rows, columns) = self.solution, names_of(self.problem)
        ranges, conflict = self.ranges, self.conflict
        return {
            "format": 1,
            "name": self.problem.name,
            "status": solution.status,
            "objective": solution.objective,
            "iterations": int(solution.iterations),
            "kernel": solution.kernel,
            "options": dict(solution.options),
            "seconds": solution.seconds,
            "message": solution.message,
            "residuals": solution.residuals and attrs.asdict(solution.residuals),
            "x": _by_name(columns, solution.x),
            "reduced_costs": _by_name(columns, solution.reduced_costs),
            "duals": _by_name(rows, solution.duals),
            "ray": _by_name(columns if solution.status == "unbounded" else rows, solution.ray),
            "ranges": ranges
            and {"costs": _by_name(columns, ranges.costs), "rhs": _by_name(rows, ranges.rhs)},
            "conflict": conflict and {"rows": dict(conflict.rows), "bounds": dict(conflict.bounds)},
        }

    def files(self) -> dict[str, bytes]:
        """result.json, and where there are such things solution.csv, ranges.csv and conflict.lp."""
        files = {"result.json": f"{json.dumps(self.to_dict(), indent=2)}\n".encode()}
        if self.solution.status == "optimal":
            files["solution.csv"] = self._solution_table()
        if self.ranges:
            files["ranges.csv"] = self._ranges_table(self.ranges)
        if self.conflict and self.conflict.problem.c.size:  # an empty row alone makes no model
            files["conflict.lp"], _ = model_file(self.conflict.problem, "lp")
        return files

    def save(self, folder: Path | str) -> list[Path]:
        """Write `files()` into `folder`."""
        return replace_outputs(Path(folder), self.files())

    def _solution_table(self) -> bytes:
        problem, solution, (rows, columns) = self.problem, self.solution, names_of(self.problem)
        return _table(
            ["value", "dual"],
            ("column", columns, [solution.x, solution.reduced_costs]),
            ("row", rows, [problem.A @ solution.x, solution.duals]),
        )

    def _ranges_table(self, ranges: Ranges) -> bytes:
        rows, columns = names_of(self.problem)
        return _table(
            ["given", "lowest", "highest"],
            ("cost", columns, [self.problem.c, *ranges.costs.T]),
            ("rhs", rows, [ranges.given_rhs, *ranges.rhs.T]),
        )


def _table(headings: list[str], *groups: tuple[str, Sequence[str], Iterable[Any]]) -> bytes:
    """Each group is a kind, some names, and a vector for each heading."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["kind", "name", *headings])
    for kind, names, vectors in groups:
        for name, *values in zip(names, *map(_plain, vectors), strict=True):
            writer.writerow([kind, spreadsheet_text(name), *values])
    return text.getvalue().encode("utf-8-sig")  # without the mark, Excel assumes a code page


def _by_name(names: Sequence[str], values: Vector | None) -> dict[str, Any] | None:
    return None if values is None else dict(zip(names, _plain(values), strict=True))


def _plain(values: Any) -> list[Any]:
    """Infinity, which neither JSON nor a spreadsheet has, becomes None."""
    return np.where(np.isinf(values), np.array(None), values + 0.0).tolist()  # -0.0 + 0.0 is 0.0
