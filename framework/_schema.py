"""JSON Schema from the same declarations that validate a config."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from types import NoneType
from typing import Any, Literal, get_args, get_origin

import attrs

from framework._component import summary
from framework._options import (
    Mark,
    describe,
    is_component,
    is_list_of_names,
    is_union,
    mark_of,
    public_fields,
)
from framework._registry import Registry

Schema = dict[str, Any]
_LEAVES = {
    int: "integer",
    float: "number",
    bool: "boolean",
    str: "string",
    Path: "string",
    NoneType: "null",
}
_TYPED = {"type": "string", "pattern": r"[\d¼-¾⅐-⅞]"}  # such as 2200 mm, or 8 x 15


def json_schema(annotation: Any, *, registry: Registry | None = None) -> Schema:
    """The schema of what `structure` accepts for a type. For a component class, its options."""
    writer = _Writer(registry or Registry.installed())
    is_concrete = is_component(annotation) and hasattr(annotation, "name")
    schema = writer.record(annotation) if is_concrete else writer.write(annotation)
    dialect = "https://json-schema.org/draft/2020-12/schema"
    return {"$schema": dialect, **schema, "$defs": writer.definitions}


class _Writer:
    def __init__(self, registry: Registry) -> None:
        self.definitions: dict[str, Schema] = {}
        self._registry = registry

    def write(self, annotation: Any, mark: Mark | None = None) -> Schema:
        origin, members = get_origin(annotation), get_args(annotation)
        if annotation is float and mark in ("length", "area"):
            return {"anyOf": [{"type": "number"}, _TYPED]}
        if attrs.has(annotation) and mark == "rectangle":
            return {"anyOf": [self._reference(annotation), _TYPED]}
        if annotation in _LEAVES:
            return {"type": _LEAVES[annotation]}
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
            schema["default"] = describe(field.default)
        return schema

    def _reference(self, cls: type) -> Schema:
        if cls.__name__ not in self.definitions:
            self.definitions[cls.__name__] = {}  # claimed first, since components nest
            write = self._interface if is_component(cls) else self.record
            self.definitions[cls.__name__] = write(cls)
        return {"$ref": f"#/$defs/{cls.__name__}"}

    def _interface(self, interface: type) -> Schema:
        components: list[Any] = self._registry.components(interface)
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
