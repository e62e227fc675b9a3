from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from framework import Document, structure
from framework.cli._flags import with_flags


def run(
    config: Annotated[Path, Argument(help="A YAML pipeline.")],
    out: Annotated[Path | None, Option(help="Where to write. [default: out/NAME]")] = None,
    seed: Annotated[int | None, Option(help="In place of the config's seed.")] = None,
) -> None:
    """Run the job that a config describes."""
    document = Document.load(config)
    is_lp = isinstance(document.data, dict) and {"model", "kernel"}.intersection(document.data)
    run_job = _run_lp if is_lp else _run_layout
    run_job(document, config.parent, seed, out or Path("out", config.stem))


def _run_layout(document: Document, folder: Path, seed: int | None, out: Path) -> None:
    from framework.cli._layout_report import run_layout_job
    from framework.layout import LayoutJob

    with document.locating():
        job = structure(document.data, LayoutJob, folder=folder)
    run_layout_job(with_flags(job, seed=seed), out)


def _run_lp(document: Document, folder: Path, seed: int | None, out: Path) -> None:
    from framework.cli._lp_report import run_lp_job
    from framework.lp import LPJob

    with document.locating():
        job = structure(document.data, LPJob, folder=folder)
        models = job.models()
    for model in models:
        own_folder = out if models == [job.model] else out / model.name
        run_lp_job(with_flags(job, seed=seed, model=model), own_folder)
