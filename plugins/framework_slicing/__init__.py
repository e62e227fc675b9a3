"""Plans for any outline, with circulation planned from the start: the `auto` strategy."""

from framework import Component, hookimpl

FRAMEWORK_API = 1


@hookimpl
def register_costs() -> list[type[Component]]:
    from framework_slicing._cost import Brief

    return [Brief]
