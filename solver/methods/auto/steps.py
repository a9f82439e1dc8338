"""The steps of "auto", in the order and under the names of docs/how-it-works.md."""

from functools import partial

from ...arrays import IntArray
from ...results.state import SolveState
from .bound import prove_bound
from .crowding import anneal_and_hand_over, is_crowded
from .early import answer_early
from .finishing import branch, fix_and_split, is_connected
from .first_round import choose_core, solve_with_triangles_allowed
from .gadget_loop import add_gadgets
from .outcomes import Infeasible, Optimum
from .penalties import penalise
from .repair import repair, widen_at_triangles


def solve_auto(state: SolveState, core: IntArray | None = None, *, is_part: bool = False) -> None:
    """Solve the problem to optimality, or prove it infeasible. Any step may settle it.

    Args:
        core: The edges to start with, if the caller knows good ones.
        is_part: Whether the problem is a part that step 7 has split off.
    """
    graph = choose_core(state, core)  # 1
    with state.clock.phase("gadgets"):
        solve_with_triangles_allowed(state, graph)  # 2
        if state.is_settled:
            return
        has_answer = answer_early(state, graph)  # 3
        restricted = add_gadgets(state, graph)  # 3
        if isinstance(restricted, Optimum) and is_crowded(graph, restricted):
            anneal_and_hand_over(state, graph, restricted)  # 4
        elif isinstance(restricted, Optimum):
            widen_at_triangles(state, graph, restricted)  # 4
            if not has_answer:
                repair(state, graph, restricted)  # 4
        if state.is_settled:
            return
        optimum = prove_bound(state, graph)  # 5
        if isinstance(optimum, Optimum) and len(optimum.violated) and not state.is_settled:
            graph, optimum = penalise(state, graph, optimum)  # 6
    if isinstance(optimum, Infeasible) or state.is_settled:
        return
    if not (is_part and is_connected(state.problem)):
        fix_and_split(state, graph, optimum, is_part, partial(solve_auto, is_part=True))  # 7
    else:
        branch(state, graph, optimum)  # 8
