"""`jit` and its cache, each time in a new process, as a plugin's user meets them."""

import enum
import os
from types import ModuleType

import numpy as np
import pytest

from framework import jit
from framework._jit._references import References


@pytest.mark.slow
def test_code_is_loaded_until_a_constant_in_another_module_changes(plugin):
    assert [plugin.run(), plugin.run()] == ["21 compiled", "21 loaded"]
    plugin.write(constants="FACTOR, OFFSET = 3, 1")
    assert plugin.run() == "31 compiled"


@pytest.mark.slow
@pytest.mark.parametrize(("suffix", "kept"), [("nbi", 0), ("nbi", 0.5), ("nbc", 0.5)])
def test_a_truncated_cache_is_rebuilt(plugin, suffix, kept):
    plugin.run()
    (path,) = plugin.cache.rglob(f"*.{suffix}")
    os.truncate(path, int(kept * path.stat().st_size))
    assert [plugin.run(), plugin.run()] == ["21 compiled", "21 loaded"]


@pytest.mark.slow
def test_it_runs_where_no_folder_can_be_written(plugin):
    blocked = plugin.folder / "__pycache__"
    blocked.touch()  # a file where a folder should be stops even an administrator
    homes = dict.fromkeys(["NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "HOME"], str(blocked))
    assert plugin.run(**homes) == "21 compiled"


@pytest.mark.slow
def test_it_runs_where_the_code_does_not_fit_on_the_disk(plugin):
    pytest.importorskip("resource")
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))"
    assert plugin.run(prelude=limit) == "21 compiled"


@pytest.mark.slow
def test_old_versions_do_not_pile_up(plugin):
    script = """
from framework import jit

def adding(amount):
    return jit(lambda x: x + amount)

print([adding(amount)(0) for amount in range(9)])
"""
    plugin.write(many=script)
    assert plugin.run("import many") == str(list(range(9)))
    assert 1 < len(list(plugin.cache.rglob("*.nbi"))) <= 5


@pytest.mark.slow
def test_numba_is_not_imported_until_the_first_call(plugin):
    assert plugin.run("import sys, kernel; print('numba' in sys.modules)") == "False"


@pytest.mark.slow
def test_compilation_can_be_switched_off(plugin):
    assert plugin.run(NUMBA_DISABLE_JIT="1") == "21 loaded"
    assert not plugin.cache.exists()


def module_with(**names):
    module = ModuleType("settings")
    vars(module).update(names, itself=module)
    return module


def closure_over(value):
    return jit(lambda: value)


@pytest.mark.parametrize(
    ("expression", "holding"),
    [
        ("used", lambda n: n),
        ("[used for _ in range(2)]", lambda n: (1.0, (n,))),
        ("used[0]", lambda n: np.r_[np.zeros(5000), n, np.zeros(5000)]),
        ("used.itself.LIMIT", lambda n: module_with(LIMIT=n)),
        ("used.RED", lambda n: enum.IntEnum("Colour", {"RED": n}, module="colours")),
        ("used()", closure_over),
        ("used()", lambda n: jit(lambda x=n: x)),
        ("used()", lambda n: jit(lambda: 0, fastmath=n == 1)),
    ],
)
def test_the_key_follows_what_a_function_uses_and_nothing_else(expression, holding):
    def key(used, unused):
        names = {"__name__": "plugin", "used": holding(used), "unused": unused}
        return References(jit(eval(f"lambda: {expression}", names))).digest

    assert key(1, unused=1) == key(1, unused=2) != key(2, unused=1)
