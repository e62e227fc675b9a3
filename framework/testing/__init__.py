"""For plugin authors: Hypothesis strategies, and the checks that every component must pass."""

from framework.testing._blueprints import blueprints, layouts
from framework.testing._programs import KnownProgram, linear_programs

__all__ = ["KnownProgram", "blueprints", "layouts", "linear_programs"]
