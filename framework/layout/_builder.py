"""One run over a building: finds places for its cores, and plans each floor round them."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice, pairwise
from typing import NamedTuple

import attrs

from framework._context import Context, Progress
from framework._errors import InputError, PluginError
from framework.layout._blueprint import Blueprint
from framework.layout._building import Floor
from framework.layout._frame import Frame
from framework.layout._layout import Layout
from framework.layout._levels import levels
from framework.layout._pipeline import Pipeline, measured
from framework.layout._raster import Variety
from framework.layout._result import Plan, Step
from framework.layout._storeys import Pins, each_floor, pins_of, storey, storey_count

_SPARE_GROUND_FLOORS = 2


class PlannedFloor(NamedTuple):
    """One floor, as plugins see it and as the user gets it."""

    working: Layout
    delivered: Layout


class Builder:
    """Plans every floor of a building round the same cores.

    The ground floor proposes places for the cores, and so does one other floor. The whole building
    is planned round each proposal, and costed as a whole.
    """

    def __init__(self, pipeline: Pipeline, building: Blueprint, context: Context) -> None:
        self._pipeline = pipeline
        self._building = building
        self._context = context
        self._frame = Frame.of(building)
        self._working = self._frame.enter(building)
        self._height = storey_count(building)
        floors = levels(building.floors) if building.floors else {0: Floor(())}
        self._ground = list(floors).index(0)
        bare = [attrs.evolve(f, name="", quantity=1, level=None) for f in floors.values()]
        self._is_repeat = [False, *(below == above for below, above in pairwise(bare))]
        self._searches_left = 1
        self.history: list[Step] = []
        self.failure = ""

    def plans(self, count: int) -> tuple[Plan, ...]:
        """Up to `count` plans, best first. If there is none, `failure` says why."""
        other_floor, searches = self._other_proposing_floor(), self._is_repeat.count(False)
        self._searches_left += count * (searches - (self._ground == 0))
        self._searches_left += 0 if other_floor is None else 1 + searches
        spare = _SPARE_GROUND_FLOORS if self._height > 1 else 0
        ground_floors = self._search(self._ground, None, count + spare, is_recorded=True)
        buildings = list(islice(filter(None, map(self._build_round, ground_floors)), count))
        if other_floor is not None and not self._context.cancelled:
            buildings += filter(None, map(self._build_round, self._proposals(other_floor)))
        plans = sorted(map(self._plan, buildings), key=lambda plan: plan.cost)
        return tuple(islice(self._distinct(plans), count))

    def _distinct(self, plans: list[Plan]) -> Iterator[Plan]:
        variety = Variety()
        for plan in plans:
            if self._height == 1 or variety.is_new(plan.floors[self._ground]):
                variety.add(plan.floors[self._ground])
                yield plan

    def _other_proposing_floor(self) -> int | None:
        """The floor that also proposes places for the cores, if they may move.

        Of the floors unlike the ground floor, it is the one that is fullest, has most rooms and
        repeats most often.
        """
        firsts = [number for number, repeats in enumerate(self._is_repeat) if not repeats]
        difficulty = {}
        for first, end in pairwise([*firsts, self._height]):
            floor = storey(self._working, first, None)
            if not first <= self._ground < end and floor.arrival in floor.movable:
                fullness = sum(room.wanted_area for room in floor.wanted.values()) / floor.free.area
                difficulty[first] = fullness * len(floor.wanted) * (end - first)
        return max(difficulty, key=difficulty.__getitem__, default=None)

    def _proposals(self, number: int) -> list[PlannedFloor]:
        # A plugin may count on finding the stair pinned upstairs. It then just proposes nothing.
        with suppress(PluginError):
            return self._search(number, None, 1, is_fatal=False)
        return []

    def _build_round(self, proposal: PlannedFloor) -> list[PlannedFloor] | None:
        own = proposal.working.blueprint.level + self._ground
        floors, pins = [] if own else [proposal], pins_of(proposal.working)
        while (number := len(floors)) < self._height:
            try:
                found = self._repeated(number, floors) or self._search(
                    number, floors[-1] if floors else None, 1, pins
                )
                # The proposal was planned without the floor below it, but may still be better.
                found += self._refitted(proposal, number, floors[-1]) if number == own else []
            except InputError as error:
                self.failure = (
                    f"no valid plan was found, since the cores did not suit every floor: "
                    f"{error.cause}. Pin them where all the floors have room for them."
                )
                return None
            if not found:
                return None
            floors.append(min(found, key=self._cost) if found[1:] else found[0])
        return floors

    def _cost(self, floor: PlannedFloor) -> float:
        return sum(measured(self._pipeline.cost, floor.working).values())

    def _repeated(self, number: int, lower: list[PlannedFloor]) -> list[PlannedFloor]:
        """A floor like the one below keeps its walls, and its doors unless the way in differs."""
        if not self._is_repeat[number]:
            return []
        below = lower[-1]
        if number in (self._ground, self._ground + 1):
            return self._refitted(below, number, below)
        working = storey(self._working, number, below.working)
        delivered = storey(self._building, number, below.delivered)
        return [
            PlannedFloor(
                attrs.evolve(below.working, blueprint=working),
                attrs.evolve(below.delivered, blueprint=delivered),
            )
        ]

    def _refitted(
        self, model: PlannedFloor, number: int, below: PlannedFloor
    ) -> list[PlannedFloor]:
        """The walls of `model` as the floor over `below`, with doors and the rest placed anew."""
        blueprint = storey(self._working, number, below.working)
        bare = attrs.evolve(
            model.working, blueprint=blueprint, doors=(), windows=(), furniture=(), notes=()
        )
        deliver = partial(self._delivered, number, below)
        refitted = attrs.evolve(self._pipeline, delivered=deliver).refitted(bare, self._context)
        return [PlannedFloor(refitted, deliver(refitted))] if refitted else []

    def _search(
        self,
        number: int,
        below: PlannedFloor | None,
        count: int,
        pins: Pins | None = None,
        *,
        is_recorded: bool = False,
        is_fatal: bool = True,
    ) -> list[PlannedFloor]:
        blueprint = storey(self._working, number, below.working if below else None, pins)
        deliver = partial(self._delivered, number, below)
        pipeline = attrs.evolve(self._pipeline, delivered=deliver)
        share = self._context.time_left / max(1, self._searches_left)
        self._searches_left -= 1
        context = self._context.child(
            time_limit=share if math.isfinite(share) else None,
            listener=self._listener(blueprint, deliver, is_recorded),
        )
        layouts = pipeline.best(blueprint, context, count)
        if not layouts and is_fatal:
            where = f" for {blueprint.name}" if self._height > 1 else ""
            self.failure = f"no valid plan was found{where}. {pipeline.why_none(context)}"
        return [PlannedFloor(layout, deliver(layout)) for layout in layouts]

    def _delivered(self, number: int, below: PlannedFloor | None, layout: Layout) -> Layout:
        blueprint = storey(self._building, number, below.delivered if below else None)
        return self._frame.leave(layout, blueprint)

    def _listener(
        self, blueprint: Blueprint, deliver: Callable[[Layout], Layout], is_recorded: bool
    ) -> Callable[[Progress], None]:
        """Passes reports on, with previews in the user's coordinates, and keeps the history."""

        def listen(progress: Progress) -> None:
            if progress.best is not None and is_recorded:
                self.history.append(Step(progress.best, progress.mean))
            if preview := progress.preview:
                progress = attrs.evolve(progress, preview=lambda: deliver(preview()))
            if self._height > 1:
                progress = attrs.evolve(progress, message=f"{blueprint.name}: {progress.message}")
            self._context._emit(progress)

        return listen

    def _plan(self, floors: list[PlannedFloor]) -> Plan:
        """The lowest floor is costed with its cores unpinned, whichever floor placed them."""
        lowest = attrs.evolve(floors[0].working, blueprint=storey(self._working, 0, None))
        costed = [lowest, *(floor.working for floor in floors[1:])]
        terms: dict[str, float] = {}
        for own in each_floor(costed, partial(measured, self._pipeline.cost)):
            for name, value in own.items():
                terms[name] = terms.get(name, 0.0) + value
        return Plan(tuple(floor.delivered for floor in floors), terms)
