"""`framework bench startup`: whole commands, against the time that their libraries take to load."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from framework import FrameworkError, InputError

_IMPORTS = "import numpy, shapely, numba"
_TARGETS = {"run, empty cache": 25.0, "run, warm cache": 3.5, "solve, tiny model": 1.2}
_TINY_MODEL = """\
Maximize
 profit: 3 x + 2 y
Subject To
 labour: x + y <= 4
 timber: x + 3 y <= 6
End
"""


def startup(
    config: Annotated[Path, Argument(help="The job to run.")] = Path("configs/l-shaped-flat.yaml"),
    repeats: Annotated[int, Option(min=1, max=100, help="Report the median of this many.")] = 7,
    first_runs: Annotated[int, Option(min=1, max=10, help="The same, with an empty cache.")] = 1,
) -> None:
    """Time `framework run` with and without compiled code, and a tiny `framework solve`."""
    from statistics import median

    from framework_bench._report import print_table

    if not config.is_file():
        raise InputError(f"there is no config {config}: name one, or run this in the repository")
    with tempfile.TemporaryDirectory() as folder:
        times = _measure(config, Path(folder), repeats, first_runs)
    unit = median(times[_IMPORTS])
    print_table(
        ["Command", "Runs", "Median (s)", "Least (s)", "Most (s)", "Against the imports", "Target"],
        [
            [
                name,
                len(own),
                median(own),
                min(own),
                max(own),
                median(own) / unit,
                _TARGETS.get(name),
            ]
            for name, own in times.items()
        ],
    )


def _measure(config: Path, folder: Path, repeats: int, first_runs: int) -> dict[str, list[float]]:
    model = folder / "tiny.lp"
    model.write_text(_TINY_MODEL, encoding="utf-8")
    run = ["-m", "framework", "run", str(config), "--out", str(folder / "out")]
    cold, warm, solve = _TARGETS
    commands = {
        _IMPORTS: ["-c", _IMPORTS],
        warm: run,
        solve: ["-m", "framework", "solve", str(model)],
    }
    caches = [folder / f"cache-{number}" for number in range(first_runs)]
    for name in (_IMPORTS, solve):  # reads the libraries from the disk into memory
        _seconds(commands[name], caches[0])

    print("Compiling", file=sys.stderr)
    times = {_IMPORTS: [], cold: [_seconds(run, cache) for cache in caches]}
    for _ in range(repeats):  # in turns, so that a change in the machine's speed affects all alike
        for name, arguments in commands.items():
            times.setdefault(name, []).append(_seconds(arguments, caches[0]))
    return times


def _seconds(arguments: list[str], cache: Path) -> float:
    environment = os.environ | {"NUMBA_CACHE_DIR": str(cache)}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an ordinary install has its bytecode
    started = time.perf_counter()
    done = subprocess.run([sys.executable, *arguments], env=environment, capture_output=True)
    if done.returncode:
        cause = done.stderr.decode(errors="replace").strip()
        raise FrameworkError(f"`python {' '.join(arguments)}` failed: {cause}")
    return time.perf_counter() - started
