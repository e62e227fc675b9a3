"""Which kernels suit which problem. docs/lp-benchmarks.md has the measurements behind this."""

from __future__ import annotations

from framework.lp import LinearProgram
from framework_multipath._race import Lane, Leg

_TINY_NONZEROS = 1_000
_SMALL_SIZE = 1_000_000
_SMALL_NONZEROS = 200_000
_SPRINT_SECONDS = 0.15

# Different methods differ far more than the pricers of one method do, so those come first.
_LEAN = Leg("highs", {"presolve": "light", "scaling": "largest", "edge_weights": "devex"})
_INTERIOR = Leg("highs", {"method": "ipm"})
_UNPRESOLVED = Leg("highs", {"presolve": False, "scaling": "largest"})
_STANDARD = Leg("highs")
_SOPLEX = (Leg("soplex"), Leg("soplex", {"method": "primal", "pricer": "steep", "presolve": False}))


def lanes_for(problem: LinearProgram, cores: int) -> list[Lane]:
    """A small problem is not raced, since starting and stopping would cost more than it saves."""
    rows, columns = problem.shape
    nonzeros = problem.nonzeros
    if cores > 1 and (rows * columns > _SMALL_SIZE or nonzeros > _SMALL_NONZEROS):
        return sparse_lanes(cores)
    return [(_UNPRESOLVED if nonzeros < _TINY_NONZEROS else _STANDARD, *_SOPLEX, _INTERIOR)]


def sparse_lanes(cores: int) -> list[Lane]:
    """A lane for each of two or more cores, up to six. Other methods wait for a failure."""
    if cores == 2:
        # An easy problem is solved before presolve has paid off, and the interior-point method wins
        # only hard ones. So they share a core: a short sprint first, then the long run.
        sprint = _UNPRESOLVED._replace(seconds=_SPRINT_SECONDS)
        return [(_LEAN, _STANDARD, *_SOPLEX), (sprint, _INTERIOR)]
    legs = (_LEAN, _INTERIOR, _UNPRESOLVED, _STANDARD, *_SOPLEX)
    return [legs[lane::cores] for lane in range(min(cores, len(legs)))]
