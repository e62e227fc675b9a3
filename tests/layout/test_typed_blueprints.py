"""Blueprints as people type them before they have read the reference."""

import pickle

import attrs
import pytest

from framework import InputError, option, structure
from framework.layout import Blueprint, LayoutJob, read_blueprint

CLEAN = """\
units: m
boundary: {length: 12, width: 9}
entrance: south-west
measure: centre-line
north: 30
rooms:
  - {name: Living Room, area: 30.5, facing: south, through: true}
  - name: Bedroom
    quantity: 2
    area: 14
    kind: bedroom
  - {name: Bath, area: 6, via: [Bedroom]}
adjacencies:
  - {between: [Bath, Living Room], weight: -1}
"""


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (path := tmp_path / "house.yaml").write_text(text, encoding="utf-8")
        return read_blueprint(path, **options)

    return read


@pytest.fixture
def problems(read):
    """The line and the cause of each problem."""

    def problems(text, **options):
        with pytest.raises(InputError) as refusal:
            read(text, **options)
        found = refusal.value.problems
        assert str(refusal.value).splitlines()[: len(found)] == list(map(str, found))
        return [(int(problem.place.rpartition(" ")[2]), problem.cause) for problem in found]

    return problems


@pytest.mark.parametrize(
    ("clean", "typed"),
    [
        ("area: 14", "area: '14'"),
        ("area: 30.5", 'area: "30,5"'),
        ("quantity: 2", 'quantity: "2"'),
        ("weight: -1", "weight: '-1.0'"),
        ("north: 30", 'north: "30"'),
        ("units: m", "units: M"),
        ("kind: bedroom", "kind: BedRoom"),
        ("facing: south", "facing: SOUTH"),
        ("south-west", "South West"),
        ("centre-line", "Centre_Line"),
        (" ", "\u00a0"),
        ("Bath, Living Room", "Bath, Living\u202fRoom\u00a0"),
    ],
)
@pytest.mark.parametrize("options", [{}, {"boundary": "12x9", "units": "m"}], ids=["own", "given"])
def test_a_value_reads_the_same_however_it_is_typed(read, clean, typed, options):
    assert read(CLEAN.replace(clean, typed), **options) == read(CLEAN)


def test_an_accent_may_be_typed_apart_from_its_letter(read):
    text = CLEAN.replace("Bath", "B\u00e4d")
    assert read(text.replace("\u00e4", "a\u0308", 1)) == read(text)


def test_a_component_may_be_named_in_any_letter_case():
    job = structure({"blueprint": "house.yaml", "strategy": "Auto", "outputs": ["SVG"]}, LayoutJob)
    assert (job.strategy.name, job.outputs[0].name) == ("auto", "svg")


def test_a_quoted_number_stays_text_where_text_is_welcome():
    @attrs.frozen
    class Layer:
        layer: int | str = option()

    assert [structure({"layer": given}, Layer).layer for given in ("7", 7)] == ["7", 7]


@pytest.mark.parametrize(
    ("clean", "typed", "hint"),
    [
        ("length: 12", "depth: 12", "did you mean 'length'?"),
        ("width: 9", "depth: 9", "did you mean 'width'?"),
        ("width: 9", "width: 9, depth: 3", "the nearest is 'length', which is given already"),
        ("quantity: 2", "Qty: 2", "did you mean 'quantity'?"),
        ("through: true", "window: true", "did you mean 'daylight'?"),
        ("through: true", "Through: true", "did you mean 'through'?"),
        ("through: true", "backDoor: true", "did you mean 'outside_door'?"),
        ("through: true", "next_to: Bath", "under `adjacencies`, as {between: [A, B]}"),
        ("area: 14", "size: 4 x 3.5", "give `length` and `width`, or `area`"),
        ("area: 14", "area: 4 x 3.5", "give the sides as `length` and `width`"),
        ("area: 14", "area: 12-14 m2", "give a range as `min_area` and `max_area`"),
        ("{length: 12, width: 9}", "[12, 9]", "write a rectangle as `12 x 9`"),
        ("{length: 12, width: 9}", "[[0, 0], [12, 0], [0, 19]]", "under `polygon`"),
        ("north: 30", "party_walls: east, north", "write it as [east, north]"),
        ("[Bath, Living Room]", "'Bath, Bedroom'", "write it as [Bath, Bedroom]"),
        ("  - {between", "  {between", "begin each item with a dash"),
        ("    area: 14", "      area: 14", "must stand straight under each other"),
        ("    area: 14", "    area:14", "a colon and a space"),
        ("area: 30.5", "area: 30,5", "if a comma cut it off a value"),
        ("name: Bath,", "nmae: Bath,", "did you mean 'name'?"),
        ("rooms:", "spaces:", "did you mean 'rooms'?"),
        ("north: 30", "apartments: []", "list each under `zones`"),
        ("north: 30", "corridor: 1.2", "write it as {width: 1.2}"),
        ("kind: bedroom", "kind: lounge", "did you mean 'living'?"),
        ("kind: bedroom", "kind: forge", "choose from balcony, bathroom,"),
        ("facing: south", "facing: SW", "did you mean 'south-west'?"),
        ("units: m", "units: mm", "choose from m, ft, and write mm after each length"),
        ("units: m", "units: metres", "did you mean 'm'?"),
        ("centre-line", "net", "did you mean 'clear'?"),
        ("[Bath, Living Room]", "[Bath, Living]", "did you mean 'Living Room'?"),
        ("[Bath, Living Room]", "[Bath, Boxroom]", "choose from Living Room, Bedroom, Bath"),
        ("{between: [Bath, Living Room], weight: -1}", "[Bath, Bedroom]", "{between: [Bath, Bedr"),
    ],
)
def test_one_slip_is_one_problem_with_a_hint_by_meaning(problems, clean, typed, hint):
    ((_, cause),) = problems(CLEAN.replace(clean, typed))
    assert hint in cause


def test_rooms_that_are_keys_are_shown_as_a_list(problems):
    ((line, cause),) = problems("rooms:\n  Hall: 8\n  Den: {area: 9}")
    assert line == 1
    assert cause.endswith("list each room as `- {name: Kitchen, area: 12}`")


MUDDLED = """\
boundary: 12 x 9
entrance: [5, 5]
rooms:
  - {name: Hall, area: big, quantity: 0}
  - {name: Den, area: 9, type: snug}
  - {name: Study, area: -9, via: Hal}
  - {name: Store}
  - {name: Den, area: 8}
adjacencies:
  - {between: [Hall]}
  - [Study, Dem]
  - {between: [Hall, Stoer]}
"""


@pytest.mark.parametrize("options", [{}, {"boundary": "12x9"}], ids=["own", "given"])
def test_one_message_lists_every_problem_in_the_order_of_the_lines(problems, options):
    expected = [
        (2, "is not on the boundary"),
        (4, "expected a number, found 'big'"),
        (4, "must be at least 1"),
        (5, "unknown key 'type'; did you mean 'kind'"),
        (5, "'snug' is unknown"),
        (6, "must be at least 0.01"),
        (6, "no room is called 'Hal'"),
        (7, "needs a length and a width, or an area"),
        (8, "'Den' is used twice"),
        (10, "expected a list of 2"),
        (11, "write it as {between: [Study, Dem]}"),
        (11, "no room is called 'Dem'"),
        (12, "no room is called 'Stoer'"),
    ]
    found = problems(MUDDLED, **options)
    assert [line for line, _ in found] == [line for line, _ in expected]
    assert [(a, b) for (_, a), (_, b) in zip(expected, found, strict=True) if a not in b] == []


def test_the_problems_of_every_floor_are_listed(problems):
    text = """\
floors:
  - rooms: [{name: Hall, area: 9, via: Porch}]
    colour: red
  - rooms: [{name: Bed, sqm: 12, zone: Flat}]
"""
    assert [line for line, _ in problems(text)] == [2, 3, 4, 4]


def test_a_faulty_boundary_is_not_blamed_on_what_stands_in_it(problems):
    text = "site: 40 x 30\nentrance: [40, 9]\nrooms: [{name: Hall, area: 9, count: x}]"
    assert [line for line, _ in problems(text)] == [1, 3, 3]


def test_every_key_that_is_given_twice_is_listed(problems):
    assert [line for line, _ in problems(CLEAN + "units: m\nnorth: 0\n")] == [15, 16]


def test_the_list_has_an_end(read):
    with pytest.raises(InputError, match=r"first 100 problems; there may be more\.$") as refusal:
        read("rooms:\n" + "  - {name: Den, area: 9, colour: red}\n" * 400)
    assert len(refusal.value.problems) == 100


def test_an_error_speaks_for_its_first_problem_and_keeps_the_others():
    with pytest.raises(InputError) as refusal:
        structure({"rooms": [{"name": "A", "area": 0}, {"name": "B", "area": "x"}]}, Blueprint)
    error = pickle.loads(pickle.dumps(refusal.value.under("blueprint")))
    assert error.path == ("blueprint", "rooms", 0, "area")
    assert error.cause == "must be at least 0.01, not 0.0"
    assert error.problems[1].path == ("blueprint", "rooms", 1, "area")
