"""Turns a request for a session into a job. It refuses file names, and enforces the limits."""

from __future__ import annotations

from typing import Any

from framework import InputError, structure, suggestion
from framework.layout import Blueprint, Floor, LayoutJob
from framework_service._json import values_in
from framework_service._settings import Limits

KEYS = ("blueprint", "strategy", "seed", "count", "time_limit")
PIPELINE_KEYS = ("strategy", "generators", "optimizers", "cost", "tuners")
MAX_STRATEGY_VALUES = 500


def job_from(request: Any, limits: Limits) -> LayoutJob:
    """Raises InputError, with a path into `request`."""
    check_keys(request, KEYS)
    if "blueprint" not in request:
        raise InputError("'blueprint' is missing")
    given = {key: value for key, value in request.items() if value is not None}
    blueprint = _blueprint(request["blueprint"], limits)
    strategy = given.pop("strategy", None)
    if sum(1 for _ in values_in(strategy)) > MAX_STRATEGY_VALUES:
        raise InputError(f"is over the limit of {MAX_STRATEGY_VALUES} values", ("strategy",))
    is_pipeline = isinstance(strategy, dict) and any(key in strategy for key in PIPELINE_KEYS)
    if is_pipeline:
        check_keys(strategy, PIPELINE_KEYS, "strategy")
    config = given | (strategy if is_pipeline else {"strategy": strategy})
    try:
        job = structure(config | {"blueprint": blueprint, "outputs": []}, LayoutJob, folder=None)
    except InputError as error:
        is_inside = is_pipeline and error.path and error.path[0] in PIPELINE_KEYS
        raise (error.under("strategy") if is_inside else error) from None
    if job.time_limit and job.time_limit > limits.search_seconds:
        cause = f"is {job.time_limit:g} s, and this service's limit is {limits.search_seconds:g} s"
        raise InputError(cause, ("time_limit",))
    return job


def check_keys(value: Any, known: tuple[str, ...], *path: str) -> None:
    if not isinstance(value, dict):
        raise InputError(f"expected an object with the keys {', '.join(known)}", path)
    for key in value:
        if key not in known:
            raise InputError(f"unknown key {key!r}{suggestion(key, known)}", (*path, key))


def _blueprint(data: Any, limits: Limits) -> Blueprint:
    try:
        blueprint = structure(data, Blueprint, folder=None)
    except InputError as error:
        raise error.under("blueprint") from None
    count = 0
    for floor in blueprint.floors or [Floor(blueprint.rooms)]:
        copies = {zone.name: zone.quantity for zone in (*blueprint.zones, *floor.zones)}
        rooms = (*floor.rooms, *blueprint.cores)
        count += floor.quantity * sum(r.quantity * copies.get(r.zone or "", 1) for r in rooms)
    if count > limits.rooms:
        cause = f"there are {count:,} rooms, and this service's limit is {limits.rooms:,}"
        raise InputError(cause, ("blueprint", "floors" if blueprint.floors else "rooms"))
    return blueprint
