from __future__ import annotations

from typing import Literal

import attrs

from framework import Context, option
from framework.lp import LinearProgram, LPKernel, Solution, verify
from framework_clp._library import LIBRARY_VARIABLE, library_path

_TIGHT_TOLERANCE = 1e-10


@attrs.frozen
class Clp(LPKernel):
    """COIN-OR's Clp: dual or primal simplex, and sifting for very wide problems."""

    name = "clp"

    method: Literal["auto", "dual", "primal"] = option("auto", "Auto: by the problem's shape.")
    presolve: bool = option(True, "Simplify the problem first.")
    iteration_limit: int | None = option(None, "Stop after this many.", minimum=0, maximum=10**9)

    @classmethod
    def unavailable(cls) -> str | None:
        if library_path():
            return None
        ways = f"pip install cylp, or name one in {LIBRARY_VARIABLE}"
        return f"needs Clp's library, on Linux or macOS: {ways}"

    def solve(self, problem: LinearProgram, context: Context) -> Solution:
        from framework_clp._session import session
        from framework_clp._sifting import sift, suits_sifting

        context.report(f"Clp: {self.method} method", 0.0)
        if self.method == "auto" and self.iteration_limit is None and suits_sifting(problem):
            sifted = sift(problem, context)
            if sifted.status == "optimal" and verify(problem, sifted).is_answer:
                return sifted
        if context.should_stop:
            return Solution.stopped(context)
        with session(problem, context) as clp:
            claim = clp.run(self.method, self.presolve, self.iteration_limit)
            if claim.status != "optimal" or verify(problem, claim).is_answer:
                return claim
            clp.set_tolerance(_TIGHT_TOLERANCE)
            return clp.resume("dual")
