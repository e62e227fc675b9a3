"""One storey's search, the largest decisions first: wings, spines, dwellings and then rooms."""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import cached_property, partial
from typing import NamedTuple

import shapely

from framework import Context
from framework.layout import TOLERANCE, Blueprint, Cost, Layout, grown, polygons, steering_aims
from framework_slicing._chain import Chain, Snapshot
from framework_slicing._cost import brief_in
from framework_slicing._drafting import Draft, draft
from framework_slicing._dwellings import Dwellings
from framework_slicing._flats import Race, Scheme
from framework_slicing._part import Part, whole_floor
from framework_slicing._records import Floats
from framework_slicing._spines import spine_plans, wants_spines
from framework_slicing._survey import Survey, survey
from framework_slicing._tournament import Tournament
from framework_slicing._wings import Wings

_STEPS_PER_ROOM = 50_000
_STEPS_PER_DWELLING = 100_000  # for placing it, where no spines do
_STEPS_IN_A_DWELLING = 100_000  # for each room, over all the places that it is tried in
_REPAIR_STEPS_PER_ROOM, _DECODING_STEPS = 100, 2000
_FEWEST_SPINE_PLANS, _ROOMS_SURVEYED = 3, 600
_WORTH_DIVIDING = 1.0  # for each dwelling, how much more than the best a bare floor may cost
_OTHER_BARE_FLOOR = 0.1  # of the floor: a small shift of a dwelling's walls makes another problem

# Shares of the time that is left.
_FOR_SPINES, _FOR_A_BARE_FLOOR, _BEFORE_A_RESCUE = 0.2, 0.2, 0.85


class Found(NamedTuple):
    """A plan, which is drawn only when it is asked for."""

    snapshot: Snapshot
    """Of the floor, with any dwellings bare."""
    layout: partial[Layout]
    is_valid: bool


class Planner:
    def __init__(self, blueprint: Blueprint, cost: Cost) -> None:
        self._blueprint = blueprint
        self.brief = brief_in(cost)
        self.whole = whole_floor(blueprint, steering_aims(cost, blueprint))

    def search(self, effort: float, context: Context) -> list[Found]:
        """The best first. Where spines give no valid plan, the rooms are searched without them."""
        wings = Wings(self.whole)
        dwellings = Dwellings(wings.part, self.brief)
        found: list[Found] = []
        if wants_spines(dwellings.bare):
            parts = spine_plans(dwellings.bare, self.brief, effort, turn(context, _FOR_SPINES))
            if parts:
                found = self._divide(
                    parts, wings, dwellings, effort, turn(context, _BEFORE_A_RESCUE)
                )
            if context.cancelled or any(plan.is_valid for plan in found):
                return found or self._unspined(effort, context)
        return self._unspined(effort, context) + found

    def _unspined(self, effort: float, context: Context) -> list[Found]:
        dwellings = Dwellings(self.whole, self.brief)
        return self._divide([dwellings.bare], None, dwellings, effort, context)

    def _divide(
        self,
        parts: list[Part],
        wings: Wings | None,
        dwellings: Dwellings,
        effort: float,
        context: Context,
    ) -> list[Found]:
        most = max(_FEWEST_SPINE_PLANS, _ROOMS_SURVEYED // len(parts[0].movable))
        surveys = [survey(part, self.brief) for part in parts[:most]]
        steps = effort * _STEPS_PER_ROOM * len(parts[0].movable)
        if not dwellings.ids:
            drawn = partial(self.drawn, wings=wings)
            snapshots = Tournament(surveys, context, drawn).run(steps)
            return [Found(s, partial(drawn, s), s.is_valid) for s in snapshots]
        if not parts[0].spines.boxes:
            steps += effort * _STEPS_PER_DWELLING * len(dwellings.ids)
        placing = Tournament(surveys, turn(context, _FOR_A_BARE_FLOOR), None, _OTHER_BARE_FLOOR)
        bare = placing.run(steps)
        limit = bare[0].standing[0] + _WORTH_DIVIDING * len(dwellings.ids)
        chosen = [s for s in bare if s.is_valid and s.standing[0] <= limit] or bare[:1]
        entrants = (Scheme(snapshot, dwellings, self.brief) for snapshot in chosen)
        assembled = partial(self._assembled, wings=wings)
        schemes = Race(context, assembled).run(entrants, effort * _STEPS_IN_A_DWELLING)
        return [Found(s.bare, partial(assembled, s), s.is_valid) for s in schemes]

    def decode(self, keys: Floats) -> Layout:
        """The tree that `keys` grow, after a few cold steps. Dwellings get a short search."""
        dwellings, surveyed = self._plain
        chain = Chain.grown(surveyed, keys, seed=0)
        steps = _REPAIR_STEPS_PER_ROOM * len(self._blueprint.wanted)
        chain.advance(steps, temperature=0.02, penalty=3.0)
        scheme = Scheme(chain.best, dwellings, self.brief)
        scheme.improve(_DECODING_STEPS, math.inf, Context(threads=1))
        return self._assembled(scheme, None)

    @cached_property
    def _plain(self) -> tuple[Dwellings, Survey]:
        dwellings = Dwellings(self.whole, self.brief)
        return dwellings, survey(dwellings.bare, self.brief)

    def drawn(self, snapshot: Snapshot, wings: Wings | None = None) -> Layout:
        return self._layout({None: draft(snapshot)}, wings)

    def _assembled(self, scheme: Scheme, wings: Wings | None) -> Layout:
        flats = {dwelling: draft(snapshot) for dwelling, snapshot in scheme.flats.items()}
        return self._layout({None: scheme.floor} | flats, wings)

    def _layout(self, drafts: Mapping[str | None, Draft], wings: Wings | None) -> Layout:
        blueprint, folded = self._blueprint, wings.folded if wings else lambda shape: shape
        placed = {key: room for own in drafts.values() for key, room in own.rooms.items()}
        rooms = {
            key: blueprint.pinned.get(key) or folded(placed[key])
            for key in blueprint.wanted
            if key in placed or key in blueprint.pinned
        }
        ways = {dwelling: list(map(folded, own.corridors)) for dwelling, own in drafts.items()}
        if wings and wings.lobbies:
            seamless = shapely.union_all(grown([*ways[None], *wings.lobbies], TOLERANCE / 20))
            ways[None] = polygons(grown(seamless, -TOLERANCE / 20).simplify(TOLERANCE / 20))
        halls = {key: shapely.MultiPolygon(own) for key, own in ways.items() if key and own}
        return Layout(blueprint, rooms, [way for own in ways.values() for way in own], halls=halls)


def turn(context: Context, share: float) -> Context:
    """A context with this share of the time that is left."""
    seconds = share * context.time_left
    return context.child(time_limit=seconds if math.isfinite(seconds) else None)
