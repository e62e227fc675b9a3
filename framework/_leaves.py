"""Strict checks of the single values in plain data."""

import numbers
import sys
from collections.abc import Mapping
from typing import Any, get_args

from framework._errors import InputError, suggestion

_FLAGS = {"yes": True, "on": True, "true": True, "no": False, "off": False, "false": False}


class Spelled:
    """A number that remembers how it was typed, since a room may be called 1.10 or 007."""

    spelling: str


def as_integer(value: object, _: type) -> int:
    if isinstance(value, float) and value.is_integer():
        return int(value)
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise expected("a whole number", value)
    return int(value)


def as_real(value: object, _: type) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float | numbers.Real):
        raise expected("a number", value)
    if not value < sys.float_info.max or value < -sys.float_info.max:  # NaN fails the first test
        raise expected("a finite number", value)
    return float(value)


def as_flag(value: object, _: type) -> bool:
    if (flag := _FLAGS.get(str(value).lower())) is None:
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
    if value not in choices:
        raise InputError(f"{_shown(value)} is unknown{suggestion(str(value), map(str, choices))}")
    return choices[choices.index(value)]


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


def _shown(value: object) -> str:
    if isinstance(value, Mapping):
        return f"the keys {', '.join(map(str, value))}"[:80] if value else "no keys"
    if isinstance(value, list | tuple):
        return f"a list of {len(value)}"
    return "nothing" if value is None else repr(value)[:80]
