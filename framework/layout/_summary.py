"""The rooms of a blueprint by floor and zone, and its site, as lines of text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from rich.cells import cell_len
from shapely import Polygon

from framework._context import Context
from framework._declaration import describe
from framework._structuring import structure_in
from framework.layout._blueprint import Blueprint
from framework.layout._building import Boundary, Floor, Structure, Walls
from framework.layout._levels import floor_name, lowest_level, outline_of
from framework.layout._plausibility import check_plausible_sizes
from framework.layout._problems import checked_blueprint
from framework.layout._rooms import Room, Zone
from framework.layout._zoning import counted_rooms

Counted = list[tuple[Room, int]]
Row = tuple[str, str, str, str, str]

_OF_A_SITE = {"units", "boundary", "fixed", "walls", "entrance", "north", "facades", "party_walls"}


class SiteSummary(NamedTuple):
    """The part of a blueprint that a drawing can give by itself."""

    units: str
    outline: Polygon
    is_given: bool
    fixed: tuple[Structure, ...]
    walls: Walls

    @classmethod
    def of(cls, keys: Mapping[str, Any], outline: Polygon | None = None) -> SiteSummary:
        units = keys.get("units", "m")
        return cls(
            units,
            outline or structure_in(units, keys["boundary"], Boundary).shape,
            "boundary" in keys or any("boundary" in floor for floor in keys.get("floors", ())),
            structure_in(units, keys.get("fixed"), tuple[Structure, ...]),
            structure_in(units, keys.get("walls", {}), Walls),
        )


def summarize(keys: Mapping[str, Any], context: Context | None = None) -> str:
    """What `framework inspect` prints of a blueprint's keys, or of a drawing's alone.

    `context` is warned of sizes that are in doubt. Raises InputError if the keys are unsound.
    """
    if is_site_alone(keys):
        return summary_of(None, SiteSummary.of(keys))
    blueprint = checked_blueprint(dict(keys))
    check_plausible_sizes(blueprint, context or Context())
    return summary_of(blueprint, SiteSummary.of(describe(blueprint), blueprint.outline))


def is_site_alone(keys: Mapping[str, Any]) -> bool:
    """Any key that a drawing does not give makes it a blueprint, which must have its rooms."""
    return "boundary" in keys and set(keys) <= _OF_A_SITE


def summary_of(blueprint: Blueprint | None, site: SiteSummary) -> str:
    return "\n".join([*([*_room_lines(blueprint), ""] if blueprint else []), *_site_lines(site)])


def _room_lines(building: Blueprint) -> Iterator[str]:
    square = f"{building.units}²"
    floors = building.floors or (Floor(building.rooms),)
    rows: list[Row] = [("Room", "Kind", "Count", f"Each, {square}", f"Total, {square}")]
    everything: Counted = []
    level = lowest_level(floors)
    for floor, counted in zip(floors, counted_rooms(building), strict=True):
        if building.floors:
            rows.append(_total(_heading(floor, level), counted))
        rows += _zone_rows(counted, (*building.zones, *floor.zones), "  " * bool(building.floors))
        if floor.boundary:
            rows.append(
                ("  Its own outline", "", "", "", f"{outline_of(floor, building).area:,.1f}")
            )
        everything += [(room, count * floor.quantity) for room, count in counted]
        level += floor.quantity
    rows.append(_total("All rooms", everything))
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        gaps = [" " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True)]
        cells = [row[n] + gaps[n] if n < 2 else gaps[n] + row[n] for n in range(len(row))]
        yield "  ".join(cells)


def _site_lines(site: SiteSummary) -> Iterator[str]:
    outline, units = site.outline, site.units
    left, bottom, right, top = outline.bounds
    facts = [
        f"{right - left:,.2f} × {top - bottom:,.2f} {units}",
        f"{outline.area:,.1f} {units}²",
        f"{len(outline.exterior.coords) - 1} corners",
    ]
    if holes := len(outline.interiors):
        facts.append(f"{holes} hole{'s' * (holes > 1)}")
    if site.walls.outer:
        facts.append(f"on the centre line of a wall {site.walls.outer:g} {units} thick")
    yield f"Outline{'' if site.is_given else ', chosen to fit the rooms'}: {', '.join(facts)}"
    if names := Counter(item.name for item in site.fixed):
        listed = (f"{name} × {count}" if count > 1 else name for name, count in names.items())
        yield f"Fixed structures: {', '.join(listed)}"


def _heading(floor: Floor, level: int) -> str:
    if floor.quantity == 1:
        return floor_name(floor, level)
    return f"{floor.name or 'Floors'}, each of levels {level} to {level + floor.quantity - 1}"


def _zone_rows(counted: Counted, zones: tuple[Zone, ...], indent: str) -> Iterator[Row]:
    yield from (_row(room, count, indent) for room, count in counted if not room.zone)
    for zone in zones:
        if members := [(room, count) for room, count in counted if room.zone == zone.name]:
            copies = f" × {zone.quantity}" * (zone.quantity > 1)
            yield _total(indent + zone.name + copies, members, zone.kind)
            yield from (_row(room, count, indent + "  ") for room, count in members)


def _row(room: Room, count: int, indent: str) -> Row:
    each = room.wanted_area
    return indent + room.name, room.use, f"{count:,}", f"{each:,.1f}", f"{count * each:,.1f}"


def _total(name: str, counted: Counted, kind: str = "") -> Row:
    area = sum(room.wanted_area * count for room, count in counted)
    return name, kind, f"{sum(count for _, count in counted):,}", "", f"{area:,.1f}"
