"""Shapes that break matching codes by depth, degree or ties."""

import numpy as np
import pytest

import trifree

MILLION = 10**6


@pytest.mark.slow
def test_a_path_of_a_million_edges():
    rows = np.column_stack([np.arange(MILLION), np.arange(MILLION) + 1])
    result = trifree.solve(rows, 1)
    assert (result.weight, result.certified) == (MILLION // 2, True)


@pytest.mark.parametrize(("hub_b", "chosen"), [(2, 2), (50_000, 50_000), (10**30, 100_000)])
def test_a_star(hub_b, chosen):
    leaves = np.arange(1, 100_001)
    result = trifree.solve(np.column_stack([0 * leaves, leaves, leaves]), [hub_b] + [1] * 100_000)
    assert (result.weight, result.certified) == (leaves[-chosen:].sum(), True)


@pytest.mark.slow
@pytest.mark.parametrize("b", [1, 2, 5])
@pytest.mark.parametrize("factor", [False, True])
def test_a_complete_graph_with_equal_weights(b, factor):
    result = trifree.solve(trifree.from_matrix(np.ones((400, 400), dtype=int)), b, factor=factor)
    assert (result.status, result.weight) == ("optimal", 200 * b)


def test_a_single_point():
    point = trifree.from_points([(0, 0)])
    assert trifree.solve(point).weight == 0
    assert trifree.solve(point, factor=True).status == "infeasible"


def test_blossoms_nested_twenty_thousand_deep():
    """Each pair of vertices closes a dearer triangle on the last, and one far vertex hangs on 0."""
    depth = 20_000
    level = np.arange(1, depth + 1)
    left, right, below = 2 * level - 1, 2 * level, 2 * level - 2
    sides = [
        (left, right, 0 * level),
        (below, left, 2 * level),
        (np.maximum(below - 1, 0), right, 2 * level),
    ]
    rows = np.vstack([*map(np.column_stack, sides), [(0, 2 * depth + 1, MILLION)]])
    twin = rows[:-1] + np.array([2 * depth + 1, 2 * depth + 1, 0])
    rows = np.vstack([rows, twin])
    result = trifree.solve(rows, 1, factor=True, maximize=False)
    assert (result.weight, result.certified) == (MILLION, True)


def test_points_all_in_one_place():
    result = trifree.solve(trifree.from_points(np.zeros((1500, 2))), factor=True, maximize=False)
    assert (result.status, result.weight) == ("optimal", 0)
