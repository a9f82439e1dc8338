"""Draw the seven patterns of a triangle and the two kinds of gadget, from the solver's own tables.

python docs/figures/gadget_picture.py docs/gadgets.png
"""

import sys

import numpy as np
from matplotlib import pyplot
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from trifree.plot import style
from trifree.reductions.gadgets import BOTH_AT_CORNER, GADGETS, NO_EDGE
from trifree.reductions.patterns import PATTERN_EDGES

CORNERS = np.array([(0, 1), (-0.87, -0.5), (0.87, -0.5)])
SIDES = np.array([(1, 2), (0, 2), (0, 1)])


def draw(ax: Axes, points: np.ndarray, ends: np.ndarray, colours: list[str], title: str) -> None:
    for pair, colour in zip(ends, colours, strict=True):
        ax.plot(*points[pair].T, color=colour, linewidth=2.5, zorder=1)
    ax.scatter(*points[:3].T, s=60, color=style.VERTEX, zorder=2)
    ax.scatter(*points[3:].T, s=60, facecolor="white", edgecolor=style.VERTEX, zorder=2)
    ax.set(title=title, aspect="equal", xlim=(-1.1, 1.1), ylim=(-0.75, 1.2))
    ax.set_axis_off()


def line(colour: str, label: str) -> Line2D:
    return Line2D([], [], color=colour, linewidth=2.5, label=label)


def dot(fill: str, label: str) -> Line2D:
    return Line2D([], [], ls="", marker="o", ms=8, color=style.VERTEX, mfc=fill, label=label)


def main(path: str) -> None:
    top, bottom = pyplot.figure(figsize=(10, 5.6), layout="constrained").subfigures(
        2, height_ratios=[1, 1.9]
    )
    for pattern, ax in enumerate(top.subplots(1, 7)):
        colours = [style.SOLUTION if used else style.UNUSED for used in PATTERN_EDGES[pattern]]
        draw(ax, CORNERS, SIDES, colours, f"pattern {pattern}")
    key = [line(style.SOLUTION, "edge in the pattern"), line(style.UNUSED, "edge not in it")]
    top.legend(handles=key, loc="outside lower center", ncols=2, frameon=False)
    left, right = bottom.subplots(1, 2)
    spokes = 0.45 * CORNERS + 0.25 * CORNERS[:, ::-1] * (1, -1)
    ends = GADGETS[NO_EDGE].ends
    title = "gadget that omits pattern 0\n(it allows one edge or two)"
    draw(left, np.vstack([CORNERS, (0, 0), spokes]), ends, [style.PROOF] * len(ends), title)
    ends = np.vstack([GADGETS[BOTH_AT_CORNER[0]].ends, SIDES[:1]])
    title = "gadget that omits pattern 6\n(turned, it omits 5 or 3)"
    colours = [style.PROOF] * (len(ends) - 1) + [style.VERTEX]
    draw(right, np.vstack([CORNERS, (0, 0.55), (0, 0.1)]), ends, colours, title)
    key = [dot(style.VERTEX, "corner of the triangle"), dot("white", "new vertex, of degree 1")]
    key += [line(style.PROOF, "new edge"), line(style.VERTEX, "edge of the triangle that stays")]
    bottom.legend(handles=key, loc="outside lower center", ncols=4, frameon=False)
    pyplot.savefig(path, dpi=90)


if __name__ == "__main__":
    main(sys.argv[1])
