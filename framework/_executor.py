"""Where independent jobs run: in local processes, or on a Dask cluster."""

from __future__ import annotations

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any
from urllib.parse import urlsplit

from framework._errors import FrameworkError, InputError
from framework._processes import ProcessExecutor

if TYPE_CHECKING:
    from concurrent.futures import Executor

_CONNECT_SECONDS = 10


@contextmanager
def executor(scheduler: str | None = None, *, workers: int | None = None) -> Iterator[Executor]:
    """An executor on the Dask cluster at the address `scheduler`, or else on this machine.

    Locally, up to `workers` processes (by default, one a core) start as they are needed and stay
    warm. They divide the cores between them, ignore Ctrl-C, and never outlive this process. One
    that dies fails only the call that it was running. Leaving the block abandons unfinished calls.
    """
    if scheduler is None:
        processes = ProcessExecutor(workers)
        try:
            yield processes
        finally:
            processes.kill()
    else:
        client = _connect(scheduler)
        try:
            yield client.get_executor(pure=False)
        finally:
            _disconnect(client)


def _connect(address: str) -> Any:
    if find_spec("distributed") is None:
        raise InputError('a scheduler needs Dask: pip install "blueprint-framework[cluster]"')
    from distributed import Client

    _check_address(address)
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, TypeError, AssertionError) as error:
        raise FrameworkError(
            f"no Dask scheduler answers at {address}; check the address, or start one there "
            "with `dask scheduler`"
        ) from error
    if not client.nthreads():
        notice = "The scheduler has no workers yet, so jobs will wait for `dask worker %s`"
        logging.getLogger("framework").warning(notice, address)
    return client


def _disconnect(client: Any) -> None:
    """Close quietly. A client that has lost its scheduler would log a useless traceback."""
    log = logging.getLogger("distributed.client")
    was_disabled, log.disabled = log.disabled, True
    try:
        client.close()
    finally:
        log.disabled = was_disabled


def _check_address(address: str) -> None:
    try:
        parts = urlsplit(address if "://" in address else f"tcp://{address}")
        is_valid = parts.scheme in ("tcp", "tls", "ws", "wss") and parts.hostname and parts.port
    except ValueError:
        is_valid = False
    if not is_valid:
        raise InputError(f"{address!r} is not a scheduler's address, such as tcp://host:8786")
