"""`framework bench service`: many clients at once, against a server of its own on loopback."""

from __future__ import annotations

import sys
from typing import Annotated

from typer import Option

from framework import FrameworkError


def service(
    sessions: Annotated[int, Option(min=1, max=2000, help="How many, in all.")] = 200,
    clients: Annotated[int, Option(min=1, max=100, help="Each runs one session at a time.")] = 20,
    search: Annotated[float, Option(min=0.01, max=10, help="Seconds for each search.")] = 0.2,
    time_limit: Annotated[
        float, Option(min=1, max=3600, help="Sessions not done by then count as lost.")
    ] = 600,
) -> None:
    """Load the web service, and time its replies while every core searches."""
    from framework_bench._report import print_table
    from framework_bench._service_load import Load, own_server, percentile

    with own_server() as port:
        print("Warming the workers up", file=sys.stderr)
        idle = Load(port, search, time_limit).when_idle()
        print(f"Running {sessions} sessions from {clients} clients", file=sys.stderr)
        load = Load(port, search, time_limit)
        done, seconds = load.run(sessions, clients)
    timings = {"status, idle": idle} | {f"{key}, busy": ms for key, ms in load.timings.items()}
    print_table(
        ("Request", "Count", "Median ms", "99th percentile ms", "Slowest ms"),
        [
            (name, len(times), *(percentile(times, share) for share in (0.5, 0.99, 1)))
            for name, times in timings.items()
        ],
    )
    print(f"\n{done} of {sessions} sessions gave a plan, in {seconds:.1f} s")
    if load.losses:
        raise FrameworkError(f"{len(load.losses)} were lost; the first: {load.losses[0]}")
