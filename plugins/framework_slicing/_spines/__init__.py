"""The main corridors of a large floor, which are laid out before its rooms."""

from framework_slicing._spines._search import spine_plans, wants_spines

__all__ = ["spine_plans", "wants_spines"]
