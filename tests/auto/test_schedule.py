"""The plan, the budget and the loop."""

import itertools
import threading

import families
import networkx as nx
import numpy as np
import oracles
import pytest

import trifree
from trifree.arguments import build_problem
from trifree.methods.auto import loop, plan, tuning
from trifree.methods.auto.budget import Budget
from trifree.tracking import clock
from trifree.tracking.state import SolveState

LEAST_FACTOR = {"factor": True, "maximize": False}


def crowd(count, seed):
    points = families.uniform(count, np.random.default_rng(seed), 1000)
    return {"graph": families.nearest_neighbours(points, 10), "b": 3, **LEAST_FACTOR}


def turns_of(gains, shares, waits=(0, 0), count=600):
    """Which of some steps gets each turn. A turn is 10 of work, and closes a share of the gap."""
    state, taken = SolveState(build_problem([(0, 1)], 1)), []
    state.best_cost, state.proved_bound = 0, -1.0

    def step(index):
        while True:
            state.clock.work += 10
            state.proved_bound *= 1 - gains[index](taken.count(index))
            yield taken.append(index)

    budget = Budget(state)
    for index, (share, wait) in enumerate(zip(shares, waits, strict=True)):
        budget.open(step(index), share, wait)
    for _ in range(count):
        budget.take_turn()
    return taken


def never(turn):
    return 0


def test_steps_that_close_nothing_get_their_shares_after_their_wait():
    assert turns_of([never, never], [1, 2]).count(1) == pytest.approx(400, abs=2)
    assert turns_of([never, never], [1, 2], [0, 500]).index(1) == pytest.approx(50, abs=1)


def test_a_share_grows_while_its_step_closes_the_gap_and_shrinks_afterwards():
    taken = turns_of([never, lambda turn: 0.02 * (turn < 100)], [1, 1], count=2000)
    assert taken[:100].count(1) > 80
    assert taken.count(1) == pytest.approx(1000, abs=10)


def test_a_new_step_is_only_an_entry_of_the_plan(monkeypatch):
    seen = []

    def exact_step(search):
        seen.append("exact")
        yield None

    def step_beside(search):
        while True:
            seen.append("beside")
            yield None

    def longer(state):
        exact, beside = plan.plan_for(state)
        return plan.Plan([exact_step, *exact], [*beside, plan.Beside(step_beside)])

    expected = trifree.solve(**crowd(30, 0))
    monkeypatch.setattr(loop, "plan_for", longer)
    assert trifree.solve(**crowd(30, 0)).weight == expected.weight
    assert set(seen) == {"exact", "beside"}


@pytest.mark.slow
def test_a_cheap_certificate_comes_before_scip_with_or_without_an_idle_rule():
    problem = crowd(60, 0)
    plain, ruled = (
        trifree.solve(**problem, constraints=x) for x in ([], trifree.Constraint([0], 0))
    )
    assert plain.certified
    assert "mip" not in plain.stats.solvers
    assert plain.weight == ruled.weight


@pytest.mark.slow
def test_separate_cliques_are_solved_apart():
    """By Mantel's theorem each has six edges."""
    result = trifree.solve(nx.disjoint_union_all(18 * [nx.complete_graph(5)]), 4)
    assert (result.weight, result.certified) == (18 * 6, True)


@pytest.mark.slow
def test_a_hard_part_does_not_keep_the_others_waiting(monkeypatch):
    monkeypatch.setattr(tuning, "LONG_WORK", 5000)
    begun, settle = [], loop._settle

    def stop_at_the_second_part(search):
        begun.append(search.state)
        if len(begun) == 3:
            raise KeyboardInterrupt
        return settle(search)

    monkeypatch.setattr(loop, "_settle", stop_at_the_second_part)
    with pytest.raises(trifree.Interrupted):
        trifree.solve(nx.disjoint_union_all(2 * [nx.complete_graph(13)]), 6)
    assert not begun[1].is_settled
    for thread in threading.enumerate():
        if thread.name == "trifree-or-tools":
            thread.join(30)
            assert not thread.is_alive()


@pytest.mark.slow
@pytest.mark.parametrize(
    "limit", [[], trifree.Constraint(range(0, 200, 2), upper=14)], ids=["", "rule"]
)
def test_no_clock_steers_a_run(limit, monkeypatch):
    monkeypatch.setattr(tuning, "LONG_WORK", 20_000)
    problem = crowd(44, 3) | {"constraints": limit}
    results = [trifree.solve(**problem)]
    for pace in (0, 100):
        looks = itertools.count(0, pace)
        monkeypatch.setattr(clock, "perf_counter", looks.__next__)
        results.append(trifree.solve(**problem))
    assert all(result.certificate == results[0].certificate for result in results)
    assert len({(result.stats.rounds, result.stats.nodes) for result in results}) == 1
    assert "mip" in results[0].stats.solvers


@pytest.mark.slow
def test_turns_between_scip_and_the_tree_change_no_optimum(monkeypatch):
    for name in ("WORK_PER_EDGE", "FIRST_NODE_LIMIT"):
        monkeypatch.setattr(tuning, name, 1)
    monkeypatch.setattr(tuning, "WORK_BEFORE_SCIP", 20_000)
    monkeypatch.setattr(tuning, "SCIP_SHARE", 0.1)
    both = 0
    for seed in range(40):
        problem = oracles.random_near_problem(seed, 24) | {"b": 24 * [3], "triangles": "all"}
        problem.pop("triangle_edges", None)
        if seed % 4 < 2:
            problem = oracles.random_dense_problem(seed, 8)
        problem = oracles.with_side_rows(problem, seed) if seed % 2 else problem
        optimum, rows = oracles.plain_mip(**problem), problem.pop("side", ())
        result = trifree.solve(**problem, constraints=[trifree.Constraint(*row) for row in rows])
        assert result.weight == optimum, seed
        both += {"mip", "branching"} <= set(result.stats.solvers)
    assert both >= 3
