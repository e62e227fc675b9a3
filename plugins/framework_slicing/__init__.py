"""Plans for any outline, with circulation planned from the start: the `auto` strategy."""

from framework import Component, hookimpl

FRAMEWORK_API = 1


@hookimpl
def register_costs() -> list[type[Component]]:
    from framework_slicing._cost import Brief

    return [Brief]


@hookimpl
def register_generators() -> list[type[Component]]:
    from framework_slicing._generator import Slicing

    return [Slicing]


@hookimpl
def register_strategies() -> list[type[Component]]:
    from framework_slicing._strategy import Auto

    return [Auto]
