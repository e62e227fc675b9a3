"""The CPLEX LP format."""

from __future__ import annotations

import itertools
import math
from typing import NamedTuple

from framework.lp._lp_tokens import PLAIN_TERM, Token, tokenize
from framework.lp._model_builder import (
    QUADRATIC,
    LineError,
    ModelBuilder,
    coefficient,
    number,
    possible_bounds,
)

UPPER_HALF = "~upper"
"""Ends the name of a row that repeats the one before it, to give it an upper bound as well."""
_WITHIN_SECTION = ("label", "name", "terms", "number", "sign", "relation", "other")
_MIRRORED = {"<": ">", ">": "<", "=": "="}


class _Sum(NamedTuple):
    terms: dict[int, float]
    constant: float


def parse_lp(text: str) -> ModelBuilder:
    parser = _LpParser(text)
    try:
        return parser.parse()
    except LineError as error:
        raise LineError(error.cause, error.line or parser.last.line) from None


class _LpParser:
    def __init__(self, text: str) -> None:
        self._model = ModelBuilder()
        self._tokens = tokenize(text)
        self.last = self._next = next(self._tokens)
        self._upper_half: tuple[str, dict[int, float]] | None = None
        """The name and terms of a row that would complete the last one."""

    def parse(self) -> ModelBuilder:
        statements = {
            "rows": self._row,
            "bounds": self._bound,
            "general": self._integer,
            "binary": self._binary,
        }
        self._objective()
        while (heading := self._take()).kind not in ("end", "nothing"):
            if heading.kind in ("maximize", "minimize"):
                raise LineError("a model can have only one objective")
            while self._next.kind in _WITHIN_SECTION or self._is_listed_variable(heading.kind):
                if heading.kind not in statements:
                    raise LineError(f"the section {heading} is not supported")
                statements[heading.kind]()
        if heading.kind == "nothing" and not self._model.rows:
            raise LineError("the file ends before any row and without End, so it may be truncated")
        if heading.kind == "nothing":
            self._model.warnings.append("the file ends without End, so it may be truncated")
        elif self._next.kind != "nothing":
            raise self._expected("nothing after End")
        self._name_rows()
        return self._model

    def _objective(self) -> None:
        self._model.maximize = self._take().kind == "maximize"
        self._accept("label")
        self._model.costs, self._model.constant = self._sum()
        if math.isinf(self._model.constant):
            raise LineError("the objective's constant must be finite")
        if self._next.kind in _WITHIN_SECTION:
            raise self._expected("+, - or Subject To")

    def _row(self) -> None:
        label = self._accept("label")
        left, relation = self._sum(), self._relation()
        if left.terms:
            body, limits = left, [(relation, self._constant())]
        else:
            if self._next.kind not in ("sign", "number", "name"):
                raise self._expected("a number or a variable")
            body, limits = self._sum(one_constant=True), [(_MIRRORED[relation], left.constant)]
            if self._next.kind == "relation":
                limits.append((self._relation(), self._constant()))
        if self._next.line == self.last.line and self._next.kind not in ("label", "nothing"):
            raise self._expected("the row to end after one number on the right")
        lower, upper = _interval([(side, value - body.constant) for side, value in limits])
        name = label.text if label else f" {len(self._model.rows)}"  # no label has a blank
        try:
            self._add_row(name, body.terms, lower, upper)
        except LineError as error:
            raise LineError(error.cause, (label or self.last).line) from None

    def _add_row(
        self, name: str, terms: dict[int, float], lower: float | None, upper: float | None
    ) -> None:
        model, is_upper_half = (
            self._model,
            lower is None and (name, terms) == self._upper_half,
        )
        self._upper_half = (name + UPPER_HALF, terms) if upper is None else None
        bounds = -math.inf if lower is None else lower, math.inf if upper is None else upper
        if is_upper_half:
            model.row_bounds[-1] = possible_bounds(model.row_bounds[-1][0], bounds[1])
        else:
            model.add_row_entries(model.add_row(name, *bounds), terms)

    def _name_rows(self) -> None:
        """A row without a label is called c and its number, as in CPLEX."""
        rows = self._model.rows
        names = [f"c{index + 1}" if name[0] == " " else name for name, index in rows.items()]
        for (given, index), name in zip(rows.items(), names, strict=True):
            while name != given and name in rows:
                names[index] = name = f"{name}_"
        self._model.rows = {name: index for index, name in enumerate(names)}

    def _bound(self) -> None:
        limits = []
        if self._next.kind != "name" or _is_infinity(self._next):
            value = self._constant()
            limits.append((_MIRRORED[self._relation()], value))
        column = self._declared_column()
        if not limits and self._next.text.lower() == "free":
            self._take()
            limits = [(">", -math.inf), ("<", math.inf)]
        elif not limits or self._next.kind == "relation":
            limits.append((self._relation(), self._constant()))
        self._model.set_bounds(column, *_interval(limits))

    def _integer(self) -> int:
        column = self._declared_column()
        self._model.integers.add(column)
        return column

    def _binary(self) -> None:
        model, column = self._model, self._integer()
        lower, upper = model.lower.get(column, 0.0), model.upper.get(column, 1.0)
        model.set_bounds(column, max(lower, 0.0), min(upper, 1.0))

    def _sum(self, *, one_constant: bool = False) -> _Sum:
        """Terms for as long as signs join them. `one_constant`: a leading number is all of it."""
        terms: dict[int, float] = {}
        constant, more = 0.0, self._next.kind in ("sign", "number", "name")
        while more:
            factor, name = self._term()
            if name:
                column = self._model.add_column(name)
                terms[column] = terms.get(column, 0.0) + factor
            else:
                constant += factor
            if self._next.kind == "terms":
                self._add_plain_terms(self._take().text, terms)
            more = self._next.kind == "sign" and (bool(terms) or not one_constant)
        return _Sum(terms, constant)

    def _add_plain_terms(self, text: str, terms: dict[int, float]) -> None:
        columns = self._model.columns
        for sign, digits, name in PLAIN_TERM.findall(text):
            column = columns.setdefault(name, len(columns))
            terms[column] = terms.get(column, 0.0) + coefficient(sign + (digits or "1"))

    def _term(self) -> tuple[float, str]:
        """A coefficient and its variable. A constant has no name."""
        factor = self._sign()
        if _is_infinity(self._next):
            return factor * number(self._take().text), ""
        if digits := self._accept("number"):
            factor *= coefficient(digits.text)
            if self._next.text == "*":
                self._take()
            elif self._next.kind != "name":
                return factor, ""
        name = self._require("name", "a number or a variable").text
        if self._next.text == "*":
            raise LineError(f"{name!r} is multiplied by something, but {QUADRATIC}")
        return factor, name

    def _constant(self) -> float:
        sign = self._sign()
        token = self._take() if _is_infinity(self._next) else self._require("number", "a number")
        return sign * number(token.text)

    def _sign(self) -> float:
        sign = 1.0
        while token := self._accept("sign"):
            sign = -sign if token.text == "-" else sign
        return sign

    def _relation(self) -> str:
        return self._require("relation", "+, -, <=, >= or =").text.strip("=") or "="

    def _declared_column(self) -> int:
        return self._model.declared_column(self._require("name", "a variable").text)

    def _is_listed_variable(self, section: str) -> bool:
        """Whether what looks like the next heading is a variable in a list, such as `gen`."""
        token, model = self._next, self._model
        column = model.columns.get(token.text)
        if section not in ("general", "binary") or column is None or column in model.integers:
            return False
        following = next(self._tokens)
        self._tokens = itertools.chain([following], self._tokens)
        if token.kind == "end" and following.kind == "nothing":
            return False
        self._next = token._replace(kind="name")
        cause = f"{token} could be a heading, and is taken for the variable of that name"
        model.warnings.append(f"line {token.line}: {cause}; rename it to be sure")
        return True

    def _take(self) -> Token:
        self.last, self._next = self._next, next(self._tokens)
        return self.last

    def _accept(self, kind: str) -> Token | None:
        return self._take() if self._next.kind == kind else None

    def _require(self, kind: str, what: str) -> Token:
        if self._next.kind != kind:
            raise self._expected(what)
        return self._take()

    def _expected(self, what: str) -> LineError:
        hint = "; the file may be truncated" if self._next.kind == "nothing" else ""
        return LineError(f"expected {what}, found {self._next}{hint}", self._next.line)


def _is_infinity(token: Token) -> bool:
    return token.kind == "name" and token.text.lower() in ("inf", "infinity")


def _interval(limits: list[tuple[str, float]]) -> tuple[float | None, float | None]:
    """The lower and upper bound that relations such as `("<", 4)` state."""
    lower = [value for relation, value in limits if relation != "<"]
    upper = [value for relation, value in limits if relation != ">"]
    if len(lower) > 1 or len(upper) > 1:
        raise LineError("a range must be written as `low <= ... <= high`")
    return next(iter(lower), None), next(iter(upper), None)
