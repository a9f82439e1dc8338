"""The situations that each stage of the default method is there for."""

import csv
import itertools

import networkx as nx
import numpy as np
import oracles
import pytest

import trifree
from trifree.arguments import build_problem
from trifree.methods.auto import solve_auto, tuning
from trifree.methods.auto.branching import BranchAndBound
from trifree.methods.auto.relaxation import GadgetRelaxation
from trifree.methods.auto.relaxation import relaxation as relaxation_module
from trifree.methods.auto.relaxation.outcomes import TooRestricted
from trifree.tracking.state import SolveState

LEAST_FACTOR = {"factor": True, "maximize": False}


def cheap_triangles(seed, n):
    """Edge-disjoint cheap triangles, and a dear cycle through all vertices."""
    rng = np.random.default_rng(seed)
    rows, triples = [], []
    for _ in range(2 * n // 3):
        triples.append(range(len(rows), len(rows) + 3))
        corners, base = rng.choice(n, 3, replace=False).tolist(), int(rng.integers(50, 250))
        rows += [(*e, base + int(rng.integers(30))) for e in itertools.combinations(corners, 2)]
    rows += [(v, (v + 1) % n, 400) for v in range(n)]
    return {"graph": rows, "b": [2] * n, "triangle_edges": triples, **LEAST_FACTOR}


def first_gadgets_cost(problem):
    """Where giving each violated triangle the one-or-two-edges gadget ends; None if it stalls."""
    built = build_problem(**problem)
    point = GadgetRelaxation(
        SolveState(built), np.arange(len(problem["graph"])), solve_auto
    ).add_gadgets()
    return None if isinstance(point, TooRestricted) else built.sign * built.cost(point.edge_ids)


@pytest.mark.slow
def test_a_gadget_that_omits_the_best_pattern_is_swapped():
    misleading = 0
    for seed in range(400):
        problem = cheap_triangles(seed, 60)
        result = trifree.solve(**problem)
        assert result.certified
        if first_gadgets_cost(problem) != result.weight:
            misleading += 1
            assert result.weight == oracles.plain_mip(**problem)
    assert misleading


@pytest.mark.parametrize("method", ["auto", "lp", "mip"])
@pytest.mark.parametrize(("detour", "restricted"), [([], None), ([(3, 5, 1000)], 1022)])
def test_a_gadget_that_leaves_no_solution_or_a_poor_one_proves_nothing(method, detour, restricted):
    """Each corner takes both of its outer neighbours or neither, so the triangle must go unused."""
    rows = [(0, 1, 1), (1, 2, 1), (2, 0, 1), *detour]
    for corner, left, right in ((0, 3, 4), (1, 5, 6), (2, 7, 8)):
        rows += [(corner, left, 10), (corner, right, 10), (left, right, 0)]
    problem = {"graph": rows, "b": [2] * 3 + [1] * 6, "triangle_edges": [(0, 1, 2)], **LEAST_FACTOR}
    assert first_gadgets_cost(problem) == restricted
    result = trifree.solve(**problem, method=method)
    assert (result.status, result.weight, result.certified) == ("optimal", 60, True)


def test_the_tree_certifies_a_triangle_whose_swaps_go_round_in_circles():
    """Under every gadget that it can have, the engine's duals prefer the omitted pattern."""
    rows = [(5, 7, 106), (7, 8, 109), (5, 8, 108), (1, 4, 109), (0, 1, 106), (0, 2, 102)]
    rows += [(4, 6, 100), (6, 8, 104), (4, 8, 102), (2, 3, 218), (3, 4, 218)]
    problem = {"graph": rows, "triangle_edges": [(6, 7, 8)], "factor": False, "maximize": False}
    problem |= {"b": [1, 1, 1, 1, 2, 2, 2, 1, 2], "min_degree": [1, 1, 1, 1, 2, 1, 1, 1, 2]}
    result = trifree.solve(**problem)
    assert "branching" in result.stats.solvers
    assert (result.weight, result.certified) == (oracles.brute_force(**problem), True)


@pytest.mark.slow
def test_the_tree_certifies_what_swaps_leave_open(monkeypatch):
    monkeypatch.setattr(relaxation_module, "omit_costliest", lambda *arguments: None)
    branched = 0
    for seed, times in itertools.product(range(60), (1, 10**11 + 1)):
        problem = cheap_triangles(seed, 900)
        rows = [(u, v, w * times) for u, v, w in problem["graph"]]
        result = trifree.solve(**problem | {"graph": rows})
        assert result.certified
        if result.stats.nodes:
            branched += 1
            assert result.weight == times * oracles.plain_mip(**problem)
    assert branched


def test_branching_alone_closes_overlapping_triangles():
    branched = 0
    for seed in range(150):
        problem = oracles.random_problem(seed, 12)
        problem = problem | {"triangle_edges": oracles.triangles_of(problem["graph"])}
        problem.pop("triangles", None)
        state = SolveState(build_problem(**problem))
        if not problem.get("required_edges"):
            core = np.arange(len(problem["graph"]))
            list(BranchAndBound(GadgetRelaxation(state, core, solve_auto)).explore())
            branched += state.stats.nodes > 1
            weight = None if state.best is None else state.problem.sign * state.best_cost
            assert state.is_settled
            assert weight == oracles.plain_mip(**problem), seed
    assert branched >= 10


@pytest.mark.parametrize("seed", range(4))
def test_branching_on_a_complete_graph_prices_its_nodes(seed):
    problem = oracles.random_complete_problem(seed, 16) | {"triangles": "all", "b": [3] * 16}
    problem.pop("triangle_edges", None)
    matrix = np.zeros((16, 16), dtype=int)
    for u, v, weight in problem["graph"]:
        matrix[u, v] = matrix[v, u] = weight
    state = SolveState(build_problem(**problem | {"graph": trifree.from_matrix(matrix)}))
    list(BranchAndBound(GadgetRelaxation(state, state.problem.required, solve_auto)).explore())
    assert state.problem.sign * state.best_cost == oracles.plain_mip(**problem)


def test_many_conflicts_go_to_the_mip_and_the_result_says_so(monkeypatch):
    """Mantel's theorem counts no parallel edges, so it leaves a gap here."""
    monkeypatch.setattr("trifree.methods.auto.tuning.LONG_WORK", 0)
    rows = [(u, v, 10 + u * v % 3) for u, v in itertools.combinations(range(5), 2)] + [(0, 1, 10)]
    optimum = oracles.brute_force(
        graph=rows, b=[3] * 5, triangles="all", factor=False, maximize=True
    )
    result = trifree.solve(rows, b=3)
    assert (result.status, result.weight, result.certified) == ("optimal", optimum, False)
    assert "mip" in result.stats.solvers
    assert "MIP solver's" in str(result)
    assert trifree.verify(result.graph, result.certificate, b=3).bound > optimum


@pytest.mark.slow
def test_components_are_closed_one_by_one():
    """One tree over all twelve blocks could not finish; these weights rule out the MIP."""
    block = [(u, v, 10**12 + u * v) for u, v in itertools.combinations(range(5), 2)]
    optimum = oracles.brute_force(
        graph=block, b=[4] * 5, triangles="all", factor=False, maximize=True
    )
    rows = [(u + 5 * copy, v + 5 * copy, w) for copy in range(12) for u, v, w in block]
    result = trifree.solve(rows, b=4)
    assert (result.status, result.weight) == ("optimal", 12 * optimum)


@pytest.mark.slow
def test_reference_sparse_optima(shared_data):
    folder = shared_data / "sparse"
    for name, *optima in list(csv.reader((folder / "optima.csv").read_text().splitlines()))[1:]:
        archive = np.load(folder / f"{name}.npz")
        rows = np.column_stack([archive["edges"], archive["weights"]])
        forbidden = [{"triangles": None}, {"triangle_edges": archive["triangles"]}, {}]
        for optimum, options in zip(optima, forbidden, strict=True):
            if optimum:
                result = trifree.solve(rows, **options, **LEAST_FACTOR)
                assert (result.status, result.weight) == ("optimal", int(optimum)), name
                assert result.certified or not options


@pytest.mark.parametrize("name", ["alb1000", "alb3000a"])
def test_reference_hamiltonian_graphs_have_a_spanning_2_matching(shared_data, name):
    graph = trifree.read(shared_data / "tsplib" / f"{name}.hcp")
    result = trifree.solve(graph)
    assert (result.status, result.weight) == ("optimal", graph.vertex_count)


def test_the_first_repair_on_rows_of_points_is_near_the_optimum(shared_data):
    """It needs third and fourth neighbours, which the first core lacks and pricing does not add."""

    def stop_at_repair(progress):
        if progress.phase == "repair" and progress.best < 1.1 * progress.bound:
            raise KeyboardInterrupt

    graph = trifree.read(shared_data / "tsplib" / "fl1577.tsp")
    with pytest.raises(trifree.Interrupted) as stop:
        trifree.solve(graph, factor=True, maximize=False, progress=stop_at_repair)
    assert 19491 <= stop.value.result.weight <= 1.002 * 19491


def test_the_last_root_is_not_searched_where_only_the_number_of_edges_counts(monkeypatch):
    monkeypatch.setattr(tuning, "LOOKS_PER_TICK", 1)  # Else small graphs end before a pause.
    spared = 0
    for seed in range(60):
        graph = nx.gnm_random_graph(21 + seed % 2, 30 + seed, seed)
        result = trifree.solve(graph, 1)
        assert (result.weight, result.certified) == (len(nx.max_weight_matching(graph)), True)
        spared += not result.stats.rounds
        problem = {"graph": [(u, v, 1) for u, v in graph.edges], "b": [3] * len(graph)}
        problem |= {"triangles": "all", "factor": False, "maximize": True}
        if seed % 10 == 0:  # The search goes on if a triangle spoils the early answer.
            assert trifree.solve(**problem).weight == oracles.plain_mip(**problem)
    assert spared > 20
