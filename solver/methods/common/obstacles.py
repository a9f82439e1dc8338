"""Simple causes of infeasibility, each with a sentence for people and a ray for the checker."""

from dataclasses import dataclass, replace

import numpy as np

from ...arrays import IntArray, component_labels, first_true
from ...certificate.duals import CutFamily, Duals
from ...graphs.graph import EdgeList
from ...notes import counted
from ...problem import Problem


@dataclass(frozen=True)
class Obstacle:
    sentence: str
    ray: Duals


def find_obstacle(problem: Problem) -> Obstacle | None:
    """A cause for there being no solution that takes no time to find, if there is one."""
    return required_obstacle(problem) or _too_few_edges(problem) or _odd_total(problem)


def required_obstacle(problem: Problem) -> Obstacle | None:
    """Why the required edges cannot all be chosen, if they alone are to blame."""
    if not len(problem.required):
        return None
    return _required_excess(problem) or _required_triangle(problem)


def _required_excess(problem: Problem) -> Obstacle | None:
    if (
        vertex := first_true(problem.degrees_in(problem.required) > problem.constraints.upper)
    ) is not None:
        label = problem.graph.labels[vertex]
        sentence = f"vertex {label!r} has more required edges than its b allows"
        return Obstacle(sentence, _vertex_ray(problem, vertex, -1))
    return None


def _required_triangle(problem: Problem) -> Obstacle | None:
    for triangles in problem.forbidden_blocks(problem.required):
        if len(triangles):
            edges = problem.graph.named_edges(triangles[0])
            ray = replace(_zero_ray(problem), triangles=triangles[:1], shares=np.full((1, 3), -1))
            return Obstacle(f"the required edges {edges!r} are a forbidden triangle", ray)
    return None


def _too_few_edges(problem: Problem) -> Obstacle | None:
    degrees = problem.graph.degrees()
    if (vertex := first_true(degrees < problem.constraints.lower)) is not None:
        label, edges = problem.graph.labels[vertex], counted(degrees[vertex], "edge")
        sentence = f"vertex {label!r} has {edges}, too few for its b"
        return Obstacle(sentence, _vertex_ray(problem, vertex, 1))
    return None


def _odd_total(problem: Problem) -> Obstacle | None:
    total = int(problem.constraints.upper.sum())
    if total % 2 == 0 or not problem.constraints.is_factor:
        return None
    sentence = f"the degrees sum to {total}, an odd number, but each edge adds 2"
    return Obstacle(sentence, _odd_set_ray(problem, np.arange(problem.graph.vertex_count)))


def odd_component(problem: Problem) -> Obstacle | None:
    """A component whose degrees cannot add up. Finding components is too slow to try first."""
    graph, odd = problem.graph, problem.constraints.upper % 2 == 1
    if not (isinstance(graph, EdgeList) and odd.any() and problem.constraints.is_factor):
        return None
    labels = component_labels(graph.vertex_count, graph.endpoints)
    if (component := first_true(np.bincount(labels[odd]) % 2 == 1)) is not None:
        members = np.flatnonzero(labels == component)
        sentence = (
            f"the degrees in the component of vertex {graph.labels[members[0]]!r} sum to "
            f"{problem.constraints.upper[members].sum()}, an odd number"
        )
        return Obstacle(sentence, _odd_set_ray(problem, members))
    return None


def _zero_ray(problem: Problem) -> Duals:
    return Duals(scale=1, potentials=np.zeros_like(problem.constraints.upper), ray=True)


def _vertex_ray(problem: Problem, vertex: int, potential: int) -> Duals:
    ray = _zero_ray(problem)
    ray.potentials[vertex] = potential
    return ray


def _odd_set_ray(problem: Problem, members: IntArray) -> Duals:
    cut = CutFamily(
        vertices=members, ranges=np.array([[0, len(members)]]), multipliers=np.array([1])
    )
    return replace(_zero_ray(problem), families=(cut,))
