"""The callback: what it sees, what it may return, and the two examples."""

import itertools
import json
import runpy
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import LinearConstraint
from scipy.spatial.distance import cdist

import trifree
from trifree import Constraint

ROOT = Path(__file__).parents[2]
shortest_tour = runpy.run_path(ROOT / "examples" / "tour.py")["shortest_tour"]
reach_a_depot = runpy.run_path(ROOT / "examples" / "depots.py")["reach_a_depot"]
RING = [("a", "b", 9), ("b", "c", 5), ("c", "d", 9), ("d", "a", 5)]
METHODS = pytest.mark.parametrize("method", ["auto", "lp", "mip"])


def two_clusters(seed, count):
    return np.random.default_rng(seed).random((count, 2)) + 2 * (np.arange(count) < 4)[:, None]


def length_of_best_tour(points):
    lengths = cdist(points, points)
    tours = np.array([(0, *rest, 0) for rest in itertools.permutations(range(1, len(points)))])
    return lengths[tours[:, :-1], tours[:, 1:]].sum(axis=1).min()


@METHODS
@pytest.mark.parametrize("exact", [False, True])
def test_tours_with_long_floats_are_those_of_brute_force(method, exact):
    for seed in range(2):
        graph = trifree.from_points(points := two_clusters(seed, 9))
        result = shortest_tour(graph, method=method, exact=exact)
        assert (result.status, len(result.cycles())) == ("optimal", 1)
        assert result.bound <= length_of_best_tour(points) == pytest.approx(result.weight)
        assert result.certified or not exact
        document = json.loads(json.dumps(result.to_dict()))
        assert len(document["lazy_constraints"]) == len(result.lazy_constraints) > 0
        problem = {"factor": True, "maximize": False}
        trifree.verify(graph, document, constraints=result.lazy_constraints, **problem)
        with pytest.raises(trifree.CertificateError, match="lazy_constraints"):
            trifree.verify(graph, document, **problem)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["berlin52", "gr48", "kroA100", "ch150"])
def test_tours_have_the_published_lengths(name, shared_data):
    folder = shared_data / "tsplib"
    lines = (folder / "optimal-tour-lengths.txt").read_text().replace(":", " ").splitlines()
    published = next(int(line.split()[1]) for line in lines if line.split()[:1] == [name])
    result = shortest_tour(trifree.read(folder / f"{name}.tsp"))
    assert (result.status, result.weight, len(result.cycles())) == ("optimal", published, 1)


@METHODS
def test_cycles_that_must_pass_a_single_depot_are_a_tour(method):
    points = two_clusters(5, 9)
    graph = trifree.from_points(dict(enumerate(points.tolist(), 6)))
    result = trifree.solve(graph, factor=True, maximize=False, lazy=reach_a_depot, method=method)
    assert result.weight == pytest.approx(length_of_best_tour(points))


@METHODS
def test_only_what_has_passed_is_reported(method):
    passed, reports = set(), []
    network = nx.MultiGraph([(u, v, {"weight": w}) for u, v, w in RING])

    def without_ab(edges):
        assert isinstance(edges, tuple)
        assert ("c", "d", 0) not in edges  # The stated constraint comes first.
        if ("a", "b", 0) in edges:
            return LinearConstraint([1, 0, 0, 0], ub=0)
        passed.add(network.edge_subgraph(edges).size("weight"))
        return None

    stated = Constraint([("c", "d")], upper=0)
    result = trifree.solve(
        network, constraints=stated, lazy=without_ab, method=method, progress=reports.append
    )
    assert result.weight == 10
    assert {report.best for report in reports} <= {None, *passed}


@METHODS
def test_a_constraint_that_is_not_violated_does_not_loop(method):
    idle, binding = Constraint([0], upper=5), Constraint([0, 2], upper=1)
    result = trifree.solve(RING, 1, lazy=lambda edges: [idle], method=method)
    assert (result.weight, result.lazy_constraints) == (18, ())
    assert result.certificate.to_dict()["version"] == 1
    result = trifree.solve(RING, 1, lazy=lambda edges: [idle, binding, binding], method=method)
    assert (result.weight, result.lazy_constraints) == (10, (binding,))


@METHODS
def test_it_may_rule_out_everything(method):
    never = Constraint([], lower=1, name="never")
    result = trifree.solve(RING, lazy=lambda edges: never, method=method)
    assert (result.status, result.edges) == ("infeasible", ())
    assert "constraint 'never'" in result.reason


@METHODS
@pytest.mark.parametrize("kind", [ZeroDivisionError, StopIteration, OverflowError, RuntimeError])
@pytest.mark.parametrize("turn", [0, 3])
def test_its_exceptions_reach_the_caller(method, kind, turn):
    error, turns = kind("mine"), itertools.count()
    error.__cause__ = cause = StopIteration()  # As Python gives it to a generator's RuntimeError.

    def failing(edges):
        if next(turns) == turn:
            raise error
        return Constraint(edges, upper=len(edges) - 1)

    graph = trifree.from_points(two_clusters(0, 12))
    with pytest.raises(kind) as caught:
        trifree.solve(graph, factor=True, maximize=False, lazy=failing, method=method)
    assert (caught.value, caught.value.__cause__) == (error, cause)


def test_its_exceptions_reach_the_caller_of_a_later_solution():
    error = trifree.CertificateError("mine")

    def failing(edges):
        if is_late:
            raise error

    is_late, results = False, trifree.solutions(RING, 1, lazy=failing)
    is_late = next(results)
    with pytest.raises(trifree.CertificateError) as caught:
        list(results)
    assert caught.value is error


@METHODS
def test_it_sees_each_candidate_once(method):
    seen = []
    trifree.solve(
        RING, 1, lazy=lambda edges: seen.append(edges) or Constraint([0, 2], upper=1), method=method
    )
    assert len(seen) == len(set(seen)) > 1


@pytest.mark.parametrize(
    ("lazy", "message"),
    [
        ([], "lazy must be a function"),
        (lambda edges: False, "what lazy returns must be a list of constraints, not False"),
        (lambda edges: [Constraint([("a", "c")], 1)], r"lazy\(edges\)\[0\].*has no edge"),
        (lambda edges: [Constraint([1, 3], 1)] if edges else [], "has let pass before"),
    ],
)
def test_a_bad_callback_is_named(lazy, message):
    with pytest.raises(trifree.InputError, match=message):
        trifree.solve(RING, 1, lazy=lazy)


def test_a_batch_takes_it_where_workers_can():
    options = {"lazy": lambda edges: Constraint([0, 2], upper=1)}
    with pytest.raises(trifree.InputError, match="ThreadPoolExecutor"):
        trifree.solve_many([RING], 1, **options)
    with ThreadPoolExecutor(2) as pool:
        results = trifree.solve_many([RING, RING], 1, executor=pool, **options)
        assert [(x.weight, len(x.lazy_constraints)) for x in results] == 2 * [(10, 1)]
