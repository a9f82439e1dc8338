"""The methods on OR-Tools, called directly so that no other method can cover for them."""

import itertools
import json
import random
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from oracles import brute_force, edge_disjoint, is_edge_disjoint, random_problem, triangles_of

import trifree
from trifree.arguments import build_problem
from trifree.methods.auto import solve_auto
from trifree.methods.common.trust import TRUSTED_OBJECTIVE
from trifree.methods.lp import solve_lp
from trifree.methods.mip import solve_mip
from trifree.methods.or_tools import branch_and_cut
from trifree.methods.or_tools.kernels import solve_on_edges
from trifree.tracking.state import SolveState

both_methods = pytest.mark.parametrize("method", [solve_lp, solve_mip])


def scip_on_all_edges(state):
    solve_on_edges(state, np.arange(state.problem.graph.edge_count))


def solved(*methods, graph, b=2, **options):
    state = SolveState(build_problem(graph, b, **options))
    for method in methods:
        method(state)
    return state


def weight(state):
    return None if state.best is None else state.problem.sign * state.best_cost


def clustered(seed, size, low=1, high=30):
    """Cliques of four, whose triangles overlap, joined by dearer edges."""
    rng = random.Random(seed)
    pairs = [p for s in range(0, size - 3, 3) for p in itertools.combinations(range(s, s + 4), 2)]
    rows = [(u, v, rng.randint(low, high)) for u, v in pairs]
    rows += [(v, (v + 2) % size, rng.randint(low, high) + high) for v in range(size)]
    return {"graph": rows, "b": [2] * size, "triangles": "all", "factor": True, "maximize": False}


@pytest.mark.slow
@both_methods
def test_small_problems_agree_with_brute_force(method):
    for seed in range(150):
        problem = random_problem(seed)
        if "required_edges" not in problem:
            state = solved(method, **problem)
            assert state.is_settled, seed
            assert weight(state) == brute_force(**problem), seed
            if method is solve_lp and is_edge_disjoint(problem):
                assert (state.certified, state.stats.solvers) == (True, ["lp"]), seed


@both_methods
def test_required_edges_are_chosen(method):
    for seed in range(10):
        problem = clustered(seed, 7) | {"required_edges": [seed, 15]}
        assert weight(solved(method, **problem)) == brute_force(**problem)


@both_methods
@pytest.mark.parametrize("factor", [True, False])
@pytest.mark.parametrize(
    ("rows", "b"), [([], []), ([], [0, 1]), ([(0, 0, 3)], [2]), ([(0, 1, 3)], [0, 0])]
)
def test_degenerate_graphs(method, factor, rows, b):
    problem = {"graph": rows, "b": b, "triangles": "all", "factor": factor, "maximize": True}
    state = solved(method, **problem)
    assert state.certified
    assert weight(state) == brute_force(**problem)


@both_methods
def test_reference_cases(method, data):
    for case in json.loads((data / "small" / "cases.json").read_text()):
        b = case["b"] if isinstance(case["b"], list) else [case["b"]] * case["vertices"]
        options = {key: case[key] for key in ("triangle_edges", "factor", "maximize")}
        state = solved(method, graph=case["edges"], b=b, **options)
        assert state.certified, case["name"]
        assert weight(state) == case["optimum"], case["name"]


@both_methods
@pytest.mark.parametrize("high", [1, 1000, 10**15])
def test_matchings_agree_with_networkx_and_are_certified(method, high):
    graph, rng = nx.gnm_random_graph(60, 130, seed=high % 7), random.Random(high)
    rows = [(u, v, rng.randint(max(high - 1000, 1), high)) for u, v in graph.edges]
    graph.add_weighted_edges_from(rows)
    state = solved(method, graph=rows, b=1)
    assert state.certified
    assert weight(state) == sum(graph.edges[e]["weight"] for e in nx.max_weight_matching(graph))


@pytest.mark.parametrize("seed", range(4))
def test_lp_breaks_ties_without_branching(seed):
    rows = [(u, v, 1) for u, v in nx.connected_watts_strogatz_graph(60, 4, 0.1, seed=seed).edges]
    problem = {"graph": rows, "triangle_edges": edge_disjoint(triangles_of(rows))}
    state = solved(solve_lp, **problem)
    assert (state.certified, state.stats.solvers, state.stats.nodes) == (True, ["lp"], 0)
    assert weight(state) == trifree.solve(**problem).weight


@pytest.mark.slow
@both_methods
@pytest.mark.parametrize("high", [TRUSTED_OBJECTIVE // 15, 10**14])
def test_one_unit_among_large_weights_is_seen_or_nothing_is_claimed(method, high):
    for seed in range(20):
        problem = clustered(seed, 7, high - 3, high)
        state = solved(method, **problem)
        assert state.bound <= brute_force(**problem) <= state.best_cost
        assert state.is_settled if high < TRUSTED_OBJECTIVE else state.trusted_solver is None


@both_methods
def test_separate_components_add_up(method):
    pieces = [clustered(seed, 7) for seed in range(30)]
    rows = [(u + 7 * i, v + 7 * i, w) for i, p in enumerate(pieces) for u, v, w in p["graph"]]
    state = solved(method, graph=rows, factor=True, maximize=False)
    assert state.is_settled
    assert weight(state) == sum(brute_force(**piece) for piece in pieces)


@both_methods
@pytest.mark.parametrize("seed", range(4))
def test_a_poor_core_of_a_complete_graph_is_widened(monkeypatch, method, seed):
    monkeypatch.setattr("trifree.methods.common.core.EXTRA_NEIGHBOURS", -1)
    rng = np.random.default_rng(seed)
    points = rng.integers(0, 300, (7, 2)).repeat(4, axis=0) + rng.integers(0, 20, (28, 2))
    distances = np.abs(points[:, None] - points).sum(axis=2)
    rows = [(u, v, int(distances[u, v])) for u, v in itertools.combinations(range(28), 2)]
    state = solved(method, graph=trifree.from_matrix(distances), factor=True, maximize=False)
    assert state.is_settled
    assert weight(state) == trifree.solve(rows, factor=True, maximize=False).weight


def bridged_triangles():
    """Half of each triangle costs 3 in all, but a perfect matching needs the bridge."""
    rows = [(0, 1, 1), (1, 2, 1), (0, 2, 1), (3, 4, 1), (4, 5, 1), (3, 5, 1), (2, 3, 50)]
    return {"graph": rows, "b": 1, "factor": True, "maximize": False}


def test_the_callback_cuts_off_a_fractional_node(monkeypatch):
    sent, reply_to = [], branch_and_cut.BranchAndCut._callback

    def recording(solver, node):
        reply = reply_to(solver, node)
        for rows in reply.cuts:
            sent.extend(rows.lower - rows.matrix @ node.values[: rows.matrix.shape[1]])
        return reply

    monkeypatch.setattr(branch_and_cut.BranchAndCut, "_callback", recording)
    state = solved(solve_mip, **bridged_triangles())
    assert sent
    assert min(sent) > 0.5
    assert (weight(state), state.trusted_solver, state.stats.nodes) == (52, "mip", 1)


def test_scip_alone_respects_lazy_triangles_and_claims_no_more_than_is_true():
    """Costs are negative, so a bound that SCIP has not set yet, and gives as 0, would be false."""
    for seed in range(8):
        rng = random.Random(seed)
        rows = [(u, v, rng.randint(1, 9)) for u, v in itertools.combinations(range(6), 2)]
        problem = {
            "graph": rows,
            "b": [3] * 6,
            "triangles": "all",
            "factor": False,
            "maximize": True,
        }
        state = solved(lambda s: s.offer(np.array([0])), scip_on_all_edges, **problem)
        assert (weight(state), state.trusted_solver) == (brute_force(**problem), "mip")


@both_methods
def test_the_same_input_gives_the_same_edges(method):
    runs = [solved(method, **clustered(1, 61, high=2)).best.tolist() for _ in range(2)]
    assert runs[0] == runs[1]


def blossoms_without_triangles(state):
    """Duals with nested cuts and a gap: those of the problem with nothing forbidden."""
    free = state.for_subproblem(replace(state.problem, triangles=np.empty((0, 3), int)))
    solve_auto(free)
    state.prove(free.duals)


@pytest.mark.parametrize("factor", [True, False])
@pytest.mark.parametrize("with_solution", [True, False])
def test_the_handover_closes_a_gap_from_blossom_duals(factor, with_solution):
    gaps = 0
    for seed in range(4):
        points = np.random.default_rng(seed).integers(0, 1000, (80, 2))
        distances = np.abs(points[:, None] - points).sum(axis=2)
        near = {tuple(sorted((u, int(v)))) for u in range(80) for v in distances[u].argsort()[1:8]}
        rows = sorted(((u, v, int(distances[u, v]) - 200) for u, v in near), key=lambda row: row[2])
        problem = {
            "graph": rows,
            "triangle_edges": edge_disjoint(sorted(triangles_of(rows), key=max)),
        }
        problem |= {"factor": factor, "maximize": False}
        expected = trifree.solve(**problem)
        state = solved(blossoms_without_triangles, **problem)
        if with_solution:
            state.offer(np.array(expected.edge_ids))
        gaps += bool(state.duals.families) and state.bound < expected.weight
        scip_on_all_edges(state)
        assert state.is_settled
        assert weight(state) == expected.weight
    assert gaps >= 2


@both_methods
def test_equal_weights_do_not_send_the_cuts_round_in_circles(method):
    rows = [(u, v, 1) for u, v in nx.connected_watts_strogatz_graph(300, 4, 0.1, seed=1).edges]
    state = solved(method, graph=rows, triangle_edges=edge_disjoint(triangles_of(rows)))
    assert (weight(state), state.certified) == (300, True)
    assert state.stats.cuts < 800


def test_mip_is_listed_only_if_scip_ran():
    assert solved(solve_mip, graph=[(0, 1, 3)]).stats.solvers == ["lp"]
    assert solved(solve_mip, **bridged_triangles()).stats.solvers == ["lp", "mip"]
