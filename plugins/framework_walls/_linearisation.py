"""Aims as goals of a linear program, so that it proposes what a cost will accept.

Moving walls keeps every room's neighbours, so only sizes and lengths of facade can change.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import shapely

from framework.layout import TOLERANCE, Aim, Area, Fill, Frontage, Proportion, Width, clear_rooms
from framework_walls import _lengths
from framework_walls._mesh import Mesh
from framework_walls._program import Array, Expressions, Goal, Indices

_AREA_BAND = 0.1  # within which an area is about linear in the moves
_OUT_OF_RANGE_PRICE = 30.0
_CIRCULATION = 0.6  # for an average room's worth of floor
_MARGIN = 0.002  # by which a size stays inside its tolerance


def linearised(aims: Sequence[Aim], mesh: Mesh) -> Iterator[Goal]:
    """The goals for `aims`. The unknown after the lines' moves is the rooms' common growth."""
    layout = mesh.layout
    movable = [key for key in layout.rooms if key in layout.blueprint.movable]
    if not movable:
        return
    spaces = np.flatnonzero([key in layout.blueprint.movable for key in layout.rooms])
    areas = mesh.areas(spaces)
    wide, deep = (_lengths.box_sides(mesh, spaces, axis) for axis in (0, 1))
    yield Goal(areas.times(1 / areas.now), 1 - _AREA_BAND, 1 + _AREA_BAND, _OUT_OF_RANGE_PRICE)

    def of(kind: type) -> tuple[list[Aim], Indices]:
        found = [a for a in aims if isinstance(m := a.measure, kind) and m.spaces[0] in rows]
        return found, np.array([rows[aim.measure.spaces[0]] for aim in found], np.intp)

    rows = {key: row for row, key in enumerate(movable)}
    yield from _fills(*of(Fill), areas, wide, deep)
    yield from _widths(*of(Width), areas, wide, deep)
    yield from _frontages(of(Frontage)[0], mesh)
    if layout.blueprint.measure == "clear":
        clear = clear_rooms(layout)
        floors = [clear[key] or layout.rooms[key] for key in movable]
        x0, y0, x1, y1 = shapely.bounds(floors).T
        areas = areas._replace(now=shapely.area(floors))
        wide, deep = wide._replace(now=x1 - x0), deep._replace(now=y1 - y0)
    yield from _areas(*of(Area), areas, mesh.line_count)
    yield from _proportions(*of(Proportion), wide, deep)


def _column(aims: list[Aim], field: str) -> Array:
    sources: list[Any] = [aim if hasattr(aim, field) else aim.measure for aim in aims]
    return np.array([getattr(source, field) for source in sources], float)


def _in_range(aims: list[Aim], values: Expressions, low: Array, high: Array) -> Iterator[Goal]:
    """A price for the relative miss, and a high price for losing a wish that is now met."""
    scale = np.where(low > 0, low, high)
    values, low, high = values.times(1 / scale), low / scale, high / scale
    yield Goal(values, low, high, _column(aims, "weight"))
    slack = _column(aims, "tolerance") - _MARGIN
    low, high = low * (1 - slack), high * (1 + slack)
    kept = (_column(aims, "forfeit") > 0) & (low <= values.now) & (values.now <= high)
    yield Goal(values.where(kept), low[kept], high[kept], _OUT_OF_RANGE_PRICE)


def _areas(aims: list[Aim], rows: Indices, areas: Expressions, unknown: int) -> Iterator[Goal]:
    areas, grows = areas.where(rows), _column(aims, "grows") > 0
    low, high = _column(aims, "low"), _column(aims, "high")
    if grows.any():
        # Spare floor may be shared out in proportion, so each room is measured against them all.
        growth, total = Expressions.of(np.array([unknown])), areas.where(grows).total()
        yield Goal(total.times(1 / total.now).minus(growth), 1, 1)
        yield Goal(growth, 1, price=_CIRCULATION * grows.sum())
        if (factor := total.now[0] / low[grows].sum()) > 1:
            common = growth.where(np.zeros_like(rows)).times(areas.now * grows)
            areas = areas.minus(common).times(np.where(grows, 1 / factor, 1))
    yield from _in_range(aims, areas, low, high)


def _proportions(
    aims: list[Aim], rows: Indices, wide: Expressions, deep: Expressions
) -> Iterator[Goal]:
    wide, deep = wide.where(rows), deep.where(rows)
    ratio = np.maximum(wide.now / deep.now, deep.now / wide.now)
    stretch = wide.times(1 / wide.now).minus(deep.times(1 / deep.now))
    stretch = stretch.times(np.where(wide.now >= deep.now, ratio, -ratio))._replace(now=ratio)
    yield from _in_range(aims, stretch, _column(aims, "low"), _column(aims, "high"))


def _fills(aims: list[Aim], rows: Indices, *sizes: Expressions) -> Iterator[Goal]:
    areas, wide, deep = (size.where(rows) for size in sizes)
    fill = areas.now / (wide.now * deep.now)
    change = areas.times(1 / areas.now).minus(wide.times(1 / wide.now))
    filling = change.minus(deep.times(1 / deep.now)).times(fill)._replace(now=fill)
    bent = fill < 0.9999
    yield Goal(
        filling.where(bent), _column(aims, "least")[bent], price=_column(aims, "weight")[bent]
    )


def _widths(aims: list[Aim], rows: Indices, *sizes: Expressions) -> Iterator[Goal]:
    """Goals for the width of the bounding box, since the true width of an L is not linear."""
    _, wide, deep = (size.where(rows) for size in sizes)
    least = _column(aims, "least")
    for side in (wide, deep):
        yield Goal(side.times(1 / least), 1, price=_column(aims, "weight"))


def _frontages(aims: list[Aim], mesh: Mesh) -> Iterator[Goal]:
    """A room's outside walls that are long enough for an aim stay so."""
    spaces = {key: space for space, key in enumerate(mesh.layout.rooms)}
    wanted = np.zeros(len(mesh.spaces) + 1)
    for aim, length in zip(aims, _column(aims, "length"), strict=True):
        space = spaces[aim.measure.spaces[0]]
        wanted[space] = max(wanted[space], length)
    lengths, (edge, other, _, _) = _lengths.contact_lengths(mesh), mesh.contacts
    least = wanted[mesh.owner[edge]]
    kept = (mesh.owner[other] == len(mesh.spaces)) & (least > 0) & (lengths.now > least - TOLERANCE)
    yield Goal(lengths.where(kept), least[kept], price=_OUT_OF_RANGE_PRICE)
