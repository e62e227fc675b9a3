"""A strategy that answers at once, or misbehaves on request. The tests install it in servers."""

import os
import re
import time
from pathlib import Path
from typing import Literal

import attrs
from shapely import box

from framework import hookimpl, option
from framework.layout import GenerationStrategy, Generator, Layout, Strategy

Manner = Literal["finish", "linger", "hang", "crash", "raise", "swell"]


@attrs.frozen
class StripGenerator(Generator):
    """Rooms in a random order along a corridor."""

    name = "strips"

    manner: Manner = "finish"
    until: str = ""

    def generate(self, blueprint, context):
        orders = [context.rng.permutation(list(blueprint.wanted)).tolist() for _ in range(10)]
        print("what a plugin prints must not disturb the worker", flush=True)
        context.report(f"process {os.getpid()} of {os.getppid()}")
        if self.manner == "crash":
            os._exit(9)
        if self.manner == "raise":
            raise ZeroDivisionError("on purpose")
        if self.manner == "hang":
            re.match(r"(a+)+b", "a" * 100)  # never ends, and never lets another thread run
        if self.manner == "swell":
            ballast = b"x" * 2**29
            time.sleep(len(ballast))
        while self.manner == "linger" and not (context.should_stop or self._is_released()):
            context.report("Lingering", 0.5, best=1.0, preview=lambda: strips(blueprint, orders[0]))
            time.sleep(0.05)
        return [strips(blueprint, order) for order in orders]

    def _is_released(self):
        return self.until and Path(self.until).exists()


def strips(blueprint, order):
    _, _, length, width = blueprint.outline.bounds
    total = sum(room.wanted_area for room in blueprint.wanted.values())
    rooms, left = {}, 0.0
    for room_id in order:
        right = left + length * blueprint.wanted[room_id].wanted_area / total
        rooms[room_id] = box(left, blueprint.corridor_width, right, width)
        left = right
    return Layout(blueprint, rooms, [box(0, 0, length, blueprint.corridor_width)])


@attrs.frozen
class StripStrategy(Strategy):
    """Rooms along a corridor."""

    name = "strips"

    manner: Manner = option("finish", "How it behaves.")
    until: str = option("", "It stops lingering once this file exists.")
    patience: int = option(1, "Has no effect.", minimum=1, maximum=9)

    def pipeline(self):
        return GenerationStrategy(generators=[StripGenerator(self.manner, self.until)])


@hookimpl
def register_strategies():
    return [StripStrategy]


@hookimpl
def register_generators():
    return [StripGenerator]
