"""The loop of "auto": run the steps of a plan within a budget, and split what falls apart."""

from collections import deque
from collections.abc import Iterator
from contextlib import closing
from itertools import cycle

import numpy as np

from ...arrays import IntArray, distinct
from ...certificate.components import Part
from ...tracking.state import SolveState
from ..common.core import initial_core
from ..common.parts import Parts
from ..common.tuning import DENSE_TIMES_CORE
from ..common.turns import Turns, to_the_end
from . import bounds, tuning
from .budget import Budget
from .coarse import start_from_coarse
from .heuristics import LocalSearch
from .plan import plan_for
from .relaxation import GadgetRelaxation, Optimum
from .search import Search, Step


def solve_auto(state: SolveState, core: IntArray | None = None) -> None:
    """Solve the problem or prove it infeasible, starting on ``core`` if the caller knows one."""
    search = Search(_choose_core(state, core))
    bounds.solve_with_triangles_allowed(search)
    if not state.is_settled:
        to_the_end(_settle(search))


def offer_quickly(state: SolveState) -> None:
    """Try for a good solution, with no search for a proof."""
    relaxation = _choose_core(state, None)
    if isinstance(optimum := relaxation.add_gadgets(), Optimum) and len(optimum.faults):
        LocalSearch(relaxation, optimum.edge_ids).remove_triangles()


def _choose_core(state: SolveState, core: IntArray | None) -> GadgetRelaxation:
    state.record_solver("blossom")
    with state.clock.phase("core"):
        potentials = None
        if core is None:
            core, potentials = start_from_coarse(state, solve_auto) or (initial_core(state), None)
        state.tick()
        return GadgetRelaxation(state, core, solve_auto, potentials)


def _settle(search: Search) -> Turns:
    state, plan = search.state, plan_for(search.state)

    def exact_steps() -> Turns:
        with closing(_in_order(cycle(plan.exact), search, budget)) as turns:
            for search.latest in turns:
                yield

    with closing(budget := Budget(state)):
        budget.open(exact_steps(), 1)
        for step, share, wait in plan.beside:
            budget.open(step(search), share, wait)
        while not state.is_settled:
            budget.take_turn()
            yield


def _in_order(steps: Iterator[Step], search: Search, budget: Budget) -> Turns:
    """Take the exact steps, until one of them gives a fixing. Then solve what that leaves.

    Each component of the free edges is a part, but those with no share in the gap make one. A part
    with nearly all edges gains little by a fresh start, so the search just goes on in it.
    """
    while (fixing := (yield from next(steps)(search))) is None:
        yield None
    state, whole, optimum = search.state, search.relaxation, search.optimum
    assert optimum is not None
    state.record_solver("branching")

    def solve(part: Part, own: SolveState, core: IntArray, is_main: bool) -> Turns:
        if len(part.edge_ids) < DENSE_TIMES_CORE * len(core):
            core = np.arange(len(part.edge_ids))
        relaxation = whole.for_part(own, core, part.edge_ids)
        if is_main:
            search.go_on_in(relaxation)
            yield None
            yield from _in_order(steps, search, budget)
        else:
            yield from _settle(Search(relaxation))

    troubled = distinct(whole.conflicts(optimum), optimum.disputed)
    with state.clock.phase("fixing"), Parts(state, fixing, len(fixing.free) + 1, troubled) as parts:
        sizes = np.array([len(part.edge_ids) for part in parts.parts])
        if not (is_main := sizes >= tuning.NEARLY_ALL * sizes.sum()).any():
            budget.close(kept=1)
        tasks = list(map(solve, parts.parts, parts.states, parts.own_ids(whole.core), is_main))
        yield from parts.keeping_up(_in_turn(tasks, parts.states))
    assert state.is_settled


def _in_turn(tasks: list[Turns], states: list[SolveState]) -> Turns:
    """A part that takes long goes to the end of the queue, so that a stopped run has tried all."""
    queue = deque(zip(tasks, states, strict=True))
    try:
        while queue:
            task, state = queue[0]
            due = state.clock.work + tuning.LONG_WORK
            while not state.is_settled and state.clock.work <= due:
                yield next(task, None)
            if not state.is_settled:
                queue.rotate(-1)
            elif state.best is None:
                return
            else:
                queue.popleft()[0].close()
    finally:
        for task in tasks:
            task.close()
