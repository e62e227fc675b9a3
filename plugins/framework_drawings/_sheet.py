"""Lays storeys out on paper, over a title and a scale bar."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import shapely

from framework_drawings._drawing import PlanDrawing
from framework_drawings._floor import FloorDrawing
from framework_drawings._geometry import Placement
from framework_drawings._marks import (
    CAP_HEIGHT,
    FIRM,
    GREY,
    INK,
    PAPER,
    DrawingSheet,
    Mark,
    Pen,
    Shape,
    Text,
    all_placed,
    arrowhead,
    line,
)
from framework_drawings._units import Paper

_MARGIN = 10.0  # millimetres, as is everything here
_TITLE_HEIGHT = 23.0
_CAPTION_HEIGHT = 10.0
_PADDING = 4.0
_MIN_WIDTH = 190.0
_LONGEST_BAR = 55.0


def whole_sheet(drawing: PlanDrawing) -> DrawingSheet:
    """Every storey on one sheet, which is as large as they need."""
    return _sheet(drawing, drawing.floors, ())


def storey_sheets(drawing: PlanDrawing) -> list[DrawingSheet]:
    """Each storey on a sheet that is as large as it needs."""
    return [_sheet(drawing, [floor], ()) for floor in drawing.floors]


def pages(drawing: PlanDrawing) -> list[DrawingSheet]:
    """Each storey on the smallest standard paper that holds it."""
    return [_sheet(drawing, [floor], drawing.units.papers) for floor in drawing.floors]


def title_under(
    drawing: PlanDrawing, floors: Sequence[FloorDrawing], remark: str
) -> tuple[list[Mark], shapely.Polygon]:
    """The title block in the drawing's own metres, and a frame round both. For CAD."""
    left, bottom, right, top = _bounds([list(floor.marks()) for floor in floors])
    width = max((right - left) / drawing.mm + 2 * _MARGIN, _MIN_WIDTH)
    depth = _MARGIN + _TITLE_HEIGHT + _PADDING
    corner = ((left + right - width * drawing.mm) / 2, bottom - depth * drawing.mm)
    placement = Placement(corner, scale=drawing.mm)
    frame = shapely.box(0, 0, width, depth + (top - bottom) / drawing.mm + _MARGIN)
    # Crop marks keep a margin round the text when a CAD program fits everything to its page.
    crops = frame.exterior & shapely.MultiPoint(frame.exterior.coords).buffer(_PADDING)
    marks = [Shape(crops, FIRM), *_title_block(drawing, floors, width, remark)]
    return all_placed(marks, placement), placement.shape(frame)


def _sheet(
    drawing: PlanDrawing, floors: Sequence[FloorDrawing], papers: Sequence[Paper]
) -> DrawingSheet:
    marks, across, up = _arranged(drawing, floors)
    needed = max(across + 2 * _MARGIN, _MIN_WIDTH), up + 2 * _MARGIN + _TITLE_HEIGHT
    paper, width, height = paper_for(*needed, papers)
    centred = Placement(((width - across) / 2, (height + _TITLE_HEIGHT - up) / 2))
    marks = all_placed(marks, centred)
    marks += _title_block(drawing, floors, width, paper and f"Print on {paper}, at full size")
    return DrawingSheet(f"{drawing.title}: {drawing.subtitle}", width, height, marks)


def paper_for(width: float, height: float, papers: Sequence[Paper]) -> tuple[str, float, float]:
    for paper in papers:
        for across, up in ((paper.long, paper.short), (paper.short, paper.long)):
            if width <= across and height <= up:
                return paper.name, across, up
    return "", math.ceil(width), math.ceil(height)


def _arranged(
    drawing: PlanDrawing, floors: Sequence[FloorDrawing]
) -> tuple[list[Mark], float, float]:
    """The storeys in a grid from the origin, in reading order, and the grid's width and height."""
    scale = 1 / drawing.mm
    panels = [list(floor.marks()) for floor in floors]
    left, bottom, right, top = (edge * scale for edge in _bounds(panels))
    caption = _CAPTION_HEIGHT if drawing.building.floors else 0
    width, height = right - left + 2 * _PADDING, top - bottom + 2 * _PADDING + caption
    columns = min(
        range(1, len(floors) + 1),
        key=lambda count: max(count * width / 1.5, math.ceil(len(floors) / count) * height),
    )
    rows = math.ceil(len(floors) / columns)
    marks: list[Mark] = []
    for index, (floor, panel) in enumerate(zip(floors, panels, strict=True)):
        x, y = index % columns * width, (rows - 1 - index // columns) * height
        origin = (x + _PADDING - left, y + _PADDING + caption - bottom)
        marks += all_placed(panel, Placement(origin, scale=scale))
        if caption:
            middle = origin[0] + floor.storey.outline.envelope.centroid.x * scale
            name = Text(floor.storey.caption, (middle, y + 5), 4.2, bold=True)
            marks.append(name.within(2 * min(middle - x, x + width - middle) - _PADDING))
    return marks, columns * width, rows * height


def _bounds(panels: list[list[Mark]]) -> list[float]:
    marks = (mark for panel in panels for mark in panel)
    drawn = [mark.geometry if isinstance(mark, Shape) else _baseline(mark) for mark in marks]
    return shapely.total_bounds(drawn).tolist()


def _baseline(text: Text) -> shapely.Geometry:
    """The extent of a text. Centred text lies among other marks, but a legend's reaches beyond."""
    x, y = text.at
    return shapely.MultiPoint([(x, y), (x + text.width * (text.anchor == "start"), y)])


def _title_block(
    drawing: PlanDrawing, floors: Sequence[FloorDrawing], width: float, remark: str
) -> Iterator[Mark]:
    units, right = drawing.units, width - _MARGIN
    storeys = [floor.storey for floor in floors for _ in floor.storey.names]
    rooms = sum(len(storey.layout.rooms) for storey in storeys)
    area = units.area(sum(storey.outline.area for storey in storeys))
    facts = f"{drawing.subtitle} · {rooms} room{'s' * (rooms != 1)} · {area}"
    reach = "faces" if drawing.building.measure == "clear" else "centre lines"
    note = f"Dimensions in {units.name}, to the {reach} of walls"
    room = right - _MARGIN - _LONGEST_BAR - 25
    yield line((_MARGIN, _MARGIN + 19), (right, _MARGIN + 19), pen=FIRM)
    yield Text(drawing.title, (_MARGIN, _MARGIN + 11), 5.5, anchor="start", bold=True).within(room)
    yield Text(facts, (_MARGIN, _MARGIN + 5), 3.0, anchor="start")
    yield Text(note, (_MARGIN, _MARGIN), 2.5, anchor="start", colour=GREY)
    yield Text(f"Scale {units.scale(drawing.ratio)}", (right, _MARGIN + 13), 3.0, anchor="end")
    if remark:
        caption = Text(remark, (right, _MARGIN + 8.5), 2.5, anchor="end", colour=GREY)
        yield caption.within(_LONGEST_BAR + 8)
    yield from (mark.placed(Placement((right - 3, _MARGIN))) for mark in _scale_bar(drawing))
    north = _north_arrow(drawing.building.north + drawing.site.angle)
    yield from all_placed(north, Placement((right - _LONGEST_BAR - 14, _MARGIN + 8)))


def _scale_bar(drawing: PlanDrawing) -> Iterator[Mark]:
    """A scale bar that ends at the origin."""
    unit = 1 / (drawing.mm * drawing.units.per_metre)
    power = 10 ** math.floor(math.log10(_LONGEST_BAR / unit))
    leading = max(digit for digit in (1, 2, 4, 5) if digit * power * unit <= _LONGEST_BAR + 1e-6)
    parts = 4 if leading in (2, 4) else 5
    step = leading * power / parts
    for part in range(parts + 1):
        x = (part - parts) * step * unit
        if part < parts:
            pen = Pen(INK, 0.18, PAPER if part % 2 else INK)
            yield Shape(shapely.box(x, 4, x + step * unit, 5.6), pen)
        text = f"{part * step:g}" + (f" {drawing.units.symbol}" if part == parts else "")
        yield Text(text, (x, 0), 2.5, colour=GREY)


def _north_arrow(bearing: float) -> list[Mark]:
    """`bearing` is in degrees clockwise from the top of the sheet."""
    turn, size = Placement(angle=-bearing), 2.8
    x, y = turn.point((0, 6.6))
    return [
        Shape(shapely.Point(0, 0).buffer(4.5), FIRM),
        arrowhead((0, 4.5), 90, 8, 3).placed(turn),
        Text("N", (x, y - size * CAP_HEIGHT / 2), size, bold=True),
    ]
