"""Check a proof from its first step to its last, each against the bound that is asked of it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Tick, among, distinct, no_ids, without
from ..errors import CertificateError
from ..problem import Problem
from .checker import proved_bound, require
from .components import Components
from .duals import Duals
from .fixing import Fixing, fix_by_duals, fix_nothing, most_free_edges
from .proof import MAX_DEPTH, Branch, Proof, Split, Step, child_count


@dataclass(frozen=True)
class _Goal:
    """No solution of the problem costs less than this; if it is infinite, there is none."""

    problem: Problem
    least_cost: int | float


def replay(
    problem: Problem, proof: Proof, least_cost: int | float, tick: Tick = lambda: None
) -> None:
    """Raise a ``CertificateError`` unless the proof shows that no solution costs less."""
    if not proof.steps:
        _check_leaf(_Goal(problem, least_cost), proof.duals, tick)
        return
    _check_shape(proof.steps)
    goals = [_Goal(problem, least_cost)]
    for number, step in enumerate(proof.steps):
        try:
            goals += reversed(_subgoals(goals.pop(), step, tick))
        except CertificateError as error:
            raise CertificateError(f"step {number}: {error}") from None


def _check_shape(steps: Sequence[Step]) -> None:
    """The steps are one whole tree, and not too deep. This comes before any real work."""
    depths = [0]
    for number, step in enumerate(steps):
        require(bool(depths), f"step {number} comes after the end of the proof")
        depth = depths.pop()
        require(depth <= MAX_DEPTH, f"step {number} lies deeper than the limit of {MAX_DEPTH:,}")
        depths += [depth + 1] * child_count(step)
    require(not depths, "the steps end before every branch and part has its proof")


def _subgoals(goal: _Goal, step: Step, tick: Tick) -> list[_Goal]:
    """What the steps below this one have to prove, in their order."""
    if isinstance(step, Branch):
        return _branches(goal, step.edge)
    if isinstance(step, Split):
        return _parts(goal, step, tick)
    _check_leaf(goal, step, tick)
    return []


def _check_leaf(goal: _Goal, duals: Duals, tick: Tick) -> None:
    value = proved_bound(goal.problem, duals, lambda *block: tick())
    if duals.ray:
        require(value > 0, f"the ray's value is {value}, which does not prove infeasibility")
    else:
        _require_enough(goal, math.ceil(value), "the duals prove")


def _branches(goal: _Goal, edge: int) -> list[_Goal]:
    problem = goal.problem
    require(0 <= edge < problem.graph.edge_count, f"edge {edge} does not exist")
    edges = np.array([edge])
    is_fixed = among(edges, problem.required) | problem.excludes(edges)
    require(not is_fixed.any(), f"it branches on edge {edge}, which is fixed already")
    children = problem.with_fixed(no_ids(), edges), problem.with_fixed(edges, no_ids())
    return [_Goal(child, goal.least_cost) for child in children]


def _parts(goal: _Goal, split: Split, tick: Tick) -> list[_Goal]:
    components = Components(goal.problem, _fixing(goal, split, tick))
    listed = np.concatenate([no_ids(), *split.parts])
    require(all(map(len, split.parts)), "a part is empty")
    require(len(distinct(listed)) == len(listed), "a component is in two parts")
    if len(unknown := without(listed, components.names)):
        raise CertificateError(f"vertex {unknown[0]} is not the lowest of a component")
    parts = list(components.parts(split.parts))
    if math.inf not in split.bounds:
        if len(lost := without(components.names, listed)):
            raise CertificateError(f"the component of vertex {lost[0]} is in no part")
        _require_enough(goal, components.total(parts, split.bounds), "the parts add up to")
    return [_Goal(part.problem, bound) for part, bound in zip(parts, split.bounds, strict=True)]


def _fixing(goal: _Goal, split: Split, tick: Tick) -> Fixing:
    problem, most = goal.problem, most_free_edges(goal.problem)
    if split.duals is None or split.ceiling is None:
        fixing = fix_nothing(problem, most)
    else:
        # A solution that the fixing rules out may cost just 1 more than the ceiling.
        _require_enough(goal, split.ceiling + 1, "its ceiling allows")
        bound = proved_bound(problem, split.duals, lambda *block: tick())
        require(bound <= split.ceiling, "its ceiling lies below the bound of its duals")
        fixing = fix_by_duals(problem, split.duals, bound, split.ceiling, most, tick)
    if fixing is None:
        raise CertificateError(f"it leaves more edges free than the limit of {most:,}")
    require(
        bool((problem.degrees_in(fixing.chosen) <= problem.degrees.upper).all()),
        "the edges that it chooses exceed b",
    )
    return fixing


def _require_enough(goal: _Goal, least_cost: int | float, subject: str) -> None:
    sign = goal.problem.sign
    wanted = (
        "infeasibility" if goal.least_cost == math.inf else f"{sign * goal.least_cost}, in steps"
    )
    require(least_cost >= goal.least_cost, f"{subject} the bound {sign * least_cost}, not {wanted}")
