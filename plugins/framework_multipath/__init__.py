"""Races kernels against each other, and chooses the kernels for a problem."""

from framework import Component, hookimpl

FRAMEWORK_API = 1


@hookimpl
def register_kernels() -> list[type[Component]]:
    from framework_multipath._kernels import AutoKernel, Multipath

    return [AutoKernel, Multipath]
