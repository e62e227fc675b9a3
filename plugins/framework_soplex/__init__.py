"""The SoPlex simplex solver as a kernel, and its pricers."""

from framework import Component, hookimpl

FRAMEWORK_API = 1


@hookimpl
def register_kernels() -> list[type[Component]]:
    from framework_soplex._kernel import Soplex

    return [Soplex]


@hookimpl
def register_pricers() -> list[type[Component]]:
    from framework_soplex._pricers import Automatic, Parmult, QuickSteep, SoplexDevex, Steep

    return [Automatic, Parmult, SoplexDevex, QuickSteep, Steep]
