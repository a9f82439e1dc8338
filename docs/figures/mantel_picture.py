"""Draw what rows on triangles allow among five vertices, and what Mantel's theorem does.

python docs/figures/mantel_picture.py docs/mantel.png
"""

import sys

import networkx as nx
from matplotlib import pyplot

import trifree
from trifree.plot import style


def main(path: str) -> None:
    clique = nx.complete_graph(5)
    places, best = nx.circular_layout(clique), trifree.solve(clique, 4).to_networkx(clique)
    colours = [(style.VERTEX, "white")[side] for side in map(nx.bipartite.color(best).get, clique)]
    _, (left, right) = pyplot.subplots(1, 2, figsize=(8, 3.2), layout="constrained")
    look = {"edge_color": style.SOLUTION, "edgecolors": style.VERTEX, "node_size": 140}
    nx.draw(clique, places, left, node_color=style.VERTEX, style="dashed", width=1.5, **look)
    nx.draw(best, places, right, node_color=colours, width=2.5, **look)
    left.set(title="2/3 of each edge: no triangle has over 2,\nyet they sum to 6.67", aspect=1)
    right.set(title=f"Mantel: at most {best.size()} edges,\nas two colours have", aspect=1)
    pyplot.savefig(path, dpi=90)


if __name__ == "__main__":
    main(sys.argv[1])
