"""The GLPK library in the swiglpk wheel. Its Python calls hold the GIL, and would stall a race."""

from __future__ import annotations

from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

# What we use of glpk.h, as of GLPK 5.0.
_DECLARATIONS = """
typedef struct Model Model;
typedef struct {
    int msg_lev, meth, pricing, r_test;
    double tol_bnd, tol_dj, tol_piv, obj_ll, obj_ul;
    int it_lim, tm_lim, out_frq, out_dly, presolve, excl, shift, aorn;
    double reserved[33];
} glp_smcp;
int glp_term_out(int);
Model *glp_create_prob(void);
void glp_delete_prob(Model *);
int glp_add_rows(Model *, int count);
int glp_add_cols(Model *, int count);
void glp_set_row_bnds(Model *, int i, int kind, double lower, double upper);
void glp_set_col_bnds(Model *, int j, int kind, double lower, double upper);
void glp_set_obj_coef(Model *, int j, double cost);
void glp_load_matrix(Model *, int count, const int *rows, const int *columns, const double *values);
void glp_scale_prob(Model *, int how);
void glp_adv_basis(Model *, int flags);
void glp_init_smcp(glp_smcp *);
int glp_simplex(Model *, const glp_smcp *);
int glp_get_it_cnt(Model *);
void glp_set_row_stat(Model *, int index, int status);
void glp_set_col_stat(Model *, int index, int status);
int glp_get_row_stat(Model *, int index);
int glp_get_col_stat(Model *, int index);
int glp_get_status(Model *);
double glp_get_col_prim(Model *, int j);
double glp_get_row_dual(Model *, int i);
"""


@cache
def library_path() -> str | None:
    spec = find_spec("swiglpk")
    if spec is None or spec.origin is None:
        return None
    package = Path(spec.origin).parent
    folders = (package.with_name("swiglpk.libs"), package / ".dylibs")
    return next((str(path) for folder in folders for path in folder.glob("*glpk*")), None)


@cache
def open_library(path: str) -> tuple[Any, Any]:
    """cffi's helper object, and the library's functions."""
    import swiglpk  # noqa: F401 (only its extension knows where the libraries that GLPK needs are)
    from cffi import FFI

    ffi = FFI()
    ffi.cdef(_DECLARATIONS)
    return ffi, ffi.dlopen(path)
