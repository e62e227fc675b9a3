"""Pins everything that plugins, configs and scripts rely on.

After a deliberate addition, write the snapshot again with: python tests/test_public_api.py
"""

import ast
import difflib
import importlib
import inspect
import json
import textwrap
from pathlib import Path

import attrs
from typer.main import get_command

from framework import Component, Registry, describe, hookspecs, json_schema
from framework.cli import _application
from support import PUBLIC_MODULES

SNAPSHOT = Path(__file__).with_name("public_api.txt")


def test_the_public_api_is_as_it_was_released():
    before = SNAPSHOT.read_text(encoding="utf-8").splitlines()
    changes = list(difflib.unified_diff(before, snapshot(), "snapshot", "now", lineterm="", n=2))
    assert not changes, "\n".join([*changes, "", __doc__])


def snapshot():
    lines = []
    for module in map(importlib.import_module, PUBLIC_MODULES):
        lines += [f"# {module.__name__}"]
        for name in sorted(module.__all__):
            lines += public_name(name, getattr(module, name))
    lines += ["# Hooks"]
    lines += members(source_of(hookspecs))
    lines += ["# Bundled components", *components()]
    return [*lines, "# Commands", *commands(get_command(_application()), "framework")]


def source_of(thing):
    # Annotations are compared as written: their reprs differ between releases of Python and NumPy.
    return ast.parse(textwrap.dedent(inspect.getsource(thing)))


def is_ours(thing):
    return getattr(thing, "__module__", "").startswith("framework.")


def public_name(name, value):
    if inspect.isclass(value):
        return public_class(value)
    if inspect.isroutine(value):
        return members(source_of(inspect.unwrap(value)))
    return [f"{name} = {value!r}" if " at 0x" not in repr(value) else name]


def public_class(cls):
    (definition,) = source_of(cls).body
    bases = list(map(ast.unparse, definition.bases))
    if cls is Component:  # a private base holds most of its members
        (base,) = source_of(cls.__base__).body
        bases, definition.body = list(map(ast.unparse, base.bases)), base.body + definition.body
    lines = [f"class {cls.__name__}({', '.join(bases)})"]
    fields = attrs.fields(cls) if attrs.has(cls) else ()
    made = [field for field in fields if not field.inherited and is_argument(field)]
    declared = members(definition, {field.name: field_default(field) for field in made})
    return lines + [f"    {line}" for line in declared]


def is_argument(field):
    return field.name[0] != "_" or "schema" in field.metadata


def field_default(field):
    facts = {k: v for k, v in field.metadata.get("schema", {}).items() if k != "description"}
    if field.default is not attrs.NOTHING:
        facts = {"default": default_of(field)} | facts
    if field.kw_only:
        facts["keyword"] = True
    return " ".join(f"{key}={value!r}" for key, value in facts.items())


def default_of(field):
    return describe(field.default.factory() if hasattr(field.default, "factory") else field.default)


def members(definition, fields=None):
    lines = []
    for node in definition.body:
        match node:
            case ast.FunctionDef(name) if name[0] != "_" or name in ("__init__", "__call__"):
                marks = "".join(f"@{ast.unparse(mark)} " for mark in node.decorator_list)
                returns = f" -> {ast.unparse(node.returns)}" if node.returns else ""
                lines.append(f"{marks}def {name}({ast.unparse(node.args)}){returns}")
            case ast.AnnAssign(ast.Name(name), annotation) if name in (fields or {}):
                argument = name.lstrip("_")
                lines.append(f"{argument}: {ast.unparse(annotation)}  {fields[name]}".rstrip())
            case ast.AnnAssign(ast.Name(name)) | ast.Assign([ast.Name(name)]) if name[0] != "_":
                lines.append(ast.unparse(node))
    return lines


def components():
    registry = Registry.installed()
    for cls in sorted(registry.components(Component), key=lambda cls: (cls.kind, cls.name)):
        if registry.distribution(cls) == "blueprint-framework":
            served = f" for {', '.join(cls.kernels)}" if cls.kind == "pricer" else ""
            refused = f", without {', '.join(cls.unsupported)}" if cls.unsupported else ""
            yield f"{cls.kind} {cls.name}{served}{refused}"
            for name, schema in json_schema(cls)["properties"].items():
                schema = {key: value for key, value in schema.items() if key != "description"}
                if (field := attrs.fields_dict(cls)[name]).default is not attrs.NOTHING:
                    schema["default"] = default_of(field)
                yield f"    {name}: {json.dumps(schema, ensure_ascii=False)}"


def commands(command, path):
    yield path
    for parameter in command.params:
        flags = " ".join(parameter.opts + parameter.secondary_opts)
        default = "required" if parameter.required else f"default={parameter.default}"
        yield f"    {flags}  {default}{'  repeated' * (parameter.multiple or parameter.nargs < 0)}"
    for name, child in sorted(getattr(command, "commands", {}).items()):
        yield from commands(child, f"{path} {name}")


if __name__ == "__main__":
    SNAPSHOT.write_text("\n".join(snapshot()) + "\n", encoding="utf-8")
