"""Where a warning goes when a caller may have given no context."""

import warnings

from framework._context import Context


def warn(context: Context | None, message: str) -> None:
    """Warn `context`, or without one Python's `warnings`, on behalf of the caller's caller."""
    if context:
        context.warn(message)
    else:
        warnings.warn(message, stacklevel=3)
