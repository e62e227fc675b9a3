"""Batches: one config that stands for many independent jobs, and one table of how they went."""

from framework._batch._config import Config, Settings
from framework._batch._running import Batch
from framework._batch._summary import Summary

__all__ = ["Batch", "Config", "Settings", "Summary"]
