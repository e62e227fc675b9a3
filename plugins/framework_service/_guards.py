"""Checks each request's Host, Origin and token, and adds security headers to each reply."""

from __future__ import annotations

import re
import secrets
import socket
from collections.abc import Collection

from starlette.datastructures import Headers, MutableHeaders
from starlette.requests import ClientDisconnect, Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from framework_service._errors import HttpError, reply_to
from framework_service._settings import ServiceSettings, as_address, is_loopback

_HOST = re.compile(r"(?:\[(?P<address>[0-9a-f:.]+)\]|(?P<name>[\w.-]+))(?::\d+)?")
_REPLY_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'",
    "Cache-Control": "no-store",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class Guards:
    """ASGI middleware. Paths in `public` need no token, since the page must load to ask for one."""

    def __init__(self, app: ASGIApp, settings: ServiceSettings, public: Collection[str]) -> None:
        self._app = app
        self._token = settings.token
        self._public = public
        self._is_exposed = not is_loopback(settings.host)
        own = (settings.host, socket.gethostname()) if self._is_exposed else ()
        self._names = {name.lower() for name in (*own, *settings.host_names)}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_REPLY_HEADERS)
            await send(message)

        app = self._app
        if scope["type"] == "http":
            try:
                self._check(Headers(scope=scope), scope["path"])
            except HttpError as error:
                app = reply_to(error)
        await app(scope, receive, send_with_headers)

    def _check(self, headers: Headers, path: str) -> None:
        host = headers.get("host", "").lower()
        # Against DNS rebinding: any site can point its own name at this machine.
        if not self._is_ours(host):
            cause = f"the Host {host!r} is not a name of this service; list it under `host_names`"
            raise HttpError(403, cause)
        origin = headers.get("origin")
        if origin is not None and origin.lower() not in (f"http://{host}", f"https://{host}"):
            raise HttpError(
                403, f"the Origin {origin!r} is another site, which may not call this one"
            )
        if self._token and path not in self._public:
            scheme, _, token = headers.get("authorization", "").partition(" ")
            is_right = secrets.compare_digest(token.strip().encode(), self._token.encode())
            if not (is_right and scheme.lower() == "bearer"):
                cause = "send the service's token, as `Authorization: Bearer TOKEN`"
                raise HttpError(401, cause, {"WWW-Authenticate": "Bearer"})

    def _is_ours(self, host: str) -> bool:
        if not (match := _HOST.fullmatch(host)):
            return False
        name = match["address"] or match["name"]
        is_address = as_address(name) is not None
        return is_loopback(name) or name in self._names or (self._is_exposed and is_address)


async def read_body(request: Request, limit: int) -> bytes:
    """The body, counted as it arrives, since a chunked one does not state its length."""
    too_large = HttpError(413, f"the body is over the limit of {limit:,} bytes")
    if int(request.headers.get("content-length", 0)) > limit:
        raise too_large
    body = bytearray()
    try:
        async for chunk in request.stream():
            body += chunk
            if len(body) > limit:
                raise too_large
    except ClientDisconnect:
        raise HttpError(422, "the body ended early") from None
    return bytes(body)
