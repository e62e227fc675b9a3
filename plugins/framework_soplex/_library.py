"""Reaches SoPlex through SCIP's thin C layer over it, which the pyscipopt wheel carries."""

from __future__ import annotations

import os
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from framework import InputError

LIBRARY_VARIABLE = "FRAMEWORK_SOPLEX_LIBRARY"

# What we use of SCIP's lpi.h. An int result is a return code, but for the Is and Has tests.
_DECLARATIONS = """
typedef struct LPI LPI;
const char *SCIPlpiGetSolverName(void);
int SCIPlpiCreate(LPI **, void *messages, const char *name, int sense);
int SCIPlpiFree(LPI **);
double SCIPlpiInfinity(LPI *);
int SCIPlpiLoadColLP(LPI *, int sense,
    int columns, const double *c, const double *lower, const double *upper, char **column_names,
    int rows, const double *row_lower, const double *row_upper, char **row_names,
    int nonzeros, const int *starts, const int *indices, const double *values);
int SCIPlpiSetIntpar(LPI *, int parameter, int value);
int SCIPlpiSetRealpar(LPI *, int parameter, double value);
int SCIPlpiSetBase(LPI *, const int *columns, const int *rows);
int SCIPlpiGetBase(LPI *, int *columns, int *rows);
int SCIPlpiSolveDual(LPI *);
int SCIPlpiSolvePrimal(LPI *);
int SCIPlpiInterrupt(LPI *, unsigned interrupt);
int SCIPlpiIsOptimal(LPI *);
int SCIPlpiIsPrimalInfeasible(LPI *);
int SCIPlpiIsDualInfeasible(LPI *);
int SCIPlpiIsIterlimExc(LPI *);
int SCIPlpiIsTimelimExc(LPI *);
int SCIPlpiHasDualRay(LPI *);
int SCIPlpiHasPrimalRay(LPI *);
int SCIPlpiGetInternalStatus(LPI *);
int SCIPlpiGetIterations(LPI *, int *iterations);
int SCIPlpiGetSol(LPI *, double *objective, double *x, double *duals, double *activities,
    double *reduced_costs);
int SCIPlpiGetDualfarkas(LPI *, double *ray);
int SCIPlpiGetPrimalRay(LPI *, double *ray);
"""


def library_path() -> str | None:
    return os.environ.get(LIBRARY_VARIABLE) or _in_wheel()


@cache
def _in_wheel() -> str | None:
    spec = find_spec("pyscipopt")
    if spec is None or spec.origin is None:
        return None
    package = Path(spec.origin).parent
    folders = (package.with_name("pyscipopt.libs"), package / ".dylibs")
    return next((str(path) for folder in folders for path in folder.glob("libscip*")), None)


@cache
def open_library(path: str) -> tuple[Any, Any]:
    """cffi's helper object, and the library's functions."""
    from cffi import FFI

    ffi = FFI()
    ffi.cdef(_DECLARATIONS)
    try:
        library: Any = ffi.dlopen(path)
        solver = bytes(ffi.string(library.SCIPlpiGetSolverName())).decode()
    except (OSError, AttributeError) as error:
        cause = f"cannot be loaded as SCIP's library ({error}); see {LIBRARY_VARIABLE}"
        raise InputError(cause, place=path) from None
    if not solver.startswith("SoPlex"):
        raise InputError(f"was built with {solver}, not with SoPlex", place=path)
    return ffi, library
