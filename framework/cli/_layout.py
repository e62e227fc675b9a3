from pathlib import Path
from typing import Annotated

from typer import Argument, Option

BoundaryFlag = Annotated[str | None, Option(help="A size such as 40x30, or a DXF or IFC file.")]
UnitsFlag = Annotated[str | None, Option(help="m or ft, where the file does not say.")]
ReadFlag = Annotated[
    list[str] | None,
    Option(metavar="READER.OPTION=VALUE", help="Such as dxf.outline=A-WALL. May be repeated."),
]


def layout(
    blueprint: Annotated[Path, Argument(help="A YAML, JSON or spreadsheet blueprint.")],
    out: Annotated[Path | None, Option(help="Where to write. [default: out/NAME]")] = None,
    strategy: Annotated[str, Option(help="See `framework plugins`.")] = "auto",
    seed: Annotated[int, Option(help="The same seed gives the same plans.")] = 0,
    time_limit: Annotated[float | None, Option(help="Search for this many seconds.")] = None,
    count: Annotated[int, Option(help="How many alternatives, at most.")] = 3,
    formats: Annotated[str, Option("--format", help="Such as svg,dxf,pdf.")] = "svg,convergence",
    boundary: BoundaryFlag = None,
    units: UnitsFlag = None,
    read: ReadFlag = None,
) -> None:
    """Generate floor plans for a blueprint."""
    from framework.cli._flags import comma_separated, from_flags
    from framework.cli._layout_report import run_layout_job
    from framework.layout import LayoutJob, reader_options

    job = from_flags(
        LayoutJob,
        blueprint=blueprint,
        strategy=strategy,
        seed=seed,
        time_limit=time_limit,
        count=count,
        outputs=comma_separated(formats),
        boundary=boundary,
        units=units,
        readers=reader_options(read or []),
    )
    run_layout_job(job, out or Path("out", blueprint.stem))
