"""Finds OpenCL devices, and builds each program once in a process."""

from __future__ import annotations

import threading
from contextlib import suppress
from functools import cache, lru_cache
from typing import Any

import pyopencl as cl

from framework_opencl._linker import POCL, pocl_can_link

_lock = threading.Lock()  # some drivers cannot start up, or compile, in two threads at once


def devices_of(category: str) -> list[Any]:
    """Every "CPU", "GPU" or "FPGA": real ones before emulated ones, and the largest first."""
    with _lock:
        found = [device for device in _all_devices() if _category(device) == category]
    return sorted(found, key=lambda device: (is_emulated(device), -device.global_mem_size))


def is_emulated(device: Any) -> bool:
    return any(word in device.name.lower() for word in ("simulat", "emulat"))


def why_unusable(device: Any) -> str | None:
    """Why no kernel can run on a device that is listed, and what to do about it."""
    if device.platform.name.strip() != POCL or _category(device) != "CPU":
        return None
    # PoCL's version ends in its name for the processor, which is "generic" for one that is too new.
    if device.version.strip().endswith("generic") and not _can_compile(device):
        return (
            "this PoCL cannot compile for the processor, which is newer than its LLVM: install "
            "the system's PoCL (pocl-opencl-icd on Debian and Ubuntu) or Intel's CPU runtime, "
            "and it will be used instead"
        )
    if not pocl_can_link():
        return (
            "PoCL cannot link a kernel here: it needs the linker ld and the C libraries "
            "(on Debian and Ubuntu, install gcc and libc6-dev)"
        )
    return None


def display_name(device: Any) -> str:
    return f"{device.name.strip()}, on {device.platform.name.strip()}"


def usable_memory(device: Any) -> int:
    """The bytes that the matrix may take, as one buffer, with a margin for all the rest."""
    return int(0.95 * min(device.max_mem_alloc_size, device.global_mem_size))


def build(device: Any, source: str) -> Any:
    with _lock:
        return _built(device, source)


def load(device: Any, binary: bytes) -> Any | None:
    """The program in a precompiled `binary`, or None if the driver does not take it."""
    with _lock, suppress(cl.Error):
        return cl.Program(_context(device), [device], [binary]).build()
    return None


@cache
def _all_devices() -> list[Any]:
    # Both calls raise where they have nothing to list.
    return [
        device
        for platform in _list_or_empty(cl.get_platforms)
        for device in _list_or_empty(platform.get_devices)
    ]


def _list_or_empty(listing: Any) -> list[Any]:
    try:
        return listing()
    except cl.Error:
        return []


def _category(device: Any) -> str | None:
    # Oclgrind claims every type. It runs work-groups as a GPU does, so it counts as that alone.
    if device.type & cl.device_type.GPU:
        return "GPU"
    if device.type & cl.device_type.CPU:
        return "CPU"
    is_fpga = any(word in display_name(device).lower() for word in ("fpga", "altera", "xilinx"))
    return "FPGA" if is_fpga else None


@cache
def _can_compile(device: Any) -> bool:
    try:
        build(device, "kernel void nothing() {}")
    except cl.Error:
        return False
    return True


@cache
def _context(device: Any) -> Any:
    return cl.Context([device])


@lru_cache(maxsize=16)
def _built(device: Any, source: str) -> Any:
    return cl.Program(_context(device), source).build(["-w"])
