"""Windows on ARM has no wheel of SoPlex or of Clp, so the plain install must work without both."""

import json

import pytest

from support import CONFIGS, framework

pytestmark = pytest.mark.slow

MODEL = CONFIGS / "inputs/rebar.mps"


@pytest.fixture
def run(tmp_path):
    """Runs the command in a Python that finds neither package."""
    hiding = "import sys; sys.modules.update(pyscipopt=None, cylp=None)"
    (tmp_path / "sitecustomize.py").write_text(hiding)
    return lambda *arguments: framework(*arguments, cwd=tmp_path, env={"PYTHONPATH": str(tmp_path)})


@pytest.mark.parametrize("kernel", ["auto", "multipath"])
def test_highs_solves_the_model(run, kernel):
    solution = json.loads(run("solve", MODEL, "--kernel", kernel, "--json").stdout)
    assert (solution["status"], solution["kernel"]) == ("optimal", "highs")


@pytest.mark.parametrize(
    ("flags", "platforms"),
    [
        (["--kernel", "soplex"], "Windows on ARM"),
        (["--pricer", "steep"], "Windows on ARM"),
        (["--kernel", "clp"], "Linux or macOS"),
    ],
)
def test_asking_for_a_missing_kernel_says_where_it_can_be_had(run, flags, platforms):
    done = run("solve", MODEL, *flags)
    assert done.returncode == 2
    assert "is unavailable" in done.stderr
    assert platforms in done.stderr


def test_plans_are_made(run, tmp_path):
    done = run("run", CONFIGS / "flat.yaml", "--out", "out")
    assert done.returncode == 0, done.stderr
    assert "unavailable" not in done.stderr
    assert json.loads((tmp_path / "out/result.json").read_text())["layouts"]
