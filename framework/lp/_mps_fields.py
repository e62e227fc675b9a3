"""Where the fields of a line of MPS begin and end."""

from __future__ import annotations

import re
from collections.abc import Container

Fields = list[str]

_FIXED_LINE = re.compile(r" (..) (.{8})  (.{8})  (.{12})   (.{8})  (.{12}).*")
_FIXED_WIDTH = 61
_BARE_HEADINGS = ("ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA")


def split_by_position(line: str) -> Fields:
    match = _FIXED_LINE.fullmatch(line.ljust(_FIXED_WIDTH))
    return [field.strip() for field in match.groups() if field.strip()] if match else line.split()


def comment_start(
    fields: Fields, section: str, rows: Container[str], columns: Container[str]
) -> int:
    """The first field that begins with $ and is not a name, or else the number of fields."""

    def is_name(index: int) -> bool:
        if fields[index] in (columns if section == "BOUNDS" else rows):
            return True
        if index == 0:  # the name of a column or a set has a row after it
            return len(fields) > 2 and fields[1] in rows
        if fields[0].upper() in _BARE_HEADINGS:
            return False
        return index == 1 or (section == "BOUNDS" and index == 2 and fields[1] not in columns)

    marked = (index for index, field in enumerate(fields) if field[0] == "$")
    return next(
        (index for index in marked if fields[index] == "$" or not is_name(index)), len(fields)
    )
