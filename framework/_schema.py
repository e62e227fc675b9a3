"""JSON Schema from the same declarations that validate a config."""

from typing import Any

from framework._declaration import is_component
from framework._registry import Registry
from framework._schema_writer import Schema, SchemaWriter


def json_schema(annotation: Any, *, registry: Registry | None = None) -> Schema:
    """The schema of what `structure` accepts for a type. For a component class, its options."""
    writer = SchemaWriter((registry or Registry.installed()).components)
    is_concrete = is_component(annotation) and hasattr(annotation, "name")
    schema = writer.record(annotation) if is_concrete else writer.write(annotation)
    dialect = "https://json-schema.org/draft/2020-12/schema"
    return {"$schema": dialect, **schema, "$defs": writer.definitions}
