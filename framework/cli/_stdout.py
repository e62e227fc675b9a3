"""Keeps standard output for a command's own result, which another program may be reading."""

import sys
from contextlib import AbstractContextManager, redirect_stdout


def plugins_print_to_stderr() -> AbstractContextManager[object]:
    return redirect_stdout(sys.stderr)
