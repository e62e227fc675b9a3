"""The devices that need a runtime of their own. The others are in ../test_conformance.py."""

import pytest

from support import framework


@pytest.mark.slow
@pytest.mark.parametrize(
    ("device", "runtime"), [("opencl-gpu", "oclgrind"), ("opencl-fpga", "emulator")]
)
def test_a_simulated_device_conforms(device, runtime, request, tmp_path):
    environment = request.getfixturevalue(runtime)
    done = framework("check", device, "--examples", 4, cwd=tmp_path, env=environment)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "0 failed, 0 skipped" in done.stdout
