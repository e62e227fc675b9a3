"""The raster form of a layout, and its use in telling layouts apart."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from framework._errors import InputError
from framework.layout._geometry import Array, Point
from framework.layout._layout import Layout
from framework.layout._names import CORRIDOR, OUTSIDE

MAX_CELLS = 25_000_000
_SAMPLES = 32
_MIN_DIFFERENCE = 0.25
_MIRROR_TOLERANCE = 0.03

Cells = NDArray[np.intp]


class Raster(NamedTuple):
    """A floor as a grid of square cells, each of which belongs to one space."""

    cells: Cells
    """Indices into `spaces`, by row (y) and column (x)."""
    spaces: tuple[str, ...]
    """The names of the spaces: "outside", the room ids, "corridor" and the fixed structures."""
    origin: Point
    """The corner of the first cell, where x and y are least."""
    unit: float
    """The side of a cell."""


def rasterize(layout: Layout, unit: float) -> Raster:
    """Give each square cell of side `unit` to the one space that holds its centre."""
    x0, y0, x1, y1 = layout.blueprint.outline.bounds
    if not unit > 0 or (x1 - x0) * (y1 - y0) > MAX_CELLS * unit**2:
        raise InputError(f"the unit must be positive and give at most {MAX_CELLS:,} cells")
    xs, ys = (
        low + unit * (np.arange(math.ceil((high - low) / unit - 1e-9)) + 0.5)
        for low, high in ((x0, x1), (y0, y1))
    )
    return Raster(*_sample(layout, xs, ys), (x0, y0), unit)


def distinct(layouts: Iterable[Layout]) -> Iterator[Layout]:
    """Those of `layouts` that really differ from every one yielded before."""
    variety = Variety()
    for layout in layouts:
        if variety.is_new(layout):
            variety.add(layout)
            yield layout


class Variety:
    """Two layouts differ if a quarter of the floor has another use.

    Mirror images are alike, where the site looks the same in the mirror.
    """

    def __init__(self) -> None:
        self._seen: list[Cells] = []

    def is_new(self, layout: Layout) -> bool:
        uses = _uses(layout)
        least = _MIN_DIFFERENCE * np.count_nonzero(uses)
        return all(np.count_nonzero(uses != image) >= least for image in self._seen)

    def add(self, layout: Layout) -> None:
        uses = _uses(layout)
        x0, y0, x1, y1 = layout.blueprint.outline.bounds
        is_square = math.isclose(x1 - x0, y1 - y0, rel_tol=0.02)
        lit = _near_a_facade(layout)
        images = zip(_symmetries(uses, is_square), _symmetries(lit, is_square), strict=True)
        self._seen += [
            image for image, light in images if np.mean(light != lit) < _MIRROR_TOLERANCE
        ]


def _symmetries(cells: Cells, is_square: bool) -> Iterator[Cells]:
    for image in (cells, cells.T) if is_square else (cells,):
        yield from (image, image[::-1], image[:, ::-1], image[::-1, ::-1])


def _near_a_facade(layout: Layout) -> Cells:
    """The samples that have daylight near. Where no wall is blind, all count as having it."""
    blueprint = layout.blueprint
    if blueprint.facades is None and not blueprint.party_walls:
        return np.ones((_SAMPLES, _SAMPLES), np.intp)
    xs, ys = _samples(layout)
    near = shapely.MultiLineString(blueprint.facade()).buffer(blueprint.metre)
    return shapely.intersects_xy(near, xs[None, :], ys[:, None]).astype(np.intp)


def _samples(layout: Layout) -> tuple[Array, Array]:
    x0, y0, x1, y1 = layout.blueprint.outline.bounds
    steps = (np.arange(_SAMPLES) + 0.5) / _SAMPLES
    return x0 + (x1 - x0) * steps, y0 + (y1 - y0) * steps


def _uses(layout: Layout) -> Cells:
    """A coarse raster in which rooms of one kind are alike, so that swapping them is no change."""
    cells, spaces = _sample(layout, *_samples(layout))
    wanted = layout.blueprint.wanted
    uses = {key: room.name if room.use == "other" else room.use for key, room in wanted.items()}
    names = [uses.get(space, space) for space in spaces]
    return np.array([names.index(name) for name in names])[cells]


def _sample(layout: Layout, xs: Array, ys: Array) -> tuple[Cells, tuple[str, ...]]:
    blueprint = layout.blueprint
    shapes = [
        *((room_id, layout.rooms[room_id]) for room_id in blueprint.wanted),
        *((CORRIDOR, corridor) for corridor in layout.corridors),
        *((item.name, item.shape & blueprint.outline) for item in blueprint.fixed),
    ]
    names = (OUTSIDE, *blueprint.wanted, CORRIDOR, *(item.name for item in blueprint.fixed))
    spaces = tuple(dict.fromkeys(names))
    cells = np.zeros((len(ys), len(xs)), dtype=np.intp)
    for name, shape in shapes:
        x0, y0, x1, y1 = shape.bounds
        columns = slice(np.searchsorted(xs, x0), np.searchsorted(xs, x1, side="right"))
        rows = slice(np.searchsorted(ys, y0), np.searchsorted(ys, y1, side="right"))
        inside = shapely.intersects_xy(shape, xs[None, columns], ys[rows, None])
        cells[rows, columns][inside] = spaces.index(name)
    return cells, spaces
