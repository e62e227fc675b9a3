"""The one description of a plan that every format renders."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np

from framework.layout import Result
from framework_drawings._floor import FloorDrawing
from framework_drawings._geometry import extent
from framework_drawings._storey import Storey, site_placement
from framework_drawings._units import UNITS, Paper

_SURROUND = (75, 105)  # millimetres of a page that go to margins, dimensions and the title
_SMALL_ROOM = 20  # millimetres across, at which a label still reads well


class Drawing:
    """Plan `number` of a result, counted from 1. Left out, `ratio` is chosen to suit the rooms."""

    def __init__(self, result: Result, number: int, ratio: int | None = None) -> None:
        self.building = result.blueprint
        self.plan = result.plans[number - 1]
        self.title = self.building.name or "Floor plan"
        self.subtitle = f"Plan {number} of {len(result.plans)}"
        self.units = UNITS[self.building.units]
        self.site = site_placement(self.plan.floors[0].blueprint)
        self.storeys = [Storey(layout, level) for level, layout in enumerate(self.plan.floors)]
        self.ratio = ratio or self._legible_ratio()
        self.mm = self.ratio / 1000
        """The metres that one millimetre of paper stands for."""

    @cached_property
    def floors(self) -> list[FloorDrawing]:
        doors = [
            opening.middle.coords[0]
            for storey in self.storeys
            for opening in storey.openings
            if opening.kind != "window"
        ]
        return [FloorDrawing(storey, self.units, self.mm, doors) for storey in self.storeys]

    def _legible_ratio(self) -> int:
        """The scale that fills the least paper, from A3 up, on which small rooms are legible."""
        rooms = [s.shape for storey in self.storeys for s in storey.spaces if s.kind == "room"]
        small = np.quantile([math.sqrt(room.area) for room in rooms] or [math.inf], 0.25)
        ratios = [self._filling_ratio(paper) for paper in self.units.papers[1:]]
        return next((ratio for ratio in ratios if 1000 * small / ratio >= _SMALL_ROOM), ratios[-1])

    def _filling_ratio(self, paper: Paper) -> int:
        width, height = extent(self.storeys[0].outline)
        across, up = (paper.long, paper.short) if width >= height else (paper.short, paper.long)
        least = 1000 * max(width / (across - _SURROUND[0]), height / (up - _SURROUND[1]))
        return next((ratio for ratio in self.units.scales if ratio >= least), math.ceil(least))
