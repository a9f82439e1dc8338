"""Solve a gadget graph, and turn its optimum into a bound that the checker accepts."""

import copy
import math
from dataclasses import replace
from fractions import Fraction
from operator import mul

import numpy as np

from ....arrays import FloatArray, IntArray, exact_sum, find
from ....arrays.lookup import component_labels, distinct, touching, within, without
from ....certificate.duals import Duals
from ....errors import InputError
from ....problem import Problem
from ....set_rows import SetRows
from ....tracking.state import SolveState, round_up
from ...common.pricing import price
from ...common.tuning import EDGES_PER_WORK, WORK_PER_CALL
from .. import tuning
from .duals import duals_of
from .feasibility import Solver, make_feasible
from .gadget_choice import give_gadgets, omit_costliest, pattern_excess
from .gadget_graph import GadgetGraph, in_grains
from .outcomes import Infeasible, Optimum, TooRestricted

Choices = tuple[tuple[int, bool], ...]
"""Fixed edges, each with whether it is in."""


class GadgetRelaxation:
    """The problem with only some triangles forbidden, on a core of its edges.

    It reports its triangle-free optima and its checked bounds to the state.

    Args:
        solve_auxiliary: Settles the other problems that ``feasibility.py`` poses.
        potentials: A guess at the optimal ones, in units of cost.
    """

    def __init__(
        self,
        state: SolveState,
        core: IntArray,
        solve_auxiliary: Solver,
        potentials: IntArray | None = None,
    ) -> None:
        self.state, self._solve_auxiliary = state, solve_auxiliary
        self.graph = GadgetGraph(state.problem, core, state.tick, potentials)

    @property
    def problem(self) -> Problem:
        """The state's, with the edges that have been fixed here."""
        return self.graph.problem

    @property
    def core(self) -> IntArray:
        return self.graph.core

    @property
    def penalised(self) -> IntArray:
        """The triangles that have a penalty."""
        return self.graph.rows[self.graph.is_triangle].triples

    @property
    def multipliers(self) -> FloatArray:
        """One for each side row, in units of cost."""
        known, side = self.graph.multipliers / self.graph.scale, self.problem.side
        return known if side is None else np.pad(known, (0, len(side.lower) - len(known)))

    @property
    def spread(self) -> float:
        """By how much the core's costs typically differ; at least 1."""
        return max(float(np.std(np.append(self.problem.costs(self.core), 0))), 1)

    def conflicts(self, optimum: Optimum) -> IntArray:
        """The optimum's faults, and three edges of each row with a penalty."""
        return np.vstack([optimum.faults, self.graph.rows.triples])

    def is_crowded(self, optimum: Optimum) -> bool:
        """Whether conflicts at vertices of degree 3 or more are a *crowd*: thickly spread."""
        if not (self.problem.may_crowd and len(conflicts := self.conflicts(optimum))):
            return False
        places = SetRows.of_triangles(self.graph.triangles).places_of(
            SetRows.of_triangles(conflicts)
        )
        conflicts = conflicts[places < 0]  # A gadget may be newer than the optimum.
        degrees = self.problem.degrees_in(optimum.edge_ids)
        count = (degrees[self.problem.graph.ends(conflicts)] > 2).any(axis=(1, 2)).sum()
        return bool(count >= tuning.CROWD_PER_VERTEX * np.count_nonzero(degrees))

    # Other relaxations that start from this one

    def copy(self) -> "GadgetRelaxation":
        twin = copy.copy(self)
        twin.graph = self.graph.copy()
        return twin

    def with_choices(self, choices: Choices) -> "GadgetRelaxation":
        child = self.copy()
        child.choose(choices)
        return child

    def anew(self, problem: Problem) -> "GadgetRelaxation":
        """That of another problem, with all its edges and no gadgets."""
        core = np.arange(problem.graph.edge_count)
        return GadgetRelaxation(self.state.for_subproblem(problem), core, self._solve_auxiliary)

    def for_part(self, state: SolveState, core: IntArray, edge_ids: IntArray) -> "GadgetRelaxation":
        """That of a part which has these of our edges. It keeps their gadgets and penalties."""
        whole, part = self.graph, GadgetRelaxation(state, core, self._solve_auxiliary)
        kept = within(whole.triangles, edge_ids)
        give_gadgets(part.graph, find(edge_ids, whole.triangles[kept]), whole.omitted[kept])
        if whole.rows:
            kept = (rows := whole.rows.within(edge_ids)).sizes > state.problem.limits(rows)
            penalties = np.minimum(whole.penalties[kept] / whole.scale, part.graph.penalty_ceiling)
            part.graph.set_penalties(rows[kept], in_grains(penalties * part.graph.scale))
        if whole.multipliers.any():
            part.graph.set_multipliers(self.multipliers)
        return part

    def adopt(self, part: "GadgetRelaxation", edge_ids: IntArray, unit: float = 1) -> None:
        """The way back: take over the gadgets and penalties of the part with these edges.

        One of its costs stands for ``unit`` of ours.
        """
        whole, theirs = self.graph, edge_ids[part.graph.triangles]
        kept = ~within(whole.triangles, edge_ids) & ~touching(whole.triangles, theirs)
        whole.set_gadgets(
            np.vstack([whole.triangles[kept], theirs]),
            np.concatenate([whole.omitted[kept], part.graph.omitted]),
        )
        penalties = in_grains(part.graph.penalties * (unit * whole.scale / part.graph.scale))
        kept = whole.rows.held(edge_ids) < whole.rows.sizes
        whole.set_penalties(
            whole.rows[kept] + part.graph.rows.named_by(edge_ids),
            np.concatenate([whole.penalties[kept], penalties]),
        )

    # Changes

    def choose(self, choices: Choices) -> None:
        """Fix more edges, and give out the gadgets that this makes room for."""
        if not choices:
            return
        self.charge(4)
        graph, (edges, are_in) = self.graph, np.array(choices).T
        required, forbidden = edges[are_in == 1], edges[are_in == 0]
        freed = graph.triangles[touching(graph.triangles, required)]
        graph.fix(required, forbidden)
        left = graph.rows.sizes - graph.rows.held(graph.problem.forbidden_edges)
        graph.drop_penalties(left <= graph.limits)
        give_gadgets(graph, freed[~touching(freed, graph.problem.forbidden_edges)])
        give_gadgets(graph, self.penalised)

    def give_gadgets(self, triangles: IntArray) -> bool:
        """Give gadgets to as many of the triangles as fit. Returns whether any did."""
        return give_gadgets(self.graph, triangles)

    # Optima

    def solve(self) -> Optimum | TooRestricted:
        """Run the engine on the gadget graph as it stands."""
        state, graph = self.state, self.graph
        state.stats.rounds += 1
        state.stats.gadgets = max(state.stats.gadgets, len(graph.triangles))
        self.charge(1)
        if self.run() == "infeasible":
            return TooRestricted()
        solution = graph.chosen_edges()
        # A dense solution can hold far more triangles than edges.
        violated = state.problem.forbidden_triangles(solution, len(solution), state.tick)
        if cycles := self.problem.short_cycles(solution):
            cycles = cycles[cycles.sizes != 3]
        if not (len(violated) or cycles):
            state.offer(solution)
        value = graph.scale * state.problem.cost(solution)
        if len(graph.penalties):
            value += exact_sum(graph.penalties * (graph.rows.held(solution) - graph.limits))
        if (side := state.problem.side) is not None:
            value -= sum(map(mul, graph.multipliers.tolist(), side.surplus(solution).tolist()))
        return Optimum(solution, violated, cycles, Fraction(value, graph.scale))

    def run(self, last_root: bool = True) -> str:
        """Run the engine to its end, or until only the last root is left. Returns its word."""
        engine = self.graph.engine
        try:
            with self.state.clock.phase("blossom"):
                while True:
                    self.state.tick()
                    before = engine.work
                    ending = engine.run(tuning.LOOKS_PER_TICK)
                    self.state.clock.work += (engine.work - before) // tuning.LOOKS_PER_WORK
                    if ending != "paused" or (engine.roots == 1 and not last_root):
                        return ending
        except OverflowError as error:
            raise InputError(f"the weights are too large for so many vertices: {error}") from error

    def add_gadgets(self) -> Optimum | TooRestricted:
        """Solve and add gadgets, until each triangle that is still violated overlaps a gadget."""
        while isinstance(optimum := self.solve(), Optimum):
            if not self.give_gadgets(optimum.violated):
                break
        return optimum

    def swap_gadgets(self, patience: int = tuning.BRIEF_SWAP_PATIENCE) -> Optimum | TooRestricted:
        """Solve and swap, until the duals prove the optimum on the core or ``patience`` runs out.

        The bound of the duals falls short of the optimum by what the omitted patterns would save.
        That bound is the returned optimum's estimate. Its disputed gadgets are swapped already,
        so that the next round need not wait for that.
        """
        graph, fruitless, least = self.graph, 0, None
        while isinstance(optimum := self.add_gadgets(), Optimum):
            self.charge(3)
            duals = duals_of(graph, optimum.edge_ids)
            excess = pattern_excess(graph, duals, optimum.edge_ids)
            shortfall = np.minimum(excess[np.arange(len(excess)), graph.omitted], 0)
            bound = optimum.estimate + Fraction(sum(shortfall.tolist()), graph.scale)
            if least is None or optimum.estimate < least:
                fruitless, least = 0, optimum.estimate
            disputed = graph.triangles[shortfall < 0]
            is_proved = round_up(bound) == round_up(optimum.estimate)
            if not is_proved:
                omit_costliest(graph, shortfall < 0, excess, optimum.edge_ids, fruitless)
            if is_proved or self._is_near(bound, optimum) or fruitless >= patience:
                return replace(optimum, estimate=bound, disputed=disputed, duals=duals)
            fruitless += 1
        return optimum

    def cost_changes(
        self, old: IntArray, new: IntArray, *links: IntArray
    ) -> tuple[IntArray, FloatArray]:
        """Split the difference of two edge sets into connected pieces, which ``links`` may join.

        Returns each vertex's piece, and what the new set costs more in each, penalties included.
        """
        graph, ends, count = self.graph, self.problem.graph.ends, self.problem.graph.vertex_count
        gained, lost = without(new, old), without(old, new)
        changed = np.concatenate([gained, lost])
        pieces = component_labels(count, ends(distinct(changed, *links)))
        costs = np.concatenate([graph.costs(gained), -graph.costs(lost)]) / graph.scale
        return pieces, np.bincount(pieces[ends(changed)[:, 0]], costs, count).astype(np.float64)

    # Bounds

    def prove_bound(self, patience: int = tuning.SWAP_PATIENCE) -> Optimum | Infeasible:
        """Lift the two restrictions of a gadget graph: swap gadgets, and price the absent edges."""
        while True:
            optimum = self.swap_gadgets(patience)
            if isinstance(optimum, TooRestricted):
                if infeasible := make_feasible(self.state, self.graph, self._solve_auxiliary):
                    return infeasible
                continue
            bound, improving = self.check_duals(optimum)
            if bound is not None and round_up(bound) >= self.state.best_cost:
                return replace(optimum, estimate=bound, bound=bound)
            if len(improving):
                self.state.tick()
                self.graph.widen(improving)
            if bound is not None and (not len(improving) or self._is_near(bound, optimum)):
                return replace(optimum, estimate=bound, bound=bound)

    def price(self, optimum: Optimum) -> None:
        """Check the latest optimum's duals, and give the core the edges that they favour."""
        self.graph.widen(self.check_duals(optimum)[1])

    def check_duals(self, optimum: Optimum) -> tuple[Fraction | None, IntArray]:
        """The checker's bound from the latest optimum, and edges that the core should gain."""
        state, duals = self.state, optimum.duals or self.duals(optimum.edge_ids)
        state.stats.cuts = max(state.stats.cuts, sum(len(cuts.ranges) for cuts in duals.families))
        self.charge(1)
        if self.problem is not state.problem:
            state = state.for_subproblem(self.problem)
        return price(state, duals, self.core)

    def duals(self, edge_ids: IntArray) -> Duals:
        """The engine's present duals, given the edges that it has chosen."""
        return duals_of(self.graph, edge_ids)

    def charge(self, calls: int) -> None:
        """Count the work of one pass over the graph, and of so many calls of fixed cost."""
        size = 0 if self.problem.side is None else self.problem.side.matrix.nnz // 2
        size += len(self.graph.original_edges) + len(self.graph.rows.edges)
        self.state.clock.work += calls * WORK_PER_CALL + size // EDGES_PER_WORK

    def _is_near(self, bound: Fraction, optimum: Optimum) -> bool:
        """Whether what a bound lacks of its optimum is small beside the gap that stays anyway."""
        gap = self.state.best_cost - optimum.estimate
        return (
            1 <= gap < math.inf and optimum.estimate - bound <= tuning.NEGLIGIBLE_SHARE_OF_GAP * gap
        )
