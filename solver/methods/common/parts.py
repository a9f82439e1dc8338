"""Fix edges, keep track of the independent parts that are left, and join their findings."""

import math
from contextlib import closing
from fractions import Fraction

import numpy as np

from ...arrays import IntArray, among, distinct, groups_by_label, no_ids
from ...certificate.components import Components, Part
from ...certificate.fixing import Fixing, fix_by_duals, fix_nothing, most_free_edges
from ...certificate.proof import Split
from ...set_rows import SetRows
from ...tracking.proof_tree import ProofNode, ProofTree
from ...tracking.state import SolveState
from . import tuning
from .turns import Turns


class Parts:
    """A ``SolveState`` for each part. Each starts from the best solution, if the fixing allows it.

    Use it in a ``with`` block: all that was found is passed on to the whole, however it ends.
    Bounds are passed on only if the fixing is ``exhaustive``, that is, keeps an optimal solution;
    or else SCIP's, up to the fixing's ceiling.
    Small components share a part of about ``least_edges``, except those at the edges ``apart``.
    """

    def __init__(
        self,
        whole: SolveState,
        fixing: Fixing,
        least_edges: int,
        apart: IntArray | None = None,
        *,
        exhaustive: bool = True,
    ) -> None:
        self._whole, self._fixing, self._exhaustive = whole, fixing, exhaustive
        self._components = Components(whole.problem, fixing)
        self._groups = _groups(
            whole, self._components, least_edges, no_ids() if apart is None else apart
        )
        self.parts: list[Part] = []
        self.states: list[SolveState] = []
        for part in self._components.parts(self._groups):
            whole.tick()
            self.parts.append(part)
            self.states.append(whole.for_subproblem(part.problem))
        self._known: object = None
        self._hand_down()

    def __enter__(self) -> "Parts":
        return self

    def __exit__(self, *exception: object) -> None:
        self._assemble()

    def own_ids(self, edge_ids: IntArray) -> list[IntArray]:
        """For each part, its own ids for those of the edges that it has."""
        found = among(np.concatenate([no_ids(), *(p.edge_ids for p in self.parts)]), edge_ids)
        stops = np.cumsum([len(part.edge_ids) for part in self.parts], dtype=np.int64)
        return [np.flatnonzero(piece) for piece in np.split(found, stops)[:-1]]

    def keeping_up(self, turns: Turns) -> Turns:
        """Turns of work on the parts, between which they and the whole share what they find."""
        clock, due = self._whole.clock, 0.0
        cost = tuning.WORK_PER_CALL + len(self._fixing.free) + len(self._fixing.chosen)
        with closing(turns):
            for turn in turns:
                if clock.work >= due and self._known != self._findings():
                    self._assemble()
                    self._hand_down()
                    due = clock.work + cost / tuning.ASSEMBLY_SHARE
                yield turn

    def _findings(self) -> object:
        return [(state.best_cost, state.bound) for state in (self._whole, *self.states)]

    def _hand_down(self) -> None:
        if (best := self._whole.best) is not None and self._fixing.allows(best):
            for state, edge_ids in zip(self.states, self.own_ids(best), strict=True):
                self._whole.tick()
                state.offer(edge_ids)
        self._known = self._findings()

    def _assemble(self) -> None:
        whole, pairs = self._whole, list(zip(self.parts, self.states, strict=True))
        pieces = [part.edge_ids[state.best] for part, state in pairs if state.best is not None]
        if len(pieces) == len(pairs):
            whole.offer(distinct(self._fixing.chosen, *pieces))
        if self._exhaustive and len(self._fixing.free) <= most_free_edges(whole.problem):
            self._pass_on_proofs()
        by_mip = any(own.trusted_solver == "mip" and not own.certified for own in self.states)
        total = self._components.total(self.parts, [own.bound for own in self.states])
        if self._exhaustive:
            whole.trust(total, "mip" if by_mip else "branching")
        elif by_mip and self._fixing.ceiling is not None:
            whole.trust(min(total, self._fixing.ceiling + 1), "mip")

    def _pass_on_proofs(self) -> None:
        fixing, bounds = self._fixing, [own.proved_bound for own in self.states]
        if (total := self._components.total(self.parts, bounds)) <= self._whole.proved_bound:
            return
        # A part without a solution is all the proof that is needed.
        needed = [bounds.index(math.inf)] if math.inf in bounds else range(len(bounds))
        trees = {index: self.states[index].proof_tree() for index in needed}
        split = Split(
            fixing.duals,
            fixing.ceiling,
            tuple(self._groups[index] for index in needed),
            tuple(bounds[index] for index in needed),
        )
        root = ProofNode(move=split, children=[tree.root for tree in trees.values()])
        triangles = [self._components.closed]
        if fixing.duals is not None:
            triangles.append(fixing.duals.triangles)
        triangles += [self.parts[index].edge_ids[tree.triangles] for index, tree in trees.items()]
        sets = SetRows()
        if total == math.inf:
            sets = trees[needed[0]].sets.named_by(self.parts[needed[0]].edge_ids)
        self._whole.adopt(ProofTree(root, total, np.vstack(triangles), sets))


def _groups(
    whole: SolveState, components: Components, least_edges: int, apart: IntArray
) -> list[IntArray]:
    """The components' names in groups of about ``least_edges`` free edges, the smallest first."""
    if whole.problem.side is not None and len(components.names):
        return [components.names]
    tails = whole.problem.graph.ends(components.free)[:, 0]
    names, name_at = components.names, components.name_at
    sizes = np.bincount(name_at[tails], minlength=len(name_at))[names]
    is_alone = (sizes >= least_edges) | among(names, name_at[whole.problem.graph.ends(apart)])
    order = np.lexsort((sizes, is_alone))
    names, sizes = names[order], sizes[order]
    filled = (np.cumsum(sizes) - sizes) // max(least_edges, 1)
    opens = (np.diff(filled, prepend=-1) > 0) | is_alone[order]
    return [names[group] for group in groups_by_label(np.cumsum(opens) - 1, int(opens.sum()))]


def fix_edges(state: SolveState, ceiling: int) -> Fixing:
    """What holds in every solution that costs at most the ceiling, by the state's duals."""
    fixing = _fix(state, ceiling, math.inf)
    assert fixing is not None
    return fixing


def fix_to_few_edges(state: SolveState, ceiling: int | None = None) -> Fixing | None:
    """The same, by default up to the best solution. None if too many implied edges stay free."""
    most = tuning.SHARE_OF_FREE_EDGES * most_free_edges(state.problem)
    return _fix(state, ceiling, math.inf if state.problem.graph.is_listed else most)


def _fix(state: SolveState, ceiling: int | None, most: float) -> Fixing | None:
    limit = state.best_cost if ceiling is None else ceiling
    if state.duals is None or limit == math.inf:
        return fix_nothing(state.problem, most)
    bound = Fraction(state.checked_bound)
    return fix_by_duals(state.problem, state.duals, bound, int(limit), most, state.tick)
