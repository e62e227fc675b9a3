"""Which columns hold the count and the size of rooms.

A heading often leaves that open. Then the table's own arithmetic decides, or the user is asked.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import permutations

from framework import InputError
from framework_sheets._arithmetic import multiply, products, ratio, totals_multiply
from framework_sheets._cells import Warn
from framework_sheets._columns import Column, Columns
from framework_sheets._headings import EACH, GROSS, RANGE, SIZES
from framework_sheets._numbering import may_be_counts, take_counts_or_numbers

_MAX_CANDIDATES = 8  # columns in each role


def take_numeric_columns(columns: Columns, warn: Warn) -> None:
    counts = columns.candidates("quantity")
    # "Amount" may be money, so it needs whole numbers. A bad value under Quantity is reported.
    columns.take_first(
        "quantity", (c for c in counts if c.is_whole or c.heading.ranks["quantity"] < 2)
    )
    _take_sides(columns)
    _take_product(columns)
    areas = columns.candidates("area")
    columns.take_first("area", (column for column in areas if not column.is_text))
    totals = (c for c in columns.candidates("total_area") if c.numbers and _is_needed(c, columns))
    columns.take_first("total_area", totals)
    if not ({"area", "total_area"} & columns.taken.keys() or _has_sides(columns)):
        columns.take_first("size", columns.candidates("size"))
        if "size" not in columns.taken:
            columns.take_first("area", areas)
    for field in (*RANGE, "min_width"):
        columns.take_first(field, columns.candidates(field))
    counts = take_counts_or_numbers(columns, warn)
    _check_against_total_row(columns, warn)
    doubts = dict.fromkeys([*counts, *_doubtful_counts(columns)], "count")
    if doubts := dict.fromkeys(_doubtful_sizes(columns), "size") | doubts:
        for column in doubts:
            columns.check_spelling(column)
        raise _ambiguity_error(doubts, columns)


def _take_sides(columns: Columns) -> None:
    for side in ("length", "width"):
        columns.take_first(side, columns.candidates(side))
    for side in ("length", "width"):
        columns.take_first(side, columns.candidates("depth"))


def _has_sides(columns: Columns) -> bool:
    return {"length", "width"} <= columns.taken.keys()


def _take_product(columns: Columns) -> None:
    """Find three columns for which count * area = total area, and take them as those fields."""
    if columns.taken.keys() & {"area", "total_area"}:
        return
    figures = [c for c in columns.free if c.numbers and not c.heading.is_unrelated]
    areas = [column for column in figures if column.heading.ranks.keys() & {"area", "total_area"}]
    areas.sort(key=lambda column: GROSS in column.heading.ranks.values())
    others = [column for column in figures if column not in areas and not _is_range(column)]
    known = columns.taken.get("quantity")
    for count in [known] if known else [c for c in others if _may_be_count(c)][:_MAX_CANDIDATES]:
        pool = areas[:_MAX_CANDIDATES] + [c for c in others if c is not count][:_MAX_CANDIDATES]
        for each, total in permutations(pool, 2):
            if (each in areas or total in areas) and multiply(count, each, total):
                columns.take_first("quantity", [count])
                columns.take("area", each)
                columns.take("total_area", total)
                return


def _is_range(column: Column) -> bool:
    return not column.heading.ranks.keys().isdisjoint(RANGE)


def _may_be_count(column: Column) -> bool:
    is_headed_so = "count_or_number" in column.heading.ranks
    return column.is_whole and (is_headed_so or 1 in column.numbers.values())


def _is_needed(total: Column, columns: Columns) -> bool:
    """Whether a column of totals is more than the rooms' area with an allowance on top."""
    if not (area := columns.taken.get("area")):
        return True
    count = columns.taken.get("quantity")
    factor = ratio(total.numbers, products(area, count)) or 1
    is_count = not count and abs(factor - round(factor)) < 0.01
    return total.heading.ranks["total_area"] != GROSS and (factor == 1 or is_count)


def _check_against_total_row(columns: Columns, warn: Warn) -> None:
    """If Area adds up to the total without the counts, read it as the total area of each row."""
    area, count = columns.taken.get("area"), columns.taken.get("quantity")
    if not (area and count) or "total_area" in columns.taken or "area" in columns.options.columns:
        return
    if area.heading.ranks.get("area") != EACH and totals_multiply(columns, count) is False:
        columns.taken["total_area"] = columns.taken.pop("area")
        warn(
            area.title.place,
            f"{area} adds up to the total as it stands, so it is shared among the rooms of each "
            f"row; if it is the area of each one, add {columns.flag('area', area)}",
        )


def _doubtful_counts(columns: Columns) -> Iterator[Column]:
    if "quantity" in columns.options.columns:
        return
    count = columns.taken.get("quantity")
    sizes = [columns.taken[field].position for field in SIZES if field in columns.taken]
    names = set(columns.taken["name"].texts)  # they head the columns of an adjacency matrix
    for column in (column for column in columns.free if column.title.key not in names):
        heading, numbers = column.heading, column.numbers
        if heading.is_unrelated or not numbers or set(numbers.values()) == {1}:
            continue
        if count:
            is_named_so = "quantity" in heading.ranks or heading.mentions("quantity")
            is_doubtful = is_named_so and numbers != count.numbers
        elif heading.ranks:
            is_doubtful = "quantity" in heading.ranks
        else:
            is_named_so = heading.mentions("quantity", "count_or_number")
            is_doubtful = is_named_so or may_be_counts(column, columns, sizes)
        if is_doubtful and all(number.is_integer() for number in numbers.values()):
            yield column


def _doubtful_sizes(columns: Columns) -> Iterator[Column]:
    if columns.options.columns.keys() & set(SIZES):
        return
    sizes = [columns.taken[field] for field in SIZES if field in columns.taken]
    count = columns.taken.get("quantity")
    known = [size.numbers for size in sizes] + [products(size, count) for size in sizes]
    systems = {size.unit.system for size in sizes if size.unit}
    for column in columns.free:
        heading = column.heading
        if heading.is_unrelated or GROSS in map(heading.ranks.get, ("area", "total_area")):
            continue
        is_size = heading.mentions_area or heading.mentions("length", "width", "size")
        is_converted = column.unit and systems and column.unit.system not in systems
        is_new_size = is_size and not is_converted and any(column.numbers.values())
        if is_new_size and not any(ratio(column.numbers, numbers) for numbers in known):
            yield column


def _ambiguity_error(doubts: dict[Column, str], columns: Columns) -> InputError:
    first, meaning = next(iter(doubts.items()))
    fields = {"quantity" if meaning == "count" else "area": first}
    if meaning == "size" and first.heading.mentions("length", "width"):
        fields = {
            side: column
            for column in reversed(doubts)
            for side in ("length", "width")
            if column.heading.mentions(side)
        }
    flags = " ".join(columns.flag(field, column) for field, column in sorted(fields.items()))
    unread = list(doubts)[:20]
    others = f", and so may {', '.join(map(str, unread[1:]))}" if unread[1:] else ""
    may_number = "count_or_number" in first.heading.ranks and "number" not in columns.taken
    otherwise = columns.flag("number" if may_number and not others else "ignore", *unread)
    return first.title.error(
        f"{first} may be the {meaning} of the rooms{others}; add {flags} if so, or {otherwise} "
        "if not"
    )
