"""A plugin framework for floor plans (`framework.layout`) and linear programs (`framework.lp`)."""

from framework._component import Component
from framework._context import Context, Progress
from framework._declaration import describe
from framework._document import Document
from framework._errors import FrameworkError, InputError, PluginError, suggestion
from framework._executor import executor
from framework._files import decode_text, read_bytes, spreadsheet_text, write_files
from framework._jit import jit
from framework._options import option
from framework._processes import ProcessPool
from framework._registry import API_VERSION, Registry
from framework._schema import json_schema
from framework._structuring import structure
from framework._terminal import terminal
from framework.hookspecs import hookimpl

__all__ = [
    "API_VERSION",
    "Component",
    "Context",
    "Document",
    "FrameworkError",
    "InputError",
    "PluginError",
    "ProcessPool",
    "Progress",
    "Registry",
    "decode_text",
    "describe",
    "executor",
    "hookimpl",
    "jit",
    "json_schema",
    "option",
    "read_bytes",
    "spreadsheet_text",
    "structure",
    "suggestion",
    "terminal",
    "write_files",
]
