"""The units of a drawing, which are often unset or wrong."""

from __future__ import annotations

from typing import TYPE_CHECKING

from shapely import Geometry, Polygon

from framework import InputError
from framework_site._centre_line import CentreLine
from framework_site._scale import DrawingScale, Warn

if TYPE_CHECKING:
    from framework_site._readers import DxfReader

_UNIT_CODES = {
    1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 7: "km", 10: "yd", 14: "dm", 21: "US survey ft",
}  # fmt: skip


class DrawingUnits:
    """The methods take shapes that were converted to metres with the current `scale`."""

    def __init__(self, code: int, options: DxfReader, wanted: str | None, warn: Warn) -> None:
        self._options = options
        self._wanted = wanted
        self._warn = warn
        self._stated = options.units or _UNIT_CODES.get(code)
        self._is_certain = bool(options.units) or options.scale != 1
        self.scale = self._scale_for(self._stated or wanted or "m")

    def correct(self, hull: Geometry, alternatives: str = "") -> None:
        """Correct or refuse impossible units, before walls are measured in them."""
        scale = self.scale
        if self._is_certain or hull.is_empty:
            return
        if scale.means_millimetres(hull):
            self._warn(
                f"{self._basis}, {scale.consequence(hull)}; it is read in mm instead, as "
                f"{scale.size(hull, 'mm')}, unless you give --read dxf.units={scale.drawn_in}"
            )
            self.scale, self._is_certain = self._scale_for("mm"), True
        elif scale.is_impossible(hull):
            raise InputError(self._doubt(hull) + alternatives)

    def warn_if_doubtful(self, outline: CentreLine) -> None:
        # In the wrong units, the inner face of a wall may have been taken for a courtyard.
        whole = Polygon(outline.shape.exterior)
        is_doubtful = self.scale.is_doubtful(whole, outline.thickness) or not self._stated
        if is_doubtful and not self._is_certain:
            self._warn(self._doubt(whole))

    def hint(self, hull: Geometry) -> str:
        """Advice to append to an error, since walls in the wrong units may not close."""
        is_doubtful = not self._is_certain and self.scale.is_doubtful(hull)
        return f"; or else {self._doubt(hull)}" if is_doubtful else ""

    def _doubt(self, shape: Geometry) -> str:
        on_paper = ", and --read dxf.scale=N reads a drawing at 1:N" * self.scale.is_small(shape)
        return self.scale.doubt(shape, self._basis) + on_paper

    def _scale_for(self, drawn_in: str) -> DrawingScale:
        options = self._options
        return DrawingScale(drawn_in, self._wanted, options.rooms_area, "dxf.units", options.scale)

    @property
    def _basis(self) -> str:
        verb = "are" if self._stated else "are not set, and were taken to be"
        return f"the drawing's units {verb} {self.scale.name}"
