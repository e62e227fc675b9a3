from __future__ import annotations

from typing import Literal

import attrs

from framework import Context, option
from framework.lp import Basis, LinearProgram, LPKernel, Solution, verify

_BY_FEASIBILITY, _DUAL, _PRIMAL = 0, 1, 4
_LIGHT = 2
_EDGE_WEIGHTS = {"auto": -1, "dantzig": 0, "devex": 1, "steepest": 2}
_SCALINGS = {"equilibrate": 2, "largest": 4}
_NO_LIMIT = 2**31 - 1
_TIGHT_TOLERANCE = 1e-10


@attrs.frozen
class Highs(LPKernel):
    """HiGHS: dual or primal simplex, or interior point with crossover to a vertex."""

    name = "highs"
    requires = ("highspy",)

    method: Literal["dual", "primal", "ipm"] = option("dual", "Simplex, or interior point.")
    edge_weights: Literal["auto", "dantzig", "devex", "steepest"] = option(
        "auto", "How the simplex method prices."
    )
    scaling: Literal["equilibrate", "largest"] = option(
        "equilibrate",
        "Scale the simplex method's rows and columns evenly, or by their largest entry.",
    )
    presolve: bool | Literal["light"] = option(True, "Simplify first. Light: the cheap rules only.")
    iteration_limit: int | None = option(None, "Stop after this many.", minimum=0, maximum=10**9)

    def solve(self, problem: LinearProgram, context: Context) -> Solution:
        return self.solve_from(problem, None, context)

    def solve_from(self, problem: LinearProgram, basis: Basis | None, context: Context) -> Solution:
        from framework_highs._session import session

        limit = _NO_LIMIT if self.iteration_limit is None else self.iteration_limit
        with session(problem, context) as highs:
            strategy = _PRIMAL if self.method == "primal" else _DUAL
            if basis and self.method != "ipm":
                highs.start_at(basis)
                strategy = _BY_FEASIBILITY
            claim = highs.run(
                solver="ipx" if self.method == "ipm" else "simplex",
                simplex_strategy=strategy,
                simplex_dual_edge_weight_strategy=_EDGE_WEIGHTS[self.edge_weights],
                simplex_primal_edge_weight_strategy=_EDGE_WEIGHTS[self.edge_weights],
                simplex_scale_strategy=_SCALINGS[self.scaling],
                presolve="choose" if self.presolve else "off",
                presolve_mode=_LIGHT if self.presolve == "light" else 0,
                simplex_iteration_limit=limit,
                ipm_iteration_limit=limit,
            )
            # The dual simplex gives a ray. For presolve's own verdict, the framework is quicker.
            if claim.status == "infeasible" and claim.ray is None and claim.iterations:
                again = highs.run(solver="simplex", simplex_strategy=_DUAL, presolve="off")
                claim = claim if again.status == "failed" else again
            if claim.status != "optimal" or highs.is_clean or verify(problem, claim).is_answer:
                return claim
            # Nearly optimal: a few more pivots from this basis usually finish the job.
            return highs.run(
                solver="simplex",
                primal_feasibility_tolerance=_TIGHT_TOLERANCE,
                dual_feasibility_tolerance=_TIGHT_TOLERANCE,
            )
