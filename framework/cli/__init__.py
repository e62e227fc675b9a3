"""The `framework` command. Its files import their work inside the call, to keep `--help` quick."""

import io
import os
import sys

import typer

from framework import FrameworkError, InputError, Registry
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

__all__ = ["main"]

_COMMANDS = (run, layout, inspect, export, habits, solve, plugins, devices, schema, new, check)


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):  # a room's name may be in any script
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        _application()(prog_name="framework")
    except FrameworkError as error:
        if os.environ.get("FRAMEWORK_TRACEBACK"):
            raise
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)


def _application() -> typer.Typer:
    app = typer.Typer(
        help="Generate floor plans and solve linear programs.",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    own = {command.__name__: command for command in _COMMANDS}
    for name, command in (own | Registry.installed().commands(taken=own)).items():
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            app.command(name)(command)
    return app
