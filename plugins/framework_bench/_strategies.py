"""`framework bench strategies`: which pipeline makes the best plans in the same time."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from framework import FrameworkError, terminal


def strategies(
    folder: Annotated[Path, Argument(help="A folder of blueprints, or one blueprint.")],
    contenders: Annotated[
        list[str] | None,
        Argument(help="Names of strategies or drivers, or config files. [default: every strategy]"),
    ] = None,
    time_limit: Annotated[float, Option(min=0.01, max=86_400, help="Seconds for each run.")] = 5,
    seeds: Annotated[int, Option(min=1, max=1000, help="Runs on each blueprint.")] = 1,
    cost: Annotated[str, Option(help="The cost that judges every plan.")] = "brief",
    out: Annotated[Path, Option(help="Where to write.")] = Path("out/strategies"),
) -> None:
    """Compare strategies at equal time: a table, convergence curves and a sheet of plans."""
    from framework import write_files
    from framework.layout import Cost
    from framework_bench import _strategy_report as report
    from framework_bench._report import print_table, save
    from framework_bench._strategy_runs import blueprints_in, contenders_from, contest

    judge, entered = Cost.named(cost), contenders_from(contenders or ())
    with terminal() as context:
        blueprints = blueprints_in(folder, context)
        write_files(out, {})  # refuses a bad folder before the time is spent
        runs = contest(entered, blueprints, judge, time_limit, seeds, context)
    if not runs:
        raise FrameworkError("stopped before every contender had had a run")
    print_table(*report.summary(runs))
    save(out, report.files(runs, judge.name, time_limit))
