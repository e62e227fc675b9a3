"""A heading such as "No." may stand over counts or over room numbers. The values tell which."""

from __future__ import annotations

from itertools import pairwise

from framework_sheets._arithmetic import totals_multiply
from framework_sheets._cells import Warn
from framework_sheets._columns import Column, Columns

_MAX_USUAL_COUNT = 50
_FEW = 3
_MAX_DISTINCT_COUNTS = 7  # with more rows than this, a column of counts repeats a value


def take_counts_or_numbers(columns: Columns, warn: Warn) -> list[Column]:
    """Take each such column as counts or as room numbers, and return those that stay in doubt."""
    columns.take_first("number", columns.candidates("number"))
    doubtful = []
    for column in columns.candidates("count_or_number"):
        numbers = _beside_names(column, columns)
        if "quantity" in columns.taken or not (column.is_whole and numbers):
            is_numbered = all(any(map(str.isdigit, text)) for text in column.texts)
            columns.take_first("number", [column] * (is_numbered and column.heading.word != "unit"))
        elif set(numbers) == {1} or totals_multiply(columns, column):
            columns.take("quantity", column)
        elif _is_surely_numbering(column, columns):
            columns.take_first("number", [column])
        elif _looks_like_counts(column, columns):
            _assume(column, "quantity", columns, warn)
        elif _are_consecutive(numbers) and (len(numbers) > 3 or column.heading.word == "number"):
            _assume(column, "number", columns, warn)
        else:
            doubtful.append(column)
    return doubtful


def _looks_like_counts(column: Column, columns: Columns) -> bool:
    """Whether it comes after the names, and holds small numbers of which many are 1."""
    numbers = _beside_names(column, columns)
    return (
        column.position > columns.taken["name"].position
        and numbers.count(1) >= max(2, len(numbers) / 3)
        and max(numbers) <= _MAX_USUAL_COUNT
    )


def may_be_counts(column: Column, columns: Columns, sizes: list[int]) -> bool:
    """Whether its position and its values suggest counts. `sizes` are the size columns."""
    numbers = _beside_names(column, columns)
    if not numbers or column.unit or column.position < columns.taken["name"].position:
        return False
    if not 0 <= min(numbers) <= _FEW or max(numbers) > _MAX_USUAL_COUNT:
        return False
    if _is_surely_numbering(column, columns) or (len(numbers) > _FEW and _are_consecutive(numbers)):
        return False
    if column.position < min(sizes, default=0):
        return 0 not in numbers or 1 in numbers  # coordinates, too, stand there
    return column.position <= max(sizes, default=0) + 1 and 4 * numbers.count(1) >= len(numbers)


def _is_surely_numbering(column: Column, columns: Columns) -> bool:
    numbers = _beside_names(column, columns)
    has_leading_zeros = any(len(text) > 1 and text.startswith("0") for text in column.texts)
    if has_leading_zeros or min(numbers) > _MAX_USUAL_COUNT:
        return True
    if len(set(numbers)) == len(numbers) > _MAX_DISTINCT_COUNTS:
        return True
    if column.position > columns.taken["name"].position:
        return False
    # Before the names, they rise, and may skip some or start again in each group.
    steps = list(pairwise(numbers))
    is_enough = len(numbers) > 3 or column.heading.word == "number"
    is_rising = is_enough and all(before < after for before, after in steps)
    is_restarting = all(after in (before + 1, 1) for before, after in steps) and numbers[0] == 1
    return (
        is_rising
        or _are_consecutive(numbers)
        or (is_restarting and 2 * numbers.count(1) <= len(numbers))
    )


def _are_consecutive(numbers: list[float]) -> bool:
    """Whether they are consecutive, in any order."""
    return len(numbers) > 1 and all(b == a + 1 for a, b in pairwise(sorted(numbers)))


def _assume(column: Column, field: str, columns: Columns, warn: Warn) -> None:
    meanings = {"quantity": "counts the rooms", "number": "numbers the rooms"}
    other = "number" if field == "quantity" else "quantity"
    columns.take_first(field, [column])
    warn(
        column.title.place,
        f"it is assumed that {column} {meanings[field]}; if it {meanings[other]}, add "
        + columns.flag(other, column),
    )


def _beside_names(column: Column, columns: Columns) -> list[float]:
    """Its numbers, less those in the rows that end a group."""
    return [number for row, number in column.numbers.items() if row in columns.taken["name"].cells]
