from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from framework.cli._layout import BoundaryFlag, ReadFlag, UnitsFlag


def inspect(
    blueprint: Annotated[Path, Argument(help="A blueprint or a spreadsheet, or a drawing alone.")],
    boundary: BoundaryFlag = None,
    units: UnitsFlag = None,
    read: ReadFlag = None,
    picture: Annotated[
        Path | None, Option(help="An SVG, PNG or PDF file. [default: out/NAME/outline.svg]")
    ] = None,
    save: Annotated[Path | None, Option(help="Write the blueprint to this YAML file.")] = None,
) -> None:
    """Show what was read from your files, with no search."""
    from framework.cli._flags import from_flags
    from framework.cli._inspection import inspect_files
    from framework.layout import LayoutJob, reader_options

    readers = reader_options(read or [])
    job = from_flags(
        LayoutJob, blueprint=blueprint, boundary=boundary, units=units, readers=readers
    )
    inspect_files(blueprint, job, picture or Path("out", blueprint.stem, "outline.svg"), save)
