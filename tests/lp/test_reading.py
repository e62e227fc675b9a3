import bz2
import contextlib
import gzip
import json
import lzma
import warnings

import highspy
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from scipy import sparse

from framework import Context, InputError, lp
from support import CONFIGS, shared

MODELS = {name: (CONFIGS / "inputs" / name).read_text() for name in ("precast.lp", "rebar.mps")}
VECTORS = {
    "c": "col_cost_",
    "lower": "col_lower_",
    "upper": "col_upper_",
    "row_lower": "row_lower_",
    "row_upper": "row_upper_",
}


def contents(problem):
    vectors = [getattr(problem, key).tolist() for key in VECTORS]
    return vectors, problem.A.toarray().tolist(), problem.row_names, problem.column_names


@pytest.mark.parametrize("text", MODELS.values(), ids=list(MODELS))
@pytest.mark.parametrize(
    "save",
    [
        lambda text: gzip.compress(text.encode()),
        lambda text: bz2.compress(text.encode()),
        lambda text: lzma.compress(text.encode("utf-16")),
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("Each", "Éach").encode("cp1252"),
    ],
)
def test_the_content_decides_how_a_file_is_read(read, text, save):
    assert contents(read(save(text), "model.dat")) == contents(read(text))


@pytest.mark.parametrize("codec", [gzip, bz2, lzma])
def test_truncated_compressed_data_is_refused(read, codec):
    with pytest.raises(InputError, match="damaged or truncated"):
        read(codec.compress(MODELS["rebar.mps"].encode())[:-30])


def test_decompressed_size_is_limited(read, monkeypatch):
    monkeypatch.setattr("framework.lp._reading.MAX_BYTES", 2**20)
    with pytest.raises(InputError, match="more than the limit of 1 MiB"):
        read(gzip.compress(b"*" * 2**21))


def test_a_model_without_a_name_takes_its_files(read):
    assert read(MODELS["precast.lp"], "week.2.LP.gz").name == "week.2"


def test_warnings_go_to_the_context_where_there_is_one(tmp_path, recwarn):
    heard, path = [], tmp_path / "short.lp"
    path.write_text(MODELS["precast.lp"].replace("End", ""))
    lp.read(path, Context(listener=heard.append))
    assert [report.warning for report in heard] == [True]
    assert not recwarn


@pytest.mark.filterwarnings("ignore::UserWarning")
@settings(max_examples=200, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.sampled_from(list(MODELS.values())),
    st.floats(0, 1),
    st.integers(0, 40),
    st.sampled_from(["", "\n", " ", "-", "inf", "1e999", ":", "<=", "\0", "\nBOUNDS\n UP ", "$"]),
)
def test_a_damaged_file_is_read_or_refused_but_never_crashes(read, text, where, lost, inserted):
    start = int(where * len(text))
    with contextlib.suppress(InputError):
        assert read(text[:start] + inserted + text[start + lost :]).shape[1] > 0


def test_every_dialect_gives_its_expected_result():
    folder = shared("lp/dialects")
    for name, expected in json.loads((folder / "expected.json").read_text()).items():
        if expected["status"] == "refused":
            with pytest.raises(InputError, match=expected["message_names"]):
                lp.read(folder / name)
            continue
        with warnings.catch_warnings(record=True, action="always") as heard:
            problem = lp.read(folder / name)
        assert lp.solve(problem).objective == pytest.approx(expected["objective"]), name
        assert bool(heard) == expected.get("warns", False), name


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("kernel", ["auto", "clp", "highs", "soplex"])
def test_every_hard_case_gives_its_expected_result(kernel):
    folder = shared("cases/lp")
    for name, expected in json.loads((folder / "expected.json").read_text()).items():
        solution = lp.solve(lp.read(folder / name), kernel)
        assert solution.status == expected["status"], name
        assert solution.objective == pytest.approx(expected["objective"]), name


@pytest.mark.parametrize("name", ["boeing2", "capri", "e226", "forplan", "recipe", "vtpbase"])
def test_the_model_is_the_one_that_highs_reads_and_writes(name, tmp_path):
    path, highs = shared(f"lp/netlib/{name}.mps.gz"), highspy.Highs()
    highs.silent()
    highs.readModel(str(path))
    theirs, ours = highs.getLp(), lp.read(path)
    matrix = theirs.a_matrix_
    A = sparse.csc_array((matrix.value_, matrix.index_, matrix.start_), shape=ours.shape)
    assert (A != ours.A).nnz == 0
    for key, their_key in VECTORS.items():
        assert getattr(ours, key).tolist() == list(getattr(theirs, their_key)), key
    assert ours.constant == theirs.offset_

    highs.writeModel(str(tmp_path / "copy.lp"))
    copy = lp.read(tmp_path / "copy.lp")
    assert lp.solve(copy).objective == pytest.approx(lp.solve(ours).objective)
