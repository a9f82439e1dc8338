"""Simple causes of infeasibility, each with a sentence for people and a ray for the checker."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import BoolArray, IntArray, component_labels, first_true
from ..certificate.duals import CutFamily, Duals
from ..limits import MAX_FORMULATED_EDGES
from ..notes import counted
from ..problem import Problem
from ..results.proofs import Cause, Obstacle, named_sets, named_triangles, named_vertices
from ..set_rows import SetRows
from .barriers import around, obstacle_of, sets
from .explanation import too_short

_FOR_ODD_TOTALS = (
    ' (with degrees of at most b, cardinality="max" or --cardinality max comes as close as can be)'
)


@dataclass(frozen=True)
class Refutation(Cause):
    ray: Duals


def find_obstacle(problem: Problem) -> Refutation | None:
    """A cause for there being no solution that takes no time to find, if there is one."""
    causes = _too_few_edges, _odd_total, _cardinality_out_of_reach, _too_few_vertices
    return next(filter(None, (cause(problem) for cause in (fixed_edges_obstacle, *causes))), None)


def fixed_edges_obstacle(problem: Problem) -> Refutation | None:
    """Why the fixed edges allow no solution, if they do so whatever the other edges are."""
    causes = (_required_excess, _required_triangle, _required_cycle) * bool(len(problem.required))
    return next(filter(None, (cause(problem) for cause in (*causes, _row_out_of_reach))), None)


def _row_out_of_reach(problem: Problem) -> Refutation | None:
    if (side := problem.side) is None:
        return None
    is_free = ~problem.excludes(np.arange(problem.graph.edge_count))
    is_free[problem.required] = False
    best = side.surplus(problem.required) + side.matrix.maximum(0) @ is_free.astype(np.int64)
    if (row := first_true(best < 0)) is None:
        return None
    ray = _ray(problem, side_multipliers=np.bincount([row]))
    [name] = side.names([row])
    sentence = f"no choice among the allowed edges meets {name}"
    return Refutation(sentence, Obstacle(constraints=(name,)), ray)


def _required_excess(problem: Problem) -> Refutation | None:
    has_excess = problem.degrees_in(problem.required) > problem.degrees.upper
    if (vertex := first_true(has_excess)) is not None:
        label = problem.graph.labels[vertex]
        sentence = f"vertex {label!r} has more required edges than its b allows"
        ray = _ray(problem, -np.bincount([vertex], minlength=len(has_excess)))
        return Refutation(sentence, Obstacle(barrier=(label,)), ray)
    return None


def _required_triangle(problem: Problem) -> Refutation | None:
    for triangles in problem.triangle_blocks(problem.required):
        if len(triangles):
            edges = problem.graph.named_edges(triangles[0])
            ray = _ray(problem, triangles=triangles[:1], shares=np.full((1, 3), -1))
            obstacle = Obstacle(triangles=named_triangles(problem.graph, triangles[:1]))
            sentence = f"the required edges {edges!r} are a forbidden triangle"
            return Refutation(sentence, obstacle, ray)
    return None


def _required_cycle(problem: Problem) -> Refutation | None:
    if not (cycles := problem.short_cycles(problem.required)):
        return None
    cycle = cycles[np.arange(len(cycles)) == 0]
    sentence = f"the required {problem.short_cycle_fault(cycle.edges)}"
    ray = _ray(problem, sets=cycle, set_multipliers=np.array([1]))
    return Refutation(sentence, Obstacle(sets=named_sets(problem.graph, cycle)), ray)


def _too_few_vertices(problem: Problem) -> Refutation | None:
    """A component of fewer vertices than the girth holds only a forest."""
    graph, lower = problem.graph, problem.degrees.lower
    may_list = graph.vertex_count < problem.girth and graph.edge_count <= MAX_FORMULATED_EDGES
    if not (problem.girth and (lower > 1).any() and (graph.is_listed or may_list)):
        return None
    ends = graph.ends(edge_ids := problem.usable(np.arange(graph.edge_count)))
    sizes = np.bincount(labels := component_labels(graph.vertex_count, ends))
    is_short = (sizes < problem.girth) & (np.bincount(labels, lower) > 2 * (sizes - 1))
    if (label := first_true(is_short)) is None:
        return None
    edge_ids = edge_ids[labels[ends[:, 0]] == label]
    row = SetRows(edge_ids, np.array([len(edge_ids)]))
    ray = _ray(problem, labels == label, sets=row, set_multipliers=np.array([2]))
    named = named_sets(graph, row)
    return Refutation(too_short(problem, named), Obstacle(sets=named), ray)


def _too_few_edges(problem: Problem) -> Refutation | None:
    degrees = problem.graph.degrees() - problem.degrees_in(problem.forbidden_edges)
    if (vertex := first_true(degrees < problem.degrees.lower)) is not None:
        label, edges = problem.graph.labels[vertex], counted(degrees[vertex], "edge")
        allowed = " not forbidden" if degrees[vertex] < problem.graph.degrees()[vertex] else ""
        limit = "b" if problem.degrees.is_factor else "min_degree"
        at_most = "" if problem.graph.present_count == problem.graph.edge_count else "at most "
        sentence = f"vertex {label!r} has {at_most}{edges}{allowed}, too few for its {limit}"
        obstacle = obstacle_of(problem, around(problem, np.array([vertex])))
        return Refutation(sentence, obstacle, _ray(problem, np.arange(len(degrees)) == vertex))
    return None


def _odd_total(problem: Problem) -> Refutation | None:
    total = int(problem.degrees.upper.sum())
    if total % 2 == 0 or not problem.degrees.is_factor:
        return None
    sentence = f"the degrees sum to {total}, an odd number, but each edge adds 2{_FOR_ODD_TOTALS}"
    vertices = np.arange(problem.graph.vertex_count)
    return _odd_sets(problem, sentence, _odd_components(problem) or [vertices], vertices)


def _cardinality_out_of_reach(problem: Problem) -> Refutation | None:
    limits = problem.degrees
    if (cardinality := limits.cardinality) is None:
        return None
    if cardinality > limits.most_edges:
        sentence = f"b and the graph allow at most {counted(limits.most_edges, 'edge')}"
        ray = _ray(problem, sink_potential=-1)
    elif cardinality < (fewest := -(-int(limits.lower.sum()) // 2)):
        sentence = f"the degrees need at least {counted(fewest, 'edge')}"
        ray = _ray(problem, sink_potential=1)
    elif cardinality < len(problem.required):
        sentence = f"the problem has {counted(len(problem.required), 'required edge')}"
        ray = _ray(problem, -1, sink_potential=1)
    else:
        return None
    return Refutation(f"{sentence}, but the cardinality is {cardinality}", Obstacle(), ray)


def odd_component(problem: Problem) -> Refutation | None:
    """A component whose degrees cannot add up. Finding components is too slow to try first."""
    if not (parts := _odd_components(problem)):
        return None
    sentence = (
        f"the degrees in the component of vertex {problem.graph.labels[parts[0][0]]!r} sum to "
        f"{problem.degrees.upper[parts[0]].sum()}, an odd number{_FOR_ODD_TOTALS}"
    )
    return _odd_sets(problem, sentence, parts, parts[0])


def _odd_components(problem: Problem) -> list[IntArray]:
    graph, odd = problem.graph, problem.degrees.upper % 2 == 1
    if not (graph.is_listed and odd.any() and problem.degrees.is_factor):
        return []
    labels = component_labels(graph.vertex_count, graph.ends(np.arange(graph.edge_count)))
    return sets(labels, np.bincount(labels, odd)[labels] % 2 == 1)


def _ray(problem: Problem, potentials: IntArray | BoolArray | int = 0, **others: Any) -> Duals:
    zeros = np.zeros_like(problem.degrees.upper)
    return Duals(scale=1, potentials=zeros + potentials, ray=True, **others)


def _odd_sets(problem: Problem, sentence: str, parts: list[IntArray], one: IntArray) -> Refutation:
    """The obstacle has all the parts, and the ray just one odd set."""
    obstacle = Obstacle(parts=tuple(named_vertices(problem.graph, part) for part in parts))
    cut = CutFamily(vertices=one, ranges=np.array([[0, len(one)]]), multipliers=np.array([1]))
    return Refutation(sentence, obstacle, _ray(problem, families=(cut,)))
