"""`framework bench`: measures speed and quality on this machine."""

from collections.abc import Callable

import typer

from framework import hookimpl

FRAMEWORK_API = 1


@hookimpl
def register_commands() -> dict[str, Callable[..., object]]:
    app = typer.Typer(
        help="Measure speed and quality on this machine.",
        no_args_is_help=True,
        rich_markup_mode=None,
    )
    app.callback()(lambda: None)  # keeps it a group of commands, however few there are
    for command in _benchmarks():
        app.command()(command)
    return {"bench": app}


def _benchmarks() -> list[Callable[..., None]]:
    """One module each. `framework --help` imports them, so they import their work in the call."""
    from framework_bench._dense import dense
    from framework_bench._fittings import fittings
    from framework_bench._pricers import pricers
    from framework_bench._profile import profile
    from framework_bench._scaling import scaling
    from framework_bench._service import service
    from framework_bench._solvers import solvers
    from framework_bench._startup import startup
    from framework_bench._strategies import strategies
    from framework_bench._treemap import treemap
    from framework_bench._warm_starts import warm_starts

    return [
        strategies,
        scaling,
        startup,
        treemap,
        fittings,
        solvers,
        warm_starts,
        pricers,
        profile,
        dense,
        service,
    ]
