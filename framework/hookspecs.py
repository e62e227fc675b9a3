"""Every hook. A hook only registers: it returns component classes, and runs when first needed."""

# mypy: disable-error-code="empty-body"
from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING

import pluggy

if TYPE_CHECKING:
    from framework import layout, lp

hookspec = pluggy.HookspecMarker("framework")
hookimpl = pluggy.HookimplMarker("framework")


@hookspec
def register_strategies() -> Iterable[type[layout.Strategy]]: ...
@hookspec
def register_generators() -> Iterable[type[layout.Generator]]: ...
@hookspec
def register_optimizers() -> Iterable[type[layout.Optimizer]]: ...
@hookspec
def register_costs() -> Iterable[type[layout.Cost]]: ...
@hookspec
def register_tuners() -> Iterable[type[layout.Tuner]]: ...
@hookspec
def register_readers() -> Iterable[type[layout.Reader]]: ...
@hookspec
def register_exporters() -> Iterable[type[layout.Exporter]]: ...
@hookspec
def register_kernels() -> Iterable[type[lp.LPKernel]]: ...
@hookspec
def register_pricers() -> Iterable[type[lp.Pricer]]: ...
@hookspec
def register_devices() -> Iterable[type[lp.Device]]: ...
@hookspec
def register_commands() -> Mapping[str, Callable[..., object]]:
    """Typer functions, or whole Typer apps, by command name. `--help` runs this: import little."""
