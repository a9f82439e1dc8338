"""A run that is stopped anywhere gives a valid solution and bound, or the caller's own error."""

import itertools
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import families
import numpy as np
import oracles
import pytest

import trifree
from trifree.methods.auto import tuning
from trifree.tracking import clock

METHODS = pytest.mark.parametrize("method", ["auto", "lp", "mip"])
ENDLESS = {"graph": list(itertools.combinations(range(31), 2)), "b": 15}
ENDLESS_OPTIMUM = 226  # K(15, 15) with one edge subdivided. Our rows prove only 232.


def assert_brackets(result, optimum, **problem):
    sign = -1 if problem.get("maximize", True) else 1
    if optimum is not None:
        assert sign * result.bound <= sign * optimum
    if result.weight is not None:
        assert trifree.validate(edges=result.edge_ids, **problem) == result.weight
    if result.certificate is not None:
        trifree.verify(certificate=result.certificate, **problem)
    assert result.status in ("feasible", "unknown") or result.weight == optimum


@pytest.mark.slow
def test_a_limit_at_any_moment_leaves_a_valid_result(monkeypatch):
    """A clock that ticks once for each look at it stops the run at every possible place."""
    looks = itertools.count()
    monkeypatch.setattr(clock, "perf_counter", lambda: next(looks) / 1000)
    monkeypatch.setattr(tuning, "LOOKS_PER_TICK", 40)
    statuses = set()
    for seed in range(25):
        problem = oracles.random_problem(seed, 14)
        optimum = oracles.plain_mip(**problem)
        for limit in itertools.count():
            result = trifree.solve(**problem, time_limit=limit**1.5 / 1000)
            assert_brackets(result, optimum, **problem)
            statuses.add(result.status)
            if result.status in ("optimal", "infeasible"):
                break
    assert len(statuses) == 4


@METHODS
@pytest.mark.parametrize("limit", [0, 0.5])
def test_the_time_limit_ends_a_hopeless_run(method, limit):
    result = trifree.solve(**ENDLESS, method=method, time_limit=limit)
    assert result.status == "feasible"
    assert "time limit" in result.reason
    assert_brackets(result, ENDLESS_OPTIMUM, **ENDLESS)


@METHODS
def test_a_complete_graph_has_a_2_factor_to_return_at_once(method):
    graph = trifree.from_points(np.random.default_rng(0).random((3000, 2)))
    result = trifree.solve(graph, factor=True, maximize=False, method=method, time_limit=0)
    assert result.status == "feasible"
    assert trifree.validate(graph, result.edge_ids, factor=True) == result.weight


@pytest.mark.slow
@METHODS
def test_ctrl_c_raises_with_the_result_so_far(method):
    def press(progress):
        if progress.bound is not None:
            threading.Thread(target=signal.raise_signal, args=[next(signals)]).start()

    signals = itertools.chain([signal.SIGINT], itertools.repeat(signal.SIGCONT))
    with pytest.raises(KeyboardInterrupt) as caught:
        trifree.solve(**ENDLESS, method=method, progress=press)
    assert_brackets(caught.value.result, ENDLESS_OPTIMUM, **ENDLESS)


@METHODS
@pytest.mark.parametrize("kind", [ZeroDivisionError, trifree.CertificateError])
def test_an_error_in_the_progress_callback_reaches_the_caller(method, kind):
    def fail(progress):
        if progress.bound is not None:
            raise kind("mine")

    with pytest.raises(kind, match=r"^mine$"):
        trifree.solve(**ENDLESS, method=method, progress=fail)


@pytest.mark.parametrize("method", ["lp", "mip"])
def test_a_factor_that_is_stopped_at_its_first_bound_has_a_good_solution(method):
    def stop(progress):
        if progress.bound is not None and progress.best is None:
            raise KeyboardInterrupt

    points = families.uniform(300, np.random.default_rng(0))
    problem = {"graph": families.nearest_neighbours(points, 10), "factor": True, "maximize": False}
    with pytest.raises(trifree.Interrupted) as caught:
        trifree.solve(**problem, method=method, progress=stop)
    assert "blossom" not in caught.value.result.stats.solvers
    assert caught.value.result.weight <= 1.02 * trifree.solve(**problem).weight


@pytest.mark.slow
def test_threads_solve_at_once_and_in_silence(capfd):
    problems = [oracles.random_problem(seed, 30) for seed in range(18)]
    methods = itertools.cycle(["auto", "lp", "mip"])
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda p, m: trifree.solve(**p, method=m), problems, methods))
    assert capfd.readouterr() == ("", "")
    assert [result.weight for result in results] == [oracles.plain_mip(**p) for p in problems]
