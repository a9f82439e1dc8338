"""Draw the lightest 2-factors of a row of points, under three families of forbidden triangles.

python docs/figures/move_picture.py docs/moves.png
"""

import itertools
import sys

import numpy as np
from matplotlib import pyplot
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

import trifree
from trifree.plot import style

COUNT = 19
ROW = [(u, v, v - u) for u, v in itertools.combinations(range(COUNT), 2)]
FAMILIES = {
    "no gadgets": range(0),
    "a gadget on every third triangle": range(0, COUNT - 2, 3),
    "after the moves, on every second": range(0, COUNT - 2, 2),
}
"""The leftmost corner of each triangle that has a gadget."""


def draw(ax: Axes, name: str, starts: range) -> None:
    family = [(start, start + 1, start + 2) for start in starts]
    result = trifree.solve(ROW, triangles=family, factor=True, maximize=False)
    for start in starts:
        ax.fill_between([start + 0.1, start + 1.9], -0.55, -0.3, color=style.PROOF, linewidth=0)
    angles = np.linspace(0, np.pi)
    for u, v in result.edges:
        radius = abs(v - u) / 2
        arc = (u + v) / 2 + radius * np.cos(angles), 0.6 * (radius - 0.5) * np.sin(angles)
        ax.plot(*arc, color=style.SOLUTION, linewidth=2.5, zorder=1)
    ax.scatter(range(COUNT), np.zeros(COUNT), s=40, color=style.VERTEX, zorder=2)
    ax.set(aspect="equal", ylim=(-0.7, 1.1))
    ax.set_title(f"{name}: the bound is {result.weight}", loc="left")
    ax.set_axis_off()


def main(path: str) -> None:
    figure, axes = pyplot.subplots(len(FAMILIES), figsize=(10, 4.2), layout="constrained")
    for ax, (name, starts) in zip(axes, FAMILIES.items(), strict=True):
        draw(ax, name, starts)
    key = [
        Line2D([], [], color=style.SOLUTION, linewidth=2.5, label="edge of the lightest 2-factor"),
        Patch(color=style.PROOF, label="three points whose triangle has a gadget"),
    ]
    figure.legend(handles=key, loc="outside lower center", ncols=2, frameon=False)
    pyplot.savefig(path, dpi=90)


if __name__ == "__main__":
    main(sys.argv[1])
