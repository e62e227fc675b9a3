"""`framework bench dense`: the dictionary simplex against its published form and sparse solvers."""

from __future__ import annotations

import math
from pathlib import Path
from typing import Annotated

from typer import Option

from framework import InputError, suggestion, terminal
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
    family: Annotated[
        list[str] | None,
        Option(help="A, B or an application. Repeat it; left out, all, or with --size A and B."),
    ] = None,
    scale: Annotated[
        float, Option(min=0.05, max=4, help="Multiplies both sizes of each application.")
    ] = 1.0,
    seed: Annotated[int, Option(min=0, help="For the random numbers of the problems.")] = 0,
) -> None:
    """Time the dictionary kernel on generated dense problems, on each device."""
    from framework_bench import _dense_runs as runs
    from framework_bench._dense_families import APPLICATIONS, SQUARES
    from framework_bench._dense_report import report, report_applications

    known = [*SQUARES, *APPLICATIONS]
    families = list(dict.fromkeys(family or (SQUARES if size else known)))
    for name in families:
        if name not in known:
            raise InputError(f"unknown family {name!r}{suggestion(name, known)}", place="--family")
    sizes, devices = sorted(set(size or _SIZES)), runs.choose_devices(device)
    power = _rated_power(watts or [], [*devices, "numpy"])
    if applications := [name for name in families if name in APPLICATIONS]:
        with terminal() as context:
            comparisons = [
                runs.time_application(name, scale, seed, time_limit, context)
                for name in applications
            ]
        report_applications(comparisons, context.threads, out)
    if squares := [name for name in families if name in SQUARES]:
        with terminal() as context:
            solves = [
                runs.time_solves(name, n, seed, devices, time_limit, context)
                for name in squares
                for n in sizes
                if n <= solve_up_to
            ]
            rates = [runs.time_iterations(n, devices, iterations, context) for n in sizes]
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
