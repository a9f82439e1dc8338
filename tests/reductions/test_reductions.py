"""Each reduction, by listing all solutions on both of its sides."""

import itertools
import random

import numpy as np
import pytest
from oracles import edge_disjoint, triangles_of

from trifree.reductions import matching_to_factor, star_graph, tight_graph
from trifree.separation import Separator, y_from_x


def edge_sets(edges, b, factor):
    """Every b-factor, or every b-matching."""
    partial = [((), tuple(b))]
    for edge, ends in enumerate(np.asarray(edges).tolist()):
        for chosen, spare in list(partial):
            left = tuple(room - ends.count(vertex) for vertex, room in enumerate(spare))
            if min(left) >= 0:
                partial.append(((*chosen, edge), left))
    return [chosen for chosen, spare in partial if not (factor and any(spare))]


def random_edges(rng, n, count):
    return [(rng.randrange(n), rng.randrange(n)) for _ in range(count)]


@pytest.mark.parametrize("seed", range(20))
def test_the_factors_are_the_matchings(seed):
    rng = random.Random(seed)
    edges, b = random_edges(rng, 4, 4), [rng.choice([0, 1, 2, 10**9]) for _ in range(4)]
    reduced = matching_to_factor(edges, b)
    factors = edge_sets(reduced.ends, reduced.b, factor=True)
    assert len(reduced.ends) <= 4 * len(edges)
    assert {tuple(reduced.original_edges(f)) for f in factors} == set(edge_sets(edges, b, False))


@pytest.mark.parametrize("seed", range(20))
def test_the_gadget_keeps_the_factors_with_two_edges_in_each_triangle(seed):
    rng = random.Random(seed)
    edges = [(0, 1), (1, 2), (2, 0), (2, 3), (4, 3), (4, 2), *random_edges(rng, 5, 5)]
    triangles = [rng.sample([0, 1, 2], 3), rng.sample([3, 4, 5], 3)]
    planted = triangles[0][:2] + triangles[1][:2] + rng.sample(range(6, 11), 2)
    b = np.bincount(np.ravel([edges[e] for e in planted]))
    weights = np.array([rng.randint(-9, 9) for _ in edges])
    expected = {
        (f, weights[list(f)].sum())
        for f in edge_sets(edges, b, factor=True)
        if all(len(set(f) & set(t)) == 2 for t in triangles)
    }
    tight = tight_graph(edges, b, triangles)
    factors = edge_sets(tight.ends, tight.b, factor=True)
    found = {
        (tuple(tight.original_edges(f)), tight.weights(weights)[list(f)].sum()) for f in factors
    }
    assert found == expected


def test_the_gadget_refuses_a_corner_without_room():
    with pytest.raises(ValueError, match="vertex 1"):
        tight_graph([(0, 1), (1, 2), (2, 0)], [2, 0, 2], [(0, 1, 2)])


@pytest.mark.parametrize("seed", range(6))
def test_a_violated_odd_cut_of_the_star_graph_maps_to_a_violated_parity_cut(seed):
    rng = random.Random(seed)
    edges = [(0, 1), (1, 2), (2, 0), *random_edges(rng, 4, 3)]
    b, triangles = [rng.randint(0, 3) for _ in range(4)], edge_disjoint(triangles_of(edges))
    x = np.array([rng.choice([0, 0.1, 0.5, 0.65]) for _ in edges])
    y = y_from_x(x, triangles)
    star, separator = star_graph(edges, b, triangles), Separator(edges, b, triangles, factor=True)
    values, violated = star.values(x, y), 0
    for inside in map(np.array, itertools.product([False, True], repeat=len(star.b))):
        across = np.flatnonzero(inside[star.ends].sum(axis=1) == 1)
        for bits in itertools.product([False, True], repeat=len(across)):
            value = np.abs(values[across] - bits).sum()
            if (star.b[inside].sum() + sum(bits)) % 2 and value < 1 - 1e-9:
                vertices, f1 = star.original_cut(np.flatnonzero(inside), across[list(bits)])
                assert separator.cut(vertices, f1).value(x, y) <= value + 1e-9
                violated += 1
    assert violated
