"""Renders a sheet as SVG. It has no ids, styles or scripts, so that a page can hold several."""

from __future__ import annotations

from html import escape
from itertools import groupby

from framework_drawings._marks import FONTS, PAPER, DrawingSheet, Mark, Pen, Shape, Text


def svg(sheet: DrawingSheet) -> str:
    width, height = _number(sheet.width), _number(sheet.height)
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" '
        f'viewBox="0 0 {width} {height}" font-family="{", ".join(FONTS)}, sans-serif" '
        'text-rendering="geometricPrecision" stroke-linejoin="round">',
        f"<title>{escape(sheet.title)}</title>",
        f'<rect width="{width}" height="{height}" fill="{PAPER}"/>',
    ]
    for is_room, marks in groupby(sheet.marks, key=_is_room):
        # Clicks fall through everything else, to the room beneath.
        lines.append("<g>" if is_room else '<g pointer-events="none">')
        lines += [
            _text(mark, sheet.height) if isinstance(mark, Text) else _path(mark, sheet.height)
            for mark in marks
        ]
        lines.append("</g>")
    return "\n".join([*lines, "</svg>\n"])


def _is_room(mark: Mark) -> bool:
    return isinstance(mark, Shape) and mark.room is not None


def _path(shape: Shape, height: float) -> str:
    steps = ""
    for corners, is_closed in shape.strokes():
        points = " ".join([f"{x:.2f},{height - y:.2f}" for x, y in corners.tolist()])
        steps += f"M{points}{'Z' * is_closed}"
    path = f'<path d="{steps}" {_paint(shape.pen)}'
    if shape.room is None:
        return f"{path}/>"
    level, room = shape.room[0], escape(shape.room[1])
    return f'{path} data-room="{room}" data-floor="{level}"><title>{room}</title></path>'


def _paint(pen: Pen) -> str:
    paint = f'fill="{pen.fill or "none"}"'
    if pen.stroke:
        paint += f' stroke="{pen.stroke}" stroke-width="{pen.width}"'
    if pen.dashes:
        paint += f' stroke-dasharray="{" ".join(map(str, pen.dashes))}"'
    return paint


def _text(text: Text, height: float) -> str:
    x, y = _number(text.at[0]), _number(height - text.at[1])
    style = f'font-size="{_number(text.size)}" text-anchor="{text.anchor}" fill="{text.colour}"'
    if text.bold:
        style += ' font-weight="bold"'
    if angle := round(-text.angle, 2) % 360:
        style += f' transform="rotate({_number(angle)} {x} {y})"'
    return f'<text x="{x}" y="{y}" {style}>{escape(text.text, quote=False)}</text>'


def _number(value: float) -> str:
    return f"{round(value, 2) + 0.0:.10g}"
