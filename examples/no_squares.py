"""The lightest 2-factor whose cycles all have five or more edges: 4-cycles are ruled out lazily."""

from itertools import combinations
from pathlib import Path

import networkx as nx

import trifree


def no_squares(edges):
    """For a complete graph: any four vertices may have three edges among them."""
    for cycle in nx.connected_components(nx.Graph(edges)):
        if len(cycle) == 4:
            yield trifree.Constraint(combinations(cycle, 2), upper=3)


if __name__ == "__main__":
    towns = trifree.read(Path(__file__).parent / "data" / "towns.tsp")
    print(trifree.solve(towns, factor=True, maximize=False, lazy=no_squares))
