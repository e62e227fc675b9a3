"""For plugin authors: Hypothesis strategies, and the checks that every component must pass."""

from framework.testing._blueprints import blueprints, layouts

__all__ = ["blueprints", "layouts"]
