"""The types of a standalone function, read from its annotations."""

from __future__ import annotations

import ctypes
import inspect
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

_C_TYPES: dict[object, Any] = {
    int: ctypes.c_int64,
    float: ctypes.c_double,
    bool: ctypes.c_bool,
    None: ctypes.c_void_p,
}
_LLVM_TYPES: dict[object, str] = {int: "i64", float: "double", bool: "i8"}
# numba's functions first take the addresses for a result and for an exception, and return a status.
_HIDDEN_PARAMETERS = 2
SUCCESS_CODES = (0, -2)  # it returned a value, and it returned None


class Signature(NamedTuple):
    """Each type is `int`, `float`, `bool` or the dtype of a record. The result may be None."""

    parameters: tuple[Any, ...]
    result: Any

    @classmethod
    def of(cls, function: Callable[..., Any]) -> Signature:
        declared = inspect.signature(function, eval_str=True)
        parameters = [parameter.annotation for parameter in declared.parameters.values()]
        if declared.return_annotation not in _C_TYPES or not all(
            kind in (int, float, bool) or hasattr(kind, "dtype") for kind in parameters
        ):
            raise TypeError(
                f"{function.__name__} is standalone, so annotate each parameter as int, float, "
                "bool or a class with a `dtype`, and its result as int, float, bool or None"
            )
        kinds = tuple(getattr(kind, "dtype", kind) for kind in parameters)
        return cls(kinds, declared.return_annotation)

    @property
    def llvm_types(self) -> list[str]:
        """The types that `caller` assumes for the status and for each argument, in LLVM's words."""
        declared = [_LLVM_TYPES.get(kind, "ptr") for kind in self.parameters]
        return ["i32", *["ptr"] * _HIDDEN_PARAMETERS, *declared]

    def caller(self, address: int, name: str) -> Callable[..., Any]:
        """The machine code at `address`, as a Python function that releases the GIL."""
        hidden = [ctypes.c_void_p] * _HIDDEN_PARAMETERS
        declared = [_C_TYPES.get(kind, ctypes.c_void_p) for kind in self.parameters]
        function = ctypes.CFUNCTYPE(ctypes.c_int32, *hidden, *declared)(address)

        def call(*arguments: Any) -> Any:
            values = [_c_value(*pair) for pair in zip(arguments, self.parameters, strict=True)]
            result, exception = _C_TYPES[self.result](), ctypes.c_void_p()
            status = function(ctypes.byref(result), ctypes.byref(exception), *values)
            if status not in SUCCESS_CODES:
                raise RuntimeError(f"{name} raised an exception; NUMBA_DISABLE_JIT=1 will show it")
            return None if self.result is None else result.value

        return call


def _c_value(value: Any, kind: Any) -> object:
    if not isinstance(kind, np.dtype):
        return kind(value)
    if not isinstance(value, np.void) or value.dtype != kind:  # machine code checks nothing
        raise TypeError(f"expected a record with the fields {kind.names}")
    return np.frombuffer(value, np.uint8).ctypes.data
