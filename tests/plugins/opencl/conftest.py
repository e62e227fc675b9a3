"""Each runtime gets a process of its own: a loader reads its settings only once."""

import importlib.util
import sys
from pathlib import Path

import pytest

from support import missing

OCLGRIND = Path("/usr/lib/oclgrind/liboclgrind-rt-icd.so")
EMULATOR = Path(sys.prefix, "fpga-emulator")


@pytest.fixture
def pocl(tmp_path):
    """The environment for the CPU runtime, which is found without help."""
    if importlib.util.find_spec("pyopencl") is None:
        missing('PyOpenCL is not installed: pip install "blueprint-framework[opencl]"')
    from framework import InputError, lp

    try:
        lp.Device.named("opencl-cpu").hardware()
    except InputError as error:
        missing(str(error))
    return {"FRAMEWORK_CACHE": str(tmp_path)}


@pytest.fixture
def oclgrind(pocl, tmp_path):
    if not OCLGRIND.exists():
        missing("Oclgrind is not installed: run .ci/opencl")
    (tmp_path / "oclgrind.icd").write_text(f"{OCLGRIND}\n")
    return pocl | {
        "OCL_ICD_VENDORS": str(tmp_path),
        "OCLGRIND_DATA_RACES": "1",
        "OCLGRIND_LOG": str(tmp_path / "oclgrind.log"),
        "PYOPENCL_NO_CACHE": "1",
    }


@pytest.fixture
def emulator(pocl):
    if not (EMULATOR / "vendors/emulator.icd").exists():
        missing("Intel's FPGA emulator is not installed: run .ci/opencl")
    return pocl | {
        "OCL_ICD_VENDORS": str(EMULATOR / "vendors"),
        "LD_LIBRARY_PATH": str(EMULATOR / "lib"),
    }
