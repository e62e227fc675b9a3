"""Writes aims into the rows that the compiled search reads."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import TypedDict, TypeVar

import numpy as np
import shapely
from numpy.typing import NDArray

from framework import InputError, PluginError
from framework.layout import (
    CORRIDOR,
    Adjoining,
    Aim,
    Area,
    Doorway,
    Egress,
    Fill,
    Frontage,
    FrontDoor,
    Measure,
    Nearness,
    Overlap,
    Proportion,
    Together,
    Width,
    Within,
)
from framework_slicing import _floor, _records
from framework_slicing._records import AimRow, Floats, FloorProblem, Span

T = TypeVar("T")
Range = tuple[int, int]

# With more than these, a chain would break a hard rule to avoid one miss.
_MAX_WEIGHT, _MAX_FORFEIT = 6.0, 40.0
_MAX_NEIGHBOURS = 12
_SURELY_JOINED = 0.9  # of a reach, since walls may yet be moved


class _Fields(TypedDict, total=False):
    """The fields of an `AimRow` that are not zero. A record's attributes are slow to set."""

    measure: int
    options: int
    weight: float
    forfeit: float
    tolerance: float
    room: int
    low: float
    high: float
    rooms: Range
    others: Range
    places: Range
    grows: bool
    takes_corridors: bool


def set_span(span: Span, indices: Range) -> None:
    span.first, span.end = indices


def store(array: list[T] | NDArray[np.generic], items: Sequence[T] | NDArray[np.generic]) -> int:
    """Copy `items` to the start of an array of fixed capacity, and return how many there are."""
    if len(items) > len(array):
        raise InputError("the blueprint is too intricate for the slicing generator; simplify it")
    if len(items):
        np.asarray(array)[: len(items)] = items
    return len(items)


class AimRows:
    """`names` has the room id or structure's name of each leaf."""

    def __init__(self, problem: FloorProblem, names: Sequence[str]) -> None:
        self._problem = problem
        self._leaves: defaultdict[str, list[int]] = defaultdict(list)
        for index, name in enumerate(names):
            self._leaves[name].append(index)
        self._count = len(names)
        self._rows: list[_Fields] = []
        self._lists: list[int] = []
        self._places: list[Floats] = []
        self._spans: dict[Hashable, Range] = {}
        self.aims: dict[int, Aim] = {}
        """By the first of their rows."""
        self.neighbours: list[dict[int, None]] = [{} for _ in names]
        """For each leaf, those that it wants to adjoin."""

    def listed(self, items: Iterable[int]) -> Range:
        if (key := tuple(items)) not in self._spans:
            self._spans[key] = len(self._lists), len(self._lists) + len(key)
            self._lists += key
        return self._spans[key]

    def write(self, aims: Iterable[Aim]) -> None:
        own: defaultdict[int, list[Aim]] = defaultdict(list)
        shared: defaultdict[tuple[str, int], list[int]] = defaultdict(list)
        for aim in (aim for aim in aims if aim.weight or aim.forfeit):
            options = aim.measure.options
            spaces = [name for option in options for name in _deciding(option)]
            if any(isinstance(option, Egress) for option in options):
                continue  # the search for spines and the ranking account for it
            if isinstance(aim.measure, Width) and spaces == [CORRIDOR]:
                self._problem.usual_width = max(self._problem.usual_width, aim.measure.least)
                self._problem.weights.tight_corridor += aim.weight
            elif any(isinstance(option, FrontDoor) for option in options):
                shared["entrance_aims", 0].append(self._add(aim))
            elif len(spaces) == len(options) == 1 and len(self._of(spaces)) == 1:
                own[self._of(spaces)[0]].append(aim)
            else:
                tier, index = "door_aims" if CORRIDOR in spaces else "shared_aims", self._add(aim)
                for leaf in self._of(dict.fromkeys(spaces)):
                    shared[tier, leaf].append(index)
        problem = self._problem
        for leaf, need in zip(range(self._count), problem.needs, strict=False):
            first = len(self._rows)
            for aim in own[leaf]:
                self._add(aim)
            set_span(need.own_aims, (first, len(self._rows)))
            set_span(need.shared_aims, self.listed(shared["shared_aims", leaf]))
            set_span(need.door_aims, self.listed(shared["door_aims", leaf]))
            set_span(need.neighbours, self.listed(self.neighbours[leaf]))
        set_span(problem.entrance_aims, self.listed(shared["entrance_aims", 0]))
        store(problem.aims, self._table())
        store(problem.lists, self._lists)
        problem.places.count = store(problem.places.rows, self._places)

    def _table(self) -> NDArray[np.void]:
        table = np.zeros(len(self._rows), AimRow.dtype)
        for index, row in enumerate(self._rows):
            record = table[index]
            for field, value in row.items():
                record[field] = value
        return table

    def _of(self, names: Iterable[str]) -> list[int]:
        return [leaf for name in names for leaf in self._leaves[name]]

    def _add(self, aim: Aim) -> int:
        first, options = len(self._rows), aim.measure.options
        is_size = isinstance(aim.measure, Area | Proportion | Width | Fill)
        weight = aim.weight if is_size else min(aim.weight, _MAX_WEIGHT)
        forfeit = min(aim.forfeit + aim.weight - weight, _MAX_FORFEIT)
        terms: _Fields = {"weight": weight, "forfeit": forfeit, "tolerance": aim.tolerance}
        self._rows += [self._row(option) | terms | {"options": len(options)} for option in options]
        self.aims[first] = aim
        return first

    def _row(self, measure: Measure) -> _Fields:
        row: _Fields = {"takes_corridors": CORRIDOR in measure.spaces}
        if room := getattr(measure, "room", None):
            if not self._of([room]):
                raise PluginError(
                    f"an aim of the kind {type(measure).__name__} cannot name {room!r}"
                )
            row["room"] = self._of([room])[0]
        match measure:
            case Area(_, low, high, grows):
                return row | {"measure": _records.AREA, "low": low, "high": high, "grows": grows}
            case Proportion(_, low, high):
                return row | {"measure": _records.PROPORTION, "low": low, "high": high}
            case Width(_, least):
                return row | {"measure": _records.WIDTH, "low": least}
            case Fill(_, least):
                return row | {"measure": _records.FILL, "low": least}
            case Frontage(_, walls, length, _, depth):
                places = self._placed(walls, lambda: _floor.facades(shapely.MultiLineString(walls)))
                sizes: _Fields = {"low": max(length, self._problem.door_width), "high": depth}
                return row | sizes | {"measure": _records.FRONTAGE, "places": places}
            case Nearness(_, str(other), reach):
                others = self.listed(self._of([other]))
                return row | {"measure": _records.NEARNESS, "low": reach, "others": others}
            case Nearness(_, point, reach):
                places = self._placed(point, lambda: _floor.boxes([*point, *point]))
                return row | {"measure": _records.NEARNESS, "low": reach, "places": places}
            case Overlap(_, shapes, area):
                places = self._placed(shapes, lambda: _floor.boxes(shapely.bounds(shapes)))
                return row | {"measure": _records.OVERLAP, "low": area, "places": places}
            case Adjoining(rooms, others, apart):
                code = _records.APART if apart else _records.ADJOINING
                return row | self._pair(code, rooms, others)
            case Doorway(rooms, others):
                return row | self._pair(_records.DOORWAY, rooms, others)
            case Within(_, place):
                return row | {
                    "measure": _records.WITHIN,
                    "places": self._placed(place, lambda: _floor.maximal_boxes(place)),
                }
            case Together(rooms, reach):
                leaves = self._of(rooms)
                for leaf, *mates in zip(
                    *(np.roll(leaves, -n).tolist() for n in range(4)), strict=True
                ):
                    self.neighbours[leaf] |= {mate: None for mate in mates if mate != leaf}
                joined: _Fields = {"low": reach * _SURELY_JOINED, "rooms": self.listed(leaves)}
                return row | joined | {"measure": _records.TOGETHER}
            case FrontDoor(rooms):
                return row | {"measure": _records.FRONT_DOOR, "rooms": self.listed(self._of(rooms))}
        raise PluginError(f"the slicing search knows no measure {type(measure).__name__}")

    def _pair(self, code: int, rooms: tuple[str, ...], others: tuple[str, ...]) -> _Fields:
        if CORRIDOR in rooms:
            rooms, others = others, rooms
        near, far = self._of(rooms), self._of(others)
        if code != _records.APART and CORRIDOR not in others:
            for leaves, partners in ((near, far), (far, near)):
                for leaf in leaves:
                    self.neighbours[leaf] |= {
                        p: None for p in partners[:_MAX_NEIGHBOURS] if p != leaf
                    }
        return {"measure": code, "rooms": self.listed(near), "others": self.listed(far)}

    def _placed(self, key: Hashable, to_boxes: Callable[[], Floats]) -> Range:
        if ("places", key) not in self._spans:
            boxes = list(to_boxes()) if key else []
            self._spans["places", key] = len(self._places), len(self._places) + len(boxes)
            self._places += boxes
        return self._spans["places", key]


def _deciding(measure: Measure) -> tuple[str, ...]:
    """The spaces whose places decide a measure. Barred doors are for the `doors` tuner to heed."""
    return (*measure.rooms, *measure.others) if isinstance(measure, Doorway) else measure.spaces
