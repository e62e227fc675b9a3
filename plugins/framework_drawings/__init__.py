"""Drawings of floor plans, for the screen, for paper and for CAD and BIM programs."""

from __future__ import annotations

from typing import TYPE_CHECKING

from framework import hookimpl

if TYPE_CHECKING:
    from framework.layout import Exporter

FRAMEWORK_API = 1


@hookimpl
def register_exporters() -> tuple[type[Exporter], ...]:
    from framework_drawings._exporters import EXPORTERS

    return EXPORTERS
