"""The process that compiles standalone functions: `python -m ... MODULE DIGEST SYMBOL...`.

It writes a pickled list of object files. An empty one stands for a function that needs numba.
"""

from __future__ import annotations

import ctypes
import gc
import importlib
import inspect
import pickle
import re
import signal
import sys
from contextlib import redirect_stdout
from typing import Any

import llvmlite.binding as llvm
from llvmlite import ir

from framework._jit._function import register
from framework._jit._object_files import target_machine
from framework._jit._signature import HIDDEN_PARAMETERS
from framework._jit._standalone import StandaloneFunction, standalone_references

_C_LIBRARY = re.compile(r"llvm\..*|a?(sin|cos|tan)h?|atan2|sqrt|cbrt|exp|log|pow|fmod|hypot")


def main(module: str, digest: str, *symbols: str) -> list[bytes]:
    importlib.import_module(module)
    references, functions = standalone_references(module)
    if references.digest != digest:
        sys.exit("the code on disk is not the code that is running")
    _skip_wasted_work()
    for function in functions:
        _declare(function)
    register(references)
    known = {function.symbol for function in functions}
    return [_object_file(f, known) for f in functions if f.symbol in symbols]


def _skip_wasted_work() -> None:
    """Halves the time. These names are private, but should they change, only that gain is lost."""
    from numba.core import codegen, types

    # numba optimises and assembles each function with all that it calls. Once at the end will do.
    for step in ("_optimize_functions", "_optimize_final_module", "_finalize_specific"):
        setattr(codegen.JITCodeLibrary, step, lambda *arguments: None)
    # Each of its passes describes the arguments to listeners, field by field.
    types.Record.__repr__ = types.Record.__str__ = lambda record: record.name


def _numba_signature(function: StandaloneFunction) -> Any:
    import numba

    plain = {int: numba.int64, float: numba.float64, bool: numba.boolean, None: numba.void}
    parameters, result = function.signature
    return plain[result](*(plain.get(kind) or numba.from_dtype(kind) for kind in parameters))


def _declare(function: StandaloneFunction) -> None:
    """Compile calls to this function as calls to its symbol, which the loader resolves."""
    from numba.extending import lower_builtin, type_callable

    signature, symbol = _numba_signature(function), function.symbol

    def typer(*arguments: Any, **keywords: Any) -> Any:
        return signature

    @lower_builtin(function, *signature.args)
    def call(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        convention, types = context.call_conv, (signature.return_type, signature.args)
        callee = builder.module.globals.get(symbol) or ir.Function(
            builder.module, convention.get_function_type(*types), symbol
        )
        status, result = convention.call_function(builder, callee, *types, arguments)
        with builder.if_then(status.is_error, likely=False):
            convention.return_status_propagate(builder, status)
        return result

    vars(typer)["__signature__"] = inspect.signature(function)
    type_callable(function)(lambda context: typer)
    function.is_registered = True
    llvm.add_symbol(symbol, ctypes.cast(ctypes.pythonapi.Py_FatalError, ctypes.c_void_p).value)


def _object_file(function: StandaloneFunction, known: set[str]) -> bytes:
    import numba

    signature = _numba_signature(function)
    options = function.targetoptions | {"no_cpython_wrapper": True}
    compiled = numba.njit(signature, **options)(function.__wrapped__)
    module, machine = llvm.parse_assembly(compiled.inspect_llvm(signature.args)), target_machine()
    defined = [value for value in _globals(module) if not value.is_declaration]
    (entry,) = (f for f in defined if f.is_function and f.linkage == llvm.Linkage.external)
    if len(list(entry.arguments)) != len(signature.args) + HIDDEN_PARAMETERS:
        return b""
    for value in defined:
        value.linkage = "internal"
    entry.name, entry.linkage = function.symbol, "external"
    passes = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(speed_level=2))
    passes.getModulePassManager().run(module, passes)
    needed = {value.name for value in _globals(module) if value.is_declaration} - known
    return machine.emit_object(module) if all(map(_C_LIBRARY.fullmatch, needed)) else b""


def _globals(module: Any) -> list[Any]:
    return [*module.functions, *module.global_variables]


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.disable()
    with redirect_stdout(sys.stderr):
        objects = main(*sys.argv[1:])
    pickle.dump(objects, sys.stdout.buffer)
    sys.stdout.flush()
