"""What this service offers, from the installed plugins: for forms, and for OpenAPI."""

from __future__ import annotations

import inspect
import json
from typing import Any, TypeVar

import attrs

from framework import Component, Registry, json_schema
from framework.layout import Exporter, LayoutJob, Reader, Strategy
from framework_service._edits import Edit
from framework_service._requests import KEYS, PIPELINE_KEYS
from framework_service._settings import Limits
from framework_service._uploads import SITE_KEYS

Json = dict[str, Any]
C = TypeVar("C", bound=Component)
_NATIVE_SUFFIXES = (".yaml", ".yml", ".json")


def strategies() -> Json:
    """The content of strategies.json."""
    offered = [_entry(cls) | {"parameters": json_schema(cls)} for cls in _available(Strategy)]
    return {"default": "auto", "strategies": sorted(offered, key=lambda entry: entry["name"])}


def capabilities(limits: Limits) -> Json:
    """The content of service.json."""
    suffixes = [suffix for cls in _available(Reader) for suffix in cls.suffixes]
    return {
        "formats": [_entry(cls) for cls in _available(Exporter)],
        "suffixes": [*suffixes, *_NATIVE_SUFFIXES],
        "limits": attrs.asdict(limits),
    }


def names(interface: type[C]) -> list[str]:
    return [cls.name for cls in _available(interface)]


def request_schemas(limits: Limits) -> Json:
    """OpenAPI's schemas for requests, taken from the schema of a config."""
    definitions = _definitions(LayoutJob) | _definitions(Edit)
    fields = definitions.pop("LayoutJob")["properties"]
    fields["time_limit"]["maximum"] = limits.search_seconds
    pipeline = _record({key: fields[key] for key in PIPELINE_KEYS})
    session = {key: fields[key] for key in KEYS} | {
        "blueprint": reference("Blueprint"),
        "strategy": {"anyOf": [reference("Strategy"), reference("Pipeline"), {"type": "null"}]},
    }
    new_session = _record(session) | {"required": ["blueprint"]}
    site = _record({key: definitions["Blueprint"]["properties"][key] for key in SITE_KEYS})
    return definitions | {"Pipeline": pipeline, "NewSession": new_session, "Site": site}


def reference(name: str) -> Json:
    return {"$ref": f"#/components/schemas/{name}"}


def request_body(media_type: str, schema: Json) -> Json:
    return {"requestBody": {"required": True, "content": {media_type: {"schema": schema}}}}


def _definitions(cls: type) -> Json:
    text = json.dumps(json_schema(cls)).replace("#/$defs/", "#/components/schemas/")
    return dict(json.loads(text)["$defs"])


def _record(properties: Json) -> Json:
    return {"type": "object", "properties": properties, "additionalProperties": False}


def _available(interface: type[C]) -> list[type[C]]:
    return [cls for cls in Registry.installed().components(interface) if not cls.unavailable()]


def _entry(cls: type[Component]) -> Json:
    summary = inspect.cleandoc(cls.__doc__ or "").split("\n\n")[0]
    return {"name": cls.name, "description": " ".join(summary.split())}
