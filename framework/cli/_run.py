from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from framework import terminal, write_files
from framework._files import check_writable
from framework.cli._flags import with_flags

if TYPE_CHECKING:
    from framework._batch import BatchSettings, Config


def run(
    config: Annotated[Path, Argument(help="A YAML pipeline.")],
    out: Annotated[Path | None, Option(help="Where to write. [default: out/NAME]")] = None,
    seed: Annotated[
        int | None, Option(min=0, max=2**63 - 1, help="In place of the config's seed.")
    ] = None,
    scheduler: Annotated[
        str | None, Option(help="Run on the Dask cluster at this address.")
    ] = None,
    workers: Annotated[int | None, Option(help="How many jobs run at once, at most.")] = None,
) -> None:
    """Run the job, or the batch of jobs, that a config describes."""
    from framework._batch import Config

    out = out or Path("out", config.stem)
    jobs = Config(config, out, seed)
    settings = with_flags(jobs.settings, scheduler=scheduler, workers=workers)
    if jobs.keys or settings.scheduler is not None:
        _run_batch(jobs, settings, out)
    else:
        _run_alone(jobs, out)


def _run_alone(config: Config, out: Path) -> None:
    with terminal() as context:
        job: Any = config.entries(context)[0].job
    if config.is_lp:
        from framework.cli._lp_report import run_lp_job

        run_lp_job(job, out)
    else:
        from framework.cli._layout_report import run_layout_job

        run_layout_job(job, out)


def _run_batch(config: Config, settings: BatchSettings, out: Path) -> None:
    from framework._batch import BatchRun, Summary

    check_writable(out)
    with terminal() as context:
        entries = config.entries(context)
        batch = BatchRun(entries, out, context)
        if batch.skipped:
            context.report(f"Skipping {batch.skipped} of {len(entries)} jobs, finished earlier")
        try:
            batch.run(settings)
        finally:
            summary = Summary(entries, batch.outcomes, config.is_lp)
            if batch.outcomes:
                write_files(out, {"summary.csv": summary.csv()})
    if batch.outcomes:
        print("\n".join(summary.lines()))
        print(f"\nWrote summary.csv and each job's results to {out}")
    summary.check()
