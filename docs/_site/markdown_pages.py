"""A Sphinx extension that fills in the pages, so that they stay plain Markdown on a forge.

- The lists of links on the home page become the navigation.
- A list item that is only a dotted name, such as `framework.lp.solve`, becomes its reference.
- A line that is only a link to a file in configs/ becomes that file's text.
- `<!-- commands -->` and `<!-- components -->` become the tables of their options.
- A line that begins "On the built site" is for readers on a forge, and is left out.
"""

import inspect
import pkgutil
import re
from abc import ABC
from textwrap import indent

from sphinx.application import Sphinx

import option_tables
from docstrings import constant_docstring
from framework import Component

_SECTION = re.compile(r"^## (.+)\n((?:(?!## ).*\n)*)", re.MULTILINE)
_LISTED_PAGE = re.compile(r"^- \[(.+?)\]\((.+?)\.md\)", re.MULTILINE)
_LISTED_NAME = re.compile(r"^- `(framework[\w.]*)\.(\w+)`$", re.MULTILINE)
_CONFIG = re.compile(r"^\[(configs/[\w/-]+\.(\w+))\]\(\.\./\1\)$", re.MULTILINE)
_FORGE_NOTE = re.compile(r"^On the built site.*\n", re.MULTILINE)
_TABLES = re.compile(r"^<!-- (commands|components) -->$", re.MULTILINE)


def setup(app: Sphinx) -> None:
    app.connect("source-read", _fill_in)


def _fill_in(app: Sphinx, page: str, source: list[str]) -> None:
    text = _LISTED_NAME.sub(lambda name: _reference(*name.groups()), source[0])
    text = _CONFIG.sub(lambda link: _included(*link.groups()), text)
    text = _TABLES.sub(lambda mark: "\n".join(getattr(option_tables, mark[1])()), text)
    text = _FORGE_NOTE.sub("", text)
    if page == app.config.root_doc:
        text += "".join(_navigation(*section) for section in _SECTION.findall(text))
    source[0] = text


def _navigation(heading: str, body: str) -> str:
    entries = "".join(f"{title} <{page}>\n" for title, page in _LISTED_PAGE.findall(body))
    return entries and f"\n```{{toctree}}\n:hidden:\n:caption: {heading}\n\n{entries}```\n"


def _included(path: str, suffix: str) -> str:
    language = "yaml" if suffix == "yaml" else "text"
    return f"```{{literalinclude}} /{path}\n:language: {language}\n:caption: {path}\n```"


def _inheritance(cls: type) -> str:
    if cls is Component:  # its base is private, so it shows that one's members as its own
        return "inherited-members:"
    return "" if cls.__base__ in (object, tuple, ABC) else "show-inheritance:"


def _reference(module: str, name: str) -> str:
    value = pkgutil.resolve_name(f"{module}:{name}")
    if inspect.isclass(value):
        options = ["members:", "undoc-members:", "special-members: __call__", _inheritance(value)]
        body = f".. autoclass:: {name}" + "".join(f"\n   :{item}" for item in options if item)
    elif inspect.isroutine(value):
        body = f".. autofunction:: {name}"
    else:
        shown = f"\n   :value: {value!r}" if isinstance(value, str | int | float) else ""
        body = f".. data:: {name}{shown}\n\n{indent(constant_docstring(module, name), '   ')}"
    return f"```{{eval-rst}}\n.. currentmodule:: {module}\n\n{body}\n```"
