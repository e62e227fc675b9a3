"""The host's side of a dictionary that lives on an OpenCL device."""

from __future__ import annotations

import math
from typing import Any, Literal

import numpy as np
import pyopencl as cl
from numpy.typing import NDArray

from framework import InputError
from framework.lp import Batch, Dictionary, Outcome, Vertex
from framework_opencl._configurations import KernelConfiguration

Array = NDArray[np.float64]

# These mirror the enums of the kernels.
_WEIGHTS, _KEPT, _TABLE_ROWS = 4, 22, 26
_PENDING, _STATUS_ENTRIES = 4, 5
_REASONS: tuple[Literal["limit", "no candidate", "no bound", "small pivot"], ...] = (
    "limit",
    "no candidate",
    "no bound",
    "small pivot",
)
_PAGE = 4096


class OpenCLDictionary(Dictionary):
    """The matrix stays on the device. A batch copies only the vertex there and back.

    With a pricer that the kernels do not implement, the host iterates and holds the pending pivots,
    and the device only applies them.
    """

    pricers = ("dantzig", "devex", "steepest", "bland")

    def __init__(
        self,
        program: Any,
        config: KernelConfiguration,
        shape: tuple[int, int],
        depth: int,
        threads: int,
    ) -> None:
        self._shape = shape
        self._padded = height, width = tuple(map(_pad, shape, config.tile))
        self._depth = min(depth, config.max_depth or depth)
        self._real = np.dtype(np.float64 if config.double_precision else np.float32)
        self._queue = cl.CommandQueue(program.context)
        self._refuse_too_large()

        self._U = np.zeros((self._depth, height), self._real)
        self._V = np.zeros((self._depth, width), self._real)
        self._table = np.zeros((_TABLE_ROWS, width + height), self._real)
        self._table[[_WEIGHTS, _KEPT]] = 1
        self._status = np.zeros(_STATUS_ENTRIES, np.int32)
        self._matrix = self._matrix_buffer(height * width * self._real.itemsize)
        self._arrays = self._U, self._V, self._table, self._status
        flags = cl.mem_flags.READ_WRITE | cl.mem_flags.COPY_HOST_PTR
        self._buffers = [cl.Buffer(program.context, flags, hostbuf=a) for a in self._arrays]

        self._arguments = (self._matrix, *self._buffers, np.int32(height), np.int32(width))
        self._group, self._grid = (config.group,), config.grid(height, width, threads)
        self._iterate, self._apply = cl.Kernel(program, config.iterate), cl.Kernel(program, "apply")
        self._apply.set_args(*self._arguments, *map(np.int32, config.apply_arguments))
        # An empty batch, since drivers finish compiling at the first launch.
        self._enqueue(Batch("devex", False, 0, 0, 0, 0), pairs=1)
        self._queue.finish()

    def write(self, first: int, rows: Array) -> None:
        self._forget_pending()
        is_last = first + len(rows) == self._shape[0]
        height = self._padded[0] - first if is_last else len(rows)
        width, real, flags = self._padded[1], self._real, cl.map_flags.WRITE_INVALIDATE_REGION
        block, _ = cl.enqueue_map_buffer(
            self._queue, self._matrix, flags, first * width * real.itemsize, (height, width), real
        )
        with block.base:  # mapped, so that a CPU's matrix is written in place
            block[: len(rows), : self._shape[1]] = rows
            block[len(rows) :] = block[:, self._shape[1] :] = 0

    def row(self, i: int) -> Array:
        line, k = np.empty(self._padded[1], self._real), self._status[_PENDING]
        cl.enqueue_copy(self._queue, line, self._matrix, src_offset=i * line.nbytes)
        line *= self._table[_KEPT, : len(line)] * self._table[_KEPT, len(line) + i]
        return (line + self._U[:k, i] @ self._V[:k])[: self._shape[1]].astype(np.float64)

    def column(self, j: int) -> Array:
        (height, width), size = self._padded, self._real.itemsize
        line, k = np.empty(height, self._real), self._status[_PENDING]
        cl.enqueue_copy(
            self._queue,
            line,
            self._matrix,
            buffer_origin=(j * size, 0),
            host_origin=(0, 0),
            region=(size, height),
            buffer_pitches=(width * size,),
            host_pitches=(size,),
        )
        line *= self._table[_KEPT, width:] * self._table[_KEPT, j]
        return (line + self._V[:k, j] @ self._U[:k])[: self._shape[0]].astype(np.float64)

    def pivot(self, i: int, j: int, u: Array, v: Array) -> None:
        k = self._status[_PENDING]
        self._table[_KEPT, [j, self._padded[1] + i]] = self._U[:k, i] = self._V[:k, j] = 0
        self._U[k, : len(u)], self._V[k, : len(v)] = u, v
        self._status[_PENDING] += 1
        if self._status[_PENDING] == self._depth:
            self._apply_pending()

    def iterate(self, vertex: Vertex, batch: Batch) -> Outcome:
        if self._status[_PENDING]:
            self._apply_pending()
        arrays: list[Any] = [*vertex[:-1], *vertex.sketch]
        n, width = self._shape[1], self._padded[1]
        table, status = self._table[: len(arrays)], np.zeros_like(self._status)
        basic = slice(width, width + self._shape[0])
        for row, array in zip(table, arrays, strict=True):
            row[:n], row[basic] = array[:n], array[n:]
        pairs = list(zip((table, status), self._buffers[-2:], strict=True))
        # The events are kept, since dropping one waits for its copy.
        events = [cl.enqueue_copy(self._queue, to, data, is_blocking=False) for data, to in pairs]
        self._enqueue(batch, math.ceil(batch.iterations / self._depth))
        events += [cl.enqueue_copy(self._queue, *pair, is_blocking=False) for pair in pairs]
        cl.wait_for_events(events)
        for row, array in zip(table, arrays, strict=True):
            array[:n], array[n:] = row[:n], row[basic]
        reason, iterations, i, j = status[:_PENDING].tolist()
        return Outcome(_REASONS[reason], iterations, i, j)

    def close(self) -> None:
        self._queue.finish()
        for buffer in (self._matrix, *self._buffers):
            buffer.release()

    def _enqueue(self, batch: Batch, pairs: int) -> None:
        counts = self._depth, batch.dual, self.pricers.index(batch.pricer), batch.iterations
        limits = batch.tolerance, batch.zero, batch.least_pivot
        self._iterate.set_args(
            *self._arguments, *map(np.int32, counts), *map(self._real.type, limits)
        )
        for _ in range(pairs):
            cl.enqueue_nd_range_kernel(self._queue, self._iterate, self._group, self._group)
            cl.enqueue_nd_range_kernel(self._queue, self._apply, *self._grid)

    def _apply_pending(self) -> None:
        for buffer, array in zip(self._buffers, self._arrays, strict=True):
            cl.enqueue_copy(self._queue, buffer, array)
        cl.enqueue_nd_range_kernel(self._queue, self._apply, *self._grid)
        self._forget_pending()

    def _forget_pending(self) -> None:
        self._status[_PENDING], self._table[_KEPT] = 0, 1

    def _matrix_buffer(self, size: int) -> Any:
        context, flags = self._queue.context, cl.mem_flags.READ_WRITE
        if self._queue.device.type != cl.device_type.CPU:
            return cl.Buffer(context, flags, size)
        # NumPy asks for huge pages, without which each entry of a column is a page-table walk.
        memory = np.empty(size + _PAGE, np.uint8)
        aligned = memory[-memory.ctypes.data % _PAGE :][:size]
        return cl.Buffer(context, flags | cl.mem_flags.USE_HOST_PTR, hostbuf=aligned)

    def _refuse_too_large(self) -> None:
        """The kernel has checked the size, but padding adds much to a very thin problem."""
        device, (height, width) = self._queue.device, self._padded
        entries = height * width, (self._depth + _TABLE_ROWS) * (height + width)
        sizes = [count * self._real.itemsize for count in entries]
        max_variables = 2**24 if self._real == np.float32 else 2**30  # indices are stored as floats
        if (
            max(sizes) > device.max_mem_alloc_size
            or sum(sizes) > device.global_mem_size
            or height + width > max_variables
        ):
            rows, columns = self._shape
            raise InputError(
                f"a dictionary of {rows:,} by {columns:,} is too large for {device.name}"
            )


def _pad(size: int, unit: int) -> int:
    """The next odd multiple: lines a power of two apart would share cache sets and memory banks."""
    return (math.ceil(size / unit) | 1) * unit
