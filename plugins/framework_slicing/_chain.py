"""One annealing chain: a tree, and the best valid state that it has been in."""

from __future__ import annotations

import math

import numba
import numpy as np

from framework_slicing._annealing import anneal, plant
from framework_slicing._records import EPSILON, SITE, TREE, Floats, Records
from framework_slicing._survey import Survey

_USUAL_ROOM_SHARE = 0.85
_MOST_URGENT = 8.0
_WHITE_HOT = 1e30


def load() -> None:
    """Compile the search, or read it from the cache."""
    site, tree = numba.from_dtype(SITE), numba.from_dtype(TREE)
    whole, real = numba.int64, numba.float64
    plant.compile((site, tree, whole[::1], real[:, ::1], whole[:, ::1]))
    anneal.compile((site, tree, whole, real, real, real))


class Chain:
    def __init__(self, survey: Survey, keys: Floats, seed: int) -> None:
        """Grow a tree from `keys`: one to order each room, then four for each cut."""
        self._site = site = survey.site
        self._size = len(survey.blank)
        self._tree = tree = np.zeros(1, TREE)[0]
        tree["nodes"][: self._size] = survey.blank
        tree["random"] = np.random.SeedSequence(seed).generate_state(1, np.uint64)[0] | 1
        tree["trial"]["growth"] = max(
            1, _USUAL_ROOM_SHARE * site["floor_area"] / site["wanted_area"]
        )
        rooms = site["rooms"]
        order = np.argsort(keys[:rooms], kind="stable")
        choices = np.array(keys[rooms : 5 * rooms], np.float64).reshape(rooms, 4)
        plant(site, tree, order, choices, np.zeros((rooms, 2), np.int64))
        self.cost = self.record = math.inf
        self._urgency = 1.0
        self.advance(1, _WHITE_HOT, 1.0)

    @property
    def flaws(self) -> float:
        """How badly its present state breaks the hard rules."""
        tally = self._tree["trial"]
        return float(tally["flaw"] + tally["access"])

    @property
    def standing(self) -> tuple[float, float]:
        """Less is better: its best valid cost, and failing that, how near it is to one."""
        return self.record, self.cost + 2 * self.flaws

    @property
    def best(self) -> Records:
        """The nodes of its best valid state, or with none, of its present one."""
        return self._tree["best" if math.isfinite(self.record) else "nodes"][: self._size].copy()

    def advance(self, steps: int, temperature: float, penalty: float) -> None:
        """Take `steps` steps. The longer the chain breaks a rule, the more that costs it."""
        self.record, self.cost = anneal(
            self._site, self._tree, steps, temperature, penalty * self._urgency, self.record
        )
        change = 1.0 + 0.2 * min(1.0, steps / (200 * self._size))
        urgency = self._urgency * change if self.flaws > EPSILON else self._urgency / change
        self._urgency = min(max(urgency, 1.0), _MOST_URGENT)
