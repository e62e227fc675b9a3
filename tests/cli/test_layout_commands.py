import json
import signal
import subprocess
import sys

import pytest

from support import framework

pytestmark = pytest.mark.slow

FLAT = """\
name: Flat
boundary: {length: 9, width: 6}
rooms:
  - {name: Living Room, length: 5, width: 4, through: true, daylight: true}
  - {name: Bedroom, quantity: 2, length: 3.5, width: 3}
  - {name: Bathroom, length: 2.5, width: 2}
adjacencies:
  - {between: [Bedroom, Bathroom]}
"""
HEAVY = {"numba", "pyopencl", "ezdxf", "ifcopenshell", "highspy", "pyscipopt", "pygad", "fastapi"}


@pytest.fixture
def flat(tmp_path):
    (tmp_path / "flat.yaml").write_text(FLAT)
    return tmp_path / "flat.yaml"


def test_layout_writes_plans_and_says_which_wishes_were_met(flat, tmp_path):
    done = framework("layout", flat, "--count", 2, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert "adjacencies 1/1, daylight 1/1" in done.stdout
    written = {path.name for path in (tmp_path / "out/flat").glob("[!.]*")}
    assert written == {"result.json", "plan-1.svg", "plan-2.svg", "convergence.svg"}


def test_a_terminal_that_knows_only_ascii_gets_the_summary_too(flat, tmp_path):
    flat.write_text(FLAT.replace("name: Flat", "name: Büro"), encoding="utf-8")
    flags = ["--time-limit", 0.2, "--count", 1, "--out", tmp_path]
    done = framework("layout", flat, *flags, env={"PYTHONIOENCODING": "ascii"})
    assert done.stdout.startswith(r"B\xfcro: 1 plan")


def test_run_finds_the_blueprint_beside_its_config_and_takes_a_seed(flat, tmp_path):
    config = tmp_path / "job.yaml"
    config.write_text(
        "blueprint: flat.yaml\nstrategy: {auto: {effort: 0.02}}\noutputs: []\nseed: 1"
    )
    done = framework("run", config, "--seed", 7, "--out", tmp_path / "o")
    assert done.returncode == 0, done.stderr
    assert json.loads((tmp_path / "o/result.json").read_text())["seed"] == 7


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--strategy", "atuo"], "--strategy: unknown strategy 'atuo'; did you mean 'auto'?"),
        (["--format", "svg,dfx"], "--format: unknown exporter 'dfx'"),
        (["--time-limit", "nan"], "--time-limit: expected a finite number"),
        (["--boundary", "4x3"], "the rooms cannot fit"),
        (["--out", "flat.yaml/plans"], "not a writable folder"),
    ],
)
def test_a_bad_flag_exits_2_with_one_message(flat, tmp_path, flags, message):
    done = framework("layout", flat, *flags, cwd=tmp_path)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert message in done.stderr


def test_no_valid_plan_exits_1_and_leaves_earlier_results(flat, tmp_path):
    flat.write_text(FLAT.replace("width: 3}", "width: 3, min_width: 5.5}"))
    (tmp_path / "result.json").write_text("earlier")
    done = framework("layout", flat, "--time-limit", 0.3, "--out", tmp_path)
    assert done.returncode == 1
    assert "is under 5.5 m wide" in done.stderr
    assert (tmp_path / "result.json").read_text() == "earlier"


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_ctrl_c_keeps_the_best_plans_so_far(flat, tmp_path):
    command = [sys.executable, "-m", "framework", "layout", flat, "--time-limit", "600"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([*command, "--out", tmp_path], **pipes) as process:
        next(line for line in process.stderr if "best cost" in line)
        process.send_signal(signal.SIGINT)
        summary, _ = process.communicate(timeout=120)
    assert process.returncode == 0
    assert "the best so far" in summary
    assert json.loads((tmp_path / "result.json").read_text())["interrupted"]


@pytest.mark.parametrize(("command", "also"), [("--help", {"numpy"}), ("plugins", set())])
def test_help_and_listing_import_nothing_heavy(command, also):
    log = framework(command, env={"PYTHONPROFILEIMPORTTIME": "1"}).stderr
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "typer" in imported
    assert not imported & (HEAVY | also)
