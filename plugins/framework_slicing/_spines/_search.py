"""Simulated annealing over a few straight corridors."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice, takewhile
from typing import NamedTuple

import numpy as np

from framework import Context
from framework.layout import CORRIDOR, Adjoining, Egress, Width
from framework_slicing import _floor
from framework_slicing._constants import EXCESS_SHARE, USUAL_SHARE
from framework_slicing._cost import Brief
from framework_slicing._part import Part
from framework_slicing._spines._blocks import with_spines
from framework_slicing._spines._fit import FitEstimate
from framework_slicing._spines._strips import FloorGrid, Spine, Stop, Strip

_MIN_ROOMS, _MIN_DWELLINGS = 12, 7
_MIN_SPARE = 0.08  # of the floor
_MAX_ADJACENCIES = 0.55  # for each room; with more, they decide the plan and corridors follow
_SPINE_COST = 1.0  # the cost of each spine
_HOT, _COLD = 3.0, 0.2
_STEPS_PER_STRIP = 110
_RESTARTS = 4
_SAME_COUNT_COST = 2.0  # added to a cost for each better plan with as many corridors
_KEPT = 10
_ALIKE = 0.13  # of a room's depth
_WORTH_A_TRY = 1.3, 12.0  # a plan is kept if it costs at most 1.3 times the best, plus 12
_STOPS = 0.7, 0.1, 0.2  # how often a new strip has each kind of `Stop`
_NEAR = 1.5  # metres within which a strip snaps to a wall, the entrance or another strip


class SpineState(NamedTuple):
    strips: tuple[Strip, ...]
    width: float
    corridors: tuple[Spine, ...] = ()
    cost: float = math.inf
    own_cost: float = 0.0
    """The part of the cost that the search for rooms does not measure."""


def wants_spines(part: Part) -> bool:
    """Whether a floor is better planned from its corridors than from its rooms."""
    ways_out = [aim for aim in part.aims if isinstance(aim.measure, Egress)]
    if part.joints or any(not aim.habit for aim in ways_out):
        return True
    rooms = len(part.movable)
    if dwellings := sum(
        leaf.room is not None and leaf.name not in part.blueprint.wanted for leaf in part.leaves
    ):
        return dwellings >= _MIN_DWELLINGS
    wished = sum(isinstance(a.measure, Adjoining) and not a.habit for a in part.aims)
    is_roomy = part.wanted_area < (1 - _MIN_SPARE) * part.floor.area
    return bool(ways_out) and is_roomy and rooms >= _MIN_ROOMS and wished < _MAX_ADJACENCIES * rooms


def spine_plans(part: Part, brief: Brief, effort: float, context: Context) -> list[Part]:
    """`part` with each of the most promising sets of spines."""
    search = _SpineSearch(part, brief, context)
    restarts = max(2, round(_RESTARTS * min(effort, 4) ** 0.5))
    restarts *= 4 if math.isfinite(context.time_left) else 1
    found: list[SpineState] = []
    while restarts and not (found and context.should_stop):
        found += search.anneal(min(1.0, effort**0.25))
        restarts -= 1
    chosen = _shortlist(found, _ALIKE * search.depth)
    parts = (
        with_spines(part, s.corridors, search.escape.is_entered(s.corridors), s.own_cost)
        for s in chosen
    )
    return list(islice(filter(None, parts), _KEPT))


def _shortlist(found: list[SpineState], within: float) -> Iterator[SpineState]:
    """The estimate is rough, so this takes the best with each number of corridors in turn."""
    found.sort(key=lambda state: state.cost)
    times, more = _WORTH_A_TRY
    kept: defaultdict[int, list[SpineState]] = defaultdict(list)
    for state in takewhile(lambda state: state.cost <= times * found[0].cost + more, found):
        peers = kept[len(state.corridors)]
        if len(peers) < _KEPT and not any(_is_like(state, other, within) for other in peers):
            peers.append(state)
    ranked = [
        (s.cost + _SAME_COUNT_COST * n, s) for peers in kept.values() for n, s in enumerate(peers)
    ]
    return (state for _, state in sorted(ranked, key=lambda pair: pair[0]))


def _is_like(one: SpineState, other: SpineState, within: float) -> bool:
    a, b = (sorted(corridor.bounds for corridor in state.corridors) for state in (one, other))
    return bool(np.abs(np.subtract(a, b)).max() <= within)


class _SpineSearch:
    def __init__(self, part: Part, brief: Brief, context: Context) -> None:
        from framework_slicing._spines._escape import EscapeCost  # networkx is slow to import

        self._part = part
        self._brief = brief
        self._context = context
        self._rng = context.rng
        self._grid = FloorGrid(part)
        self._fit = FitEstimate(part, self._grid)
        self.depth = self._fit.depth
        self.escape = EscapeCost(part, self.depth)
        wide = (a for a in part.aims if isinstance(a.measure, Width) and a.measure.room == CORRIDOR)
        self._widths = {a.measure.least: a.weight for a in wide}  # type: ignore[attr-defined]
        self._usual = max([part.corridor_width, *self._widths])
        self._tiles = _floor.tiles(part.floor)
        self._weights = np.prod(self._tiles[:, 2:] - self._tiles[:, :2], axis=1).cumsum()
        doors = _floor.edges(part.entrances)
        self._doors = (doors[:, :2] + doors[:, 2:]) / 2

    def anneal(self, share: float) -> list[SpineState]:
        """Anneal once, starting with no spines. Returns each state that was costed in full."""
        area, depth = self._part.floor.area, self.depth
        strips = 1 + math.sqrt(area) / (2 * depth + self._usual)
        strips += min(strips, len(_floor.inner_corners(self._part.floor)) / 2)
        steps = math.ceil(share * _STEPS_PER_STRIP * strips)
        state = self._costed(SpineState((), self._usual), math.inf)
        tried = [state]
        for step in range(steps):
            if self._context.should_stop and math.isfinite(state.cost):
                break
            allowance = self._rng.exponential(_HOT * (_COLD / _HOT) ** (step / steps))
            trial = self._costed(self._changed(state), state.cost + allowance)
            tried.append(trial)
            if trial.cost < state.cost + allowance:
                state = trial
        return [trial for trial in tried if math.isfinite(trial.cost)]

    def _costed(self, state: SpineState, limit: float) -> SpineState:
        laid = self._grid.laid(state.strips, state.width)
        corridors = (*self._grid.joints, *laid.values())
        if corridors == state.corridors:
            return state._replace(cost=math.inf)
        misfit, left = self._fit.measure(corridors)
        rooms, share = len(self._part.movable), max(0.0, 1 - left / self._part.floor.area)
        tight = sum(weight for width, weight in self._widths.items() if width > state.width)
        own = self._brief.circulation * rooms * (share + EXCESS_SHARE * max(0, share - USUAL_SHARE))
        own += _SPINE_COST * len(laid) + tight * rooms * share
        own += self.escape.cost(corridors) if misfit + own < limit else math.inf
        return SpineState(tuple(laid), state.width, corridors, misfit + own, own)

    def _changed(self, state: SpineState) -> SpineState:
        rng, strips = self._rng, list(state.strips)
        draw, depth = rng.random(), self.depth
        if not strips or draw < 0.3:
            place = len(strips) if rng.random() < 0.8 else rng.integers(len(strips) + 1)
            strips.insert(place, self._placed(int(rng.integers(2)), self._somewhere(), state))
            return state._replace(strips=tuple(strips))
        if draw < 0.33 and self._part.wanted_area > (1 - USUAL_SHARE) * self._part.floor.area:
            return state._replace(width=rng.choice([self._usual, self._part.corridor_width]))
        index = rng.integers(len(strips))
        strip = strips.pop(index)
        others = state._replace(
            corridors=tuple(
                c for c in state.corridors if c != state.corridors[index - len(state.strips)]
            )
        )
        if draw < 0.55:
            strips.insert(
                index, strip._replace(middle=round(strip.middle + rng.normal(0, depth / 6), 1))
            )
        elif draw < 0.72:
            point = (strip.middle, strip.start) if strip.axis else (strip.start, strip.middle)
            moved = self._placed(strip.axis, point, others)
            strips.insert(index, moved._replace(stop=strip.stop))
        elif draw < 0.8:
            strips.insert(index, self._placed(int(rng.integers(2)), self._somewhere(), others))
        elif draw < 0.86:
            strips.insert(
                rng.integers(len(strips) + 1), strip._replace(start=self._somewhere()[strip.axis])
            )
        elif draw < 0.9:
            strips.insert(index, strip._replace(stop=Stop(rng.choice(len(Stop)))))
        return state._replace(strips=tuple(strips))

    def _somewhere(self) -> tuple[float, float]:
        tile = self._tiles[self._weights.searchsorted(self._rng.uniform(0, self._weights[-1]))]
        x, y = self._rng.uniform(tile[:2], tile[2:]).tolist()
        return x, y

    def _placed(self, axis: int, point: tuple[float, float], state: SpineState) -> Strip:
        """Near `point`: down the middle, a row or two of rooms in, or in line with something."""
        rng, half = self._rng, state.width / 2
        along, middle = point[axis], point[1 - axis]
        probe = Strip(1 - axis, along, middle)
        low, high = self._grid.reach(probe, (along, along + 0.01), state.corridors) or (
            middle,
            middle,
        )
        rows = self.depth * rng.uniform(0.85, 1.25) * rng.integers(1, 3) + half
        walls = self._grid.lines[1 - axis]
        in_line = [walls - half, walls + half, self._doors[:, 1 - axis]]
        in_line.append(np.array([sum(c.across) / 2 for c in state.corridors if c.axis == axis]))
        options = [(low + high) / 2, round(low + rows, 1), round(high - rows, 1), round(middle, 1)]
        middle = options[rng.integers(4)]
        lines = in_line[rng.integers(4)]
        gaps = np.abs(lines - middle)
        if gaps.min(initial=np.inf) < _NEAR * rng.integers(4):
            middle = lines[gaps.argmin()]
        return Strip(axis, float(middle), along, Stop(rng.choice(3, p=_STOPS)))
