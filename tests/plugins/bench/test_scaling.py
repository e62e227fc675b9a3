import pytest

from framework_bench._scaling import scaling


@pytest.mark.slow
def test_it_compares_each_kind_of_building_with_its_own_smallest(capsys):
    scaling([6], [2], [3, 2], effort=0.02)
    rows = [line.split("|")[1:-1] for line in capsys.readouterr().out.splitlines()[2:]]
    cells = [[cell.strip() for cell in row] for row in rows]
    assert [row[:2] for row in cells] == [
        ["Rooms", "6"],
        ["Flats", "2"],
        ["Like floors", "2"],
        ["Like floors", "3"],
    ]
    assert [row[3] for row in cells[:3]] == ["1.00"] * 3
