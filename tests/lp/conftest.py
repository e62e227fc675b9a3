import pytest

from framework import lp


@pytest.fixture
def workshop():
    """Maximise 5 chairs + 4 tables + 7. The optimum is 28 at (3, 1.5), with duals 0.75 and 0.5."""
    return lp.LinearProgram(
        [5, 4],
        [[6, 4], [1, 2]],
        row_upper=[24, 6],
        maximize=True,
        constant=7,
        name="workshop",
        row_names=["wood", "labour"],
        column_names=["chairs", "tables"],
    )


@pytest.fixture
def read(tmp_path):
    """Reads text or bytes as a model file."""

    def read(content, name="model"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return lp.read(path)

    return read
