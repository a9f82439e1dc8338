"""When the core and the gadgets allow no solution, find out whether the problem does.

A b-factor is a b-matching with half as many edges as the degrees sum to. So the largest
b-matching either shows the way on, or its proof shows that there is none.
"""

from dataclasses import replace

import numpy as np

from trifree.certificate.duals import Duals
from trifree.methods.auto.gadget_loop import PATIENCE, Point, solve_relaxation
from trifree.methods.auto.relaxation import Relaxation
from trifree.methods.auto.units import admit
from trifree.methods.or_tools import import_failure
from trifree.methods.search import Search
from trifree.reductions.arrays import IntArray


def solve_or_refute(
    search: Search, relaxation: Relaxation, patience: int = PATIENCE
) -> Point | None:
    """Like ``solve_relaxation``, but None means that its fixed edges allow no solution."""
    while (point := solve_relaxation(search, relaxation, patience)) is None:
        witness = _witness(search, relaxation)
        if witness is None:
            break
        admit(relaxation, witness)
    return point


def _witness(search: Search, relaxation: Relaxation) -> IntArray | None:
    """An edge set that meets the degrees and the fixed edges, and completes no unit."""
    problem = relaxation.problem
    if not problem.factor:
        return problem.required
    if search.best is not None and problem is search.problem:
        return search.best
    # A banned edge weighs -1, so that it is never worth taking.
    counting = problem.graph.unweighted(negated=relaxation.banned)
    largest = search.aside(
        replace(problem, graph=counting, triangles=relaxation.units, factor=False, maximize=True)
    )
    with search.clock.phase("feasibility"):
        _settle(largest, relaxation.core)
    if 2 * largest.best_cost == -problem.b.sum():
        return largest.best
    if problem is search.problem:
        if largest.duals is not None:
            search.prove(_as_ray(largest.duals))
        search.claim(np.inf, str(largest.claimant))
    return None


def _settle(largest: Search, core: IntArray) -> None:
    largest.offer(largest.problem.required)
    relaxation = Relaxation(largest.problem, core)
    solve_relaxation(largest, relaxation)
    if not largest.closed and not import_failure():
        from trifree.methods.or_tools.handover import close_by_lp, close_by_mip

        close_by_lp(largest)
        if not largest.closed:
            close_by_mip(largest)
    if not largest.closed:
        from trifree.methods.auto.branching import Tree  # It imports this module.

        Tree(largest, relaxation).explore()


def _as_ray(duals: Duals) -> Duals:
    """Half a unit more on every potential takes the place of every edge's cost of -1."""
    families = tuple(replace(cuts, multipliers=2 * cuts.multipliers) for cuts in duals.families)
    potentials = 2 * duals.potentials + duals.scale
    return replace(
        duals, potentials=potentials, families=families, shares=2 * duals.shares, ray=True
    )
