"""A workbook's sheet of settings: a label, and its value in the next cell."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import Any

from framework import suggestion
from framework.layout import Unit
from framework_sheets._cells import Cell, Warn, Worksheet, name_in
from framework_sheets._headings import Heading
from framework_sheets._measurements import Measurement, measure_in, notation_of, sides_in
from framework_sheets._units import UnitConverter
from framework_sheets._vocabulary import term
from framework_sheets._wishes import compass_point

_LABELS = {
    "name": ("Name", "Project", "Project name", "Title"),
    "units": ("Units", "Unit"),
    "boundary": ("Boundary", "Outline", "Size"),
    "length": ("Length", "Boundary length"),
    "width": ("Width", "Boundary width"),
    "entrance": ("Entrance", "Entrance side"),
    "corridor": ("Corridor width", "Corridor"),
    "north": ("North",),
    "facades": ("Facades", "Facade"),
    "party_walls": ("Party walls", "Party wall"),
    "measure": ("Measure",),
    "inner": ("Inner walls", "Inner wall", "Internal walls"),
    "outer": ("Outer walls", "Outer wall", "External walls"),
    "habits": ("Habits",),
}
_SIDES: tuple[str, ...] = ("length", "width")
_WALLS: tuple[str, ...] = ("inner", "outer")
_SETTINGS = {term(label): setting for setting, labels in _LABELS.items() for label in labels}


def holds_settings(sheet: Worksheet) -> bool:
    labels = [Heading.of(label).word for label, _ in _labelled_values(sheet)]
    return 2 * sum(word in _SETTINGS for word in labels) > len(labels)


class WorkbookSettings:
    def __init__(self, sheets: list[Worksheet], warn: Warn) -> None:
        self.cells: dict[str, Cell] = {}
        self._units: dict[str, Unit | None] = {}
        for label, value in (pair for sheet in sheets for pair in _labelled_values(sheet)):
            heading = Heading.of(label)
            if not (setting := _SETTINGS.get(heading.word)):
                hint = suggestion(label.text, (labels[0] for labels in _LABELS.values()))
                warn(label.place, f"{label} is not a setting, and was not read{hint}")
            elif setting in self.cells:
                raise label.error(f"{label} is set already, in {self.cells[setting].place}")
            else:
                self.cells[setting], self._units[setting] = value.checked(), heading.unit
        self._notation = notation_of(self.cells.values(), "")

    @property
    def unit(self) -> Unit | None:
        if not (cell := self.cells.get("units")):
            return None
        if not (unit := Unit.named(cell.text)):
            raise cell.error(f"{cell} is not a unit; write m, cm, mm, ft or in")
        return Unit(unit.name)

    def keys(self, converter: UnitConverter) -> dict[str, Any]:
        """What the settings add to a blueprint."""
        keys: dict[str, Any] = {}
        if "name" in self.cells:
            keys["name"] = name_in(self.cells["name"])
        if sides := self._sides():
            keys["boundary"] = {side: converter.length(measure) for side, measure in sides.items()}
        if cell := self.cells.get("entrance"):
            keys["entrance"] = compass_point(cell.text) or list(
                map(converter.length, self._entrance())
            )
        if "corridor" in self.cells:
            keys["corridor"] = {"width": converter.side(self._measure("corridor"))}
        if walls := [wall for wall in _WALLS if wall in self.cells]:
            keys["walls"] = {wall: converter.length(self._measure(wall)) for wall in walls}
        for setting, read in _READERS.items():
            if cell := self.cells.get(setting):
                keys[setting] = read(cell)
        return keys

    def places(self) -> Iterator[tuple[tuple[str, ...], str]]:
        """Where each value stands, by its path in a blueprint."""
        for setting, cell in self.cells.items():
            holder = "boundary" if setting in _SIDES else "walls" if setting in _WALLS else setting
            yield (holder,), cell.place
            yield (holder, setting), cell.place

    def _measure(self, setting: str) -> Measurement:
        return measure_in(self.cells[setting], self._notation, self._units[setting])

    def _sides(self) -> dict[str, Measurement]:
        sides = {side: self._measure(side) for side in self.cells if side in _SIDES}
        if cell := self.cells.get("boundary"):
            if sides:
                raise cell.error("give either Boundary, or Length and Width")
            sides["length"], sides["width"] = sides_in(
                cell, self._notation, self._units["boundary"]
            )
        return sides

    def _entrance(self) -> list[Measurement]:
        cell = self.cells["entrance"]
        text = cell.text.strip("()[] ")
        splits = (re.split(separator, text) for separator in (" ?; ?", ", ", ",", " "))
        parts = next((parts for parts in splits if len(parts) == 2), None)
        if not parts or cell.number is not None:
            raise cell.error(
                f"{cell} is not a point or a side; write x and y, as in 6; 0, or South"
            )
        return [
            measure_in(Cell(p, cell.place), self._notation, self._units["entrance"]) for p in parts
        ]


def _degrees(cell: Cell) -> float:
    number = re.sub(r" ?(°|deg|degrees)$", "", cell.key)
    if not re.fullmatch(r"[+-]?\d{1,3}([.,]\d+)?", number):
        raise cell.error(f"{cell} is not an angle; write the degrees clockwise from the y axis")
    return float(number.replace(",", "."))


def _compass_points(cell: Cell) -> list[str | None]:
    words = re.split(r"[,;/&+\n]|\band\b", cell.key)
    if not all(points := [compass_point(word) for word in words if word.strip()]):
        raise cell.error(f"{cell} is not a list of sides; write them as in East, West")
    return points


def _measure(cell: Cell) -> str:
    return re.sub(r"cent(re|er)[ -]?lines?", "centre-line", cell.key)


def _switch(cell: Cell) -> bool:
    if (flag := {"on": True, "off": False}.get(cell.key, cell.as_flag())) is None:
        raise cell.error(f"{cell} is neither yes nor no")
    return flag


_READERS: dict[str, Callable[[Cell], object]] = {
    "north": _degrees,
    "facades": _compass_points,
    "party_walls": _compass_points,
    "measure": _measure,
    "habits": _switch,
}


def _labelled_values(sheet: Worksheet) -> Iterator[tuple[Cell, Cell]]:
    rows = sheet.rows
    if len(rows) == 2 and all(Heading.of(cell).word in _SETTINGS for cell in rows[0]):
        labels, values = (row.cells for row in rows)  # labels across, with values beneath
        yield from ((labels[column], values[column]) for column in labels if column in values)
        return
    # One column holds the values, so a remark beside an empty one is not taken for it.
    column = min((list(row.cells)[1] for row in rows if len(list(row)) > 1), default=0)
    for row in rows:
        value = row.cells.get(column)
        if value and value is not row.first and not value.is_blank and value.key != "value":
            yield row.first, value
