"""A shortest tour: the lightest 2-factor, with lazy constraints against subtours."""

from itertools import combinations
from pathlib import Path

import networkx as nx

import trifree


def shortest_tour(graph: trifree.Graph, **options) -> trifree.Result:
    """For a complete graph of at least four vertices."""

    def connect(edges):
        for cities in nx.connected_components(nx.Graph(edges)):
            if 2 * len(cities) <= graph.vertex_count:  # The other side says the same.
                yield trifree.Constraint(combinations(cities, 2), upper=len(cities) - 1)

    return trifree.solve(graph, factor=True, maximize=False, lazy=connect, **options)


if __name__ == "__main__":
    print(shortest_tour(trifree.read(Path(__file__).parent / "data" / "towns.tsp")))
