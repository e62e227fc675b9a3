"""`framework bench dense`: the dictionary simplex against its published form and sparse solvers."""

from __future__ import annotations

import math
from pathlib import Path
from typing import Annotated

from typer import Option

from framework import InputError, terminal
from framework_bench._lp_models import Out, TimeLimit

_SIZES = (256, 512, 1024, 2048, 4096, 8192)


def dense(
    size: Annotated[
        list[int] | None,
        Option(min=128, max=32_768, help="Rows and columns. Repeat it; left out, 256 to 8192."),
    ] = None,
    device: Annotated[
        list[str] | None, Option(help="Repeat it; left out, every device that is real and here.")
    ] = None,
    watts: Annotated[
        list[str] | None,
        Option(metavar="DEVICE=WATTS", help="Rated power, to estimate iterations per joule."),
    ] = None,
    solve_up_to: Annotated[
        int, Option(min=0, help="Larger sizes run a fixed number of iterations only.")
    ] = 2048,
    iterations: Annotated[int, Option(min=128, max=10**6, help="That number.")] = 192,
    time_limit: TimeLimit = 60,
    out: Out = Path("out/bench"),
) -> None:
    """Time the dictionary kernel on generated dense problems, on each device."""
    from framework_bench._dense_report import report
    from framework_bench._dense_runs import FAMILIES, choose_devices, time_iterations, time_solves

    sizes, devices = sorted(set(size or _SIZES)), choose_devices(device)
    power = _rated_power(watts or [], [*devices, "numpy"])
    with terminal() as context:
        solves = [
            time_solves(family, n, devices, time_limit, context)
            for family in FAMILIES
            for n in sizes
            if n <= solve_up_to
        ]
        rates = [time_iterations(n, devices, iterations, context) for n in sizes]
    report(solves, rates, power, context.threads, out)


def _rated_power(settings: list[str], devices: list[str]) -> dict[str, float]:
    power = {}
    for setting in settings:
        device, _, number = setting.partition("=")
        try:
            power[device] = float(number)
        except ValueError:
            power[device] = math.nan
        if device not in devices or not 0 < power[device] < math.inf:
            cause = f"expected a device of this run and its power, as in {devices[0]}=130"
            raise InputError(f"{cause}, not {setting!r}", place="--watts")
    return power
