"""How many rooms a row stands for, and the size of each."""

from __future__ import annotations

import math
import re
from typing import Any

from framework import InputError
from framework_sheets._cells import Cell, Warn
from framework_sheets._exported import is_exported
from framework_sheets._headings import RANGE
from framework_sheets._table import Table, TableRecord
from framework_sheets._units import UnitConverter

Keys = dict[str, Any]

_RELATIVE_TOLERANCE = 0.05


def size_of(table: Table, record: TableRecord, converter: UnitConverter) -> Keys:
    """The keys of its size and its quantity, as a blueprint has them."""
    measures = table.measures(record)
    room: Keys = {
        field: converter.area(measure) if field.endswith("area") else converter.side(measure)
        for field, measure in measures.items()
        if measure.value  # formulas and exports write 0 for "none"
    }
    quantity = count_in(record.cells["quantity"]) if "quantity" in record.cells else None
    if {"length", "width", "area"} <= room.keys():
        area, each = room.pop("area"), room["length"] * room["width"]
        agrees = any(
            math.isclose(area, each * n, rel_tol=_RELATIVE_TOLERANCE) for n in (1, quantity or 1)
        )
        if not agrees and is_exported(table.headings):  # the sides only bound an L-shaped room
            del room["length"], room["width"]
            room["area"] = area
        elif not agrees:
            cell = measures["area"].cell
            raise cell.error(f"{cell} is not length × width, which is {each:g} {converter.units}²")
    if (total := room.pop("total_area", None)) and quantity != 0:
        if each := area_of(room):
            quantity = _times(each, total, quantity, measures["total_area"].cell)
        elif not room.keys() & set(RANGE):
            room["area"] = round(total / (quantity or 1), 9)
    return room if quantity in (None, 1) else room | {"quantity": quantity}


def range_of(
    table: Table, record: TableRecord, room: Keys, converter: UnitConverter, warn: Warn
) -> Keys:
    """The minimum and maximum area. A bad one only gets a warning if the row has another size."""
    ends, area = {}, area_of(room)
    for field in (field for field in RANGE if field in record.cells and field not in room):
        try:
            end = converter.area(table.measure(record, field))
            if area and end and (area < end if field == "min_area" else area > end):
                raise record.cells[field].error(f"{end:g} excludes the room's own area, {area:g}")
        except InputError as error:
            if not (area or room.keys() & set(RANGE)):
                raise
            warn(error.place, f"{error.cause}; it was not read")
        else:
            ends[field] = end
    return {field: end for field, end in ends.items() if end}


def area_of(room: Keys) -> float:
    return room.get("area") or room.get("length", 0) * room.get("width", 0)


def count_in(cell: Cell) -> int:
    bare = re.sub(r"^[x×] ?| ?(?:[x×]|nos?\.?|nr\.?|pcs|stk\.?)$", "", cell.checked().key)
    if whole := re.fullmatch(r"(\d{1,9})(?:[.,]0{1,2})?", bare):
        return int(whole[1])
    raise cell.error(f"{cell} is not a whole number of rooms")


def _times(each: float, total: float, stated: int | None, cell: Cell) -> int:
    """How many times `each` goes into `total`, which must be as `stated`."""
    count = stated or max(1, round(min(total / each, 1e9)))
    rounding = 0.5 * count if stated and float(each).is_integer() else 0
    if not math.isclose(
        count * each, total, rel_tol=_RELATIVE_TOLERANCE if stated else 0.02, abs_tol=rounding
    ):
        raise cell.error(f"the total {cell} is not {stated or 'a whole number'} × {each:g}")
    return count
