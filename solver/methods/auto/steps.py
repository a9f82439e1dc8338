"""The steps of "auto", in the order and under the names of docs/how-it-works.md.

They call on the ``relaxation`` for bounds, the ``heuristics`` for solutions, and on ``tightening``,
``branching`` and the ``handover`` for the gap between the two.
"""

import math
from functools import partial

import numpy as np

from ...arrays import IntArray, distinct
from ...certificate.fixing import Fixing, most_free_edges
from ...search.clock import GivenUp, OutOfTime
from ...search.state import SolveState
from ..common.core import initial_core
from ..common.fixing import fix_to_few_edges
from ..common.parts import Parts
from . import tuning
from .branching import BranchAndBound
from .handover import Trouble, hand_over
from .heuristics import Heuristics, offer_trimmed
from .relaxation import Infeasible, Optimum, Relaxation, fix_sharply
from .tightening import tighten


def solve_auto(state: SolveState, core: IntArray | None = None) -> None:
    """Solve the problem to optimality, or prove it infeasible. Any step may settle it.

    Args:
        core: The edges to start with, if the caller knows good ones.
    """
    relaxation = _choose_core(state, core)  # 1
    with state.clock.phase("gadgets"):
        _solve_with_triangles_allowed(relaxation)  # 2
        if state.is_settled:
            return
        _answer_early(relaxation)  # 3
    _close_gap(relaxation, tuning.FIRST_NODE_LIMIT)


def _close_gap(relaxation: Relaxation, node_limit: int) -> None:
    """Steps 3 to 9. A part starts here, and so does a problem whose search tree grew too large."""
    state = relaxation.state
    with state.clock.phase("gadgets"):
        relaxation.drop_penalties()
        if isinstance(restricted := relaxation.add_gadgets(), Optimum):  # 3
            _prepare_heuristics(relaxation, restricted)  # 4
        if state.is_settled or isinstance(optimum := tighten(relaxation), Infeasible):  # 5 to 7
            return
    has_side = state.problem.side is not None
    if has_side and node_limit == tuning.FIRST_NODE_LIMIT:
        _meet_side_constraints(relaxation, optimum)
    elif not (has_side or len(relaxation.conflicts(optimum))):
        hand_over(state, Trouble.CYCLING_SWAPS)
    if state.is_settled:
        return
    most = tuning.FEW_FREE_EDGES + tuning.MOST_GROWTH_OF_CORE * len(relaxation.core)
    with state.clock.phase("fixing"):
        fixing = fix_to_few_edges(state, min(most, most_free_edges(state.problem)))
        if has_side and fixing is not None and state.best is not None:
            fixing = fix_sharply(relaxation, optimum, int(state.best_cost))
    if fixing is None or (has_side and not len(fixing.free)):
        _branch(relaxation, node_limit)  # 9
    else:
        _split(relaxation, optimum, fixing, node_limit)  # 8


def _choose_core(state: SolveState, core: IntArray | None) -> Relaxation:
    state.record_solver("blossom")
    with state.clock.phase("core"):
        core = initial_core(state) if core is None else core
        state.tick()
        return Relaxation(state, core, solve_auxiliary=solve_auto)


def _solve_with_triangles_allowed(relaxation: Relaxation) -> None:
    """Get an early bound, and give the violated triangles their first gadgets."""
    state = relaxation.state
    try:
        # Under equal weights one root costs half an edge, which the rounding of the bound makes up
        # for. Its search would shrink its whole component, only to find that this is odd.
        if _only_counts_edges(relaxation) and relaxation.run_to_last_root():
            _answer_unfinished(relaxation)
            if state.is_settled:
                return
        optimum = relaxation.solve()
    except OutOfTime:
        _answer_unfinished(relaxation)
        raise
    if isinstance(optimum, Optimum):
        if len(optimum.violated):
            offer_trimmed(state, optimum.edge_ids)
        relaxation.price(optimum)
        if not state.is_settled:
            relaxation.give_gadgets(optimum.violated)


def _only_counts_edges(relaxation: Relaxation) -> bool:
    problem, costs = relaxation.problem, relaxation.problem.costs(relaxation.core)
    return problem.constraints.allows_subsets and bool((costs == costs[:1]).all())


def _answer_unfinished(relaxation: Relaxation) -> None:
    """The engine's duals are feasible at every moment, so even a stopped one gives a bound."""
    if (edge_ids := relaxation.edges_so_far()) is not None:
        offer_trimmed(relaxation.state, edge_ids)
        relaxation.state.tick(with_grace=True)
        relaxation.state.prove(relaxation.duals(edge_ids))


def _answer_early(relaxation: Relaxation) -> None:
    """On a large graph, get a solution and a bound after each round that adds many gadgets."""
    if len(relaxation.core) < tuning.LEAST_EDGES_FOR_EARLY:
        return
    enough = tuning.GADGETS_FOR_FIRST_ANSWER
    while (count := len(relaxation.with_gadgets)) >= enough:
        enough = count + tuning.GADGETS_FOR_NEXT_ANSWER
        if isinstance(optimum := relaxation.solve(), Optimum):
            Heuristics(relaxation, optimum).find_quickly()
            relaxation.price(optimum)
            relaxation.give_gadgets(optimum.violated)


def _prepare_heuristics(relaxation: Relaxation, optimum: Optimum) -> None:
    """A search tree rarely ends in a crowd, so that may go to SCIP at once."""
    heuristics = Heuristics(relaxation, optimum)
    heuristics.prepare()
    if heuristics.is_crowd:
        hand_over(relaxation.state, Trouble.NEW_CROWD, heuristics.background())


def _meet_side_constraints(relaxation: Relaxation, optimum: Optimum) -> None:
    """A small tree, which gives a certificate, may do if the graph is small or no row binds."""
    state, side = relaxation.state, relaxation.problem.side
    assert side is not None
    binds = relaxation.multipliers.any() or side.violated_by(optimum.edge_ids).any()
    is_idle = not binds and len(side.lower) == side.stated_rows
    if is_idle or len(relaxation.core) <= tuning.MOST_EDGES_BEFORE_SCIP:
        BranchAndBound(relaxation).explore(tuning.FIRST_NODE_LIMIT)
    if not state.is_settled:
        meanwhile = Heuristics(relaxation, optimum).meet_side_constraints()
        hand_over(
            state, Trouble.SIDE_CONSTRAINTS, meanwhile, partial(fix_sharply, relaxation, optimum)
        )


def _split(relaxation: Relaxation, optimum: Optimum, fixing: Fixing, node_limit: int) -> None:
    """Solve each component of the free edges by itself; those with no share in the gap together."""
    state = relaxation.state
    state.record_solver("branching")
    troubled = distinct(relaxation.conflicts(optimum), optimum.disputed)
    with state.clock.phase("fixing"), Parts(state, fixing, len(fixing.free) + 1, troubled) as parts:
        total = sum(len(part.edge_ids) for part in parts.parts)
        cores = parts.own_ids(relaxation.core)
        for part, own, core in zip(parts.parts, parts.states, cores, strict=True):
            if len(part.edge_ids) < tuning.MOST_GROWTH_OF_CORE * len(core):
                core = np.arange(len(part.edge_ids))
            inner = relaxation.for_part(own, core, part.edge_ids)
            if len(part.edge_ids) < tuning.SHARE_OF_MAIN_PART * total:
                _close_gap(inner, node_limit)
            else:
                _branch(inner, node_limit)  # 9
            if own.best is None:
                break


def _branch(relaxation: Relaxation, node_limit: int) -> None:
    """If the tree outgrows its limit, start again: with its better solution, more gets fixed.

    In a crowd that gains nothing, as the gap stays too wide.
    """
    state = relaxation.state
    if isinstance(optimum := relaxation.prove_bound(), Infeasible) or state.is_settled:
        return
    heuristics = Heuristics(relaxation, optimum)
    meanwhile = heuristics.background()
    is_stubborn = node_limit > tuning.MOST_NODES_FOR_CROWDING and relaxation.crowding(optimum) > 0
    has_side = state.problem.side is not None
    if is_crowd := (heuristics.is_crowd or is_stubborn) and not has_side:
        hand_over(state, Trouble.CROWD, meanwhile)
    BranchAndBound(relaxation, meanwhile).explore(math.inf if is_crowd else node_limit)
    if state.is_settled:
        return
    is_vain = (
        has_side and node_limit >= tuning.MOST_NODES_AFTER_SCIP and "mip" in state.stats.solvers
    )
    if is_vain and state.clock.limit == math.inf:
        cause = (
            "exact=True takes no bound from SCIP"
            if state.policy.exact
            else "the weights have more digits than SCIP resolves"
        )
        raise GivenUp(f"{cause}, and the exact search did not end; a time_limit lets it go on")
    _close_gap(relaxation, tuning.NODE_LIMIT_GROWTH * node_limit)
