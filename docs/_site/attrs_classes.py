"""A Sphinx extension that shows attrs classes as their users write them."""

import inspect
import pkgutil
import re
from typing import Any

import attrs
from sphinx.application import Sphinx
from sphinx.util import logging

from docstrings import attribute_docstring, option_help


def setup(app: Sphinx) -> None:
    app.connect("autodoc-process-docstring", _add_help)
    app.connect("autodoc-process-signature", _short_signature)
    app.connect("autodoc-process-signature", _without_function_defaults)


def _add_help(_: Sphinx, what: str, name: str, value: Any, options: Any, lines: list[str]) -> None:
    if what not in ("attribute", "property"):
        return
    owner, _, member = name.rpartition(".")
    cls = pkgutil.resolve_name(owner)
    if not any(lines):
        lines[:] = [*attribute_docstring(cls, member).splitlines(), ""]
    if text := option_help(cls, member):
        lines[:0] = [text, ""]
    if not any(lines):
        logging.getLogger(__name__).warning("%s would be shown without a description", name)


def _short_signature(_: Sphinx, what: str, name: str, cls: Any, *rest: Any) -> Any:
    """A class's arguments without their types, which stand with the attributes below."""
    if what != "class" or not (attrs.has(cls) or issubclass(cls, tuple)):
        return None
    fields = attrs.fields(cls) if attrs.has(cls) else ()
    internal = {field.alias for field in fields if field.metadata.get("internal")}
    arguments = [
        argument.replace(annotation=argument.empty, default=_shown(argument.default))
        for argument in inspect.signature(cls).parameters.values()
        if argument.name not in internal
    ]
    return str(inspect.Signature(arguments)), None


def _without_function_defaults(*arguments: Any) -> Any:
    """A function's repr is not Python, and Sphinx would show the whole signature unformatted."""
    *_, signature, returns = arguments
    shown, count = re.subn(r"<function \S+>", "...", signature or "")
    return (shown, returns) if count else None


class _Computed:
    def __repr__(self) -> str:
        return "..."


def _shown(default: Any) -> Any:
    is_computed = default is attrs.NOTHING or attrs.has(type(default))
    return _Computed() if is_computed or inspect.isfunction(default) else default
