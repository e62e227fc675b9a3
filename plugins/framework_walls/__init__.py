"""Moves a plan's walls by linear programming: to width, into line, onto a module."""

from __future__ import annotations

from typing import TYPE_CHECKING

from framework import hookimpl

if TYPE_CHECKING:
    from framework.layout import Optimizer

FRAMEWORK_API = 1


@hookimpl
def register_optimizers() -> list[type[Optimizer]]:
    from framework_walls._optimizer import WallFitting

    return [WallFitting]
