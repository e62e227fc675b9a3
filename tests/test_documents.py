import json

import pytest

from framework import Document, InputError, structure
from framework.layout import Blueprint

CLEAN = """\
name: Wohnung für 二人
boundary: {length: 12, width: 9}
rooms:
  - {name: Küche, length: 4, width: 3}
  - {name: Bedroom, length: 4, width: 3.5}
adjacencies:
  - {between: [Küche, Bedroom]}
"""


def read(content):
    document = Document.parse(content if isinstance(content, bytes) else content.encode(), "f.yaml")
    with document.locating():
        return structure(document.data, Blueprint)


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_a_file_reads_the_same_however_it_was_saved(encoding, newline):
    assert read(CLEAN.replace("\n", newline).encode(encoding)) == read(CLEAN)


def test_json_may_have_tabs_and_escaped_emoji():
    data = {"rooms": [{"name": "Den 🦊", "area": 1e1}]}
    assert read(json.dumps(data, indent="\t")).rooms[0].name == "Den 🦊"


@pytest.mark.parametrize("name", ["007", "1.10", "NO", "2024-01-02", "1e3"])
def test_a_name_stays_as_it_was_typed(name):
    assert read(f"rooms: [{{name: {name}, area: 9}}]").rooms[0].name == name


def test_anchors_and_merge_keys_work():
    blueprint = read("rooms: [&a {name: A, area: 9, daylight: yes}, {<<: *a, name: B}]")
    assert [(room.name, room.daylight) for room in blueprint.rooms] == [("A", True), ("B", True)]


BOW_TIE = "{polygon: [[0, 0], [12, 9], [12, 0], [0, 9]]}"


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("boundary", "boundry", 2, "unknown key 'boundry'; did you mean 'boundary'"),
        ("width: 3.5", "width: wide", 5, "rooms[1].width: expected a number, found 'wide'"),
        ("width: 3.5", "width: true", 5, "expected a number"),
        ("width: 3.5", "width: .nan", 5, "expected a finite number"),
        ("width: 3.5", "width: -3", 5, "must be at least 0.1"),
        ("width: 3.5", "width: 3, width: 4", 5, "duplicate key 'width'"),
        ("width: 3.5", "width: 3, quantity: 1000000000", 5, "must be at most 500"),
        ("width: 3.5", "width: 3, quantity: 1.5", 5, "expected a whole number"),
        ("width: 3.5", "width: 3, quantity: 20", 3, "the rooms cannot fit"),
        ("width: 3.5", "width: 3, via: {a: b}", 5, "expected a list"),
        ("width: 3.5", "width: 3, min_width: 10", 5, "nowhere 10 m wide"),
        (", width: 3.5", "", 5, "needs a length and a width"),
        ("name: Bedroom", "name: Küche", 5, "used twice"),
        ("Küche, Bedroom", "Küche, Bedrom", 7, "did you mean 'Bedroom'"),
        ("{length: 12, width: 9}", BOW_TIE, 2, "crosses or touches itself at (6, 4.5)"),
        ("rooms:", "entrance: [6, 4]\nrooms:", 3, "the nearest point on it is [6, 0]"),
        ("rooms:", "units: cm\nrooms:", 3, "'cm' is unknown"),
        ("  - {name: Bedroom", "\t- {name: Bedroom", 5, "a tab"),
        ("name: Bedroom", "name: !!python/name:os.system x", 5, "is not supported"),
    ],
)
def test_bad_input_is_refused_with_its_line_and_cause(old, new, line, cause):
    with pytest.raises(InputError) as refusal:
        read(CLEAN.replace(old, new))
    assert str(refusal.value).startswith(f"f.yaml, line {line}: ")
    assert cause in str(refusal.value)


def bomb(template):
    levels = [f"k{n}: &k{n} " + template.format(f"*k{n - 1}, " * 9) for n in range(1, 12)]
    return "\n".join(["k0: &k0 {a: 1}", *levels])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (bomb("[{}]"), "once aliases are expanded"),
        (bomb("{{<<: [{}]}}"), "once aliases are expanded"),
        ("[" * 5000 + "]" * 5000, "nested more than 32 levels"),
        ("a: &a [*a]", "nested more than 32 levels"),
        ("# nothing\n", "empty"),
        (CLEAN.encode("cp1252", "replace"), "line 1: byte 0xfc is not UTF-8"),
        (b"rooms: \x01", "is this a text file"),
    ],
    ids=range(7),
)
def test_a_file_that_is_no_document_is_refused(content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)
