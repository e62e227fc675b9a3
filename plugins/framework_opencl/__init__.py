"""OpenCL devices for the dictionary simplex method: CPUs, GPUs and FPGAs."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated

from typer import Option

from framework import Component, hookimpl, write_files

FRAMEWORK_API = 1


@hookimpl
def register_devices() -> list[type[Component]]:
    from framework_opencl._devices import CPU, FPGA, GPU

    return [CPU, GPU, FPGA]


@hookimpl
def register_commands() -> dict[str, Callable[..., object]]:
    return {"fpga-source": fpga_source}


def fpga_source(
    out: Annotated[Path, Option(help="The folder to write dictionary.cl into.")] = Path(),
) -> None:
    """Write the FPGA kernels as one file, for a vendor's offline compiler."""
    from framework_opencl._configurations import fpga_configuration

    write_files(out, {"dictionary.cl": fpga_configuration().source.encode()})
    print(out / "dictionary.cl")
