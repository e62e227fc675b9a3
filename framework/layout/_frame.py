"""Plugins work in metres, near the origin and square to the axes. This converts both ways."""

from __future__ import annotations

import math
from itertools import chain

import attrs
import numpy as np
import shapely
from shapely import Polygon

from framework.layout._blueprint import Blueprint
from framework.layout._building import Boundary, Corridor, Escape, Floor, Walls
from framework.layout._compass import Stretch
from framework.layout._geometry import Array, Point, Ring, Segment, polygons, turned
from framework.layout._habits import in_metres
from framework.layout._layout import Layout
from framework.layout._levels import outline_of
from framework.layout._rooms import Room

_DECIMALS = 6
_SNAP = 0.0015  # metres; less than the tolerance of the rules, which see the true coordinates


@attrs.frozen(eq=False)
class Frame:
    """Where the working coordinates lie in a blueprint's own."""

    origin: Point
    angle: float
    metre: float
    lines: tuple[Array, Array]
    """The x and y coordinates that the blueprint uses, without near-duplicates."""

    @classmethod
    def of(cls, blueprint: Blueprint) -> Frame:
        angle, metre = blueprint.axis, blueprint.metre
        outlines = [blueprint.outline, *(outline_of(f, blueprint) for f in blueprint.floors)]
        outline = shapely.get_coordinates(outlines)
        x, y = turned(turned(outline, -angle).min(axis=0), angle)
        rooms = chain(blueprint.rooms, blueprint.cores, *(f.rooms for f in blueprint.floors))
        rings = [*(s.polygon for s in blueprint.fixed), *(p for room in rooms for p in room.pins)]
        xs, ys = (turned(np.vstack([outline, *rings]) - (x, y), -angle) / metre).T
        return cls(
            (x, y), angle, metre, (_without_near_duplicates(xs), _without_near_duplicates(ys))
        )

    def enter(self, blueprint: Blueprint) -> Blueprint:
        """The same blueprint in working coordinates."""
        escape = blueprint.escape
        entrance, width = blueprint._entrance, blueprint.corridor.width
        return attrs.evolve(
            blueprint,
            units="m",
            boundary=self._boundary_in(blueprint.outline),
            entrance=self._in(entrance).tolist() if isinstance(entrance, tuple) else entrance,
            corridor=Corridor(
                width / self.metre if width else 1.0, not blueprint.corridor._is_stated
            ),
            rooms=self._rooms_in(blueprint.rooms),
            fixed=tuple(attrs.evolve(s, polygon=self._ring_in(s.polygon)) for s in blueprint.fixed),
            escape=Escape(escape.exits, *map(self._scaled, (escape.max_walk, escape.max_dead_end))),
            floors=tuple(self._floor_in(floor, blueprint) for floor in blueprint.floors),
            cores=self._rooms_in(blueprint.cores),
            north=(blueprint.north + math.degrees(self.angle)) % 360,
            facades=blueprint.facades and self._stretches_in(blueprint.facades),
            party_walls=self._stretches_in(blueprint.party_walls),
            walls=Walls(*(max(side / self.metre, 0.01) for side in blueprint.wall_thickness)),
            habits=in_metres(blueprint.habits, self.metre),
            below=None,
        )

    def leave(self, layout: Layout, blueprint: Blueprint) -> Layout:
        """A working layout in the coordinates of `blueprint`, the storey that it answers."""
        return Layout(
            blueprint,
            {
                room_id: max(self._pieces_out(layout.rooms[room_id]), key=shapely.area)
                for room_id in blueprint.wanted
            },
            tuple(p for c in layout.corridors for p in self._pieces_out(c) if p.is_valid),
            tuple(attrs.evolve(d, segment=self._segment_out(d.segment)) for d in layout.doors),
            tuple(attrs.evolve(w, segment=self._segment_out(w.segment)) for w in layout.windows),
            tuple(
                attrs.evolve(
                    item,
                    centre=self._segment_out((item.centre, item.centre))[0],
                    width=round(float(item.width) * self.metre, _DECIMALS),
                    depth=round(float(item.depth) * self.metre, _DECIMALS),
                    angle=round((float(item.angle) + math.degrees(self.angle)) % 360, _DECIMALS),
                )
                for item in layout.furniture
            ),
            layout.notes,
            {key: shapely.transform(floor, self._out) for key, floor in layout.halls.items()},
        )

    def inverse(self) -> Frame:
        """The frame whose `leave` leads into this one's working coordinates."""
        x, y = self._in((0.0, 0.0))
        return Frame((x, y), -self.angle, 1 / self.metre, self.lines)

    def _in(self, points: Ring | Point) -> Array:
        return turned(np.subtract(points, self.origin), -self.angle) / self.metre

    def _ring_in(self, ring: Ring) -> Ring:
        """Walls that rounding has left slightly out of square, or out of line, are made exact."""
        xs, ys = (
            np.round(lines[np.searchsorted(lines, values + 1e-9) - 1], 9) + 0.0
            for lines, values in zip(self.lines, self._in(ring).T, strict=True)
        )
        return tuple(zip(xs.tolist(), ys.tolist(), strict=True))

    def _boundary_in(self, outline: Polygon) -> Boundary:
        shell, *holes = (self._ring_in(tuple(r.coords[:-1])) for r in shapely.get_rings(outline))
        return Boundary(polygon=shell, holes=tuple(holes))

    def _floor_in(self, floor: Floor, building: Blueprint) -> Floor:
        boundary = self._boundary_in(outline_of(floor, building))
        return attrs.evolve(floor, rooms=self._rooms_in(floor.rooms), boundary=boundary)

    def _scaled(self, value: float | None, power: int = 1) -> float | None:
        return value and max(value / self.metre**power, 0.1**power)

    def _stretches_in(self, stretches: tuple[Stretch, ...]) -> tuple[Stretch, ...]:
        return tuple(s if isinstance(s, str) else self._in(s).tolist() for s in stretches)

    def _rooms_in(self, rooms: tuple[Room, ...]) -> tuple[Room, ...]:
        scaled = self._scaled
        return tuple(
            attrs.evolve(
                room,
                length=scaled(room.length),
                width=scaled(room.width),
                area=scaled(room.area, 2),
                min_area=scaled(room.min_area, 2),
                max_area=scaled(room.max_area, 2),
                min_width=scaled(room.min_width),
                pinned=tuple(map(self._ring_in, room.pins)),
            )
            for room in rooms
        )

    def _out(self, points: Array) -> Array:
        return np.round(turned(points * self.metre, self.angle) + self.origin, _DECIMALS) + 0.0

    def _pieces_out(self, polygon: Polygon) -> list[Polygon]:
        """Rounding can collapse a sliver or pinch a shape in two, which gives several pieces."""
        moved = shapely.orient_polygons(shapely.transform(polygon, self._out))
        if moved.is_valid:
            return [moved]
        mended = shapely.make_valid(moved, method="structure", keep_collapsed=False)
        return polygons(shapely.orient_polygons(mended)) or [moved]

    def _segment_out(self, segment: Segment) -> Segment:
        (x0, y0), (x1, y1) = self._out(np.array(segment)).tolist()
        return (x0, y0), (x1, y1)


def _without_near_duplicates(values: Array) -> Array:
    kept: list[float] = []
    for value in np.unique(values).tolist():
        if not kept or value - kept[-1] > _SNAP:
            kept.append(value)
    return np.array(kept)
