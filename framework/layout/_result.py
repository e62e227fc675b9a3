"""What a run returns, and result.json, its stored form."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import attrs
import shapely
from shapely import MultiPolygon, Polygon

from framework._declaration import describe
from framework._errors import InputError, PluginError
from framework._files import decode_text, read_bytes
from framework._isolation import blaming
from framework._outputs import replace_outputs
from framework._structuring import structure
from framework.layout._blueprint import Blueprint
from framework.layout._clear import clear_rooms
from framework.layout._frame import Frame
from framework.layout._interfaces import Exporter
from framework.layout._layout import Door, Furniture, Layout, Window
from framework.layout._rules import malformations
from framework.layout._storeys import each_floor, given_cores, storey, storey_count
from framework.layout._walking import longest_walk
from framework.layout._wishes import Wish, habits, wishes

FORMAT = 1
MAX_BYTES = 256 * 2**20
Json = dict[str, Any]


class Step(NamedTuple):
    """One point of the convergence plot."""

    best: float
    """The lowest cost so far."""
    mean: float | None
    """The mean cost of the search's candidates at this step, if it has one."""


@attrs.frozen
class Plan:
    """One alternative for the whole building."""

    floors: tuple[Layout, ...]
    """A layout for each storey, lowest first."""
    terms: Mapping[str, float]
    """The terms of the cost by name, for all floors together."""

    @property
    def cost(self) -> float:
        """The sum of `terms`. Less is better."""
        return sum(self.terms.values())


@attrs.frozen
class Result:
    """What a run returns: its plans, in the blueprint's own coordinates and units."""

    blueprint: Blueprint
    """The blueprint, with any outline or stair that the framework chose for it."""
    plans: tuple[Plan, ...]
    """The alternatives, best first."""
    seed: int = 0
    """The seed of the run."""
    history: tuple[Step, ...] = ()
    """The course of the search, for the convergence plot."""
    interrupted: bool = False
    """Whether the run was cancelled before its end."""

    @classmethod
    def load(cls, path: str | Path) -> Result:
        """Read a result.json."""
        text = decode_text(read_bytes(Path(path), MAX_BYTES), str(path))
        try:
            return cls.from_json(json.loads(text))
        except json.JSONDecodeError as error:
            raise InputError(
                f"not JSON: {error.msg}", place=f"{path}, line {error.lineno}"
            ) from None
        except RecursionError:
            raise InputError("is nested too deeply", place=str(path)) from None
        except InputError as error:
            raise InputError(error.cause, error.path, str(path)) from None

    @classmethod
    def from_json(cls, data: Any) -> Result:
        """The inverse of `to_json`."""
        if not (isinstance(data, dict) and "layouts" in data):
            raise InputError("this is not a layout result: it has no `layouts`")
        if data.get("format") != FORMAT:
            cause = f"{data.get('format')!r} is not {FORMAT}; a newer release may read it"
            raise InputError(cause, ("format",))
        if not data["layouts"]:
            raise InputError("the result is damaged: it has no layout")
        try:
            blueprint = structure(data["blueprint"], Blueprint)
            plans = tuple(_plan_from_json(plan, blueprint) for plan in data["layouts"])
            history = tuple(
                Step(float(s["best"]), s["mean"] and float(s["mean"])) for s in data["history"]
            )
            return cls(blueprint, plans, data["seed"], history, data["interrupted"])
        except InputError:
            raise
        except KeyError as error:
            raise InputError(f"the result is incomplete: {error} is missing") from None
        except (
            TypeError,
            ValueError,
            IndexError,
            AttributeError,
            shapely.errors.ShapelyError,
        ) as error:
            raise InputError(f"the result is damaged: {error}") from None

    def to_json(self) -> Json:
        """The content of result.json."""
        structures = {item.name for item in given_cores(self.blueprint)}
        return {
            "format": FORMAT,
            "units": self.blueprint.units,
            "seed": self.seed,
            "interrupted": self.interrupted,
            "layouts": [
                {
                    "cost": plan.cost,
                    "terms": dict(plan.terms),
                    "floors": _floors_to_json(plan.floors, structures),
                }
                for plan in self.plans
            ],
            "blueprint": describe(self.blueprint),
            "history": [step._asdict() for step in self.history],
        }

    def to_working(self, plan: Plan) -> Plan:
        """A plan for this blueprint as plugins see it: in metres, square and at the origin."""
        frame = Frame.of(self.blueprint)
        return _reframed(plan, frame.inverse(), frame.enter(self.blueprint))

    def from_working(self, plan: Plan) -> Plan:
        """The inverse of `to_working`."""
        return _reframed(plan, Frame.of(self.blueprint), self.blueprint)

    def export(self, exporters: Iterable[Exporter | str]) -> dict[str, bytes]:
        """The files of these formats, by name."""
        files: dict[str, bytes] = {}
        for exporter in (structure(item, Exporter) for item in exporters):
            with blaming(exporter):
                written = dict(exporter.export(self))
            if not all(isinstance(content, bytes) for content in written.values()):
                raise PluginError(f"exporter {exporter.name!r} returned something other than bytes")
            if not all(isinstance(name, str) for name in written):
                raise PluginError(f"exporter {exporter.name!r} must name its files with strings")
            files |= written
        return files

    def files(self, exporters: Iterable[Exporter | str] = ("svg",)) -> dict[str, bytes]:
        """result.json and the files of these formats, by name."""
        text = json.dumps(self.to_json(), ensure_ascii=False, allow_nan=False) + "\n"
        return self.export(exporters) | {"result.json": text.encode()}

    def save(
        self, folder: str | Path, exporters: Iterable[Exporter | str] = ("svg",)
    ) -> list[Path]:
        """Write result.json and these formats into `folder`, all or none."""
        return replace_outputs(Path(folder), self.files(exporters))


def _reframed(plan: Plan, frame: Frame, building: Blueprint) -> Plan:
    floors: list[Layout] = []
    for number, floor in enumerate(plan.floors):
        floors.append(frame.leave(floor, storey(building, number, floors[-1] if floors else None)))
    return Plan(tuple(floors), plan.terms)


def _shape_to_json(polygon: Polygon) -> Json:
    shell, *holes = (shapely.get_coordinates(r)[:-1].tolist() for r in shapely.get_rings(polygon))
    return {"polygon": shell, "holes": holes}


def _zone_to_json(zone: str | None) -> Json:
    return {"zone": zone} if zone else {}


def _floors_to_json(floors: tuple[Layout, ...], structures: set[str]) -> list[Json]:
    contents = each_floor(floors, partial(_floor_to_json, structures=structures))
    return [{"name": f.blueprint.name} | data for f, data in zip(floors, contents, strict=True)]


def _floor_to_json(layout: Layout, structures: set[str]) -> Json:
    clear = clear_rooms(layout)
    rooms = [
        {"id": key, "name": room.name, **_shape_to_json(layout.rooms[key])}
        | {"area": round(layout.rooms[key].area, 6), "clear_area": round(clear[key].area, 6)}
        | _zone_to_json(room.zone)
        for key, room in layout.blueprint.wanted.items()
    ]
    walk = longest_walk(layout)
    return {
        "rooms": [room for room in rooms if room["name"] not in structures],
        "fixed": [room for room in rooms if room["name"] in structures],
        "corridors": [
            _shape_to_json(corridor) | _zone_to_json(zone)
            for corridor, zone in zip(layout.corridors, layout.corridor_zones, strict=True)
        ],
        "doors": [_record_to_json(door) for door in layout.doors],
        "windows": [_record_to_json(window) for window in layout.windows],
        "furniture": [_record_to_json(item) for item in layout.furniture],
        "wishes": [_wish_to_json(wish) for wish in wishes(layout)],
        "habits": [_wish_to_json(habit) for habit in habits(layout)],
        "longest_walk": round(walk, 2) if math.isfinite(walk) else None,
        "notes": list(layout.notes),
    }


def _wish_to_json(wish: Wish) -> Json:
    return wish._asdict() | {"about": list(wish.about)}


def _record_to_json(record: Door | Window | Furniture) -> Json:
    return describe(attrs.asdict(record))


def _halls_from_json(corridors: list[Json]) -> dict[str, MultiPolygon]:
    zones = dict.fromkeys(str(item["zone"]) for item in corridors if "zone" in item)
    return {
        zone: MultiPolygon([(c["polygon"], c["holes"]) for c in corridors if c.get("zone") == zone])
        for zone in zones
    }


def _plan_from_json(data: Json, building: Blueprint) -> Plan:
    floors: list[Layout] = []
    for level, floor in enumerate(data["floors"]):
        layout = Layout(
            storey(building, level, floors[-1] if floors else None),
            {r["id"]: Polygon(r["polygon"], r["holes"]) for r in floor["rooms"] + floor["fixed"]},
            tuple(Polygon(item["polygon"], item["holes"]) for item in floor["corridors"]),
            tuple(structure(item, Door) for item in floor["doors"]),
            tuple(structure(item, Window) for item in floor["windows"]),
            tuple(structure(item, Furniture) for item in floor["furniture"]),
            tuple(map(str, floor["notes"])),
            _halls_from_json(floor["corridors"]),
        )
        if broken := list(malformations(layout)):
            raise InputError(f"the result is damaged: {broken[0].message}")
        floors.append(layout)
    if len(floors) != storey_count(building):
        raise InputError("the result is damaged: its floors are not those of its blueprint")
    return Plan(tuple(floors), {name: float(value) for name, value in data["terms"].items()})
