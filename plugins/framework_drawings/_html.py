"""A report of the alternatives side by side: one page, with no scripts and no links out."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from html import escape

from framework.layout import Result, Room, clear_rooms, habits, longest_walk, wishes
from framework_drawings._convergence import convergence_sheet
from framework_drawings._drawing import PlanDrawing
from framework_drawings._sheet import storey_sheets
from framework_drawings._svg import svg

_WISHES = {
    "size": "Sizes met",
    "adjacent": "Adjacencies met",
    "apart": "Kept apart",
    "daylight": "Daylight met",
    "stacked": "Wet rooms stacked",
    "facing": "Outlooks met",
    "door": "Doors met",
    "together": "Departments together",
    "escape": "Ways out met",
}
_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; color: #23272e; background: #f4f4f2; margin: 24px }
h1, h2 { margin: 0 0 4px } h2 { font-size: 18px } h3 { font-size: 15px; margin: 16px 0 4px }
main { display: grid; gap: 16px; grid-template-columns: repeat(auto-fit, minmax(340px, 1fr)) }
article, figure { background: #fff; border: 1px solid #dcdee2; border-radius: 6px; padding: 16px }
article { min-width: 0; overflow-wrap: anywhere; break-inside: avoid }
article:has(input:checked) { grid-column: 1 / -1 }
article:not(:has(input:checked)) svg { max-height: 80vh }
label { float: right; color: #5f6670; cursor: pointer }
svg { display: block; width: 100%; height: auto }
figure { max-width: 720px; margin: 16px 0 }
table { width: 100%; max-width: 640px; border-collapse: collapse }
th, td { padding: 3px 0; border-bottom: 1px solid #eceef0; text-align: right }
td { font-variant-numeric: tabular-nums; white-space: nowrap; padding-left: 12px }
tr > :first-child { text-align: left } tbody th { font-weight: normal }
ul { margin: 0; padding-left: 20px } summary { margin-top: 12px; cursor: pointer }
@media print { body { background: none; margin: 0 } label { display: none } }
"""


def report(result: Result) -> str:
    count = len(result.plans)
    title = escape(result.blueprint.name or "Floor plans")
    stopped = " The search was stopped early." if result.interrupted else ""
    lines = [
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{title}</title>\n<style>{_STYLE}</style>\n<h1>{title}</h1>",
        f"<p>{count} plan{'s' * (count != 1)} from seed {escape(str(result.seed))}, best first."
        f"{stopped}</p>\n<main>",
        *(line for number in range(1, count + 1) for line in _card(result, number)),
        "</main>",
        f"<figure>{svg(convergence_sheet(result.history))}</figure>" if result.history else "",
        "</html>\n",
    ]
    return "\n".join(lines)


def _card(result: Result, number: int) -> Iterator[str]:
    drawing = PlanDrawing(result, number)
    plan = drawing.plan
    floors = [(f"{s.caption}: " * (len(plan.floors) > 1), s.layout) for s in drawing.storeys]
    wished = [(where, wish) for where, floor in floors for wish in wishes(floor)]
    tallies = [
        (heading, f"{sum(met)} of {len(met)}")
        for kind, heading in _WISHES.items()
        if (met := [wish.met for _, wish in wished if wish.kind == kind])
    ]
    usual = [(where, habit) for where, floor in floors for habit in habits(floor)]
    if usual:
        tallies.append(("Habits kept", f"{sum(habit.met for _, habit in usual)} of {len(usual)}"))
    is_clear = result.blueprint.measure == "clear"
    areas = [
        (where + key, _wanted_area(floor.blueprint.wanted[key]), f"{shape.area:,.1f}")
        for where, floor in floors
        for key, shape in (clear_rooms(floor) if is_clear else floor.rooms).items()
    ]
    square = f"{result.blueprint.units}²"
    yield f'<article><label><input type="checkbox"> Enlarge</label><h2>Plan {number}</h2>'
    yield from map(svg, storey_sheets(drawing))
    yield _table([("Cost", f"{plan.cost:.3f}"), *tallies, *_circulation(drawing)])
    yield _list("Wishes not met", [where + wish.text for where, wish in wished if not wish.met])
    yield _list("Habits not kept", [where + habit.text for where, habit in usual if not habit.met])
    yield _list("Notes", [where + note for where, floor in floors for note in floor.notes])
    yield "<details><summary>Room areas</summary>"
    yield _table(
        areas, ("Room", f"Wanted, {square}", f"{'Clear' if is_clear else 'Achieved'}, {square}")
    )
    yield "</details><details><summary>Terms of the cost</summary>"
    yield _table((name, f"{value:.3f}") for name, value in plan.terms.items())
    yield "</details></article>"


def _wanted_area(room: Room) -> str:
    if room.min_area and room.max_area:
        return f"{room.min_area:,.1f} to {room.max_area:,.1f}"
    if end := room.min_area or room.max_area:
        return f"{end:,.1f} or {'more' if room.min_area else 'less'}"
    return f"{room.wanted_area:,.1f}"


def _circulation(drawing: PlanDrawing) -> Iterator[tuple[str, str]]:
    floors = drawing.plan.floors
    corridors = sum(corridor.area for floor in floors for corridor in floor.corridors)
    whole = sum(floor.blueprint.outline.area for floor in floors)
    yield "Corridors", f"{corridors / whole:.0%} of the floor"
    if math.isfinite(walk := max(longest_walk(storey.layout) for storey in drawing.storeys)):
        yield "Longest walk to an exit", f"{walk:.1f} {drawing.building.units}"


def _table(rows: Iterable[tuple[str, ...]], headings: tuple[str, ...] = ()) -> str:
    head = "".join(f"<th>{escape(heading)}</th>" for heading in headings)
    body = "\n".join(
        f"<tr><th>{escape(name)}</th>{''.join(f'<td>{escape(cell)}</td>' for cell in cells)}</tr>"
        for name, *cells in rows
    )
    return f"<table>{head and f'<thead><tr>{head}</tr></thead>'}<tbody>{body}</tbody></table>"


def _list(heading: str, items: list[str]) -> str:
    entries = "".join(f"<li>{escape(item)}</li>" for item in items)
    return f"<h3>{heading}</h3><ul>{entries}</ul>" if items else ""
