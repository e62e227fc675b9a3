"""Tables and plots, so that every benchmark reports in the same way."""

from __future__ import annotations

import csv
import io
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from framework import spreadsheet_text, write_files

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Rows = Iterable[Sequence[object]]


def print_table(headings: Sequence[str], rows: Rows) -> None:
    """Print a Markdown table, with the first column to the left and the others to the right."""
    lines = [list(headings), *([_shown(cell) for cell in row] for row in rows)]
    first, *widths = (max(3, *map(len, column)) for column in zip(*lines, strict=True))
    lines.insert(1, ["-" * first, *("-" * (width - 1) + ":" for width in widths)])
    for label, *cells in lines:
        print("|", " | ".join([label.ljust(first), *map(str.rjust, cells, widths)]), "|")


def csv_table(headings: Sequence[str], rows: Rows) -> bytes:
    """The same table for a spreadsheet, with numbers in full."""
    text = io.StringIO()
    csv.writer(text).writerows(
        [spreadsheet_text(cell) if isinstance(cell, str) else cell for cell in row]
        for row in (headings, *rows)
    )
    return text.getvalue().encode("utf-8-sig")


def new_plot(title: str, x_label: str, y_label: str) -> Axes:
    """Axes to draw on, and then to pass to `svg_plot`."""
    from matplotlib.figure import Figure

    axes = Figure(figsize=(7, 4.2), layout="constrained").subplots()
    axes.set(title=title, xlabel=x_label, ylabel=y_label)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(alpha=0.25)
    return axes


def svg_plot(axes: Axes) -> bytes:
    """The finished plot, with a legend if anything in it has a label."""
    if axes.get_legend_handles_labels()[0]:
        axes.legend(frameon=False)
    figure, content = axes.get_figure(root=True), io.BytesIO()
    assert figure is not None
    figure.savefig(content, format="svg", metadata={"Date": None})
    return content.getvalue()


def save(out: Path, files: Mapping[str, bytes]) -> None:
    """Write `files` by name into `out`, and say so."""
    write_files(out, files)
    print(f"Wrote {', '.join(files)} to {out}", file=sys.stderr)


def _shown(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:,.0f}" if abs(cell) >= 100 else f"{cell:#.3g}"
    if isinstance(cell, int):
        return f"{cell:,}"
    return "" if cell is None else str(cell)
