"""Builds the application from its routes, the page's files and the access checks."""

from __future__ import annotations

import json
import sqlite3
from importlib.metadata import version
from importlib.resources import files
from pathlib import PurePath
from typing import Any

from fastapi import APIRouter, FastAPI, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp

from framework import FrameworkError, InputError, json_schema
from framework.layout import Blueprint
from framework_service import _catalogue
from framework_service._errors import HttpError, reply_to
from framework_service._guards import Guards
from framework_service._plan_routes import plan_routes
from framework_service._replies import problems
from framework_service._routes import blueprint_routes, file_routes, session_routes, starting_routes
from framework_service._sessions import Sessions
from framework_service._settings import ServiceSettings
from framework_service._task_queue import TaskQueue
from framework_service._workers import Workers

# Not left to `mimetypes`, which on Windows may call a script plain text.
_MEDIA_TYPES = {
    ".css": "text/css",
    ".html": "text/html",
    ".js": "text/javascript",
    ".json": "application/json",
    ".svg": "image/svg+xml",
}


def application(settings: ServiceSettings, sessions: Sessions, request_workers: Workers) -> ASGIApp:
    limits = settings.limits
    app = FastAPI(
        title="Floor-plan service",
        version=version("blueprint-framework"),
        responses=problems(401, 403, 404, 422),
        docs_url=None,  # both of these pages load scripts from other hosts
        redoc_url=None,
        redirect_slashes=False,
        generate_unique_id_function=lambda route: route.name,
    )
    page = {file.name: file.read_bytes() for file in (files(__package__) / "assets").iterdir()}
    catalogue = {
        "strategies.json": json.dumps(_catalogue.strategies()).encode(),
        "service.json": json.dumps(_catalogue.capabilities(limits)).encode(),
        "blueprint.json": json.dumps(json_schema(Blueprint)).encode(),
    }
    app.include_router(starting_routes(sessions, TaskQueue(request_workers, limits), limits))
    app.include_router(session_routes(sessions))
    file_queue = TaskQueue(request_workers, limits)
    app.include_router(file_routes(sessions, file_queue))
    app.include_router(blueprint_routes(file_queue, limits))
    app.include_router(plan_routes(sessions, TaskQueue(request_workers, limits), limits))
    app.include_router(_asset_routes(page | catalogue))
    for error in (HTTPException, FrameworkError, sqlite3.Error):
        app.add_exception_handler(error, lambda _, error: reply_to(error))
    app.add_exception_handler(RequestValidationError, lambda _, error: _bad_parameter(error))
    description = _description(app, settings)
    app.openapi = lambda: description  # type: ignore[method-assign]
    return Guards(app, settings, public={"/", *(f"/assets/{name}" for name in page)})


def _asset_routes(assets: dict[str, bytes]) -> APIRouter:
    router = APIRouter(tags=["page"], default_response_class=Response)

    @router.get("/assets/{file}", responses={200: {"content": {"*/*": {}}}})
    async def asset(file: str) -> Response:
        """strategies.json, service.json, blueprint.json (a JSON Schema), and the page's files."""
        if file not in assets:
            raise HttpError(404, "there is no such asset")
        return Response(assets[file], media_type=_MEDIA_TYPES.get(PurePath(file).suffix))

    @router.api_route("/", methods=["GET", "HEAD"], include_in_schema=False)
    async def page() -> Response:
        return await asset("index.html")

    return router


def _bad_parameter(error: Any) -> Response:
    first = error.errors()[0]
    return reply_to(InputError(first["msg"].lower(), first["loc"][1:]))


def _description(app: FastAPI, settings: ServiceSettings) -> dict[str, Any]:
    description = app.openapi()
    description["components"]["schemas"] |= _catalogue.request_schemas(settings.limits)
    if settings.token:
        schemes = {"token": {"type": "http", "scheme": "bearer"}}
        description["components"]["securitySchemes"] = schemes
        description["security"] = [{"token": []}]
    return description
