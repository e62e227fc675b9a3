"""A smaller form of a problem, and the way back from it."""

from __future__ import annotations

from contextlib import suppress

from framework import InputError
from framework.lp import LinearProgram, Solution, verify
from framework_dictionary._duality import Dual
from framework_dictionary._singletons import WithoutSlacks


class Reduction:
    """`problem` is what the simplex method is run on, in order to solve the one given."""

    def __init__(self, given: LinearProgram) -> None:
        self._given = self.problem = given
        self.steps: list[WithoutSlacks | Dual] = []
        with suppress(InputError):  # a number of the smaller problem has overflowed
            for reduce in (WithoutSlacks.of, Dual.of):
                if step := reduce(self.problem):
                    self.problem = step.problem
                    self.steps.append(step)

    def restore(self, solution: Solution) -> Solution:
        """A verified answer to the problem given, or else why there is none."""
        for step in reversed(self.steps):
            solution = step.restore(solution)
        return verify(self._given, solution)
