from __future__ import annotations

from typing import Literal

import attrs

from framework import Context, option
from framework.lp import Basis, LinearProgram, LPKernel, Solution, verify
from framework_soplex._free_rows import without_free_rows
from framework_soplex._library import LIBRARY_VARIABLE, library_path
from framework_soplex._pricers import Automatic, SoplexPricer

_TOLERANCES = (1e-6, 1e-9)  # SoPlex's default, then one to go on with if that was not enough


@attrs.frozen
class Soplex(LPKernel):
    """SoPlex: dual or primal simplex, with a choice of five pricers."""

    name = "soplex"

    pricer: SoplexPricer = option(help="Left out: `auto`.", factory=Automatic)
    method: Literal["dual", "primal"] = option("dual", "Which simplex method starts.")
    presolve: bool = option(True, "Simplify the problem first.")
    iteration_limit: int | None = option(None, "Stop after this many.", minimum=0, maximum=10**9)

    @classmethod
    def unavailable(cls) -> str | None:
        if library_path():
            return None
        ways = f"pip install pyscipopt, or name one in {LIBRARY_VARIABLE}"
        return f"needs SCIP's library, which has no wheel for Windows on ARM; elsewhere, {ways}"

    def solve(self, problem: LinearProgram, context: Context) -> Solution:
        claim = self._attempt(problem, context)
        if claim.status != "failed":
            return claim
        # SoPlex gives up when it cycles or meets a singular basis. Another route rarely does.
        method: Literal["dual", "primal"] = "primal" if self.method == "dual" else "dual"
        second = attrs.evolve(self, method=method, presolve=not self.presolve)
        retry = without_free_rows(problem, lambda reduced: second._attempt(reduced, context))
        return attrs.evolve(retry, iterations=claim.iterations + retry.iterations)

    def solve_from(self, problem: LinearProgram, basis: Basis, context: Context) -> Solution:
        return self._attempt(problem, context, basis)

    def _attempt(
        self, problem: LinearProgram, context: Context, basis: Basis | None = None
    ) -> Solution:
        from framework_soplex._session import session

        context.report(f"SoPlex: {self.method} simplex, {self.pricer.name} pricer", 0.0)
        with session(problem, context) as soplex:
            soplex.configure(self.pricer.code, self.presolve, self.iteration_limit)
            if basis:
                soplex.start_at(basis)
            for tolerance in _TOLERANCES:
                claim = soplex.run(self.method, tolerance)
                if claim.status != "optimal" or verify(problem, claim).is_answer:
                    break
            return claim
