"""One row for each job of a batch."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterator, Mapping

from framework._batch._config import NamedJob
from framework._batch._work import BAD_INPUT, JobOutcome
from framework._errors import FrameworkError, InputError
from framework._files import spreadsheet_text

_LAYOUT_FIGURES = ("cost", "wishes met", "wishes", "plans", "seconds")
_LP_FIGURES = ("objective", "iterations", "solved by", "seconds")
_NOT_RUN = JobOutcome("not run")
_MAX_PRINTED_ROWS = 50


class Summary:
    def __init__(
        self, entries: list[NamedJob], outcomes: Mapping[str, JobOutcome], is_lp: bool
    ) -> None:
        self._rows = [(entry, outcomes.get(entry.name, _NOT_RUN)) for entry in entries]
        self._figures = _LP_FIGURES if is_lp else _LAYOUT_FIGURES

    def csv(self) -> bytes:
        text = io.StringIO()
        writer = csv.writer(text)
        keys = [axis_value.key for axis_value in self._rows[0][0].axis_values]
        writer.writerow(map(_cell, ["job", *keys, "status", *self._figures, "message"]))
        for entry, outcome in self._rows:
            chosen = [
                v.value if isinstance(v.value, int | float) else v.label for v in entry.axis_values
            ]
            figures = map(outcome.figures.get, self._figures)
            row = [entry.name, *chosen, outcome.status, *figures, outcome.message]
            writer.writerow(map(_cell, row))
        # Without a byte-order mark, Excel assumes a code page.
        return text.getvalue().encode("utf-8-sig", errors="replace")

    def lines(self) -> Iterator[str]:
        """The table for a terminal."""
        table = [["job", "status", *self._figures]] + [
            [
                entry.name or "-",
                outcome.status,
                *map(_shown, map(outcome.figures.get, self._figures)),
            ]
            for entry, outcome in self._rows[:_MAX_PRINTED_ROWS]
        ]
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        for row in table:
            yield "  ".join(map(str.ljust, row, widths)).rstrip()
        if len(self._rows) > _MAX_PRINTED_ROWS:
            yield f"and {len(self._rows) - _MAX_PRINTED_ROWS:,} more"

    def check(self) -> None:
        """Raise unless every job gave an answer."""
        statuses = [outcome.status for _, outcome in self._rows if not outcome.is_answer]
        share = f"of {len(self._rows)} jobs"
        if left := statuses.count(_NOT_RUN.status):
            raise FrameworkError(f"stopped with {left} {share} left; run this again to do them")
        if statuses:
            error = InputError if BAD_INPUT in statuses else FrameworkError
            raise error(f"{len(statuses)} {share} gave no answer; summary.csv says why")


def _cell(value: object) -> object:
    return spreadsheet_text(value) if isinstance(value, str) else value


def _shown(value: object) -> str:
    return "" if value is None else f"{value:.8g}" if isinstance(value, float) else str(value)
