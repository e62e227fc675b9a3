"""`framework serve`: layouts over HTTP, for CAD add-ons and for a designer's browser."""

from collections.abc import Callable

from framework import hookimpl

FRAMEWORK_API = 1


@hookimpl
def register_commands() -> dict[str, Callable[..., object]]:
    from framework_service._command import serve

    return {"serve": serve}
