"""``solve_many``, on its own processes, on threads and on a Dask cluster."""

import itertools
import json
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import nullcontext
from functools import partial

import networkx as nx
import numpy as np
import pytest

import trifree
from trifree.batch.task import UnreadTask
from trifree.cli import main


def path_of(count):
    return [(v, v + 1, 1) for v in range(count)]


FATAL = UnreadTask(partial(os._exit, 9))  # It ends the process that takes it on.


@pytest.fixture(params=["own", "threads", "processes"])
def executor(request):
    pools = {
        "own": nullcontext,
        "threads": partial(ThreadPoolExecutor, 1),
        "processes": partial(ProcessPoolExecutor, 1, multiprocessing.get_context("spawn")),
    }
    with pools[request.param]() as pool:
        yield pool


def run_script(text):
    return subprocess.run([sys.executable, "-c", text], capture_output=True, text=True, timeout=100)


@pytest.mark.slow
def test_a_bad_input_or_a_dead_worker_costs_only_its_own_result(tmp_path):
    (tmp_path / "one.csv").write_text("a,b,7\n")
    graphs = [
        path_of(3),
        FATAL,
        tmp_path / "one.csv",
        [(0,)],
        FATAL,
        lambda: 0,
        iter(path_of(5)),
    ]
    answers = list(trifree.solve_many(graphs, 1, return_exceptions=True))
    assert [getattr(answer, "weight", None) for answer in answers] == [2, None, 7, *[None] * 3, 3]
    assert "ended without an answer" in str(answers[1])
    assert isinstance(answers[3], trifree.InputError)


def test_a_failure_is_raised_in_its_turn_with_its_number():
    with ThreadPoolExecutor(2) as pool:
        results = trifree.solve_many([path_of(1), "absent.csv"], executor=pool)
        assert next(results).weight == 1
        with pytest.raises(trifree.InputError, match="graph 1 of the batch"):
            next(results)


def test_graphs_are_taken_lazily_and_options_serve_each():
    taken, reports = [], []
    graphs = (taken.append(count) or path_of(count) for count in itertools.count(1))
    with ThreadPoolExecutor(2) as pool:
        options = {"forbidden_edges": iter([0]), "progress": lambda *r: reports.append(r)}
        results = trifree.solve_many(graphs, executor=pool, ahead=4, **options)
        assert not taken
        assert [result.weight for result in itertools.islice(results, 3)] == [0, 1, 2]
    assert (len(taken), reports[-1][0] >= 3, reports[-1][1]) == (6, True, None)


def test_a_result_comes_back_without_its_graph_and_does_all_the_same():
    points = np.random.default_rng(0).random((400, 2))
    matrix = trifree.from_matrix(np.linalg.norm(points[:, None] - points, axis=2))
    multigraph = nx.MultiGraph([("a", "b", {"weight": 2}), ("a", "b", {"weight": 5})])
    for graph, result in zip(
        (matrix, multigraph), trifree.solve_many([matrix, multigraph], 1), strict=True
    ):
        whole = trifree.solve(graph, 1)
        assert result.to_pandas().equals(whole.to_pandas())
        assert (result.partners(), result.paths()) == (whole.partners(), whole.paths())
        assert nx.utils.graphs_equal(result.to_networkx(), whole.to_networkx())
        assert trifree.verify(graph, result, 1).claim == "optimal"
        assert len(pickle.dumps(result)) < 100_000
        with pytest.raises(trifree.InputError, match="only the chosen edges"):
            trifree.verify(result.graph, result, 1)


def test_a_workers_warning_reaches_the_caller():
    with pytest.warns(trifree.InputWarning, match="graph 0: every edge weighs 1"):
        list(trifree.solve_many([nx.Graph([(0, 1, {"cost": 3})])]))


def test_wrong_arguments_are_refused_at_once():
    with pytest.raises(TypeError, match=r"solve_many\(\).*'minimize'"):
        trifree.solve_many([], minimize=True)
    with pytest.raises(trifree.InputError, match="a collection of graphs"):
        trifree.solve_many("roads.csv")


@pytest.mark.slow
def test_a_script_needs_no_guard_and_may_stop_early(tmp_path):
    script = "import trifree; print(next(results := trifree.solve_many([[(0, 1, 4)]] * 99)).weight)"
    (tmp_path / "script.py").write_text(script)
    done = subprocess.run([sys.executable, tmp_path / "script.py"], capture_output=True, timeout=60)
    assert (done.stdout, done.stderr) == (b"4\n", b"")


def test_each_item_is_taken_as_it_is_when_yielded(executor, tmp_path):
    def sweep():
        network, rows, path = nx.path_graph(2), np.array([[0, 1, 0]]), tmp_path / "one.csv"
        for weight in range(1, 7):
            network[0][1]["weight"] = rows[0, 2] = weight
            path.write_text(f"0,1,{weight}\n")
            yield from (network, rows, path)

    forbidden = []
    results = trifree.solve_many(sweep(), executor=executor, forbidden_edges=forbidden)
    forbidden.append(0)
    assert [result.weight for result in results] == np.repeat(range(1, 7), 3).tolist()


def test_labels_and_keys_come_back_as_themselves(executor):
    class Person:
        def __init__(self):
            self.cannot_be_pickled = lambda: 0

    a, b, c, key = (Person() for _ in range(4))
    graph = nx.MultiGraph([(a, b, key, {"weight": 3}), (b, c, 0, {"weight": 2})])
    graph.add_edge(a, c, weight=1)
    (result,) = trifree.solve_many([graph], dict.fromkeys(graph, 2), executor=executor)
    assert (result.edges, result.triangles) == (((a, b, key), (b, c, 0)), ((a, b, c),))
    assert result.partners()[b] == [a, c]
    assert trifree.verify(graph, result).unproved == ()


def test_a_reason_names_labels_that_the_script_defines():
    done = run_script(
        "import enum, trifree; Town = enum.Enum('Town', 'A B')\n"
        "print(next(trifree.solve_many([[(Town.A, Town.B)]], {Town.A: 2, Town.B: 1}, factor=True)))"
    )
    assert "vertex <Town.A: 1> has 1 edge" in done.stdout, done.stderr


def test_a_source_that_raises_does_so_after_the_results_before_it():
    def source():
        yield from map(path_of, range(1, 6))
        raise KeyError("source")

    with ThreadPoolExecutor(2) as pool:
        results = trifree.solve_many(source(), executor=pool, return_exceptions=True)
        assert [next(results).weight for _ in range(5)] == [1, 2, 3, 4, 5]
        with pytest.raises(KeyError, match="source"):
            next(results)


@pytest.mark.slow
@pytest.mark.parametrize(("pool", "seconds"), [("None", 1000), ("ThreadPoolExecutor(1)", 0.5)])
def test_a_script_that_leaves_a_batch_does_not_wait_for_its_queue(pool, seconds):
    """The queue would take 1,000 seconds or more."""
    done = run_script(
        "import functools, time, trifree; from concurrent.futures import ThreadPoolExecutor\n"
        "from trifree.batch.task import UnreadTask\n"
        f"slow = [UnreadTask(functools.partial(time.sleep, {seconds}))] * 2000\n"
        f"results = trifree.solve_many([[(0, 1, 4)], *slow], executor={pool}, ahead=9999)\n"
        "print(next(results).weight)"
    )
    assert (done.stdout, done.stderr) == ("4\n", "")


def test_no_two_calls_are_equal_for_an_executor_that_stores_results():
    calls = []

    class Recording(ThreadPoolExecutor):
        def submit(self, *call):
            calls.append(pickle.dumps(call))
            return super().submit(*call)

    with Recording(1) as pool:
        for _ in range(2):
            list(
                trifree.solve_many(
                    ["only-on-the-cluster.csv"], executor=pool, return_exceptions=True
                )
            )
    assert len(set(calls)) == 2


@pytest.mark.slow
def test_a_dask_cluster_that_loses_a_worker(tmp_path, capsys):
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": str(tmp_path)}
    local["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0"}
    graphs = [trifree.from_points(np.random.default_rng(s).random((400, 2))) for s in range(24)]
    problem = {"b": 1, "factor": True, "maximize": False}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster,
        distributed.Client(cluster) as client,
    ):
        doomed = next(iter(client.run(os.getpid).values()))
        results = trifree.solve_many(graphs, executor=client.get_executor(), ahead=8, **problem)
        weights = [next(results).weight]
        os.kill(doomed, signal.SIGKILL)
        weights += [result.weight for result in results]
        assert weights == [trifree.solve(graph, **problem).weight for graph in graphs]

        (file := tmp_path / "one.csv").write_text("a,b,7\n")
        capsys.readouterr()
        assert main(["solve", str(file), "--json", "--scheduler", cluster.scheduler_address]) == 0
        assert json.loads(capsys.readouterr().out)[str(file)]["weight"] == 7


def test_an_obstacle_has_the_callers_own_labels():
    hub, *leaves = (object() for _ in range(4))
    [result] = trifree.solve_many([[(hub, leaf) for leaf in leaves]], 1, factor=True)
    assert result.obstacle.barrier == (hub,)
    assert {vertex for part in result.obstacle.parts for vertex in part} <= set(leaves)
