"""The compiled helpers, against plain NumPy and Python."""

import numpy as np
import pytest

from trifree.arrays import loops

EXTREMES = np.array([-(2**63), 2**63 - 1, 2**63 - 1, -1, 0, 2**62])


@pytest.mark.parametrize(
    "values", [EXTREMES, EXTREMES[1:], EXTREMES.astype(object) * 5, EXTREMES[:0]]
)
def test_sums_and_magnitudes_do_not_overflow(values):
    assert loops.exact_sum(values) == sum(values.tolist())
    assert loops.largest_magnitude(values) == max(map(abs, values.tolist()), default=0)


@pytest.mark.parametrize("keys", [EXTREMES, np.array([3, 4, 4, -1, 0, 3])])
def test_find_gives_the_last_of_equal_keys(keys):
    lasts = {key: place for place, key in enumerate(keys.tolist())}
    assert loops.find(keys, np.append(keys, 7)).tolist() == [*map(lasts.get, keys.tolist()), -1]


def test_the_least_edges_at_each_end_are_kept():
    rng = np.random.default_rng(0)
    ends = np.column_stack([rng.integers(0, 20, 500), rng.integers(20, 40, 500)])
    values, counts, kept = rng.random(500), rng.integers(0, 5, 40), set()
    for vertex, count in enumerate(counts):
        edges = np.flatnonzero((ends == vertex).any(axis=1))
        kept.update(edges[np.argsort(values[edges])[:count]].tolist())
    assert np.flatnonzero(loops.least_at_ends(ends, values, counts)).tolist() == sorted(kept)


@pytest.mark.parametrize("count", [0, 1, 7, 30])
def test_the_least_in_rows_are_those_of_a_stable_sort(count):
    values = np.random.default_rng(0).integers(0, 5, (20, 30)).astype(float)
    expected = np.argsort(values, axis=1, kind="stable")[:, :count]
    assert (np.sort(loops.least_in_rows(values, count)) == np.sort(expected)).all()
