"""Simulated annealing, a driver for any keyed generator."""

from framework import Component, hookimpl

FRAMEWORK_API = 1


@hookimpl
def register_generators() -> list[type[Component]]:
    from framework_annealing._annealing import Annealing

    return [Annealing]
