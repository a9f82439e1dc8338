"""Put Lagrange multipliers on the side rows, and fix edges by the duals that they lead to."""

import math
from dataclasses import replace

import numpy as np

from ....arrays import IntArray, among, no_ids, without
from ....certificate.duals import Duals
from ....certificate.fixing import Fixing, fix_by_duals
from ....tracking.state import round_up
from ...common.parts import fix_edges
from .. import tuning
from .ascent import Adam, BoxStep
from .outcomes import Infeasible, Optimum
from .relaxation import GadgetRelaxation


def tune_multipliers(
    relaxation: GadgetRelaxation, *, briefly: bool = False
) -> Optimum | Infeasible:
    """Search for the multipliers of the best bound, set them, and return that bound, checked."""
    state, graph, side = relaxation.state, relaxation.graph, relaxation.problem.side
    assert side is not None
    spread = relaxation.spread
    dearest = state.problem.graph.weight_ceiling * state.problem.degrees.most_edges
    length = tuning.LATER_STEP if graph.multipliers.any() else tuning.FIRST_STEP
    is_few = len(side.lower) <= tuning.FEW_SIDE_ROWS and (briefly or side.lazy is None)
    ascent = BoxStep(length, max(0.01 / spread, tuning.PRECISION)) if is_few else Adam(length)
    best, multipliers, wavering = None, relaxation.multipliers, no_ids()
    suspect, optimum = tuning.SUSPECT_MULTIPLIER, None
    for _ in range(tuning.MOST_STEPS if briefly else tuning.MOST_MULTIPLIER_STEPS):
        optimum = relaxation.prove_bound(tuning.BRIEF_SWAP_PATIENCE)
        if isinstance(optimum, Infeasible) or round_up(optimum.bound) >= state.best_cost:
            return optimum
        largest = (relaxation.multipliers * side.sizes).max(initial=0)
        is_suspect = state.best is None and largest > suspect * spread
        suspect *= 4 if is_suspect else 1
        if (is_suspect or optimum.estimate > dearest) and (infeasible := _refute(relaxation)):
            return infeasible
        if best is not None and len(changed := np.setxor1d(best.edge_ids, optimum.edge_ids)):
            wavering = changed
        if best is None or optimum.estimate > best.estimate:
            best, multipliers = optimum, relaxation.multipliers
        # Any solve may have brought lazy rows, so their number is read only now.
        values = relaxation.multipliers * side.sizes / spread
        slopes = -side.surplus(optimum.edge_ids) / side.sizes
        stepped = ascent.step(values, float(optimum.estimate) / spread, slopes)
        relaxation.charge(6 if is_few else 2)
        if stepped is None:
            break
        previous = graph.multipliers
        graph.set_multipliers(stepped * spread / side.sizes)
        if is_few and np.array_equal(previous, graph.multipliers):
            break
    is_left_best = best is optimum and np.array_equal(multipliers, relaxation.multipliers)
    if optimum is None or not is_left_best:
        graph.set_multipliers(multipliers)
        optimum = relaxation.prove_bound(tuning.BRIEF_SWAP_PATIENCE)
    return optimum if isinstance(optimum, Infeasible) else replace(optimum, wavering=wavering)


def _refute(relaxation: GadgetRelaxation) -> Infeasible | None:
    """Try the largest multipliers as a ray. All are one if their bound exceeds every cost."""
    problem, multipliers = relaxation.problem, relaxation.multipliers
    assert problem.side is not None
    free = problem.graph.weighted_by_ends(np.zeros(problem.graph.vertex_count, np.int8))

    def ray_of(rows: IntArray) -> Duals | None:
        state = relaxation.state.for_subproblem(replace(problem, graph=free))
        costless = relaxation.for_part(state, relaxation.core, np.arange(free.edge_count))
        costless.graph.drop_penalties(costless.graph.penalties >= 0)
        kept = among(np.arange(len(multipliers)), rows)
        costless.graph.set_multipliers(1e30 * multipliers * kept)  # As large as they may be.
        costless.prove_bound()
        return replace(state.duals, ray=True) if state.duals and state.checked_bound > 0 else None

    rebates = multipliers * problem.side.sizes
    order, count = np.argsort(-rebates)[: np.count_nonzero(rebates)], 1
    while (ray := ray_of(rows := order[:count][::-1])) is None:
        if count >= len(order):
            return None
        count *= 4
    if problem is relaxation.state.problem:
        # The user is told of these rows, so drop those that only offset the costs.
        relaxation.state.prove(ray)
        for group in np.array_split(rows, min(len(rows), tuning.FEW_SIDE_ROWS) or 1):
            if fewer := ray_of(others := without(rows, group)):
                relaxation.state.prove(ray := fewer)
                rows = others
    return Infeasible(ray)


def fix_sharply(relaxation: GadgetRelaxation, optimum: Optimum, ceiling: int) -> Fixing:
    """What holds in all solutions up to the ceiling, by duals that are chosen to fix many edges.

    The engine's own leave about an edge of reduced cost 0 at each vertex. So every edge's cost is
    pushed against the optimum by the whole gap, and let go if the edge gives way. The duals that
    then remain have the same bound, and fix each edge that has held.
    """
    twin = relaxation.copy()
    state, graph, rebates = twin.state, twin.graph, twin.graph.rebates
    gap = min(graph.scale * (ceiling - math.floor(optimum.estimate) + 1), graph.largest_rebate)
    push = np.full(len(rebates), max(gap, 0))
    push[optimum.edge_ids] *= -1
    graph.set_rebates(rebates + push)
    while isinstance(pushed := twin.swap_gadgets(), Optimum):
        if push[changed := np.setxor1d(pushed.edge_ids, optimum.edge_ids)].any():
            push[changed] = 0
            graph.set_rebates(rebates + push)
            continue
        bound, improving = twin.check_duals(pushed)
        if bound is not None and pushed.duals and 2 * bound >= 3 * optimum.estimate - ceiling:
            ceiling = max(ceiling, math.ceil(bound))
            fixing = fix_by_duals(state.problem, pushed.duals, bound, ceiling, math.inf, state.tick)
            assert fixing is not None
            return fixing
        if not len(improving):
            break
        twin.graph.widen(improving)
    return fix_edges(state, max(ceiling, math.ceil(state.checked_bound)))
