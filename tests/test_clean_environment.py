"""What a plugin author does, in an environment that nothing else has touched."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sysconfig
import venv
import zipfile

import pytest

from framework.cli._scaffold import KINDS, LP_KINDS
from support import ROOT

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(os.name != "posix", reason="the commands are a POSIX shell's"),
]

GENERATORS = ("swarm", "voronoi")
CONTRIB = (*GENERATORS, "glpk")


class Environment:
    """A new virtual environment. It borrows the framework and its dependencies, to save time."""

    def __init__(self, folder):
        self.work = folder / "work"
        self.work.mkdir()
        home = folder / "venv"
        venv.create(home, symlinks=True)
        (packages,) = home.glob("lib/python*/site-packages")
        borrow = f"import site; site.addsitedir({sysconfig.get_path('purelib')!r})\n"
        (packages / "zz-borrowed.pth").write_text(borrow)
        for program in ("framework", "pip", "pytest"):
            script, python = home / "bin" / program, shlex.quote(str(home / "bin/python"))
            script.write_text(f'#!/bin/sh\nexec {python} -P -m {program} "$@"\n')
            script.chmod(0o755)
        self._variables = os.environ | {
            "PATH": f"{home / 'bin'}{os.pathsep}{os.environ['PATH']}",
            "FRAMEWORK_BUNDLED_ONLY": "0",
            "PIP_NO_INDEX": "1",
            "PIP_NO_BUILD_ISOLATION": "0",  # pip reads this one backwards
        }

    def run(self, script, status=0):
        done = subprocess.run(
            ["bash", "-ec", script],
            cwd=self.work,
            env=self._variables,
            capture_output=True,
            encoding="utf-8",
            timeout=1500,
        )
        assert done.returncode == status, done.stdout + done.stderr
        return done

    def result_of(self, config):
        self.run(f"framework run {config} --out out")
        return json.loads((self.work / "out/result.json").read_text())


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    environment = Environment(tmp_path_factory.mktemp("clean"))
    for kind in KINDS:
        environment.run(f"framework new {kind} my-{kind}")
    for name in CONTRIB:
        shutil.copytree(ROOT / f"contrib/framework-{name}", environment.work / name)
    environment.run("pip install ./*/")
    return environment


def test_every_package_registers_its_component(clean):
    listing = json.loads(clean.run("framework plugins --json").stdout)
    found = {(entry["kind"], entry["name"]) for entry in listing["components"]}
    assert {(kind, f"my-{kind}") for kind in KINDS} <= found
    assert {("generator", name) for name in GENERATORS} | {("kernel", "glpk")} <= found
    assert listing["problems"] == []


def test_the_switch_turns_them_all_off(clean):
    listing = json.loads(clean.run("FRAMEWORK_BUNDLED_ONLY=1 framework plugins --json").stdout)
    assert {entry["distribution"] for entry in listing["components"]} == {"blueprint-framework"}


def test_every_package_passes_its_own_tests(clean):
    folders = [*(f"my-{kind}" for kind in KINDS), *CONTRIB]
    passed = clean.run(f"pytest -q -rp --rootdir . {' '.join(folders)}").stdout
    for folder in folders:
        assert re.search(rf"^PASSED {folder}/tests/.*::test_conformance", passed, re.MULTILINE)


@pytest.mark.parametrize("kind", LP_KINDS)
def test_an_lp_scaffold_solves_its_example(kind, clean):
    result = clean.result_of(f"my-{kind}/example.yaml")
    assert (result["status"], result["objective"]) == ("optimal", pytest.approx(36))
    assert f"my-{kind}" in json.dumps([result["kernel"], result["options"]])


def test_glpk_solves_its_example(clean):
    result = clean.result_of("glpk/example.yaml")
    assert (result["kernel"], result["objective"]) == ("glpk", pytest.approx(36))


@pytest.mark.parametrize("folder", ["my-generator", "my-optimizer", "my-strategy", *GENERATORS])
def test_an_example_gives_a_plan(folder, clean):
    assert clean.result_of(f"{folder}/example.yaml")["layouts"][0]["floors"][0]["doors"]


def test_the_scaffolded_cost_adds_its_term(clean):
    assert clean.result_of("my-cost/example.yaml")["layouts"][0]["terms"]["plumbing"] > 0


def test_the_scaffolded_reader_gives_the_rooms_of_its_file(clean):
    rooms = clean.result_of("my-reader/example.yaml")["blueprint"]["rooms"]
    assert rooms[2] == {"name": "Main Bedroom", "area": 14}


def test_the_scaffolded_exporter_writes_its_file(clean):
    (floor,) = clean.result_of("my-exporter/example.yaml")["layouts"][0]["floors"]
    features = json.loads((clean.work / "out/plan-1.geojson").read_text())["features"]
    assert len(features) == len(floor["rooms"]) + len(floor["corridors"])


def test_the_scaffolded_tuner_adds_its_tables(clean):
    (floor,) = clean.result_of("my-tuner/example.yaml")["layouts"][0]["floors"]
    assert {item["kind"] for item in floor["furniture"]} == {"table"}


@pytest.mark.parametrize(
    ("driver", "effort"), [("genetic", "generations: 1"), ("swarm", "steps: 8")]
)
def test_the_other_drivers_search_the_scaffolded_generator(driver, effort, clean):
    example = (clean.work / "my-generator/example.yaml").read_text()
    config = example.replace("- annealing:", f"- {driver}:\n      {effort}")
    assert config != example
    (clean.work / "driven.yaml").write_text(config)
    assert clean.result_of("driven.yaml")["history"]


def test_input_that_a_plugin_does_not_support_is_refused(clean):
    example = (clean.work / "my-generator/example.yaml").read_text()
    pinned = example.replace("name: Kitchen,", "name: Kitchen, pinned: [[0, 0], [4, 0], [4, 3]],")
    (clean.work / "pinned.yaml").write_text(pinned)
    refusal = clean.run("framework run pinned.yaml", status=2).stderr
    assert "generator 'my-generator' does not support: pinned" in refusal


def test_the_tutorial_leads_to_a_wheel(tmp_path):
    environment, output = Environment(tmp_path), ""
    page = (ROOT / "docs/plugin-tutorial.md").read_text(encoding="utf-8")
    for language, block in re.findall(r"^```(\w+)\n(.*?)^```", page, re.DOTALL | re.MULTILINE):
        if language == "sh":
            done = environment.run(f"{block}pwd", status=int("# fails" in block))
            output = done.stdout
            if done.returncode == 0:
                environment.work = tmp_path / output.splitlines()[-1]
        elif language == "diff":
            apply_diff(block, environment.work)
        elif language == "yaml":
            (environment.work / block.split()[1]).write_text(block)
        else:
            assert_shown(block, output)
    (wheel,) = environment.work.glob("dist/*.whl")
    assert "galley_generator/generator.py" in zipfile.ZipFile(wheel).namelist()


def apply_diff(diff, folder):
    header, _, hunks = diff.partition("\n")
    path = folder / header.removeprefix("--- ")
    text = path.read_text()
    for hunk in hunks.split("@@\n"):
        lines = hunk.splitlines(keepends=True)
        old, new = ("".join(line[1:] for line in lines if line[0] != mark) for mark in "+-")
        assert text.count(old) == 1, old
        text = text.replace(old, new)
    path.write_text(text)


def assert_shown(excerpt, output):
    for line in excerpt.splitlines():
        assert line.partition("...")[0].strip() in output
