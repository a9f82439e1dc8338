"""The search for sets that violate Mantel's theorem."""

import itertools

import numpy as np
import pytest

from trifree.separation.dense_sets import dense_sets


def found(x_of_pair):
    ends, x = np.array(list(x_of_pair)), np.array(list(x_of_pair.values()))
    return [
        (set(ends[row].ravel().tolist()), row)
        for row in dense_sets(ends, x, 0, 0.01, lambda: None).lists()
    ]


@pytest.mark.parametrize("size", [5, 7, 12])
def test_a_clique_that_is_slightly_too_full_is_found_among_other_edges(size):
    pairs = list(itertools.combinations(range(size), 2))
    path = {(v, v + 1): 0.3 for v in range(size - 1, 30)}
    full = size**2 // 4 / len(pairs)
    assert [vertices for vertices, _ in found(dict.fromkeys(pairs, 1.02 * full) | path)] == [
        set(range(size))
    ]
    assert found(dict.fromkeys(pairs, full) | path) == []


def test_every_row_is_violated_and_has_all_edges_of_its_set():
    rng, count = np.random.default_rng(0), 0
    for _ in range(30):
        pairs = [pair for pair in itertools.combinations(range(14), 2) if rng.random() < 0.7]
        x = rng.random(len(pairs))
        for vertices, row in found(dict(zip(pairs, x, strict=True))):
            assert sorted(row) == [e for e, pair in enumerate(pairs) if vertices >= set(pair)]
            assert x[row].sum() > len(vertices) ** 2 // 4
            count += 1
    assert count > 20
