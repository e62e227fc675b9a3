"""Reads a config, and expands it into its jobs."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from itertools import product
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import attrs

from framework._batch._axes import AxisValue, inputs_axis, values_axis, with_value_at
from framework._context import Context
from framework._document import Document
from framework._errors import FrameworkError, InputError, KeyPath, suggestion
from framework._options import option, public_fields
from framework._structuring import structure

if TYPE_CHECKING:
    from framework.layout import LayoutJob
    from framework.lp import LPJob

Job: TypeAlias = "LayoutJob | LPJob"

MAX_JOBS = 10_000
_MAX_NAME_BYTES = 200  # bytes; file systems allow 255


@attrs.frozen(kw_only=True)
class BatchSettings:
    """The keys that a config may have beside those of its job."""

    vary: Mapping[str, tuple[Any, ...]] = option(
        help="Values to try, by key, such as `kernel.soplex.pricer: [devex, steep]`.", factory=dict
    )
    scheduler: str | None = option(None, "A Dask scheduler's address. Left out: this machine.")
    workers: int | None = option(
        None, "How many jobs run at once, at most. Left out: one a core.", minimum=1, maximum=4096
    )


class NamedJob(NamedTuple):
    name: str
    """The name of the job's folder. It is empty if the config has only this job."""
    axis_values: tuple[AxisValue, ...]
    job: Job | InputError
    """The job, or the error in its inline blueprint. Such an error does not stop the other jobs."""


class Config:
    def __init__(self, path: Path, out: Path, seed: int | None = None) -> None:
        """`seed` replaces the config's. No glob matches the config itself or what is in `out`."""
        self._document = Document.load(path)
        self._folder = path.parent
        with self._document.locating():
            if not isinstance(self._document.data, dict):
                raise InputError("this is not a config: it needs `blueprint` or `model`")
            self._data = dict(self._document.data)
            self.is_lp = "model" in self._data or "kernel" in self._data
            self._check_keys()
            keys = (field.name for field in public_fields(BatchSettings))
            self.settings = structure(
                {k: self._data.pop(k) for k in keys if k in self._data}, BatchSettings
            )
            # Results may be written beside the inputs, which must then stay visible.
            apart = not path.resolve().is_relative_to(out.resolve())
            self._axes = self._find_axes([path.resolve(), *[out.resolve()] * apart], seed)

    @property
    def keys(self) -> list[str]:
        """What varies from job to job."""
        return [axis[0].key for axis in self._axes]

    def entries(self, context: Context) -> list[NamedJob]:
        """Every combination, checked. All the jobs of one input file come together."""
        entries, taken = [], {"summary.csv"}
        for axis_values in product(*self._axes):
            name = _folder_name(axis_values, taken)
            try:
                entries.append(NamedJob(name, axis_values, self._job(axis_values, context)))
            except _BlueprintError as error:
                if not axis_values:
                    raise
                entries.append(NamedJob(name, axis_values, error))
            if context.cancelled:
                raise FrameworkError("stopped before any job began")
        return entries

    def _job_class(self) -> type[Job]:
        if self.is_lp:
            from framework.lp import LPJob

            return LPJob
        from framework.layout import LayoutJob

        return LayoutJob

    def _check_keys(self) -> None:
        known = [f.name for cls in (self._job_class(), BatchSettings) for f in public_fields(cls)]
        for key in self._data:
            if key not in known:
                hint = suggestion(
                    key, [*known, "model"] if "blueprint" not in self._data else known
                )
                raise InputError(f"unknown key {key!r}{hint}", (key,))

    def _find_axes(self, excluded: list[Path], seed: int | None) -> list[list[AxisValue]]:
        source = "model" if self.is_lp else "blueprint"
        axes = {source: inputs_axis(source, self._data.get(source), self._folder, excluded)}
        for key, values in self.settings.vary.items():
            if key in (source, "seed"):
                raise InputError(f"list these under `{key}` itself", ("vary", key))
            axes[key] = values_axis(key, values, ("vary", key))
        if isinstance(seeds := self._data.get("seed"), list):
            axes["seed"] = values_axis("seed", seeds if seed is None else [seed], ("seed",))
        elif seed is not None:
            self._data["seed"] = seed
        found = [axis for axis in axes.values() if axis]
        if (count := math.prod(map(len, found))) > MAX_JOBS:
            raise InputError(f"this makes {count:,} jobs, and the limit is {MAX_JOBS:,}")
        return found

    def _job(self, axis_values: tuple[AxisValue, ...], context: Context) -> Job:
        data, origins = self._data, {}
        for axis_value in axis_values:
            with self._document.locating():
                try:
                    data, path = with_value_at(data, axis_value.key.split("."), axis_value.value)
                except InputError as error:
                    raise error.under(*axis_value.origin[:-1]) from None
            origins[path] = axis_value.origin
        document = Document(data, self._document.name, _moved(self._document.places, origins))
        inline = data.get("blueprint")
        with document.locating():
            if not isinstance(inline, dict):
                return structure(data, self._job_class(), folder=self._folder)
            job: Any = structure(data | {"blueprint": ""}, self._job_class(), folder=self._folder)
            blueprint = _inline_blueprint(document, job, context)
            return attrs.evolve(job, blueprint=blueprint, boundary=None)


class _BlueprintError(InputError):
    """An inline blueprint is at fault, rather than the config around it."""


def _inline_blueprint(config: Document, job: LayoutJob, context: Context) -> object:
    """Build it together with the job's boundary, since its entrance may lie on that outline."""
    from framework.layout._reading import build_blueprint

    places = {path[1:]: at for path, at in config.places.items() if path[:1] == ("blueprint",)}
    document = Document(config.data["blueprint"], config.name, places)
    try:
        return build_blueprint(document, job.boundary, None, job.readers, context)
    except InputError as error:
        above = ("blueprint",) if error.place.startswith(config.name) else ()
        problems = (InputError(p.cause, (*above, *p.path), p.place) for p in error.problems)
        raise _BlueprintError.of(problems) from None


def _moved(places: Mapping[KeyPath, str], origins: dict[KeyPath, KeyPath]) -> dict[KeyPath, str]:
    """`places`, with the file position of each chosen value listed under its path in the job."""
    moved = dict(places)
    for path, origin in origins.items():
        moved = {old: at for old, at in moved.items() if old[: len(path)] != path}
        depth = len(origin)
        moved |= {path + old[depth:]: at for old, at in places.items() if old[:depth] == origin}
        for outer in range(1, len(path)):
            moved.setdefault(path[:outer], places.get(origin, ""))
    return moved


def _folder_name(axis_values: tuple[AxisValue, ...], taken: set[str]) -> str:
    parts = [
        re.sub(r"[^\w.]+", "-", axis_value.folder_label).strip("-.") or "job"
        for axis_value in axis_values
    ]
    name = wanted = "_".join(parts).encode()[:_MAX_NAME_BYTES].decode(errors="ignore")
    count = 1
    while name.casefold() in taken:
        count += 1
        name = f"{wanted}~{count}"
    taken.add(name.casefold())
    return name
