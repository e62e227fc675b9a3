"""Blueprints from CSV, TSV, XLSX and ODS files, a template for them, and room schedules."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from framework import hookimpl

if TYPE_CHECKING:
    from framework.layout import Exporter, Reader

FRAMEWORK_API = 1


@hookimpl
def register_readers() -> list[type[Reader]]:
    from framework_sheets._readers import CsvReader, OdsReader, XlsxReader

    return [CsvReader, XlsxReader, OdsReader]


@hookimpl
def register_exporters() -> list[type[Exporter]]:
    from framework_sheets._schedule import CsvSchedule, XlsxSchedule

    return [CsvSchedule, XlsxSchedule]


@hookimpl
def register_commands() -> dict[str, Callable[..., object]]:
    from framework_sheets._template import template

    return {"template": template}
