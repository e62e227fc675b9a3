"""COIN-OR's Clp as a kernel."""

from framework import Component, hookimpl

FRAMEWORK_API = 1


@hookimpl
def register_kernels() -> list[type[Component]]:
    from framework_clp._kernel import Clp

    return [Clp]
