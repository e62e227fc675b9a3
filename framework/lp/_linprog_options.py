"""SciPy's methods and options, as a kernel and the keywords of `solve`."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from numbers import Real
from typing import Any, NamedTuple

import attrs
import numpy as np

from framework._errors import InputError
from framework._registry import Registry
from framework.lp._interfaces import LPKernel
from framework.lp._tolerances import LEAST, MOST, Tolerances

OLDER_METHODS = {"simplex": "primal", "revised simplex": "primal", "interior-point": "ipm"}
SCIPY_METHODS = {"highs-ds": "dual", "highs-ipm": "ipm", **OLDER_METHODS}
"""SciPy's methods, each with the method of HiGHS that stands in for it. `highs` is a kernel."""

# They tune algorithms that do not run here.
_OF_OLDER_METHODS = (
    *("alpha0", "autoscale", "beta", "bland", "cholesky", "ip", "lstsq", "mast", "maxupdate"),
    *("pc", "permc_spec", "pivot", "rr", "rr_method", "sparse", "sym_pos", "tol"),
)
_WITHOUT_EFFECT = ("disp", "mip_max_nodes", "mip_rel_gap")
_EDGE_WEIGHTS = {
    "steepest-devex": "auto",
    **{name: name for name in ("auto", "dantzig", "devex", "steepest")},
}
_MAX_ITERATIONS = 10**9


def _flag(value: Any) -> bool | None:
    return bool(value) if isinstance(value, bool | np.bool) else None


def _amount(value: Any) -> float | None:
    return float(value) if isinstance(value, Real) and float(value) >= 0 else None


def _count(value: Any) -> int | None:
    return None if _amount(value) is None else int(min(value, _MAX_ITERATIONS))


def _tolerance(value: Any) -> float | None:
    """SciPy's are absolute, so one outside our range is no mistake."""
    return None if _amount(value) is None else min(max(float(value), LEAST), MOST)


class _Option(NamedTuple):
    ours: str
    convert: Callable[[Any], Any]
    """Gives None for a value that is not valid."""


_OPTIONS = {
    "disp": _Option("disp", _flag),
    "time_limit": _Option("time_limit", _amount),
    "maxiter": _Option("iteration_limit", _count),
    "presolve": _Option("presolve", _flag),
    "simplex_dual_edge_weight_strategy": _Option(
        "edge_weights", lambda value: _EDGE_WEIGHTS.get(str(value).lower())
    ),
    "primal_feasibility_tolerance": _Option("primal", _tolerance),
    "dual_feasibility_tolerance": _Option("dual", _tolerance),
    "ipm_optimality_tolerance": _Option("gap", _tolerance),
}
_NEED_ONE_KERNEL = {"maxiter", "presolve", "simplex_dual_edge_weight_strategy"}


def translated(method: str, options: Mapping[str, Any]) -> tuple[str, dict[str, Any], list[str]]:
    """The kernel's name, the keywords, and warnings: in SciPy, a bad option is no error."""
    kernel = "highs" if method in SCIPY_METHODS else method
    if method == "auto" and options.keys() & _NEED_ONE_KERNEL:
        kernel = "dictionary" if "device" in options else "highs"
    fields = attrs.fields_dict(Registry.installed().find(LPKernel, kernel))
    known = {*fields, "time_limit", "tolerances", "pricer", "device"}
    idle = {*_WITHOUT_EFFECT, *(_OF_OLDER_METHODS if method in OLDER_METHODS else ())}
    settings, tolerances, unknown, complaints = {}, {}, {}, []
    for key, value in options.items():
        if value is None:
            continue
        name = key
        if key in _OPTIONS and not (key in fields and _takes(kernel, key, value)):
            name, value = _OPTIONS[key].ours, _OPTIONS[key].convert(value)
        if value is None:
            complaints.append(
                f"Invalid option value: {key} is {options[key]!r}. Using the default."
            )
        elif key.endswith("_tolerance") and name != key:
            tolerances[name] = value
        elif name in known:
            settings[name] = value
        elif key not in idle:
            unknown[key] = options[key]
    if unknown:
        complaints.append(f"Unrecognized options detected: {unknown}. {kernel} does not use them.")
    if tolerances:
        settings["tolerances"] = Tolerances(**tolerances)
    if method in SCIPY_METHODS:
        settings["method"] = SCIPY_METHODS[method]
    return kernel, settings, complaints


def _takes(kernel: str, key: str, value: Any) -> bool:
    """A kernel's own option may share a name with one of SciPy's, and allow other values."""
    try:
        LPKernel.named(kernel, **{key: value})
    except InputError:
        return False
    return True
