"""One annealing chain: a tree, and the best valid state that it has been in."""

from __future__ import annotations

import math
from collections.abc import Collection
from typing import Any, NamedTuple

import numpy as np

from framework_slicing._allotment import allotted
from framework_slicing._annealing import anneal, plant
from framework_slicing._compiling import blank
from framework_slicing._constants import KEYS_PER_ROOM
from framework_slicing._records import CUT, EPSILON, NONE, Floats, Nodes, Site, Tree
from framework_slicing._survey import Survey

_USUAL_ROOM_SHARE = 0.85
_MOST_URGENT = 8.0
_INSISTENCE = 0.06  # times the penalty for a broken rule
_WHITE_HOT = 1e30


def load() -> None:
    """Compile the search, or read it from the cache, by running it on a site with no rooms."""
    sites, trees = blank(Site), blank(Tree)
    plant(sites, trees, np.zeros(0, np.int64), np.zeros((0, 4)), np.zeros((0, 2), np.int64))
    anneal(sites, trees, 0, 0.0, 0.0, 0.0, 0.0)


class Snapshot(NamedTuple):
    standing: tuple[float, float]
    nodes: Nodes
    growth: float
    survey: Survey

    @property
    def is_valid(self) -> bool:
        return math.isfinite(self.standing[0])


class Chain:
    def __init__(self, survey: Survey, nodes: Nodes, growth: float, seed: int) -> None:
        self._survey = survey
        self._size = len(nodes)
        self._trees: Any = blank(Tree)
        self._tree = tree = self._trees[0]
        self._nodes, self._best = (tree[field][: self._size] for field in ("nodes", "best"))
        self._nodes[:] = nodes
        tree["random"] = np.random.SeedSequence(seed).generate_state(1, np.uint64)[0] | 1
        tree["trial"]["growth"] = growth
        self.cost = self.record = math.inf
        self._flaws = math.inf
        self._urgency = 1.0

    @classmethod
    def grown(cls, survey: Survey, keys: Floats, seed: int) -> Chain:
        part, rooms = survey.part, len(survey.part.movable)
        share = 1.0 if part.spines.boxes else _USUAL_ROOM_SHARE
        chain = cls(survey, survey.blank, max(1, share * part.floor.area / part.wanted_area), seed)
        order, ends = allotted(part, keys[:rooms], seed)
        parts = np.zeros((rooms, 2), np.int64)
        parts[[0, *ends[:-1]], 0] = ends
        choices = np.array(keys[rooms : KEYS_PER_ROOM * rooms], np.float64).reshape(rooms, -1)
        plant(survey.sites, chain._trees, order, choices, parts)
        chain.advance(1, _WHITE_HOT, 1.0)
        return chain

    @classmethod
    def resumed(
        cls, survey: Survey, start: Snapshot, seed: int, mirrored: Collection[int]
    ) -> Chain:
        """A new chain that starts from a snapshot, mirrored along these axes."""
        chain = cls(survey, _image(start.nodes, survey, mirrored, False), start.growth, seed)
        chain.advance(1, _WHITE_HOT, 1.0)
        chain.record = math.inf  # or it might only ever offer where it began
        return chain

    @classmethod
    def traced(
        cls, survey: Survey, start: Snapshot, mirrored: Collection[int], transposed: bool
    ) -> Snapshot:
        """The plan of a snapshot on another floor with the same rooms, in the same proportions."""
        chain = cls(survey, _image(start.nodes, survey, mirrored, transposed), start.growth, 0)
        chain._tree["is_traced"] = True
        chain.advance(1, _WHITE_HOT, 1.0)
        return chain.best

    @property
    def is_valid(self) -> bool:
        """Whether it has been in a state that keeps the hard rules."""
        return math.isfinite(self.record)

    @property
    def standing(self) -> tuple[float, float]:
        """Less is better: its best valid cost, and failing that, how near it is to one."""
        return self.record + self._survey.part.spines.cost, self.total + 2 * self._flaws

    @property
    def total(self) -> float:
        """The cost of where it now stands, with that of the spines."""
        return self.cost + self._survey.part.spines.cost

    @property
    def best(self) -> Snapshot:
        """Its best valid state, or with none, its present one."""
        nodes = (self._best if self.is_valid else self._nodes).copy().view(np.recarray)
        return Snapshot(self.standing, nodes, max(1, self._tree["best_growth"]), self._survey)

    def advance(self, steps: int, temperature: float, penalty: float) -> None:
        """Take `steps` steps. The longer the chain breaks a rule, the more that costs it."""
        self.record, self.cost, self._flaws = anneal(
            self._survey.sites,
            self._trees,
            steps,
            temperature,
            penalty * self._urgency,
            penalty * _INSISTENCE,
            self.record,
        )
        change = 1.0 + 0.2 * min(1.0, steps / (200 * self._size))
        urgency = self._urgency * change if self._flaws > EPSILON else self._urgency / change
        self._urgency = min(max(urgency, 1.0), _MOST_URGENT)


def _image(original: Nodes, survey: Survey, mirrored: Collection[int], transposed: bool) -> Nodes:
    """A tree that has yet to be scored, for the blocks of `survey`."""
    nodes = original.copy()
    nodes.cost = nodes.flaw = nodes.forfeit = nodes.counted_area = nodes.door_gap = 0
    cuts = (nodes.kind == CUT) & (nodes.parent != NONE)
    nodes.axis[cuts] ^= transposed
    flipped = cuts & np.isin(nodes.axis, list(mirrored))
    nodes.low[flipped], nodes.high[flipped] = nodes.high[flipped], nodes.low[flipped]
    first_top = survey.sites[0]["first_top"]  # type: ignore[index]
    for edge in ("x0", "y0", "x1", "y1"):
        nodes[edge][first_top:] = survey.blank[edge][first_top:]
    return nodes
