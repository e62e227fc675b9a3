"""Helpers for every test folder."""

import os
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
CONFIGS = ROOT / "configs"
PUBLIC_MODULES = (
    *("framework", "framework.layout", "framework.lp", "framework.testing"),
    *("framework.lp.cvxpy", "framework.lp.pulp", "framework.lp.pyomo"),
)


def shared(relative):
    """A path among the outside test files, which live beside the checkout. Skips without them."""
    path = ROOT.parent / "shared" / relative
    if not path.exists():
        pytest.skip(f"../shared/{relative} is not here")
    return path


def missing(reason):
    """Skip for want of a device or program. CI installs them all, so there it is a failure."""
    if os.environ.get("FRAMEWORK_TEST_EVERYTHING"):
        pytest.fail(reason)
    pytest.skip(reason)


def install(folder, distribution, source):
    """Lay out a distribution as pip would, and return the environment that finds it."""
    module = distribution.replace("-", "_")
    (folder / f"{module}.py").write_text(textwrap.dedent(source))
    info = folder / f"{module}-1.0.dist-info"
    info.mkdir()
    (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {distribution}\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text(f"[framework]\nextra = {module}\n")
    return {"PYTHONPATH": os.pathsep.join([str(folder), os.environ.get("PYTHONPATH", "")])}


def framework(*arguments, cwd=None, env=None, timeout=300):
    """Run the command as a user would."""
    return subprocess.run(
        [sys.executable, "-m", "framework", *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        cwd=cwd,
        env=os.environ | (env or {}),
        timeout=timeout,
    )
