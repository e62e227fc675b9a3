"""`framework bench profile`: why we race solvers, and do not parallelise SoPlex's functions."""

from __future__ import annotations

import math
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Annotated

from typer import Option

from framework import FrameworkError, InputError, terminal
from framework_bench._lp_models import Models, Out, TimeLimit, model_files
from framework_bench._report import csv_table, print_table, save

_FEWEST_SAMPLES = 20
_REPORT_LINE = re.compile(r"^\s*(\d+)\s*\t\s*libscip\b\S*\s*\t\s*\[\.\] (.*)$", re.MULTILINE)


def profile(
    models: Models,
    pricer: Annotated[str, Option(help="A pricer of SoPlex.")] = "auto",
    top: Annotated[int, Option(min=1, help="How many functions to list.")] = 10,
    time_limit: TimeLimit = 60,
    out: Out = Path("out/bench"),
) -> None:
    """Profile SoPlex by function with `perf`, and give Amdahl's bound for each."""
    if shutil.which("perf") is None:
        raise FrameworkError(
            "this needs Linux's `perf`, which is not on the PATH; "
            "install linux-perf (Debian), linux-tools-generic (Ubuntu) or perf (Fedora)"
        )
    flags = ["--kernel", "soplex", "--pricer", pricer, "--time-limit", str(time_limit)]
    files, profiles = model_files(models), []
    with terminal() as context:
        for done, path in enumerate(files):
            context.report(path.name, done / len(files))
            samples = _record(["solve", *flags, "--", str(path)])
            if context.cancelled:
                raise FrameworkError("the benchmark was interrupted")
            if samples.total() < _FEWEST_SAMPLES:
                context.warn(f"{path.name} is left out: it is solved too soon to be profiled")
            else:
                profiles.append({name: n / samples.total() for name, n in samples.items()})
    if not profiles:
        raise FrameworkError("too few samples fell in SoPlex; try a larger model")
    headings = ["function", "mean %", "Amdahl bound", "most in one model %", "its bound"]
    table = _table(profiles)
    print_table(headings, table[:top])
    print("\nA bound is the speed-up of the whole solve if that function took no time at all.")
    save(out, {"profile.csv": csv_table(headings, table)})


def samples_by_function(report: str) -> Counter[str]:
    """The samples within SCIP's library, from the text of `perf report`."""
    samples: Counter[str] = Counter()
    for count, symbol in _REPORT_LINE.findall(report):
        samples[_short_name(symbol)] += int(count)
    return samples


def _short_name(symbol: str) -> str:
    """Without template arguments and namespace, so that instances of a template count as one."""
    removed = 1
    while removed:
        symbol, removed = re.subn(r"<[^<>]*>", "", symbol)
    return symbol.replace("soplex::", "").strip()


def _record(arguments: list[str]) -> Counter[str]:
    with tempfile.TemporaryDirectory() as folder:
        data = str(Path(folder, "perf.data"))
        record = ["record", "--quiet", "--no-buildid-cache", "-e", "cpu-clock:u", "-o", data]
        solved = _perf(*record, "--", sys.executable, "-m", "framework", *arguments)
        if solved.returncode == 2 and "Error: " in solved.stderr:
            raise InputError(solved.stderr.partition("Error: ")[2].strip())
        if not solved.stdout:
            cause = "perf could not record; it may need `sysctl kernel.perf_event_paranoid=2`"
            raise FrameworkError(f"{cause}\n{solved.stderr.strip()}".strip())
        report = _perf("report", "-i", data, "--stdio", "-F", "sample,dso,sym", "-t", "\t")
    return samples_by_function(report.stdout)


def _perf(*arguments: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(["perf", *arguments], capture_output=True, text=True, errors="replace")


def _table(profiles: list[dict[str, float]]) -> list[tuple[str, float, float, float, float]]:
    rows = []
    for name in sorted(set().union(*profiles)):
        shares = [profile.get(name, 0.0) for profile in profiles]
        mean, most = sum(shares) / len(shares), max(shares)
        rows.append((name, 100 * mean, _amdahl(mean), 100 * most, _amdahl(most)))
    return sorted(rows, key=lambda row: -row[1])


def _amdahl(share: float) -> float:
    return 1 / (1 - share) if share < 1 else math.inf
