"""The three devices: what each looks for, and which kernels it builds there."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable
from pathlib import Path
from typing import Any, ClassVar, Literal, Self

import attrs

from framework import Context, FrameworkError, InputError, option, read_bytes
from framework.lp import Device, Dictionary, Hardware
from framework_opencl._configurations import (
    GPU_TILE,
    KernelConfiguration,
    cpu_configuration,
    fpga_configuration,
    gpu_configuration,
)

_MAX_BINARY_BYTES = 2**30


@attrs.frozen
class _OpenCLDevice(Device):
    requires = ("pyopencl",)
    install_with = "blueprint-framework[opencl]"

    _category: ClassVar[str]
    _install_hint: ClassVar[str]

    match: str = option("", "Part of the hardware's name, to choose among several.")

    def hardware(self) -> Hardware:
        from framework_opencl._drivers import display_name, usable_memory

        device = self._find()
        return Hardware(
            display_name(device),
            usable_memory(device),
            self._configuration(device).double_precision,
        )

    def allocate(self, rows: int, columns: int, depth: int, context: Context) -> Dictionary:
        import pyopencl as cl

        from framework_opencl._dictionary import OpenCLDictionary

        device = self._find()
        config = self._configuration(device)
        try:
            with context.compiling(f"the kernels of {self.name}"):
                program = self._program(device, config)
                return OpenCLDictionary(program, config, (rows, columns), depth, context.threads)
        except cl.Error as error:
            raise FrameworkError(
                f"{self.name} could not start on {device.name}: {error}"
            ) from error

    @abstractmethod
    def _configuration(self, device: Any) -> KernelConfiguration: ...

    def _program(self, device: Any, config: KernelConfiguration) -> Any:
        from framework_opencl._drivers import build

        return build(device, config.source)

    def _find(self) -> Any:
        from framework_opencl._drivers import devices_of, display_name, why_unusable

        candidates = devices_of(self._category)
        if not candidates:
            raise InputError(f"no OpenCL {self._category} was found: {self._install_hint}")
        matching = [each for each in candidates if self.match.lower() in display_name(each).lower()]
        if not matching:
            names = "; ".join(map(display_name, candidates))
            raise InputError(
                f"no OpenCL {self._category} matches {self.match!r}; there is: {names}"
            )
        reasons = []
        for candidate in matching:
            if (reason := why_unusable(candidate)) is None:
                return candidate
            reasons.append(reason)
        raise InputError("; ".join(dict.fromkeys(reasons)))


@attrs.frozen
class CPU(_OpenCLDevice):
    """The host's cores through OpenCL, with kernels vectorised and blocked for the cache."""

    name = "opencl-cpu"
    _category = "CPU"
    _install_hint = (
        'pip install "blueprint-framework[opencl]" brings a runtime on x86-64 Linux; elsewhere '
        "install PoCL (pocl-opencl-icd on Debian and Ubuntu) or Intel's CPU runtime"
    )

    block: int | None = option(
        None,
        "The columns that a work-group updates at a time. Left out, it is tuned.",
        minimum=1,
        maximum=2**16,
    )

    def variants(self) -> Iterable[Self]:
        return [self] if self.block else [attrs.evolve(self, block=n) for n in (384, 768, 1536)]

    def _configuration(self, device: Any) -> KernelConfiguration:
        if not device.double_fp_config:
            raise InputError(f"{self.name} needs double precision, which {device.name} lacks")
        lanes = min(max(device.native_vector_width_double, 2), 8)
        return cpu_configuration(lanes, self.block or 768, device.max_compute_units)


@attrs.frozen
class GPU(_OpenCLDevice):
    """A graphics processor through OpenCL. So far it has run on a simulator only."""

    name = "opencl-gpu"
    _category = "GPU"
    _install_hint = (
        "install the OpenCL driver of its maker (NVIDIA's driver, AMD's ROCm, intel-opencl-icd "
        "or mesa-opencl-icd)"
    )

    work_group: Literal[32, 64, 128, 256, 512, 1024] | None = option(
        None, "The work-items in a group. Left out, it is tuned."
    )
    single_precision: bool = option(
        False, "Work in single precision and finish on the host, even if it has double."
    )

    def variants(self) -> Iterable[Self]:
        largest = self._find().max_work_group_size
        sizes: list[Any] = [size for size in (64, 128, 256, 512) if size <= largest]
        if self.work_group or not sizes:
            return [self]
        return [attrs.evolve(self, work_group=size) for size in sizes]

    def _configuration(self, device: Any) -> KernelConfiguration:
        largest = device.max_work_group_size
        group = self.work_group or (128 if largest >= 128 else GPU_TILE)
        if group > largest:
            raise InputError(f"{device.name} takes work-groups of {largest} at most, not {group}")
        double = bool(device.double_fp_config) and not self.single_precision
        return gpu_configuration(group, double_precision=double)


@attrs.frozen
class FPGA(_OpenCLDevice):
    """An FPGA through OpenCL, with pipelined kernels. So far it has run on an emulator only."""

    name = "opencl-fpga"
    _category = "FPGA"
    _install_hint = (
        "install the board's OpenCL runtime, or Intel's FPGA emulator, which is in "
        "intel-opencl-rt 2023.2.4 (see docs/devices.md)"
    )

    binary: Path | None = option(
        None, "What the vendor's compiler made of `framework fpga-source`. An emulator needs none."
    )

    def _configuration(self, device: Any) -> KernelConfiguration:
        return fpga_configuration()

    def _program(self, device: Any, config: KernelConfiguration) -> Any:
        from framework_opencl._drivers import is_emulated, load

        if self.binary is not None:
            program = load(device, read_bytes(self.binary, _MAX_BINARY_BYTES))
            if program is not None and config.iterate in program.kernel_names.split(";"):
                return program
            fault = f"{self.binary} is not a binary of this release's kernels for {device.name}"
        elif is_emulated(device):
            return super()._program(device, config)
        else:
            fault = f"{device.name} needs a precompiled binary"
        raise InputError(
            f"{fault}: run `framework fpga-source`, compile that file with the vendor's offline "
            "compiler, and give the result as the device's `binary` option"
        )
