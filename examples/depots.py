"""The lightest 2-factor in which every cycle passes a depot. The rule is added lazily."""

from itertools import combinations
from pathlib import Path

import networkx as nx

import trifree

DEPOTS = {1, 2, 3, 4, 5, 6}


def reach_a_depot(edges):
    """For a complete graph: towns without a depot may hold paths, but no cycle."""
    for towns in nx.connected_components(nx.Graph(edges)):
        if DEPOTS.isdisjoint(towns):
            yield trifree.Constraint(combinations(towns, 2), upper=len(towns) - 1)


if __name__ == "__main__":
    graph = trifree.read(Path(__file__).parent / "data" / "towns.tsp")
    print(trifree.solve(graph, factor=True, maximize=False, lazy=reach_a_depot))
