"""Draw a point that passes every blossom inequality, and a parity cut that removes it.

python docs/figures/cut_picture.py docs/parity-cut.png
"""

import sys

import numpy as np
from matplotlib import pyplot
from matplotlib.patches import Ellipse

import trifree
from trifree.plot import style

EDGES = ["sp", "tq", "pq", "pc", "qc", "cu", "cv", "uv"]
PLACES = {"s": (-3.4, 0.7), "t": (-3.4, -0.7), "p": (-1.4, 0.7), "q": (-1.4, -0.7)}
PLACES |= {"c": (0, 0), "u": (2, 0.9), "v": (2, -0.9)}


def main(path: str) -> None:
    values = trifree.formulate(list(map(tuple, EDGES))).relax("blossom").values
    ax = pyplot.figure(figsize=(7, 3.2), layout="constrained").add_subplot()
    for edge, x in zip(EDGES, values, strict=False):
        ends, is_whole = np.array([PLACES[end] for end in edge]), x > 0.75
        ax.plot(*ends.T, "-" if is_whole else "--", color=style.SOLUTION, linewidth=3 * x + 0.5)
        box = {"color": "white", "pad": 1}
        ax.text(*ends.mean(axis=0), "1" if is_whole else "½", ha="center", va="center", bbox=box)
    for label, place in PLACES.items():
        box = {"boxstyle": "circle", "facecolor": "white", "edgecolor": style.VERTEX}
        ax.text(*place, label, ha="center", va="center", bbox=box)
    ax.add_patch(Ellipse((-0.85, 0), 2.5, 2.5, fill=False, color=style.PROOF, linewidth=2))
    ax.text(0, 1.05, "the set S", color=style.PROOF, size=12)
    ax.set_title("each edge with its value x: solid for 1, dashed for ½", y=-0.1, size=10)
    ax.set_aspect("equal")
    ax.set_axis_off()
    pyplot.savefig(path, dpi=90)


if __name__ == "__main__":
    main(sys.argv[1])
