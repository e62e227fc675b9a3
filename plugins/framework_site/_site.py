"""An outline and what stands in it, as the keys of a blueprint."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import shapely
from shapely import Polygon

from framework import Document, InputError
from framework_site._centre_line import CentreLine
from framework_site._rings import outermost
from framework_site._scale import Point, Scale, Warn
from framework_site._vocabulary import LONGEST_NAME

_MOST_LISTED = 40
_SAME_PLACE = 0.002  # metres


class Fixed(NamedTuple):
    name: str
    shape: Polygon
    place: str
    """Where the file has it, such as its layer."""
    kind: str | None = None


class Site:
    """It is given metres."""

    def __init__(self, outline: CentreLine, place: str, scale: Scale, warn: Warn) -> None:
        self._outline = outline.shape
        self._scale = scale
        self._warn = warn
        shell, *holes = map(self._points, shapely.get_rings(outline.shape))
        self._places: dict[tuple[str | int, ...], str] = {("boundary",): place}
        self._keys: dict[str, Any] = {
            "units": scale.units,
            "boundary": {"polygon": shell, "holes": holes},
            "fixed": [],
        }
        if outline.thickness:
            self._keys["walls"] = {"outer": round(scale.length(outline.thickness), 4)}

    def add_fixed(self, structures: list[Fixed]) -> None:
        outside = []
        for index in outermost([item.shape for item in structures], _SAME_PLACE):
            name, shape, place, kind = structures[index]
            spot = self._scale.spot(shape.exterior.coords[0])
            if not (shape & self._outline).area:
                outside.append(f"{name!r} at {spot}")
                continue
            self._places["fixed", len(self._keys["fixed"])] = f"{place}, at {spot}"
            keys = {"name": name[:LONGEST_NAME], "polygon": self._points(shape.exterior)}
            self._keys["fixed"].append(keys | ({"kind": kind} if kind else {}))
        if outside:
            more = f", as are {len(outside) - 1} more" if outside[1:] else ""
            self._warn(f"{outside[0]} is outside the outline, and left out{more}")

    def add_entrance(self, point: Point, place: str) -> None:
        self._places["entrance",] = place
        self._keys["entrance"] = self._scale.converted(point)

    def document(self, name: str) -> Document:
        return Document(self._keys, name, self._places)

    def _points(self, ring: shapely.LinearRing) -> list[list[float]]:
        return [self._scale.converted(point) for point in ring.coords[:-1]]


def listed(names: list[str]) -> str:
    return ", ".join(names[:_MOST_LISTED]) + ", …" * (len(names) > _MOST_LISTED)


@contextmanager
def within(place: str) -> Iterator[None]:
    """Put `place` before that of an InputError raised inside."""
    try:
        yield
    except InputError as error:
        whole = f"{place}, {error.place}" if error.place else place
        raise InputError(error.cause, place=whole) from error.__cause__
