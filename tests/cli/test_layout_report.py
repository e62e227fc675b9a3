import pytest

from support import framework

pytestmark = pytest.mark.slow


def test_what_like_floors_miss_is_said_once(tmp_path):
    brief = tmp_path / "tower.yaml"
    brief.write_text(
        "boundary: 8 x 5\nparty_walls: north\ncores: [{name: Stair, length: 4, width: 2}]\n"
        "floors: [{quantity: 4, rooms: [{name: Office, area: 24, facing: north}]}]\n"
    )
    done = framework("layout", brief, "--count", 1, "--time-limit", 0.2, "--out", tmp_path / "out")
    missed = [line.strip() for line in done.stdout.splitlines() if "facing north" in line]
    assert missed == ["Not met: Ground floor to Floor 3: Office facing north"]
