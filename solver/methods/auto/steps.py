"""The steps of "auto", in the order and under the names of docs/how-it-works.md.

They call on the ``relaxation`` for bounds, the ``heuristics`` for solutions, and on ``branching``
and the ``handover`` for the gap between the two.
"""

import numpy as np

from ...arrays import IntArray, component_labels
from ...certificate.fixing import Fixing, most_free_edges
from ...problem import Problem
from ...search.clock import OutOfTime
from ...search.state import SolveState
from ..common import tuning as shared_tuning
from ..common.core import initial_core
from ..common.fixing import fix_to_few_edges
from ..common.parts import Parts
from . import tuning
from .branching import BranchAndBound, branching_candidates
from .handover import Trouble, hand_over
from .heuristics import Heuristics, offer_trimmed
from .relaxation import Infeasible, Optimum, Penalties, Relaxation


def solve_auto(state: SolveState, core: IntArray | None = None, *, is_part: bool = False) -> None:
    """Solve the problem to optimality, or prove it infeasible. Any step may settle it.

    Args:
        core: The edges to start with, if the caller knows good ones.
        is_part: Whether the problem is a part that step 7 has split off.
    """
    relaxation = _choose_core(state, core)  # 1
    with state.clock.phase("gadgets"):
        _solve_with_triangles_allowed(relaxation)  # 2
        if state.is_settled:
            return
        has_answer = _answer_early(relaxation)  # 3
        if isinstance(restricted := relaxation.add_gadgets(), Optimum):  # 3
            _find_solution(relaxation, restricted, has_answer)  # 4
        if state.is_settled:
            return
        optimum = relaxation.prove_bound()  # 5
        if isinstance(optimum, Optimum) and len(optimum.violated) and not state.is_settled:
            relaxation, optimum = _penalise(relaxation, optimum)  # 6
    if isinstance(optimum, Infeasible) or state.is_settled:
        return
    if not (is_part and _is_connected(state.problem)):
        _fix_and_split(relaxation, optimum, is_part)  # 7
    else:
        _branch(relaxation, optimum)  # 8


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
        optimum = relaxation.solve()
    except OutOfTime:
        # The engine's duals are feasible at every moment, so even a stopped one gives a bound.
        if (edge_ids := relaxation.edges_so_far()) is not None:
            offer_trimmed(state, edge_ids)
            state.tick(with_grace=True)
            state.prove(relaxation.duals(edge_ids))
        raise
    if isinstance(optimum, Optimum):
        if len(optimum.violated):
            offer_trimmed(state, optimum.edge_ids)
        relaxation.price(optimum)
        if not state.is_settled:
            relaxation.give_gadgets(optimum.violated)


def _answer_early(relaxation: Relaxation) -> bool:
    """On a large graph, get a solution and a bound from the first gadgets, which gain the most.

    Returns whether that gave a solution.
    """
    is_large = len(relaxation.core) >= tuning.LEAST_EDGES_FOR_EARLY
    if not is_large or len(relaxation.with_gadgets) < tuning.LEAST_GADGETS_FOR_EARLY:
        return False
    if not isinstance(optimum := relaxation.solve(), Optimum):
        return False
    has_answer = Heuristics(relaxation, optimum).find_quickly()
    relaxation.price(optimum)
    relaxation.give_gadgets(optimum.violated)
    return has_answer


def _find_solution(relaxation: Relaxation, optimum: Optimum, has_answer: bool) -> None:
    """A search tree rarely ends in a crowd, so that may go to SCIP at once."""
    heuristics = Heuristics(relaxation, optimum)
    heuristics.find_first(has_answer)
    if heuristics.is_crowd:
        hand_over(relaxation.state, Trouble.NEW_CROWD, heuristics.background())


def _penalise(relaxation: Relaxation, optimum: Optimum) -> tuple[Relaxation, Optimum | Infeasible]:
    """Returns the relaxation with the best penalties, and its bound."""
    Heuristics(relaxation, optimum).improve()
    penalties = Penalties(relaxation)
    with relaxation.state.clock.phase("penalties"):
        for trial, trial_optimum in penalties.trials(optimum):
            heuristics = Heuristics(trial, trial_optimum)
            heuristics.improve()
            if heuristics.is_crowd:  # Then the trials are slow, and the run may be stopped.
                trial.price(trial_optimum)
    return penalties.best, penalties.prove_bound()


def _fix_and_split(relaxation: Relaxation, optimum: Optimum, is_part: bool) -> None:
    """Fix the edges that the duals decide, and solve each component of the rest by itself.

    Small components of the whole are first solved in batches. A batch that this does not settle
    comes back here as a part, and is split in full.
    """
    state = relaxation.state
    if not (is_part or len(optimum.violated) or len(relaxation.penalised)):
        hand_over(state, Trouble.CYCLING_SWAPS)
    if (fixing := _fix_all_but_few(relaxation, optimum)) is None:
        return
    state.record_solver("branching")
    least_edges = 0 if is_part else shared_tuning.LEAST_EDGES_PER_PART
    with state.clock.phase("fixing"), Parts(state, fixing, least_edges) as parts:
        cores = parts.own_ids(relaxation.core)
        total = sum(len(part.edge_ids) for part in parts.parts)
        large = max(tuning.SHARE_OF_MAIN_PART * total, tuning.LEAST_EDGES_OF_MAIN_PART)
        for part, own, core in zip(parts.parts, parts.states, cores, strict=True):
            if (len(cores) == 1 or len(part.edge_ids) >= large) and _is_connected(own.problem):
                # The whole's gadgets and penalties were tuned for these very conflicts.
                main = relaxation.for_part(own, core, part.edge_ids)
                if isinstance(proved := main.prove_bound(), Optimum) and not own.is_settled:
                    _branch(main, proved)
            else:
                solve_auto(own, core, is_part=True)
            if own.best is None:
                break


def _fix_all_but_few(relaxation: Relaxation, optimum: Optimum) -> Fixing | None:
    """A fixing with few enough free edges to list, unless the problem gets settled first.

    A wide gap fixes too little of a complete graph. Branching narrows it, and prices each node.
    """
    state, tree = relaxation.state, None
    while not state.is_settled:
        with state.clock.phase("fixing"):
            if fixing := fix_to_few_edges(state, most_free_edges(state.problem)):
                return fixing
        tree = tree or BranchAndBound(relaxation, Heuristics(relaxation, optimum).background())
        tree.explore(tree.visited + tuning.NODES_BETWEEN_FIXINGS)
    return None


def _branch(relaxation: Relaxation, optimum: Optimum) -> None:
    """Settle a connected part: some nodes first, then SCIP, and then the rest of the tree."""
    state, heuristics = relaxation.state, Heuristics(relaxation, optimum)
    if heuristics.is_crowd:
        trouble, nodes = Trouble.CROWD, 0
    elif len(branching_candidates(relaxation, optimum)) > tuning.FEW_CANDIDATE_EDGES:
        trouble, nodes = Trouble.MANY_CONFLICTS, tuning.NODES_FOR_MANY
    else:
        further = state.problem.graph.edge_count // tuning.EDGES_PER_FURTHER_NODE
        trouble, nodes = Trouble.FEW_CONFLICTS, tuning.NODES_FOR_FEW + further
    tree = BranchAndBound(relaxation, meanwhile := heuristics.background())
    tree.explore(nodes)
    hand_over(state, trouble, meanwhile)
    tree.explore()


def _is_connected(problem: Problem) -> bool:
    """Whether the problem is in one piece. A cardinality joins all vertices, through the sink."""
    if problem.constraints.cardinality is not None:
        return True
    ends = problem.graph.ends(np.arange(problem.graph.edge_count))
    return not component_labels(problem.graph.vertex_count, ends).any()
