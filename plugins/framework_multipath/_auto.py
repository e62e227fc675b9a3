import attrs

from framework import Context
from framework.lp import LinearProgram, LPKernel, Solution
from framework_multipath._portfolio import portfolio
from framework_multipath._race import race


@attrs.frozen
class Auto(LPKernel):
    """Chooses by the problem's size and density, and by the cores at hand."""

    name = "auto"

    def solve(self, problem: LinearProgram, context: Context) -> Solution:
        return race(problem, portfolio(problem)[: context.threads], context)
