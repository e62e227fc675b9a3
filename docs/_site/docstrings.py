"""The docstrings that Python does not keep: those of constants, attributes and options."""

import ast
import importlib
import inspect
from types import ModuleType

import attrs
from sphinx.pycode import ModuleAnalyzer


def constant_docstring(module: str, name: str) -> str:
    """That of a constant, from the module that `module` imports it from."""
    home = _home_of(importlib.import_module(module), name)
    return _written_below(home, "", name)


def attribute_docstring(cls: type, name: str) -> str:
    """That of an attribute, as `cls` or else one of its bases has it."""
    ours = (base for base in cls.__mro__ if base.__module__.startswith("framework."))
    found = (
        _written_below(base.__module__, base.__qualname__, name) or _of_cached_property(base, name)
        for base in ours
    )
    return next(filter(None, found), "")


def option_help(cls: type, name: str) -> str:
    """The help that `option` gave to the field whose argument is called `name`."""
    fields = {field.alias: field for field in attrs.fields(cls)} if attrs.has(cls) else {}
    return fields[name].metadata.get("schema", {}).get("description", "") if name in fields else ""


def _home_of(module: ModuleType, name: str) -> str:
    for node in ast.parse(inspect.getsource(module)).body:
        if isinstance(node, ast.ImportFrom) and name in (alias.name for alias in node.names):
            return _home_of(importlib.import_module(node.module), name)
    return module.__name__


def _of_cached_property(cls: type, name: str) -> str:
    """attrs turns one into a slot, which has no docstring."""
    (definition,) = ast.parse(inspect.getsource(cls)).body
    functions = (node for node in definition.body if isinstance(node, ast.FunctionDef))
    return next((ast.get_docstring(node) or "" for node in functions if node.name == name), "")


def _written_below(module: str, scope: str, name: str) -> str:
    lines = ModuleAnalyzer.for_module(module).find_attr_docs().get((scope, name), ())
    return "\n".join(lines).strip()
