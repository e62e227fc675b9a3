"""One annealing chain: a tree, and the best valid state that it has been in."""

from __future__ import annotations

import math
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from framework_slicing._allotment import allotted
from framework_slicing._annealing import anneal, plant
from framework_slicing._constants import KEYS_PER_ROOM
from framework_slicing._records import CUT, EPSILON, NONE, Floats, Nodes, Site, Tree, TreeKeys
from framework_slicing._survey import Survey

_USUAL_ROOM_SHARE = 0.85
_MOST_URGENT = 8.0
_INSISTENCE = 0.06  # times the penalty for a broken rule
_WHITE_HOT = 1e30


def load() -> None:
    """Compile the search, or read it from the cache, by taking no steps on a blank site."""
    anneal(Site.blank(), Tree.blank(), 0, 0.0)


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
        self._tree = tree = Tree.blank()
        self._tally = tree.trial
        self._nodes, self._best = (np.asarray(own)[: self._size] for own in (tree.nodes, tree.best))
        self._nodes[:] = nodes
        tree.random = np.random.SeedSequence(seed).generate_state(1, np.uint64)[0] | 1
        self._tally.growth = growth
        self.cost = self.record = math.inf
        self._flaws = math.inf
        self._urgency = 1.0

    @classmethod
    def grown(cls, survey: Survey, keys: Floats, seed: int) -> Chain:
        part, rooms = survey.part, len(survey.part.movable)
        share = 1.0 if part.spines.boxes else _USUAL_ROOM_SHARE
        chain = cls(survey, survey.blank, max(1, share * part.floor.area / part.wanted_area), seed)
        order, ends = allotted(part, keys[:rooms], seed)
        given = TreeKeys.blank()
        given.order[:rooms] = order
        given.choices[:rooms] = np.reshape(keys[rooms : KEYS_PER_ROOM * rooms], (rooms, -1))
        given.parts[[0, *ends[:-1]], 0] = ends
        plant(survey.site, chain._tree, given)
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
        chain._tree.is_traced = True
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
        return Snapshot(self.standing, nodes, max(1, self._tree.best_growth), self._survey)

    def advance(self, steps: int, temperature: float, penalty: float) -> None:
        """Take `steps` steps. The longer the chain breaks a rule, the more that costs it."""
        tree = self._tree
        tree.penalty, tree.insistence = penalty * self._urgency, penalty * _INSISTENCE
        tree.best_cost = self.record
        self.cost = anneal(self._survey.site, tree, steps, temperature)
        self.record, self._flaws = float(tree.best_cost), self._tally.flaw + self._tally.access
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
    first_top = survey.site.first_top
    for edge in ("x0", "y0", "x1", "y1"):
        nodes[edge][first_top:] = survey.blank[edge][first_top:]
    return nodes
