"""Assigns the rooms to storeys, and puts the storeys in order."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from framework_sheets._cells import Cell, Warn, key, name_in
from framework_sheets._levels import UNNUMBERED, ParsedLevel, level_of
from framework_sheets._options import ReaderOptions, listed
from framework_sheets._rooms import RoomEntry

_PARKING = re.compile(r"\b(p|parking|garage)\b|\bp\d")


class StoreyRooms(NamedTuple):
    name: str
    level: int
    """0 for the ground floor."""
    entries: list[RoomEntry]


def storeys(
    entries: list[RoomEntry], stacked: list[str], options: ReaderOptions, warn: Warn
) -> list[StoreyRooms]:
    """Lowest first. `stacked` has their names in that order, where the workbook says so."""
    cells = (entry.record.cells.get("floor") for entry in entries)
    labels = {cell.checked().key: cell for cell in reversed(list(filter(None, cells)))}
    order = [key(name) for name in listed(options.levels)] or [key(name) for name in stacked]
    if len(labels) < 2:
        return [StoreyRooms("", 0, entries)]
    if not (positions := _positions(dict(reversed(labels.items())), order, options, warn)):
        return [StoreyRooms("", 0, entries)]
    shares: dict[tuple[float, ...], list[RoomEntry]] = {}
    names: dict[tuple[float, ...], Cell] = {}
    label = None
    for entry in entries:  # an empty cell continues the storey above it
        if not (label := entry.record.cells.get("floor", label)):
            raise entry.record.cells["name"].error("does not say which storey it is on")
        names.setdefault(positions[label.key], label)
        shares.setdefault(positions[label.key], []).append(entry)
    rising = sorted(shares)
    ground = _ground([names[position] for position in rising])
    return [
        StoreyRooms(_name(names[position]), number - ground, shares[position])
        for number, position in enumerate(rising)
    ]


def _positions(
    labels: dict[str, Cell], order: list[str], options: ReaderOptions, warn: Warn
) -> dict[str, tuple[float, ...]]:
    """What each label sorts by. Labels of one storey, such as "L2" and "Level 2", have the same."""
    if labels.keys() <= set(order):
        return {label: (order.index(label),) for label in labels}
    levels = _levels(labels)
    if unknown := [cell for label, cell in labels.items() if label not in levels or options.levels]:
        flag = options.flag("levels", *(cell.text for cell in list(labels.values())[:50]))
        advice = f"list the storeys from the lowest up, as in {flag}"
        if options.levels:
            unlisted = next(cell for label, cell in labels.items() if label not in order)
            raise unlisted.error(f"{unlisted} is not among the levels; {advice}")
        if levels:
            raise unknown[0].error(f"{unknown[0]} is not a storey; write its number, or {advice}")
        cause = f"{unknown[0]} is not a storey's number, so its column is not read"
        warn(unknown[0].place, f"{cause}; to have it read, {advice}")
    prefixes = {label: (n.prefix,) for label, n in levels.items() if n.prefix is not None}
    if len(set(prefixes.values())) == len(levels):
        return dict(prefixes)
    return {
        label: (level.height, 0 if level.is_plain else number)
        for number, (label, level) in enumerate(levels.items(), 1)
    }


def _parking(levels: dict[str, ParsedLevel]) -> dict[str, ParsedLevel]:
    """Beside L1, P1 is the first level of parking below ground. Alone, it is Planta 1."""
    marked = {label: level for label, level in levels.items() if _PARKING.search(label)}
    others = {level.height for label, level in levels.items() if label not in marked}
    if others.isdisjoint(level.height for level in marked.values()):
        return {}
    return {label: level._replace(height=-level.height) for label, level in marked.items()}


def _levels(labels: Iterable[str]) -> dict[str, ParsedLevel]:
    """Those of `labels` whose height can be told."""
    levels = {label: level for label in labels if (level := level_of(label))}
    return levels | _parking(levels)


def _ground(rising: list[Cell]) -> int:
    """The entrance storey: the ground floor by name, else Level 1 or the like, else the lowest."""
    known = _levels(cell.key for cell in rising)
    levels = [known.get(cell.key) for cell in rising]
    for number, level in enumerate(levels):
        if level and level.is_plain and level.height == 0:
            return number
    heights = [level.height if level else UNNUMBERED for level in levels]
    numbered = (n for n, height in enumerate(heights) if 0 <= height < UNNUMBERED)
    above_basements = (n for n, height in enumerate(heights) if height > -1)
    lowest = next(above_basements, len(rising) - 1)
    first = next(numbered, lowest)
    # Nothing is known of a storey called "Podium" that lies below Level 2.
    return first if heights[first] <= 1 or heights[lowest] < UNNUMBERED else lowest


def _name(label: Cell) -> str:
    return name_in(label) if re.search(r"[^\d+-]", name_in(label)) else f"Floor {name_in(label)}"
