"""A solution that costs next to nothing, so that a stopped run has one to return."""

from ...certificate.checker import solution_fault
from ...graphs.complete import Complete
from ...results.state import SolveState
from .core import quick_tour


def offer_first_solution(state: SolveState) -> None:
    """Try the required edges and, for a complete graph's factor, a tour and its alternate edges."""
    problem, graph = state.problem, state.problem.graph
    if problem.constraints.allows_subsets and not len(problem.required):
        state.offer(problem.required)  # No edges at all, which needs no check of its own.
        return
    candidates = [problem.required]
    if problem.constraints.is_factor and isinstance(graph, Complete) and graph.vertex_count > 3:
        candidates += [tour := quick_tour(graph), tour[::2]]
    for edge_ids in candidates:
        if solution_fault(problem, edge_ids) is None:
            state.offer(edge_ids)
