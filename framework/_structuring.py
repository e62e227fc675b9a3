"""Plain data to typed objects. A refusal lists every problem, each with its path."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from types import NoneType
from typing import Any, Literal, TypeVar, cast, get_args, get_origin

import attrs

from framework._declaration import Declaration, is_component
from framework._errors import InputError, Problems
from framework._hints import Hints
from framework._isolation import blaming
from framework._notation import read_in, rectangle_in
from framework._options import JSON, Mark, is_list_of_names, is_union, mark_of, public_fields
from framework._registry import Registry
from framework._scalars import (
    Spelled,
    as_choice,
    as_flag,
    as_integer,
    as_json,
    as_real,
    as_text,
    expected,
    expected_list,
)
from framework._units import Unit

T = TypeVar("T")
Fields = Mapping[str, "attrs.Attribute[Any]"]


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


def _has_origin(*origins: object) -> Callable[[Any], bool]:
    return lambda annotation: get_origin(annotation) in origins


def _built(cls: type, values: Mapping[str, object]) -> Any:
    try:
        return cls(**values)
    except InputError:
        raise
    except ValueError as error:  # which is how the validators of attrs refuse a value
        raise InputError(str(error.args[0] if error.args else "is not accepted")) from error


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

    def _each(self, items: Iterable[tuple[str | int, object, Any]]) -> list[Any]:
        """`items` are keys, each with its value and the type that this should have."""
        problems, values = Problems(), []
        for key, value, annotation in items:
            try:
                values.append(self.converter.structure(value, annotation))
            except InputError as error:
                problems.add(error.under(key))
        problems.refuse()
        return values

    def _record(self, value: Any, cls: type) -> Any:
        if isinstance(value, cls):
            return value
        if isinstance(value, str) and self._mark == "rectangle":
            value = rectangle_in(self._units, value)
        fields = {str(field.alias): field for field in public_fields(attrs.resolve_types(cls))}
        if not isinstance(value, Mapping):
            raise self._not_a_record(value, cls, list(fields))
        hints, problems = Hints.of(cls), Problems()
        meanings = hints.match_keys(value, fields, problems)
        required = (name for name, field in fields.items() if field.default is attrs.NOTHING)
        missing = [name for name in required if name not in meanings.values()]
        problems += (InputError(f"{name!r} is missing") for name in missing)
        inner, values = self._in_units_of(value, fields), {}
        for key, name in meanings.items():
            with problems.noting(key):
                values[name] = inner._field(value[key], fields[name], hints)
        if len(values) == len(value) and not missing:
            with problems.noting():
                record = _built(cls, values)
        problems.refuse()
        return record

    def _not_a_record(self, value: object, cls: type, keys: list[str]) -> InputError:
        """Its advice is for a value that would do under the first key, such as a bare pair."""
        error = expected(f"keys and values ({', '.join(keys) or 'none are known'})", value)
        with suppress(InputError):
            if keys and value:
                self._record({keys[0]: value}, cls)
                typed = str(value)[:80].replace("'", "")
                return InputError(f"{error.cause}; write it as {{{keys[0]}: {typed}}}")
        return error

    def _in_units_of(self, given: Mapping[str, object], fields: Fields) -> _Structurer:
        """The structurer for the values of a record, which may name units of its own."""
        for key, field in fields.items():
            if mark_of(field) == "units":
                units = field.default
                with suppress(InputError):  # it is reported with the other values
                    units = as_choice(given.get(key, units), field.type)
                return _structurer(self._registry, self._folder, str(units))
        return self

    def _field(self, value: object, field: attrs.Attribute[Any], hints: Hints) -> Any:
        inner = _structurer(self._registry, self._folder, self._units, mark_of(field))
        try:
            value = inner.converter.structure(value, cast(type, field.type))
        except InputError as error:
            raise hints.explain(str(field.alias), value, error) from None
        if check := field.metadata.get("check"):
            check(value)
        return value

    def _number(self, value: object, cls: type) -> float:
        is_measured = self._mark in ("length", "area")
        if is_measured and isinstance(value, str) and any(map(str.isnumeric, value)):
            return read_in(Unit(self._units, is_square=self._mark == "area"), value)
        return as_real(value, cls)

    def _component(self, value: Any, interface: type[Declaration]) -> Any:
        if isinstance(value, interface):
            return value
        if isinstance(value, str):
            value = {value: None}
        if not (isinstance(value, Mapping) and len(value) == 1):
            raise expected(f"one {interface.kind}, as `name` or `name: {{option: value}}`", value)
        ((name, options),) = value.items()
        cls: type[Declaration] = (self._registry or Registry.installed()).find(interface, name)
        try:
            with blaming(cls):
                return self._record({} if options is None else options, cls)
        except InputError as error:
            raise error.under(name) from None

    def _union(self, value: object, annotation: Any) -> Any:
        members = get_args(annotation)
        if value is None and NoneType in members:
            return None
        # Where text is welcome, a number in quotation marks stays text.
        barred = (int, float) if isinstance(value, str) and {str, Path} & set(members) else ()
        errors = []
        for member in members:
            if member is not NoneType and member not in barred:
                try:
                    return self.converter.structure(value, member)
                except InputError as error:
                    errors.append(error)
        # The member that got furthest is the one that was meant.
        raise max(
            errors, key=lambda error: (bool(error.place), len(error.path), "?" in error.cause)
        )

    def _tuple(self, value: object, annotation: Any) -> tuple[Any, ...]:
        members = get_args(annotation)
        if members[-1] is not Ellipsis:
            if not isinstance(value, list | tuple) or len(value) != len(members):
                raise expected_list(f"a list of {len(members)}", value)
            return tuple(self._each(zip(range(len(value)), value, members, strict=True)))
        if value is None:  # a key whose items are all commented out
            return ()
        if isinstance(value, str | Spelled) and is_list_of_names(annotation):
            value = [value]
        if not isinstance(value, list | tuple):
            raise expected_list("a list", value)
        return tuple(self._each((index, item, members[0]) for index, item in enumerate(value)))

    def _mapping(self, value: object, annotation: Any) -> dict[str, Any]:
        if not isinstance(value, Mapping):
            raise expected("keys and values", value)
        member = get_args(annotation)[1]
        items = self._each((str(key), item, member) for key, item in value.items())
        return dict(zip(map(str, value), items, strict=True))

    def _path(self, value: object, _: type) -> Path:
        if not isinstance(value, str | Path) or "\0" in str(value):
            raise expected("a file path", value)
        if self._folder is None:
            raise InputError("a file path is not accepted here")
        return self._folder / str(value).replace("\\", "/")  # as configs from Windows have them
