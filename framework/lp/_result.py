"""A solution beside its problem, as JSON and as a table."""

from __future__ import annotations

import csv
import io
import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import attrs

from framework._files import spreadsheet_text
from framework._outputs import replace_outputs
from framework.lp._problem import LinearProgram, Vector
from framework.lp._solution import Solution


@attrs.frozen
class Result:
    """What an `LPJob` gives."""

    problem: LinearProgram
    solution: Solution

    def to_dict(self) -> dict[str, Any]:
        """The content of result.json. Vectors are keyed by the names of columns or rows."""
        solution, (rows, columns) = self.solution, self._names()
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
        }

    def files(self) -> dict[str, bytes]:
        """result.json, and solution.csv for an optimum."""
        files = {"result.json": f"{json.dumps(self.to_dict(), indent=2)}\n".encode()}
        if self.solution.status == "optimal":
            files["solution.csv"] = self._table()
        return files

    def save(self, folder: Path | str) -> list[Path]:
        """Write `files()` into `folder`."""
        return replace_outputs(Path(folder), self.files())

    def _table(self) -> bytes:
        problem, solution, (rows, columns) = self.problem, self.solution, self._names()
        text = io.StringIO()
        writer = csv.writer(text)
        writer.writerow(["kind", "name", "value", "dual"])
        for kind, names, values, duals in (
            ("column", columns, solution.x, solution.reduced_costs),
            ("row", rows, problem.A @ solution.x, solution.duals),
        ):
            for name, value, dual in zip(names, _plain(values), _plain(duals), strict=True):
                writer.writerow([kind, spreadsheet_text(name), value, dual])
        return text.getvalue().encode("utf-8-sig")  # without the mark, Excel assumes a code page

    def _names(self) -> tuple[Sequence[str], Sequence[str]]:
        rows, columns = self.problem.shape
        return (
            self.problem.row_names or [f"r{index}" for index in range(rows)],
            self.problem.column_names or [f"x{index}" for index in range(columns)],
        )


def _by_name(names: Sequence[str], values: Vector | None) -> dict[str, float] | None:
    return None if values is None else dict(zip(names, _plain(values), strict=True))


def _plain(values: Any) -> list[float]:
    return (values + 0.0).tolist()  # the sum turns -0.0 into 0.0
