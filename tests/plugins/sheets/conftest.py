import re
import shlex

import pytest

from framework import Context, InputError, structure
from framework.layout import Blueprint, Reader, parse_blueprint, reader_options


class SheetReader:
    """Reads a file's content as the command would, and keeps the warnings."""

    def __init__(self):
        self.warnings = []

    def rooms(self, content, *arguments, **options):
        """The quantity and the area of each room, by name."""
        blueprint = self(content, *arguments, **options)
        rooms = (room for floor in blueprint.floors or [blueprint] for room in floor.rooms)
        return {room.name: (room.quantity, round(room.wanted_area, 6)) for room in rooms}

    def advised(self, content, name="rooms.csv", flag=0):
        """The options that a refusal's first, or a later, `--read` flag would set."""
        with pytest.raises(InputError) as refusal:
            self(content, name)
        settings = re.findall(r"--read ('[^']*'|\S*[^\s,])", str(refusal.value))
        ((options,),) = map(dict.values, reader_options(shlex.split(settings[flag])))
        return options

    def __call__(self, content, name="rooms.csv", units=None, **options):
        content = content.encode() if isinstance(content, str) else content
        readers = [Reader.named(name.rpartition(".")[2], **options)] if options else []
        context = Context(listener=lambda progress: self.warnings.append(progress.message))
        document = parse_blueprint(content, name, units=units, readers=readers, context=context)
        with document.locating():
            return structure(document.data, Blueprint)


@pytest.fixture
def read():
    return SheetReader()
