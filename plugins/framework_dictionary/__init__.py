"""The dense dictionary simplex method, with its pricers and the NumPy device."""

from framework import Component, hookimpl

FRAMEWORK_API = 1


@hookimpl
def register_kernels() -> list[type[Component]]:
    from framework_dictionary._kernel import DictionarySimplex

    return [DictionarySimplex]


@hookimpl
def register_pricers() -> list[type[Component]]:
    from framework_dictionary._pricers import Bland, Dantzig, Devex, Steepest

    return [Steepest, Dantzig, Devex, Bland]


@hookimpl
def register_devices() -> list[type[Component]]:
    from framework_dictionary._numpy import NumPyDevice

    return [NumPyDevice]
