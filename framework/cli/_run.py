from pathlib import Path
from typing import Annotated

from typer import Argument, Option


def run(
    config: Annotated[Path, Argument(help="A YAML pipeline.")],
    out: Annotated[Path | None, Option(help="Where to write. [default: out/NAME]")] = None,
    seed: Annotated[int | None, Option(help="In place of the config's seed.")] = None,
) -> None:
    """Run the job that a config describes."""
    from framework import Document, structure
    from framework.cli._flags import with_flags
    from framework.cli._layout_report import run_layout_job
    from framework.layout import LayoutJob

    document = Document.load(config)
    with document.locating():
        job = structure(document.data, LayoutJob, folder=config.parent)
    run_layout_job(with_flags(job, seed=seed), out or Path("out", config.stem))
