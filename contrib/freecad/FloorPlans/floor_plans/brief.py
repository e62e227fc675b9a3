"""Takes the brief out of a document: an outline, and the cells of a spreadsheet."""

from __future__ import annotations

import csv
import io
import re
from typing import Any, NamedTuple

import FreeCAD
import Part

from floor_plans import RefusalError

_MILLIMETRES = {"m": 1000.0, "ft": 304.8}
_USUAL_WALLS = {"inner": 100, "outer": 240}  # millimetres, as are the next two
_CHORD_ERROR = 20
_FLATNESS = 0.01
_IMPERIAL_SCHEMAS = (2, 3, 5, 7)


class DocumentBrief(NamedTuple):
    name: str
    table: str
    """As CSV, with each cell in its place, so that the service's refusals name the right one."""
    units: str
    rings: list[list[list[float]]]
    """The outline and then its holes, in `units`."""
    elevation: float
    """Of the outline, in millimetres."""

    @property
    def millimetres(self) -> float:
        """In one of `units`."""
        return _MILLIMETRES[self.units]

    def completed(self, blueprint: dict[str, Any]) -> dict[str, Any]:
        """What the service read from the table, with the outline and the walls' thickness."""
        usual = {kind: size / self.millimetres for kind, size in _USUAL_WALLS.items()}
        return blueprint | {
            "boundary": {"polygon": self.rings[0], "holes": self.rings[1:]},
            "walls": usual | blueprint.get("walls", {}),
        }


def read_brief(source: Any, face_name: str, sheet: Any) -> DocumentBrief:
    """`source` is a sketch or another flat object, or anything with a face such as `Face6`."""
    schema = FreeCAD.Units.getSchema()
    units = "ft" if schema in _IMPERIAL_SCHEMAS else "m"
    face, scale = _face(source, face_name), _MILLIMETRES[units]
    holes = [wire for wire in face.Wires if not wire.isSame(face.OuterWire)]
    rings = [
        [[point.x / scale, point.y / scale] for point in _corners(wire)]
        for wire in (face.OuterWire, *holes)
    ]
    return DocumentBrief(sheet.Label, _table(sheet), units, rings, face.Vertexes[0].Z)


def _face(source: Any, face_name: str) -> Part.Face:
    shape = Part.getShape(source).copy()
    if shape.isNull() or not shape.Edges:
        raise RefusalError(f"{source.Label} is empty. Draw a closed outline in it.")
    if hasattr(source, "getGlobalPlacement"):  # it may stand in a body or a part that has moved
        shape.Placement = source.getGlobalPlacement()
    if face_name:
        shape = shape.getElement(face_name)
    if shape.optimalBoundingBox(False).ZLength > _FLATNESS:
        raise RefusalError(f"{source.Label} is not flat and level. Select a level sketch or face.")
    if not shape.Faces:
        wires = [Part.Wire(edges) for edges in Part.sortEdges(shape.Edges)]
        if not all(wire.isClosed() for wire in wires):
            raise RefusalError(f"{source.Label} has a line that is not closed.")
        try:
            shape = Part.makeFace(wires, "Part::FaceMakerBullseye")
        except (RuntimeError, ValueError):
            raise RefusalError(f"The lines of {source.Label} enclose no floor.") from None
    if len(shape.Faces) != 1:
        raise RefusalError(f"{source.Label} has {len(shape.Faces)} outlines, and needs just one.")
    return shape.Faces[0]


def _corners(wire: Part.Wire) -> list[FreeCAD.Vector]:
    corners = []
    for edge, start in zip(wire.OrderedEdges, wire.OrderedVertexes):
        points = edge.discretize(Deflection=_CHORD_ERROR)
        if (points[0] - start.Point).Length > (points[-1] - start.Point).Length + _FLATNESS:
            points.reverse()
        corners += points[:-1]
    return corners


def _table(sheet: Any) -> str:
    rows: dict[int, dict[int, str]] = {}
    for address in sheet.PropertiesList:
        if match := re.fullmatch(r"([A-Z]?)([A-Z])(\d+)", address):
            column = _letter(match[1]) * 26 + _letter(match[2])
            rows.setdefault(int(match[3]), {})[column] = _text(sheet.get(address))
    if not rows:
        raise RefusalError(f"{sheet.Label} is empty. List the rooms in it, under Room and Area.")
    columns = range(1, max(map(max, rows.values())) + 1)
    text = io.StringIO()
    csv.writer(text).writerows(
        [rows.get(row, {}).get(column, "") for column in columns] for row in range(1, max(rows) + 1)
    )
    return text.getvalue()


def _letter(letter: str) -> int:
    return ord(letter) - ord("A") + 1 if letter else 0


def _text(value: Any) -> str:
    if isinstance(value, FreeCAD.Units.Quantity):
        if value.Unit == FreeCAD.Units.Length:
            return f"{_text(value.Value / 1e3)} m"
        if value.Unit == FreeCAD.Units.Area:
            return f"{_text(value.Value / 1e6)} m²"
        if value.Unit in (FreeCAD.Units.Angle, FreeCAD.Units.Unit()):
            return _text(value.Value)
        return value.UserString
    if isinstance(value, float):
        # With three decimals, the point could be taken for a thousands separator.
        return f"{value:.0f}" if value.is_integer() else f"{value:.6f}"
    return str(value)
