"""Builds an alternative in the active document, as Arch levels, spaces, walls and openings."""

from __future__ import annotations

from typing import Any

import Arch
import Draft
import FreeCAD
import Part
from FreeCAD import Placement, Rotation, Vector

from floor_plans.brief import DocumentBrief
from floor_plans.service import Alternative
from floor_plans.walls import Ring, lies_between, wall_lines

Feature = dict[str, Any]

_STOREY = 3000  # millimetres, as are the rest
_HEAD = 2100
_SILL = 900
_RAILING_HEIGHT = 1100
_RAILING_WIDTH = 50
_FRAME = 50
_LEAF = 40
_LETTERING = 250
_SLIT = 0.01


def insert(document: Any, brief: DocumentBrief, alternative: Alternative, label: str) -> Any:
    """One step of undo. If any of it fails, none of it stays."""
    FreeCAD.setActiveDocument(document.Name)  # Arch builds nowhere else
    document.UndoMode = 1
    document.openTransaction(f"Insert {label}")
    try:
        building = Arch.makeBuilding([])
        building.Label = label
        for level in sorted({f["properties"]["level"] for f in alternative.features}):
            building.addObject(_Storey(document, brief, alternative, level).built())
        document.recompute()
    except BaseException:
        document.abortTransaction()
        raise
    document.commitTransaction()
    return building


class _Storey:
    def __init__(
        self, document: Any, brief: DocumentBrief, alternative: Alternative, level: int
    ) -> None:
        self._document = document
        self._scale = brief.millimetres
        self._elevation = brief.elevation + level * _STOREY
        self._thickness = {kind: size * self._scale for kind, size in alternative.walls.items()}
        self._features = [f for f in alternative.features if f["properties"]["level"] == level]

    def built(self) -> Any:
        floor = Arch.makeFloor([])
        floor.Label = self._of("boundary")[0]["properties"]["name"] or "Ground floor"
        floor.Placement.Base = Vector(0, 0, self._elevation)
        # A preset recomputes the whole document, so these come before anything that is slow.
        openings = [(self._opening(f), self._rings(f)[0]) for f in self._of("door", "window")]
        spaces = [self._space(feature) for feature in self._of("room", "corridor")]
        walls = self._walls()
        for opening, (start, end) in openings:
            hosts = [wall for wall, line in walls if _passes(line, (start + end) / 2)]
            opening.Hosts = hosts
            # It is measured to each side of the base, which stands a frame off the centre line.
            opening.HoleDepth = max(wall.Width.Value for wall in hosts) / 2 + _FRAME + 1
        floor.addObjects([*spaces, *(wall for wall, _ in walls)])
        return floor

    def _of(self, *kinds: str) -> list[Feature]:
        return [feature for feature in self._features if feature["properties"]["kind"] in kinds]

    def _rings(self, *features: Feature) -> list[Ring]:
        """Those of polygons, or a line's points."""
        shapes = [feature["geometry"] for feature in features]
        return [
            [Vector(x * self._scale, y * self._scale, self._elevation) for x, y in ring]
            for shape in shapes
            for ring in (
                shape["coordinates"] if shape["type"] == "Polygon" else [shape["coordinates"]]
            )
        ]

    def _space(self, feature: Feature) -> Any:
        label = feature["properties"].get("id", "Corridor")
        wires = [Part.makePolygon(ring) for ring in self._rings(feature)]
        floor = _without_holes(Part.makeFace(wires, "Part::FaceMakerBullseye").Faces[0])
        volume = self._document.addObject("Part::Feature", "Volume")
        volume.Shape = floor.extrude(Vector(0, 0, _STOREY))
        space = Arch.makeSpace([volume])
        space.Label = label
        if FreeCAD.GuiUp:
            space.ViewObject.FontSize = space.ViewObject.FirstLine = _LETTERING
        return space

    def _walls(self) -> list[tuple[Any, Ring]]:
        spaces = self._of("room", "corridor")
        balconies = [space for space in spaces if space["properties"].get("use") == "balcony"]
        lines = wall_lines(
            self._rings(*(space for space in spaces if space not in balconies)),
            self._rings(*balconies),
            self._rings(*self._of("party-wall")),
        )
        kinds = [
            ("Outside wall", lines.outside, self._thickness["outer"], _STOREY),
            ("Inside wall", lines.inside, self._thickness["inner"], _STOREY),
            ("Railing", lines.railings, _RAILING_WIDTH, _RAILING_HEIGHT),
        ]
        return [
            (_wall(label, line, width, height), line)
            for label, own, width, height in kinds
            for line in own
        ]

    def _opening(self, feature: Feature) -> Any:
        facts = feature["properties"]
        start, end = self._rings(feature)[0]
        width, along = (end - start).Length, (end - start).normalize()
        # Its base stands upright with x along the wall, and its parts grow towards the left.
        upright = Rotation(along, Vector(0, 0, 1), Vector(), "XYZ")
        centred = start + upright.multVec(Vector(0, 0, _FRAME))
        if facts["kind"] == "window":
            sill = Placement(centred + Vector(0, 0, _SILL), upright)
            window = _preset("Fixed", width, _HEAD - _SILL, sill)
            window.Label = f"Window of {facts['room']}"
            return window
        if facts["swing"]:
            door = _preset("Simple door", width, _HEAD, Placement(centred, upright))
            mode = {"left": "Mode1", "right": "Mode2"}[facts["swing"]]
            door.WindowParts = [part.replace("Mode1", mode) for part in door.WindowParts]
            door.SymbolPlan = True
        else:
            rim, up = self._document.addObject("Part::Feature", "Rim"), Vector(0, 0, _HEAD)
            rim.Shape = Part.makePolygon([start, end, end + up, start + up, start])
            door = Arch.makeWindow(rim)
            door.Normal = along.cross(Vector(0, 0, 1))
            door.IfcType = "Opening Element"
        door.Label = " to ".join(facts["between"])
        return door


def _preset(name: str, width: float, height: float, placement: Placement) -> Any:
    frame = {"h1": _FRAME, "h2": _FRAME, "h3": _FRAME, "w1": 2 * _FRAME, "o1": 0}
    leaf = {"w2": _LEAF, "o2": _FRAME - _LEAF / 2}
    return Arch.makeWindowPreset(name, width, height, **frame, **leaf, placement=placement)


def _wall(label: str, line: Ring, width: float, height: float) -> Any:
    is_closed = line[0] == line[-1]
    base = Draft.make_wire(line[:-1] if is_closed else line, closed=is_closed, face=False)
    wall = Arch.makeWall(base, width=width, height=height, align="Center")
    wall.Normal = Vector(0, 0, 1)
    wall.Label = label
    return wall


def _passes(line: Ring, point: Vector) -> bool:
    return any(lies_between(point, start, end) for start, end in zip(line, line[1:]))


def _without_holes(face: Part.Face) -> Part.Face:
    """Arch measures a space by one of its rims, so a slit joins each hole to the outer one."""
    for _ in face.Wires[1:]:
        holes = [wire for wire in face.Wires if not wire.isSame(face.OuterWire)]
        _, pairs, _ = Part.Compound(holes).distToShape(face.OuterWire)
        start, end = pairs[0]
        along = (end - start).normalize() * _SLIT
        across = along.cross(Vector(0, 0, 1))
        start, end = start - along * 10, end + along * 10
        corners = [start - across, end - across, end + across, start + across]
        face = face.cut(Part.Face(Part.makePolygon([*corners, corners[0]]))).Faces[0]
    return face
