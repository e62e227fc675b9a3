"""The routes that edit a finished plan or search near it. None changes the original session."""

from functools import partial
from typing import Annotated

from fastapi import APIRouter, Query, Request
from fastapi.concurrency import run_in_threadpool

from framework_service import _editing
from framework_service._catalogue import reference, request_body
from framework_service._guards import read_body
from framework_service._replies import EditedSession, InnerWalls, SessionId, problems
from framework_service._sessions import Sessions
from framework_service._settings import Limits
from framework_service._task_queue import TaskQueue

_Plan = Annotated[int, Query(ge=1, description="Counted from 1.")]


def plan_routes(sessions: Sessions, queue: TaskQueue, limits: Limits) -> APIRouter:
    router = APIRouter(prefix="/session/{id}", tags=["plans"], responses=problems(409, 429))

    @router.get("/walls")
    async def inner_walls(
        id: str,
        plan: _Plan = 1,
        floor: Annotated[int, Query(ge=0, description="Its index in the plan's `floors`.")] = 0,
    ) -> InnerWalls:
        """The walls of a floor that an edit can move."""
        session = await run_in_threadpool(sessions.finished, id)
        return InnerWalls(**await queue.run(partial(_editing.inner_walls, session, plan, floor)))

    @router.post(
        "/edit",
        responses=problems(413),
        openapi_extra=request_body("application/json", reference("Edit")),
    )
    async def edit(id: str, request: Request) -> EditedSession:
        """Make a new session, done at once, in which one plan has this change."""
        body = await read_body(request, limits.body_bytes)
        session = await run_in_threadpool(sessions.finished, id)
        solution, faults, drawing = await queue.run(partial(_editing.edit, session, body, limits))
        new = await run_in_threadpool(sessions.add_edited, id, session._replace(solution=solution))
        return EditedSession.model_validate({"id": new, "faults": faults, "drawing": drawing})

    @router.post("/similar")
    async def similar(
        id: str, plan: _Plan = 1, seed: Annotated[int, Query(ge=0, lt=2**53)] = 0
    ) -> SessionId:
        """Queue the same search again, with each room drawn to its place in this plan."""
        session = await run_in_threadpool(sessions.finished, id)
        request = await queue.run(partial(_editing.similar, session, plan, seed))
        return SessionId(id=await run_in_threadpool(sessions.add, request))

    return router
