"""Plain data to typed objects and back. Nothing is coerced, and every refusal has a path."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Literal, NewType, TypeVar, Union, get_args, get_origin

import attrs

from framework._component import Component
from framework._errors import InputError, suggestion
from framework._leaves import as_choice, as_flag, as_integer, as_json, as_real, as_text, expected
from framework._notation import read_in, rectangle_in
from framework._registry import Registry
from framework._units import Unit

T = TypeVar("T")
JSON = NewType("JSON", object)
"""Anything that JSON can hold."""
Mark = Literal["units", "length", "area", "rectangle"]


def structure(
    data: object, cls: type[T], *, registry: Registry | None = None, folder: Path | None = Path()
) -> T:
    """Build `cls`, an attrs class or a component interface, from data as YAML gives it.

    A component is written `name` or `{name: options}`. File paths are relative to `folder`; with
    `folder=None`, for input from strangers, they are refused.
    """
    return _structurer(registry, folder).converter.structure(data, cls)


def structure_in(units: str, data: object, cls: type[T]) -> T:
    """`structure`, for a part of a record that is in `units`."""
    return _structurer(None, None, units).converter.structure(data, cls)


def marked(mark: Mark, field: Any) -> Any:
    """`field`, which takes values as people type them.

    The numbers in a "length" or an "area" may carry a unit, and are converted into the "units" of
    the record round them. A "rectangle" is a record that a size such as 8 x 15 may stand for.
    """
    field.metadata["mark"] = mark
    return field


def mark_of(field: attrs.Attribute[Any]) -> Mark | None:
    return field.metadata.get("mark")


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


@lru_cache(maxsize=128)
def _structurer(
    registry: Registry | None, folder: Path | None, units: str = "", mark: Mark | None = None
) -> _Structurer:
    return _Structurer(registry, folder, units, mark)


class _Structurer:
    """cattrs dispatches on types; its own hooks give way to strict ones that keep a path."""

    def __init__(
        self, registry: Registry | None, folder: Path | None, units: str, mark: Mark | None
    ) -> None:
        import cattrs

        self._registry = registry
        self._folder = folder
        self._units = units
        self._mark = mark if units else None
        self.converter = cattrs.BaseConverter()
        leaves = {
            int: as_integer,
            float: self._number,
            bool: as_flag,
            str: as_text,
            Path: self._path,
        }
        for cls, hook in leaves.items():
            self.converter.register_structure_hook(cls, hook)
        register: Any = self.converter.register_structure_hook_func  # the last to match wins
        register(attrs.has, self._record)
        register(is_component, self._component)
        register(is_union, self._union)
        register(_has_origin(Literal), as_choice)
        register(_has_origin(tuple), self._tuple)
        register(_has_origin(dict, Mapping), self._mapping)
        register(lambda annotation: annotation is JSON, as_json)

    def _at(self, key: str | int, value: object, annotation: Any) -> Any:
        try:
            return self.converter.structure(value, annotation)
        except InputError as error:
            raise error.under(key) from None

    def _record(self, value: Any, cls: type) -> Any:
        if isinstance(value, cls):
            return value
        if isinstance(value, str) and self._mark == "rectangle":
            value = rectangle_in(self._units, value)
        fields = {str(field.alias): field for field in public_fields(attrs.resolve_types(cls))}
        if not isinstance(value, Mapping):
            raise expected(f"keys and values ({', '.join(fields) or 'none are known'})", value)
        for key in value:
            if key not in fields:
                hint = suggestion(str(key), fields) if fields else "; it takes no options"
                raise InputError(f"unknown key {key!r}{hint}", (key,))
        for name, field in fields.items():
            if name not in value and field.default is attrs.NOTHING:
                raise InputError(f"{name!r} is missing")
        return cls(**dict(self._values(value, fields)))

    def _values(
        self, given: Mapping[str, object], fields: Mapping[str, attrs.Attribute[Any]]
    ) -> Iterator[tuple[str, Any]]:
        units = self._units
        for key, field in fields.items():
            if mark_of(field) == "units":
                units = self._at(key, given.get(key, field.default), field.type)
        for key, item in given.items():
            inner = _structurer(self._registry, self._folder, units, mark_of(fields[key]))
            yield key, inner._at(key, item, fields[key].type)

    def _number(self, value: object, cls: type) -> float:
        is_measured = self._mark in ("length", "area")
        if is_measured and isinstance(value, str) and any(map(str.isnumeric, value)):
            return read_in(Unit(self._units, is_square=self._mark == "area"), value)
        return as_real(value, cls)

    def _component(self, value: Any, interface: type[Component]) -> Any:
        if isinstance(value, interface):
            return value
        if isinstance(value, str):
            value = {value: None}
        if not (isinstance(value, Mapping) and len(value) == 1):
            raise expected(f"one {interface.kind}, as `name` or `name: {{option: value}}`", value)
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
                raise expected(f"a list of {len(members)}", value)
            return tuple(map(self._at, range(len(value)), value, members))
        if value is None:  # a key whose items are all commented out
            return ()
        if isinstance(value, str) and is_list_of_names(annotation):
            value = [value]
        if not isinstance(value, list | tuple):
            raise expected("a list", value)
        return tuple(self._at(index, item, members[0]) for index, item in enumerate(value))

    def _mapping(self, value: object, annotation: Any) -> dict[str, Any]:
        if not isinstance(value, Mapping):
            raise expected("keys and values", value)
        member = get_args(annotation)[1]
        return {str(key): self._at(str(key), item, member) for key, item in value.items()}

    def _path(self, value: object, _: type) -> Path:
        if not isinstance(value, str | Path) or "\0" in str(value):
            raise expected("a file path", value)
        if self._folder is None:
            raise InputError("a file path is not accepted here")
        return self._folder / str(value).replace("\\", "/")  # as configs from Windows have them
