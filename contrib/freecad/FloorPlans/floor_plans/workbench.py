"""The add-on's place in FreeCAD's menus."""

from __future__ import annotations

import FreeCAD
import FreeCADGui

_COMMAND = "FloorPlans_Generate"


class FloorPlansWorkbench(FreeCADGui.Workbench):
    MenuText = "Floor plans"
    ToolTip = "Lay out the rooms of a spreadsheet within an outline"

    def Initialize(self) -> None:
        FreeCADGui.addCommand(_COMMAND, _Generate())
        self.appendToolbar(self.MenuText, [_COMMAND])
        self.appendMenu(self.MenuText, [_COMMAND])

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


class _Generate:
    def GetResources(self) -> dict[str, str]:
        return {"MenuText": "Generate plans…", "ToolTip": FloorPlansWorkbench.ToolTip}

    def IsActive(self) -> bool:
        return FreeCAD.ActiveDocument is not None and not FreeCADGui.Control.activeDialog()

    def Activated(self) -> None:
        from floor_plans.panel import Panel  # it loads Arch, which would slow FreeCAD's start

        FreeCADGui.Control.showDialog(Panel(FreeCAD.ActiveDocument))
