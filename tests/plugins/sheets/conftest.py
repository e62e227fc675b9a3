import pytest

from framework import Context, structure
from framework.layout import Blueprint, Reader, parse_blueprint


class Reading:
    """Reads a file's content as the command would, and keeps the warnings."""

    def __init__(self):
        self.warnings = []

    def __call__(self, content, name="rooms.csv", units=None, **options):
        content = content.encode() if isinstance(content, str) else content
        readers = [Reader.named(name.rpartition(".")[2], **options)] if options else []
        context = Context(listener=lambda progress: self.warnings.append(progress.message))
        document = parse_blueprint(content, name, units=units, readers=readers, context=context)
        with document.locating():
            return structure(document.data, Blueprint)


@pytest.fixture
def read():
    return Reading()
