"""All the work that is slow or reads untrusted data. It runs in worker processes."""

from __future__ import annotations

import io
import json
import mimetypes
import re
import zipfile
from functools import lru_cache
from typing import NamedTuple

import attrs

from framework import Context, InputError
from framework.layout import Result, Strategy
from framework_service._json import encoded, parse_json
from framework_service._requests import job_from
from framework_service._settings import Limits
from framework_service._similarity import PLACES, SimilarityCost

_WARM_UP_REQUEST = {
    "blueprint": {"rooms": [{"name": "Hall", "area": 12}, {"name": "Study", "area": 9}]},
    "count": 1,
    "time_limit": 0.05,
}


class Download(NamedTuple):
    name: str
    media_type: str
    content: bytes


def prepare_to_search(strategies: tuple[Strategy, ...], context: Context) -> None:
    """Load the strategies' compiled code now, so that no session has to wait for it."""
    for strategy in strategies:
        job_from(_WARM_UP_REQUEST | {"strategy": strategy}, Limits()).run(context)


def prepare_for_requests(_: Context) -> None:
    job_from(_WARM_UP_REQUEST, Limits()).pipeline()


def search(request: bytes, limits: Limits, context: Context) -> bytes:
    parsed_request = json.loads(request)
    places = parsed_request.pop(PLACES, None)
    job = job_from(parsed_request, limits)
    if places:
        job = attrs.evolve(job, cost=SimilarityCost(job.pipeline().cost, places))
    return encoded(job.run(context).to_json())


def check(body: bytes, strategy: str | None, limits: Limits, _: Context) -> bytes:
    """Validate `body`, and return the request. With `strategy`, the body is a bare blueprint."""
    request = parse_json(body)
    if strategy is not None:
        request = {"blueprint": request, "strategy": strategy}
    job_from(request, limits).pipeline()
    return encoded(request)


def export(solution: bytes, exporter: str, plan: int | None, _: Context) -> Download:
    """One file as it is, or several as a ZIP. With `plan`, other plans' files are left out."""
    count, files = _exported(solution, exporter)
    if plan is not None:
        if plan > count:
            raise InputError(f"there is no plan {plan}; the last is {count}", ("plan",))
        files = {name: file for name, file in files.items() if _plan_number(name) in (plan, None)}
    if len(files) == 1:
        ((name, content),) = files.items()
        return Download(name, mimetypes.guess_type(name)[0] or "application/octet-stream", content)
    name = f"plan-{plan}" if plan else "plans"
    return Download(f"{name}-{exporter}.zip", "application/zip", _zipped(files))


@lru_cache(maxsize=2)  # the page asks for each plan in turn
def _exported(solution: bytes, exporter: str) -> tuple[int, dict[str, bytes]]:
    result = Result.from_json(json.loads(solution))
    return len(result.plans), result.export([exporter])


def _plan_number(name: str) -> int | None:
    match = re.match(r"plan-(\d+)", name)
    return int(match[1]) if match else None


def _zipped(files: dict[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()
