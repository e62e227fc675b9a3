import shlex
import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option


def new(
    kind: Annotated[
        str,
        Argument(
            help="strategy, generator, optimizer, cost, tuner, reader, exporter, kernel, pricer "
            "or device."
        ),
    ],
    name: Annotated[str, Argument(help="What configs will call it, such as spiral-rooms.")],
    out: Annotated[Path, Option(help="Where to make the folder NAME.")] = Path(),
) -> None:
    """Write a working plugin package, with its tests and an example config."""
    from framework.cli._scaffold import scaffold, write_folder

    files, folder = scaffold(kind, name), out / name
    write_folder(folder, files)
    print("\n".join(str(folder / path) for path in files))
    steps = (
        f"cd {shlex.quote(str(folder))}",
        'pip install -e ".[test]"',
        "pytest",
        "framework run example.yaml",
    )
    print("\nNext:", *steps, sep="\n  ", file=sys.stderr)
