"""Runs inside FreeCAD: draws each case, uses the add-on on it, and writes down what came of it."""

import json
import os
import sys
import threading
import time
import traceback
from itertools import pairwise
from pathlib import Path
from types import SimpleNamespace

import FreeCAD
import Part
from floor_plans import RefusalError
from floor_plans.brief import read_brief
from floor_plans.building import insert
from floor_plans.service import Search, Service
from FreeCAD import Placement, Rotation, Vector


def drawn(document, case):
    """The outline, the name of its face, and the spreadsheet."""
    sheet = document.addObject("Spreadsheet::Sheet", "Rooms")
    for row, cells in enumerate(case["table"], 1):
        for column, cell in zip("ABCDEFG", cells, strict=False):
            if cell:
                sheet.set(f"{column}{row}", cell)
    if "slab" in case:
        source = document.addObject("Part::Box", "Slab")
        source.Length, source.Width, source.Height = case["slab"]
    else:
        source = document.addObject("Sketcher::SketchObject", "Outline")
        for line in case["lines"]:
            points = [Vector(*point) for point in line]
            for start, end in pairwise(points):
                source.addGeometry(Part.LineSegment(start, end))
        for arc in case.get("arcs", []):
            source.addGeometry(Part.Arc(*(Vector(*point) for point in arc)))
    part = document.addObject("App::Part", "Site")
    part.addObject(source)
    part.Placement = Placement(Vector(*case.get("at", ())), Rotation(*case.get("turn", ())))
    document.recompute()
    return source, case.get("face", ""), sheet


def described(item):
    facts = {"label": item.Label, "type": item.IfcType, "is_valid": item.isValid()}
    if item.IfcType == "Space":
        centre = item.Shape.CenterOfMass
        return facts | {
            "area": item.Area.Value,
            "centre": [*centre],
            "floor": item.Shape.BoundBox.ZMin,
        }
    if item.IfcType == "Wall":
        whole = item.Base.Shape.Length * item.Width.Value * item.Height.Value
        sizes = {"length": item.Base.Shape.Length, "width": item.Width.Value}
        return facts | sizes | {"cut_out": (whole - item.Shape.Volume) / item.Width.Value}
    if item.IfcType == "Door":
        item.Opening = 100
        item.recompute()
        facts["open_leaf"] = [*item.Shape.Solids[1].CenterOfMass]
    return facts


def cancel_once_started(search):
    while search.message == "Reading the spreadsheet":
        time.sleep(0.01)
    search.cancelled.set()


def outcome(case):
    FreeCAD.Units.setSchema(case.get("schema", 0))
    document = FreeCAD.newDocument()
    given = drawn(document, case)
    before, seen = set(document.Objects), {}
    try:
        brief = read_brief(*given)
        search = Search(Service(case["address"], case["token"]), brief, count=2)
        if case.get("cancel"):
            threading.Thread(target=cancel_once_started, args=[search], daemon=True).start()
        alternatives = search.run()
        seen = {"alternatives": len(alternatives), "units": brief.units, "table": brief.table}
        if alternatives:
            chosen = alternatives[-1]
            if case.get("damage"):
                del chosen.walls["inner"]
            insert(document, brief, chosen, "Plan")
            seen["features"] = chosen.features
            seen["undo"] = document.UndoNames
            seen["objects"] = [described(o) for o in document.Objects if hasattr(o, "IfcType")]
            document.undo()
    except (RefusalError, KeyError) as error:
        seen["refusal"] = str(error)
    return seen | {"is_as_it_was": set(document.Objects) == before and not document.UndoNames}


# FreeCAD 1.0.0 imports this to make a window, even with no GUI, where the import fails.
sys.modules["DraftGui"] = SimpleNamespace(todo=None)

folder = Path(os.environ["CASES"])
cases = json.loads((folder / "cases.json").read_text())
try:
    seen = {name: outcome(case) for name, case in cases.items()}
    (folder / "seen.json").write_text(json.dumps(seen))
except Exception:
    traceback.print_exc()  # FreeCAD would print only its last line
