"""Plain data to typed objects and back. Nothing is coerced, and every refusal has a path."""

from __future__ import annotations

import numbers
import sys
from collections.abc import Callable, Mapping
from functools import lru_cache
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Literal, NewType, TypeVar, Union, get_args, get_origin

import attrs

from framework._component import Component
from framework._errors import InputError, suggestion
from framework._registry import Registry

T = TypeVar("T")
JSON = NewType("JSON", object)
"""Anything that JSON can hold."""

_FLAGS = {"yes": True, "on": True, "true": True, "no": False, "off": False, "false": False}


class Spelled:
    """A number that remembers how it was typed, since a room may be called 1.10 or 007."""

    spelling: str


def structure(
    data: object, cls: type[T], *, registry: Registry | None = None, folder: Path | None = Path()
) -> T:
    """Build `cls`, an attrs class or a component interface, from data as YAML gives it.

    A component is written `name` or `{name: options}`. File paths are relative to `folder`; with
    `folder=None`, for input from strangers, they are refused.
    """
    return _structurer(registry, folder).converter.structure(data, cls)


def describe(value: object) -> Any:
    """The plain data that `structure` would turn back into `value`, less options left unset."""
    if attrs.has(type(value)):
        given = {
            field.alias: describe(getattr(value, field.name))
            for field in public_fields(type(value))
            if not _is_default(getattr(value, field.name), field)
        }
        if isinstance(value, Component):
            return {value.name: given} if given else value.name
        return given
    if isinstance(value, tuple | list):
        return [describe(item) for item in value]
    if isinstance(value, Mapping):
        return {key: describe(item) for key, item in value.items()}
    return str(value) if isinstance(value, Path) else value


def public_fields(cls: type) -> list[attrs.Attribute[Any]]:
    """The fields that a document may set, each under its `alias`."""
    return [f for f in attrs.fields(cls) if f.init and not f.metadata.get("internal")]


def is_union(annotation: Any) -> bool:
    return get_origin(annotation) in (Union, UnionType)


def is_component(annotation: Any) -> bool:
    return isinstance(annotation, type) and issubclass(annotation, Component)


def is_list_of_names(annotation: Any) -> bool:
    """Whether it is a list that one name may stand for."""
    member = get_args(annotation)[0]
    members = get_args(member) if is_union(member) else (member,)
    return any(member is str or get_origin(member) is Literal for member in members)


def _has_origin(*origins: object) -> Callable[[Any], bool]:
    return lambda annotation: get_origin(annotation) in origins


def _is_default(value: object, field: attrs.Attribute[Any]) -> bool:
    return not isinstance(value, Component) and value == field.default


@lru_cache(maxsize=16)
def _structurer(registry: Registry | None, folder: Path | None) -> _Structurer:
    return _Structurer(registry, folder)


class _Structurer:
    """cattrs dispatches on types; its own hooks give way to strict ones that keep a path."""

    def __init__(self, registry: Registry | None, folder: Path | None) -> None:
        import cattrs

        self._registry = registry
        self._folder = folder
        self.converter = cattrs.BaseConverter()
        leaves = {int: _integer, float: _real, bool: _flag, str: _text, Path: self._path}
        for cls, hook in leaves.items():
            self.converter.register_structure_hook(cls, hook)
        register: Any = self.converter.register_structure_hook_func  # the last to match wins
        register(attrs.has, self._record)
        register(is_component, self._component)
        register(is_union, self._union)
        register(_has_origin(Literal), _choice)
        register(_has_origin(tuple), self._tuple)
        register(_has_origin(dict, Mapping), self._mapping)
        register(lambda annotation: annotation is JSON, _json)

    def _at(self, key: str | int, value: object, annotation: Any) -> Any:
        try:
            return self.converter.structure(value, annotation)
        except InputError as error:
            raise error.under(key) from None

    def _record(self, value: Any, cls: type) -> Any:
        if isinstance(value, cls):
            return value
        fields = {str(field.alias): field for field in public_fields(attrs.resolve_types(cls))}
        if not isinstance(value, Mapping):
            raise _expected(f"keys and values ({', '.join(fields) or 'none are known'})", value)
        for key in value:
            if key not in fields:
                hint = suggestion(str(key), fields) if fields else "; it takes no options"
                raise InputError(f"unknown key {key!r}{hint}", (key,))
        for name, field in fields.items():
            if name not in value and field.default is attrs.NOTHING:
                raise InputError(f"{name!r} is missing")
        return cls(**{key: self._at(key, item, fields[key].type) for key, item in value.items()})

    def _component(self, value: Any, interface: type[Component]) -> Any:
        if isinstance(value, interface):
            return value
        if isinstance(value, str):
            value = {value: None}
        if not (isinstance(value, Mapping) and len(value) == 1):
            raise _expected(f"one {interface.kind}, as `name` or `name: {{option: value}}`", value)
        ((name, options),) = value.items()
        cls: type = (self._registry or Registry.installed()).find(interface, name)
        try:
            return self._record({} if options is None else options, cls)
        except InputError as error:
            raise error.under(name) from None

    def _union(self, value: object, annotation: Any) -> Any:
        members = get_args(annotation)
        if value is None and NoneType in members:
            return None
        errors = []
        for member in members:
            if member is not NoneType:
                try:
                    return self.converter.structure(value, member)
                except InputError as error:
                    errors.append(error)
        # The member that got furthest is the one that was meant.
        raise max(errors, key=lambda error: (bool(error.place), len(error.path)))

    def _tuple(self, value: object, annotation: Any) -> tuple[Any, ...]:
        members = get_args(annotation)
        if members[-1] is not Ellipsis:
            if not isinstance(value, list | tuple) or len(value) != len(members):
                raise _expected(f"a list of {len(members)}", value)
            return tuple(map(self._at, range(len(value)), value, members))
        if value is None:  # a key whose items are all commented out
            return ()
        if isinstance(value, str) and is_list_of_names(annotation):
            value = [value]
        if not isinstance(value, list | tuple):
            raise _expected("a list", value)
        return tuple(self._at(index, item, members[0]) for index, item in enumerate(value))

    def _mapping(self, value: object, annotation: Any) -> dict[str, Any]:
        if not isinstance(value, Mapping):
            raise _expected("keys and values", value)
        member = get_args(annotation)[1]
        return {str(key): self._at(str(key), item, member) for key, item in value.items()}

    def _path(self, value: object, _: type) -> Path:
        if not isinstance(value, str | Path) or "\0" in str(value):
            raise _expected("a file path", value)
        if self._folder is None:
            raise InputError("a file path is not accepted here")
        return self._folder / str(value).replace("\\", "/")  # as configs from Windows have them


def _integer(value: object, _: type) -> int:
    if isinstance(value, float) and value.is_integer():
        return int(value)
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise _expected("a whole number", value)
    return int(value)


def _real(value: object, _: type) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float | numbers.Real):
        raise _expected("a number", value)
    if not value < sys.float_info.max or value < -sys.float_info.max:  # NaN fails the first test
        raise _expected("a finite number", value)
    return float(value)


def _flag(value: object, _: type) -> bool:
    if (flag := _FLAGS.get(str(value).lower())) is None:
        raise _expected("true or false", value)
    return flag


def _text(value: object, _: type) -> str:
    if isinstance(value, Spelled):
        return value.spelling
    if not isinstance(value, str):
        raise _expected("text", value)
    return value


def _choice(value: object, annotation: Any) -> Any:
    choices = get_args(annotation)
    if value not in choices:
        raise InputError(f"{_shown(value)} is unknown{suggestion(str(value), map(str, choices))}")
    return choices[choices.index(value)]


def _json(value: object, _: object = None) -> object:
    if isinstance(value, Mapping):
        return {str(key): _json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_json(item) for item in value]
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, numbers.Real):
        return int(value) if isinstance(value, numbers.Integral) else _real(value, float)
    return str(value)  # text, and what YAML takes for a date


def _expected(what: str, value: object) -> InputError:
    return InputError(f"expected {what}, found {_shown(value)}")


def _shown(value: object) -> str:
    if isinstance(value, Mapping):
        return f"the keys {', '.join(map(str, value))}"[:80] if value else "no keys"
    if isinstance(value, list | tuple):
        return f"a list of {len(value)}"
    return "nothing" if value is None else repr(value)[:80]
