"""The exporters. One whose library is slow to load imports it only when it is used."""

from __future__ import annotations

import re
from collections.abc import Callable

import attrs

from framework import InputError, option
from framework.layout import Exporter, Result
from framework_drawings._convergence import convergence_sheet
from framework_drawings._drawing import PlanDrawing
from framework_drawings._geojson import geojson
from framework_drawings._html import report
from framework_drawings._sheet import pages, whole_sheet
from framework_drawings._svg import svg


def _each_plan(
    result: Result, suffix: str, render: Callable[[PlanDrawing], bytes], ratio: int | None = None
) -> dict[str, bytes]:
    numbers = range(1, len(result.plans) + 1)
    return {f"plan-{n}.{suffix}": render(PlanDrawing(result, n, ratio)) for n in numbers}


@attrs.frozen
class Svg(Exporter):
    """A dimensioned drawing of each plan, with all its storeys on one sheet."""

    name = "svg"

    def export(self, result: Result) -> dict[str, bytes]:
        return _each_plan(result, "svg", lambda drawing: svg(whole_sheet(drawing)).encode())


@attrs.frozen
class Convergence(Exporter):
    """A plot of how the cost fell during the search."""

    name = "convergence"

    def export(self, result: Result) -> dict[str, bytes]:
        return {"convergence.svg": svg(convergence_sheet(result.history)).encode()}


@attrs.frozen
class Png(Exporter):
    """The drawing of each plan as an image."""

    name = "png"

    dpi: int = option(200, "Pixels to the inch of paper.", minimum=20, maximum=600)

    def export(self, result: Result) -> dict[str, bytes]:
        from framework_drawings._print import png

        return _each_plan(result, "png", lambda drawing: png(whole_sheet(drawing), self.dpi))


@attrs.frozen
class Pdf(Exporter):
    """Each plan to scale on standard paper, with a page for each storey."""

    name = "pdf"

    scale: int | None = option(
        None, "100 for 1:100. Left out, one that suits the rooms.", minimum=10, maximum=20_000
    )

    def export(self, result: Result) -> dict[str, bytes]:
        from framework_drawings._print import pdf

        return _each_plan(result, "pdf", lambda drawing: pdf(pages(drawing)), self.scale)


@attrs.frozen
class Html(Exporter):
    """One self-contained page that shows the plans side by side, with their wishes and habits."""

    name = "html"

    def export(self, result: Result) -> dict[str, bytes]:
        return {"report.html": report(result).encode()}


@attrs.frozen
class GeoJson(Exporter):
    """Each plan's rooms, walls, doors, windows and furniture as GeoJSON features."""

    name = "geojson"

    def export(self, result: Result) -> dict[str, bytes]:
        return _each_plan(result, "geojson", geojson)


@attrs.frozen
class Dxf(Exporter):
    """Each plan as a layered CAD drawing, in the blueprint's own coordinates and units."""

    name = "dxf"
    requires = ("ezdxf",)
    install_with = "blueprint-framework[cad]"

    def export(self, result: Result) -> dict[str, bytes]:
        from framework_drawings._dxf import dxf

        return _each_plan(result, "dxf", dxf)


@attrs.frozen
class DxfStoreys(Dxf):
    """A CAD drawing of its own for each storey of each plan."""

    name = "dxf-storeys"

    def export(self, result: Result) -> dict[str, bytes]:
        from framework_drawings._dxf import storey_dxfs

        return {
            f"plan-{number}-{tag}.dxf": content
            for number in range(1, len(result.plans) + 1)
            for tag, content in storey_dxfs(PlanDrawing(result, number))
        }


@attrs.frozen
class Ifc(Exporter):
    """Each plan as an IFC4 model, with storeys, spaces, zones, walls, doors and windows."""

    name = "ifc"
    requires = ("ifcopenshell",)
    install_with = "blueprint-framework[cad]"

    storey_height: float = option(3.0, "Floor to floor, in metres.", minimum=2.4, maximum=20)
    crs: str | None = option(
        None, "The map grid that the blueprint's coordinates are in, such as EPSG:27700."
    )

    def __attrs_post_init__(self) -> None:
        if self.crs is not None and not re.fullmatch(r"EPSG:\d{4,5}", self.crs):
            raise InputError(f"{self.crs!r} is not a code such as EPSG:27700", ("crs",))

    def export(self, result: Result) -> dict[str, bytes]:
        from framework_drawings._ifc import ifc

        return _each_plan(result, "ifc", lambda plan: ifc(plan, self.storey_height, self.crs))


EXPORTERS = (Svg, Convergence, Png, Pdf, Html, GeoJson, Dxf, DxfStoreys, Ifc)
