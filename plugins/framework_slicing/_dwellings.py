"""A floor of dwellings as two problems: where each stands, and then how each is divided."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator

import attrs
import shapely
from shapely import Geometry, Polygon

from framework.layout import (
    CORRIDOR,
    TOLERANCE,
    Adjoining,
    Aim,
    Area,
    Fill,
    Frontage,
    Proportion,
    Room,
    Width,
    grown,
)
from framework_slicing._cost import Brief
from framework_slicing._drafting import Draft
from framework_slicing._part import DOOR, Leaf, Part, Spines, in_order, lines_in, spaces_of

_CORRIDOR_SHARE = 0.12  # for its corridor, as a share of the rooms of a dwelling that has no hall
_COMMON_CORRIDOR_SHARE = 0.02  # of the floor, for the common corridor
_AREA_SLACK = 0.02
_LONGEST = 2.2  # times its width
_WINDOW_WALL = 0.85  # times the side of a square room
_ROOMS_WORTH = 3.0  # an error in a dwelling's shape costs as much as one in this many rooms


class Dwellings:
    """`bare` is the floor with each dwelling as one large room."""

    def __init__(self, whole: Part, brief: Brief) -> None:
        self._whole = whole
        self._brief = brief
        self._leaves: defaultdict[str | None, list[Leaf]] = defaultdict(list)
        self._aims: defaultdict[str | None, list[Aim]] = defaultdict(list)
        self._structures = {leaf.name for leaf in whole.leaves if not leaf.room}
        for leaf in whole.leaves:
            self._leaves[whole.blueprint.dwelling_of(leaf.name)].append(leaf)
        for aim in whole.aims:
            self._file(aim)
        self.ids = [dwelling for dwelling in self._leaves if dwelling and self._movable(dwelling)]
        self.bare = self._bare() if any(self._leaves) else whole

    def inside(self, dwelling: str, floor: Draft) -> Part:
        """One dwelling's own problem, where a plan of the bare floor has put it."""
        whole = self._whole
        cell, aims = floor.rooms[_key(dwelling)], tuple(self._aims[dwelling])
        named = {name for aim in aims for name in spaces_of(aim)}
        structures = [leaf for leaf in self._leaves[None] if leaf.name in named]
        leaves = in_order([*self._leaves[dwelling], *structures])
        near = grown(shapely.union_all([cell, *(leaf.place for leaf in leaves)]), TOLERANCE / 4)
        circulation = [
            *floor.corridors,
            *(floor.rooms.get(x.name) for x in self._leaves[None] if x.room and x.room.through),
            *whole.joints,
        ]
        return attrs.evolve(
            whole,
            leaves=leaves,
            aims=aims,
            floor=cell,
            outline=lines_in(whole.outline & near),
            facades=lines_in(whole.facades & near),
            entrances=_shared_walls(cell, circulation),
            corridor_width=whole.blueprint.hall_width,
            arrival=None,
            spines=Spines(),
        )

    def cell(self, dwelling: str, floor: Draft) -> Polygon | None:
        return floor.rooms.get(_key(dwelling))

    def _movable(self, dwelling: str) -> list[Room]:
        return [leaf.room for leaf in self._leaves[dwelling] if leaf.room and leaf.place is None]

    def _file(self, aim: Aim) -> None:
        """File an aim under its dwelling, and also under the floor if its place matters."""
        dwelling_of, measure = self._whole.blueprint.dwelling_of, aim.measure
        rooms = [name for name in spaces_of(aim) if name != CORRIDOR]
        homes = {dwelling_of(name) for name in rooms if name not in self._structures}
        homes = homes or {getattr(measure, "dwelling", None)}
        if len(homes) == 1:
            self._aims[next(iter(homes))].append(aim)
        if homes == {None}:
            return

        def bare(names: tuple[str, ...]) -> tuple[str, ...]:
            return tuple({_key(home) if (home := dwelling_of(n)) else n: None for n in names})

        if isinstance(measure, Frontage) and not aim.habit:
            own = Frontage(bare((measure.room,))[0], measure.walls, measure.length)
            self._aims[None].append(attrs.evolve(aim, measure=own))
        reaches_out = len(homes) > 1 or not self._structures.isdisjoint(rooms)
        if isinstance(measure, Adjoining) and reaches_out and not measure.apart:
            wider = Adjoining(bare(measure.rooms), bare(measure.others))
            self._aims[None].append(attrs.evolve(aim, measure=wider))

    def _bare(self) -> Part:
        whole, common = self._whole, self._leaves[None]
        areas = {d: sum(room.wanted_area for room in self._movable(d)) for d in self.ids}
        without_hall = [d for d in self.ids if all(r.use != "hall" for r in self._movable(d))]
        spare = (1 - _COMMON_CORRIDOR_SHARE) * whole.floor.area - whole.wanted_area
        corridor_share = min(
            _CORRIDOR_SHARE, max(0.0, spare) / (sum(areas[d] for d in without_hall) or 1)
        )
        leaves, aims = list(common), list(self._aims[None])
        for dwelling in self.ids:
            area = areas[dwelling] * (1 + corridor_share * (dwelling in without_hall))
            zone = whole.blueprint.wanted_zones[dwelling]
            room = Room(zone.name, area=area, kind="other", through=False)
            leaves.append(Leaf(_key(dwelling), room, None, _facade(self._movable(dwelling))))
            aims += self._shape(dwelling, area, zone.quantity > 1)
        for dwelling in filter(None, self._leaves):
            for leaf in (leaf for leaf in self._leaves[dwelling] if leaf.place is not None):
                if dwelling in self.ids:
                    leaves.append(leaf._replace(room=None))
                    aims.append(Aim(Adjoining(_key(dwelling), leaf.name), 6.0, forfeit=40.0))
                else:
                    leaves.append(leaf)
        return attrs.evolve(whole, leaves=in_order(leaves), aims=tuple(aims))

    def _shape(self, dwelling: str, area: float, is_repeated: bool) -> Iterator[Aim]:
        key, brief, rooms = _key(dwelling), self._brief, self._movable(dwelling)
        slack = 0 if is_repeated else _AREA_SLACK * area
        yield Aim(Area(key, area - slack, area + slack, grows=True), 2 * len(rooms) * brief.area)
        yield Aim(Proportion(key, 1, _LONGEST), _ROOMS_WORTH * brief.aspect)
        yield Aim(Fill(key, 1 if is_repeated else 0.75), _ROOMS_WORTH * brief.fill)
        yield Aim(Width(key, 0.6 * math.sqrt(area)), brief.width)


def _key(dwelling: str) -> str:
    """The name of a dwelling as one large room. No real room's id has a control character."""
    return f"\t{dwelling}"


def _facade(rooms: list[Room]) -> float:
    lit = (room for room in rooms if room.daylight or room.use == "kitchen")
    return sum(_WINDOW_WALL * math.sqrt(r.wanted_area) * (1 if r.daylight else 0.5) for r in lit)


def _shared_walls(cell: Polygon, circulation: list[Geometry | None]) -> Geometry:
    near = [piece for piece in circulation if piece and piece.dwithin(cell, TOLERANCE)]
    walls = (lines_in(cell.boundary & grown(piece, TOLERANCE / 200), DOOR / 2) for piece in near)
    return shapely.MultiLineString([line for lines in walls for line in lines.geoms])
