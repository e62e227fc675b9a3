"""The one description of a plan that every format renders."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely

from framework.layout import Result
from framework_drawings._floor import FloorDrawing
from framework_drawings._geometry import extent
from framework_drawings._storey import BuiltStorey, site_placement
from framework_drawings._units import UNITS, Paper
from framework_drawings._zones import LEGEND_ROW, palettes, zones_by_name

_SURROUND = (75, 105)  # millimetres of a page that go to margins, dimensions and the title
_LEGEND_COLUMNS, _LEGEND_ROWS = 4, 10  # that a page leaves room for
_SMALL_ROOM = 20  # millimetres across, at which a label still reads well


class PlanDrawing:
    """Plan `number` of a result, counted from 1. Left out, `ratio` is chosen to suit the rooms."""

    def __init__(self, result: Result, number: int, ratio: int | None = None) -> None:
        self.building = result.blueprint
        self.plan = result.plans[number - 1]
        self.title = self.building.name or "Floor plan"
        self.subtitle = f"Plan {number} of {len(result.plans)}"
        self.units = UNITS[self.building.units]
        self.site = site_placement(self.building)
        self.storeys = list(self._storeys())
        """Floors that repeat the one below are one storey with it."""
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
        return [
            FloorDrawing(storey, self.units, self.mm, doors, colours)
            for storey, colours in zip(self.storeys, palettes(self.storeys), strict=True)
        ]

    def _storeys(self) -> Iterator[BuiltStorey]:
        floors = self.plan.floors
        starts = [0, *(n for n in range(1, len(floors)) if not floors[n].repeats), len(floors)]
        for start, end in pairwise(starts):
            yield BuiltStorey(
                floors[start:end], self.site, start, floors[0].blueprint.level + start
            )

    def _legible_ratio(self) -> int:
        """The scale that fills the least paper, from A3 up, on which small rooms are legible."""
        rooms = [s.shape for storey in self.storeys for s in storey.spaces if s.kind == "room"]
        small = np.quantile([math.sqrt(room.area) for room in rooms] or [math.inf], 0.25)
        ratios = [self._filling_ratio(paper) for paper in self.units.papers[1:]]
        return next((ratio for ratio in ratios if 1000 * small / ratio >= _SMALL_ROOM), ratios[-1])

    def _filling_ratio(self, paper: Paper) -> int:
        width, height = extent(shapely.MultiPolygon([storey.outline for storey in self.storeys]))
        zones = max(len(zones_by_name(storey)) for storey in self.storeys)
        legend = LEGEND_ROW * min(math.ceil(zones / _LEGEND_COLUMNS), _LEGEND_ROWS)
        across, up = (paper.long, paper.short) if width >= height else (paper.short, paper.long)
        least = 1000 * max(width / (across - _SURROUND[0]), height / (up - _SURROUND[1] - legend))
        return next((ratio for ratio in self.units.scales if ratio >= least), math.ceil(least))
