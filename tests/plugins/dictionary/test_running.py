import gzip
import json
import runpy
import threading
import tracemalloc

import attrs
import numpy as np
import pytest
from scipy import sparse
from threadpoolctl import threadpool_info

from dense_problems import boxed, packing
from framework import Context, InputError, lp
from framework_bench._dense_families import cvar_portfolio
from support import CONFIGS, framework, missing


def test_the_iteration_limit_is_exact():
    solution = lp.solve(packing(100, 100), "dictionary", iteration_limit=70)
    assert (solution.status, solution.iterations, solution.x) == ("iteration_limit", 70, None)


def test_cancelling_stops_it_within_a_batch_and_leaves_no_trace():
    problem = packing(600, 600)
    lp.solve(packing(2, 2), "dictionary")  # loads SciPy's BLAS
    before = threading.active_count(), threadpool_info()
    context = Context(listener=lambda progress: context.cancel())
    solution = lp.solve(problem, "dictionary", context=context)
    assert (solution.status, solution.iterations) == ("cancelled", 64)
    assert (threading.active_count(), threadpool_info()) == before


def test_a_time_limit_stops_it():
    assert lp.solve(packing(900, 900), "dictionary", time_limit=0.01).status == "time_limit"


def test_a_problem_too_large_for_memory_is_refused():
    size = 2_000_000
    problem = lp.LinearProgram(-np.ones(size), sparse.eye_array(size), row_upper=1)
    with pytest.raises(InputError, match=r"2,000,000 by 2,000,000 takes .* device 'numpy'"):
        lp.solve(problem, "dictionary")


def test_it_takes_about_two_dictionaries_even_when_every_column_is_basic():
    size, rng = 1000, np.random.default_rng(0)
    A = rng.random((size, size)) + size * np.eye(size)
    b = A @ rng.uniform(1, 2, size)
    problem = lp.LinearProgram(np.ones(size), A, b, b)
    lp.solve(packing(2, 2), "dictionary")  # imports are not counted
    tracemalloc.start()
    try:
        solution = lp.solve(problem, "dictionary", context=Context(threads=2))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert solution.x.min() > 0.99
    assert peak < 2.4 * A.nbytes


def test_auto_sends_a_dense_problem_here():
    assert lp.solve(packing(300, 300)).kernel == "dictionary"


def test_auto_sends_a_dense_block_beside_singletons_here_unless_they_are_boxed():
    problem = cvar_portfolio(np.random.default_rng(0), 700, 30)
    assert lp.solve(problem).kernel == "dictionary"
    assert lp.solve(attrs.evolve(problem, upper=1)).kernel != "dictionary"


def test_auto_sends_a_few_full_rows_here():
    assert lp.solve(boxed(10, 2000)).kernel == "dictionary"


def test_auto_prefers_opencl_for_a_large_one_and_does_without(monkeypatch):
    A = np.random.default_rng(0).random((1000, 1000))
    A[0] = 2  # the one row that binds
    problem = lp.LinearProgram(-np.ones(1000), A, row_upper=1)
    try:
        lp.Device.named("opencl-cpu").hardware()
    except InputError as error:
        missing(str(error))
    assert lp.solve(problem).options["device"] == "opencl-cpu"
    monkeypatch.setattr("framework_opencl._drivers._all_devices", list)
    assert lp.solve(problem).options["device"] == "numpy"


def test_it_can_win_a_race():
    paths = [{"highs": {"iteration_limit": 1}}, {"dictionary": {"pricer": "devex"}}]
    solution = lp.solve(packing(50, 50), "multipath", paths=paths)
    assert (solution.status, solution.kernel) == ("optimal", "dictionary")


def test_the_radiotherapy_plan_meets_its_prescription(tmp_path):
    run = framework("run", CONFIGS / "radiotherapy.yaml", "--out", tmp_path)
    assert run.returncode == 0, run.stderr
    result = json.loads((tmp_path / "result.json").read_text())
    script = runpy.run_path(str(CONFIGS / "inputs/radiotherapy.py"))
    x, y, organs = script["voxels"]()
    dose = script["dose_matrix"](x, y) @ np.array(list(result["x"].values()))
    assert result["kernel"] == "dictionary"
    assert 59.9 < dose[organs == "tumour"].min() < dose[organs == "tumour"].max() < 66.1
    assert dose[organs == "cord"].max() < 30.1


def test_the_radiotherapy_model_is_what_its_script_generates():
    shipped = gzip.decompress((CONFIGS / "inputs/radiotherapy.lp.gz").read_bytes()).decode()
    is_same = shipped == runpy.run_path(str(CONFIGS / "inputs/radiotherapy.py"))["model"]()
    assert is_same, "run configs/inputs/radiotherapy.py"
