"""A picture of the outline and the fixed structures, over the drawing that they came from."""

from __future__ import annotations

import io
import warnings
from collections.abc import Mapping, Sequence

import matplotlib.style
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from shapely import Geometry, Polygon
from shapely.plotting import plot_polygon

_OUTLINE, _FIXED, _MINOR = "#d62718", "#1f4e9c", "#c4c7cc"
_LAYER_COLOURS = (
    "#23272e", "#2e8b57", "#8c6d31", "#7b4fa3", "#1a9aa8", "#c77c02", "#6b8e23", "#b5578f",
    "#5f6670", "#5c7fd0",
)  # fmt: skip
_LONGEST_LABEL = 40
_MAIN_LAYER = 0.02  # of the length of all lines
_SETTINGS = {"text.parse_math": False, "svg.fonttype": "none", "font.size": 8}


def outline_picture(
    title: str,
    units: str,
    outline: Polygon | None,
    fixed: Sequence[Polygon],
    layers: Mapping[str, Geometry],
    file_format: str,
) -> bytes:
    """With no `outline`, it shows the layers alone, for the user to choose from."""
    file = io.BytesIO()
    with matplotlib.style.context(["default", _SETTINGS]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=(11.7, 8.3))
        axes = figure.add_subplot(title=title, xlabel=f"x, {units}", ylabel=f"y, {units}")
        keys = _draw_layers(axes, layers)
        if outline:
            plot_polygon(outline, axes, False, facecolor=(_OUTLINE, 0.07), edgecolor="none")
            rim = _draw_lines(axes, outline.boundary, _OUTLINE, 1.4)
            blocks = [plot_polygon(s, axes, False, _FIXED, alpha=0.6, zorder=3) for s in fixed]
            keys = [(rim, "Outline"), *((b, "Fixed structures") for b in blocks[:1]), *keys]
        _frame(axes, outline, layers)
        axes.set_aspect("equal")
        axes.ticklabel_format(useOffset=False, style="plain")
        if keys:
            axes.legend(*zip(*keys, strict=True), loc="upper left", bbox_to_anchor=(1.01, 1))
        figure.savefig(file, format=file_format, dpi=150, bbox_inches="tight")
    return file.getvalue()


def _frame(axes: Axes, outline: Polygon | None, layers: Mapping[str, Geometry]) -> None:
    """Show the outline, or else the main layers, with only as much else as lies near."""
    axes.autoscale()
    whole = sum(lines.length for lines in layers.values())
    main = [lines for lines in layers.values() if lines.length >= _MAIN_LAYER * whole]
    left, bottom, right, top = shapely.total_bounds(outline or main or [None])
    if (margin := max(right - left, top - bottom) / 2) > 0:
        (x0, x1), (y0, y1) = axes.get_xlim(), axes.get_ylim()
        axes.set_xlim(max(x0, left - margin), min(x1, right + margin))
        axes.set_ylim(max(y0, bottom - margin), min(y1, top + margin))


def _draw_layers(axes: Axes, layers: Mapping[str, Geometry]) -> list[tuple[object, str]]:
    """The layers with most line have a colour and a key each, and the rest share one."""
    names = sorted(layers, key=lambda name: -layers[name].length)
    keys: list[tuple[object, str]] = [
        (_draw_lines(axes, layers[name], colour, 0.4), name[-_LONGEST_LABEL:])
        for name, colour in zip(names, _LAYER_COLOURS, strict=False)
    ]
    if minor := names[len(_LAYER_COLOURS) :]:
        lines = shapely.GeometryCollection([layers[name] for name in minor])
        keys.append((_draw_lines(axes, lines, _MINOR, 0.4), f"Other layers ({len(minor)})"))
    return keys


def _draw_lines(axes: Axes, lines: Geometry, colour: str, width: float) -> LineCollection:
    runs = [shapely.get_coordinates(line) for line in shapely.get_parts(shapely.get_parts(lines))]
    collection = LineCollection(runs, colors=colour, linewidths=width)
    axes.add_collection(collection)
    return collection
