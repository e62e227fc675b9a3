"""What a kernel claims, and what the framework reports once it has checked that."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, Self, TypeAlias

import attrs

from framework._context import Context
from framework.lp._basis import Basis
from framework.lp._problem import Vector

Status: TypeAlias = Literal[
    "optimal", "infeasible", "unbounded", "time_limit", "iteration_limit", "cancelled", "failed"
]
"""How a solve ended. The first three are answers, and the rest say why there is none."""


@attrs.frozen
class Residuals:
    """How far an optimum is from exact, on the original data. Each is relative."""

    primal: float
    """How far `x` is from keeping the rows and bounds."""
    dual: float
    """How far the duals and reduced costs are from having the right signs."""
    gap: float
    """How far the primal and dual objectives differ."""


@attrs.frozen(eq=False)
class Solution:
    """A kernel gives `status`, `iterations` and the evidence; the framework fills in the rest.

    The evidence is `x` and `duals` for an optimum, `ray` for an infeasible problem, and `x` and
    `ray` for an unbounded one. Where a ray is missing, the framework works one out.
    """

    status: Status
    """The answer, or why there is none."""
    x: Vector | None = None
    """The value of each column, at the optimum or where an unbounded `ray` begins."""
    duals: Vector | None = None
    """For each row, the objective's change per unit of its active bound, in either sense."""
    ray: Vector | None = None
    """Unbounded: a direction from `x` that stays feasible and improves the objective for ever.

    Infeasible: a multiplier for each row, positive on its lower bound and negative on its upper,
    such that the rows add up to an inequality that no `x` within its bounds can meet.
    """
    iterations: int = 0
    """How many iterations the kernel made."""
    message: str = ""
    """Why there is no answer, where the status does not say enough."""
    objective: float | None = None
    """The optimal value, with the problem's `constant`. It is None where there is no optimum."""
    reduced_costs: Vector | None = None
    """`c - A.T @ duals`."""
    residuals: Residuals | None = None
    """What verification measured at the optimum."""
    kernel: str = ""
    """The kernel that did the work: of a race, the winner."""
    options: Mapping[str, Any] = attrs.field(factory=dict)
    """That kernel's options, as a config would give them."""
    seconds: float = 0.0
    """How long the solve took, verification included."""
    basis: Basis | None = None
    """Where the kernel ended, if it says. A later solve can start there."""
    crossover_iterations: int = 0
    """Those of `iterations` that led from an interior point to a vertex."""

    @classmethod
    def stopped(cls, context: Context, iterations: int = 0) -> Self:
        """What a kernel returns when `context.should_stop`."""
        return cls("cancelled" if context.cancelled else "time_limit", iterations=iterations)

    @property
    def is_answer(self) -> bool:
        """Whether it settles the problem. A proof that there is no optimum does."""
        return self.status in ("optimal", "infeasible", "unbounded")
