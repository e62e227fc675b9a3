"""The room schedule: what was wanted of each room, against what it got."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping

import attrs

from framework.layout import Exporter, Layout, Plan, Result, Room, Wish, clear_rooms, habits, wishes
from framework_sheets._writing import Rows, csv_bytes, xlsx_bytes

ScheduleRow = dict[str, str | float | None]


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
    """A room schedule, wanted against achieved, as an Excel workbook with its wishes and habits."""

    name = "xlsx"
    requires = ("openpyxl",)
    install_with = "blueprint-framework[sheets]"

    def export(self, result: Result) -> Mapping[str, bytes]:
        return {
            f"plan-{number}.xlsx": xlsx_bytes(
                {
                    "Schedule": _rooms(plan),
                    "Wishes": _verdicts(plan, "Wish", wishes),
                    "Habits": _verdicts(plan, "Habit", habits),
                }
            )
            for number, plan in enumerate(result.plans, 1)
        }


def _rooms(plan: Plan) -> Rows:
    rooms = (room for floor in plan.floors for room in floor.blueprint.rooms)
    has_ranges = any(room.area_range for room in rooms)
    has_zones = any(floor.blueprint.zones for floor in plan.floors)
    return _table(plan, [list(_room_lines(floor, has_ranges, has_zones)) for floor in plan.floors])


def _verdicts(plan: Plan, heading: str, judge: Callable[[Layout], list[Wish]]) -> Rows:
    floors: list[list[ScheduleRow]] = [
        [{heading: wish.text, "Met": _yes_or_no(wish.met)} for wish in judge(floor)]
        for floor in plan.floors
    ]
    return _table(plan, floors) if any(floors) else [[heading, "Met"]]


def _table(plan: Plan, floors: list[list[ScheduleRow]]) -> Rows:
    lines = [
        {"Floor": floor.blueprint.name} | line if len(floors) > 1 else line
        for floor, own in zip(plan.floors, floors, strict=True)
        for line in own
    ]
    return [list(lines[0]), *(list(line.values()) for line in lines)]


def _room_lines(layout: Layout, has_ranges: bool, has_zones: bool) -> Iterator[ScheduleRow]:
    units, is_clear = layout.blueprint.units, layout.blueprint.measure == "clear"
    measured = attrs.evolve(layout, rooms=clear_rooms(layout)) if is_clear else layout
    area_is, length_is, width_is = (
        f"Clear {word}" if is_clear else word.capitalize() for word in ("area", "length", "width")
    )
    zones = layout.blueprint.wanted_zones.items()
    kinds: dict[str | None, str] = {k: zone.kind for k, zone in zones}
    wished = wishes(layout)
    met = {(wish.kind, wish.about[0]): wish.met for wish in wished}
    unmet = [wish for wish in wished if not wish.met]
    pairs = [wish for wish in unmet if wish.kind in ("adjacent", "apart")]
    others = [wish for wish in unmet if wish.kind not in ("adjacent", "apart", "size", "daylight")]
    unusual = [habit for habit in habits(layout) if not habit.met]
    for room_id, room in layout.blueprint.wanted.items():
        area = measured.rooms[room_id].area
        width, length = sorted(measured.size(room_id)) if area else (0.0, 0.0)
        has_sides = room.length or room.width
        ends = {f"Min area ({units}²)": room.min_area, f"Max area ({units}²)": room.max_area}
        yield {
            "Room": room_id,
            **({"Zone": room.zone, "Zone kind": kinds.get(room.zone)} if has_zones else {}),
            f"Wanted area ({units}²)": None if _is_range(room) else round(room.wanted_area, 2),
            **{heading: end and round(end, 2) for heading, end in ends.items() if has_ranges},
            f"{area_is} ({units}²)": round(area, 2),
            "Difference (%)": round(100 * (area / _nearest_wanted(room, area) - 1), 1) + 0.0,
            f"Wanted length ({units})": round(room.size[0], 2) if has_sides else None,
            f"{length_is} ({units})": round(length, 2),
            f"Wanted width ({units})": round(room.size[1], 2) if has_sides else None,
            f"{width_is} ({units})": round(width, 2),
            "Size met": _yes_or_no(met.get(("size", room_id))),
            "Daylight met": _yes_or_no(met.get(("daylight", room_id))),
            "Adjacencies not met": _texts(wish for wish in pairs if room.name in wish.about),
            "Other wishes not met": _texts(wish for wish in others if wish.about[0] == room_id),
            "Habits not met": _texts(habit for habit in unusual if habit.about[0] == room_id),
        }


def _is_range(room: Room) -> bool:
    """Whether the blueprint gives its area only as a range."""
    return bool(room.area_range) and not (room.area or (room.length and room.width))


def _nearest_wanted(room: Room, area: float) -> float:
    if not _is_range(room) or not area:
        return room.wanted_area
    return min(max(area, room.min_area or area), room.max_area or area)


def _texts(verdicts: Iterator[Wish]) -> str | None:
    return "; ".join(verdict.text for verdict in verdicts) or None


def _yes_or_no(flag: bool | None) -> str | None:
    return None if flag is None else "yes" if flag else "no"
