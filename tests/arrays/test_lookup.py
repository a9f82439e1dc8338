import networkx as nx
import numpy as np
import oracles
import pytest

from trifree.arrays import component_labels
from trifree.arrays.lookup import among, distinct, find, ranks_within_groups, totals
from trifree.certificate.checker import _index_fault
from trifree.graphs.cycles import triangle_blocks


@pytest.mark.parametrize("stride", [1, 1000, 1 << 17, -(10**12)])
def test_dense_and_sparse_ids_are_found_alike(stride):
    rng = np.random.default_rng(0)
    keys, wanted = stride * rng.permutation(60)[:30], stride * rng.integers(-9, 70, size=(40, 2))
    index = {key: place for place, key in enumerate(keys.tolist())}
    assert find(keys, wanted).tolist() == [
        [index.get(x, -1) for x in row] for row in wanted.tolist()
    ]
    assert (among(wanted, keys) == np.isin(wanted, keys)).all()
    assert distinct(keys, wanted).tolist() == sorted({*keys, *wanted.flat})
    sums = totals(wanted[:, 0], wanted[:, 1], keys)
    assert sums.tolist() == [wanted[wanted[:, 0] == key, 1].sum() for key in keys]


@pytest.mark.parametrize("count", [1, 63, 64, 65, 10**4, 10**15])
def test_ids_are_distinct_and_in_range_only_if_they_are(count):
    rng = np.random.default_rng(0)
    near = np.array([-(2**63), -64, -1, 0, 1, 63, 64, count - 1, count, count + 64, 2**63 - 1])
    for size in [0, 1, 2, 3] * 200:
        ids = rng.choice(near, size)
        expected = len(set(ids.tolist())) == size and all(0 <= x < count for x in ids.tolist())
        assert (_index_fault(ids, count, "edge") is None) == expected
        assert (among(near, ids) == np.isin(near, ids)).all()


def test_ranks_within_groups():
    assert ranks_within_groups(np.array([3, 0, 3, 3, 0])).tolist() == [0, 0, 1, 2, 1]


@pytest.mark.parametrize("seed", range(5))
def test_components_agree_with_networkx(seed):
    graph = nx.gnm_random_graph(200, 130, seed=seed)
    labels = component_labels(200, np.array(graph.edges))
    lowest = [min(nx.node_connected_component(graph, v)) for v in range(200)]
    assert labels.tolist() == np.unique(lowest, return_inverse=True)[1].tolist()


def test_triangles_are_listed_once_across_blocks():
    for seed in range(40):
        rows = oracles.random_problem(seed, 9)["graph"]
        blocks = triangle_blocks(np.array(rows)[:, :2], 3)
        listed = sorted(sorted(row) for block in blocks for row in block.tolist())
        assert listed == sorted(map(sorted, oracles.triangles_of(rows)))
