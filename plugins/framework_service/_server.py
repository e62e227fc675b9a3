"""Starts the parts of the service, and ends them in the opposite order."""

from __future__ import annotations

import signal
import socket
import sys
from contextlib import ExitStack, closing, suppress
from functools import partial

import uvicorn

from framework import Context, InputError, Registry
from framework_service import _tasks
from framework_service._app import application
from framework_service._sessions import Sessions
from framework_service._settings import ServiceSettings
from framework_service._store import Store
from framework_service._workers import Workers

_MAX_CLUSTER_SESSIONS = 64  # Dask holds back those that it has no worker for
_SECONDS_FOR_OPEN_REQUESTS = 3


def run_server(settings: ServiceSettings) -> None:
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt), ExitStack() as parts:
        store = parts.enter_context(closing(Store(settings.data)))
        listener = parts.enter_context(_listen(settings.host, settings.port))
        request_workers = parts.enter_context(closing(Workers(_tasks.prepare_for_requests, warm=1)))
        sessions = parts.enter_context(closing(_sessions(settings, store, parts)))
        config = uvicorn.Config(
            application(settings, sessions, request_workers),
            http="h11",
            ws="none",
            lifespan="off",
            log_level="warning",
            access_log=False,  # a session's id is a secret
            server_header=False,
            timeout_graceful_shutdown=_SECONDS_FOR_OPEN_REQUESTS,
        )
        for problem in Registry.installed().problems:
            print(f"Warning: {problem}", file=sys.stderr)
        print(f"Serving at {_url(listener)}", flush=True)
        print(f"Sessions are kept in {settings.data}. Ctrl-C stops.", file=sys.stderr)
        uvicorn.Server(config).run([listener])


def _sessions(settings: ServiceSettings, store: Store, parts: ExitStack) -> Sessions:
    if settings.scheduler is None:
        cores = Context().threads
        at_once = settings.workers or cores
        prepare = partial(_tasks.prepare_to_search, settings.preload)
        workers = parts.enter_context(closing(Workers(prepare, warm=at_once)))
        return Sessions(store, workers, settings.limits, at_once=at_once, cores=cores)
    from framework_service._cluster import Cluster

    cluster = parts.enter_context(closing(Cluster(settings.scheduler, settings.preload)))
    at_once = settings.workers or _MAX_CLUSTER_SESSIONS
    return Sessions(store, cluster, settings.limits, at_once=at_once, cores=1)


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family)
    except (OSError, TypeError) as error:
        cause = str(getattr(error, "strerror", error)).partition(" (while")[0]
        raise InputError(f"cannot listen on {host}, port {port}: {cause}") from None
    # Connections inherit this. Without it, every reply on a kept connection waits 40 ms.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _url(listener: socket.socket) -> str:
    host, port, *_ = listener.getsockname()
    if host in ("0.0.0.0", "::"):
        host = socket.gethostname()
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
