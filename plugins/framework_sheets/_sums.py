"""Finds the rows that hold the sum of others.

Round figures add up by chance, as a living room of 30 does to a kitchen of 12 and a bedroom of 18.
So a row that equals a sum is taken for a total only if something else also distinguishes it.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import partial
from itertools import groupby, pairwise, product, takewhile

from framework_sheets._labels import is_circulation, kind_named, mentions_total, names_one_room
from framework_sheets._levels import is_level
from framework_sheets._row_roles import ClassifiedRow, Role

_MAX_SUMMED_ROWS = 500
_MAX_ROOMS_BELOW_TOTAL = 4
_MIN_UNMARKED_ROOMS = 4  # fewer rooms may add up to a row by chance

Mark = Callable[[ClassifiedRow], bool]


def find_sums(lines: list[ClassifiedRow]) -> list[ClassifiedRow]:
    """Give totals their role, and return the rooms that may be totals nonetheless."""
    _find_circulation(lines)
    for mark, is_sure in _marks(lines):
        _find_marked(lines, mark, is_sure)
    _find_labelled(lines)
    _find_parents([line for line in lines if line.role == "room"])
    _find_circulation(lines)
    rooms = [line for line in lines if line.role == "room"]
    if _find_unmarked(rooms, "total") or _find_unmarked(rooms[::-1], "heading"):
        return []
    return [line for line, count in _running_sums(rooms) if count >= _MIN_UNMARKED_ROOMS - 1]


def below_the_total(lines: list[ClassifiedRow]) -> list[ClassifiedRow]:
    """The few rooms of no known kind that follow the first total, and are in no later total.

    What stands between the net area and the gross is seldom a room, whatever it is called.
    """
    start = next((n for n, line in enumerate(lines) if line.role == "total"), len(lines))
    foot = lines[start:]
    rooms = [line for line in foot if line.role == "room"]
    if len(rooms) > _MAX_ROOMS_BELOW_TOTAL or any(line.role == "heading" for line in foot):
        return []
    summed = sum(line.whole for line in rooms)
    if any(line.role == "total" and _equals(line, summed) for line in foot[1:]):
        return []
    placed = {"number", "floor", "zone"}
    return [n for n in rooms if not (kind_named(n.label.text) or placed & n.record.cells.keys())]


def _find_circulation(lines: list[ClassifiedRow]) -> None:
    """Below the last room, or straight after a total, circulation is an allowance."""
    rooms = [line for line in lines if line.role == "room"]
    for above, line in pairwise(lines):
        cells = line.record.cells
        if line.role == "room" and is_circulation(line.label.text) and "number" not in cells:
            has_total_only = "total_area" in cells and not cells.keys() & {"area", "quantity"}
            if above.role == "total" or line is rooms[-1] or has_total_only:
                line.role = "allowance"


def _marks(lines: list[ClassifiedRow]) -> Iterator[tuple[Mark, bool]]:
    """Tests that may distinguish a total, each with whether it overrides a room-like name."""
    fields = {field for line in lines for field in line.record.cells}
    for field in ("number", "area", "quantity", "length", "floor", "zone"):
        if field in fields:
            yield partial(_lacks, field), field in ("number", "area")
    yield (lambda line: is_level(line.label.text)), True
    yield (lambda line: line.label.text.isupper()), False


def _lacks(field: str, line: ClassifiedRow) -> bool:
    return field not in line.record.cells


def _find_marked(lines: list[ClassifiedRow], mark: Mark, is_sure: bool) -> None:
    """Make totals or headings of the marked rows that equal the sum of the rooms next to them."""
    listed = [line for line in lines if line.role in ("room", "heading", "total")]
    runs = [list(run) for _, run in groupby(listed, lambda n: n.role == "room" and not mark(n))]
    plain = [line for line in listed if line.role == "room" and not mark(line)]
    sides: list[tuple[int, Role]] = [(-1, "total"), (1, "heading")]
    if listed and listed[0].role == "room" and mark(listed[0]):
        sides.reverse()
    members, everything = set(plain), sum(line.whole for line in plain)
    for index, run in enumerate(runs):
        for line in (line for line in run if line.role == "room" and line not in members):
            if not is_sure and names_one_room(line.label.text):
                continue
            for step, role in sides:
                is_beside = line is run[0 if step < 0 else -1] and 0 <= index + step < len(runs)
                others = runs[index + step] if is_beside else []
                if len(others) > (not is_sure) and _equals(line, sum(n.whole for n in others)):
                    line.role = role
                    break
            else:
                if len(plain) > 2 and _equals(line, everything):
                    line.role = "total"


def _find_labelled(lines: list[ClassifiedRow]) -> None:
    """Make totals of the rows that sum those just above, and have no name or a total's label."""
    above, sums = 0, _Sums()
    titles: set[str] = set()
    group, has_codes = 0, False
    for line in lines:
        label = line.label
        is_storey = is_level(label.text) and not has_codes
        is_titled = label.key in titles or mentions_total(label.text) or is_storey
        if line.role == "room" and (is_titled or _is_nameless(line)):
            # One row is enough only if it is a group of its own.
            fewest = 1 if group == 1 and (is_titled or above > 1 or titles) else 2
            if sums.add_up_to(line, fewest):
                line.role = "total"
        if line.role == "heading":
            titles.add(label.key)
        if line.role in ("room", "allowance", "outdoors"):
            above += 1
            sums.add(line)
            # Where B1 is a bedroom, B3 is no basement.
            has_codes = has_codes or (is_storey and not label.text.isalpha())
        group = 0 if line.role in ("heading", "total") else group + (line.role == "room")


def _find_parents(rooms: list[ClassifiedRow]) -> None:
    """Make headings of rows that sum their parts below, such as 1 above 1.1 and 1.2."""
    for index, line in enumerate(rooms):
        following = (rooms[n] for n in range(index + 1, min(index + _MAX_SUMMED_ROWS, len(rooms))))
        parts = list(takewhile(partial(_is_part_of, line), following))
        if len(parts) > 1 and _equals(line, sum(part.whole for part in parts)):
            line.role, line.last = "heading", parts[-1]


def _is_part_of(whole: ClassifiedRow, part: ClassifiedRow) -> bool:
    outer, inner = whole.record.cells.get("number"), part.record.cells.get("number")
    if outer and inner and inner.text.startswith(outer.text.removesuffix(".0").rstrip(".") + "."):
        return True
    name = whole.label.text
    return name.endswith("s") and part.label.text.startswith(f"{name[:-1]} ")


def _is_nameless(line: ClassifiedRow) -> bool:
    cells = line.record.cells
    return cells.get("name") in (None, cells.get("number"), cells.get("zone"))


class _Sums:
    """Running sums of the rows so far, so that any run of the last ones is found by bisection."""

    def __init__(self) -> None:
        self._each, self._whole, self._rooms = [0.0], [0.0], [0.0]
        self._rounded = 0  # how many of the last rows have whole areas

    def add(self, line: ClassifiedRow) -> None:
        self._each.append(self._each[-1] + line.each)
        self._whole.append(self._whole[-1] + line.whole)
        self._rooms.append(self._rooms[-1] + line.whole * (line.role == "room"))
        self._rounded = self._rounded + 1 if line.each == round(line.each) else 0

    def add_up_to(self, total: ClassifiedRow, fewest: int) -> bool:
        """Whether the last `fewest` rows or more add up to `total`."""
        rows, rounded = len(self._each) - 1, self._rounded * (total.each == round(total.each))
        series = self._each, self._whole, self._rooms
        for sums, figure in product(series, {total.each, total.whole}):
            nearest = bisect_left(sums, sums[-1] - figure)
            for start in {min(n, rows - fewest) for n in (nearest - 1, nearest)}:
                # Revit adds up exact areas, and shows each of them rounded.
                count = rows - start
                slack = min(0.5 * count, 0.1 * total.each) if 1 < count <= rounded else 0
                if start >= 0 and _equals(total, sums[-1] - sums[start], slack):
                    return True
        return False


def _equals(total: ClassifiedRow, summed: float, slack: float = 0) -> bool:
    """A total's count is the sum of the counts, so its area may be that of all or of each."""
    figures = (total.each, total.whole)
    return summed > 0 and any(
        math.isclose(f, summed, rel_tol=0.005, abs_tol=slack) for f in figures
    )


def _find_unmarked(rooms: list[ClassifiedRow], role: Role) -> bool:
    """Give `role` to unmarked sums, if together they cover the whole table and enough rooms."""
    sums = list(_running_sums(rooms))
    ends = [line for line, _ in sums]
    rest = rooms[rooms.index(ends[-1]) + 1 :] if ends else rooms
    has_grand_total = len(rest) == 1 and _equals(rest[0], sum(line.whole for line in ends))
    if not ends or (rest and not (has_grand_total and len(ends) > 1)):
        return False
    if sum(count for _, count in sums) < _MIN_UNMARKED_ROOMS:
        return False
    for line in ends:
        line.role = role
    for line in rest:
        line.role = "total"
    return True


def _running_sums(rooms: list[ClassifiedRow]) -> Iterator[tuple[ClassifiedRow, int]]:
    """The rows that equal the sum of all since the last such row, and how many those are."""
    summed, count = 0.0, 0
    for line in rooms:
        is_sum = count > 1 and math.isclose(line.whole, summed, rel_tol=0.001) and summed > 0
        if is_sum and not names_one_room(line.label.text):
            yield line, count
            summed, count = 0.0, 0
        else:
            summed, count = summed + line.whole, count + bool(line.whole)
