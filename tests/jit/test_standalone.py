"""Standalone functions: loaded without numba where that is safe, and else run by numba."""

import platform
import sys
import zipfile

import pytest

from framework import jit

STANDALONE = """
import math

import numpy as np
from constants import FACTOR

from framework import jit

class Account:
    dtype = np.dtype([("is_open", "?"), ("balance", "f8")], align=True)

@jit(_nrt=False)
def interest(balance, years):
    return balance * math.sqrt(FACTOR) ** float(years)

@jit(standalone=True, _nrt=False)
def is_due(years: int, is_open: bool) -> bool:
    if years < 0:
        raise ValueError("a negative term")
    return is_open and years > 0

@jit(standalone=True, _nrt=False)
def pay(account: Account, years: int) -> None:
    if is_due(years, account.is_open):
        account.balance = interest(account.balance, years)

def opened():
    return np.array([(True, 10.0)], Account.dtype)[0]
"""
PAYING = """
import sys
from bank import *

account = opened()
pay(account, 4)
print(round(account["balance"]), is_due(0, True), is_due(1, True), "numba" in sys.modules)
"""


standalone_only = pytest.mark.skipif(
    (sys.platform, platform.machine()) != ("linux", "x86_64"), reason="numba runs it here"
)


@standalone_only
@pytest.mark.slow
def test_standalone_code_runs_without_numba_and_its_cache_is_kept_true(plugin):
    plugin.write(bank=STANDALONE)
    assert plugin.run(PAYING) == "40 False True False"
    (path,) = plugin.cache.iterdir()
    whole, written = path.read_bytes(), path.stat().st_mtime_ns
    assert plugin.run(PAYING) == "40 False True False"
    assert path.stat().st_mtime_ns == written

    one_bit_wrong = whole[:200] + bytes([whole[200] ^ 1]) + whole[201:]
    for damaged in (whole[: len(whole) // 2], one_bit_wrong):
        path.write_bytes(damaged)
        assert plugin.run(PAYING) == "40 False True False"
        assert zipfile.ZipFile(path).testzip() is None

    for version in range(9):
        path.with_name(f"bank_{version:016x}.zip").touch()
    plugin.write(constants="FACTOR = 3")
    assert plugin.run(PAYING) == "90 False True False"
    assert len(list(plugin.cache.iterdir())) == 4

    assert plugin.run(PAYING, NUMBA_CACHE_DIR=str(plugin.folder / "bank.py")).startswith("90")


@standalone_only
@pytest.mark.slow
def test_a_wrong_call_of_standalone_code_is_an_exception(plugin):
    script = """
from bank import *

for arguments in (opened(), -1), (np.zeros(1, [("balance", "f8")])[0], 1), (None, 1):
    try:
        pay(*arguments)
    except Exception as error:
        print(type(error).__name__)
"""
    plugin.write(bank=STANDALONE)
    assert plugin.run(script).split() == ["RuntimeError", "TypeError", "TypeError"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("source", "prelude", "balance"),
    [
        (STANDALONE.replace("_nrt=False", "").replace("FACTOR)", "np.ones(years).sum())"), "", 160),
        (STANDALONE, "import bank; bank.FACTOR = 3", 90),
        (STANDALONE, "import sys; sys.executable = 'freecad'", 40),
        (STANDALONE, "import platform; platform.machine = lambda: 'aarch64'", 40),
    ],
    ids=["it allocates", "it differs from its source", "Python is embedded", "another platform"],
)
def test_numba_runs_what_cannot_be_made_standalone(plugin, source, prelude, balance):
    plugin.write(bank=source)
    assert plugin.run(prelude + PAYING) == f"{balance} False True True"


# Each of these changes numba or llvmlite, as a later release might, in the compiling process alone.
INCOMPATIBILITIES = {
    "a missing function": "del llvm.create_pass_builder",
    "other status codes": "callconv.RETCODE_NONE = callconv._const_int(-7)",
    "other argument types": "models.BooleanModel._byte_type = ir.IntType(32)",
    "an unresolved symbol": "emitting(lambda code: code.replace(b'\\0pow\\0', b'\\0p_w\\0'))",
    "a file that aborts the linker": "emitting(with_an_unknown_relocation)",
}
IN_THE_COMPILER = """
import sys

if sys.argv[0].endswith("_compiler.py"):
    import llvmlite.binding as llvm
    from llvmlite import ir
    from numba.core import callconv
    from numba.core.datamodel import models

    open("attempts", "a").write("x")

    def emitting(changed, emit=llvm.TargetMachine.emit_object):
        llvm.TargetMachine.emit_object = lambda *arguments: changed(emit(*arguments))

    def with_an_unknown_relocation(code):
        sections = llvm.ObjectFileRef.from_data(code).sections()
        table = next(s.data() for s in sections if b".rela" in (s.name() or b""))
        return code.replace(table, table[:8] + bytes([250]) + table[9:])

    {}
"""


@standalone_only
@pytest.mark.slow
@pytest.mark.parametrize("change", INCOMPATIBILITIES.values(), ids=INCOMPATIBILITIES)
def test_numba_takes_over_from_a_compiler_that_does_not_fit_which_is_tried_once(plugin, change):
    plugin.write(bank=STANDALONE + IN_THE_COMPILER.format(change))
    for _ in range(2):
        assert plugin.run(PAYING, FRAMEWORK_THREADS="1") == "40 False True True"
    assert (plugin.folder / "attempts").read_text() == "x"
    assert list(plugin.cache.rglob("*.nbc"))


@standalone_only
@pytest.mark.slow
def test_a_compiler_that_was_killed_is_tried_again(plugin):
    dying = "import os; os.path.getsize('attempts') == 1 and os._exit(9)"
    plugin.write(bank=STANDALONE + IN_THE_COMPILER.format(dying))
    runs = [plugin.run(PAYING, FRAMEWORK_THREADS="1") for _ in range(2)]
    assert runs == ["40 False True True", "40 False True False"]


def test_a_standalone_function_must_be_annotated():
    with pytest.raises(TypeError, match="annotate each parameter"):
        jit(lambda x: x, standalone=True)(1)
