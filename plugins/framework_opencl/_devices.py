"""The three devices: what each looks for, and which kernels it builds there."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable
from pathlib import Path
from typing import Any, ClassVar, Literal, Self

import attrs

from framework import Context, FrameworkError, InputError, option, read_bytes
from framework.lp import Device, Dictionary, Hardware
from framework_opencl._designs import GPU_TILE, Design, cpu_design, fpga_design, gpu_design

_LARGEST_BINARY = 2**30


@attrs.frozen
class _OpenCLDevice(Device):
    requires = ("pyopencl",)
    install_with = "blueprint-framework[opencl]"

    _category: ClassVar[str]
    _remedy: ClassVar[str]

    match: str = option("", "Part of the hardware's name, to choose among several.")

    def hardware(self) -> Hardware:
        from framework_opencl._drivers import room_on, title

        found = self._find()
        return Hardware(title(found), room_on(found), self._design(found).double_precision)

    def allocate(self, rows: int, columns: int, depth: int, context: Context) -> Dictionary:
        import pyopencl as cl

        from framework_opencl._dictionary import OpenCLDictionary

        found = self._find()
        design = self._design(found)
        try:
            with context.compiling(f"the kernels of {self.name}"):
                program = self._program(found, design)
                return OpenCLDictionary(program, design, (rows, columns), depth, context.threads)
        except cl.Error as error:
            raise FrameworkError(f"{self.name} could not start on {found.name}: {error}") from error

    @abstractmethod
    def _design(self, found: Any) -> Design: ...

    def _program(self, found: Any, design: Design) -> Any:
        from framework_opencl._drivers import build

        return build(found, design.source)

    def _find(self) -> Any:
        from framework_opencl._drivers import devices_of, title, why_unusable

        candidates = devices_of(self._category)
        if not candidates:
            raise InputError(f"no OpenCL {self._category} was found: {self._remedy}")
        matching = [each for each in candidates if self.match.lower() in title(each).lower()]
        if not matching:
            names = "; ".join(map(title, candidates))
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
    _remedy = (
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

    def _design(self, found: Any) -> Design:
        if not found.double_fp_config:
            raise InputError(f"{self.name} needs double precision, which {found.name} lacks")
        lanes = min(max(found.native_vector_width_double, 2), 8)
        return cpu_design(lanes, self.block or 768, found.max_compute_units)


@attrs.frozen
class GPU(_OpenCLDevice):
    """A graphics processor through OpenCL. So far it has run on a simulator only."""

    name = "opencl-gpu"
    _category = "GPU"
    _remedy = (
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

    def _design(self, found: Any) -> Design:
        largest = found.max_work_group_size
        group = self.work_group or (128 if largest >= 128 else GPU_TILE)
        if group > largest:
            raise InputError(f"{found.name} takes work-groups of {largest} at most, not {group}")
        double = bool(found.double_fp_config) and not self.single_precision
        return gpu_design(group, double_precision=double)


@attrs.frozen
class FPGA(_OpenCLDevice):
    """An FPGA through OpenCL, with pipelined kernels. So far it has run on an emulator only."""

    name = "opencl-fpga"
    _category = "FPGA"
    _remedy = (
        "install the board's OpenCL runtime, or Intel's FPGA emulator, which is in "
        "intel-opencl-rt 2023.2.4 (see docs/devices.md)"
    )

    binary: Path | None = option(
        None, "What the vendor's compiler made of `framework fpga-source`. An emulator needs none."
    )

    def _design(self, found: Any) -> Design:
        return fpga_design()

    def _program(self, found: Any, design: Design) -> Any:
        from framework_opencl._drivers import is_imitation, load

        if self.binary is not None:
            program = load(found, read_bytes(self.binary, _LARGEST_BINARY))
            if program is not None and design.iterate in program.kernel_names.split(";"):
                return program
            fault = f"{self.binary} is not a binary of this release's kernels for {found.name}"
        elif is_imitation(found):
            return super()._program(found, design)
        else:
            fault = f"{found.name} needs a precompiled binary"
        raise InputError(
            f"{fault}: run `framework fpga-source`, compile that file with the vendor's offline "
            "compiler, and give the result as the device's `binary` option"
        )
