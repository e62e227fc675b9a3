"""Tests columns against each other: the count times the area of each room gives the total."""

from __future__ import annotations

import math
from collections.abc import Mapping

from framework_sheets._columns import Column, Columns
from framework_sheets._labels import mentions_total

Numbers = Mapping[int, float]
"""By row."""


def products(each: Column, count: Column | None) -> Numbers:
    counts = count.numbers if count else {}
    return {row: area * counts.get(row, 1) for row, area in each.numbers.items()}


def multiply(count: Column, each: Column, total: Column) -> bool:
    """Whether count * each = total in most rows, and in most of those with a count over 1."""
    rows = each.numbers.keys() & total.numbers.keys()
    several = {row for row in rows if count.numbers.get(row, 1) > 1 and each.numbers[row]}
    expected = products(each, count)
    agreeing = {row for row in rows if _agree(expected[row], total.numbers[row])}
    return 2 * len(agreeing & several) > len(several) and 2 * len(agreeing) > len(rows)


def ratio(first: Numbers, second: Numbers) -> float | None:
    """The factor from `second` to `first`, if it is the same in every row that has both."""
    pairs = [(first[row], second[row]) for row in first.keys() & second.keys() if second[row] > 0]
    if pairs and all(_agree(*pair) for pair in pairs):
        return 1
    if len({b for _, b in pairs}) < 2:
        return None
    factor = sum(a for a, _ in pairs) / sum(b for _, b in pairs)
    return factor if all(_agree(a, factor * b) for a, b in pairs) else None


def totals_multiply(columns: Columns, count: Column) -> bool | None:
    """Whether the total rows include each area `count` times. None if they do not show it."""
    if not (area := columns.taken.get("area")):
        return None
    multiplied = products(area, count)
    group, table = [0.0, 0.0], [0.0, 0.0]  # the sums without the counts, and with them
    for row in columns.body:
        cell, name = row.cells.get(area.position), row.cells.get(columns.taken["name"].position)
        if not cell or (figure := area.number_in(cell)) is None:
            continue
        if name and not mentions_total(name.text):
            for sums in (group, table):
                sums[0] += figure
                sums[1] += multiplied.get(row.number, figure)
            continue
        for without, with_counts in (group, table):
            if _agree(figure, without) != _agree(figure, with_counts):
                return _agree(figure, with_counts)
        group = [0.0, 0.0]
    return None


def _agree(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=0.02, abs_tol=0.5)
