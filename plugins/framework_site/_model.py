"""An IFC file's storeys, and the solids of what stands on them."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import attrs
import ifcopenshell
import ifcopenshell.geom
import numpy as np
import shapely
from ifcopenshell.util import element, placement, unit
from shapely import Geometry, LineString

from framework import InputError, decode_text
from framework_site._scale import METRES

Element = Any
MAX_ELEMENTS = 20_000
_GRID = 1e-5  # metres


@attrs.frozen
class Solid:
    name: str
    place: str
    triangles: np.ndarray
    """In metres, with shape (triangles, 3 corners, 3 coordinates)."""

    @property
    def rise(self) -> float:
        return float(np.ptp(self.triangles[:, :, 2]))

    @cached_property
    def plan(self) -> Geometry:
        """What it covers, seen from above."""
        shadows = shapely.polygons(self.triangles[:, :, :2])
        whole = shapely.union_all(shadows[shapely.area(shadows) > _GRID**2], grid_size=_GRID)
        return shapely.set_precision(whole, 0).simplify(10 * _GRID)

    def touches(self, height: float, reach: float) -> bool:
        heights = self.triangles[:, :, 2]
        return bool(heights.min() - reach <= height <= heights.max() + reach)

    def section(self, height: float) -> list[LineString]:
        """Its outline at a height."""
        starts, ends = self.triangles, np.roll(self.triangles, -1, axis=1)
        crosses = (starts[:, :, 2] > height) != (ends[:, :, 2] > height)
        starts, ends = starts[crosses], ends[crosses]  # two edges of each triangle that is cut
        shares = (height - starts[:, 2]) / (ends[:, 2] - starts[:, 2])
        points = (starts + (ends - starts) * shares[:, None])[:, :2].round(7)
        lines = shapely.line_merge(shapely.MultiLineString(points.reshape(-1, 2, 2).tolist()))
        return [line for line in shapely.get_parts(lines.simplify(_GRID)) if line.length]


@attrs.frozen(eq=False)
class ModelStorey:
    name: str
    height: float
    """The z coordinate of its floor, in the model's units."""
    elevation: float
    """Its height above the building's datum, in the model's units."""
    contents: list[Element]

    def holding(self, *kinds: str) -> list[Element]:
        return [item for item in self.contents if any(map(item.is_a, kinds))]


class IfcFile:
    def __init__(self, content: bytes) -> None:
        text = decode_text(content, "", "latin-1").strip()
        if not text.startswith("ISO-10303-21"):
            raise InputError("is not an IFC model in the usual text form")
        if "END-ISO-10303-21" not in text:
            raise InputError("is cut short: it does not end in END-ISO-10303-21")
        version = re.search(r"FILE_SCHEMA\s*\(\s*\(\s*'([^']{0,40})", text)
        if version and not version[1].upper().startswith(("IFC2X3", "IFC4")):
            raise InputError(f"is in {version[1]}; export it as IFC2X3, IFC4 or IFC4X3")
        try:
            self._file = ifcopenshell.file.from_string(text)
            self.in_metres: float = unit.calculate_unit_scale(self._file)
            storeys = map(_storey, self._file.by_type("IfcBuildingStorey"))
            self.storeys = sorted(storeys, key=lambda storey: storey.height)
        except Exception as error:  # ifcopenshell lets through whatever a damaged entity raises
            raise InputError(f"is damaged, or in a version that is not known ({error})") from error
        self.unit = min(METRES, key=lambda name: abs(math.log(METRES[name] / self.in_metres)))
        self._settings = ifcopenshell.geom.settings()
        self._settings.set("use-world-coords", True)
        # With no openings cut, walls close by themselves, and their shapes come much faster.
        self._settings.set("disable-opening-subtractions", True)

    def solids(self, elements: list[Element], in_metres: float) -> list[Solid]:
        """A solid for each element that has a shape, with its parts, such as a stair's flights."""
        shaped = {item: list(_shaped_parts(item)) for item in elements}
        if (count := sum(map(len, shaped.values()))) > MAX_ELEMENTS:
            raise InputError(
                f"has {count:,} parts of one kind up to this storey, and the limit is "
                f"{MAX_ELEMENTS:,}; export the storey by itself"
            )
        return [
            Solid(
                _name(item),
                f"{item.is_a()} #{item.id()}",
                np.concatenate(list(map(self._triangles, parts))) * in_metres / self.in_metres,
            )
            for item, parts in shaped.items()
            if parts
        ]

    def _triangles(self, item: Element) -> np.ndarray:
        try:
            shape = ifcopenshell.geom.create_shape(self._settings, item)
        except RuntimeError:
            return np.empty((0, 3, 3))
        corners = np.reshape(shape.geometry.verts, (-1, 3))
        return corners[np.array(shape.geometry.faces, dtype=int).reshape(-1, 3)]


def _storey(entity: Element) -> ModelStorey:
    height = placement.get_local_placement(entity.ObjectPlacement)[2, 3]
    elevation = height if entity.Elevation is None else entity.Elevation
    contents = sorted(element.get_decomposition(entity), key=lambda item: item.id())
    return ModelStorey(_words(entity.Name) or _name(entity), height, elevation, contents)


def _shaped_parts(item: Element) -> Iterator[Element]:
    shapes = item.Representation.Representations if item.Representation else ()
    if any(shape.RepresentationIdentifier not in ("Axis", "FootPrint", "Box") for shape in shapes):
        yield item
    else:
        for part in element.get_parts(item):
            if not part.is_a("IfcRailing"):
                yield from _shaped_parts(part)


def _name(item: Element) -> str:
    return _words(getattr(item, "LongName", None)) or _words(item.Name) or f"#{item.id()}"


def _words(text: str | None) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in text or "").split())
