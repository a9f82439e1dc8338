"""Say in the user's labels what a proof of infeasibility rests on."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from ..arrays import IntArray, distinct
from ..certificate.checker import proved_bound
from ..certificate.duals import Duals
from ..notes import counted
from ..problem import Problem
from ..python_values import shown
from ..results.proofs import Cause, Labels, Obstacle, named_sets, named_triangles, named_vertices
from ..tracking.state import SolveState
from . import barriers

_BLAMING_TRIANGLES = "no edge set meets the degrees and avoids the triangles"
_MOST_NAMED = 8


def explain_infeasibility(state: SolveState) -> Cause:
    """If the proof needs no triangle, the state must hold a ray without any."""
    problem, duals, tree = state.problem, state.duals, state.proof_tree()
    ray = duals if duals is not None and duals.ray else None
    # Parallel edges give several triangles the same corners.
    used = tuple(dict.fromkeys(named_triangles(problem.graph, tree.triangles)))
    sets = tuple(dict.fromkeys(named_sets(problem.graph, tree.sets)))
    if cause := _side_constraints(problem, ray):
        return replace(cause, obstacle=replace(cause.obstacle, triangles=used, sets=sets))
    if problem.girth and (sets or ray is None):
        return Cause(too_short(problem, sets + used), Obstacle(triangles=used, sets=sets))
    if ray is not None and ray.sets:
        return Cause(_by_mantel(problem, ray), Obstacle(triangles=used, sets=sets))
    if ray is not None and not used:
        return _cardinality(problem, ray) or _shortage(problem, ray) or _parity(problem, ray)
    names = [f"({', '.join(map(_name, corners))})" for corners in used[:_MOST_NAMED]]
    sentence = _BLAMING_TRIANGLES
    if used:  # SCIP keeps no list of the triangles that it met.
        sentence += f"{'' if state.certified else ', among them'} {_listed(names, len(used))}"
    if ray is None or ray.sink_potential > 0:
        return Cause(sentence, Obstacle(triangles=used))
    barrier = barriers.stated_barrier(problem, ray)
    sentence += f"; {_cutting_off(problem, barrier)}" if len(barrier.vertices) else ""
    return Cause(sentence, replace(barriers.obstacle_of(problem, barrier), triangles=used))


def too_short(problem: Problem, sets: Sequence[Labels]) -> str:
    """The sentence that blames the girth on some vertex sets."""
    names = [f"({_listed(list(map(_name, x[:_MOST_NAMED])), len(x))})" for x in sets[:_MOST_NAMED]]
    sentence = f"no edge set meets the degrees and has a girth of {problem.stated_girth}"
    return sentence + f"; shorter cycles arise among {_listed(names, len(sets))}" * bool(sets)


def _by_mantel(problem: Problem, ray: Duals) -> str:
    limits, ends = problem.limits(ray.sets), problem.graph.ends
    row = int((ray.set_multipliers * limits.astype(object)).argmax())
    return (
        f"{_BLAMING_TRIANGLES}; by Mantel's theorem, at most {limits[row]:,} edges fit among "
        f"{_vertices(problem, distinct(ends(ray.sets.lists()[row])))}"
    )


def _side_constraints(problem: Problem, ray: Duals | None) -> Cause | None:
    """A ray shows which are at fault. After a search, it may be any."""
    if (side := problem.side) is None:
        return None
    rows = np.arange(len(side.lower)) if ray is None else np.flatnonzero(ray.side_multipliers)
    if not (names := side.names(rows.tolist())):
        return None
    others = "the degrees" + " and the cardinality" * problem.degrees.fixes_sink_degree
    has_triangles = problem.triangles is None or len(problem.triangles) > 0
    cycles = " and avoids the short cycles" if problem.girth else " and avoids the triangles"
    others += cycles * (ray.uses_triangles if ray else has_triangles or problem.girth > 0)
    is_vague = ray is None and len(names) > _MOST_NAMED
    blamed = "all the constraints" if is_vague else _listed(names[:_MOST_NAMED], len(names))
    sentence = f"no edge set that meets {others} also meets {blamed}"
    return Cause(sentence, Obstacle(constraints=tuple(names)))


def _cardinality(problem: Problem, ray: Duals) -> Cause | None:
    """The ray's value is linear in the cardinality, so it rules out all beyond some number."""
    cardinality = problem.degrees.cardinality
    if cardinality is None or not ray.sink_potential:
        return None
    limit = cardinality + proved_bound(problem, ray) * ray.scale / (2 * ray.sink_potential)
    if limit < 0:
        return None
    # Where nothing limits the count, a potential is that of the sink, negated.
    limiting = np.flatnonzero(
        barriers.in_cuts(problem, ray) | (ray.potentials != -ray.sink_potential)
    )
    if ray.sink_potential > 0:
        count = f"at least {counted(math.ceil(limit), 'edge')}"
        barrier = barriers.around(problem, limiting)
    else:
        count = f"at most {counted(math.floor(limit), 'edge')}"
        barrier = barriers.stated_barrier(problem, ray)
    sentence = f"a solution has {count}, but the cardinality is {cardinality}"
    if ray.sink_potential < 0 < len(barrier.vertices) < len(limiting):
        sentence += f"; {_cutting_off(problem, barrier)}"
    elif len(limiting):
        sentence += f"; the proof rests on the degrees of {_names(problem, limiting)}"
    return Cause(sentence, barriers.obstacle_of(problem, barrier))


def _shortage(problem: Problem, ray: Duals) -> Cause | None:
    if (barrier := barriers.hall_barrier(problem, ray)) is None:
        return None
    members = np.sort(np.concatenate(barrier.parts))
    need, they, their = (
        ("needs", "it has", "its") if len(members) == 1 else ("need", "they have", "their")
    )
    supplies = [f"the edges among them give {barrier.within}"] if barrier.within else []
    if len(barrier.vertices):
        noun = "neighbour" if len(barrier.vertices) == 1 else "neighbours"
        names = _names(problem, barrier.vertices)
        supplies.append(f"{their} {noun} {names} can take {barrier.take}")
    demand = counted(barrier.need, "edge end" if barrier.within else "edge")
    supply = " and ".join(supplies) or f"{they} none"
    sentence = f"{_vertices(problem, members)} {need} {demand}, but {supply}"
    return Cause(sentence, barriers.obstacle_of(problem, barrier))


def _parity(problem: Problem, ray: Duals) -> Cause:
    barrier = barriers.tutte_barrier(problem, ray) or barriers.stated_barrier(problem, ray)
    if barrier.need and len(barrier.vertices):
        sentence = (
            f"{_cutting_off(problem, barrier)}, where odd totals of degrees call for "
            f"{counted(barrier.need, 'edge')} from it, but it can take {barrier.take}"
        )
        return Cause(sentence, barriers.obstacle_of(problem, barrier))
    involved = np.sort(np.concatenate([barrier.vertices, *barrier.parts]))
    sentence = f"the degrees of {_names(problem, involved)} cannot all be met"
    if barriers.in_cuts(problem, ray).any():
        sentence += ": some sets of them have an odd total, and no edge can make up for it"
    sentence += f"; {_cutting_off(problem, barrier)}" if len(barrier.vertices) else ""
    return Cause(sentence, barriers.obstacle_of(problem, barrier))


def _cutting_off(problem: Problem, barrier: barriers.Barrier) -> str:
    names = _vertices(problem, barrier.vertices)
    return f"the barrier of {names} cuts off {counted(len(barrier.parts), 'part')}"


def _vertices(problem: Problem, vertices: IntArray) -> str:
    """Their names. Bare numbers would read as counts."""
    is_named = isinstance(problem.graph.labels[vertices[0]], str)
    noun = "" if is_named else "vertex " if len(vertices) == 1 else "vertices "
    return noun + _names(problem, vertices)


def _names(problem: Problem, vertices: IntArray) -> str:
    labels = named_vertices(problem.graph, vertices[:_MOST_NAMED])
    return _listed(list(map(_name, labels)), len(vertices))


def _name(label: Hashable) -> str:
    return label if isinstance(label, str) and label.isalnum() else shown(label)


def _listed(names: Sequence[str], count: int) -> str:
    """Such as "a, b and c", or "a, b and 7 more"."""
    names = [*names, f"{count - len(names):,} more"] if count > len(names) else names
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))
