"""Rows that head or end a group say which storey or zone its rooms are in."""

from __future__ import annotations

from collections import Counter
from itertools import pairwise

import attrs

from framework_sheets._cells import Cell, Warn
from framework_sheets._labels import group_of_total
from framework_sheets._levels import is_level
from framework_sheets._row_roles import ClassifiedRow


def grouped(lines: list[ClassifiedRow], warn: Warn) -> list[ClassifiedRow]:
    """`lines`, with each room's storey and zone filled in, less the headings that gave them."""
    rooms = [line for line in lines if line.role == "room"]
    used = _apply_headings(lines, rooms, warn) if rooms else set()
    if not any("floor" in line.record.cells for line in rooms):
        _apply_footers(lines, rooms)
    for field in ("zone", "dwelling"):
        if not any(field in _titles(line) for line in used):
            _fill_down(rooms, field)
    return [line for line in lines if line not in used]


def _titles(heading: ClassifiedRow) -> dict[str, Cell]:
    """What a heading gives the rooms below it, by field."""
    cells, label = heading.record.cells, heading.label
    if is_level(label.text):
        return {"floor": label}
    own: dict[str, Cell] = {f: cells[f] for f in ("floor", "zone", "dwelling") if f in cells}
    if own.get("floor") is label:  # Revit puts every heading in the first column
        del own["floor"]
    return own if label in own.values() else own | {"zone": label}


def _apply_headings(
    lines: list[ClassifiedRow], rooms: list[ClassifiedRow], warn: Warn
) -> set[ClassifiedRow]:
    """Use headings only if one precedes the first room. A room's own cell overrides them."""
    titles = {line: _titles(line) for line in lines if line.role == "heading"}
    opening = [field for line in lines[: lines.index(rooms[0])] for field in titles.get(line, ())]
    stated = {(field, cell.key) for line in rooms for field, cell in line.record.cells.items()}
    used, last = set(), None
    current: dict[str, Cell] = {}
    for line in lines:
        if line.role == "room":
            current = {f: line.record.cells.get(f, cell) for f, cell in current.items()}
            line.record = line.record.given(**current)
            if line is last:
                current.pop("zone", None)
        elif given := {f: cell for f, cell in titles.get(line, {}).items() if f in opening}:
            # A new outer group ends the inner one.
            current = given if opening[0] in given else current | given
            used.add(line)
            last = line.last
            zone = given.get("zone")
            if zone is line.record.cells.get("name", False) and ("zone", zone.key) not in stated:
                warn(line.record.place, f"{zone} is read as the heading of the rooms below it")
    return used


def _apply_footers(lines: list[ClassifiedRow], rooms: list[ClassifiedRow]) -> None:
    """Totals such as "Level 1: 12" give the storeys, if every room has one below it."""
    storeys, current = {}, None
    for line in reversed(lines):
        if line.role == "total" and is_level(group := group_of_total(line.label.text)):
            current = attrs.evolve(line.label, text=group)
        storeys[line] = current
    for line in rooms if rooms and storeys[rooms[-1]] else ():
        if storey := storeys[line]:
            line.record = line.record.given(floor=storey)


def _fill_down(rooms: list[ClassifiedRow], field: str) -> None:
    """If each zone is written once, starting at the first room, copy it to the rows below."""
    written = {line.record.cells[field] for line in rooms if field in line.record.cells}
    uses = Counter(cell.key for cell in written)
    if rooms and field in rooms[0].record.cells and max(uses.values()) == 1:
        for above, line in pairwise(rooms):
            line.record = line.record.given(**{field: above.record.cells[field]})
