"""Tuners that finish a plan: doors, windows and furniture."""

from __future__ import annotations

from typing import TYPE_CHECKING

from framework import hookimpl

if TYPE_CHECKING:
    from framework.layout import Tuner

FRAMEWORK_API = 1


@hookimpl
def register_tuners() -> list[type[Tuner]]:
    from framework_fittings._doors import Doors
    from framework_fittings._furniture import Furnishing
    from framework_fittings._numbering import Numbering
    from framework_fittings._windows import Windows

    return [Doors, Numbering, Windows, Furnishing]
