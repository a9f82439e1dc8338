"""Heaviest triangle-free b-matchings of NetworkX's usual graphs, beside HiGHS.

Only graphs that HiGHS solves within 1.5 s count. A *cliff* is one that takes trifree over a second,
and over five times as long as HiGHS.

python benchmarks/everyday.py --seed 0
"""

import argparse
import itertools
import statistics
import sys
import time
from collections.abc import Callable, Iterator
from typing import Any

import networkx as nx
import numpy as np
import peers

_HIGHS_LIMIT, _OUR_LIMIT = 1.5, 8

# Each takes about the number of vertices, a size of 5 to 10 for its local structure, and a seed.
GENERATORS: dict[str, Callable[[int, int, int], Any]] = {
    "complete": lambda n, k, seed: nx.complete_graph(27 + n // 20),
    "caves": lambda n, k, seed: nx.connected_caveman_graph(n // k, k),
    "relaxed caves": lambda n, k, seed: nx.relaxed_caveman_graph(n // k, k, 0.1, seed),
    "ring of cliques": lambda n, k, seed: nx.ring_of_cliques(n // k, k),
    "windmill": lambda n, k, seed: nx.windmill_graph(n // k, k),
    "small world": lambda n, k, seed: nx.watts_strogatz_graph(n, k, 0.1, seed),
    "ring lattice": lambda n, k, seed: nx.circulant_graph(n, range(1, k // 2 + 1)),
    "preferential": lambda n, k, seed: nx.barabasi_albert_graph(n, k // 2 + 1, seed),
    "clustered": lambda n, k, seed: nx.powerlaw_cluster_graph(n, k // 2 + 1, 0.7, seed),
    "random": lambda n, k, seed: nx.gnp_random_graph(n, 2 * k / n, seed),
    "geometric": lambda n, k, seed: nx.random_geometric_graph(n, (k / 3 / n) ** 0.5, seed=seed),
    "triangular lattice": lambda n, k, seed: nx.triangular_lattice_graph(k, 2 * n // k),
    "king": lambda n, k, seed: nx.strong_product(nx.path_graph(k), nx.path_graph(n // k)),
    "communities": lambda n, k, seed: nx.planted_partition_graph(n // k, k, 0.8, 1 / n, seed),
    "line graph": lambda n, k, seed: nx.line_graph(nx.gnm_random_graph(2 * n // k + 6, n, seed)),
}


def cases(seed: int) -> Iterator[tuple[str, dict[str, Any]]]:
    rng = np.random.default_rng(seed)
    for name, b, has_weights in itertools.product(GENERATORS, (3, 4, 6), (False, True)):
        size, local = round(30 * 10 ** rng.random()), int(rng.integers(5, 11))
        graph = GENERATORS[name](size, local, int(rng.integers(1 << 30)))
        ends = np.array(
            [e for e in nx.convert_node_labels_to_integers(graph).edges if e[0] != e[1]]
        )
        weights = rng.integers(1, 101 if has_weights else 2, len(ends))
        problem = {"b": b, "factor": False, "maximize": True, "triangles": "all"}
        label = f"{name}, {len(graph)} vertices, b = {b}{', weighted' * has_weights}"
        yield label, problem | {"graph": np.column_stack([ends, weights])}


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--seed", type=int, nargs="+", default=[0])
    import trifree.methods.or_tools.branch_and_cut

    ratios, cliffs, certified = [], 0, 0
    for label, problem in itertools.chain(*map(cases, parser.parse_args().seed)):
        if (peer := peers.highs(problem, _HIGHS_LIMIT)).status != "optimal":
            continue
        start = time.perf_counter()
        result = trifree.solve(**problem, time_limit=_OUR_LIMIT)
        seconds = time.perf_counter() - start
        if not result.weight <= peer.weight <= result.bound:
            print(f"{label}: HiGHS has {peer.weight}, against {result.weight} to {result.bound}")
            return 1
        ratios.append(seconds / peer.seconds)
        certified += result.certified
        if seconds > max(1, 5 * peer.seconds):
            cliffs += 1
            print(f"{label}: {result.status} after {seconds:.1f} s; HiGHS {peer.seconds:.2f} s")
    print(f"{len(ratios)} graphs, {certified} certified, {cliffs} cliffs")
    print(f"median time against HiGHS: {statistics.median(ratios):.2f}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
