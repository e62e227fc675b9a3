"""Functions whose machine code runs without numba, and is compiled by several processes."""

from __future__ import annotations

import os
import pickle
import platform
import signal
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache, cached_property, partial
from pathlib import Path
from typing import Any

from framework._context import Context
from framework._jit._function import JitFunction
from framework._jit._references import References
from framework._jit._signature import Signature

_MAX_PROCESSES = 4  # each takes two seconds to start, and has its own memory
# The system, processor and pointer size. The checks before linking read only ELF files, and no
# trial can vouch for a platform where linking fails only at some addresses, as it may on ARM.
_TESTED_PLATFORMS = {("linux", "x86_64", 64)}


class StandaloneFunction(JitFunction):
    """One whose machine code runs without numba. Where that cannot be made, numba runs it."""

    @property
    def symbol(self) -> str:
        return f"{self.__wrapped__.__module__}:{self.__wrapped__.__qualname__}"

    @cached_property
    def signature(self) -> Signature:
        return Signature.of(self.__wrapped__)

    def _compile(self) -> Callable[..., Any]:
        signature = self.signature
        if address := _addresses(self.__module__).get(self.symbol):
            return signature.caller(address, self.symbol)
        return super()._compile()


def standalone_references(module: str) -> tuple[References, list[StandaloneFunction]]:
    """What a module's standalone functions refer to, and all the standalone functions in that."""
    values = vars(sys.modules[module]).values() if module in sys.modules else ()
    references = References(tuple(v for v in values if isinstance(v, StandaloneFunction)))
    return references, [f for f in references.callables if isinstance(f, StandaloneFunction)]


@cache
def _addresses(module: str) -> dict[str, int]:
    """Where a module's standalone functions are, by symbol. Empty if numba must run them."""
    here = sys.platform, platform.machine(), sys.maxsize.bit_length() + 1
    if here not in _TESTED_PLATFORMS or os.environ.get("NUMBA_DISABLE_JIT", "0") != "0":
        return {}
    from framework._jit._object_files import cached, linked

    references, functions = standalone_references(module)
    objects = cached(module, references.digest, partial(_build, module, references, functions))
    return linked(objects, [f.symbol for f in functions]) if objects and all(objects) else {}


def _build(module: str, references: References, functions: list[StandaloneFunction]) -> list[bytes]:
    """Object files that are known to link, or NEEDS_NUMBA. Empty if this run could not find out."""
    from framework._jit._object_files import NEEDS_NUMBA

    is_python = Path(sys.executable or "").name.lower().startswith("python")  # not, say, FreeCAD
    if not is_python or module == "__main__":
        return []
    with suppress(OSError, pickle.UnpicklingError, EOFError):
        objects = _compiled(module, references.digest, functions)
        return objects if all(objects) and _can_link(objects, functions) else [NEEDS_NUMBA]
    return []


def _compiled(module: str, digest: str, functions: list[StandaloneFunction]) -> list[bytes]:
    with ExitStack() as stack:
        outputs = [
            stack.enter_context(_running("_compiler", [module, digest], share)).stdout
            for share in _shares(functions, min(Context().threads, _MAX_PROCESSES))
        ]
        return [code for output in outputs if output for code in pickle.load(output)]


def _can_link(objects: list[bytes], functions: list[StandaloneFunction]) -> bool:
    with _running("_trial_link", [], functions) as process:
        process.communicate(pickle.dumps(objects))
    if process.returncode in (-signal.SIGKILL, -signal.SIGTERM):
        raise ChildProcessError("the trial was ended from outside, so it shows nothing")
    return process.returncode == 0


@contextmanager
def _running(
    script: str, arguments: list[str], functions: list[StandaloneFunction]
) -> Iterator[subprocess.Popen[bytes]]:
    """Run a module of this package in a new process, which is killed on the way out."""
    symbols = [function.symbol for function in functions]
    search_path = os.pathsep.join(map(os.path.abspath, sys.path))
    with subprocess.Popen(
        [sys.executable, "-P", "-m", f"{__package__}.{script}", *arguments, *symbols],
        env=os.environ | {"PYTHONPATH": search_path, "NUMBA_OPT": "0", "OPENBLAS_NUM_THREADS": "1"},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        start_new_session=True,  # Ctrl-C is for this process to answer
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def _shares(functions: list[StandaloneFunction], count: int) -> list[list[StandaloneFunction]]:
    """Divide the work evenly among `count` processes.

    numba translates a helper once in each process, and LLVM then takes about half as long to
    optimise it, once for each standalone function that calls it.
    """
    needs = {function: _compiled_into(function) for function in functions}

    def work(share: list[StandaloneFunction]) -> int:
        translated = _size(set().union(*(needs[function] for function in share)))
        return 2 * translated + sum(_size(needs[function]) for function in share)

    shares: list[list[StandaloneFunction]] = [[] for _ in range(count)]
    for function in sorted(functions, key=lambda function: -work([function])):
        min(shares, key=lambda share: work([*share, function])).append(function)
    return [share for share in shares if share]


def _size(functions: set[JitFunction]) -> int:
    return sum(len(function.__wrapped__.__code__.co_code) for function in functions)


def _compiled_into(root: StandaloneFunction) -> set[JitFunction]:
    reached = References(root, lambda f: f is root or not isinstance(f, StandaloneFunction))
    return {function for function in reached.callables if isinstance(function, JitFunction)}
