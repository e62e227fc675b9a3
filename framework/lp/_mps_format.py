"""Fixed and free MPS."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from framework.lp._model_builder import (
    QUADRATIC,
    LineError,
    ModelBuilder,
    coefficient,
    expected,
    number,
    shown,
    unknown,
)
from framework.lp._mps_bounds import INTEGER_BOUNDS, parse_bound, row_bounds, settle_unstated_bounds
from framework.lp._mps_bulk import MARKERS, NotPlainError, read_bounds, read_columns, read_rows
from framework.lp._mps_fields import Fields, comment_start, split_by_position

_REFUSED = {
    **dict.fromkeys(("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX"), QUADRATIC),
    **{
        section: f"the section {section} is not supported: the model must be linear"
        for section in ("CSECTION", "GENCONS", "INDICATORS", "PWLOBJ", "SETS", "SOS")
    },
}
_WITH_ARGUMENT = {"NAME", "OBJNAME", "OBJSENS", "OBJSENSE", "CSECTION", "QCMATRIX", "QSECTION"}
_SENSE_COMMENT = re.compile(r"\*\s*SENSE\s*:\s*(\w+)", re.IGNORECASE)
_PLAIN_HEADING = re.compile(r"\n(ROWS|COLUMNS|RHS|RANGES|BOUNDS|ENDATA) *+(?=\n|$)")
_GLPK_HEADER = re.compile(r"\* Problem:.*\n\* Class: .*\n(?:\*.*\n)*?\* Format: +\w+ MPS")
_NO_ENDATA = "the file ends without ENDATA, so it may be truncated"


def parse_mps(text: str) -> ModelBuilder:
    """Read fields as separated by blanks, or failing that by position, where names have blanks."""
    if "ENDATA" not in text and "ENDATA" not in text.upper():
        raise LineError(_NO_ENDATA, text.rstrip().count("\n") + 1)
    errors = []
    for split in (str.split, split_by_position):
        try:
            return _with_writers_constant(_MpsParser(split).parse(text), text)
        except LineError as error:
            errors.append(error)
    raise max(errors, key=lambda error: error.line)  # the reading that got further was meant


def _with_writers_constant(model: ModelBuilder, text: str) -> ModelBuilder:
    if model.constant and _GLPK_HEADER.match(text):
        model.constant = -model.constant
        model.warnings.append(
            f"the header is GLPK's, so the objective's constant is taken as {model.constant:g}, "
            "its right-hand side; other tools give it the opposite sign"
        )
    return model


class _MpsParser:
    def __init__(self, split: Callable[[str], Fields]) -> None:
        self._split = split
        self._lines_read = 0
        self._model = ModelBuilder()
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

    def parse(self, text: str) -> ModelBuilder:
        preamble, *sections = _PLAIN_HEADING.split(text)
        self._read_lines(preamble.split("\n"))
        for heading, section in zip(sections[::2], sections[1::2], strict=True):
            self._read_lines([heading])
            try:
                self._read_whole(section)
                self._lines_read += section.count("\n")
            except NotPlainError:
                self._read_lines(section.split("\n")[1:])
        if self._section != "ENDATA":
            raise LineError(_NO_ENDATA, self._lines_read)
        settle_unstated_bounds(self._model)
        return self._model

    def _read_lines(self, lines: list[str]) -> None:
        for line in lines:
            self._lines_read += 1
            try:
                self._read(line, self._split(line))
            except LineError as error:
                raise LineError(error.cause, self._lines_read) from None

    def _read_whole(self, section: str) -> None:
        model, plain = self._model, self._split is str.split and self._section
        if plain == "ROWS" and not self._kinds:
            self._kinds = read_rows(section, model)
            free_rows = (name for name, kind in self._kinds.items() if kind == "N")
            self._objective = self._objective or next(free_rows, "")
        elif plain == "COLUMNS" and not model.columns:
            read_columns(section, model, self._kinds, self._objective)
        elif plain == "BOUNDS" and "BOUNDS" not in self._first_set:
            self._first_set["BOUNDS"] = read_bounds(section, model)
        else:
            raise NotPlainError

    def _read(self, line: str, fields: Fields) -> None:
        if "$" in line:
            del fields[comment_start(fields, self._section, self._kinds, self._model.columns) :]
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
        raise expected("a section, such as ROWS", fields)

    def _name(self, fields: Fields) -> None:
        if self._model.name:
            self._stray(fields)
        self._model.name = " ".join(fields)

    def _sense(self, fields: Fields) -> None:
        sense = " ".join(fields)
        if not re.fullmatch("(MAX|MIN)(IMI[SZ]E|IMUM)?", sense.upper()):
            raise LineError(f"the objective's sense must be MAX or MIN, not {shown(sense)}")
        self._model.maximize = sense.upper().startswith("MAX")

    def _objective_name(self, fields: Fields) -> None:
        self._objective = " ".join(fields)

    def _row(self, fields: Fields) -> None:
        if len(fields) != 2 or fields[0].upper() not in ("N", "L", "G", "E"):
            raise expected("N, L, G or E and a row's name", fields)
        kind, name = fields[0].upper(), fields[1]
        if name in self._kinds:
            raise LineError(f"there is already a row named {name!r}")
        self._kinds[name] = kind
        if kind != "N":
            self._model.add_row(name, *row_bounds(kind, 0.0, None))
        elif not self._objective:
            self._objective = name

    def _entries(self, fields: Fields) -> None:
        if fields[-1] in MARKERS:
            self._in_marker = MARKERS[fields[-1]]
            return
        if len(fields) not in (3, 5):
            raise expected("a column, then one or two rows with a number each", fields)
        model = self._model
        if fields[0] != self._column:
            self._begin_column(fields[0])
        column = model.columns[self._column]
        for row, text in self._pairs(fields[1:]):
            if row in self._rows_of_column:
                raise LineError(f"the column {self._column!r} has a second entry in {row!r}")
            self._rows_of_column.add(row)
            value = coefficient(text)
            if row in model.rows:
                model.add_entry(model.rows[row], column, value)
            elif row == self._objective:
                model.costs[column] = value

    def _begin_column(self, name: str) -> None:
        if name in self._model.columns:
            raise LineError(f"the entries of the column {name!r} must stand together")
        self._column, self._rows_of_column = name, set()
        column = self._model.add_column(name)
        if self._in_marker:
            self._model.integers.add(column)

    def _row_values(self, fields: Fields) -> None:
        if len(fields) > 5:
            raise expected("one or two rows with a number each", fields)
        if len(fields) % 2 and not self._is_first_set(fields.pop(0)):
            return
        model, values = self._model, self._values[self._section]
        for row, text in self._pairs(fields):
            value = number(text)
            if values.setdefault(row, value) != value:
                raise LineError(f"the row {row!r} has a second value in {self._section}")
            if row in model.rows:
                rhs, width = self._values["RHS"].get(row, 0.0), self._values["RANGES"].get(row)
                model.row_bounds[model.rows[row]] = row_bounds(self._kinds[row], rhs, width)
            elif row == self._objective and self._section == "RHS":
                model.constant = -coefficient(text)

    def _pairs(self, fields: Fields) -> Iterator[tuple[str, str]]:
        for index in range(0, len(fields), 2):
            if fields[index] not in self._kinds:
                raise unknown("row", fields[index], self._kinds)
            yield fields[index], fields[index + 1]

    def _bound(self, fields: Fields) -> None:
        model = self._model
        kind, set_name, name, lower, upper = parse_bound(fields, model.columns)
        if not set_name and name not in model.columns:  # that may be the set, with no column
            raise unknown("column", name, model.columns)
        if not set_name or self._is_first_set(set_name):
            column = model.declared_column(name)
            model.set_bounds(column, lower, upper)
            if kind in INTEGER_BOUNDS:
                model.integers.add(column)

    def _is_first_set(self, name: str) -> bool:
        """A file may hold alternative right-hand sides, ranges or bounds. The first one counts."""
        first = self._first_set.setdefault(self._section, name)
        if name != first:
            warning = f"{self._section} has several sets, and only the first, {first!r}, is used"
            if warning not in self._model.warnings:
                self._model.warnings.append(warning)
        return name == first
