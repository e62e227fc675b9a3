"""Edits a finished plan, and prepares a search for similar ones. This runs in worker processes."""

from __future__ import annotations

import json
import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import attrs

from framework import Context, InputError, structure
from framework.layout import GenerationStrategy, Layout, Plan, Result, faults
from framework_service._doors import with_doors_added
from framework_service._edits import Edit
from framework_service._json import encoded, parse_json
from framework_service._partitions import whole_walls, with_corridors_merged
from framework_service._requests import job_from
from framework_service._settings import Limits
from framework_service._similarity import PLACES, places_in

BROKEN_RULE_PREFIX = "Breaks a hard rule: "
"""A broken rule is recorded in the floor's notes, so that it is exported with the plan."""


class FinishedSession(NamedTuple):
    """A session that is done, as it is stored."""

    request: bytes
    solution: bytes

    def parsed_request(self) -> dict[str, Any]:
        return {key: value for key, value in json.loads(self.request).items() if key != PLACES}

    def plan(self, number: int, floor: int = 0) -> Result:
        """A result with just this plan, which must have that floor."""
        data = json.loads(self.solution)
        if number > (count := len(data["layouts"])):
            raise InputError(f"there is no plan {number}; the last is {count}", ("plan",))
        result = Result.from_json(data | {"layouts": [data["layouts"][number - 1]]})
        if floor >= (count := len(result.plans[0].floors)):
            raise InputError(f"there is no floor {floor}; the last is {count - 1}", ("floor",))
        return result


class EditResult(NamedTuple):
    solution: bytes
    faults: list[dict[str, Any]]
    drawing: str


def inner_walls(session: FinishedSession, plan: int, floor: int, _: Context) -> dict[str, Any]:
    result = session.plan(plan, floor)
    found = whole_walls(with_corridors_merged(result.plans[0].floors[floor]))
    return {
        "walls": [wall._asdict() | {"whole": whole} for wall, whole in found],
        "angle": math.degrees(result.blueprint.axis),
    }


def similar(session: FinishedSession, plan: int, seed: int, _: Context) -> bytes:
    """The request for a search near a plan."""
    result = session.plan(plan)
    places = places_in(result.to_working(result.plans[0]))
    return encoded(session.parsed_request() | {"seed": seed, PLACES: places})


def edit(session: FinishedSession, body: bytes, limits: Limits, context: Context) -> EditResult:
    change = structure(parse_json(body), Edit, folder=None)
    result = session.plan(change.plan, change.floor)
    plan = _edited(result, change, job_from(session.parsed_request(), limits).pipeline(), context)
    found = [faults(floor) for floor in plan.floors]
    floors = [
        attrs.evolve(
            floor, notes=(*_own_notes(floor), *(BROKEN_RULE_PREFIX + f.message for f in broken))
        )
        for floor, broken in zip(plan.floors, found, strict=True)
    ]
    (layout,) = attrs.evolve(result, plans=(Plan(tuple(floors), plan.terms),)).to_json()["layouts"]
    solution = json.loads(session.solution)
    solution["layouts"][change.plan - 1] = layout
    revised = FinishedSession(session.request, encoded(solution))
    return EditResult(
        revised.solution,
        [{"floor": n, **fault._asdict()} for n, broken in enumerate(found) for fault in broken],
        next(iter(revised.plan(change.plan).export(["svg"]).values())).decode(),
    )


def _edited(result: Result, change: Edit, pipeline: GenerationStrategy, context: Context) -> Plan:
    """Apply the edit, and run the tuners again. Rooms keep their numbers and their doors."""
    (plan,) = result.plans
    alike, before = _floors_alike(plan.floors, change.floor), plan.floors[change.floor]
    working = result.to_working(_with_floor(plan, alike, change.applied(before)))
    layout = attrs.evolve(working.floors[alike[0]], windows=(), furniture=(), notes=())
    doorless = change.swap.rooms if change.swap else ()
    for tuner in pipeline.tuners:
        if tuner.name not in ("doors", "numbering"):
            layout = attrs.evolve(tuner.tune(layout, context), doors=layout.doors)
        elif tuner.name == "doors" and (doorless or len(layout.doors) < len(before.doors)):
            layout = with_doors_added(layout, tuner, doorless, context)
    floors = _with_floor(working, alike, layout).floors
    terms: defaultdict[str, float] = defaultdict(float)
    for floor in floors:
        for term, price in pipeline.cost.terms(floor).items():
            terms[term] += float(price)
    return result.from_working(Plan(floors, dict(terms)))


def _floors_alike(floors: Sequence[Layout], index: int) -> range:
    """Floors that repeat each other are drawn as one, so they change as one."""
    starts = [number for number, floor in enumerate(floors) if not floor.repeats]
    end = min((start for start in starts if start > index), default=len(floors))
    return range(max(start for start in starts if start <= index), end)


def _with_floor(plan: Plan, numbers: range, layout: Layout) -> Plan:
    floors = (
        attrs.evolve(layout, blueprint=floor.blueprint) if number in numbers else floor
        for number, floor in enumerate(plan.floors)
    )
    return Plan(tuple(floors), plan.terms)


def _own_notes(floor: Layout) -> list[str]:
    return [note for note in floor.notes if not note.startswith(BROKEN_RULE_PREFIX)]
