"""What an operator may set, from a config file and from flags."""

from __future__ import annotations

import ipaddress
import re
from pathlib import Path

import attrs
import platformdirs

from framework import Document, InputError, option, structure
from framework.layout import Strategy

_TOKEN = re.compile(r"[!-~]{16,}")


@attrs.frozen(kw_only=True)
class Limits:
    """What one request may ask for, and how much the service holds."""

    body_bytes: int = option(2**20, "The size of a JSON request.", minimum=1, maximum=2**26)
    upload_bytes: int = option(2**24, "The size of a sheet or drawing.", minimum=1, maximum=2**26)
    rooms: int = option(200, "Rooms in a blueprint, over all its floors.", minimum=1)
    search_seconds: float = option(300.0, "The longest search.", above=0, maximum=604_800)
    memory_bytes: int = option(2**31, "The memory of one worker process.", minimum=2**27)
    queue: int = option(256, "Sessions that are queued or running.", minimum=1)
    keep_hours: float = option(168.0, "How long a finished session is kept.", above=0)


@attrs.frozen(kw_only=True)
class ServiceSettings:
    host: str = option("127.0.0.1")
    port: int = option(8000, minimum=0, maximum=65535)
    data: Path = option(
        factory=lambda: platformdirs.user_data_path("blueprint-framework", False) / "service"
    )
    workers: int | None = option(None, minimum=1, maximum=1024)
    scheduler: str | None = option(None)
    token: str | None = option(None)
    host_names: tuple[str, ...] = option((), "Further names by which clients reach the service.")
    preload: tuple[Strategy, ...] = option(
        help="Strategies that a worker tries out before it takes sessions.",
        factory=lambda: (Strategy.named("auto"),),
    )
    limits: Limits = option(Limits())

    @classmethod
    def load(cls, config: Path | None, **flags: object) -> ServiceSettings:
        """The config's settings, with the flags that were given in place of its own."""
        settings = cls()
        if config:
            document = Document.load(config)
            with document.locating():
                settings = structure(document.data, cls, folder=config.parent)
        given = {key: value for key, value in flags.items() if value is not None}
        try:
            settings = structure(attrs.asdict(settings, recurse=False) | given, cls)
        except InputError as error:
            raise InputError(error.cause, place=f"--{error.path[0]}") from None
        settings._check_token()
        return settings

    def _check_token(self) -> None:
        if self.token is not None and not _TOKEN.fullmatch(self.token):
            raise InputError("the token must be 16 or more ASCII characters, with no spaces")
        public = [name for name in (self.host, *self.host_names) if not is_loopback(name)]
        if public and not self.token:
            raise InputError(
                f"other machines could reach the service at {public[0]!r}, so it needs a token: "
                "set FRAMEWORK_TOKEN to a secret of 16 or more characters"
            )


def as_address(host: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(host)
    except ValueError:
        return None


def is_loopback(host: str) -> bool:
    address = as_address(host)
    return address.is_loopback if address else host.lower() == "localhost"
