"""For plugin authors: Hypothesis strategies, and the checks that every component must pass."""

from framework.testing._blueprints import blueprints, layouts
from framework.testing._catalogue import check_component, checks_for, parametrize_with_checks
from framework.testing._check import Check, ConformanceError
from framework.testing._programs import KnownProgram, linear_programs

__all__ = [
    "Check",
    "ConformanceError",
    "KnownProgram",
    "blueprints",
    "check_component",
    "checks_for",
    "layouts",
    "linear_programs",
    "parametrize_with_checks",
]
