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
"""Marks a function of a plugin, such as `register_costs`, as a hook."""


@hookspec
def register_strategies() -> Iterable[type[layout.Strategy]]:
    """Return the plugin's strategy classes."""


@hookspec
def register_generators() -> Iterable[type[layout.Generator]]:
    """Return the plugin's generator classes, drivers included."""


@hookspec
def register_optimizers() -> Iterable[type[layout.Optimizer]]:
    """Return the plugin's optimizer classes."""


@hookspec
def register_costs() -> Iterable[type[layout.Cost]]:
    """Return the plugin's cost classes."""


@hookspec
def register_tuners() -> Iterable[type[layout.Tuner]]:
    """Return the plugin's tuner classes."""


@hookspec
def register_readers() -> Iterable[type[layout.Reader]]:
    """Return the plugin's reader classes."""


@hookspec
def register_exporters() -> Iterable[type[layout.Exporter]]:
    """Return the plugin's exporter classes."""


@hookspec
def register_kernels() -> Iterable[type[lp.LPKernel]]:
    """Return the plugin's kernel classes."""


@hookspec
def register_pricers() -> Iterable[type[lp.Pricer]]:
    """Return the plugin's pricer classes."""


@hookspec
def register_devices() -> Iterable[type[lp.Device]]:
    """Return the plugin's device classes."""


@hookspec
def register_commands() -> Mapping[str, Callable[..., object]]:
    """Typer functions, or whole Typer apps, by command name. `--help` runs this: import little."""
