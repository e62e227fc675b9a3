"""What a plugin author does, in an environment that nothing else has touched."""

import json
import os
import re
import shutil

import pytest

from environments import Environment
from framework.cli._scaffold import KINDS, LP_KINDS
from support import ROOT

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(os.name != "posix", reason="the commands are a POSIX shell's"),
]

GENERATORS = ("swarm", "voronoi")
CONTRIB = (*GENERATORS, "glpk")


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
