"""Every public name is on a page of the API reference, and has something to show there."""

import ast
import importlib
import inspect
import re
import textwrap

import pytest

from docstrings import attribute_docstring, constant_docstring, option_help
from framework import hookspecs
from support import PUBLIC_MODULES, ROOT

NAMES = [
    *(
        (module, name)
        for module in PUBLIC_MODULES
        for name in importlib.import_module(module).__all__
    ),
    *(("framework.hookspecs", name) for name in vars(hookspecs) if name.startswith("register_")),
]


def test_the_reference_lists_each_public_name_once():
    text = "".join(page.read_text(encoding="utf-8") for page in ROOT.glob("docs/reference/*.md"))
    listed = re.findall(r"^- `([\w.]+)\.(\w+)`$", text, re.MULTILINE)
    assert sorted(listed) == sorted(NAMES)


@pytest.mark.parametrize("module", sorted({module for module, _ in NAMES}))
def test_every_public_name_and_member_has_a_docstring(module):
    names = (name for home, name in NAMES if home == module)
    assert [label for name in names for label, text in docstrings(module, name) if not text] == []


def docstrings(module, name):
    value = getattr(importlib.import_module(module), name)
    if inspect.isroutine(value):
        yield name, value.__doc__
    elif inspect.isclass(value):
        for cls in (base for base in value.__mro__ if base.__module__.startswith("framework.")):
            yield from class_docstrings(cls)
    else:
        yield name, constant_docstring(module, name)


def class_docstrings(cls):
    # From the source, since a named tuple makes up docstrings of its own.
    (definition,) = ast.parse(textwrap.dedent(inspect.getsource(cls))).body
    yield cls.__name__, ast.get_docstring(definition)
    for node in definition.body:
        match node:
            case ast.FunctionDef(name) if name[0] != "_" or name == "__call__":
                yield f"{cls.__name__}.{name}", ast.get_docstring(node)
            case ast.FunctionDef("__init__"):
                for name in re.findall(r"\bself\.([a-z]\w*)(?:: .+?)? = ", ast.unparse(node)):
                    yield f"{cls.__name__}.{name}", attribute_docstring(cls, name)
            case ast.AnnAssign(ast.Name(name)) | ast.Assign([ast.Name(name)]) if name[0] != "_":
                text = option_help(cls, name) or attribute_docstring(cls, name)
                yield f"{cls.__name__}.{name}", text
