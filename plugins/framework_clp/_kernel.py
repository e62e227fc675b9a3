from __future__ import annotations

from typing import TYPE_CHECKING, Literal

import attrs

from framework import Context, option
from framework.lp import Basis, LinearProgram, LPKernel, Solution, verify
from framework_clp._library import LIBRARY_VARIABLE, library_path

if TYPE_CHECKING:
    from framework_clp._session import ClpSession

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
            return _refined(clp.run(self.method, self.presolve, self.iteration_limit), problem, clp)

    def solve_from(self, problem: LinearProgram, basis: Basis, context: Context) -> Solution:
        from framework_clp._session import session

        context.report("Clp: from the start's basis", 0.0)
        with session(problem, context) as clp:
            return _refined(clp.run_from(basis, self.method, self.iteration_limit), problem, clp)


def _suits_its_basis(optimum: Solution) -> bool:
    """Whether a solution agrees with its basis, which postsolve does not always ensure."""
    assert optimum.basis is not None
    assert optimum.duals is not None
    is_loose, sizes = optimum.basis.rows == Basis.BASIC, abs(optimum.duals)
    is_square = (optimum.basis.columns == Basis.BASIC).sum() == (~is_loose).sum()
    return bool(is_square and (sizes[is_loose] <= _TIGHT_TOLERANCE * sizes.max()).all())


def _refined(claim: Solution, problem: LinearProgram, clp: ClpSession) -> Solution:
    if claim.status == "optimal" and not _suits_its_basis(claim):
        claim = clp.resume("dual")
    if claim.status != "optimal" or verify(problem, claim).is_answer:
        return claim
    clp.set_tolerance(_TIGHT_TOLERANCE)
    return clp.resume("dual")
