from pathlib import Path
from typing import Annotated

from typer import Argument, Option


def export(
    result: Annotated[Path, Argument(help="A result.json, or the folder that holds it.")],
    formats: Annotated[str, Option("--format", help="Such as dxf,ifc,pdf.")],
    out: Annotated[Path | None, Option(help="Where to write. [default: beside the result]")] = None,
) -> None:
    """Write an earlier result in more formats, with no new search."""
    from framework import InputError, structure, write_files
    from framework._files import check_writable
    from framework.cli._flags import comma_separated
    from framework.layout import Exporter, Result

    try:
        exporters = [structure(name, Exporter) for name in comma_separated(formats)]
    except InputError as error:
        raise InputError(error.cause, place="--format") from None
    if not exporters:
        raise InputError("name at least one format, such as dxf", place="--format")
    path = result / "result.json" if result.is_dir() else result
    loaded = Result.load(path)
    folder = out or path.parent
    check_writable(folder)
    written = write_files(folder, loaded.export(exporters))
    print(f"Wrote {', '.join(file.name for file in written)} to {folder}")
