"""Draw docs/triangles.png: the towns of the README with triangles allowed, and forbidden.

python docs/figures/readme_picture.py
"""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from PIL import Image

import trifree
from trifree.plot import plot_solution

ROOT = Path(__file__).resolve().parents[2]
SHADE = "#a9d8c0"


def shade_triangles(ax: Axes, result: trifree.Result) -> None:
    """Fill the solution's own triangles, in another colour than those of a proof."""
    places = dict(zip(result.graph.labels, result.graph.coordinates, strict=True))
    triangles = [cycle for cycle in result.cycles() if len(cycle) == 3]
    for triangle in triangles:
        ax.fill(*np.transpose([places[town] for town in triangle]), color=SHADE)
    key = Patch(color=SHADE, label=f"triangles in the solution ({len(triangles)})")
    ax.legend(handles=[key], loc="upper center", bbox_to_anchor=(0.5, 0), frameon=False)


def main() -> None:
    towns = trifree.read(ROOT / "examples" / "data" / "towns.tsp")
    figure = Figure(figsize=(9, 4.4), layout="constrained")
    left, right = figure.subplots(1, 2)
    allowed = trifree.solve(towns, factor=True, maximize=False, triangles=None)
    forbidden = trifree.solve(towns, factor=True, maximize=False)
    plot_solution(allowed, left)
    plot_solution(forbidden, right)
    shade_triangles(left, allowed)
    left.set_title(f"triangles allowed: length {allowed.weight:,}")
    right.set_title(f"triangles forbidden: length {forbidden.weight:,}")
    path = ROOT / "docs" / "triangles.png"
    figure.savefig(path, dpi=110)
    Image.open(path).convert("RGB").quantize(64, Image.Quantize.MAXCOVERAGE).save(
        path, optimize=True
    )


if __name__ == "__main__":
    main()
