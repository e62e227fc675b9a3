import json
import signal
import subprocess
import sys

import pytest

from framework import lp
from support import CONFIGS, framework, shared

pytestmark = pytest.mark.slow

REBAR = CONFIGS / "inputs" / "rebar.mps"


def test_solve_prints_one_json_object_and_warns_on_the_side(tmp_path):
    model = tmp_path / "whole.lp"
    model.write_text("max\n x\nst\n 2 x <= 3\ngeneral\n x\nend\n")
    done = framework("solve", model, "--json", "--pricer", "steep", "--out", tmp_path / "out")
    result = json.loads(done.stdout)
    assert done.returncode == 0
    assert (result["status"], result["objective"], result["kernel"]) == ("optimal", 1.5, "soplex")
    assert {"iterations", "seconds"} <= set(result)
    assert "relaxation" in done.stderr
    assert (tmp_path / "out" / "solution.csv").exists()


def test_a_proof_of_infeasibility_is_an_answer_that_names_the_rows(tmp_path):
    model = tmp_path / "clash.lp"
    model.write_text("min\n x\nst\n low: x + y <= 1\n idle: x - y <= 9\n high: x + y >= 2\nend\n")
    done = framework("solve", model)
    assert done.returncode == 0
    assert "infeasible" in done.stdout
    assert "together: low, high" in done.stdout


def test_a_limit_is_reported_and_exits_with_1():
    done = framework("solve", REBAR, "--time-limit", "1e-9", "--json")
    assert (done.returncode, json.loads(done.stdout)["status"]) == (1, "time_limit")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([REBAR.with_name("rebars.mps")], "did you mean 'rebar.mps'"),
        ([REBAR, "--kernel", "soplex", "--pricer", "bland"], "--pricer: the pricer 'bland' serves"),
    ],
)
def test_bad_input_exits_with_2(arguments, message):
    done = framework("solve", *arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr


@pytest.mark.parametrize(("config", "objective"), [("lp", 157_375), ("multipath", 160)])
def test_the_example_configs_run_without_floor_plan_code(config, objective, tmp_path):
    arguments = ("run", CONFIGS / f"{config}.yaml", "--out", tmp_path, "--seed", 3)
    done = framework(*arguments, env={"PYTHONPROFILEIMPORTTIME": "1"})
    assert done.returncode == 0
    saved = json.loads((tmp_path / "result.json").read_text())
    assert saved["objective"] == pytest.approx(objective)
    assert "framework.lp" in done.stderr
    assert "framework.layout" not in done.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send one process a Ctrl-C")
def test_ctrl_c_stops_a_long_race():
    model = shared("lp/netlib/dfl001.mps.gz")
    command = [sys.executable, "-X", "importtime", "-m", "framework", "solve", model, "--json"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as run:
        next(line for line in run.stderr if "framework_highs._session" in line)
        run.send_signal(signal.SIGINT)
        output, errors = run.communicate(timeout=60)
    assert (run.returncode, json.loads(output)["status"]) == (1, "cancelled")
    assert "Traceback" not in errors


def test_a_tolerance_out_of_range_names_its_flag():
    done = framework("solve", REBAR, "--tolerance", 0)
    assert done.returncode == 2
    assert "--tolerance: must be at least 1e-12" in done.stderr


def test_solve_explains_a_conflict_and_saves_it_as_a_model(tmp_path):
    model = tmp_path / "clash.lp"
    model.write_text("min\n x\nst\n cap: x + y <= 1\n idle: x - y <= 9\nbounds\n y >= 2\nend\n")
    done = framework("solve", model, "--conflict", "--ranges", "--out", tmp_path)
    assert {"row cap <= 1", "bound x >= 0", "bound y >= 2"} <= set(words_of(done.stdout))
    saved = json.loads((tmp_path / "result.json").read_text())
    assert saved["conflict"] == {"rows": {"cap": "upper"}, "bounds": {"x": "lower", "y": "lower"}}
    assert lp.solve(lp.read(tmp_path / "conflict.lp")).status == "infeasible"


def test_solve_prints_ranges():
    done = framework("solve", CONFIGS / "inputs" / "precast.lp", "--ranges")
    assert {"north_tower 520 480 to inf", "school 110 85 to 125"} <= set(words_of(done.stdout))


def words_of(output):
    return [" ".join(line.split()) for line in output.splitlines()]


def test_a_small_solve_does_without_the_slow_imports():
    done = framework("solve", REBAR, env={"PYTHONPROFILEIMPORTTIME": "1"})

    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "Objective  160" in done.stdout
    assert "highspy" in imported
    assert not imported & {"scipy", "numba", "shapely", "rich.progress"}
