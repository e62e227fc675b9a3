"""Which hardware each device takes, among made-up drivers."""

import json
from types import SimpleNamespace

import pytest

from dense_problems import beale
from framework import Context, InputError, lp
from framework.cli._devices import devices
from framework_opencl._linker import POCL

cl = pytest.importorskip("pyopencl")
GPU, CPU, ACCELERATOR = cl.device_type.GPU, cl.device_type.CPU, cl.device_type.ACCELERATOR


class FakeDevice(SimpleNamespace):
    __hash__ = object.__hash__


def fake(name, kind, *, double=True, memory=2**30, platform="Acme", version="OpenCL 3.0"):
    return FakeDevice(
        name=name,
        type=kind,
        platform=SimpleNamespace(name=platform),
        version=version,
        double_fp_config=int(double),
        global_mem_size=memory,
        max_mem_alloc_size=memory // 4,
        max_work_group_size=256,
        max_compute_units=2,
        native_vector_width_double=4,
    )


@pytest.fixture
def installed(monkeypatch):
    found = []
    monkeypatch.setattr("framework_opencl._drivers._all_devices", lambda: found)
    return found


@pytest.mark.parametrize(("name", "kind"), [("cpu", GPU), ("gpu", CPU), ("fpga", ACCELERATOR)])
def test_a_missing_device_is_an_error_and_no_other_stands_in(installed, name, kind):
    installed.append(fake("Something else", kind))
    with pytest.raises(InputError, match=f"no OpenCL {name.upper()} was found: .*install"):
        lp.solve(beale(), "dictionary", device=f"opencl-{name}")


def test_the_largest_real_gpu_is_taken_unless_one_is_named(installed):
    installed += [fake("Simulator", GPU, memory=2**40), fake("Small", GPU)]
    installed.append(fake("Large", GPU, memory=2**32))
    assert lp.Device.named("opencl-gpu").hardware().name == "Large, on Acme"
    assert lp.Device.named("opencl-gpu", match="small").hardware().name == "Small, on Acme"
    with pytest.raises(InputError, match="matches 'huge'; there is: Large"):
        lp.Device.named("opencl-gpu", match="huge").hardware()


def test_a_pocl_too_old_for_the_processor_says_so_and_gives_way_to_another(installed, monkeypatch):
    def build(device, source):
        raise cl.RuntimeError("error: unknown target CPU 'generic'")

    def pocl(name, target, memory):
        version = f"OpenCL 3.0 PoCL HSTR: pthread-x86_64-unknown-linux-gnu-{target}"
        return fake(name, CPU, memory=memory, platform=POCL, version=version)

    monkeypatch.setattr("framework_opencl._drivers.build", build)
    monkeypatch.setattr("framework_opencl._drivers.pocl_can_link", lambda: True)
    installed.append(pocl("Bundled", "generic", 2**32))
    with pytest.raises(InputError, match=r"cannot compile for the processor.*pocl-opencl-icd"):
        lp.solve(beale(), "dictionary", device="opencl-cpu")
    installed.append(pocl("System", "haswell", 2**30))
    assert lp.Device.named("opencl-cpu").hardware().name.startswith("System")


def test_a_gpu_without_double_precision_is_used_in_single(installed):
    installed.append(fake("Laptop", GPU, double=False))
    assert not lp.Device.named("opencl-gpu").hardware().double_precision


def test_only_work_groups_that_fit_are_tried_or_taken(installed):
    installed.append(fake("Laptop", GPU))
    assert [each.work_group for each in lp.Device.named("opencl-gpu").variants()] == [64, 128, 256]
    with pytest.raises(InputError, match="256 at most, not 512"):
        lp.Device.named("opencl-gpu", work_group=512).hardware()


def test_a_real_board_is_never_compiled_for_on_the_spot(installed):
    installed.append(fake("Stratix FPGA board", ACCELERATOR))
    with pytest.raises(InputError, match="needs a precompiled binary: run `framework fpga-source`"):
        lp.Device.named("opencl-fpga").allocate(1, 1, 1, Context())


def test_the_list_says_what_was_found_and_how_to_get_the_rest(installed, capsys):
    installed.append(fake("Laptop", GPU, double=False))
    devices(as_json=True)
    entries = {entry["name"]: entry for entry in json.loads(capsys.readouterr().out)["devices"]}
    assert entries["numpy"]["available"]
    assert entries["opencl-gpu"]["hardware"]["name"] == "Laptop, on Acme"
    assert "pip install" in entries["opencl-cpu"]["reason"]
    devices()
    assert "opencl-gpu   Laptop, on Acme: single precision" in capsys.readouterr().out
