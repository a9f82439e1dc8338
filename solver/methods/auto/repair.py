"""Quick solutions, so that there is something to return and a ceiling to prune by."""

import numpy as np

from trifree.certificate.checker import solution_fault
from trifree.graphs.complete import Complete
from trifree.methods.auto.feasibility import solve_or_refute
from trifree.methods.auto.gadget_loop import Point, add_gadgets
from trifree.methods.auto.relaxation import Relaxation
from trifree.methods.core import ring
from trifree.methods.search import Search
from trifree.problem import Problem
from trifree.reductions.arrays import IntArray, no_ids
from trifree.reductions.lookup import among, distinct, ranks_within_groups, without


def offer_ring(search: Search) -> None:
    """On a complete graph, a tour is a 2-factor, and every other edge of it a 1-factor."""
    problem = search.problem
    if isinstance(problem.graph, Complete) and len(problem.b) > 3:
        tour = ring(problem.graph)
        for edge_ids in (tour, tour[::2]):
            if solution_fault(problem, edge_ids) is None:
                search.offer(edge_ids)


def offer_trimmed(search: Search, edge_ids: IntArray) -> None:
    """Drop the dearest edges from an edge set until it is a b-matching without triangles."""
    problem = search.problem
    required = among(edge_ids, problem.required)
    edge_ids = edge_ids[np.lexsort((problem.costs(edge_ids), ~required))]
    ends = problem.graph.ends(edge_ids)
    ranks = ranks_within_groups(ends.ravel()).reshape(-1, 2)
    edge_ids = edge_ids[(ranks < problem.b[ends]).all(axis=1)]
    dropped = [no_ids()]
    for triangles in problem.forbidden_blocks(edge_ids):
        search.tick(with_grace=True)
        dropped.append(_dearest_edges(problem, triangles))
    search.offer(without(edge_ids, np.concatenate(dropped)))


def dive(search: Search, relaxation: Relaxation, point: Point) -> None:
    """Ban an edge of each violated triangle and let the engine mend the rest, until none is."""
    with search.clock.phase("repair"):
        relaxation, current = relaxation.copy(), point
        while len(current.violated):
            relaxation.fix(no_ids(), _dearest_edges(relaxation.problem, current.violated))
            mended = add_gadgets(search, relaxation) or solve_or_refute(search, relaxation, 0)
            if mended is None or mended.value >= search.best_cost:
                return
            current = mended


def _dearest_edges(problem: Problem, triangles: IntArray) -> IntArray:
    """The dearest edge of each triangle that is not required."""
    costs = problem.costs(triangles)
    costs[among(triangles, problem.required)] = np.iinfo(np.int64).min
    return distinct(triangles[np.arange(len(triangles)), costs.argmax(axis=1)])
