"""The JSON replies, as OpenAPI describes them."""

from typing import Any

from pydantic import BaseModel, Field

from framework_service._partitions import Segment
from framework_service._store import State


class SessionId(BaseModel):
    id: str = Field(description="Whoever knows it may read and delete the session.")


class SessionStatus(BaseModel):
    state: State
    messages: list[str] = Field(description="Oldest first. The last says why a session failed.")
    fraction: float | None = Field(description="How much of the current search is done, 0 to 1.")
    previews: int = Field(description="While it runs, this rises each time the preview changes.")


class Reading(BaseModel):
    blueprint: dict[str, Any] = Field(description="The keys that the file gives, not yet checked.")
    messages: list[str] = Field(description="What the reader assumed or left out.")


class Inspection(Reading):
    warnings: list[str] = Field(description="What was left out or assumed, or is in doubt.")
    messages: list[str] = Field(description="What the reader chose, such as layers or columns.")
    summary: str = Field(description="The rooms and the site, as `framework inspect` prints them.")
    problems: list[str] = Field(description="Why the keys make no sound blueprint as they stand.")


class OuterWalls(BaseModel):
    facades: list[Segment] = Field(description="The stretches that may have windows.")
    party_walls: list[Segment] = Field(description="All the others.")


class InnerWall(BaseModel):
    between: tuple[str, str] = Field(
        description="Room ids, or `corridor`. The first is on the left."
    )
    segment: Segment
    whole: Segment = Field(description="The run of wall round it that leaves no step if it moves.")


class InnerWalls(BaseModel):
    walls: list[InnerWall]
    angle: float = Field(description="Degrees anticlockwise by which the building is off the axes.")


class BrokenRule(BaseModel):
    floor: int = Field(description="Its index in the plan's `floors`.")
    rule: str
    message: str


class EditedSession(SessionId):
    faults: list[BrokenRule] = Field(description="The hard rules that the edited plan breaks.")
    drawing: str = Field(description="The edited plan as SVG.")


class Problem(BaseModel):
    detail: str = Field(description="The whole message.")
    cause: str = Field(description="The message, less the path and the place in a file.")
    path: list[str | int] = Field(description="Leads to the value at fault, where there is one.")


_MEANINGS = {
    401: "The token is missing or wrong.",
    403: "The Host or the Origin is not this service's.",
    404: "There is no such session or file.",
    409: "The session does not have that, or not yet.",
    413: "The body is too large.",
    422: "The input is at fault, or is over a limit.",
    429: "The queue is full.",
}


def problems(*statuses: int) -> dict[int | str, dict[str, Any]]:
    return {status: {"model": Problem, "description": _MEANINGS[status]} for status in statuses}
