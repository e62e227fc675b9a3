"""Options: the fields of a component or a record that a document may set."""

from __future__ import annotations

from collections.abc import Callable
from types import UnionType
from typing import Any, Literal, NewType, Union, get_args, get_origin

import attrs

from framework._errors import InputError

JSON = NewType("JSON", object)
"""Anything that JSON can hold."""
Mark = Literal["units", "length", "area", "rectangle"]


def option(
    default: Any = attrs.NOTHING,
    help: str = "",
    *,
    factory: Callable[[], Any] | None = None,
    minimum: float | None = None,
    above: float | None = None,
    maximum: float | None = None,
) -> Any:
    """Declare a field once, for YAML validation, help text, the JSON Schema and the web form.

    `minimum` and `maximum` are inclusive bounds, and `above` is an exclusive one. `factory` makes
    the default when it is first needed, which a default that is another component requires.

    >>> @attrs.frozen
    ... class Grid:
    ...     step: float = option(0.3, "The spacing in metres.", above=0)
    >>> Grid(step=-1)
    Traceback (most recent call last):
    framework._errors.InputError: step: must be more than 0, not -1
    """

    def check_bounds(value: Any, *path: str) -> None:
        if value is None:
            return
        # Each test is negated so that NaN fails it.
        if minimum is not None and not value >= minimum:
            raise InputError(f"must be at least {minimum:,}, not {value:,}", path)
        if above is not None and not value > above:
            raise InputError(f"must be more than {above:,}, not {value:,}", path)
        if maximum is not None and not value <= maximum:
            raise InputError(f"must be at most {maximum:,}, not {value:,}", path)

    keywords = {
        "description": help or None,
        "minimum": minimum,
        "exclusiveMinimum": above,
        "maximum": maximum,
    }
    return attrs.field(
        default=attrs.Factory(factory) if factory else default,
        converter=freeze,
        validator=lambda _, field, value: check_bounds(value, field.name),
        metadata={
            "schema": {key: value for key, value in keywords.items() if value is not None},
            "check": check_bounds,
        },
    )


def freeze(value: Any) -> Any:
    """Lists become tuples, so that Python callers may write either."""
    return tuple(map(freeze, value)) if isinstance(value, list | tuple) else value


def marked(mark: Mark, field: Any) -> Any:
    """`field`, which takes values as people type them.

    The numbers in a "length" or an "area" may carry a unit, and are converted into the "units" of
    the record round them. A "rectangle" is a record that a size such as 8 x 15 may stand for.
    """
    field.metadata["mark"] = mark
    return field


def mark_of(field: attrs.Attribute[Any]) -> Mark | None:
    return field.metadata.get("mark")


def public_fields(cls: type) -> list[attrs.Attribute[Any]]:
    """The fields that a document may set, each under its `alias`."""
    return [f for f in attrs.fields(cls) if f.init and not f.metadata.get("internal")]


def is_union(annotation: Any) -> bool:
    return get_origin(annotation) in (Union, UnionType)


def is_list_of_names(annotation: Any) -> bool:
    """Whether it is a list that one name may stand for."""
    member = get_args(annotation)[0]
    members = get_args(member) if is_union(member) else (member,)
    return any(member is str or get_origin(member) is Literal for member in members)
