"""Separation against a transcription of the paper's formulas, tried on every (S, F0, F1)."""

import itertools
import random

import networkx as nx
import numpy as np
import pytest
from oracles import edge_disjoint, triangles_of
from scipy.optimize import linprog

from trifree.separation import Separator, cut_tree, y_from_x

HOLDS = np.array([[pattern >> side & 1 for side in range(3)] for pattern in range(7)])


def subsets(items):
    items = list(items)
    return (set(s) for size in range(len(items) + 1) for s in itertools.combinations(items, size))


def every_cut(edges, b):
    for members in subsets(range(len(b))):
        across = [e for e, (u, v) in enumerate(edges) if (u in members) != (v in members)]
        for f1 in subsets(across):
            if (sum(b[v] for v in members) + len(f1)) % 2:
                yield members, set(across) - f1, f1


def q_terms(triangle, weights, f0, f1):
    """q*(T) and q(T) of section 2."""
    crossing = sorted((e for e in triangle if e in f0 | f1), key=f1.__contains__)
    if not crossing:
        return 0, 0
    alpha, beta = crossing
    (gamma,) = set(triangle) - {alpha, beta}

    def y(*pattern):
        return weights[sum(1 << triangle.index(edge) for edge in pattern)]

    if alpha in f1:
        return y() + y(gamma), y(gamma)
    if beta in f1:
        return (y(alpha) + y(alpha, gamma),) * 2
    return y(alpha, beta), 0


def left_sides(case, members, f0, f1):
    edges, b, triangles, x, y = case
    unused = sum(b[v] - sum(x[e] * edge.count(v) for e, edge in enumerate(edges)) for v in members)
    blossom = unused + sum(x[e] for e in f0) + sum(1 - x[e] for e in f1)
    terms = [q_terms(list(t), weights, f0, f1) for t, weights in zip(triangles, y, strict=True)]
    return blossom - 2 * sum(q for q, _ in terms), blossom - 2 * sum(q for _, q in terms)


def random_case(seed, factor):
    """A mixture of vertices of the polytope without parity cuts; None if that is empty."""
    rng = random.Random(seed)
    n = rng.randint(3, 6)
    edges = [tuple(rng.sample(range(n), 2)) for _ in range(rng.randint(2, 5))]
    edges += [*itertools.combinations(rng.sample(range(n), 3), 2), (0, rng.randrange(n))]
    edges += itertools.combinations(rng.sample(range(n), 3), 2)
    rng.shuffle(edges)
    triangles = [rng.sample(list(t), 3) for t in edge_disjoint(triangles_of(edges))]
    b = [max(np.ravel(edges).tolist().count(v) // 2 - rng.randint(0, 1), 1) for v in range(n)]
    b[0] += factor and sum(b) % 2
    m, k = len(edges), len(triangles)
    rows = np.zeros((n + 4 * k, m + 7 * k + n))
    rows[:n, :m] = [[edge.count(v) for edge in edges] for v in range(n)]
    rows[:n, -n:] = np.eye(n) * (not factor)
    for t, triangle in enumerate(triangles):
        rows[n + 4 * t : n + 4 * t + 4, m + 7 * t : m + 7 * t + 7] = [*HOLDS.T, np.ones(7)]
        rows[n + 4 * t + np.arange(3), triangle] = -1
    bounds = [(0, 1)] * (m + 7 * k) + [(0, None)] * n
    points = []
    for _ in range(rng.randint(1, 3)):
        costs = [rng.random() for _ in range(m + 7 * k)] + [2] * n
        points.append(linprog(costs, A_eq=rows, b_eq=b + [0, 0, 0, 1] * k, bounds=bounds).x)
    if points[0] is None:
        return None
    point = np.average(points, axis=0, weights=[rng.random() for _ in points])
    return edges, b, triangles, point[:m], point[m : m + 7 * k].reshape(k, 7)


@pytest.mark.slow
@pytest.mark.parametrize("factor", [True, False])
def test_the_first_cut_is_a_most_violated_one(factor):
    least_values = []
    for case in filter(None, (random_case(seed, factor) for seed in range(80))):
        edges, b, triangles, x, y = case
        least = min(left_sides(case, *cut)[0] for cut in every_cut(edges, b))
        cuts = Separator(edges, b, triangles, factor=factor).violated_cuts(x, y)
        assert min([1] + [cut.value(x, y) for cut in cuts[:1]]) == pytest.approx(
            min(least, 1), abs=2e-6
        )
        for cut in cuts:
            assert (sum(b[v] for v in cut.vertices) + len(cut.f1)) % 2 == 1
            assert left_sides(case, cut.vertices, set(cut.f0), set(cut.f1))[0] < 1
        least_values.append(least)
    assert sum(0.01 < value < 0.99 for value in least_values) >= 3
    assert sum(value > 0.999 for value in least_values) >= 3


@pytest.mark.parametrize("factor", [True, False])
def test_values_and_coefficients_follow_the_paper(factor):
    for case in filter(None, (random_case(seed, factor) for seed in range(12))):
        edges, b, triangles, x, y = case
        separator = Separator(edges, b, triangles, factor=factor)
        for members, f0, f1 in itertools.islice(every_cut(edges, b), 0, None, 37):
            cut = separator.cut(sorted(members), sorted(f1))
            strong, relaxed = left_sides(case, members, f0, f1)
            terms = sum(c * x[e] for e, c in cut.x_terms.items())
            terms += sum(c * y[place] for place, c in cut.y_terms.items())
            assert set(cut.f0) == f0
            assert terms - cut.lower_bound == pytest.approx(strong - 1, abs=1e-9)
            assert cut.value(x, y) == pytest.approx(strong, abs=1e-9)
            assert cut.relaxed_value(x, y) == pytest.approx(relaxed, abs=1e-9)


def bowtie():
    """Two triangles at one vertex. Each other corner is the tip of a triangle on a path."""
    edges = [(0, 1), (0, 2), (1, 2), (0, 3), (0, 4), (3, 4)]
    for corner in range(1, 5):
        left, right = 3 * corner + 2, 3 * corner + 3
        far = 3 * corner + 4
        edges += [(corner, left), (corner, right), (left, right), (left, far), (far, right)]
    return edges, [2] * 17, [range(start, start + 3) for start in (0, 3, 6, 11, 16, 21)]


def test_the_bowtie_midpoint_passes_the_blossom_inequalities_but_not_the_parity_cuts():
    edges, b, triangles = bowtie()
    midpoint = [0.5] * 6 + [0.5, 0.5, 0.5, 1, 1] * 4
    assert Separator(edges, b, factor=True).violated_cuts(midpoint) == []
    cuts = Separator(edges, b, triangles, factor=True).violated_cuts(midpoint)
    assert cuts[0].value(midpoint, y_from_x(midpoint, triangles)) == pytest.approx(0.5)


def test_y_from_x_meets_the_convexity_constraints():
    sides = [s for s in itertools.product(np.linspace(0, 1, 7), repeat=3) if sum(s) <= 2]
    y = y_from_x(np.ravel(sides), np.arange(3 * len(sides)).reshape(-1, 3))
    assert y.min() >= 0
    assert y.sum(axis=1) == pytest.approx(1)
    assert y @ HOLDS == pytest.approx(np.array(sides))


@pytest.mark.parametrize("work_in_one_call", [0, 10**9])
def test_every_tree_edge_gives_a_minimum_cut(monkeypatch, work_in_one_call):
    """A tree that only had the right flow values would not do."""
    monkeypatch.setattr(cut_tree, "_WORK_IN_ONE_CALL", work_in_one_call)
    for seed in range(25):
        graph = nx.connected_watts_strogatz_graph(12, 4, 0.5, seed=seed)
        ends = np.array(graph.edges)
        capacities = np.random.default_rng(seed).integers(1, 9, len(ends)) / 16
        nx.set_edge_attributes(graph, dict(zip(graph.edges, capacities, strict=True)), "capacity")
        tree = cut_tree.cut_tree(12, ends, capacities, lambda: None)
        sides = [set(tree.order[i:j]) for i, j in zip(tree.starts, tree.stops, strict=True)]
        sizes = [nx.cut_size(graph, side, weight="capacity") for side in sides]
        assert sizes == pytest.approx(tree.capacities)
        for u, v in itertools.combinations(range(0, 12, 3), 2):
            least = min(c for c, s in zip(sizes, sides, strict=True) if (u in s) != (v in s))
            assert least == pytest.approx(nx.minimum_cut_value(graph, u, v))


def test_graphs_without_edges():
    assert Separator([], []).violated_cuts([]) == []
    assert Separator([], [1, 0]).violated_cuts([], []) == []


TRIANGLE = [(0, 1), (1, 2), (0, 2)]


def on_triangle(**options):
    return Separator(TRIANGLE, [1, 1, 1], [(0, 1, 2)], **options)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Separator(TRIANGLE, 2), "one degree for each vertex"),
        (lambda: Separator(TRIANGLE, [1, -1, 1]), "negative at vertex 1"),
        (lambda: Separator(TRIANGLE, [1, 1.5, 1]), "integers"),
        (lambda: Separator(TRIANGLE, [1, 1]), "vertex 2 does not exist"),
        (lambda: Separator([(0, 1, 5)], [1, 1]), "rows of 2"),
        (lambda: Separator([("a", "b")], [1, 1]), "array of numbers"),
        (lambda: Separator([(0, 1)] * 3, [1, 1], [(0, 1, 2)]), "no triangle"),
        (lambda: Separator(TRIANGLE, [1] * 3, [(0, 1, 2)] * 2), "edge-disjoint"),
        (lambda: on_triangle().violated_cuts([0, 0]), "one value for each edge"),
        (lambda: on_triangle().violated_cuts([0, 0, np.nan]), "finite"),
        (lambda: on_triangle().violated_cuts([0, 0, -1]), "edge 2"),
        (lambda: on_triangle().violated_cuts([1, 1, 0]), "vertex 1 a degree above"),
        (lambda: on_triangle(factor=True).violated_cuts([1, 0, 0]), "vertex 2 a degree below"),
        (lambda: on_triangle().violated_cuts([0, 0, 0], [1] * 7), "shape"),
        (lambda: on_triangle().violated_cuts([1, 0, 0], [[1] + [0] * 6]), "add up"),
        (lambda: on_triangle().violated_cuts([0, 0, 0], tolerance=0), "tolerance"),
        (lambda: on_triangle().cut([0], [1]), "does not cross"),
        (lambda: on_triangle().cut([0], [0]), "odd"),
        (lambda: on_triangle().cut([0], []).value([0, 0, 0]), "shape"),
        (lambda: y_from_x([1, 1, 1], [(0, 1, 2)]), "more than 2"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
