"""The outline, holes and fixed structures of a blueprint, from a DXF drawing or an IFC model."""

from __future__ import annotations

from typing import TYPE_CHECKING

from framework import hookimpl

if TYPE_CHECKING:
    from framework.layout import Reader

FRAMEWORK_API = 1


@hookimpl
def register_readers() -> list[type[Reader]]:
    from framework_site._readers import DxfReader, IfcReader

    return [DxfReader, IfcReader]
