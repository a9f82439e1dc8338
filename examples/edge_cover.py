"""The smallest 2-edge-cover without triangle components.

Approximation algorithms for 2-edge-connected spanning subgraphs start from it. A largest
triangle-free 2-matching M gives one of 2n - |M| edges, and none is smaller (Y. Kobayashi and
T. Noguchi, doi:10.4230/LIPIcs.ISAAC.2023.49).
"""

import networkx as nx

import trifree


def smallest_cover(graph: nx.Graph) -> nx.Graph:
    """The graph must be simple and connected, with four vertices or more, and no degree below 2."""
    cover = trifree.solve(graph, b=2, weight=False).to_networkx(graph)
    for vertex in graph:
        unused = [other for other in graph[vertex] if other not in cover[vertex]]
        missing = max(2 - cover.degree[vertex], 0)
        cover.add_edges_from((vertex, other) for other in unused[:missing])
    # An edge that closed a triangle served two vertices, which pays for an edge out of it.
    for component in list(nx.connected_components(cover)):
        if len(component) == 3:
            cover.add_edge(*next(nx.edge_boundary(graph, component)))
    return cover


if __name__ == "__main__":
    barbell = nx.barbell_graph(4, 1)
    edges = smallest_cover(barbell).edges
    print(f"{len(edges)} edges: {sorted(edges)}")
