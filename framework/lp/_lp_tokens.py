"""Splits a CPLEX LP file into section headings, labels, names, numbers and operators."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from framework.lp._model_builder import QUADRATIC, LineError, shown

_HEADINGS = {
    "maximize": r"max(imi[sz]e|imum)?",
    "minimize": r"min(imi[sz]e|imum)?",
    "rows": r"subject\s+to|such\s+that|st\.?|s\.t\.?|lazy\s+constraints",
    "bounds": r"bounds?",
    "general": r"gen(erals?)?|integers?",
    "binary": r"bin(ary|aries)?",
    "unsupported": r"semi(s|-continuous)?|sos[12]?|user\s+cuts|general\s+constraints|pwl(obj)?",
    "end": r"end",
}
ANY_HEADING = "|".join(f"(?P<{name}>{spellings})" for name, spellings in _HEADINGS.items())
_HEADING_ALONE = re.compile(rf"\s*+(?:{ANY_HEADING})\s*+:?\s*+$", re.IGNORECASE)
# Before an operator or a colon, such a word is the name of a variable or a row.
_HEADING_FIRST = re.compile(rf"(?:{ANY_HEADING})\s++(?![-+:<>=]|free\b)", re.IGNORECASE)
_SENSE_FIRST = re.compile(rf"\s*+(?:{ANY_HEADING})(?:\s*+:|\s)", re.IGNORECASE)
_COMMENT = re.compile(r"\\\*.*?\*\\|\\.*|/\*(?s:.*?)(?:\*/|\Z)")
_FIRST_LABEL = re.compile(r"\s*+([^\s:<>=]++)\s*+:")
_NAME = r"[^-+*^<>=:\s\d\[\],;][^-+*^<>=:\s]*+"
# Most of a file is terms in the plainest spelling. After a name, a run of them is a single token.
PLAIN_TERM = re.compile(
    r"\s++([-+])\s*+(?:(\d++\.?\d*+(?:[eE][-+]?\d++)?)\s++)?(?!(?i:inf))([A-Za-z_][\w.(),]*+)"
)
_TOKEN = re.compile(
    rf"""(?P<number>(?:\d++(?:[.,]\d*+)*+|\.\d++)(?:[eE][-+]?\d++)?)
    |(?P<label>{_NAME})\s*+:
    |(?P<name>{_NAME})(?P<terms>(?:{PLAIN_TERM.pattern}(?=\s*+$|\s++[-+<>=]))++)?
    |(?P<refused>->|<->|[\[^])
    |(?P<sign>[-+])
    |(?P<relation>[<>]=?|=[<>=]?)
    |(?P<other>\S)""",
    re.VERBOSE,
)
_LP_SOLVE = "a final ';' belongs to lp_solve's format; save the model as CPLEX LP or as MPS"
_INDICATOR = "indicator constraints are not supported"
_REFUSALS = {
    "[": QUADRATIC,
    "^": QUADRATIC,
    "->": _INDICATOR,
    "<->": _INDICATOR,
}


class Token(NamedTuple):
    kind: str
    text: str
    line: int

    def __str__(self) -> str:
        return "the end of the file" if self.kind == "nothing" else shown(self.text)


def tokenize(text: str) -> Iterator[Token]:
    """The tokens, beginning with the objective's heading, and then "nothing" for ever."""
    last_line = 0
    for line_number, line in enumerate(_COMMENT.sub(_blank, text).split("\n"), 1):
        if not line or line.isspace():
            continue
        heading = _heading(line, line_number, is_first=not last_line)
        if line.rstrip().endswith(";"):
            raise LineError(_LP_SOLVE, line_number)
        last_line, position = line_number, heading.end() if heading else 0
        if heading:
            yield Token(str(heading.lastgroup), heading[0].strip(), line_number)
        if label := _FIRST_LABEL.match(line, position):  # here a label may be nearly anything
            yield Token("label", label[1], line_number)
            position = label.end()
        for match in _TOKEN.finditer(line, position):
            kind = str(match.lastgroup)
            if kind == "refused":
                raise LineError(_REFUSALS[match[0]], line_number)
            if kind == "terms":
                yield Token("name", match["name"], line_number)
            yield Token(kind, match[kind], line_number)
    while True:
        yield Token("nothing", "", last_line)


def _blank(comment: re.Match[str]) -> str:
    """What stands in for a comment, so that the lines keep their numbers."""
    if comment[0].startswith("/*") and not comment[0].endswith("*/", 2):
        line_number = comment.string.count("\n", 0, comment.start()) + 1
        raise LineError("the comment that begins with /* has no */", line_number)
    return "\n" * comment[0].count("\n") or " "


def _heading(line: str, line_number: int, *, is_first: bool) -> re.Match[str] | None:
    if not is_first:
        return _HEADING_ALONE.match(line) or _HEADING_FIRST.match(line)
    heading = _SENSE_FIRST.match(f"{line} ")
    if heading is None or heading.lastgroup not in ("maximize", "minimize"):
        expected = "an MPS file begins with NAME or ROWS, and an LP file with Minimize or Maximize"
        raise LineError(f"not a model: {expected}; found {shown(line.strip())}", line_number)
    return heading
