"""The measures of how a whole floor is organised."""

from __future__ import annotations

import math
from collections.abc import Iterator

import attrs
import numpy as np
import shapely
from attrs.validators import ge, gt
from shapely import Geometry

from framework._options import freeze
from framework.layout._escape import exits_apart, longest_dead_end
from framework.layout._facts import LayoutFacts
from framework.layout._geometry import Point
from framework.layout._layout import Layout
from framework.layout._measures import Measure
from framework.layout._walking import Walk, furthest_corner


@attrs.frozen
class Together(Measure):
    """`rooms` are in one piece, where two that are within `reach` count as joined.

    The miss is the share of their area that lies outside the largest piece.
    """

    rooms: tuple[str, ...] = attrs.field(converter=freeze)
    """The ids of the rooms."""
    reach: float = attrs.field(validator=ge(0))
    """The widest gap, such as a corridor, across which two rooms count as joined."""

    def _miss(self, facts: LayoutFacts) -> float:
        import networkx as nx

        shapes = [facts.layout.rooms[key] for key in self.rooms]
        pairs = shapely.STRtree(shapes).query(shapes, "dwithin", self.reach)
        pieces = nx.connected_components(nx.Graph(pairs.T.tolist()))
        areas = shapely.area(shapes)
        return float(min(np.delete(areas, list(piece)).sum() for piece in pieces) / areas.sum())


@attrs.frozen
class Within(Measure):
    """A room lies wholly in a `place`."""

    room: str
    """The id of the room."""
    place: Geometry
    """The polygon, or polygons, that it must not leave."""

    def _miss(self, facts: LayoutFacts) -> float:
        shape = facts.layout.rooms[self.room]
        return float((shape - self.place).area > 0.001 * shape.area)


@attrs.frozen(kw_only=True)
class Egress(Measure):
    """A floor has enough exits, and no walk or dead end that is too long.

    It holds until the layout has doors. Each shortfall adds from a half to 1 to the miss.
    """

    exits: int = attrs.field(default=1, validator=ge(1))
    """The least number of exits."""
    apart: float = attrs.field(default=1.0, validator=gt(0))
    """How far apart two exits must be to count as two."""
    walk: float = attrs.field(default=math.inf, validator=gt(0))
    """The longest walk allowed from a room's corner to an exit."""
    dead_end: float = attrs.field(default=math.inf, validator=gt(0))
    """The longest corridor allowed that leads out only one way."""

    def stranded(self, layout: Layout) -> Point | None:
        """Where a dead end or a walk begins that is too long. An exit near it would help."""
        return next((walk.start for walk, _ in self._too_long(layout)), None)

    def _too_long(self, layout: Layout) -> Iterator[tuple[Walk, float]]:
        for limit, longest in ((self.dead_end, longest_dead_end), (self.walk, furthest_corner)):
            if limit < math.inf and (walk := longest(layout)).length > limit:
                yield walk, limit

    def _miss(self, facts: LayoutFacts) -> float:
        if not (layout := facts.layout).doors:
            return 0.0
        shares = [limit / walk.length for walk, limit in self._too_long(layout)]
        if self.exits > 1 and (found := exits_apart(layout, self.apart)) < self.exits:
            shares.append(found / self.exits)
        return sum(1 - share / 2 for share in shares)
