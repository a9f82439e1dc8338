"""Read a barrier off a ray: few vertices, on which too much of the graph depends.

A ray gives the barrier negative potentials, and the vertices that lack edges positive ones. Its
levels only suggest the two sets. The edges are then counted afresh, as in the theorems of Hall and
Tutte, so that a reader can count them too.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import BoolArray, IntArray, among, no_ids
from ..arrays.lookup import component_labels, distinct, groups_by_label, without
from ..certificate.duals import Duals
from ..certificate.nesting import Nesting
from ..problem import Problem
from ..results.proofs import Obstacle, named_vertices

_MOST_LEVELS = 6  # A ray of the engine has three levels of potential or so.
_MOST_EDGES_COUNTED = 1 << 25


@dataclass(frozen=True)
class Barrier:
    """Some vertices, and the parts that they cut off.

    Attributes:
        need, take: The edge ends that the parts need, and those that the barrier can take.
        within: The ends that the parts' own edges supply, unless ``need`` has them taken off.
    """

    vertices: IntArray
    parts: list[IntArray]
    need: int = 0
    take: int = 0
    within: int = 0


def hall_barrier(problem: Problem, ray: Duals) -> Barrier | None:
    """Some vertices need more edges than their neighbours can take."""
    if not _can_be_counted(problem):
        return None
    levels = _levels(ray.potentials)
    needy = ((ray.potentials >= level) & (problem.degrees.lower > 0) for level in levels)
    return next(filter(None, (_count_neighbours(problem, marked) for marked in needy)), None)


def tutte_barrier(problem: Problem, ray: Duals) -> Barrier | None:
    """The same with parity: a set whose degrees have an odd total needs an edge from outside."""
    if not _can_be_counted(problem):
        return None
    potentials = ray.potentials
    sizes = filter(None, [np.inf, *_levels(np.abs(potentials))])
    found = (_count_parts(problem, -potentials >= size, potentials >= size) for size in sizes)
    return next(filter(None, found), None)


def stated_barrier(problem: Problem, ray: Duals) -> Barrier:
    """What the ray itself names, where no count is at hand."""
    barrier = ray.potentials < 0
    blamed = (in_cuts(problem, ray) | (ray.potentials > 0)) & ~barrier
    labels = np.zeros(len(blamed), np.int64)
    if _can_be_counted(problem):
        labels = _components(_ends_touching(problem, ~barrier), ~barrier)
    return Barrier(
        np.flatnonzero(barrier), sets(labels, np.isin(labels, labels[blamed]) & ~barrier)
    )


def around(problem: Problem, part: IntArray) -> Barrier:
    """A set that fails by itself, and the neighbours that cut it off."""
    if len(part) > 1 and not _can_be_counted(problem):
        return Barrier(without(np.arange(problem.graph.vertex_count), part), [part])
    ends = _ends_touching(problem, among(np.arange(problem.graph.vertex_count), part))
    return Barrier(without(distinct(ends), part), [part] if len(part) else [])


def obstacle_of(problem: Problem, barrier: Barrier) -> Obstacle:
    parts = tuple(named_vertices(problem.graph, part) for part in barrier.parts)
    return Obstacle(named_vertices(problem.graph, barrier.vertices), parts)


def in_cuts(problem: Problem, ray: Duals) -> BoolArray:
    count = problem.graph.vertex_count
    inside = np.zeros(count, dtype=bool)
    for family in ray.families:
        inside |= Nesting(family, count, object).around() > 0
    return inside


def sets(labels: IntArray, marked: BoolArray) -> list[IntArray]:
    """The marked vertices, grouped by their labels."""
    names, numbers = np.unique(labels[marked], return_inverse=True)
    return list(map(np.flatnonzero(marked).take, groups_by_label(numbers, len(names))))


def _can_be_counted(problem: Problem) -> bool:
    return problem.graph.edge_count <= _MOST_EDGES_COUNTED


def _levels(potentials: IntArray) -> IntArray:
    return np.unique(potentials)[::-1][:_MOST_LEVELS]


def _count_neighbours(problem: Problem, needy: BoolArray) -> Barrier | None:
    """Count for each connected group of these vertices, and give the smallest that fails."""
    limits, count = problem.degrees, problem.graph.vertex_count
    ends = _ends_touching(problem, needy)
    elsewhere = problem.required[~needy[problem.graph.ends(problem.required)].any(axis=1)]
    degrees = np.bincount(ends.ravel(), minlength=count)
    takes = np.where(needy, 0, np.minimum(degrees, limits.upper - problem.degrees_in(elsewhere)))
    within = np.bincount(ends[needy[ends].all(axis=1)].ravel(), minlength=count)
    needs = np.where(needy, limits.lower, 0)
    labels = component_labels(count, ends)
    failing = np.flatnonzero(np.bincount(labels, needs - takes - within) > 0)
    if not len(failing):
        return None
    group = labels == failing[np.bincount(labels)[failing].argmin()]
    parts = sets(_components(ends, needy), group & needy)
    totals = (int(values[group].sum()) for values in (needs, takes, within))
    return Barrier(np.flatnonzero(group & ~needy), parts, *totals)


def _count_parts(problem: Problem, barrier: BoolArray, needy: BoolArray) -> Barrier | None:
    """Tutte's condition for degree ranges, on what the required edges leave of them."""
    count, used = problem.graph.vertex_count, problem.degrees_in(problem.required)
    lower, upper = problem.degrees.lower - used, problem.degrees.upper - used
    ends = _ends_touching(problem, ~barrier, but=problem.required)
    inner, others = ends[~barrier[ends].any(axis=1)], ~barrier & ~needy
    needs = np.where(needy, lower - np.bincount(inner.ravel(), minlength=count), 0)
    # A set of the others has exact degrees, and all its edges to the needy. Is the total odd?
    pieces = _components(inner, others)
    to_needy = np.bincount(inner[needy[inner].any(axis=1)].ravel(), minlength=count)
    is_odd = np.bincount(pieces, others * (upper + to_needy)) % 2 == 1
    is_odd &= np.bincount(pieces, lower < upper) == 0
    needs[np.unique(pieces, return_index=True)[1][is_odd]] += 1
    labels = _components(np.vstack([inner, problem.graph.ends(problem.required)]), ~barrier)
    is_short = (np.bincount(labels, needs) > 0)[labels]
    neighbours = np.unique(ends[is_short[ends].any(axis=1)])
    vertices = neighbours[barrier[neighbours]]
    need, take = int(needs[is_short].sum()), int(upper[vertices].sum())
    return Barrier(vertices, sets(labels, is_short), need, take) if need > take else None


def _components(ends: IntArray, marked: BoolArray) -> IntArray:
    return component_labels(len(marked), ends[marked[ends].all(axis=1)])


def _ends_touching(problem: Problem, marked: BoolArray, but: IntArray | None = None) -> IntArray:
    edge_ids = distinct(no_ids(), *problem.edges_at(marked))
    return problem.graph.ends(edge_ids if but is None else without(edge_ids, but))
