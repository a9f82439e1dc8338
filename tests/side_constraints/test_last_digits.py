"""Nothing is called optimal that a last digit refutes: of a row, or of a weight."""

import itertools
import math
import random

import close_calls
import numpy as np
import oracles
import pytest
import soak
from scipy import sparse

import trifree
from trifree import Constraint
from trifree.methods.common.trust import TRUSTED_COEFFICIENT, short_rows
from trifree.methods.or_tools import scip

# Each edge with the leading and the last digit of its weight, and the same for three rows.
PAIRS = "03 05 07 12 13 14 16 17 23 24 25 27 34 35 36 46 47 57 67"
WEIGHTS = "2011211112100311110", "2001112100101020202"
LEADING = "1212232233323232312"
LAST = "2011211112100311110", "1130021100321121211", "0011121000011121131"
SIZES = [4, 3, 6, 3, 9, 9, 9, 8]


def close_rows(seed):
    """Seed 0 is a problem whose optimum SCIP cuts off if it sees the rows as they are."""
    rng = random.Random(seed)
    digits = zip(PAIRS.split(), *WEIGHTS, strict=True)
    rows = [(int(u), int(v), 10**5 * int(high) + int(low)) for (u, v), high, low in digits]
    rows = [(u, v, weight + (seed > 0) * rng.choice([0, 0, 0, 1])) for u, v, weight in rows]
    limits = (16000007, 16000007), (None, 16000010), (16000007, None)
    side = [
        ({edge: 10**6 * int(LEADING[edge]) + int(low) for edge, low in enumerate(last)}, *limit)
        for last, limit in zip(LAST, limits, strict=True)
    ]
    problem = {"graph": rows, "b": 8 * [2], "factor": True, "maximize": True, "triangles": "all"}
    return problem | {"side": side}, problem | {"constraints": [Constraint(*row) for row in side]}


def knapsack(weights, sizes, limit):
    """The arguments, and the total of each solution, best first."""
    rows = [(2 * i, 2 * i + 1, weight) for i, weight in enumerate(weights)]
    budget = dict(enumerate(sizes)), None, limit
    problem = {"graph": rows, "b": 2 * len(rows) * [1], "triangles": None, "factor": False}
    sets = oracles.every_solution(problem | {"side": [budget]})
    totals = sorted((math.fsum(weights[edge] for edge in edges) for edges in sets), reverse=True)
    return problem | {"constraints": Constraint(*budget)}, totals


def near_ties(seed):
    rng = random.Random(seed)
    return [math.pi * size + 1e-8 * rng.random() for size in SIZES]


@pytest.mark.slow
@pytest.mark.parametrize("method", soak.METHODS)
def test_nearly_parallel_rows_keep_their_optimum(method):
    assert oracles.brute_force(**close_rows(0)[0]) == 700008
    for problem, arguments in map(close_rows, range(3)):
        result = trifree.solve(**arguments, method=method)
        assert (result.status, result.weight) == ("optimal", oracles.brute_force(**problem))


@pytest.mark.slow
@pytest.mark.parametrize("is_lazy", [False, True])
def test_scip_sees_only_small_integers(is_lazy, monkeypatch):
    seen, to_proto, scaled_rows = [], scip.to_proto, scip.scaled_rows
    monkeypatch.setattr(scip, "to_proto", lambda *x: seen.append(x[0].matrix) or to_proto(*x))
    monkeypatch.setattr(scip, "scaled_rows", lambda x: seen.append(x) or scaled_rows(x))
    arguments = close_rows(0)[1]
    if is_lazy:
        constraints = arguments.pop("constraints")
        arguments["lazy"] = lambda edges: constraints
    trifree.solve(**arguments, method="mip")
    rows = [(row * 2**30).astype(np.int64) for matrix in seen for row in matrix.toarray()]
    sizes = [np.abs(row).max() // np.gcd.reduce(row) for row in rows if row.any()]
    assert 100 < max(sizes) <= TRUSTED_COEFFICIENT


def test_short_rows_keep_every_solution_and_cut_off_their_own_point():
    rng, points = np.random.default_rng(0), np.array(list(itertools.product([0, 1], repeat=7)))
    for top in (5, 1024, 1025, 10**6, 2**27):
        rows = rng.integers(-top, top + 1, size=(40, 7))
        lower = (rows * points[rng.integers(128, size=40)]).sum(axis=1) + rng.integers(-1, 2, 40)
        for own in rng.integers(128, size=8):
            short, least = short_rows(sparse.csr_array(rows), lower, points[own] == 1)
            meets, meets_short = points @ rows.T >= lower, points @ short.toarray().T >= least
            assert (meets <= meets_short).all()
            assert (meets[own] == meets_short[own]).all()
            assert top > TRUSTED_COEFFICIENT or (meets == meets_short).all()


@pytest.mark.slow
@pytest.mark.parametrize("exact", [False, True])
def test_near_ties_are_told_apart(exact):
    for seed in range(3):
        arguments, totals = knapsack(near_ties(seed), SIZES, 25)
        result = trifree.solve(**arguments, exact=exact)
        assert (result.status, result.weight) == ("optimal", pytest.approx(totals[0], 0, 5e-10))
        assert result.certified or not exact
        assert "resolution" not in result.reason
        assert list(close_calls.disagreements(result, arguments)) == []


@pytest.mark.slow
def test_a_run_that_ends_within_scips_resolution_says_so():
    """Hundreds of solutions tie with the best, which has three heavy edges and two light ones."""
    sizes = 6 * [5, 7]
    rows = [(2 * i, 2 * i + 1, {5: 2**0.5, 7: 5**0.5}[size]) for i, size in enumerate(sizes)]
    arguments = {"graph": rows, "b": 1, "constraints": Constraint(dict(enumerate(sizes)), upper=32)}
    result = trifree.solve(**arguments)
    assert (result.status, result.certified, result.trusted_solver) == ("optimal", False, "mip")
    assert "which is SCIP's resolution" in result.reason
    assert result.bound >= result.weight == pytest.approx(2 * 2**0.5 + 3 * 5**0.5, 1e-15)
    assert list(close_calls.disagreements(result, arguments)) == []


@pytest.mark.slow
def test_solutions_under_a_budget_come_in_order_and_ties_are_optimal():
    arguments, totals = knapsack(near_ties(5), SIZES, 19)
    found = itertools.islice(trifree.solutions(**arguments), 3)
    assert [result.weight for result in found] == pytest.approx(totals[:3], 0, 5e-10)
    roots = list(map(math.sqrt, (3, 5, 3, 3, 5, 3, 5, 5)))
    arguments, totals = knapsack(roots, [6, 7, 6, 4, 6, 3, 2, 5], 19)
    found = list(itertools.islice(trifree.solutions(**arguments), totals.count(totals[0]) + 1))
    assert [result.weight for result in found] == totals[: len(found)]
    assert [result.status for result in found[1:]][-2:] == ["optimal", "feasible"]


@pytest.mark.slow
def test_the_soak_of_close_calls():
    for seed in range(24):
        assert close_calls.examine(seed, soak.METHODS)[0] == [], seed


def test_nearly_parallel_rows_do_not_keep_the_simplex_method_cycling():
    problem, arguments = close_calls.parallel_rows(random.Random("close 7369"))
    assert not oracles.every_solution(problem)
    for method in ("lp", "mip"):
        assert trifree.solve(**arguments, method=method, time_limit=60).status == "infeasible"


def test_required_edges_that_leave_no_choice_may_miss_a_row_by_its_last_digit():
    rule = Constraint({0: 10**12 + 1, 1: -(10**12), 2: 10**12 - 2}, upper=2 * 10**12 - 2)
    result = trifree.solve([(1, 0), (2, 0), (2, 1)], required_edges=[0, 2], constraints=[rule])
    assert result.status == "infeasible"
