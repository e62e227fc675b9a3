import csv
import json
import os
import subprocess
import sys
import time

import pytest

from support import framework

# A third party's plugin, whose tuner does to its worker what the blueprint's name says.
PLUGIN = """
import os, pathlib, time
import attrs
from framework import hookimpl
from framework.layout import Tuner

@attrs.frozen
class Mishap(Tuner):
    name = "mishap"

    def tune(self, layout, context):
        stalled = pathlib.Path(__file__).with_name("stalled")
        if layout.blueprint.name == "die":
            os._exit(1)
        if layout.blueprint.name == "crash":
            raise KeyError("oops")
        if layout.blueprint.name == "stall" and not stalled.exists():
            stalled.with_suffix(".new").write_text(str(os.getpid()))
            stalled.with_suffix(".new").rename(stalled)
            time.sleep(300)
        return layout

@hookimpl
def register_tuners():
    return [Mishap]
"""
QUICK_SEARCH = {
    "generators": ["squarified-treemap", "rectified-treemap"],
    "optimizers": ["spanning-tree-corridor"],
    "cost": "brief",  # the treemaps have no compiled path for it, so no worker waits for numba
    "tuners": ["doors", "mishap"],
    "outputs": ["csv"],
    "count": 1,
}


class Workspace:
    """A folder of inputs, and the processes that work on them."""

    def __init__(self, root):
        self.root = root
        self.folder, self.site = root / "project", root / "site"
        self.folder.mkdir()
        (metadata := self.site / "mishaps-1.dist-info").mkdir(parents=True)
        (metadata / "METADATA").write_text("Metadata-Version: 2.1\nName: mishaps\nVersion: 1\n")
        (metadata / "entry_points.txt").write_text("[framework]\nmishaps = mishaps\n")
        (self.site / "mishaps.py").write_text(PLUGIN)
        self.env = {"PYTHONPATH": str(self.site)}
        self.processes = []

    def blueprint(self, file, name="", area=20):
        rooms = [{"name": f"Room {n}", "area": area - 2 * n} for n in range(5)]
        (self.folder / file).write_text(json.dumps({"name": name, "rooms": rooms}))

    def config(self, **keys):
        keys = keys if "model" in keys else QUICK_SEARCH | keys
        (self.folder / "batch.yaml").write_text(json.dumps(keys))

    def run(self, *flags, out="out"):
        return framework("run", "batch.yaml", "--out", out, *flags, cwd=self.folder, env=self.env)

    def start(self, *arguments, cwd=None):
        """Start `python -m ARGUMENTS` in a process group of its own, as a shell would."""
        with (self.root / f"{len(self.processes)}.log").open("w") as log:
            process = subprocess.Popen(
                [sys.executable, "-m", *map(str, arguments)],
                cwd=cwd or self.folder,
                env=os.environ | self.env,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        self.processes.append(process)
        return process

    def log(self, process):
        return (self.root / f"{self.processes.index(process)}.log").read_text()

    def summary(self, out="out"):
        with (self.folder / out / "summary.csv").open(encoding="utf-8-sig") as file:
            return {row["job"]: row for row in csv.DictReader(file)}

    def wait_for(self, path):
        deadline = time.monotonic() + 240
        while not (path.exists() and path.stat().st_size):
            for process in self.processes:
                assert process.poll() is None, self.log(process)
            assert time.monotonic() < deadline, f"{path} never appeared"
            time.sleep(0.1)
        return path.read_text()

    def stalled_worker(self):
        return int(self.wait_for(self.site / "stalled"))


@pytest.fixture
def workspace(tmp_path):
    workspace = Workspace(tmp_path)
    yield workspace
    for process in workspace.processes:
        process.kill()
        process.wait()
