"""The reference of commands and of components, as Markdown made from their declarations."""

import inspect
import json
import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any

import attrs
from typer.main import get_command

from framework import Component, Registry, describe, json_schema
from framework.cli import _application

_TYPES = {"integer": "whole number", "boolean": "true or false", "string": "text"}
_BOUNDS = {"minimum": "at least", "exclusiveMinimum": "over", "maximum": "at most"}


def commands() -> Iterator[str]:
    yield from _command(get_command(_application()), "framework")


def components() -> Iterator[str]:
    for kind, classes in groupby(Registry.installed().components(Component), lambda c: c.kind):
        yield f"## {'Strategies' if kind == 'strategy' else kind.capitalize() + 's'}\n"
        for cls in sorted(classes, key=lambda cls: cls.name):
            yield from _component(cls)


def _command(command: Any, path: str) -> Iterator[str]:
    children = getattr(command, "commands", {})
    arguments = [p for p in command.params if p.param_type_name == "argument"]
    usage = [path, *map(_spelling, arguments), *["[OPTIONS]"] * (command.params != arguments)]
    yield f"{'#' * max(2, len(path.split()))} {path}\n"
    yield f"```text\n{' '.join(usage + ['COMMAND'] * bool(children))}\n```\n"
    yield f"{inspect.cleandoc(command.help or '')}\n"
    rows = ((f"`{_spelling(p)}`", _flag_default(p), p.help or "") for p in command.params)
    yield from _table(("Argument", "Default", "Meaning"), rows)
    for name, child in children.items():
        yield from _command(child, f"{path} {name}")


def _spelling(parameter: Any) -> str:
    more = "..." * (parameter.multiple or parameter.nargs < 0)
    if parameter.param_type_name == "argument":
        word = parameter.name.upper() + more
        return word if parameter.required else f"[{word}]"
    flags = " / ".join(parameter.opts + parameter.secondary_opts)
    value = parameter.metavar or parameter.opts[0].rpartition("-")[2].upper()
    return flags if parameter.is_flag else f"{flags} {value}{more}"


def _flag_default(parameter: Any) -> str:
    if parameter.required:
        return "required"
    default = parameter.default
    is_unset = default is False or default in (None, "") or callable(default)
    return "" if is_unset else f"`{default}`"


def _component(cls: type[Component]) -> Iterator[str]:
    served = f" for {', '.join(cls.kernels)}" if cls.kind == "pricer" else ""
    yield f"### `{cls.name}`{served}\n\n{inspect.cleandoc(cls.__doc__)}\n"
    if cls.kind == "reader":
        yield f"It reads files that end in {_listed(cls.suffixes)}.\n"
    if cls.unsupported:
        yield f"It refuses a blueprint with these features: {_listed(cls.unsupported)}.\n"
    if cls.install_with:
        yield f'It needs `pip install "{cls.install_with}"`.\n'
    fields = {field.alias: field for field in attrs.fields(cls)}
    rows = (
        (f"`{name}`", _values(schema), _default(fields[name]), schema.get("description", ""))
        for name, schema in json_schema(cls)["properties"].items()
    )
    yield from _table(("Option", "Values", "Default", "Meaning"), rows)


def _values(schema: dict[str, Any]) -> str:
    match schema:
        case {"anyOf": members}:
            kind = " or ".join(_values(item) for item in members if item.get("type") != "null")
        case {"enum": choices}:
            kind = _listed(choices)
        case {"$ref": reference}:
            kind = f"`{reference.rpartition('/')[2]}`"
        case {"prefixItems": items}:
            kind = f"[{', '.join(map(_values, items))}]"
        case {"items": item}:
            kind = f"list of {_values(item)}"
        case {"additionalProperties": item}:
            kind = f"mapping to {_values(item)}"
        case _:
            kind = _TYPES.get(schema["type"], schema["type"])
    bounds = (f"{words} {schema[key]:,}" for key, words in _BOUNDS.items() if key in schema)
    if "minimum" in schema and "maximum" in schema:
        return f"{kind} from {schema['minimum']:,} to {schema['maximum']:,}"
    return ", ".join([kind, *bounds])


def _default(field: attrs.Attribute) -> str:
    if field.default is attrs.NOTHING:
        return "required"
    is_made = isinstance(field.default, attrs.Factory)
    value = describe(field.default.factory() if is_made else field.default)
    as_yaml = re.sub(r'"([\w.-]+)"', r"\1", json.dumps(value))
    return "" if value is None else f"`{as_yaml}`"


def _listed(words: Iterable[object]) -> str:
    return ", ".join(f"`{word}`" for word in words)


def _table(headings: tuple[str, ...], rows: Iterable[tuple[str, ...]]) -> Iterator[str]:
    if listed := list(rows):
        for row in (headings, ("---",) * len(headings), *listed):
            yield "| " + " | ".join(cell.replace("|", r"\|") for cell in row) + " |"
        yield ""
