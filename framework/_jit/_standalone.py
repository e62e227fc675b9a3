"""Functions whose machine code runs without numba, and is compiled by several processes."""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import cache, cached_property, partial
from pathlib import Path
from typing import Any

from framework._context import Context
from framework._jit._function import JitFunction
from framework._jit._references import References
from framework._jit._signature import Signature

_MOST_PROCESSES = 4  # each takes two seconds to start, and has its own memory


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
    if os.environ.get("NUMBA_DISABLE_JIT", "0") != "0":
        return {}
    from framework._jit._object_files import cached, linked

    references, functions = standalone_references(module)
    objects = cached(module, references.digest, partial(_compile, module, references, functions))
    return linked(objects, (f.symbol for f in functions)) if objects and all(objects) else {}


def _compile(
    module: str, references: References, functions: list[StandaloneFunction]
) -> list[bytes]:
    """An object file for each function, or none if a process failed. numba will then say why."""
    is_python = Path(sys.executable or "").name.lower().startswith("python")  # not, say, FreeCAD
    if not is_python or module == "__main__":
        return []
    command = [sys.executable, "-P", "-m", "framework._jit._compiler", module, references.digest]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
    environment |= {"NUMBA_OPT": "0", "OPENBLAS_NUM_THREADS": "1"}
    with ExitStack() as stack, suppress(OSError, pickle.UnpicklingError, EOFError):
        outputs = []
        for share in _shares(functions, min(Context().threads, _MOST_PROCESSES)):
            process = subprocess.Popen(
                [*command, *(function.symbol for function in share)],
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                start_new_session=True,  # Ctrl-C is for this process to answer
            )
            stack.enter_context(process)
            stack.callback(process.kill)
            outputs.append(process.stdout)
        return [code for output in outputs if output for code in pickle.load(output)]
    return []


def _shares(functions: list[StandaloneFunction], count: int) -> list[list[StandaloneFunction]]:
    """Divide the work evenly. A function that two in one share both call is compiled once."""
    needs = {function: _compiled_into(function) for function in functions}

    def work(share: list[StandaloneFunction]) -> int:
        needed = set().union(*(needs[function] for function in share))
        return sum(len(function.__wrapped__.__code__.co_code) for function in needed)

    shares: list[list[StandaloneFunction]] = [[] for _ in range(count)]
    for function in sorted(functions, key=lambda function: -work([function])):
        min(shares, key=lambda share: work([*share, function])).append(function)
    return [share for share in shares if share]


def _compiled_into(root: StandaloneFunction) -> set[JitFunction]:
    reached = References(root, lambda f: f is root or not isinstance(f, StandaloneFunction))
    return {function for function in reached.callables if isinstance(function, JitFunction)}
