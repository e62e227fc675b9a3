"""Reaches Clp through its C interface, in the library that the cylp wheel carries."""

from __future__ import annotations

import os
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from framework import InputError

LIBRARY_VARIABLE = "FRAMEWORK_CLP_LIBRARY"

# What we use of Clp_C_Interface.h.
_DECLARATIONS = """
typedef struct { void *simplex; } Model;
typedef struct Options Options;
const char *Clp_Version(void);
Model *Clp_newModel(void);
void Clp_deleteModel(Model *);
void Clp_loadProblem(Model *, int columns, int rows,
    const int *starts, const int *indices, const double *values,
    const double *lower, const double *upper, const double *c,
    const double *row_lower, const double *row_upper);
void Clp_addColumns(Model *, int count, const double *lower, const double *upper, const double *c,
    const int *starts, const int *indices, const double *values);
void Clp_deleteColumns(Model *, int count, const int *which);
void Clp_setLogLevel(Model *, int);
void Clp_setPerturbation(Model *, int);
void Clp_setMaximumIterations(Model *, int);
void Clp_setPrimalTolerance(Model *, double);
void Clp_setDualTolerance(Model *, double);
Options *ClpSolve_new(void);
void ClpSolve_delete(Options *);
void ClpSolve_setSolveType(Options *, int method, int extra);
void ClpSolve_setPresolveType(Options *, int amount, int extra);
void ClpSolve_setSpecialOption(Options *, int which, int value, int extra);
void ClpSolve_setInfeasibleReturn(Options *, int);
int Clp_initialSolveWithOptions(Model *, Options *);
int Clp_dual(Model *, int values_pass);
int Clp_primal(Model *, int values_pass);
int Clp_statusExists(Model *);
unsigned char *Clp_statusArray(Model *);
void Clp_copyinStatus(Model *, const unsigned char *);
int Clp_numberColumns(Model *);
int Clp_status(Model *);
int Clp_numberIterations(Model *);
const double *Clp_getColSolution(Model *);
const double *Clp_getRowPrice(Model *);
double *Clp_infeasibilityRay(Model *);
double *Clp_unboundedRay(Model *);
void Clp_freeRay(Model *, double *);
"""


def library_path() -> str | None:
    return os.environ.get(LIBRARY_VARIABLE) or _in_wheel()


@cache
def _in_wheel() -> str | None:
    spec = find_spec("cylp")
    if spec is None or spec.origin is None:
        return None
    package = Path(spec.origin).parent
    folders = (package.with_name("cylp.libs"), package / ".dylibs")
    return next((str(path) for folder in folders for path in folder.glob("libClp[-.]*")), None)


@cache
def open_library(path: str) -> tuple[Any, Any]:
    """cffi's helper object, and the library's functions."""
    from cffi import FFI

    from framework_clp._events import EVENT_DECLARATIONS

    ffi = FFI()
    ffi.cdef(_DECLARATIONS + EVENT_DECLARATIONS)
    try:
        library: Any = ffi.dlopen(path)
        version = bytes(ffi.string(library.Clp_Version())).decode()
    except (OSError, AttributeError) as error:
        cause = f"cannot be loaded as Clp's library ({error}); see {LIBRARY_VARIABLE}"
        raise InputError(cause, place=path) from None
    if not version.startswith("1.17."):  # `_events` relies on the layout of one C++ class
        raise InputError(f"is Clp {version}, and the kernel needs Clp 1.17", place=path)
    return ffi, library
