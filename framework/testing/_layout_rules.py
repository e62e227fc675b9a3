"""Rules for the components that are handed a layout, a result or a file."""

from __future__ import annotations

import json
import math
import numbers
from collections.abc import Mapping
from pathlib import PurePosixPath, PureWindowsPath
from unittest import SkipTest
from xml.etree import ElementTree

import shapely
from shapely import LineString

from framework import Context, Document
from framework.layout import (
    Cost,
    Exporter,
    Layout,
    Optimizer,
    Reader,
    Result,
    Tuner,
    faults,
)
from framework.layout._aim import checked_aims
from framework.testing._check import RuleBrokenError, require
from framework.testing._common_rules import as_layout
from framework.testing._exercise import Declined, contents, exercise
from framework.testing._files import InputFile

_SLACK = 0.02  # metres
_PARSERS = {
    ".json": json.loads,
    ".geojson": json.loads,
    ".svg": ElementTree.fromstring,
    ".xml": ElementTree.fromstring,
}


def keeps_the_hard_rules(optimizer: Optimizer, layout: Layout) -> None:
    """A valid layout stays valid, and any other keeps its rooms, its tiling and its pins."""
    was_valid = not faults(layout, doors=False)
    better = as_layout(optimizer.optimize(layout, Context()), layout)
    for fault in faults(better, doors=False):
        require(not was_valid and fault.rule in ("width", "access"), fault.message, better)


def gives_finite_terms(cost: Cost, layout: Layout) -> None:
    """Its terms are finite numbers with names, and `total` is their sum."""
    terms = cost.terms(layout)
    require(isinstance(terms, Mapping), f"it returned {type(terms).__name__}, not terms by name")
    for name, value in terms.items():
        is_finite = isinstance(value, numbers.Real) and math.isfinite(value)
        require(isinstance(name, str) and is_finite, f"the term {name!r} is {value!r}")
    total, parts = cost.total(layout), sum(terms.values())
    require(math.isclose(total, parts, abs_tol=1e-9), f"the total is {total}, the sum {parts}")


def offers_sound_aims(cost: Cost, layout: Layout) -> None:
    """Its aims have finite weights of at least 0, and name rooms that exist."""
    if type(cost).aims is Cost.aims:
        raise SkipTest("it has no aims")
    offered = cost.aims(layout.blueprint)
    try:
        checked_aims(offered, layout.blueprint)
    except (TypeError, ValueError) as error:
        raise RuleBrokenError(str(error)) from None


def adds_only_what_fits(tuner: Tuner, layout: Layout) -> None:
    """The layout stays valid, with doors and windows in their walls and furniture in its room."""
    tuned = as_layout(tuner.tune(layout, Context()), layout)
    stray_doors = [fault for fault in faults(tuned) if layout.doors or fault.rule == "doors"]
    for fault in faults(tuned, doors=False) + stray_doors:
        raise RuleBrokenError(fault.message, tuned)
    nowhere = shapely.Polygon()
    open_air = tuned.blueprint.outline.boundary.buffer(_SLACK)
    for window in tuned.windows:
        walls = tuned.rooms.get(window.room, nowhere).buffer(_SLACK) & open_air
        message = f"a window of {window.room} is not in one of its outside walls"
        require(walls.covers(LineString(window.segment)), message, tuned)
    for item in tuned.furniture:
        is_inside = tuned.rooms.get(item.room, nowhere).buffer(_SLACK).covers(item.shape)
        require(is_inside, f"the {item.kind} is not inside {item.room}", tuned)


def finishes_when_cancelled(tuner: Tuner, layout: Layout) -> None:
    """After a cancellation it does all its work, since the best plan so far still needs it."""
    cancelled = Context()
    cancelled.cancel()
    tuned = tuner.tune(layout, cancelled)
    is_same = contents(tuned) == contents(tuner.tune(layout, Context()))
    require(is_same, "it gave another layout when the search had been cancelled")


def names_its_suffixes(reader: Reader, _: None) -> None:
    """`suffixes` is a tuple such as (".csv", ".tsv")."""
    suffixes = getattr(reader, "suffixes", None)
    require(suffixes and isinstance(suffixes, tuple), f"`suffixes` is {suffixes!r}, not a tuple")
    for suffix in reader.suffixes:
        is_plain = PurePosixPath(f"file{suffix}").suffix.lower() == suffix != ""
        require(is_plain, f"no file has the suffix {suffix!r}; write a dot and lower case")


def refuses_bad_files(reader: Reader, file: InputFile) -> None:
    """Whatever the bytes, it returns a Document of keys or raises InputError."""
    outcome = exercise(reader, file, Context())
    require(isinstance(outcome, Document | Declined), f"it returned {type(outcome).__name__}")
    if isinstance(outcome, Document):
        found = type(outcome.data).__name__
        require(isinstance(outcome.data, Mapping), f"its data is {found}, not a blueprint's keys")


def writes_sound_files(exporter: Exporter, result: Result) -> None:
    """It returns bytes under plain file names, and its SVG, XML and JSON parse."""
    files = exporter.export(result)
    require(isinstance(files, Mapping), f"it returned {type(files).__name__}, not files by name")
    for name, content in files.items():
        is_plain = name and PureWindowsPath(name).name == name  # Windows knows both slashes
        require(is_plain and name != "result.json", f"it may not write a file named {name!r}")
        require(isinstance(content, bytes), f"{name} is {type(content).__name__}, not bytes")
        try:
            _PARSERS.get(PurePosixPath(name).suffix, len)(content)  # type: ignore[operator]
        except (ValueError, ElementTree.ParseError) as error:
            raise RuleBrokenError(f"{name} does not parse: {error}") from None
