"""Say in the user's labels what a proof of infeasibility rests on."""

import math
from collections.abc import Hashable, Sequence

import numpy as np

from trifree.reductions.patterns import corners

from ...arrays import BoolArray, IntArray, component_labels
from ...certificate.checker import proved_bound
from ...certificate.duals import Duals
from ...certificate.nesting import Nesting
from ...notes import counted
from ...problem import Problem
from ...python_values import shown
from ...search.state import SolveState

_BLAMING_TRIANGLES = "no edge set meets the degrees and avoids the triangles"
_MOST_NAMED = 8
_MOST_LEVELS = 6  # A ray of the engine has three levels of potential or so.
_MOST_EDGES_COUNTED = 1 << 25
_BLOCK = 1 << 20


def explain_infeasibility(state: SolveState) -> str:
    """If the proof needs no triangle, the state must hold a ray without any."""
    problem, duals = state.problem, state.duals
    ray = duals if duals is not None and duals.ray else None
    if sentence := _side_constraints(problem, ray):
        return sentence
    if ray is not None and not len(ray.triangles):
        return _cardinality(problem, ray) or _shortage(problem, ray) or _parity(problem, ray)
    used = state.proof_tree().triangles
    if state.certified and len(used):
        return f"{_BLAMING_TRIANGLES} {_triangle_names(problem, used)}"
    # SCIP keeps no list of the triangles that it met.
    examples = f", among them {_triangle_names(problem, used)}" if len(used) else ""
    return _BLAMING_TRIANGLES + examples


def _side_constraints(problem: Problem, ray: Duals | None) -> str | None:
    """A ray shows which are at fault. After a search, it may be any."""
    if (side := problem.side) is None:
        return None
    rows = np.arange(len(side.lower)) if ray is None else np.flatnonzero(ray.side_multipliers)
    if not (names := side.names(rows.tolist())):
        return None
    others = "the degrees" + " and the cardinality" * problem.constraints.fixes_sink_degree
    triangles = problem.triangles if ray is None else ray.triangles
    others += " and avoids the triangles" * (triangles is None or len(triangles) > 0)
    is_vague = ray is None and len(names) > _MOST_NAMED
    blamed = "all the constraints" if is_vague else _listed(names[:_MOST_NAMED], len(names))
    return f"no edge set that meets {others} also meets {blamed}"


def _triangle_names(problem: Problem, triangles: IntArray) -> str:
    # Parallel edges give several triangles the same corners.
    rows = np.unique(np.sort(corners(problem.graph.ends(triangles)), axis=1), axis=0)
    labels = problem.graph.labels
    names = (", ".join(_name(labels[v]) for v in row) for row in rows[:_MOST_NAMED].tolist())
    return _listed([f"({name})" for name in names], len(rows))


def _cardinality(problem: Problem, ray: Duals) -> str | None:
    """The ray's value is linear in the cardinality, so it rules out all beyond some number."""
    cardinality = problem.constraints.cardinality
    if cardinality is None or not ray.sink_potential:
        return None
    limit = cardinality + proved_bound(problem, ray) * ray.scale / (2 * ray.sink_potential)
    if limit < 0:
        return None
    count = (
        f"at least {counted(math.ceil(limit), 'edge')}"
        if ray.sink_potential > 0
        else f"at most {counted(math.floor(limit), 'edge')}"
    )
    # Where nothing limits the count, a potential is that of the sink, negated.
    limiting = _names(
        problem, np.flatnonzero(_in_cuts(problem, ray) | (ray.potentials != -ray.sink_potential))
    )
    cause = f"; the proof rests on the degrees of {limiting}" if limiting else ""
    return f"a solution has {count}, but the cardinality is {cardinality}{cause}"


def _shortage(problem: Problem, ray: Duals) -> str | None:
    """Hall's condition: the vertices of high potential need more than their neighbours can take."""
    if problem.graph.edge_count > _MOST_EDGES_COUNTED:
        return None
    for level in np.unique(ray.potentials)[::-1][:_MOST_LEVELS]:
        if sentence := _shortage_among(
            problem, (ray.potentials >= level) & (problem.constraints.lower > 0)
        ):
            return sentence
    return None


def _shortage_among(problem: Problem, needy: BoolArray) -> str | None:
    """Count afresh for each connected group of these vertices, and name the smallest that fails."""
    limits, count = problem.constraints, problem.graph.vertex_count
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
    members, neighbours = np.flatnonzero(group & needy), np.flatnonzero(group & ~needy)
    need, they, their = (
        ("needs", "it has", "its") if len(members) == 1 else ("need", "they have", "their")
    )
    supplies = [f"the edges among them give {within[group].sum()}"] if within[group].any() else []
    if len(neighbours):
        noun = "neighbour" if len(neighbours) == 1 else "neighbours"
        supplies.append(
            f"{their} {noun} {_names(problem, neighbours)} can take {takes[group].sum()}"
        )
    demand = counted(needs[group].sum(), "edge end" if within[group].any() else "edge")
    supply = " and ".join(supplies) or f"{they} none"
    # A sentence that starts with a bare number would read as a count.
    is_named = isinstance(problem.graph.labels[members[0]], str)
    subject = "" if is_named else "vertex " if len(members) == 1 else "vertices "
    return f"{subject}{_names(problem, members)} {need} {demand}, but {supply}"


def _ends_touching(problem: Problem, marked: BoolArray) -> IntArray:
    found, count = [np.empty((0, 2), np.int64)], problem.graph.edge_count
    for start in range(0, count, _BLOCK):
        ends = problem.graph.ends(problem.usable(np.arange(start, min(start + _BLOCK, count))))
        found.append(ends[marked[ends].any(axis=1)])
    return np.concatenate(found)


def _parity(problem: Problem, ray: Duals) -> str:
    in_cuts = _in_cuts(problem, ray)
    involved = _names(problem, np.flatnonzero(in_cuts | (ray.potentials != 0)))
    sentence = f"the degrees of {involved} cannot all be met"
    if in_cuts.any():
        sentence += ": some sets of them have an odd total, and no edge can make up for it"
    return sentence


def _in_cuts(problem: Problem, ray: Duals) -> BoolArray:
    count = problem.graph.vertex_count
    inside = np.zeros(count, dtype=bool)
    for family in ray.families:
        inside |= Nesting(family, count, object).around(np.arange(count)) > 0
    return inside


def _names(problem: Problem, vertices: IntArray) -> str:
    return _listed(
        [_name(problem.graph.labels[v]) for v in vertices[:_MOST_NAMED].tolist()], len(vertices)
    )


def _name(label: Hashable) -> str:
    return label if isinstance(label, str) and label.isalnum() else shown(label)


def _listed(names: Sequence[str], count: int) -> str:
    """Such as "a, b and c", or "a, b and 7 more"."""
    names = [*names, f"{count - len(names):,} more"] if count > len(names) else names
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))
