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
from framework_slicing._encoding import Encoding, encode
from framework_slicing._flats import DwellingSearch, Scheme
from framework_slicing._halving import SuccessiveHalving
from framework_slicing._part import Part, whole_floor
from framework_slicing._records import Floats
from framework_slicing._spines import spine_plans, wants_spines
from framework_slicing._wings import Wings

_STEPS_PER_ROOM = 50_000
_STEPS_PER_DWELLING = 100_000  # for placing it on a floor that has no spines
_STEPS_IN_A_DWELLING = 100_000  # for each room, over all the places that it is tried in
_REPAIR_STEPS_PER_ROOM, _DECODING_STEPS = 100, 2000
_MIN_SPINE_PLANS, _ROOMS_ENCODED = 3, 600
# A floor's dwellings are divided into rooms only if the floor costs at most this much more than the
# best one, for each dwelling.
_MAX_EXCESS_COST = 1.0
# The share of the floor by which two placings of dwellings must differ. It is low, since a small
# shift of a dwelling's walls changes the problem inside it.
_MIN_PLACING_DIFFERENCE = 0.1

# Shares of the time that is left.
_FOR_SPINES, _FOR_A_BARE_FLOOR, _WITH_SPINES = 0.2, 0.2, 0.85


class Found(NamedTuple):
    """A plan, which is drawn only when it is asked for."""

    snapshot: Snapshot
    """The floor's tree, in which each dwelling is still one large room."""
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
            parts = spine_plans(
                dwellings.bare, self.brief, effort, time_share(context, _FOR_SPINES)
            )
            if parts:
                found = self._divide(
                    parts, wings, dwellings, effort, time_share(context, _WITH_SPINES)
                )
            if context.cancelled or any(plan.is_valid for plan in found):
                return found or self._without_spines(effort, context)
        return self._without_spines(effort, context) + found

    def _without_spines(self, effort: float, context: Context) -> list[Found]:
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
        most = max(_MIN_SPINE_PLANS, _ROOMS_ENCODED // len(parts[0].movable))
        encodings = [encode(part, self.brief) for part in parts[:most]]
        steps = effort * _STEPS_PER_ROOM * len(parts[0].movable)
        if not dwellings.ids:
            drawn = partial(self.drawn, wings=wings)
            snapshots = SuccessiveHalving(encodings, context, drawn).run(steps)
            return [Found(s, partial(drawn, s), s.is_valid) for s in snapshots]
        if not parts[0].spines.boxes:
            steps += effort * _STEPS_PER_DWELLING * len(dwellings.ids)
        placing = SuccessiveHalving(
            encodings, time_share(context, _FOR_A_BARE_FLOOR), None, _MIN_PLACING_DIFFERENCE
        )
        bare = placing.run(steps)
        limit = bare[0].rank[0] + _MAX_EXCESS_COST * len(dwellings.ids)
        chosen = [s for s in bare if s.is_valid and s.rank[0] <= limit] or bare[:1]
        candidates = (Scheme(snapshot, dwellings, self.brief) for snapshot in chosen)
        assembled = partial(self._assembled, wings=wings)
        schemes = DwellingSearch(context, assembled).run(candidates, effort * _STEPS_IN_A_DWELLING)
        return [Found(s.bare, partial(assembled, s), s.is_valid) for s in schemes]

    def decode(self, keys: Floats) -> Layout:
        """The tree that `keys` describe, after a few cold steps. Dwellings get a short search."""
        dwellings, encoded = self._plain
        chain = Chain.grown(encoded, keys, seed=0)
        steps = _REPAIR_STEPS_PER_ROOM * len(self._blueprint.wanted)
        chain.advance(steps, temperature=0.02, penalty=3.0)
        scheme = Scheme(chain.best, dwellings, self.brief)
        scheme.improve(_DECODING_STEPS, math.inf, Context(threads=1))
        return self._assembled(scheme, None)

    @cached_property
    def _plain(self) -> tuple[Dwellings, Encoding]:
        dwellings = Dwellings(self.whole, self.brief)
        return dwellings, encode(dwellings.bare, self.brief)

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
        circulation = {
            dwelling: list(map(folded, own.corridors)) for dwelling, own in drafts.items()
        }
        if wings and wings.lobbies:
            seamless = shapely.union_all(
                grown([*circulation[None], *wings.lobbies], TOLERANCE / 20)
            )
            circulation[None] = polygons(grown(seamless, -TOLERANCE / 20).simplify(TOLERANCE / 20))
        halls = {key: shapely.MultiPolygon(own) for key, own in circulation.items() if key and own}
        corridors = [piece for own in circulation.values() for piece in own]
        return Layout(blueprint, rooms, corridors, halls=halls)


def time_share(context: Context, share: float) -> Context:
    """A context with this share of the time that is left."""
    seconds = share * context.time_left
    return context.child(time_limit=seconds if math.isfinite(seconds) else None)
