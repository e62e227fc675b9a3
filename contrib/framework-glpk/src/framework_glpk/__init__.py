"""The GNU Linear Programming Kit as a kernel."""

from framework import Component, hookimpl

FRAMEWORK_API = 1


@hookimpl
def register_kernels() -> list[type[Component]]:
    from framework_glpk._kernel import Glpk

    return [Glpk]
