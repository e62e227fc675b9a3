"""Finds a device's fastest settings by timing them, and remembers them on disk."""

from __future__ import annotations

import hashlib
import json
import math
import os
from contextlib import closing, suppress
from pathlib import Path
from time import perf_counter
from typing import NamedTuple

import numpy as np
import platformdirs

from framework import Context, FrameworkError, write_files
from framework.lp import Device, LinearProgram
from framework_dictionary._pricers import Steepest
from framework_dictionary._scaling import ScaledProblem
from framework_dictionary._simplex import BATCH, Simplex, tolerances_of
from framework_dictionary._state import SimplexState

_DEPTHS = (16, 32, 64)
_USUAL_DEPTH = 32
_TRIAL_SHAPE = (1024, 2048)
_TRIAL_BATCHES = 3


class DeviceSettings(NamedTuple):
    device: Device
    depth: int


def settings_for(
    device: Device, depth: int | None, entries: int, context: Context
) -> DeviceSettings:
    """The settings to use: tuned for a large problem, except those that the user gave."""
    usual = DeviceSettings(device, depth or _USUAL_DEPTH)
    if entries < math.prod(_TRIAL_SHAPE):
        return usual
    depths = (depth,) if depth else _DEPTHS
    choices = [DeviceSettings(variant, each) for variant in device.variants() for each in depths]
    if len(choices) == 1:
        return choices[0]
    by_name = {repr(choice): choice for choice in choices}
    identity = repr((device.hardware().name, *by_name)).encode()
    path = _cache_folder() / f"{device.name}-{hashlib.sha256(identity).hexdigest()[:12]}.json"
    with suppress(OSError, ValueError, LookupError, TypeError):  # then tune again
        return by_name[json.loads(path.read_bytes())["fastest"]]

    with context.compiling(f"and tuning for the device {device.name}"):
        seconds = _time_all(choices, context)
    if context.cancelled or not seconds:
        return usual
    fastest = min(seconds, key=seconds.__getitem__)
    record = {"hardware": device.hardware().name, "fastest": fastest, "seconds": seconds}
    with suppress(FrameworkError):  # a cache that cannot be written costs only time
        write_files(path.parent, {path.name: json.dumps(record, indent=2).encode()})
    return by_name[fastest]


def _cache_folder() -> Path:
    usual = platformdirs.user_cache_dir("blueprint-framework", appauthor=False)
    return Path(os.environ.get("FRAMEWORK_CACHE") or usual)


def _time_all(choices: list[DeviceSettings], context: Context) -> dict[str, float]:
    rng, (rows, columns) = np.random.default_rng(0), _TRIAL_SHAPE
    A, b = rng.uniform(-1, 1, _TRIAL_SHAPE), rng.uniform(1, 2, rows)
    A[0], b[0] = 1, columns
    trial = ScaledProblem(LinearProgram(-rng.random(columns), A, row_upper=b), scale=False)
    seconds = {}
    for choice in choices:
        with suppress(FrameworkError):  # a setting that the driver refuses drops out
            seconds[repr(choice)] = _time(choice, trial, context)
    return seconds


def _time(choice: DeviceSettings, trial: ScaledProblem, context: Context) -> float:
    """The quickest of a few batches, which is the one least disturbed by other work."""
    ends: list[float] = []
    # A context apart, so that tuning draws nothing from the solve's random numbers.
    own = Context(threads=context.threads, listener=lambda _: ends.append(perf_counter()))
    dictionary = choice.device.allocate(*_TRIAL_SHAPE, choice.depth, own)
    ends.clear()
    with context.on_cancel(own.cancel), closing(dictionary):
        limit, tolerances = (_TRIAL_BATCHES + 1) * BATCH, tolerances_of(choice.device)
        Simplex(SimplexState(trial, own.rng, sketched=True), Steepest(), own).solve(
            dictionary, choice.depth, limit, tolerances
        )
    return float(np.diff(ends).min(initial=np.inf))
