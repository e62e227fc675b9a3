"""The room schedule: what was wanted of each room, against what it got."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import attrs

from framework.layout import Exporter, Layout, Plan, Result, wishes
from framework_sheets._writing import Rows, csv_bytes, xlsx_bytes

Line = dict[str, str | float | None]


@attrs.frozen
class CsvSchedule(Exporter):
    """A room schedule, wanted against achieved, as CSV."""

    name = "csv"

    def export(self, result: Result) -> Mapping[str, bytes]:
        return {
            f"plan-{number}.csv": csv_bytes(_rooms(plan))
            for number, plan in enumerate(result.plans, 1)
        }


@attrs.frozen
class XlsxSchedule(Exporter):
    """A room schedule, wanted against achieved, as an Excel workbook with a sheet of wishes."""

    name = "xlsx"
    requires = ("openpyxl",)
    install_with = "blueprint-framework[sheets]"

    def export(self, result: Result) -> Mapping[str, bytes]:
        return {
            f"plan-{number}.xlsx": xlsx_bytes({"Schedule": _rooms(plan), "Wishes": _wishes(plan)})
            for number, plan in enumerate(result.plans, 1)
        }


def _rooms(plan: Plan) -> Rows:
    return _table(plan, [list(_room_lines(floor)) for floor in plan.floors])


def _wishes(plan: Plan) -> Rows:
    floors: list[list[Line]] = [
        [{"Wish": wish.text, "Met": _yes_or_no(wish.met)} for wish in wishes(floor)]
        for floor in plan.floors
    ]
    return _table(plan, floors) if any(floors) else [["Wish", "Met"]]


def _table(plan: Plan, floors: list[list[Line]]) -> Rows:
    lines = [
        {"Floor": floor.blueprint.name} | line if len(floors) > 1 else line
        for floor, own in zip(plan.floors, floors, strict=True)
        for line in own
    ]
    return [list(lines[0]), *(list(line.values()) for line in lines)]


def _room_lines(layout: Layout) -> Iterator[Line]:
    units = layout.blueprint.units
    wished = wishes(layout)
    met = {(wish.kind, wish.about[0]): wish.met for wish in wished}
    unmet = [wish for wish in wished if not wish.met and wish.kind in ("adjacent", "apart")]
    for room_id, room in layout.blueprint.wanted.items():
        area = layout.rooms[room_id].area
        width, length = sorted(layout.size(room_id))
        has_sides = room.length or room.width
        yield {
            "Room": room_id,
            f"Wanted area ({units}²)": round(room.wanted_area, 2),
            f"Area ({units}²)": round(area, 2),
            "Difference (%)": round(100 * (area / room.wanted_area - 1), 1) + 0.0,
            f"Wanted length ({units})": round(room.size[0], 2) if has_sides else None,
            f"Length ({units})": round(length, 2),
            f"Wanted width ({units})": round(room.size[1], 2) if has_sides else None,
            f"Width ({units})": round(width, 2),
            "Size met": _yes_or_no(met.get(("size", room_id))),
            "Daylight met": _yes_or_no(met.get(("daylight", room_id))),
            "Adjacencies not met": "; ".join(w.text for w in unmet if room.name in w.about) or None,
        }


def _yes_or_no(flag: bool | None) -> str | None:
    return None if flag is None else "yes" if flag else "no"
