"""Steps 7 and 8: close the gap that gadgets and penalties leave."""

from collections.abc import Callable

import numpy as np

from ...arrays import IntArray, component_labels
from ...arrays.lookup import find, within
from ...certificate.fixing import Fixing, most_free_edges
from ...problem import Problem
from ...results.state import SolveState
from ..common import tuning as shared_tuning
from ..common.fixing import fix_edges, fix_to_few_edges
from ..common.parts import Parts
from ..or_tools import import_failure
from ..or_tools.trust import scip_is_trusted
from . import tuning
from .bound import prove_bound
from .branching import BranchAndBound, branching_candidates
from .crowding import Annealer, hand_over_crowd, is_crowded
from .gadget_choice import give_gadgets
from .gadget_graph import GadgetGraph
from .local_search import LocalSearch
from .outcomes import Optimum


def fix_and_split(
    state: SolveState,
    graph: GadgetGraph,
    optimum: Optimum,
    is_part: bool,
    solve_part: Callable[[SolveState, IntArray], None],
) -> None:
    """Fix the edges that the duals decide, and solve each component of the rest by itself.

    Small components of the whole are first solved in batches. A batch that this does not settle
    comes back here as a part, and is split in full.
    """
    triangles_overlap = len(optimum.violated) or len(graph.penalised)
    if not (is_part or triangles_overlap or import_failure()):
        # Only the swaps have failed, so the paper's polytope holds the missing proof.
        from .handover import finish_by_lp

        finish_by_lp(state)
    if (fixing := _branch_until_few_edges(state, graph, optimum)) is None:
        return
    state.record_solver("branching")
    least_edges = 0 if is_part else shared_tuning.LEAST_EDGES_PER_PART
    with state.clock.phase("fixing"), Parts(state, fixing, least_edges) as parts:
        cores, total = parts.own_ids(graph.core), sum(len(part.edge_ids) for part in parts.parts)
        large = max(tuning.SHARE_OF_MAIN_PART * total, tuning.LEAST_EDGES_OF_MAIN_PART)
        for part, own, core in zip(parts.parts, parts.states, cores, strict=True):
            if (len(cores) == 1 or len(part.edge_ids) >= large) and is_connected(own.problem):
                _branch_on_main_part(own, core, graph, part.edge_ids)
            else:
                solve_part(own, core)
            if own.best is None:
                break


def is_connected(problem: Problem) -> bool:
    """Whether the problem is in one piece. A cardinality joins all vertices, through the sink."""
    if problem.constraints.cardinality is not None:
        return True
    ends = problem.graph.ends(np.arange(problem.graph.edge_count))
    return not component_labels(problem.graph.vertex_count, ends).any()


def branch(state: SolveState, graph: GadgetGraph, optimum: Optimum) -> None:
    """Settle a connected part by branch and bound, or by SCIP if the tree grows too large.

    SCIP's bound is not trusted for large weights. With many conflicts it is asked all the same,
    for its solution, and then the tree has to finish the proof. In a crowd, the local search finds
    the solutions.
    """
    if is_crowded(graph, optimum):
        search = LocalSearch(state, graph.core, optimum.edge_ids)
        hand_over_crowd(state, search, tuning.MOST_EDGES_FOR_PLAIN)
        if not state.is_settled:
            BranchAndBound(state, graph, Annealer(state, search)).explore()
        return
    problem, tree = state.problem, BranchAndBound(state, graph)
    few = len(branching_candidates(graph, optimum)) <= tuning.FEW_CANDIDATE_EDGES
    further = problem.graph.edge_count // tuning.EDGES_PER_FURTHER_NODE
    tree.explore(tuning.NODES_FOR_FEW + further if few else tuning.NODES_FOR_MANY)
    if state.is_settled:
        return
    is_of_use = not state.policy.exact and (
        not few or scip_is_trusted(problem, fix_edges(state).free)
    )
    if is_of_use and not import_failure():
        from .handover import hand_over_to_scip

        hand_over_to_scip(state)
    if not state.is_settled:
        tree.explore()


def _branch_on_main_part(
    part: SolveState, core: IntArray, whole: GadgetGraph, edge_ids: IntArray
) -> None:
    """The whole's gadgets and penalties were tuned for these very conflicts, so they are kept."""
    graph, kept = GadgetGraph(part.problem, core), within(whole.penalised, edge_ids)
    give_gadgets(graph, find(edge_ids, whole.triangles[within(whole.triangles, edge_ids)]))
    penalties = whole.penalties[kept] * (graph.scale // whole.scale)
    graph.set_penalties(find(edge_ids, whole.penalised[kept]), penalties)
    if isinstance(optimum := prove_bound(part, graph), Optimum) and not part.is_settled:
        branch(part, graph, optimum)


def _branch_until_few_edges(
    state: SolveState, graph: GadgetGraph, optimum: Optimum
) -> Fixing | None:
    """A fixing with few enough free edges to list, unless the problem gets settled first.

    A wide gap fixes too little of a complete graph. Branching narrows it, and prices each node.
    """
    few, tree = most_free_edges(state.problem), None
    while not state.is_settled:
        with state.clock.phase("fixing"):
            if fixing := fix_to_few_edges(state, few):
                return fixing
        if tree is None:
            tree = BranchAndBound(state, graph)
            if is_crowded(graph, optimum):
                tree.meanwhile = Annealer(state, LocalSearch(state, graph.core, optimum.edge_ids))
        tree.explore(tree.visited + tuning.NODES_BETWEEN_FIXINGS)
    return None
