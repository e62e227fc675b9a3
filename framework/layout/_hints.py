"""The words that people try in a blueprint before they have read its reference."""

import re
from collections.abc import Callable, Mapping

from framework._hints import Hints
from framework._scalars import is_spelt_like
from framework._units import Unit
from framework.layout._kinds import kind_of

_NAME = "id label title"
_QUANTITY = "count qty number no num amount copies repeat times"
_POLYGON = "points vertices corners coordinates coords outline shape footprint"
_ADJACENCIES = "adjacency adjacent connections neighbours neighbors relations relationships links"
_BOUNDARY = "outline footprint site plot lot envelope perimeter size dimensions building"
_ROOMS = "spaces program programme areas schedule room_list"
_SIDES = {"length": "depth long len l", "width": "depth breadth wide w"}
_DWELLINGS = {
    "list each under `zones`, as {name: Flat, kind: dwelling, quantity: 4}, and its rooms under "
    "`rooms`, each with `zone: Flat`": "flats apartments dwellings homes",
}
_BOUNDARY_SIDES = {"put it under `boundary`, as in `boundary: 12 x 9`": "length width depth"}


def _meaning(**choices: str) -> Callable[[str], str | None]:
    def hint(typed: str) -> str | None:
        meant = (
            c for c, words in choices.items() for w in words.split() if is_spelt_like(typed, w)
        )
        return next((f"did you mean {choice!r}?" for choice in meant), None)

    return hint


def _kind(typed: str) -> str | None:
    return None if (kind := kind_of(typed)) == "other" else f"did you mean {kind!r}?"


def _units(typed: str) -> str | None:
    if not (unit := Unit.named(typed)):
        return None
    if unit.name == unit.system:
        return f"did you mean {unit.name!r}?"
    return f"choose from m, ft, and write {unit.name} after each length that is in {unit.name}"


def _area(typed: object) -> str | None:
    text = typed[:80] if isinstance(typed, str) else ""
    if re.search(r"\d[^x×]* ?[x×] ?\d", text):
        return "give the sides as `length` and `width`"
    if re.search(r"\d.*(-|–| to ) ?\d", text):
        return "give a range as `min_area` and `max_area`"
    return None


def _rooms(typed: object) -> str | None:
    is_by_name = isinstance(typed, Mapping) and "name" not in typed
    return "list each room as `- {name: Kitchen, area: 12}`" if is_by_name else None


def _boundary(typed: object) -> str | None:
    if not (isinstance(typed, list) and typed):
        return None
    if isinstance(typed[0], list):
        return "put the corners under `polygon`"
    return "write a rectangle as `12 x 9`"


def _names(typed: object) -> str | None:
    is_several = isinstance(typed, str) and "," in typed
    return f"write it as [{str(typed)[:80]}]" if is_several else None


ROOM_HINTS = Hints(
    keys={
        "name": f"{_NAME} room space",
        **_SIDES,
        "area": "sqm m2 sqft sf area_m2 area_sqm floor_area net_area target_area surface",
        "quantity": _QUANTITY,
        "kind": "type room_type use usage function category purpose",
        "zone": "department dept group flat apartment unit dwelling suite",
        "daylight": "window windows light natural_light sunlight needs_window outside_wall",
        "facing": "orientation aspect faces direction exposure view outlook",
        "outside_door": "exterior_door external_door back_door entrance entry exit garden_door",
        "opens_to": "open_to opens_onto open_plan connects_to connected_to door_to doors",
        "via": "access access_from access_via accessed_from entered_from off from",
        "through": "walk_through pass_through passage circulation",
        "pinned": f"{_POLYGON} polygon position location fixed at",
        "min_area": "min minimum area_min minimum_area min_size",
        "max_area": "max maximum area_max maximum_area max_size",
        "min_width": "minimum_width width_min min_side min_length",
    },
    advice={
        "give `length` and `width`, or `area`": "size dimensions dims",
        "list each pair under `adjacencies`, as {between: [A, B]}": (
            f"{_ADJACENCIES} adjacencies adjacent_to next_to near beside close_to adjoins"
        ),
        "list each pair under `adjacencies`, as {between: [A, B], weight: -1}": (
            "away_from apart_from far_from avoid not_adjacent_to"
        ),
        "a room in the open air has `kind: balcony`": "outdoor outdoors outside external open_air",
        "list the room under its storey, in `floors`": "floor level storey story",
        "plans do not use it; keep it under `data`": (
            "height ceiling_height color colour notes note description comment occupancy capacity"
        ),
    },
    choices={"kind": _kind},
    values={"area": _area},
)
ADJACENCY_HINTS = Hints(
    keys={"between": "rooms pair names spaces", "weight": "priority importance strength score"},
    advice={"write the two names as `between: [A, B]`": "from to a b room1 room2 source target"},
)
STRUCTURE_HINTS = Hints(
    keys={"name": _NAME, "polygon": _POLYGON, "kind": "type"}, choices={"kind": _kind}
)
BOUNDARY_HINTS = Hints(
    keys={
        "length": f"{_SIDES['length']} height x",
        "width": f"{_SIDES['width']} height y",
        "polygon": _POLYGON,
        "holes": "courtyard courtyards voids",
    }
)
WALLS_HINTS = Hints(
    keys={"inner": "internal interior inside partition", "outer": "external exterior outside"}
)
ESCAPE_HINTS = Hints(
    keys={
        "exits": "doors min_exits",
        "max_walk": "travel_distance max_travel max_travel_distance max_distance",
        "max_dead_end": "dead_end",
    }
)
ZONE_HINTS = Hints(
    keys={"name": _NAME, "kind": "type use", "quantity": _QUANTITY},
    advice={"list them under the floor's `rooms`, each with this zone's name as `zone`": "rooms"},
    choices={
        "kind": _meaning(
            dwelling="flat apartment unit home house residential",
            department="dept group suite wing cluster",
        )
    },
)
FLOOR_HINTS = Hints(
    keys={
        "name": _NAME,
        "level": "floor storey story number",
        "rooms": _ROOMS,
        "adjacencies": _ADJACENCIES,
        "boundary": _BOUNDARY,
        "quantity": _QUANTITY,
        "zones": "departments groups",
    },
    advice=_DWELLINGS | _BOUNDARY_SIDES,
    values={"rooms": _rooms, "boundary": _boundary},
)
BLUEPRINT_HINTS = Hints(
    keys={
        "name": f"{_NAME} project",
        "rooms": _ROOMS,
        "adjacencies": _ADJACENCIES,
        "boundary": _BOUNDARY,
        "floors": "levels storeys stories",
        "zones": "departments groups",
        "entrance": "entry front_door main_entrance door access",
        "corridor": "circulation hallway",
        "fixed": "columns obstacles structures shafts",
        "cores": "stairs lifts elevators",
        "north": "orientation rotation",
        "facades": "windows exterior_walls external_walls",
        "party_walls": "blind_walls shared_walls",
        "escape": "exits egress fire_escape",
        "data": "notes description metadata",
    },
    advice={
        **_DWELLINGS,
        **_BOUNDARY_SIDES,
        "write it as `corridor: {width: ...}`": "corridor_width",
        "write it as `walls: {inner: ..., outer: ...}`": "wall_thickness",
        "this is a config, which only `framework run` takes": "blueprint",
    },
    choices={"units": _units, "measure": _meaning(clear="net internal inside finished")},
    values={"rooms": _rooms, "boundary": _boundary, "facades": _names, "party_walls": _names},
)
