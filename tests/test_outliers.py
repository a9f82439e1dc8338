"""A few huge weights do not spoil the others, and a coarse answer is never called optimal."""

import json
import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import oracles
import pytest
from scipy.spatial.distance import cdist

import trifree
from trifree.arguments.convert import as_graph
from trifree.weights.capping import Capping, Remainder

PAIRING = {"b": 1, "factor": True, "maximize": False}
# Vertex 0 has no room for its loop, and a perfect matching none for the edge from 1 to 2.
LURE = [(0, 1, 0.1), (1, 2, -1e200), (2, 3, np.pi), (0, 0, -1e290), (0, 1, 0.3), (2, 3, 3.0)]


def distances(count):
    points = np.random.default_rng(count).random((count, 2)) * 30
    return cdist(points, points)


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("outliers", [[1e9], [1e15], [1e290], [1e15, 1e100, 1e290]])
@pytest.mark.parametrize(("method", "count"), [("auto", 200), ("lp", 30), ("mip", 30)])
def test_unused_outliers_change_nothing(method, count, outliers, maximize):
    sign, options = 1 - 2 * maximize, PAIRING | {"maximize": maximize}
    matrix = sign * distances(count)
    expected = trifree.solve(trifree.from_matrix(matrix), **options)
    for row, outlier in enumerate(outliers):
        far = np.abs(matrix[row]).argmax()
        matrix[row, far] = matrix[far, row] = sign * outlier
    result = trifree.solve(graph := trifree.from_matrix(matrix), method=method, **options)
    assert (result.status, result.certified, result.edges) == ("optimal", True, expected.edges)
    assert 0 <= sign * (result.weight - result.bound) < 1e-6
    verdict = trifree.verify(graph, json.loads(json.dumps(result.to_dict())), **options)
    assert (verdict, verdict.unproved) == (
        trifree.Verdict("optimal", result.weight, result.bound),
        (),
    )


def test_far_clusters_of_points():
    near = np.random.default_rng(0).integers(1000, size=(150, 2))
    alone = trifree.solve(trifree.from_points(near), factor=True, maximize=False)
    both = trifree.from_points(np.vstack([near, near + 10**15]))
    result = trifree.solve(both, factor=True, maximize=False)
    assert (result.status, result.weight) == ("optimal", pytest.approx(2 * alone.weight))


def test_a_far_point_without_edges_when_maximising():
    near = np.random.default_rng(0).random((300, 2))
    alone = trifree.solve(trifree.from_points(near), 1)
    result = trifree.solve(trifree.from_points(np.vstack([near, [1e40, 0]])), [1] * 300 + [0])
    assert (result.certified, result.weight) == (True, pytest.approx(alone.weight))


@pytest.mark.slow
@pytest.mark.parametrize("powers", [[-12, 0, 12], [0, 0, 0, 290], [-200, 0, 0, 15, 289]])
def test_optimal_means_within_a_millionth_of_brute_force(powers):
    capped = settled = 0
    for seed in range(150):
        problem, rng = oracles.random_problem(seed), random.Random(seed)
        weights = [rng.choice([0, 1, 1, 1]) * rng.uniform(-0.5, 1) for _ in problem["graph"]]
        weights = [weight * 10.0 ** rng.choice(powers) for weight in weights]
        problem["graph"] = [(*row[:2], w) for row, w in zip(problem["graph"], weights, strict=True)]
        exact = problem | {"graph": [(u, v, Fraction(w)) for u, v, w in problem["graph"]]}
        optimum, result = oracles.brute_force(**exact), trifree.solve(**problem)
        assert (trifree.verify(certificate=result, **problem).claim != "bound") == result.certified
        settled += result.status in ("optimal", "infeasible")
        capped += result.certificate.capped
        if result.status == "optimal":
            size = sum(abs(exact["graph"][edge][2]) for edge in result.edge_ids)
            assert abs(oracles.weight_of(result.edge_ids, **exact) - optimum) <= size / 10**6
    assert capped >= 10
    assert settled >= 148


@pytest.mark.parametrize(
    ("rows", "options"),
    [
        ([(0, 1, np.pi), (1, 2, np.e)], {"maximize": False}),
        ([(0, 1, 0.0), (2, 3, 0.0), (1, 2, -np.pi), (0, 3, 5.0)], PAIRING),
        ([(0, 0, np.pi)], {"b": 1}),
    ],
)
def test_an_exact_zero_stays_optimal(rows, options):
    result = trifree.solve(rows, **options)
    assert (result.status, result.certified, result.weight, result.bound) == ("optimal", True, 0, 0)


def test_gains_of_several_magnitudes_can_leave_a_gap_that_is_shown():
    rows = [(0, 1, np.pi), (2, 3, np.e), (1, 2, -1e15), (0, 3, 2e15), (0, 0, -1e290)]
    result = trifree.solve(rows, **PAIRING)
    assert (result.status, result.certified, result.weight) == ("feasible", False, np.pi + np.e)
    assert "too coarse" in result.reason
    assert "(gap " in str(result)
    assert trifree.verify(rows, result, **PAIRING).claim == "bound"


def test_the_summary_shows_the_gap_of_a_used_outlier():
    result = trifree.solve([(0, 1, 1e15), (2, 3, np.pi)], 1)
    assert (result.status, result.certificate.to_dict()["version"]) == ("optimal", 1)
    assert "from rounding)" in str(result)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"remainder": None}, "beyond its cap"),
        ({"remainder": []}, "not an object"),
        ({"step": "3"}, "power of two"),
        ({"step": str(2**1200)}, "power of two"),
        ({"capped": False}, "unit of weight"),
    ],
)
def test_a_capped_proof_needs_all_its_parts(change, message):
    result = trifree.solve(LURE, **PAIRING)
    assert (result.weight, result.certified) == (3.1, True)
    with pytest.raises(trifree.CertificateError, match=message):
        trifree.verify(LURE, result.certificate.to_dict() | change, **PAIRING)


def test_a_capped_proof_fails_where_an_outlier_pays():
    rows = [*LURE, (0, 3, 1e10)]
    with pytest.raises(trifree.CertificateError, match="beyond its cap"):
        trifree.verify(rows, trifree.solve([*LURE, (0, 0, 1e10)], **PAIRING).certificate, **PAIRING)


def test_an_outlier_hides_no_asymmetry():
    matrix = distances(5)
    matrix[0, 1] = matrix[1, 0] = 1e15
    matrix[2, 3] += 1
    with pytest.raises(trifree.InputError, match=r"not symmetric: cell \[2, 3\]"):
        trifree.from_matrix(matrix)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_capped_bound_holds_for_decimals_that_no_float_can_hold(sign):
    best = Decimal(sign) - sign * Decimal("1e-23")
    rows, options = [(0, 1, best), (0, 1, sign * Decimal("1e18"))], PAIRING | {"maximize": sign < 0}
    result = trifree.solve(rows, **options)
    assert (result.status, result.certificate.capped) == ("optimal", True)
    for bound in (result.bound, result.proved_bound, trifree.verify(rows, result, **options).bound):
        assert sign * Fraction(bound) <= sign * Fraction(best)


def test_a_remainder_is_rounded_down_from_the_true_cost():
    graph = as_graph([(0, 1, Fraction(-(2**60)) - Fraction(1, 3)), (0, 1, Fraction(1, 7))])
    remainder = Remainder(capping := Capping.above(2**30, 1), 2.0**60)
    steps = int(graph.rescaled(remainder).multiples[0])
    assert steps * remainder.step + Fraction(capping.cap) < -(2**60)


@pytest.mark.parametrize("dummies", [1, 4])
def test_outliers_that_the_optimum_has_to_use_bring_a_warning(dummies):
    costs = np.random.default_rng(19).random((5, 5))
    costs[:dummies] = 1e13
    with pytest.warns(trifree.InputWarning, match=r"1e\+13.*multiples of 10.*inf"):
        trifree.solve(trifree.from_biadjacency(costs), **PAIRING)


def test_so_do_gains_that_round_to_nothing_beside_one():
    with pytest.warns(trifree.InputWarning, match="weights like 3.14"):
        trifree.solve([(0, 1, 1e15), (2, 3, np.pi)], 1)


@pytest.mark.filterwarnings("error")
def test_weights_of_many_sizes_are_no_reason_to_warn():
    matrix = distances(101)
    trifree.solve(trifree.from_matrix(np.exp(-(matrix**2) / 9)), 1)
    matrix[0, 1] = matrix[1, 0] = 1e-17
    matrix[2, 3] = matrix[3, 2] = 1e15
    assert trifree.solve(trifree.from_matrix(matrix[:100, :100]), **PAIRING).certified
