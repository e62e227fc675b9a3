"""Which kernels suit which problem. docs/lp-benchmarks.md has the measurements behind this."""

from __future__ import annotations

from framework.lp import LinearProgram
from framework_multipath._race import Method, RacePath

_TINY_NONZEROS = 1_000
_SMALL_SIZE = 1_000_000
_SMALL_NONZEROS = 200_000
_MAX_SIZE_FOR_INTERIOR = 30_000  # rows and columns; with more, its factorisations cost too much

_CLP = Method("clp")
_DUAL = Method("highs")
_INTERIOR = Method("highs", {"method": "ipm"})
_LIGHT = Method("highs", {"presolve": "light", "scaling": "largest"})
_UNPRESOLVED = Method("highs", {"presolve": False, "scaling": "largest"})
_SOPLEX = Method("soplex")


def paths_for(problem: LinearProgram, cores: int, *, warm: bool) -> list[RacePath]:
    """A small problem is not raced, since starting and stopping would cost more than it saves."""
    rows, columns = problem.shape
    nonzeros = problem.nonzeros
    if rows * columns > _SMALL_SIZE or nonzeros > _SMALL_NONZEROS:
        return sparse_paths(problem, cores, warm=warm)
    first = (_UNPRESOLVED, _CLP) if nonzeros < _TINY_NONZEROS else (_CLP, _DUAL)
    return [(*first, _SOPLEX, _INTERIOR)]


def sparse_paths(problem: LinearProgram, cores: int, *, warm: bool) -> list[RacePath]:
    """The likeliest winners get a core each. The other methods wait for one of them to fail."""
    suits_interior = cores > 1 and not warm and sum(problem.shape) <= _MAX_SIZE_FOR_INTERIOR
    rivals = (_INTERIOR, _DUAL) if suits_interior else (_DUAL, _INTERIOR)
    methods = (_CLP, *rivals, _LIGHT, _SOPLEX)
    return [methods[path::cores] for path in range(min(cores, len(methods)))]
