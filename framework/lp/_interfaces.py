"""The extension points of linear programming."""

from __future__ import annotations

from abc import abstractmethod
from typing import ClassVar

import attrs

from framework._component import Component
from framework._context import Context
from framework.lp._basis import Basis
from framework.lp._problem import LinearProgram
from framework.lp._solution import Solution


@attrs.frozen
class LPKernel(Component):
    """Solves linear programs. Run one with `lp.solve`, which checks what it claims."""

    kind = "kernel"

    @abstractmethod
    def solve(self, problem: LinearProgram, context: Context) -> Solution:
        """The kernel's claim, or `Solution.stopped(context)` soon after `context.should_stop`.

        `problem` has at least one row and one column, and no lower bound above its upper bound.
        Several threads may be in this method at once.
        """

    def solve_from(self, problem: LinearProgram, basis: Basis, context: Context) -> Solution:
        """As `solve`, but going on from `basis`. By default, the kernel starts afresh.

        `basis` has the problem's shape, and no variable on a bound that is not there. It may be
        singular. If the claim fails, the framework calls `solve`.
        """
        return self.solve(problem, context)


@attrs.frozen
class Pricer(Component):
    """A rule for choosing a simplex method's next pivot.

    A kernel types its `pricer` option with a subclass, which says what it needs of one.
    """

    kind = "pricer"

    kernels: ClassVar[tuple[str, ...]] = ()
    """The kernels that it serves. Pricers of different kernels may share a name."""

    @classmethod
    def clashes_with(cls, other: type[Component]) -> bool:
        """Whether `other` has the same name, and serves one of the same kernels."""
        shared = set(cls.kernels).intersection(getattr(other, "kernels", ()))
        return cls.name == other.name and bool(shared)
