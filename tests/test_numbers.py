"""Weights of every size and type give exact answers, or say how they were rounded."""

import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import oracles
import pytest

import trifree
from trifree.engine import blossom, blossom_wide

METHODS = pytest.mark.parametrize("method", ["auto", "lp", "mip"])


def reweighted(seed, weigh):
    problem, rng = oracles.random_problem(seed), random.Random(seed)
    return problem | {"graph": [(u, v, weigh(rng)) for u, v, _ in problem["graph"]]}


def exactly(problem):
    return problem | {"graph": [(u, v, Fraction(w)) for u, v, w in problem["graph"]]}


@pytest.mark.slow
@METHODS
def test_the_last_digit_of_the_largest_integers_counts(method):
    for seed in range(60):
        problem = reweighted(seed, lambda rng: rng.choice([-1, 1]) * (10**15 - rng.randrange(3)))
        result = trifree.solve(**problem, method=method)
        assert result.weight == oracles.brute_force(**problem)
        assert result.status == ("infeasible" if result.weight is None else "optimal")


def test_a_larger_integer_is_refused():
    with pytest.raises(trifree.InputError, match="edge 1"):
        trifree.solve([(0, 1, 1), (1, 2, 10**15 + 1)])


def test_duals_beyond_64_bits_stay_exact_or_are_refused(monkeypatch):
    vertices = np.arange(40_000)
    weights = 10**15 * ((vertices % 2 == 0) == (vertices < 20_000))
    rows = np.column_stack([vertices, np.roll(vertices, -1), weights])
    result = trifree.solve(rows, 1, factor=True)
    assert (result.weight, result.certified) == (10**19, True)
    assert trifree.verify(rows, result.certificate.to_dict(), 1, factor=True).bound == 10**19

    monkeypatch.setattr(blossom_wide, "Engine", blossom.Engine)
    with pytest.raises(trifree.InputError, match="too large for so many vertices"):
        trifree.solve(rows, 1, factor=True)


@pytest.mark.parametrize("kind", [float, Decimal, Fraction])
def test_decimals_tie_exactly(kind):
    rows = [("a", "b", kind("0.1")), ("b", "c", kind("0.3")), ("c", "d", kind("0.2"))]
    result = trifree.solve(rows, 1)
    assert (result.weight, result.bound, result.gap) == (kind("0.3"), kind("0.3"), 0)
    assert type(result.weight) is kind


@pytest.mark.slow
@METHODS
@pytest.mark.parametrize("powers", [[-12], [0], [12], [-12, 0, 12], [-3, 3]])
def test_the_bound_on_rounded_floats_holds_for_the_true_weights(method, powers):
    rounded = 0
    for seed in range(20):
        problem = reweighted(seed, lambda rng: rng.uniform(-1, 2) * 10.0 ** rng.choice(powers))
        optimum, sign = oracles.brute_force(**exactly(problem)), 1 - 2 * problem["maximize"]
        result = trifree.solve(**problem, method=method)
        assert result.status == ("infeasible" if optimum is None else "optimal")
        if optimum is not None and result.graph.unit.rounded:
            rounded += 1
            assert sign * Fraction(result.bound) <= sign * optimum
            assert result.weight == float(oracles.weight_of(result.edge_ids, **exactly(problem)))
            assert result.gap <= 1e-9 * 10.0 ** max(powers)
            assert "rounded to multiples of" in result.reason
    assert rounded >= 8


@METHODS
def test_minimising_is_maximising_the_negation_and_runs_repeat(method):
    for seed in range(12):
        problem = oracles.random_problem(seed, 25)
        mirrored = problem | {"maximize": not problem["maximize"]}
        mirrored["graph"] = [(u, v, -w) for u, v, w in problem["graph"]]
        first, again, other = (
            trifree.solve(**p, method=method) for p in (problem, problem, mirrored)
        )
        assert first.edge_ids == again.edge_ids == other.edge_ids
        assert first.weight is None or first.weight == -other.weight
