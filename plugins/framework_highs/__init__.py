"""The HiGHS solver as a kernel."""

from framework import Component, hookimpl

FRAMEWORK_API = 1


@hookimpl
def register_kernels() -> list[type[Component]]:
    from framework_highs._kernel import Highs

    return [Highs]
