"""Route inspection: the shortest closed walk along every street. It saves postman.png.

The streets to walk twice give each junction an even degree. They are a factor with the town's own
degrees, in which loops of length 0 take up what is not needed.
"""

import math
import random

import networkx as nx
from matplotlib.figure import Figure

import trifree

rng = random.Random(1)
town = nx.grid_2d_graph(12, 8)
town.remove_edges_from([street for street in town.edges if rng.random() < 0.17])
town = town.subgraph(max(nx.connected_components(town), key=len))
places = {(x, y): (x + rng.gauss(0, 0.12), y + rng.gauss(0, 0.12)) for x, y in sorted(town)}
streets = [(u, v, round(100 * math.dist(places[u], places[v]))) for u, v in town.edges]

loops = [(v, v, 0) for v, degree in town.degree for _ in range(degree // 2)]
join = trifree.solve(
    streets + loops, dict(town.degree), factor=True, maximize=False, triangles=None
)
twice = [(u, v) for u, v in join.edges if u != v]

walk = list(nx.eulerian_circuit(nx.MultiGraph([*town.edges, *twice])))
print(f"The postman walks {len(twice)} of {len(streets)} streets twice, {len(walk)} in all.")

ax = Figure(figsize=(6, 4), layout="constrained").subplots()
odd = [v for v, degree in town.degree if degree % 2]
nx.draw(town, places, ax, nodelist=odd, node_size=20, node_color="black", edge_color="silver")
nx.draw_networkx_edges(town, places, twice, width=3, edge_color="tab:blue", ax=ax)
ax.figure.savefig("postman.png")
