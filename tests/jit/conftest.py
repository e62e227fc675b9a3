"""A small plugin on disk, whose compiled functions run in new processes."""

import os
import subprocess
import sys

import pytest

KERNEL = """
import constants
from helpers import doubled

from framework import jit

@jit
def answer(x):
    return doubled(x) + constants.OFFSET
"""
HELPERS = """
from constants import FACTOR

from framework import jit

@jit(error_model="numpy")
def doubled(x):
    return FACTOR * x
"""
MAIN = """
from numba.core import event
from kernel import answer

with event.install_recorder("numba:compile") as compilations:
    print(answer(10), "compiled" if compilations.buffer else "loaded")
"""


class Plugin:
    def __init__(self, folder):
        self.folder = folder
        self.cache = folder / "cache"
        self.write(kernel=KERNEL, helpers=HELPERS, constants="FACTOR, OFFSET = 2, 1")

    def write(self, **modules):
        for name, text in modules.items():
            (self.folder / f"{name}.py").write_text(text)

    def run(self, script=MAIN, prelude="", **environment):
        environment = os.environ | {"NUMBA_CACHE_DIR": str(self.cache)} | environment
        command = [sys.executable, "-B", "-c", prelude + script]
        done = subprocess.run(
            command, cwd=self.folder, env=environment, capture_output=True, text=True
        )
        assert not done.stderr
        return done.stdout.strip()


@pytest.fixture
def plugin(tmp_path):
    return Plugin(tmp_path)
