"""Plans the inside of each dwelling, and so finds out which plans of the bare floor are good."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from copy import copy
from functools import partial
from itertools import islice, product, takewhile
from statistics import fmean

from framework import Context
from framework.layout import Layout
from framework_slicing._chain import Chain, Snapshot
from framework_slicing._cost import Brief
from framework_slicing._drafting import Draft, draft
from framework_slicing._dwellings import Dwellings
from framework_slicing._encoding import Encoding, encode
from framework_slicing._halving import SuccessiveHalving
from framework_slicing._records import X, Y

_SYMMETRIES = tuple(product(((), (X,), (Y,), (X, Y)), (False, True)))
_ALIKE = 0.06  # the share by which the sides of two like dwellings may differ
_EXTRA_PLAN_COST = 2.0  # the cost of each further plan for one kind of dwelling
_INVALID_COST = 50.0
_KEPT_SHARE = 0.4
_LAST_ROUND_SIZE, _MAX_FULLY_COSTED = 2, 8
_FIRST_STEPS = 3000  # for each room
_STEPS_PER_SECOND = 200_000  # a guess, which only sizes the first round of a timed search


class Scheme:
    """One plan of the bare floor, and the best plans so far of the dwellings in it."""

    def __init__(self, bare: Snapshot, dwellings: Dwellings, brief: Brief) -> None:
        self.bare = bare
        self.brief = brief
        self.floor: Draft = draft(bare)
        self.flats: dict[str, Snapshot] = {}
        self._zones = bare.encoding.part.blueprint.wanted_zones
        present = [key for key in dwellings.ids if dwellings.cell(key, self.floor)]
        self._encodings = {key: encode(dwellings.inside(key, self.floor), brief) for key in present}
        self._groups = self._like_shapes()
        self._plans = len(self._groups)

    @property
    def cost(self) -> float:
        inside = sum(map(_cost, self.flats.values()))
        return _cost(self.bare) + inside + self.variety_cost

    @property
    def variety_cost(self) -> float:
        return _EXTRA_PLAN_COST * self._plans

    @property
    def is_valid(self) -> bool:
        return all(snapshot.is_valid for snapshot in (self.bare, *self.flats.values()))

    @property
    def rooms(self) -> int:
        """How many rooms have to be searched, if like dwellings can share their plans."""
        return sum(len(self._encodings[keys[0]].part.movable) for keys in self._groups)

    def improve(self, steps: float, seconds: float, context: Context) -> None:
        """Search again, for so many steps or seconds a room, and keep the better plans."""
        flats, plans = {}, 0
        for group in self._groups:
            models: list[Snapshot] = []
            for key in group:
                encoded = self._encodings[key]
                if not (found := _best_copy(encoded, models)):
                    limit = min(seconds * len(encoded.part.movable), context.time_left)
                    own_context = context.child(time_limit=limit if math.isfinite(limit) else None)
                    earlier = [self.flats[key]] if key in self.flats else []
                    halving = SuccessiveHalving([encoded], own_context, warm_starts=earlier)
                    found = halving.run(steps * len(encoded.part.movable))[0]
                    found = min([found, *earlier], key=_cost)
                    models.append(found)
                flats[key] = found
            plans += len(models)
        self.flats, self._plans = flats, plans

    def _like_shapes(self) -> list[list[str]]:
        groups: defaultdict[str, list[list[str]]] = defaultdict(list)
        for key, encoded in self._encodings.items():
            same_kind = groups[self._zones[key].name]
            is_like = partial(_is_alike, encoded)
            matching = (keys for keys in same_kind if is_like(self._encodings[keys[0]]))
            if group := next(matching, None):
                group.append(key)
            else:
                same_kind.append([key])
        return [group for same_kind in groups.values() for group in same_kind]


class DwellingSearch:
    """Searches the dwellings of many schemes briefly, and those of the best ones for longer."""

    def __init__(self, context: Context, preview: Callable[[Scheme], Layout]) -> None:
        self._context = context
        self._preview = preview

    def run(self, candidates: Iterator[Scheme], steps: float) -> list[Scheme]:
        """The best first. With no time limit, each room that has its own plan gets `steps`."""
        context, schemes = self._context, [next(candidates)]
        is_timed, rooms = math.isfinite(context.time_left), max(1, schemes[0].rooms)
        if is_timed:
            steps = context.time_left * context.threads * _STEPS_PER_SECOND / rooms
        more = islice(candidates, max(_LAST_ROUND_SIZE, int(steps / 3 / _FIRST_STEPS)) - 1)
        schemes += takewhile(lambda _: not context.should_stop, more)
        sizes = [len(schemes)]
        while sizes[-1] > _LAST_ROUND_SIZE:
            sizes.append(
                _LAST_ROUND_SIZE * max(1, round(sizes[-1] * _KEPT_SHARE / _LAST_ROUND_SIZE))
            )
        for number, size in enumerate(sizes):
            kept = context.time_left * (1 - 1 / (len(sizes) - number)) if is_timed else 0
            for place in self._run_round(schemes[:size], steps / len(sizes) / size, kept):
                done = (number + (place + 1) / size) / len(sizes)
                self._report(_ranked(schemes), f"round {number + 1} of {len(sizes)}", done)
            finished, rest = _ranked(schemes[:size]), schemes[size:]
            goes_on = number + 1 < len(sizes) and not context.should_stop
            if goes_on and 1 < len(finished) <= _MAX_FULLY_COSTED:
                finished.sort(key=self._drawn_cost)
            schemes = finished + rest
        return schemes

    def _drawn_cost(self, scheme: Scheme) -> float:
        """The full cost. Near shafts and odd corners, the estimate can rank schemes wrongly."""
        layout = self._preview(scheme)
        is_whole = scheme.is_valid and layout.rooms.keys() == layout.blueprint.wanted.keys()
        return scheme.brief.total(layout) + scheme.variety_cost if is_whole else math.inf

    def _run_round(self, running: list[Scheme], steps: float, kept: float) -> Iterator[int]:
        """One round, which leaves `kept` seconds. Yields the place of each scheme that is done."""
        context, workers = self._context, min(len(running), self._context.threads)
        # These searches are too short to share among threads well, so each has its own.
        contexts = [context.child(threads=context.threads // workers) for _ in running]

        def improve(place: int) -> int:
            scheme, waves = running[place], math.ceil((len(running) - place) / workers)
            if not context.should_stop or not (place or scheme.flats):
                seconds = max(0.0, context.time_left - kept) / waves
                scheme.improve(steps, seconds / max(1, scheme.rooms), contexts[place])
            return place

        with ThreadPoolExecutor(workers) as pool:
            yield from pool.map(improve, range(len(running)))

    def _report(self, ranked: list[Scheme], where: str, fraction: float) -> None:
        leader = copy(ranked[0])  # the preview may be drawn while the search goes on
        state = f"best cost {leader.cost:.2f}" if leader.is_valid else "no valid plan yet"
        self._context.report(
            f"Dwellings, {where}: {state}",
            fraction,
            best=leader.cost if leader.is_valid else None,
            mean=fmean(scheme.cost for scheme in ranked),
            preview=partial(self._preview, leader),
        )


def _ranked(schemes: list[Scheme]) -> list[Scheme]:
    """The schemes that have been searched, the best first."""
    return sorted((s for s in schemes if s.flats or not s.rooms), key=lambda s: s.cost)


def _cost(snapshot: Snapshot) -> float:
    best_cost, nearness = snapshot.rank
    return best_cost if snapshot.is_valid else _INVALID_COST + nearness


def _is_alike(one: Encoding, other: Encoding) -> bool:
    def sizes(encoded: Encoding) -> list[float]:
        x0, y0, x1, y1 = encoded.part.floor.bounds
        return [*sorted((x1 - x0, y1 - y0)), encoded.part.floor.area]

    has_pins = any(leaf.place is not None for s in (one, other) for leaf in s.part.leaves)
    pairs = zip(sizes(one), sizes(other), strict=True)
    return not has_pins and all(math.isclose(a, b, rel_tol=_ALIKE) for a, b in pairs)


def _best_copy(encoded: Encoding, models: Sequence[Snapshot]) -> Snapshot | None:
    """The best copy or mirror image of a model, if it is about as good here as there."""
    for model in (model for model in models if model.is_valid):
        best = min((Chain.copied(encoded, model, *symmetry) for symmetry in _SYMMETRIES), key=_cost)
        if _cost(best) <= _cost(model) + _EXTRA_PLAN_COST:
            return best
    return None
