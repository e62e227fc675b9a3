"""Particle-swarm optimisation, a driver for any keyed generator."""

from framework import Component, hookimpl

FRAMEWORK_API = 1


@hookimpl
def register_generators() -> list[type[Component]]:
    from framework_swarm._swarm import Swarm

    return [Swarm]
