from framework import Context
from framework.layout import Cost, Optimizer, faults
from framework_bench import _fittings


def test_the_floor_is_valid_and_gives_wall_fitting_work_to_do():
    layout, cost = _fittings._wobbly_floor(32), Cost.named("brief")
    assert len(layout.rooms) == 32
    assert faults(layout, doors=False) == []
    assert cost.total(Optimizer.named("wall-fitting").optimize(layout, Context())) < cost.total(
        layout
    )


def test_it_prints_a_row_for_each_floor(monkeypatch, capsys):
    monkeypatch.setattr(_fittings, "_ROOM_COUNTS", (8,))
    _fittings.fittings(repeats=1)
    headings, _, row = capsys.readouterr().out.splitlines()
    assert "furniture (ms)" in headings
    assert row.startswith("| 8 ")
