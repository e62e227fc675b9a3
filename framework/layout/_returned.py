"""Checks a layout that a component returns, while it is still clear which component to name."""

from __future__ import annotations

import math
from collections.abc import Iterator

from framework._component import Component
from framework._declaration import label
from framework._errors import PluginError
from framework._isolation import expect
from framework.layout._blueprint import Blueprint
from framework.layout._layout import Door, Furniture, Layout, Window

_ITEM_TYPES = {"doors": Door, "windows": Window, "furniture": Furniture, "notes": str}


def checked_layout(component: Component, returned: object, blueprint: Blueprint) -> Layout:
    """`returned`, which must be a layout of `blueprint` that can be drawn and stored."""
    layout = expect(Layout, returned, component)
    if layout.blueprint is not blueprint and layout.blueprint != blueprint:
        raise PluginError(f"{label(component)} returned a layout of another blueprint")
    if mistake := next(_mistakes(layout), None):
        raise PluginError(f"{label(component)} returned a layout whose {mistake}")
    return layout


def _mistakes(layout: Layout) -> Iterator[str]:
    for field, cls in _ITEM_TYPES.items():
        items = getattr(layout, field)
        if isinstance(items, str) or not hasattr(items, "__len__"):
            yield f"`{field}` is a {type(items).__name__}, not a list or a tuple"
        for item in items:
            if not isinstance(item, cls):
                yield f"`{field}` holds a {type(item).__name__}, not a {cls.__name__}"
            elif isinstance(item, Door | Window | Furniture) and not _is_well_formed(item):
                yield f"`{field}` holds {item!r}, whose names must be text and numbers finite"


def _is_well_formed(item: Door | Window | Furniture) -> bool:
    try:
        if isinstance(item, Furniture):
            names, (x, y) = (item.room, item.kind), item.centre
            numbers = [x, y, item.width, item.depth, item.angle]
        else:
            names = item.between if isinstance(item, Door) else (item.room, item.room)
            (x0, y0), (x1, y1) = item.segment
            numbers = [x0, y0, x1, y1]
        return all(isinstance(name, str) for name in names) and all(map(math.isfinite, numbers))
    except (TypeError, ValueError):
        return False
