"""The readers, and their options. Each imports its library when it is used."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Mapping
from typing import TYPE_CHECKING, Literal, Self

import attrs
import numpy as np

from framework import Context, Document, InputError, option
from framework.layout import Reader
from framework_site._site import within

if TYPE_CHECKING:
    from shapely import Geometry

    from framework_site._dxf import DxfSite
    from framework_site._ifc import IfcSite
    from framework_site._scale import Point, Warn

Units = Literal["mm", "cm", "m", "in", "ft"]


@attrs.frozen(kw_only=True)
class _SiteReader(Reader):
    install_with = "blueprint-framework[cad]"

    opening: float = option(
        5.0, "The widest door or window to bridge, in metres.", minimum=0, maximum=50
    )
    at: str | tuple[float, float] | None = option(
        None, "A point x,y in the building to take, where there are several."
    )
    rooms_area: float | None = attrs.field(default=None, metadata={"internal": True})

    def __attrs_post_init__(self) -> None:
        if self.point and not math.isfinite(sum(self.point)):
            raise InputError(f"{self.at!r} is not a point, such as 12.5,40", ("at",))

    @property
    def point(self) -> Point | None:
        if not isinstance(self.at, str):
            return self.at
        try:
            x, y = map(float, self.at.strip("()[] ").split(","))
        except ValueError:
            return math.nan, math.nan
        return x, y

    def for_rooms(self, area: float) -> Self:
        return attrs.evolve(self, rooms_area=area)

    def read(self, content: bytes, name: str, units: str | None, context: Context) -> Document:
        # GEOS raises floating-point flags on its way to a right answer.
        with within(name), np.errstate(all="ignore"):
            source = self._opened(content, units, lambda text: context.warn(f"{name}: {text}"))
            context.report(f"{name}: {source}")
            return source.site().document(name)

    def underlay(self, content: bytes, name: str, units: str | None) -> Mapping[str, Geometry]:
        with within(name):
            return self._opened(content, units, lambda _: None).underlay()

    @abstractmethod
    def _opened(self, content: bytes, units: str | None, warn: Warn) -> DxfSite | IfcSite: ...


@attrs.frozen
class DxfReader(_SiteReader):
    """The outline, holes and fixed structures of a DXF drawing, chosen by layer."""

    name = "dxf"
    suffixes = (".dxf",)
    requires = ("ezdxf",)

    outline: str | tuple[str, ...] | None = option(
        None, "The layers of the outline or the walls. Left out: told from the layers' names."
    )
    fixed: str | tuple[str, ...] | None = option(
        None, "The layers of fixed structures. Left out: told from the layers' names."
    )
    units: Units | None = option(None, "What the drawing is in, where it does not say or is wrong.")
    gap: float = option(
        0.002, "Metres within which the ends of two lines meet.", minimum=0, maximum=0.5
    )
    scale: float = option(
        1.0, "100 for a drawing that is at 1:100, and not full size.", minimum=0.001, maximum=10_000
    )

    def _opened(self, content: bytes, units: str | None, warn: Warn) -> DxfSite:
        from framework_site._drawing import DxfFile
        from framework_site._dxf import DxfSite

        return DxfSite(DxfFile.parse(content), self, units, warn)


@attrs.frozen
class IfcReader(_SiteReader):
    """The outline, courtyards, columns and cores of one storey of an IFC model."""

    name = "ifc"
    suffixes = (".ifc",)
    requires = ("ifcopenshell",)

    storey: str | None = option(None, "Its name. Left out: the one nearest to the ground.")
    outline: Literal["walls", "floor"] = option(
        "walls", "Follow the middle of the outer walls, or the edge of the slabs and spaces."
    )
    fixed: Literal["all", "columns", "cores", "none"] = option(
        "all", "What to keep as fixed structures. Cores are stairs, lifts and shafts."
    )
    units: Units | None = option(None, "What the model is in, where it is wrong.")

    def _opened(self, content: bytes, units: str | None, warn: Warn) -> IfcSite:
        from framework_site._ifc import IfcSite
        from framework_site._model import IfcFile

        return IfcSite(IfcFile(content), self, units, warn)
