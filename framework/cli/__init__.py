"""The `framework` command. Its files import their work inside the call, to keep `--help` quick."""

import atexit
import gc
import io
import os
import sys
from importlib import metadata
from typing import Annotated

import typer

from framework import FrameworkError, InputError, Registry
from framework._isolation import blaming
from framework._origins import DISTRIBUTION
from framework._vetting import add_command
from framework.cli._check import check
from framework.cli._devices import devices
from framework.cli._export import export
from framework.cli._habits import habits
from framework.cli._inspect import inspect
from framework.cli._layout import layout
from framework.cli._new import new
from framework.cli._plugins import plugins
from framework.cli._run import run
from framework.cli._schema import schema
from framework.cli._solve import solve
from framework.cli._stdout import plugins_print_to_stderr

__all__ = ["main"]

_COMMANDS = (run, layout, inspect, export, habits, solve, plugins, devices, schema, new, check)
_OBJECTS_BETWEEN_COLLECTIONS = 400_000


def main() -> None:
    # Imports make many objects and little garbage, and none of it needs collecting at the exit.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
    if isinstance(sys.stdout, io.TextIOWrapper):  # a room's name may be in any script
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with blaming():
            _application(*sys.argv[1:2])(prog_name="framework")
    except FrameworkError as error:
        if os.environ.get("FRAMEWORK_TRACEBACK"):
            raise
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)


def _show_version(is_asked: bool) -> None:
    if is_asked:
        print(f"framework {metadata.version(DISTRIBUTION)}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", help="Show the version.", callback=_show_version)
    ] = False,
) -> None:
    """Generate floor plans and solve linear programs."""


def _application(asked: str = "") -> typer.Typer:
    """Every command, or just the one `asked` for if it is the core's, which starts sooner."""
    app = typer.Typer(
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )

    app.callback()(_options)
    own = {command.__name__: command for command in _COMMANDS}
    is_alone = asked in own and asked != "plugins"  # which reports on the others too
    with plugins_print_to_stderr():
        chosen = {asked: own[asked]} if is_alone else own | Registry.installed().commands(own)
    for name, command in chosen.items():
        add_command(app, name, command)
    return app
