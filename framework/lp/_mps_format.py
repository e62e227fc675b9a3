"""Fixed and free MPS."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator

from framework.lp._draft import (
    QUADRATIC,
    Draft,
    LineError,
    coefficient,
    number,
    possible_bounds,
    shown,
    unknown,
)

Fields = list[str]

_REFUSED = {
    **dict.fromkeys(("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX"), QUADRATIC),
    **{
        section: f"the section {section} is not supported: the model must be linear"
        for section in ("CSECTION", "GENCONS", "INDICATORS", "PWLOBJ", "SETS", "SOS")
    },
}
_WITH_ARGUMENT = {"NAME", "OBJNAME", "OBJSENS", "OBJSENSE", "CSECTION", "QCMATRIX", "QSECTION"}
_SENSE_COMMENT = re.compile(r"\*\s*SENSE\s*:\s*(\w+)", re.IGNORECASE)
_FIXED_LINE = re.compile(r" (..) (.{8})  (.{8})  (.{12})   (.{8})  (.{12}).*")
_FIXED_WIDTH = 61
_MARKERS = {"'INTORG'": True, "INTORG": True, "'INTEND'": False, "INTEND": False}
_BOUNDS_WITH_VALUE = ("UP", "LO", "FX", "LI", "UI")
_BOUNDS_WITHOUT_VALUE = {
    "FR": (-math.inf, math.inf),
    "MI": (-math.inf, None),
    "PL": (None, math.inf),
    "BV": (0.0, 1.0),
}


def parse_mps(text: str) -> Draft:
    """Read fields as separated by blanks, or failing that by position, where names have blanks."""
    if not re.search(r"ENDATA\b", text, re.IGNORECASE):
        last_line = text.rstrip().count("\n") + 1
        raise LineError("the file ends without ENDATA, so it may be truncated", last_line)
    lines, errors = text.split("\n"), []
    for split in (str.split, _split_by_position):
        try:
            return _Parser().parse(lines, split)
        except LineError as error:
            errors.append(error)
    raise max(errors, key=lambda error: error.line)  # the reading that got further was meant


def _split_by_position(line: str) -> Fields:
    match = _FIXED_LINE.fullmatch(line.ljust(_FIXED_WIDTH))
    return [field.strip() for field in match.groups() if field.strip()] if match else line.split()


class _Parser:
    def __init__(self) -> None:
        self._draft = Draft()
        self._section = ""
        self._objective = ""
        self._kinds: dict[str, str] = {}
        self._values: dict[str, dict[str, float]] = {"RHS": {}, "RANGES": {}}
        self._first_set: dict[str, str] = {}
        self._in_marker = False
        self._column = ""
        self._rows_of_column: set[str] = set()
        self._handlers: dict[str, Callable[[Fields], None]] = {
            "NAME": self._name,
            "OBJSENSE": self._sense,
            "OBJSENS": self._sense,
            "OBJNAME": self._objective_name,
            "ROWS": self._row,
            "COLUMNS": self._entries,
            "RHS": self._row_values,
            "RANGES": self._row_values,
            "BOUNDS": self._bound,
            "ENDATA": lambda fields: None,
        }

    def parse(self, lines: list[str], split: Callable[[str], Fields]) -> Draft:
        for line_number, line in enumerate(lines, 1):
            try:
                self._read(line, split(line))
            except LineError as error:
                raise LineError(error.cause, line_number) from None
        if self._section != "ENDATA":
            raise LineError("the file ends without ENDATA, so it may be truncated", len(lines))
        self._settle_unstated_bounds()
        return self._draft

    def _read(self, line: str, fields: Fields) -> None:
        if "$" in fields:  # the rest is a comment
            del fields[fields.index("$") :]
        if not fields:
            return
        if fields[0][0] == "*" and (line[0] == "*" or fields[0] == "*"):
            if not self._kinds and (sense := _SENSE_COMMENT.match(line)):
                self._sense([sense[1]])
        elif (len(fields) == 1 or not self._kinds or line[0] != " ") and self._is_header(fields):
            self._enter(fields[0].upper(), fields[1:])
        else:
            self._handlers.get(self._section, self._stray)(fields)

    def _is_header(self, fields: Fields) -> bool:
        word = fields[0].upper()
        if len(fields) > 1:
            return word in _WITH_ARGUMENT and (not self._kinds or len(fields) == 2)
        if word in self._handlers or word in _REFUSED:
            return True
        if self._section in ("ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS"):
            raise unknown("section", fields[0], self._handlers)
        return False

    def _enter(self, section: str, argument: Fields) -> None:
        if section in _REFUSED:
            raise LineError(_REFUSED[section])
        if self._section == "ENDATA" and section not in ("NAME", "ENDATA"):
            raise LineError(f"{section} stands after ENDATA")
        if section == "COLUMNS" and self._objective and self._kinds.get(self._objective) != "N":
            raise LineError(f"the objective {self._objective!r} is not an N row")
        if self._section != "ENDATA":
            self._section = section
        if argument:
            self._handlers[self._section](argument)

    def _stray(self, fields: Fields) -> None:
        raise _expected("a section, such as ROWS", fields)

    def _name(self, fields: Fields) -> None:
        if self._draft.name:
            self._stray(fields)
        self._draft.name = " ".join(fields)

    def _sense(self, fields: Fields) -> None:
        sense = " ".join(fields)
        if not re.fullmatch("(MAX|MIN)(IMI[SZ]E|IMUM)?", sense.upper()):
            raise LineError(f"the objective's sense must be MAX or MIN, not {shown(sense)}")
        self._draft.maximize = sense.upper().startswith("MAX")

    def _objective_name(self, fields: Fields) -> None:
        self._objective = " ".join(fields)

    def _row(self, fields: Fields) -> None:
        if len(fields) != 2 or fields[0].upper() not in ("N", "L", "G", "E"):
            raise _expected("N, L, G or E and a row's name", fields)
        kind, name = fields[0].upper(), fields[1]
        if name in self._kinds:
            raise LineError(f"there is already a row named {name!r}")
        self._kinds[name] = kind
        if kind != "N":
            self._draft.add_row(name, *_row_bounds(kind, 0.0, None))
        elif not self._objective:
            self._objective = name

    def _entries(self, fields: Fields) -> None:
        if fields[-1] in _MARKERS:
            self._in_marker = _MARKERS[fields[-1]]
            return
        if len(fields) not in (3, 5):
            raise _expected("a column, then one or two rows with a number each", fields)
        draft = self._draft
        if fields[0] != self._column:
            self._begin_column(fields[0])
        column = draft.columns[self._column]
        for row, text in self._pairs(fields[1:]):
            if row in self._rows_of_column:
                raise LineError(f"the column {self._column!r} has a second entry in {row!r}")
            self._rows_of_column.add(row)
            value = coefficient(text)
            if row in draft.rows:
                draft.add_entry(draft.rows[row], column, value)
            elif row == self._objective:
                draft.costs[column] = value

    def _begin_column(self, name: str) -> None:
        if name in self._draft.columns:
            raise LineError(f"the entries of the column {name!r} must stand together")
        self._column, self._rows_of_column = name, set()
        column = self._draft.add_column(name)
        if self._in_marker:
            self._draft.integers.add(column)

    def _row_values(self, fields: Fields) -> None:
        if len(fields) > 5:
            raise _expected("one or two rows with a number each", fields)
        if len(fields) % 2 and not self._is_first_set(fields.pop(0)):
            return
        draft, values = self._draft, self._values[self._section]
        for row, text in self._pairs(fields):
            if values.setdefault(row, number(text)) != number(text):
                raise LineError(f"the row {row!r} has a second value in {self._section}")
            if row in draft.rows:
                rhs, width = self._values["RHS"].get(row, 0.0), self._values["RANGES"].get(row)
                draft.row_bounds[draft.rows[row]] = _row_bounds(self._kinds[row], rhs, width)
            elif row == self._objective and self._section == "RHS":
                draft.constant = -coefficient(text)

    def _pairs(self, fields: Fields) -> Iterator[tuple[str, str]]:
        for index in range(0, len(fields), 2):
            if fields[index] not in self._kinds:
                raise unknown("row", fields[index], self._kinds)
            yield fields[index], fields[index + 1]

    def _bound(self, fields: Fields) -> None:
        draft, kind, rest = self._draft, fields[0].upper(), fields[1:]
        if kind in _BOUNDS_WITH_VALUE:
            value = number(rest.pop())
            bounds = (None if kind[0] == "U" else value, None if kind[0] == "L" else value)
        elif kind in _BOUNDS_WITHOUT_VALUE:
            bounds, rest = _BOUNDS_WITHOUT_VALUE[kind], rest[:2]  # some writers add a value
        elif kind in ("SC", "SI"):
            raise LineError("semi-continuous variables are not supported")
        else:
            raise unknown("type of bound", kind, [*_BOUNDS_WITH_VALUE, *_BOUNDS_WITHOUT_VALUE])
        if len(rest) not in (1, 2):
            raise _expected("a type of bound, a column and a number", fields)
        if rest[-1] not in draft.columns:
            raise unknown("column", rest[-1], draft.columns)
        if len(rest) == 1 or self._is_first_set(rest[0]):
            draft.set_bounds(draft.columns[rest[-1]], *bounds)
            if kind in ("BV", "LI", "UI"):
                draft.integers.add(draft.columns[rest[-1]])

    def _is_first_set(self, name: str) -> bool:
        """A file may hold alternative right-hand sides, ranges or bounds. The first one counts."""
        first = self._first_set.setdefault(self._section, name)
        if name != first:
            warning = f"{self._section} has several sets, and only the first, {first!r}, is used"
            if warning not in self._draft.warnings:
                self._draft.warnings.append(warning)
        return name == first

    def _settle_unstated_bounds(self) -> None:
        draft = self._draft
        binary = draft.integers - draft.lower.keys() - draft.upper.keys()
        draft.upper.update(dict.fromkeys(binary, 1.0))
        draft.warn_about(binary, "integer variables without bounds are taken to lie in [0, 1]")
        negative = {column for column, upper in draft.upper.items() if upper < 0}
        negative -= draft.lower.keys()
        draft.lower.update(dict.fromkeys(negative, -math.inf))
        draft.warn_about(negative, "a negative upper bound removes the default lower bound of 0")


def _row_bounds(kind: str, rhs: float, width: float | None) -> tuple[float, float]:
    if kind == "E":
        other = rhs + (width or 0.0)
        return possible_bounds(min(rhs, other), max(rhs, other))
    if kind == "L":
        return possible_bounds(-math.inf if width is None else rhs - abs(width), rhs)
    return possible_bounds(rhs, math.inf if width is None else rhs + abs(width))


def _expected(what: str, fields: Fields) -> LineError:
    return LineError(f"expected {what}, found {shown(' '.join(fields))}")
