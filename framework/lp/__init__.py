"""Linear programs: read one, solve it with any kernel, and get an answer that has been checked."""

from framework.lp._basis import Basis
from framework.lp._dense import (
    Batch,
    Candidates,
    Device,
    Dictionary,
    DictionaryPricer,
    Hardware,
    Outcome,
    Vertex,
)
from framework.lp._interfaces import LPKernel, Pricer
from framework.lp._irreducible import Conflict, conflict
from framework.lp._job import LPJob
from framework.lp._linprog import linprog
from framework.lp._problem import LinearProgram
from framework.lp._ranges import Ranges, ranges
from framework.lp._reading import read
from framework.lp._result import Result
from framework.lp._solution import Residuals, Solution, Status
from framework.lp._solve import solve
from framework.lp._tolerances import Tolerances
from framework.lp._verify import verify
from framework.lp._writing import write

__all__ = [
    "Basis",
    "Batch",
    "Candidates",
    "Conflict",
    "Device",
    "Dictionary",
    "DictionaryPricer",
    "Hardware",
    "LPJob",
    "LPKernel",
    "LinearProgram",
    "Outcome",
    "Pricer",
    "Ranges",
    "Residuals",
    "Result",
    "Solution",
    "Status",
    "Tolerances",
    "Vertex",
    "conflict",
    "linprog",
    "ranges",
    "read",
    "solve",
    "verify",
    "write",
]
