import ast
import os
import socket
import sys
import time

import pytest

from framework import FrameworkError, InputError, _executor, executor
from support import ROOT


def test_a_process_that_dies_fails_only_its_own_call():
    with executor(workers=1) as pool:
        first, fatal, last = (pool.submit(*call) for call in ([abs, -1], [os._exit, 1], [abs, -2]))
        assert (first.result(), last.result()) == (1, 2)
        with pytest.raises(FrameworkError, match="worker process died"):
            fatal.result()


def test_workers_share_the_cores_out(monkeypatch):
    monkeypatch.setenv("FRAMEWORK_THREADS", "7")
    with executor(workers=3) as pool:
        settings = pool.map(os.getenv, ["FRAMEWORK_THREADS", "OPENBLAS_NUM_THREADS"])
        assert list(settings) == ["2", "2"]


def test_leaving_abandons_what_is_unfinished():
    with executor(workers=1) as pool:
        pool.submit(abs, 1).result()
        running, waiting = (pool.submit(time.sleep, 600) for _ in range(2))
    assert running.done()
    assert waiting.cancelled()


def test_a_scheduler_without_dask_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"\[cluster\]"), executor("tcp://127.0.0.1:1"):
        pass


@pytest.mark.parametrize("address", ["", "nonsense", "tcp://127.0.0.1:port", "http://127.0.0.1:1"])
def test_a_malformed_address_is_refused(address):
    pytest.importorskip("distributed")
    with pytest.raises(InputError, match="is not a scheduler's address"), executor(address):
        pass


def test_an_unreachable_scheduler_is_named(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(_executor, "_CONNECT_SECONDS", 0.5)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(FrameworkError, match=f"answers at {address}"), executor(address):
            pass


@pytest.mark.parametrize(
    "file", ["framework/_executor.py", "plugins/framework_service/_cluster.py"]
)
def test_dask_is_used_only_by_its_public_names(file):
    for node in ast.walk(ast.parse((ROOT / file).read_text())):
        if isinstance(node, ast.ImportFrom):
            assert not node.module.startswith(("distributed.", "dask.")), node.module
        elif isinstance(node, ast.Attribute) and ast.unparse(node.value) != "self":
            is_internal = node.attr.startswith("_") or node.attr == "state"  # a worker's insides
            assert not is_internal, ast.unparse(node)
