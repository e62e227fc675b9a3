"""A client of the service. It touches no document, so it may run in a thread."""

from __future__ import annotations

import json
import re
from contextlib import suppress
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from threading import Event
from typing import Any, NamedTuple
from urllib.parse import urlencode, urlsplit

from floor_plans import RefusalError
from floor_plans.brief import DocumentBrief

_POLL_SECONDS = 0.2
_REPLY_SECONDS = 90  # the service gives itself 60 to read a file or write one


class Alternative(NamedTuple):
    features: list[dict[str, Any]]
    """Those of its GeoJSON export."""
    walls: dict[str, float]
    """Their `inner` and `outer` thickness."""
    wishes: list[dict[str, Any]]
    picture: bytes


class Service:
    def __init__(self, address: str, token: str = "") -> None:
        self._address = address.strip()
        self._token = token.strip()

    def ask(self, method: str, route: str, body: bytes | None = None) -> bytes:
        """Not through urllib, whose proxies and redirects would pass the token on to others."""
        if not re.fullmatch(r"[ -~]*", self._token):
            raise RefusalError("The token may hold only ASCII letters, digits and punctuation.")
        headers = {"Authorization": f"Bearer {self._token}"} if self._token else {}
        connection, prefix = self._connection()
        try:
            connection.request(method, prefix + route, body, headers)
            reply = connection.getresponse()
            content = reply.read()
        except (OSError, HTTPException, UnicodeError) as error:
            raise RefusalError(f"Cannot reach the service at {self._address}: {error}") from None
        finally:
            connection.close()
        if reply.status == 401:
            raise RefusalError("The service needs its token, which is missing or wrong.")
        if reply.status != 200:
            raise RefusalError(self._parsed(content, "detail")["detail"])
        return content

    def json(self, method: str, route: str, key: str, body: bytes | None = None) -> Any:
        """The reply, which must have `key` if it is the service's."""
        return self._parsed(self.ask(method, route, body), key)

    def _parsed(self, content: bytes, key: str) -> Any:
        with suppress(ValueError):
            if isinstance(reply := json.loads(content), dict) and key in reply:
                return reply
        raise RefusalError(f"What answers at {self._address} is not the floor plan service.")

    def _connection(self) -> tuple[HTTPConnection, str]:
        with suppress(ValueError, KeyError, HTTPException):
            url = urlsplit(self._address if "//" in self._address else f"http://{self._address}")
            kind = {"http": HTTPConnection, "https": HTTPSConnection}[url.scheme]
            if url.hostname:
                port = url.port or kind.default_port
                return kind(url.hostname, port, timeout=_REPLY_SECONDS), url.path.rstrip("/")
        raise RefusalError(f"{self._address!r} is not an address such as http://127.0.0.1:8000.")


class Search:
    """One session, from the brief to its alternatives. Other threads may watch and cancel it."""

    def __init__(
        self, service: Service, brief: DocumentBrief, count: int = 3, seed: int = 0
    ) -> None:
        self.brief = brief
        self.message = "Reading the spreadsheet"
        self.fraction: float | None = None
        self.warnings: list[str] = []
        self.cancelled = Event()
        self._service = service
        self._options = {"count": count, "seed": seed}

    def run(self) -> list[Alternative]:
        """The best first, or none if it was cancelled. It leaves no session on the service."""
        blueprint = self._blueprint()
        request = json.dumps({"blueprint": blueprint, **self._options}).encode()
        session = "/session/" + self._service.json("POST", "/session/new", "id", request)["id"]
        try:
            return self._alternatives(session, blueprint["walls"]) if self._wait(session) else []
        finally:
            with suppress(RefusalError):  # the service forgets it in time anyway
                self._service.ask("DELETE", f"{session}/delete")

    def _blueprint(self) -> dict[str, Any]:
        brief = self.brief
        query = urlencode({"name": f"{brief.name}.csv", "units": brief.units})
        table = brief.table.encode()
        reading = self._service.json("POST", f"/blueprint/read?{query}", "blueprint", table)
        self.warnings = reading["messages"]
        return brief.completed(reading["blueprint"])

    def _wait(self, session: str) -> bool:
        while not self.cancelled.wait(_POLL_SECONDS):
            status = self._service.json("GET", f"{session}/status", "state")
            self.message, self.fraction = status["messages"][-1], status["fraction"]
            if status["state"] == "done":
                return True
            if status["state"] not in ("queued", "running"):
                raise RefusalError(self.message)
        return False

    def _alternatives(self, session: str, walls: dict[str, float]) -> list[Alternative]:
        self.message = "Fetching the plans"
        service = self._service
        layouts = service.json("GET", f"{session}/solution", "layouts")["layouts"]

        def downloads(kind: str) -> list[bytes]:
            route = f"{session}/download/{kind}?plan="
            return [service.ask("GET", f"{route}{n + 1}") for n in range(len(layouts))]

        alternatives = [
            Alternative(
                json.loads(geojson)["features"],
                walls,
                [wish for floor in layout["floors"] for wish in floor["wishes"]],
                picture,
            )
            for layout, geojson, picture in zip(layouts, downloads("geojson"), downloads("svg"))
        ]
        return [] if self.cancelled.is_set() else alternatives
