"""Renders sheets as PNG and PDF, through matplotlib."""

from __future__ import annotations

import io
import logging
import math
import threading
import unicodedata
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import matplotlib.style
import numpy as np
from matplotlib import font_manager
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D, Transform

from framework_drawings._marks import FONTS, DrawingSheet, Shape, Text

_INCH = 25.4
_POINT = _INCH / 72
_MAX_PIXELS = 40e6
_LONGEST_SIDE = 30_000
_ALIGNMENT = {"start": "left", "middle": "center", "end": "right"}
_SHIPPED_FONT = "DejaVu Sans"
_SETTINGS_LOCK = threading.Lock()


def png(sheet: DrawingSheet, dpi: float) -> bytes:
    width, height = sheet.width / _INCH, sheet.height / _INCH
    dpi = min(dpi, math.sqrt(_MAX_PIXELS / (width * height)), _LONGEST_SIDE / max(width, height))
    file = io.BytesIO()
    with _own_settings():
        _figure(sheet).savefig(file, format="png", dpi=dpi, metadata={"Title": sheet.title})
    return file.getvalue()


def pdf(sheets: Sequence[DrawingSheet]) -> bytes:
    file = io.BytesIO()
    metadata = {"Title": sheets[0].title, "CreationDate": None}
    with _own_settings(), PdfPages(file, metadata=metadata) as document:
        for sheet in sheets:
            document.savefig(_figure(sheet))
    return file.getvalue()


@contextmanager
def _own_settings() -> Iterator[None]:
    """Matplotlib's settings are global, and a user's own could crop a page out of scale."""
    settings = {"text.parse_math": False, "text.hinting": "no_hinting", "path.snap": False}
    font_log = logging.getLogger(font_manager.__name__)
    with _SETTINGS_LOCK, matplotlib.style.context(["default", settings]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # `_families` says so, once
        level = font_log.level
        font_log.setLevel(logging.ERROR)  # it complains of every fallback that has no bold
        try:
            yield
        finally:
            font_log.setLevel(level)


def _figure(sheet: DrawingSheet) -> Figure:
    figure = Figure(figsize=(sheet.width / _INCH, sheet.height / _INCH))
    on_paper = Affine2D().scale(1 / _INCH) + figure.dpi_scale_trans
    families = _families("".join(mark.text for mark in sheet.marks if isinstance(mark, Text)))
    for mark in sheet.marks:
        if isinstance(mark, Text):
            _write(figure, mark, families, on_paper)
        elif not mark.geometry.is_empty:
            figure.add_artist(_patch(mark, on_paper))
    return figure


def _patch(shape: Shape, on_paper: Transform) -> PathPatch:
    paths = [
        Path(np.vstack([corners, corners[:1]]), closed=True) if is_closed else Path(corners)
        for corners, is_closed in shape.strokes()
    ]
    pen = shape.pen
    return PathPatch(
        Path.make_compound_path(*paths),
        facecolor=pen.fill or "none",
        edgecolor=pen.stroke or "none",
        linewidth=pen.width / _POINT,
        linestyle=(0, [dash / pen.width for dash in pen.dashes]) if pen.dashes else "solid",
        joinstyle="round",
        transform=on_paper,
    )


def _write(figure: Figure, text: Text, families: list[str], on_paper: Transform) -> None:
    font = FontProperties(family=families, weight="bold" if text.bold else "normal", size=100)
    width, _, _ = text_to_path.get_text_width_height_descent(text.text, font, ismath=False)
    # The font that was found may be wider than the one that the label was fitted for.
    size = min(text.size, 100 * text.width / width) if width else text.size
    font.set_size(max(size / _POINT, 1))
    figure.text(
        *text.at,
        text.text,
        fontproperties=font,
        color=text.colour,
        rotation=text.angle,
        rotation_mode="anchor",
        horizontalalignment=_ALIGNMENT[text.anchor],
        verticalalignment="baseline",
        transform=on_paper,
    )


def _families(text: str) -> list[str]:
    """Our own font, and then whichever installed ones have the characters that it lacks."""
    preferred = [*FONTS, _SHIPPED_FONT]
    upright = [
        font
        for font in font_manager.fontManager.ttflist
        if font.style == "normal" and font.weight == 400 and "Last Resort" not in font.name
    ]
    names = sorted(
        {font.name for font in upright if "Emoji" not in font.name},  # those are bitmaps
        key=lambda name: ([*preferred, name].index(name), "Sans" not in name, "Mono" in name, name),
    )
    missing = {c for c in text if unicodedata.category(c) != "Cf"}
    families = []
    for name in names:
        face = font_manager.get_font(font_manager.findfont(FontProperties(family=[name])))
        if found := {c for c in missing if face.get_char_index(ord(c))}:
            families.append(name)
            missing -= found
        if not missing:
            return families
    logging.getLogger(__name__).warning(
        "Warning: no installed font has %s, so PNG and PDF show boxes", " ".join(sorted(missing))
    )
    return families
