"""Where plugins come from: this distribution, or a third party's."""

from __future__ import annotations

import os
from functools import cache
from importlib.metadata import EntryPoint, entry_points
from typing import NamedTuple

DISTRIBUTION = "blueprint-framework"


class Origin(NamedTuple):
    plugin: str
    distribution: str

    def __str__(self) -> str:
        return f"plugin {self.plugin!r} of {self.distribution}"


def installed_plugins() -> list[tuple[Origin, EntryPoint]]:
    """Bundled plugins come first, so that a third party's cannot take over one of their names."""
    points = entry_points(group="framework")
    distributions = {point.dist for point in points}
    # Each look at a distribution's name parses its whole description.
    names = {found: found.name if found else "an unknown distribution" for found in distributions}
    plugins = [(Origin(point.name, names[point.dist]), point) for point in points]
    if os.environ.get("FRAMEWORK_BUNDLED_ONLY", "0") not in ("", "0"):
        plugins = [pair for pair in plugins if pair[0].distribution == DISTRIBUTION]
    return sorted(plugins, key=lambda pair: (pair[0].distribution != DISTRIBUTION, pair[0]))


def package_of(module: str) -> str:
    return module.partition(".")[0]


def origin_of(module: str) -> Origin | None:
    """The installed plugin whose package holds `module`."""
    return _origins_by_package().get(package_of(module))


def is_bundled(definition: object) -> bool:
    """Whether a class, function or instance was written for this distribution."""
    module = getattr(definition, "__module__", None) or ""
    if package_of(module) == "framework":
        return True
    origin = origin_of(module)
    return origin is not None and origin.distribution == DISTRIBUTION


@cache
def _origins_by_package() -> dict[str, Origin]:
    return {package_of(point.module): origin for origin, point in reversed(installed_plugins())}
