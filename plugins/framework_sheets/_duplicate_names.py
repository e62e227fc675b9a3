"""Makes room names unique. A blueprint needs that, and a schedule often repeats a name."""

from __future__ import annotations

from itertools import count

from framework_sheets._cells import Warn, name_in
from framework_sheets._labels import kind_named
from framework_sheets._rooms import RoomEntry

_PER_ROW_FIELDS = ("name", "number", "quantity", "area", "total_area")


def with_unique_names(entries: list[RoomEntry], warn: Warn) -> list[RoomEntry]:
    """Add room numbers to names that repeat in a zone. Without those, merge or number the rows."""
    groups: dict[tuple[str | None, str], list[RoomEntry]] = {}
    for entry in entries:
        groups.setdefault((entry.room.get("zone"), entry.room["name"]), []).append(entry)
    taken = set(groups)
    distinct = []
    for (zone, name), group in groups.items():
        numbers = [name_in(e.record.cells["number"]) for e in group if "number" in e.record.cells]
        names = [f"{name} {number}" for number in numbers]
        if len(group) == 1:
            distinct += group
            continue
        if len({(zone, own) for own in names} - taken) < len(group):
            rows = _listing([entry.record.row.number for entry in group])
            group = _counted(group)
            free = (own for n in count(1) if (zone, own := f"{name} {n}") not in taken)
            names = [next(free) for _ in group] if len(group) > 1 else [name]
            outcome = _listing([*map(repr, names)]) if len(group) > 1 else "rooms alike"
            warn(group[0].record.place, f"{name!r} is in rows {rows}, which are read as {outcome}")
        taken |= {(zone, own) for own in names}
        distinct += map(_renamed, group, names)
    return sorted(distinct, key=lambda entry: entry.record.row.number)


def _counted(group: list[RoomEntry]) -> list[RoomEntry]:
    """Rows that say the same become one, with a quantity."""
    alike: dict[object, RoomEntry] = {}
    for record, room in group:
        size = frozenset(item for item in room.items() if item[0] != "quantity")
        said = frozenset((f, c.key) for f, c in record.cells.items() if f not in _PER_ROW_FIELDS)
        if earlier := alike.get((size, said)):
            earlier.room["quantity"] = earlier.room.get("quantity", 1) + room.get("quantity", 1)
        else:
            alike[size, said] = RoomEntry(record, dict(room))
    return list(alike.values())


def _renamed(entry: RoomEntry, name: str) -> RoomEntry:
    """A number such as "WC.01" must not change what kind of room it is."""
    kind = kind_named(entry.room["name"])
    kept = {} if kind_named(name) == kind else {"kind": kind or "other"}
    return RoomEntry(entry.record, kept | entry.room | {"name": name})


def _listing(items: list[int] | list[str]) -> str:
    *others, last = map(str, items)
    return f"{', '.join(others[:8])} and {last if len(others) <= 8 else 'more'}"
