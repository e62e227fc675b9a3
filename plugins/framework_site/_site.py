"""Collects an outline, its fixed structures and its entrance as the keys of a blueprint."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import shapely
from shapely import Polygon

from framework import Document, InputError
from framework_site._centre_line import CentreLine
from framework_site._rings import outermost
from framework_site._scale import DrawingScale, Point, Warn
from framework_site._vocabulary import MAX_NAME_LENGTH

_MAX_LISTED = 40
_SAME_PLACE = 0.002  # metres


class FixedShape(NamedTuple):
    name: str
    shape: Polygon
    place: str
    """Where the file has it, such as its layer."""
    kind: str | None = None


class SiteKeys:
    """Takes shapes in metres, and converts them to the blueprint's units."""

    def __init__(self, outline: CentreLine, place: str, scale: DrawingScale, warn: Warn) -> None:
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

    def add_fixed(self, structures: list[FixedShape]) -> None:
        outside = []
        for index in outermost([item.shape for item in structures], _SAME_PLACE):
            name, shape, place, kind = structures[index]
            position = self._scale.position(shape.exterior.coords[0])
            if not (shape & self._outline).area:
                outside.append(f"{name!r} at {position}")
                continue
            self._places["fixed", len(self._keys["fixed"])] = f"{place}, at {position}"
            keys = {"name": name[:MAX_NAME_LENGTH], "polygon": self._points(shape.exterior)}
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
    return ", ".join(names[:_MAX_LISTED]) + ", …" * (len(names) > _MAX_LISTED)


@contextmanager
def within(place: str) -> Iterator[None]:
    """Put `place` before that of an InputError raised inside."""
    try:
        yield
    except InputError as error:
        whole = f"{place}, {error.place}" if error.place else place
        raise InputError(error.cause, place=whole) from error.__cause__
