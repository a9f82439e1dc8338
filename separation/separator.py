"""Parity cuts as inequalities over x and y, for use in any model."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from trifree.arrays import FloatArray, IntArray, among, first_true
from trifree.reductions import checks
from trifree.reductions.patterns import PATTERN_EDGES

from .cuts import Cut, CutFinder
from .point import LEEWAY, checked_x, checked_y, y_from_x

_PatternTerms = dict[tuple[int, int], int]


@dataclass(frozen=True)
class ParityCut:
    """Inequality (7) of the paper: the terms add up to at least ``lower_bound``.

    Attributes:
        vertices: The set S.
        f0: The edges across S that count as x.
        f1: The edges across S that count as 1 - x.
        x_terms: The coefficient of x, by edge id.
        y_terms: The coefficient of y, by triangle and pattern.
        lower_bound: 1, less the constant part of the left side.
    """

    vertices: tuple[int, ...]
    f0: tuple[int, ...]
    f1: tuple[int, ...]
    x_terms: dict[int, int] = field(compare=False)
    y_terms: _PatternTerms = field(compare=False)
    lower_bound: int
    _relaxed_y_terms: _PatternTerms = field(compare=False, repr=False)

    def value(self, x: ArrayLike, y: ArrayLike = ()) -> float:
        """The left side of (7) as the paper writes it. Below 1, the cut is violated."""
        return self._left_side(x, y, self.y_terms)

    def relaxed_value(self, x: ArrayLike, y: ArrayLike = ()) -> float:
        """The left side of the paper's relaxation of (7), with q for q*. It is never less."""
        return self._left_side(x, y, self._relaxed_y_terms)

    def _left_side(self, x: ArrayLike, y: ArrayLike, y_terms: _PatternTerms) -> float:
        edges, patterns = checks.checked_numbers(x, "x"), checks.checked_numbers(y, "y")
        try:
            total = sum(factor * edges.item((edge,)) for edge, factor in self.x_terms.items())
            total += sum(factor * patterns.item(place) for place, factor in y_terms.items())
        except (IndexError, ValueError) as error:
            raise ValueError("x or y does not have the shape of this cut's graph") from error
        return float(total + 1 - self.lower_bound)


class Separator:
    """Finds the parity cuts that a point violates, exactly and in polynomial time.

    Args:
        edges: Rows of two vertices from 0 to n - 1. An edge's id is its row.
        b: The degree of each vertex.
        triangles: The forbidden triangles, as rows of three edge ids. They may share no edge.
        factor: Whether degrees equal b. If they only stay within it, the unused degree in S
            is added to the left side of each cut.

    Raises:
        ValueError: If an argument, here or of a method, is not valid.
    """

    def __init__(
        self, edges: ArrayLike, b: ArrayLike, triangles: ArrayLike = (), *, factor: bool = False
    ) -> None:
        ends, degrees = checks.checked_graph(edges, b)
        self._triangles = checks.checked_triangles(triangles, ends)
        self._finder = CutFinder(ends, degrees, self._triangles, factor)
        self._triangle_of = np.full(len(ends), -1)
        self._triangle_of[self._triangles] = np.arange(len(self._triangles))[:, None]

    def violated_cuts(
        self, x: ArrayLike, y: ArrayLike | None = None, *, tolerance: float = 1e-6
    ) -> list[ParityCut]:
        """Cuts violated by more than the tolerance, the worst first. None are, if it is empty.

        The point must meet the degree, triangle and convexity constraints. Without ``y``, it
        is ``y_from_x``; another y may pass where that one does not.
        """
        if not 0 < tolerance < 1:
            raise ValueError(f"the tolerance must lie between 0 and 1, not at {tolerance}")
        values = checked_x(x, len(self._finder.ends))
        self._check_degrees(values)
        weights = y_from_x(values, self._triangles) if y is None else y
        patterns = checked_y(weights, values, self._triangles)
        cuts = self._finder.violated(values, patterns, tolerance, lambda: None)
        return [self._inequality(cut) for cut in cuts]

    def cut(self, vertices: ArrayLike, f1: ArrayLike) -> ParityCut:
        """The cut of a vertex set S and some edges F1 across it, with ``b(S) + |F1|`` odd."""
        ends, b = self._finder.ends, self._finder.b
        members = np.unique(checks.checked_indices(vertices, len(b), "vertices", "vertex"))
        edges = np.unique(checks.checked_indices(f1, len(ends), "f1", "edge"))
        if (bad := first_true(among(ends[edges], members).sum(axis=1) != 1)) is not None:
            raise ValueError(f"edge {edges[bad]} of f1 does not cross the vertex set")
        if (b[members].sum() + len(edges)) % 2 == 0:
            raise ValueError("b(S) + |F1| must be odd")
        return self._inequality(Cut(members, edges))

    def _check_degrees(self, x: FloatArray) -> None:
        finder = self._finder
        excess = finder.incidence @ x - finder.b
        errors = np.abs(excess) if finder.factor else excess
        if (vertex := first_true(errors > LEEWAY)) is not None:
            side = "above" if excess[vertex] > 0 else "below"
            raise ValueError(f"x gives vertex {vertex} a degree {side} its b")

    def _inequality(self, cut: Cut) -> ParityCut:
        finder = self._finder
        rows = finder.incidence[cut.vertices]
        edge_ends = np.repeat(rows.indices, rows.data.astype(np.int64))
        touching, ends_inside = np.unique(edge_ends, return_counts=True)
        across = touching[ends_inside == 1].astype(np.int64)
        f0, f1 = np.setdiff1d(across, cut.f1).tolist(), cut.f1.tolist()
        x_terms = Counter(dict.fromkeys(f0, 1) | dict.fromkeys(f1, -1))
        lower_bound = 1 - len(f1)
        if not finder.factor:
            x_terms.subtract(dict(zip(touching.tolist(), ends_inside.tolist(), strict=True)))
            lower_bound -= int(finder.b[cut.vertices].sum())
        y_terms, relaxed = self._pattern_terms(across, cut.f1)
        nonzero = {edge: factor for edge, factor in sorted(x_terms.items()) if factor}
        vertices = tuple(cut.vertices.tolist())
        return ParityCut(vertices, tuple(f0), tuple(f1), nonzero, y_terms, lower_bound, relaxed)

    def _pattern_terms(self, across: IntArray, f1: IntArray) -> tuple[_PatternTerms, _PatternTerms]:
        """q* holds the patterns that go against F1 on both edges across; q only some of them."""
        crossed = np.setdiff1d(self._triangle_of[across], [-1])
        edges = self._triangles[crossed]
        crosses, odd = np.isin(edges, across)[:, None], np.isin(edges, f1)[:, None]
        in_q_star = ((odd != PATTERN_EDGES) | ~crosses).all(axis=2)
        in_q = in_q_star & odd.any(axis=2) & PATTERN_EDGES.any(axis=1)
        strong, relaxed = (
            {(int(crossed[row]), pattern): -2 for row, pattern in np.argwhere(held).tolist()}
            for held in (in_q_star, in_q)
        )
        return strong, relaxed
