"""The kernels for each kind of hardware: their source, tile sizes and work-group sizes."""

from __future__ import annotations

import hashlib
from collections.abc import Callable
from importlib.resources import files
from typing import NamedTuple

Sizes = tuple[int, ...]

GPU_TILE = 32
_FPGA_DEPTH = 32


class KernelConfiguration(NamedTuple):
    source: str
    tile: tuple[int, int]
    """The rows and the columns of the matrix are padded to multiples of these."""
    grid: Callable[[int, int, int], tuple[Sizes, Sizes]]
    """The global and local sizes of `apply`, from the padded rows and columns and the threads."""
    group: int = 1
    """The work-items of `iterate`."""
    double_precision: bool = True
    max_depth: int | None = None
    iterate: str = "iterate"
    """The name of the kernel that iterates."""
    apply_arguments: Sizes = ()
    """Further arguments of `apply`, after those that it takes on all hardware."""


def cpu_configuration(lanes: int, block: int, cores: int) -> KernelConfiguration:
    """`lanes` doubles fit in a register, and a cache block is about `block` columns wide."""
    # A tile takes 24 of AVX-512's 32 registers, or 12 of the 16 that narrower units have.
    rows, packs = (8 if lanes >= 8 else 4), 3
    source = _source("cpu", "double", lanes, TILE_ROWS=rows, TILE_PACKS=packs)
    tile, tiles = (max(rows, lanes), packs * lanes), max(1, block // (packs * lanes))

    def grid(_: int, __: int, threads: int) -> tuple[Sizes, Sizes]:
        # A runtime schedules several groups at a time, so it takes many to keep every core busy.
        return (32 * cores if threads >= cores else threads,), (1,)

    return KernelConfiguration(source, tile, grid, apply_arguments=(tiles,))


def gpu_configuration(group: int, *, double_precision: bool) -> KernelConfiguration:
    bands = group // GPU_TILE

    def grid(rows: int, columns: int, _: int) -> tuple[Sizes, Sizes]:
        return (columns, rows // GPU_TILE * bands), (GPU_TILE, bands)

    real = "double" if double_precision else "float"
    source = _source("gpu", real, 1, GROUP=group, TILE=GPU_TILE)
    return KernelConfiguration(source, (GPU_TILE, GPU_TILE), grid, group, double_precision)


def fpga_configuration() -> KernelConfiguration:
    lanes = 4
    source = _source("fpga", "double", lanes, DEPTH=_FPGA_DEPTH, SPAN=64)
    # The hash in the name lets us refuse a binary that was compiled from other source.
    name = f"iterate_{hashlib.sha256(source.encode()).hexdigest()[:8]}"
    source = f"#define iterate {name}\n{source}"
    return KernelConfiguration(
        source, (lanes, lanes), lambda *_: ((1,), (1,)), max_depth=_FPGA_DEPTH, iterate=name
    )


def _source(hardware: str, real: str, lanes: int, **sizes: int) -> str:
    """The source as one string, which needs no include path and no compiler option."""
    macros = {
        "REAL": real,
        "PACK": f"{real}{lanes}" if lanes > 1 else real,
        "LANES": lanes,
        **sizes,
    }
    folder = files("framework_opencl") / "kernels"
    names = "types", hardware, "pivoting", "choosing", "simplex"
    parts = [(folder / f"{name}.cl").read_text("utf-8") for name in names]
    return "\n".join(["".join(f"#define {key} {value}\n" for key, value in macros.items()), *parts])
