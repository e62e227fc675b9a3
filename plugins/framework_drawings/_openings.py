"""The symbols for doors, windows and the entrance."""

from __future__ import annotations

import numpy as np
import shapely

from framework_drawings._gaps import Opening
from framework_drawings._marks import (
    FINE,
    GREY,
    INK,
    OVERHEAD,
    PAPER,
    Mark,
    Pen,
    Shape,
    Symbol,
    arrowhead,
    line,
    word_along,
)

SWING = Pen(GREY, 0.13)
"""Only arcs are drawn with it."""
WIDEST_LEAF = 1.25
_JOINERY = Pen(INK, 0.18, PAPER)
_GLASS = Pen(INK, 0.13, "#cfe3ee")
_LEAF = 0.04
_OVERHEAD_DOOR = 0.6  # how far it is shown to reach into the garage


def opening_symbol(opening: Opening) -> Symbol:
    width, half = opening.width, opening.thickness / 2
    size = f"{width * 1000:.0f}x{opening.thickness * 1000:.0f}"
    if opening.kind == "window":
        frame = Shape(shapely.box(0, -half, width, half), _JOINERY)
        pane = Shape(shapely.box(0, -half / 4, width, half / 4), _GLASS)
        return Symbol(f"window-{size}", (frame, pane), opening.placement)
    if opening.kind == "car-door":
        panel = Shape(shapely.box(0, half - 1.5 * _LEAF, width, half), _JOINERY)
        reach = half + _OVERHEAD_DOOR
        raised = line((0, half), (0, reach), (width, reach), (width, half), pen=OVERHEAD)
        sill = line((0, -half), (width, -half))
        return Symbol(f"car-door-{size}", (panel, raised, sill), opening.placement)
    if not opening.swing:
        lintel = line((0, 0), (width, 0), pen=OVERHEAD)
        return Symbol(f"opening-{size}", (lintel,), opening.placement)
    if width > WIDEST_LEAF:
        shapes = _leaf(opening, 0, width / 2) + _leaf(opening, width, -width / 2)
    else:
        shapes = _leaf(opening, 0, width)
    if opening.kind in ("entrance", "exit"):
        step = -opening.swing * half
        shapes += (line((0, step), (width, step), pen=FINE),)
    hand = "left" if opening.swing > 0 else "right"
    name = "door" if opening.kind == "door" else "entrance"
    return Symbol(f"{name}-{size}-{hand}", shapes, opening.placement)


def _leaf(door: Opening, hinge: float, reach: float) -> tuple[Shape, ...]:
    """A leaf that stands open, and its arc. Shut, it would end at x = hinge + reach.

    It hangs on the centre line, so that it sweeps just the floor that tuners keep clear for it.
    """
    open_end = door.swing * abs(reach)
    angles = np.linspace(0, np.pi / 2, 17)
    arc = shapely.linestrings(hinge + reach * np.cos(angles), open_end * np.sin(angles))
    leaf = shapely.box(hinge, 0, hinge + np.copysign(_LEAF, reach), open_end)
    return Shape(arc, SWING), Shape(leaf, _JOINERY)


def entrance_marks(door: Opening, out: int, mm: float) -> list[Mark]:
    """An arrow and a word outside the door, which is towards its own y = `out`."""
    middle, is_main = door.width / 2, door.kind == "entrance"
    leaf = door.width / (2 if door.width > WIDEST_LEAF else 1) if door.swing == out else 0
    tip = max(door.thickness / 2, leaf) + 1.2 * mm
    arrow = arrowhead(
        (middle, out * (tip if is_main else tip + 2.6 * mm)),
        (-90 if is_main else 90) * out,
        2.6 * mm,
        3.6 * mm,
    )
    word = word_along(
        door.placement,
        "Entrance" if is_main else "Exit",
        (middle, out * (tip + 4.6 * mm)),
        2.2 * mm,
    )
    return [arrow.placed(door.placement), word]
