"""The commands, with a plugin installed that makes ordinary mistakes."""

import json
import os
import subprocess
import sys

import pytest

from support import CONFIGS, framework, install

pytestmark = pytest.mark.slow

CARELESS = """
    from __future__ import annotations

    import sys
    from typing import TYPE_CHECKING

    import attrs

    from framework import hookimpl, option
    from framework.layout import Generator, Strategy

    if TYPE_CHECKING:
        from pathlib import Path

    class Quitter(Generator):
        name = "quitter"

        def generate(self, blueprint, context):
            sys.exit()

    @attrs.frozen
    class Typed(Strategy):
        name = "typed"
        table: Path | None = option(None)

        def pipeline(self): ...

    def typed(table: Path): ...
    def crash(): return 1 / 0
    def leave(): sys.exit(7)

    @hookimpl
    def register_generators(): return [Quitter]
    @hookimpl
    def register_strategies(): return [Typed]
    @hookimpl
    def register_commands(): return {"typed": typed, "crash": crash, "leave": leave}
"""


@pytest.fixture
def careless(tmp_path):
    return install(tmp_path, "careless", CARELESS)


@pytest.mark.parametrize("command", ["plugins", "schema"])
def test_listings_work_and_warn_of_what_is_left_out(careless, command):
    done = framework(command, env=careless)

    assert (done.returncode, "quitter" in done.stdout) == (0, True)
    assert "of careless: the strategy 'typed' is left out: NameError" in done.stderr


def test_the_service_starts_and_warns_of_what_is_left_out(careless, tmp_path):
    pytest.importorskip("fastapi")
    (config := tmp_path / "service.yaml").write_text("{port: 0, workers: 1, data: ., preload: []}")
    command = [sys.executable, "-m", "framework", "serve", "--config", config]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, env=os.environ | careless, **pipes) as server:
        announcement = server.stdout.readline()
        server.terminate()
        _, warnings = server.communicate()

    assert announcement.startswith("Serving at")
    assert "of careless: the strategy 'typed' is left out: NameError" in warnings


def test_a_plugin_that_exits_fails_the_run(careless, tmp_path):
    config = tmp_path / "job.yaml"
    config.write_text(f"blueprint: {CONFIGS / 'inputs/flat.csv'}\ngenerators: [quitter]\n")

    done = framework("run", config, cwd=tmp_path, env=careless)

    assert done.returncode == 1
    assert "Error: generator 'quitter' failed: it called sys.exit()" in done.stderr


def test_a_plugins_commands_may_exit_and_are_named_when_they_fail(careless):
    crashed = framework("crash", env=careless)

    assert (crashed.returncode, "Traceback" in crashed.stderr) == (1, False)
    assert "plugin 'extra' of careless failed: ZeroDivisionError" in crashed.stderr
    assert framework("leave", env=careless).returncode == 7
    assert "the command 'typed' is left out" in framework("plugins", env=careless).stderr


CHATTY = """
    import os

    from framework import hookimpl, lp
    from framework.layout import Tuner

    print("imported")

    class Chatty(lp.LPKernel):
        name = "chatty"

        def solve(self, problem, context):
            print("solving")
            os.chdir(os.path.dirname(__file__))
            return lp.LPKernel.named("highs").solve(problem, context)

    class Wanderer(Tuner):
        name = "wanderer"

        def tune(self, layout, context):
            os.chdir(os.path.dirname(__file__))
            return layout

    @hookimpl
    def register_kernels():
        print("registering")
        return [Chatty]

    @hookimpl
    def register_tuners(): return [Wanderer]
"""
SOLVE = ["solve", CONFIGS / "inputs/rebar.mps", "--kernel", "chatty"]


@pytest.mark.parametrize(
    "command", [["schema"], ["plugins", "--json"], ["devices", "--json"], [*SOLVE, "--json"]]
)
def test_what_a_plugin_prints_stays_out_of_the_json(command, tmp_path):
    done = framework(*command, env=install(tmp_path, "chatty", CHATTY))

    assert json.loads(done.stdout)
    assert "imported" in done.stderr


@pytest.mark.parametrize("command", [SOLVE, ["run", "job.yaml"]])
def test_a_plugin_that_changes_the_working_directory_does_not_move_the_results(command, tmp_path):
    (work := tmp_path / "work").mkdir()
    blueprint = "{rooms: [{name: Office, area: 12}]}"
    (work / "job.yaml").write_text(f"{{blueprint: {blueprint}, tuners: [doors, wanderer]}}")

    framework(*command, "--out", "here", cwd=work, env=install(tmp_path, "chatty", CHATTY))

    assert (work / "here/result.json").exists()
