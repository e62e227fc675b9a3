"""Turns type annotations into JSON Schema."""

from __future__ import annotations

import json
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from itertools import chain, count
from pathlib import Path
from types import NoneType
from typing import Any, Literal, get_args, get_origin

import attrs

from framework._declaration import Declaration, describe, is_component, summary
from framework._options import Mark, is_list_of_names, is_union, mark_of, public_fields
from framework._origins import is_bundled

Schema = dict[str, Any]
_SCALARS = {
    int: "integer",
    float: "number",
    bool: "boolean",
    str: "string",
    Path: "string",
    NoneType: "null",
}
_TYPED = {"type": "string", "pattern": r"[\d¼-¾⅐-⅞]"}  # such as 2200 mm, or 8 x 15


class SchemaWriter:
    """`components` gives the classes that a config may name for an interface."""

    def __init__(self, components: Callable[[Any], Sequence[type[Declaration]]]) -> None:
        self.definitions: dict[str, Schema] = {}
        self._components = components
        self._keys: dict[type, str] = {}

    def write(self, annotation: Any, mark: Mark | None = None) -> Schema:
        origin, members = get_origin(annotation), get_args(annotation)
        if annotation is float and mark in ("length", "area"):
            return {"anyOf": [{"type": "number"}, _TYPED]}
        if attrs.has(annotation) and mark == "rectangle":
            return {"anyOf": [self._reference(annotation), _TYPED]}
        if annotation in _SCALARS:
            return {"type": _SCALARS[annotation]}
        if is_union(annotation):
            return {"anyOf": [self.write(member, mark) for member in members]}
        if origin is Literal:
            return {"enum": list(members)}
        if origin is tuple and members[-1] is Ellipsis:
            items = self.write(members[0], mark)
            several = {"type": "array", "items": items}
            return {"anyOf": [several, items]} if is_list_of_names(annotation) else several
        if origin is tuple:
            each = [self.write(member, mark) for member in members]
            return {"type": "array", "prefixItems": each, "minItems": len(each), "items": False}
        if origin in (dict, Mapping):
            return {"type": "object", "additionalProperties": self.write(members[1])}
        return self._reference(annotation) if attrs.has(annotation) else {}

    def record(self, cls: type) -> Schema:
        fields = public_fields(attrs.resolve_types(cls))
        return {
            "description": summary(cls),
            "type": "object",
            "properties": {field.alias: self._field(field) for field in fields},
            "required": [field.alias for field in fields if field.default is attrs.NOTHING],
            "additionalProperties": False,
        }

    def _field(self, field: attrs.Attribute[Any]) -> Schema:
        schema = self.write(field.type, mark_of(field)) | field.metadata.get("schema", {})
        if field.default is not attrs.NOTHING and not hasattr(field.default, "factory"):
            with suppress(TypeError, ValueError):  # JSON cannot hold it, as with infinity
                schema["default"] = json.loads(json.dumps(describe(field.default), allow_nan=False))
        return schema

    def _reference(self, cls: type) -> Schema:
        if cls not in self._keys:
            self._keys[cls] = key = self._free_key(cls)
            self.definitions[key] = {}  # claimed first, since components nest
            self.definitions[key] = self._interface(cls) if is_component(cls) else self.record(cls)
        return {"$ref": f"#/$defs/{self._keys[cls]}"}

    def _free_key(self, cls: type) -> str:
        """A third party's class goes by its full name, so that its `Room` is not the core's."""
        name = cls.__name__ if is_bundled(cls) else f"{cls.__module__}.{cls.__name__}"
        keys = chain([name], (f"{name}-{number}" for number in count(2)))
        return next(key for key in keys if key not in self.definitions)

    def _interface(self, interface: type) -> Schema:
        components = self._components(interface)
        with_options = {
            "type": "object",
            "properties": {
                cls.name: self.record(cls) | {"type": ["object", "null"]} for cls in components
            },
            "additionalProperties": False,
            "minProperties": 1,
            "maxProperties": 1,
        }
        return {"anyOf": [{"enum": sorted({cls.name for cls in components})}, with_options]}
