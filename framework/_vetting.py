"""Tries a plugin's declarations as they are registered, so that a faulty one can be left out."""

from __future__ import annotations

import inspect
import json
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from framework._declaration import Declaration, label
from framework._errors import PluginError
from framework._origins import is_bundled
from framework._schema_writer import SchemaWriter

if TYPE_CHECKING:
    import typer


def vet_component(cls: type[Declaration]) -> None:
    """Raise PluginError if the class could not be built, listed or put in a schema."""
    if not isinstance(getattr(cls, "name", None), str):
        raise PluginError(f"the {cls.kind} {cls.__name__} has no `name`")
    if inspect.isabstract(cls):
        missing = ", ".join(sorted(cls.__abstractmethods__))
        raise PluginError(f"the {label(cls)} does not implement {missing}")
    if is_bundled(cls):  # the tests have tried these, and every command would pay for it
        return
    with _leaving_out(label(cls)):
        for name in _lists_of_names(cls):
            if not isinstance(getattr(cls, name, None), Collection):
                raise PluginError(f"its `{name}` must be a tuple of strings")
        writer = SchemaWriter(lambda interface: ())
        json.dumps([writer.record(cls), writer.definitions])
        if not isinstance(reason := cls.unavailable(), str | None) and reason:
            raise PluginError(f"`unavailable` must return a reason or None, not {reason!r}")


def vet_command(name: str, command: Callable[..., object]) -> None:
    """Raise PluginError if Typer would refuse the command, and with it the whole command line."""
    import typer

    if is_bundled(command):
        return
    with _leaving_out(f"command {name!r}"):
        trial = typer.Typer(add_completion=False)
        add_command(trial, name, command)
        typer.main.get_command(trial)


def add_command(app: typer.Typer, name: str, command: Callable[..., object]) -> None:
    import typer

    if isinstance(command, typer.Typer):
        app.add_typer(command, name=name)
    else:
        app.command(name)(command)


def _lists_of_names(cls: type) -> Iterator[str]:
    """The class attributes that its extension point declares as tuples of strings."""
    for interface in filter(is_bundled, cls.__mro__):
        for name, annotation in inspect.get_annotations(interface).items():
            if annotation == "ClassVar[tuple[str, ...]]":
                yield name


@contextmanager
def _leaving_out(what: str) -> Iterator[None]:
    try:
        yield
    except (Exception, SystemExit) as error:
        cause = str(error) if isinstance(error, PluginError) else f"{type(error).__name__}: {error}"
        if isinstance(error, NameError):
            cause += "; import the types of options outside `if TYPE_CHECKING:`"
        raise PluginError(f"the {what} is left out: {cause}") from error
