"""Error replies, which all have the same JSON form."""

from __future__ import annotations

import json
import sqlite3
from collections.abc import Mapping

from starlette.exceptions import HTTPException
from starlette.responses import Response

from framework import InputError
from framework_service._store import storage_fault


class HttpError(HTTPException):
    @classmethod
    def busy(cls, cause: str) -> HttpError:
        return cls(429, f"{cause}; try again shortly", {"Retry-After": "5"})


def reply_to(error: Exception) -> Response:
    """`path` leads to the value at fault, `cause` says what is wrong, and `detail` has both."""
    if isinstance(error, HTTPException):
        return _reply(error.status_code, InputError(error.detail), error.headers)
    if isinstance(error, sqlite3.Error):
        return _reply(503, InputError(f"{storage_fault(error)}; nothing was changed"))
    return _reply(422, error if isinstance(error, InputError) else InputError(str(error)))


def _reply(status: int, error: InputError, headers: Mapping[str, str] | None = None) -> Response:
    problem = {"detail": str(error), "cause": error.cause, "path": error.path}
    # Escaped to ASCII, so that no text quoted from a request can fail to encode.
    return Response(json.dumps(problem), status, headers, "application/json")
