"""FreeCAD runs this file as it starts."""

import FreeCADGui
from floor_plans.workbench import FloorPlansWorkbench

FreeCADGui.addWorkbench(FloorPlansWorkbench())
