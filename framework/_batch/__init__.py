"""Batches: a config that expands into many independent jobs, and a summary of their results."""

from framework._batch._config import BatchSettings, Config
from framework._batch._running import BatchRun
from framework._batch._summary import Summary

__all__ = ["BatchRun", "BatchSettings", "Config", "Summary"]
