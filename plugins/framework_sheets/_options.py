"""The reader options that the user gave, and the `--read` flags that messages suggest."""

from __future__ import annotations

import re
import shlex
from collections.abc import Iterable, Mapping
from functools import cached_property

import attrs

from framework import InputError
from framework_sheets._cells import MAX_ROWS

_ROWS = re.compile(r"(\d{1,9})(?: *- *(\d{1,9}))?")


@attrs.frozen
class ReaderOptions:
    reader: str
    columns: Mapping[str, str]
    skip_rows: str
    levels: str
    sheet: str | None = None

    def flag(self, option: str, *values: object) -> str:
        """What to add to the command to set `option`."""
        return "--read " + shlex.quote(f"{self.reader}.{option}={','.join(map(str, values))}")

    def skipping(self, rows: Iterable[int]) -> str:
        """The flag that leaves out `rows`, as well as those that are left out already."""
        return self.flag("skip_rows", *listed(self.skip_rows), *rows)

    def skips(self, row: int) -> bool:
        return row in self._skipped

    @cached_property
    def _skipped(self) -> set[int]:
        rows: set[int] = set()
        for part in listed(self.skip_rows):
            if not (run := _ROWS.fullmatch(part)):
                raise InputError(f"skip_rows takes row numbers, as in 5,7-9, and not {part!r}")
            rows.update(range(int(run[1]), min(int(run[2] or run[1]), MAX_ROWS) + 1))
        return rows


def listed(text: str) -> list[str]:
    return [part.strip() for part in text.split(",") if part.strip()]
