"""The same suite on PoCL, on Oclgrind with race detection, and on Intel's FPGA emulator."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support import CONFIGS, ROOT, framework, missing

pytestmark = pytest.mark.slow


def python(*arguments, env):
    command = [sys.executable, *map(str, arguments)]
    run = subprocess.run(command, cwd=ROOT, env=os.environ | env, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr
    return run.stdout


def pass_suite(device, env):
    suite, env = (
        Path(__file__).with_name("suite.py"),
        env | {"DEVICE_UNDER_TEST": json.dumps(device)},
    )
    report = python("-m", "pytest", "-q", "-p", "no:cacheprovider", suite, env=env)
    assert "skipped" not in report


def test_the_cpu_kernels_pass_on_pocl(pocl):
    pass_suite({"opencl-cpu": {"block": 48}}, pocl)


@pytest.mark.parametrize("linker", [None, "#!/bin/sh\nexit 1\n"], ids=["missing", "failing"])
def test_without_a_linker_auto_takes_numpy_and_the_device_says_why(pocl, tmp_path, linker):
    if linker:
        (tmp_path / "ld").write_text(linker)
        (tmp_path / "ld").chmod(0o755)
    script = """
import numpy as np
from framework import InputError, lp

A = np.random.default_rng(0).random((1000, 1000))
A[0] = 2
problem = lp.LinearProgram(-np.ones(1000), A, row_upper=1)
print(lp.solve(problem).options["device"])
try:
    lp.solve(problem, device="opencl-cpu")
except InputError as error:
    print(error)
"""
    env = pocl | {"PATH": str(tmp_path), "POCL_CACHE_DIR": str(tmp_path)}
    device, *refusal = python("-c", script, env=env).splitlines()
    if device == "opencl-cpu":
        pytest.skip("this CPU runtime does not look for its linker on the PATH")
    assert device == "numpy"
    assert "needs the linker ld" in refusal[0]


def test_a_linker_without_a_compiler_beside_it_is_enough(pocl, tmp_path):
    (tmp_path / "ld").symlink_to(shutil.which("ld") or missing("ld is not installed"))
    listing = framework("devices", "--json", env=pocl | {"PATH": str(tmp_path)})
    entries = {entry["name"]: entry for entry in json.loads(listing.stdout)["devices"]}
    assert entries["opencl-cpu"]["available"]


@pytest.mark.parametrize(
    "options", [{"work_group": 64}, {"work_group": 32, "single_precision": True}], ids=str
)
def test_the_gpu_kernels_pass_on_oclgrind_with_no_race_or_stray_access(oclgrind, options):
    pass_suite({"opencl-gpu": {"match": "oclgrind", **options}}, oclgrind)
    assert Path(oclgrind["OCLGRIND_LOG"]).read_text() == ""


def test_oclgrind_does_notice_a_missing_barrier(oclgrind):
    script = """
from framework import lp
from framework_opencl import _configurations as kernels

source = kernels._source
kernels._source = lambda *a, **k: source(*a, **k).replace("define sync() b", "define sync() //")
problem = lp.LinearProgram([-1, -2], [[1, 1], [1, 3]], row_upper=[2, 3])
lp.solve(problem, "dictionary", device={"opencl-gpu": {"match": "oclgrind"}}, iteration_limit=1)
"""
    python("-c", script, env=oclgrind)
    assert "data race" in Path(oclgrind["OCLGRIND_LOG"]).read_text()


def test_the_fpga_kernels_pass_on_the_emulator(emulator):
    pass_suite("opencl-fpga", emulator)


def run_with_binary(content, folder, env):
    (folder / "dictionary.aocx").write_bytes(content)
    device = {"opencl-fpga": {"binary": "dictionary.aocx"}}
    model = str(CONFIGS / "inputs/radiotherapy.lp.gz")
    config = {"model": model, "kernel": {"dictionary": {"device": device}}}
    (folder / "job.yaml").write_text(json.dumps(config))
    return framework("run", "job.yaml", cwd=folder, env=env)


def compile_offline(source, env):
    script = """
import pathlib, sys, pyopencl as cl
path = pathlib.Path(sys.argv[1])
(device,) = [d for p in cl.get_platforms() for d in p.get_devices() if "FPGA" in d.name]
program = cl.Program(cl.Context([device]), path.read_text()).build()
path.with_suffix(".bin").write_bytes(program.binaries[0])
"""
    python("-c", script, source, env=env)
    return source.with_suffix(".bin").read_bytes()


def test_a_binary_compiled_from_the_exported_source_is_loaded(emulator, tmp_path):
    assert framework("fpga-source", "--out", tmp_path).returncode == 0
    run = run_with_binary(compile_offline(tmp_path / "dictionary.cl", emulator), tmp_path, emulator)
    assert run.returncode == 0, run.stderr
    assert "optimal" in run.stdout


@pytest.mark.parametrize("content", [b"", b"not a binary", None], ids=["empty", "text", "other"])
def test_any_other_binary_is_refused(emulator, tmp_path, content):
    if content is None:
        (tmp_path / "other.cl").write_text("kernel void apply() {}")
        content = compile_offline(tmp_path / "other.cl", emulator)
    run = run_with_binary(content, tmp_path, emulator)
    assert run.returncode == 2
    assert "is not a binary of this release's kernels" in run.stderr


def test_the_list_of_devices_calls_the_simulator_a_gpu_and_nothing_else(oclgrind):
    entries = json.loads(framework("devices", "--json", env=oclgrind).stdout)["devices"]
    simulated = [e["name"] for e in entries if "Oclgrind" in str(e["hardware"])]
    assert simulated == ["opencl-gpu"]
