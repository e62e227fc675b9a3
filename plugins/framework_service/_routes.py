"""The HTTP interface for programs. The page uses nothing else."""

from functools import partial
from typing import Annotated, Any, Literal
from urllib.parse import quote

from fastapi import APIRouter, Path, Query, Request, Response
from fastapi.concurrency import run_in_threadpool

from framework.layout import Exporter, Strategy
from framework_service import _tasks, _uploads
from framework_service._catalogue import names, reference, request_body
from framework_service._guards import read_body
from framework_service._protocol import STARTED, WARNING, Update
from framework_service._replies import (
    Inspection,
    OuterWalls,
    Reading,
    SessionId,
    SessionStatus,
    problems,
)
from framework_service._sessions import Sessions
from framework_service._settings import Limits
from framework_service._task_queue import TaskQueue

_ANY_FILE: dict[str, Any] = {"*/*": {}}
_FileName = Annotated[
    str, Query(max_length=255, description="Its suffix says what kind of file it is.")
]
_Units = Annotated[Literal["m", "ft"] | None, Query(description="For its lengths.")]


def starting_routes(sessions: Sessions, queue: TaskQueue, limits: Limits) -> APIRouter:
    router = APIRouter(tags=["sessions"], responses=problems(413, 429))

    async def start(request: Request, strategy: str | None) -> SessionId:
        body = await read_body(request, limits.body_bytes)
        checked = await queue.run(partial(_tasks.check, body, strategy, limits))
        return SessionId(id=await run_in_threadpool(sessions.add, checked))

    @router.post(
        "/session/new", openapi_extra=request_body("application/json", reference("NewSession"))
    )
    async def new_session(request: Request) -> SessionId:
        """Queue a search, and reply at once."""
        return await start(request, None)

    @router.post(
        "/backwards/new/{kernel}",
        openapi_extra=request_body("application/json", reference("Blueprint")),
    )
    async def new_session_by_kernel(
        request: Request, kernel: Annotated[str, _one_of(names(Strategy))]
    ) -> SessionId:
        """The same for a bare blueprint, with the strategy named in the path."""
        return await start(request, kernel)

    return router


def session_routes(sessions: Sessions) -> APIRouter:
    router = APIRouter(prefix="/session/{id}", tags=["sessions"])

    @router.get("/status")
    def status(id: str) -> SessionStatus:
        """The state of a session, and its progress messages."""
        return SessionStatus(**sessions.status(id)._asdict())

    @router.get("/solution", responses=problems(409))
    def solution(id: str) -> Response:
        """The layout result, as in result.json."""
        return Response(sessions.solution(id), media_type="application/json")

    @router.get("/preview", response_class=Response, responses=_file({"image/svg+xml": {}}))
    def preview(id: str) -> Response:
        """A drawing of the best layout so far, while the search runs."""
        return Response(sessions.preview(id), media_type="image/svg+xml")

    @router.post("/stop")
    def stop(id: str) -> SessionId:
        """End the search early. The session is then done, or cancelled if it had no plan."""
        sessions.stop(id)
        return SessionId(id=id)

    @router.delete("/delete")
    def delete(id: str) -> SessionId:
        """Stop the work and remove the session."""
        sessions.delete(id)
        return SessionId(id=id)

    return router


def file_routes(sessions: Sessions, queue: TaskQueue) -> APIRouter:
    router = APIRouter(tags=["files"], responses=problems(429))

    @router.get("/session/{id}/download/{format}", response_class=Response, responses=_file())
    async def download(
        id: str,
        format: Annotated[str, _one_of(names(Exporter))],
        plan: Annotated[int | None, Query(ge=1, description="Only this plan; 1 is best.")] = None,
    ) -> Response:
        """The layouts in an export format: one file as it is, or several as a ZIP."""
        solution = await run_in_threadpool(sessions.solution, id)
        file = await queue.run(partial(_tasks.export, solution, format, plan))
        headers = {"Content-Disposition": f'attachment; filename="{quote(file.name)}"'}
        return Response(file.content, headers=headers, media_type=file.media_type)

    return router


def blueprint_routes(queue: TaskQueue, limits: Limits) -> APIRouter:
    router = APIRouter(prefix="/blueprint", tags=["files"], responses=problems(413, 429))
    any_file = request_body("application/octet-stream", {"type": "string", "format": "binary"})

    @router.post("/read", openapi_extra=any_file)
    async def read_blueprint(request: Request, name: _FileName, units: _Units = None) -> Reading:
        """Read the sheet, drawing or blueprint that is the body."""
        upload = _uploads.Upload(await read_body(request, limits.upload_bytes), name, units)
        updates: list[Update] = []
        keys = await queue.run(partial(_uploads.read, upload), updates.append)
        return Reading(blueprint=keys, messages=[u.message for u in updates if u != STARTED])

    @router.post("/inspect", openapi_extra=any_file)
    async def inspect_file(
        request: Request,
        name: _FileName,
        units: _Units = None,
        read: Annotated[
            tuple[str, ...], Query(max_length=50, description="Such as dxf.outline=A-WALL.")
        ] = (),
        area: Annotated[
            float | None,
            Query(gt=0, le=1e9, description="The m² of rooms, to check a drawing's units by."),
        ] = None,
    ) -> Inspection:
        """The same with options for the reader, and with an account of what was read."""
        content = await read_body(request, limits.upload_bytes)
        updates: list[Update] = []
        upload = _uploads.Upload(content, name, units, read, area)
        found = await queue.run(partial(_uploads.inspect, upload), updates.append)
        said = [u.message for u in updates if u != STARTED and u.fraction is None]
        return Inspection(
            **found,
            messages=[line for line in said if not line.startswith(WARNING)],
            warnings=[line.removeprefix(WARNING) for line in said if line.startswith(WARNING)],
        )

    @router.post("/walls", openapi_extra=request_body("application/json", reference("Site")))
    async def outer_walls(request: Request) -> OuterWalls:
        """Which stretches of an outline are facades, and which are party walls."""
        body = await read_body(request, limits.body_bytes)
        return OuterWalls(**await queue.run(partial(_uploads.outer_walls, body)))

    return router


def _one_of(choices: list[str]) -> Any:
    """List the choices in OpenAPI only. The registry refuses other names, with a suggestion."""
    return Path(json_schema_extra={"enum": list(choices)} if choices else None)


def _file(content: dict[str, Any] = _ANY_FILE) -> dict[int | str, dict[str, Any]]:
    return {200: {"content": content}, **problems(409)}
