"""Strict checks of the single values in plain data."""

import numbers
import re
import sys
from collections.abc import Mapping
from typing import Any, get_args

from framework._errors import InputError, suggestion

_FLAGS = {"yes": True, "on": True, "true": True, "no": False, "off": False, "false": False}
_QUOTED_NUMBER = re.compile(r"[+-]?(\d{1,30}\.?\d{0,30}|\.\d{1,30})(e[+-]?\d{1,3})?", re.IGNORECASE)


class Spelled:
    """A number that remembers how it was typed, since a room may be called 1.10 or 007."""

    spelling: str


def as_integer(value: object, _: type) -> int:
    value = _unquoted(value)
    if isinstance(value, float) and value.is_integer():
        return int(value)
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise expected("a whole number", value)
    return int(value)


def as_real(value: object, _: type) -> float:
    value = _unquoted(value)
    if isinstance(value, bool) or not isinstance(value, int | float | numbers.Real):
        raise expected("a number", value)
    if not value < sys.float_info.max or value < -sys.float_info.max:  # NaN fails the first test
        raise expected("a finite number", value)
    return float(value)


def as_flag(value: object, _: type) -> bool:
    if (flag := _FLAGS.get(str(value).strip().lower())) is None:
        raise expected("true or false", value)
    return flag


def as_text(value: object, _: type) -> str:
    if isinstance(value, Spelled):
        return value.spelling
    if not isinstance(value, str):
        raise expected("text", value)
    return value


def as_choice(value: object, annotation: Any) -> Any:
    choices = get_args(annotation)
    if value in choices:
        return choices[choices.index(value)]
    if len(alike := [choice for choice in choices if is_spelt_like(value, choice)]) == 1:
        return alike[0]
    raise InputError(f"{_shown(value)} is unknown{suggestion(str(value), map(str, choices))}")


def is_spelt_like(typed: object, name: object) -> bool:
    """Whether they differ only in letter case and in how words are parted."""
    first, second = (re.sub(r"\s|(?<=\w)[_-]", "", str(word).casefold()) for word in (typed, name))
    return isinstance(typed, str) and first == second


def as_json(value: object, _: object = None) -> object:
    if isinstance(value, Mapping):
        return {str(key): as_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [as_json(item) for item in value]
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, numbers.Real):
        return int(value) if isinstance(value, numbers.Integral) else as_real(value, float)
    return str(value)  # text, and what YAML takes for a date


def expected(what: str, value: object) -> InputError:
    return InputError(f"expected {what}, found {_shown(value)}")


def expected_list(what: str, value: object) -> InputError:
    """The same, with advice where a list was typed in some other way."""
    advice = ""
    if isinstance(value, Mapping):
        advice = "; begin each item with a dash and a space"
    elif isinstance(value, str) and "," in value:
        advice = f"; write it as [{value[:80]}]"
    return InputError(expected(what, value).cause + advice)


def _unquoted(value: object) -> object:
    if not (isinstance(value, str) and _QUOTED_NUMBER.fullmatch(text := value.strip())):
        return value
    return int(text) if text.lstrip("+-").isdecimal() else float(text)


def _shown(value: object) -> str:
    if isinstance(value, Mapping):
        return f"the keys {', '.join(map(str, value))}"[:80] if value else "no keys"
    if isinstance(value, list | tuple):
        return f"a list of {len(value)}"
    return "nothing" if value is None else repr(value)[:80]
