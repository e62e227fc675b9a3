"""Whether PoCL can link a kernel here. Where it cannot, it aborts the process that asks."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
from functools import cache
from tempfile import TemporaryDirectory

POCL = "Portable Computing Language"

_TIMEOUT_SECONDS = 60
_TRIAL = f"""
import pyopencl as cl

for platform in cl.get_platforms():
    for device in platform.get_devices():
        if platform.name.strip() == {POCL!r} and device.type & cl.device_type.CPU:
            queue = cl.CommandQueue(cl.Context([device]))
            try:
                program = cl.Program(queue.context, "kernel void nothing() {{}}").build()
            except cl.Error:  # a PoCL that cannot compile says nothing about the linker
                continue
            program.nothing(queue, (1,), (1,)).wait()
"""


@cache
def pocl_can_link() -> bool:
    """PoCL runs `ld` with the C compiler's libraries, so it can link if the C compiler can.

    Otherwise it may have a linker of its own. A trial in another process finds out, in a second.
    """
    if shutil.which("ld") and _succeeds("cc", "-shared", "-lc", "-o", "nothing.so"):
        return True
    return _succeeds(sys.executable, "-c", _TRIAL)


def _succeeds(*command: str) -> bool:
    uncached = os.environ | {"POCL_KERNEL_CACHE": "0", "PYOPENCL_NO_CACHE": "1"}
    try:
        with TemporaryDirectory() as folder:
            subprocess.run(
                command,
                cwd=folder,
                env=uncached,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=_TIMEOUT_SECONDS,
                check=True,
            )
    except (OSError, subprocess.SubprocessError):
        return False
    return True
