"""One annealing chain: a tree, and the best valid state that it has been in."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from framework_slicing._allocation import allocated
from framework_slicing._annealing import ACCEPT_ANYTHING, anneal, build_tree
from framework_slicing._constants import KEYS_PER_ROOM
from framework_slicing._encoding import Encoding
from framework_slicing._records import (
    CUT,
    NONE,
    Floats,
    FloorProblem,
    Nodes,
    Tree,
    TreeKeys,
)

_USUAL_ROOM_SHARE = 0.85


def load() -> None:
    """Compile the search, or read it from the cache, by taking no steps on a blank problem."""
    anneal(FloorProblem.blank(), Tree.blank(), 0)


class Stage(NamedTuple):
    steps: int
    temperature: float
    penalty: float
    """For a broken rule. A chain multiplies it for as long as it breaks one."""


class Snapshot(NamedTuple):
    rank: tuple[float, float]
    nodes: Nodes
    growth: float
    encoding: Encoding

    @property
    def is_valid(self) -> bool:
        return math.isfinite(self.rank[0])


class Chain:
    def __init__(self, encoding: Encoding, nodes: Nodes, growth: float, seed: int) -> None:
        self._encoding = encoding
        self._size = len(nodes)
        self._tree = tree = Tree.blank()
        self._totals = tree.trial
        self._nodes, self._best = (np.asarray(own)[: self._size] for own in (tree.nodes, tree.best))
        self._nodes[:] = nodes
        tree.random = np.random.SeedSequence(seed).generate_state(1, np.uint64)[0] | 1
        self._totals.growth = growth
        self.cost = self.best_cost = math.inf
        self._violation = math.inf
        tree.penalty_factor = 1.0
        self.history: Floats = np.empty((0, 2))
        """The best and the present cost after each stage of its last `run`, with the spines'."""

    @classmethod
    def grown(cls, encoding: Encoding, keys: Floats, seed: int) -> Chain:
        part, rooms = encoding.part, len(encoding.part.movable)
        share = 1.0 if part.spines.boxes else _USUAL_ROOM_SHARE
        growth = max(1, share * part.floor.area / part.wanted_area)
        chain = cls(encoding, encoding.blank, growth, seed)
        order, ends = allocated(part, keys[:rooms], seed)
        given = TreeKeys.blank()
        given.order[:rooms] = order
        given.choices[:rooms] = np.reshape(keys[rooms : KEYS_PER_ROOM * rooms], (rooms, -1))
        given.parts[[0, *ends[:-1]], 0] = ends
        build_tree(encoding.problem, chain._tree, given)
        chain.advance(1, ACCEPT_ANYTHING, 1.0)
        return chain

    @classmethod
    def resumed(
        cls, encoding: Encoding, start: Snapshot, seed: int, mirrored: Collection[int]
    ) -> Chain:
        """A new chain that starts from a snapshot, mirrored along these axes."""
        nodes = _transformed(start.nodes, encoding, mirrored, False)
        chain = cls(encoding, nodes, start.growth, seed)
        chain.advance(1, ACCEPT_ANYTHING, 1.0)
        chain.best_cost = math.inf  # or its best plan might remain the one that it started from
        return chain

    @classmethod
    def copied(
        cls, encoding: Encoding, start: Snapshot, mirrored: Collection[int], transposed: bool
    ) -> Snapshot:
        """The plan of a snapshot on another floor with the same rooms, in the same proportions."""
        nodes = _transformed(start.nodes, encoding, mirrored, transposed)
        chain = cls(encoding, nodes, start.growth, 0)
        chain._tree.is_copied = True
        chain.advance(1, ACCEPT_ANYTHING, 1.0)
        return chain.best

    @property
    def is_valid(self) -> bool:
        """Whether it has been in a state that keeps the hard rules."""
        return math.isfinite(self.best_cost)

    @property
    def rank(self) -> tuple[float, float]:
        """A sort key: its best valid cost, and failing that, how near it is to a valid plan."""
        return self.best_cost + self._encoding.part.spines.cost, self.total + 2 * self._violation

    @property
    def total(self) -> float:
        """The cost of its present tree, with that of the spines."""
        return self.cost + self._encoding.part.spines.cost

    @property
    def best(self) -> Snapshot:
        """Its best valid state, or with none, its present one."""
        nodes = (self._best if self.is_valid else self._nodes).copy().view(np.recarray)
        return Snapshot(self.rank, nodes, max(1, self._tree.best_growth), self._encoding)

    def advance(self, steps: int, temperature: float, penalty: float) -> None:
        self.run([Stage(steps, temperature, penalty)])

    def run(self, stages: Sequence[Stage]) -> None:
        """Anneal through up to MAX_STAGES in one call, during which other threads can run."""
        tree = self._tree
        tree.schedule[: len(stages)], tree.best_cost = stages, self.best_cost
        anneal(self._encoding.problem, tree, len(stages))
        history = tree.history[: len(stages)]
        self.best_cost, self.cost = history[-1].tolist()
        self.history = history + self._encoding.part.spines.cost
        self._violation = self._totals.violation + self._totals.access


def _transformed(
    original: Nodes, encoding: Encoding, mirrored: Collection[int], transposed: bool
) -> Nodes:
    """A mirrored or transposed copy of a tree, yet to be scored, for the blocks of `encoding`."""
    nodes = original.copy()
    nodes.cost = nodes.violation = nodes.forfeit = nodes.counted_area = nodes.door_gap = 0
    cuts = (nodes.kind == CUT) & (nodes.parent != NONE)
    nodes.axis[cuts] ^= transposed
    flipped = cuts & np.isin(nodes.axis, list(mirrored))
    nodes.low[flipped], nodes.high[flipped] = nodes.high[flipped], nodes.low[flipped]
    first_top = encoding.problem.first_top
    for edge in ("x0", "y0", "x1", "y1"):
        nodes[edge][first_top:] = encoding.blank[edge][first_top:]
    return nodes
