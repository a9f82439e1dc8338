"""Read the arguments ``triangles``, ``triangle_edges`` and ``girth``."""

from dataclasses import replace

import numpy as np

from trifree.reductions.patterns import are_triangles

from ..arrays import IntArray, distinct, first_true, no_ids, no_triangles, without
from ..errors import InputError
from ..graphs.copies import Copies, EdgeIndex, pair_numbers
from ..graphs.graph import Graph
from ..graphs.labels import find_vertices
from ..limits import MAX_TRIANGLES, check_count
from ..problem import Problem
from ..python_values import Column, as_column, flatten_rows, plain, shown
from .edges import checked_edge_ids


def forbidden_triangles(graph: Graph, triangles: object, triangle_edges: object) -> IntArray | None:
    """Distinct sorted rows of edge ids, or None for all triangles."""
    everything = isinstance(triangles, str) and triangles == "all"
    if everything and triangle_edges is None:
        return None
    tables = [no_triangles()]
    if not everything and triangles is not None:
        tables.append(_by_vertices(graph, triangles))
    if triangle_edges is not None:
        tables.append(_by_edges(graph, triangle_edges))
    rows = np.sort(np.concatenate(tables), axis=1)
    rows = rows[_distinct_rows(rows)]
    check_count(len(rows), MAX_TRIANGLES, "listed triangles")
    return rows


def with_girth(problem: Problem, argument: object) -> Problem:
    """Loops become forbidden edges, and triangles forbidden triangles."""
    girth = plain(argument)
    girth = int(girth) if isinstance(girth, float) and girth.is_integer() else girth
    if type(girth) is not int or girth < 1:
        raise InputError(f"girth must be a whole number of at least 1, not {shown(argument)}")
    graph = problem.graph
    ends = graph.ends(np.arange(graph.edge_count) if graph.is_listed and girth > 1 else no_ids())
    loops = np.flatnonzero(ends[:, 0] == ends[:, 1])
    has_pairs = girth > 2 and len(distinct(pair_numbers(ends, graph.vertex_count))) < len(ends)
    return replace(
        problem.with_fixed(no_ids(), without(loops, problem.required)),
        triangles=None if girth > 3 else problem.triangles,
        girth=min(girth, graph.vertex_count + 1) if girth > 4 or has_pairs or len(loops) else 0,
        stated_girth=girth,
    )


def _cells(triples: object, what: str, expected: str, members: str) -> Column:
    rows = as_column(triples, what, expected)
    check_count(len(rows), MAX_TRIANGLES, "listed triangles")
    return flatten_rows(rows, 3, lambda index: f"{what}[{index}]", f"three {members}")


def _by_edges(graph: Graph, triples: object) -> IntArray:
    cells = _cells(triples, "triangle_edges", "triples of edge ids", "edge ids")
    ids = checked_edge_ids(graph, cells, lambda index: f"triangle_edges[{index // 3}]")
    rows = ids.reshape(-1, 3)
    if (bad := first_true(~are_triangles(graph.ends(rows)))) is not None:
        raise InputError(
            f"triangle_edges[{bad}]: the edges {tuple(rows[bad].tolist())} are no triangle; "
            f"their ends are {', '.join(map(shown, graph.named_edges(rows[bad])))}"
        )
    return rows


def _by_vertices(graph: Graph, triples: object) -> IntArray:
    cells = _cells(triples, "triangles", '"all", None or triples of vertices', "vertices")
    vertices = find_vertices(graph.labels, cells, lambda index: f"triangles[{index // 3}]")
    corners = vertices.reshape(-1, 3)
    following = np.roll(corners, -1, axis=1)
    sides = EdgeIndex(graph).copies(corners, following)
    if (bad := first_true((corners == following) | (sides.counts == 0))) is not None:
        row, side = divmod(bad, 3)
        names = [shown(graph.labels[vertex]) for vertex in corners[row].tolist()]
        repeats = len(set(corners[row].tolist())) < 3
        cause = f"no edge joins {names[side]} and {names[(side + 1) % 3]}"
        raise InputError(
            f"triangles[{row}]: ({', '.join(names)}) is no triangle, "
            f"as {'it repeats a vertex' if repeats else cause}"
        )
    kept = _distinct_rows(np.sort(corners, axis=1))
    return _every_copy(Copies(sides.edge_ids, sides.starts[kept], sides.counts[kept]))


def _every_copy(sides: Copies) -> IntArray:
    """Each way to pick one of the parallel edges for each of a triangle's three sides."""
    # Counted in floats first, since the product of three counts can overflow.
    total = int(sides.counts.prod(axis=1, dtype=np.float64).sum())
    check_count(total, MAX_TRIANGLES, "listed triangles, counting parallel copies,")
    ways = sides.counts.prod(axis=1)
    owners = np.repeat(np.arange(len(ways)), ways)
    choice = np.arange(total) - (np.cumsum(ways) - ways)[owners]
    rows = np.empty((total, 3), dtype=np.int64)
    for side in range(3):
        choice, copy = np.divmod(choice, sides.counts[owners, side])
        rows[:, side] = sides.edge_ids[sides.starts[owners, side] + copy]
    return rows


def _distinct_rows(rows: IntArray) -> IntArray:
    """The position of each distinct row, in lexicographic order."""
    order = np.lexsort(rows.T[::-1])
    fresh = np.diff(rows[order], axis=0, prepend=-1).any(axis=1)
    positions: IntArray = order[fresh]
    return positions
