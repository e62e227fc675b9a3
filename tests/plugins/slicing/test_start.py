"""The search as a command starts it: from standalone machine code, or else through numba."""

import platform
import subprocess
import sys

import pytest

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(
        (sys.platform, platform.machine()) != ("linux", "x86_64"), reason="numba runs it here"
    ),
]

PLANNING = """
import sys

from framework import Context
from framework.layout import Blueprint, Room, Strategy

rooms = [Room("Living Room", area=24), Room("Bedroom", area=12), Room("Bathroom", area=5)]
result = Strategy.named("auto", effort=0.1).pipeline().run(Blueprint(rooms=rooms), Context(3))
print([round(plan.cost, 6) for plan in result.plans])
print([library for library in ("numba", "scipy") if library in sys.modules])
"""


def planned(prelude=""):
    command = [sys.executable, "-c", prelude + PLANNING]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()


def test_a_small_plan_is_made_without_the_libraries_that_are_slow_to_load():
    assert planned()[1] == "[]"


def test_numba_finds_the_same_plans_on_a_platform_with_no_standalone_code():
    costs, libraries = planned("import platform; platform.machine = lambda: 'riscv64'")
    assert "numba" in libraries
    assert costs == planned()[0]
