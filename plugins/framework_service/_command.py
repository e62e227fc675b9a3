"""The `serve` command. `framework --help` imports this module, so heavy imports are deferred."""

from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

from typer import Option

from framework import InputError


def serve(
    host: Annotated[
        str | None, Option(help="Any but loopback needs a token. [default: 127.0.0.1]")
    ] = None,
    port: Annotated[int | None, Option(help="0 picks a free one. [default: 8000]")] = None,
    data: Annotated[
        Path | None, Option(help="Where sessions are kept. [default: your data folder]")
    ] = None,
    workers: Annotated[
        int | None, Option(help="How many searches run at once. [default: one a core]")
    ] = None,
    scheduler: Annotated[
        str | None, Option(help="Search on this Dask cluster, as in tcp://host:8786.")
    ] = None,
    token: Annotated[
        str | None, Option(envvar="FRAMEWORK_TOKEN", help="The secret that clients must send.")
    ] = None,
    config: Annotated[
        Path | None, Option(help="A YAML file of these settings, and of the limits.")
    ] = None,
) -> None:
    """Serve floor plans to browsers and programs."""
    _require("service", "fastapi", "psutil", "uvicorn")
    from framework_service._settings import ServiceSettings

    settings = ServiceSettings.load(
        config, host=host, port=port, data=data, workers=workers, scheduler=scheduler, token=token
    )
    if settings.scheduler is not None:
        _require("cluster", "distributed")
    from framework_service._server import run_server

    run_server(settings)


def _require(extra: str, *modules: str) -> None:
    if missing := ", ".join(module for module in modules if find_spec(module) is None):
        raise InputError(f'this needs {missing}: pip install "blueprint-framework[{extra}]"')
