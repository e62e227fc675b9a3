"""Recognises a schedule that we exported, so that it is read with the rooms' achieved sizes."""

from __future__ import annotations

import attrs

from framework_sheets._cells import Row, column_letters
from framework_sheets._headings import Heading
from framework_sheets._options import ReaderOptions

_VERDICTS = {"sizemet", "daylightmet", "adjacenciesnotmet", "otherwishesnotmet", "habitsnotmet"}
_NOT_SIZES = {"wantedarea", "wantedlength", "wantedwidth", "difference", *_VERDICTS}


def is_exported(headings: Row) -> bool:
    return {"wantedarea", "sizemet"} <= _letters(headings).keys()


def is_clear(headings: Row) -> bool:
    """Whether it is an exported schedule whose sizes are between the faces of walls."""
    return is_exported(headings) and "cleararea" in _letters(headings)


def with_own_columns(options: ReaderOptions, headings: Row) -> ReaderOptions:
    """`options`, with the columns of such a schedule, unless the user has chosen some."""
    if options.columns or not is_exported(headings):
        return options
    letters = _letters(headings)
    columns = {side: letters.get(f"clear{side}", "") for side in ("length", "width")}
    columns["ignore"] = ",".join(letter for word, letter in letters.items() if word in _NOT_SIZES)
    return attrs.evolve(options, columns={field: at for field, at in columns.items() if at})


def _letters(headings: Row) -> dict[str, str]:
    return {Heading.of(cell).word: column_letters(n) for n, cell in headings.cells.items()}
