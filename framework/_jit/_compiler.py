"""The process that compiles standalone functions: `python -m ... MODULE DIGEST SYMBOL...`.

It writes a pickled list of object files. An empty one stands for a function that needs numba.
This is the only module that relies on numba's private names. If a release changes them, this
process fails or its checks do, and the functions are compiled in the ordinary way.
"""

from __future__ import annotations

import gc
import importlib
import inspect
import pickle
import signal
import sys
from collections import defaultdict
from contextlib import redirect_stdout
from typing import Any

import llvmlite.binding as llvm
from llvmlite import ir

from framework._jit._function import register
from framework._jit._object_files import NEEDS_NUMBA, target_machine
from framework._jit._signature import SUCCESS_CODES
from framework._jit._standalone import StandaloneFunction, standalone_references

_ADDRESS = "numba.dynamic.globals"  # how numba names the address of a Python object
_callees: defaultdict[Any, list[Any]] = defaultdict(list)  # both are numba's code libraries


def main(module: str, digest: str, *symbols: str) -> list[bytes]:
    importlib.import_module(module)
    references, functions = standalone_references(module)
    if references.digest != digest:
        sys.exit("the code on disk is not the code that is running")
    try:
        _check_status_codes()
        _skip_wasted_work()
        for function in functions:
            _declare(function)
        register(references)
        return [_object_file(function) for function in functions if function.symbol in symbols]
    except (MemoryError, OSError):  # another run may well succeed
        raise
    except Exception:  # if the function itself is at fault, numba will say so to the user
        return [NEEDS_NUMBA]


def _check_status_codes() -> None:
    from numba.core.callconv import RETCODE_NONE, RETCODE_OK

    if (RETCODE_OK.constant, RETCODE_NONE.constant) != SUCCESS_CODES:
        raise TypeError("numba's functions return other status codes than the caller expects")


def _skip_wasted_work() -> None:
    """Switch off the steps whose results this process never uses."""
    from numba.core import codegen, event, types

    # numba optimises and assembles each function with all that it calls. Once at the end will do.
    for step in ("_optimize_functions", "_optimize_final_module", "_finalize_specific"):
        setattr(codegen.JITCodeLibrary, step, lambda *arguments: None)
    # It copies into each function all that it calls. `_whole_module` does that once.
    codegen.JITCodeLibrary.add_linking_library = lambda own, other: _callees[own].append(other)
    codegen.JITCodeLibrary._verify_declare_only_symbols = lambda own: None
    # It loads each function into this process, which runs none of them.
    for step in ("_add_module", "set_env"):
        setattr(codegen.JITCPUCodegen, step, lambda *arguments: None)
    # It reports each pass to listeners, and describes the arguments field by field.
    event.broadcast = lambda report: None
    types.Record.__repr__ = types.Record.__str__ = lambda record: record.name
    # It imports SciPy to look for a BLAS, which standalone code cannot call.
    sys.modules.setdefault("scipy.linalg", None)  # type: ignore[arg-type]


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


def _object_file(function: StandaloneFunction) -> bytes:
    import numba

    signature = _numba_signature(function)
    options = function.targetoptions | {"no_cpython_wrapper": True}
    compiled = numba.njit(signature, **options)(function.__wrapped__)
    (result,) = compiled.overloads.values()
    module, machine = _whole_module(result.library), target_machine()
    defined = [v for v in (*module.functions, *module.global_variables) if not v.is_declaration]
    entry = module.get_function(result.fndesc.llvm_func_name)
    if _llvm_types(entry) != function.signature.llvm_types:
        raise TypeError("numba passes the arguments in another way than the caller does")
    for value in defined:
        if not value.name.startswith(_ADDRESS):  # this stays a variable, if the code uses it
            value.linkage = "internal"
    entry.name, entry.linkage = function.symbol, "external"
    tuning = llvm.create_pipeline_tuning_options(speed_level=3)
    passes = llvm.create_pass_builder(machine, tuning)
    passes.getModulePassManager().run(module, passes)
    if any(value.name.startswith(_ADDRESS) for value in module.global_variables):
        raise TypeError("the code holds an address that is valid only in this process")
    return machine.emit_object(module)


def _whole_module(library: Any) -> Any:
    """The LLVM module of a function, linked with those of all the functions that it reaches."""
    module, reached = library._final_module.clone(), [library]
    for caller in reached:
        for callee in _callees[caller]:
            if callee not in reached:
                reached.append(callee)
                module.link_in(callee._final_module, preserve=True)
    return module


def _llvm_types(function: Any) -> list[str]:
    result, *parameters = function.global_value_type.elements
    return ["ptr" if kind.is_pointer else str(kind) for kind in (result, *parameters)]


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.disable()
    with redirect_stdout(sys.stderr):
        objects = main(*sys.argv[1:])
    pickle.dump(objects, sys.stdout.buffer)
    sys.stdout.flush()
