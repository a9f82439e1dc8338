"""What the paper's cuts buy: the gap of three LP relaxations, on graphs rich in triangles.

python benchmarks/relaxations.py
"""

import itertools
import statistics
from typing import Any

import numpy as np
from families import nearest_neighbours, uniform
from instances import packed_triangles

import trifree

CUTS = ("none", "blossom", "parity")
SEEDS = 10


def cheap_triangles(rng: np.random.Generator, count: int = 100) -> dict[str, Any]:
    """Random edge-disjoint triangles that are cheap, and one dear cycle through all vertices."""
    rows = [(v, (v + 1) % count, 400) for v in range(count)]
    for _ in range(2 * count // 3):
        base, corners = rng.integers(50, 250), rng.choice(count, 3, replace=False)
        rows += [(*ends, base + rng.integers(30)) for ends in itertools.combinations(corners, 2)]
    return {"graph": rows, "triangle_edges": np.arange(count, len(rows)).reshape(-1, 3)}


def triples(rng: np.random.Generator, count: int = 40) -> dict[str, Any]:
    """Points in tight clusters of three, each of which is a forbidden triangle."""
    points = rng.normal(np.repeat(uniform(count, rng), 3, axis=0), 20_000)
    graph = trifree.from_points(points, "EUC_2D")
    return {"graph": graph, "triangles": np.arange(3 * count).reshape(-1, 3)}


def near(rng: np.random.Generator, *, packed: bool, b: int) -> dict[str, Any]:
    rows = nearest_neighbours(uniform(100, rng), 10)
    return {"graph": rows, "b": b} | ({"triangle_edges": packed_triangles(rows)} if packed else {})


FAMILIES = {
    "cheap triangles, 100 vertices | edge-disjoint | 2": cheap_triangles,
    "40 clusters of three points | edge-disjoint | 2": triples,
    "100 points, ten nearest | edge-disjoint | 2": lambda rng: near(rng, packed=True, b=2),
    "100 points, ten nearest | all | 2": lambda rng: near(rng, packed=False, b=2),
    "100 points, ten nearest | all | 3": lambda rng: near(rng, packed=False, b=3),
}


def gaps(problem: dict[str, Any]) -> list[float]:
    problem |= {"factor": True, "maximize": False}
    optimum, model = trifree.solve(**problem).weight, trifree.formulate(**problem)
    return [max(1 - model.relax(cuts).bound / optimum, 0) for cuts in CUTS]


def main() -> None:
    print("| graph | forbidden | b |", " | ".join(CUTS), "|")
    for name, family in FAMILIES.items():
        columns = zip(*(gaps(family(np.random.default_rng(s))) for s in range(SEEDS)), strict=True)
        cells = [f"{statistics.mean(c):.3%} ({sum(gap < 1e-9 for gap in c)})" for c in columns]
        print(f"| {name} |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
