import pytest

from framework import InputError
from framework.layout import Boundary, read_blueprint


@pytest.fixture
def brief(tmp_path):
    (path := tmp_path / "brief.yaml").write_text("units: ft\nrooms: [{name: Den, area: 90}]\n")
    return path


@pytest.mark.parametrize(
    "size", ["40x12.5", "40 X 12,5", "40×12.5ft", "40'x12.5'", "12.192x3.81 m", "40ft*3.81m"]
)
def test_a_boundary_may_be_a_size(brief, size):
    assert read_blueprint(brief, boundary=size).boundary == Boundary(40, 12.5)


@pytest.mark.parametrize(
    ("boundary", "message"),
    [
        ("40 to 30", "'40 to 30' is neither a size, such as 40x30"),
        ("40.5x", "'40.5x' is neither a size"),
        ("0x30", "the size 0x30: boundary.length: must be at least 0.1"),
        ("5x5", "brief.yaml, line 2: rooms: the rooms cannot fit"),
        ("absent.dxf", "absent.dxf: no such file"),
    ],
)
def test_a_bad_boundary_is_explained(brief, boundary, message):
    with pytest.raises(InputError, match=message):
        read_blueprint(brief, boundary=boundary)


def test_a_file_with_no_outline_is_no_boundary(brief):
    with pytest.raises(InputError, match="it has no outline"):
        read_blueprint(brief, boundary=brief)


def test_an_unknown_kind_of_file_is_told_the_known_ones(tmp_path):
    (path := tmp_path / "rooms.xls").touch()
    with pytest.raises(InputError, match=r"no reader knows .xls files; save it as one of .*\.xlsx"):
        read_blueprint(path)
