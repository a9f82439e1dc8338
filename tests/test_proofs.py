"""Duals and obstacles by label, checked with nothing but what a reader is given."""

import itertools
import json
import math
import pickle
import random
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import oracles
import pytest

import trifree


def bound_from(duals, graph, b, least, cardinality, maximize):
    """The formula of docs/certificates.md, for a simple graph."""
    best, sign = (max, -1) if maximize else (min, 1)
    y, sink = duals.potentials, duals.sink_potential
    cuts = [
        (set(c.vertices), set(map(frozenset, c.edges)), c.slack, c.triangles, sign * c.multiplier)
        for c in duals.cuts
    ]

    def across(edges, inside):
        return sum(len(inside & set(edge)) == 1 for edge in edges)

    total = sum(b[v] * y[v] for v in graph) + sum(cut[-1] for cut in cuts)
    total += sink * (sum(b.values()) - 2 * (cardinality or 0))
    for u, v, weight in graph.edges(data="weight"):
        edge = frozenset((u, v))
        weight -= y[u] + y[v]
        for triangle in duals.triangles:
            weight -= dict(
                zip(map(frozenset, triangle.edges), triangle.multipliers, strict=True)
            ).get(edge, 0)
        own = [c for c in cuts if across([edge], c[0]) and not any(edge < set(t) for t in c[3])]
        total += best(x * weight - sum(c[-1] for c in own if x != (edge in c[1])) for x in (0, 1))
    for triangle in duals.triangles:
        shares = dict(zip(map(frozenset, triangle.edges), triangle.multipliers, strict=True))
        own = [cut for cut in cuts if triangle.vertices in cut[3]]
        total += best(
            sum(map(shares.get, pattern))
            - sum(c[-1] for c in own if across(set(pattern) ^ (c[1] & set(shares)), c[0]) % 2)
            for size in range(3)
            for pattern in itertools.combinations(shares, size)
        )
    for v in graph:
        own = [cut for cut in cuts if v in cut[0]]
        total += (b[v] - least[v]) * best(
            s * (-y[v] - sink) - sum(c[-1] for c in own if s != (v in c[2])) for s in (0, 1)
        )
    return total


def named_problem(seed):
    rng = random.Random(seed)
    rows = oracles.random_near_problem(seed, 14)["graph"]
    if is_clustered := seed % 6 == 1:  # There the cuts pass through triangles.
        centres = [(rng.randrange(60), rng.randrange(60)) for _ in range(7)]
        points = [[c + rng.randrange(12) for c in centre] for centre in 3 * centres]
        pairs = itertools.combinations(range(21), 2)
        rows = [(u, v, round(math.dist(points[u], points[v]))) for u, v in pairs]
    graph = nx.Graph((f"v{u}", f"v{v}", {"weight": Fraction(abs(w), 4)}) for u, v, w in rows)
    b = {v: 2 if is_clustered else rng.choice([1, 2, 2, 2]) for v in graph}
    least = {v: rng.choice([[0], [b[v]], [0, b[v]]][seed % 3]) for v in graph}
    return graph, b, least, 8 if seed % 9 == 0 else None, seed % 3 == 0 or seed % 12 == 4


@pytest.mark.parametrize("method", ["auto", pytest.param("lp", marks=pytest.mark.slow)])
def test_the_bound_follows_from_the_duals(method):
    seen = set()
    for seed in range(60):
        graph, b, least, cardinality, maximize = problem = named_problem(seed)
        options = {"min_degree": least, "cardinality": cardinality, "maximize": maximize}
        result = trifree.solve(graph, b, **options, method=method)
        if result.weight is None:
            assert result.duals is None
        elif not result.certificate.steps:
            step = Fraction(result.certificate.step)
            rounding = math.floor if maximize else math.ceil
            assert rounding(bound_from(result.duals, *problem) / step) * step == result.proved_bound
            kinds = ("edges", "slack", "triangles")
            seen |= {kind for kind in kinds for cut in result.duals.cuts if getattr(cut, kind)}
    assert seen >= {"edges", "triangles"}


def test_duals_are_in_the_units_of_the_weights_and_built_on_demand():
    for unit in (1, 0.5, Decimal("0.25")):
        result = trifree.solve([("a", "b", 3 * unit)], 1, factor=True)
        assert "duals" not in vars(result)
        assert sum(result.duals.potentials.values()) == Fraction(3 * unit)
        assert pickle.loads(pickle.dumps(result)).duals.potentials == result.duals.potentials


@pytest.mark.slow
def test_a_batch_keeps_the_edges_that_its_duals_name():
    graph = named_problem(1)[0]
    options = {"factor": True, "maximize": False}
    [sent], duals = trifree.solve_many([graph], **options), trifree.solve(graph, **options).duals
    assert sent.duals.triangles == duals.triangles != ()
    assert list(map(repr, sent.duals.cuts)) == list(map(repr, duals.cuts))


def test_the_barrier_of_a_windmill_is_its_hub():
    result = trifree.solve(nx.windmill_graph(3, 4), 1, factor=True)
    assert result.obstacle == trifree.Obstacle((0,), ((1, 2, 3), (4, 5, 6), (7, 8, 9)))
    assert result.reason.startswith("the barrier of vertex 0 cuts off 3 parts")
    assert trifree.solve(nx.windmill_graph(3, 4), 1, cardinality=5).obstacle == result.obstacle
    obstacle = trifree.solve(nx.windmill_graph(3, 4), factor=True).obstacle
    assert (obstacle.barrier, obstacle.parts) == ((0,), obstacle.triangles)
    assert trifree.solve(nx.windmill_graph(3, 4)).obstacle is None


def test_the_obstacle_holds_the_names_that_the_sentence_leaves_out():
    graph = nx.complete_bipartite_graph(12, 10)
    result = trifree.solve(graph, 1, factor=True)
    document = json.loads(json.dumps(result.to_dict()))
    assert "4 more" in result.reason
    assert document["obstacle"]["barrier"] == list(range(12, 22))
    assert document["obstacle"]["parts"] == [[vertex] for vertex in range(12)]
    assert trifree.verify(graph, document, 1, factor=True).unproved == ()


def test_every_barrier_cuts_off_its_parts():
    count = 0
    for seed in range(400):
        problem = oracles.with_limits(oracles.random_problem(seed), seed)
        if (result := trifree.solve(**problem, exact=True)).obstacle is not None:
            out = problem.get("forbidden_edges", ())
            graph = nx.empty_graph(len(problem["b"]))
            graph.add_edges_from(x[:2] for e, x in enumerate(problem["graph"]) if e not in out)
            for part in result.obstacle.parts:
                assert nx.node_boundary(graph, part) <= set(result.obstacle.barrier), seed
            assert trifree.verify(certificate=result, **problem).unproved == ()
            count += bool(result.obstacle.parts)
    assert count > 30


def test_the_barrier_of_a_lonely_point_is_found_without_a_look_at_all_pairs():
    graph = trifree.from_points([(x, x * x % 97) for x in range(100_000)])
    problem = {"factor": True, "forbidden_edges": range(1, 99_999)}
    result = trifree.solve(graph, **problem)
    assert result.obstacle == trifree.Obstacle((1,), ((0,),))
    assert trifree.verify(graph, result, **problem).unproved == ()


@pytest.mark.parametrize(
    "change",
    [
        {"barrier": []},
        {"barrier": [0, 1]},
        {"barrier": [0, 99]},
        {"barrier": 0},
        {"parts": [[1, 2], [3, 4, 5, 6]]},
        {"parts": [[1, 2, 3], [1, 2, 3]]},
        {"parts": [[]]},
        {"triangles": [[1, 4, 7]]},
        {"constraints": ["constraints[0]"]},
        {"constraints": [None]},
    ],
    ids=str,
)
def test_verify_lists_a_false_obstacle(change):
    graph = nx.windmill_graph(3, 4)
    document = trifree.solve(graph, 1, factor=True).to_dict()
    document["obstacle"] |= change
    [claim] = trifree.verify(graph, document, 1, factor=True).unproved
    assert claim.startswith("the result's obstacle")
    solved = trifree.solve(graph, 1).to_dict() | {"obstacle": document["obstacle"]}
    assert len(trifree.verify(graph, solved, 1).unproved) == 1


def hubs_and_blobs(seed):
    """Small random graphs that hang from a few hubs."""
    rng = random.Random(seed)
    hubs = rng.randint(1, 4)
    blobs = [nx.gnp_random_graph(rng.choice([1, 3, 3, 4, 5]), 0.8, rng) for _ in range(hubs + 3)]
    graph = nx.disjoint_union_all([nx.empty_graph(hubs), *blobs])
    graph.add_edges_from((rng.randrange(hubs), v) for v in list(graph)[hubs:] if rng.random() < 0.7)
    return graph


@pytest.mark.parametrize("method", ["auto", pytest.param("lp", marks=pytest.mark.slow)])
def test_an_obstacle_to_a_perfect_matching_breaks_the_condition_of_tutte(method):
    barriers = 0
    for graph in map(hubs_and_blobs, range(100)):
        obstacle = trifree.solve(graph, 1, factor=True, method=method).obstacle
        assert (obstacle is None) == (2 * len(nx.max_weight_matching(graph)) == len(graph))
        if obstacle is not None:
            rest = nx.connected_components(nx.restricted_view(graph, obstacle.barrier, []))
            odd = {frozenset(part) for part in rest if len(part) % 2}
            assert len(odd.intersection(map(frozenset, obstacle.parts))) == len(obstacle.parts)
            assert len(obstacle.parts) > len(obstacle.barrier)
            barriers += bool(obstacle.barrier)
    assert barriers > 10


@pytest.mark.parametrize("triangles", [None, "all"])
def test_the_parts_cannot_get_their_degrees_from_the_barrier(triangles):
    barriers = 0
    for seed in range(100):
        graph, rng = hubs_and_blobs(seed), random.Random(seed)
        b = [min(rng.choice([1, 2, 2, 2]), graph.degree(v)) for v in graph]
        obstacle = trifree.solve(graph, b, factor=True, triangles=triangles).obstacle
        if obstacle is not None and obstacle.barrier:
            inside = set(itertools.chain(*obstacle.parts))
            assert set(nx.node_boundary(graph, inside)) <= set(obstacle.barrier)
            problem = {"graph": [(u, v, 0) for u, v in graph.edges], "triangles": triangles}
            problem |= {"b": b, "min_degree": [b[v] * (v in inside) for v in graph]}
            assert oracles.plain_mip(**problem, factor=False, maximize=True) is None, seed
            barriers += 1
    assert barriers > 10


@pytest.mark.parametrize("seed", range(40))
def test_reduced_costs_bound_the_best_solution_with_each_edge(seed):
    rng = np.random.default_rng(seed)
    pairs = list(itertools.combinations(range(6), 2))
    rows = [(*pair, int(w)) for pair, w in zip(pairs, rng.integers(-9, 30, 15), strict=True)]
    options = {"b": int(rng.integers(1, 4)), "maximize": seed % 2 == 0, "factor": seed % 3 == 0}
    options |= [
        {},
        {"girth": 5, "b": 2},
        {"required_edges": [0], "forbidden_edges": [7]},
        {"constraints": [trifree.Constraint(range(0, 15, 2), upper=3)], "lazy": lambda _: []},
    ][seed // 10]
    result = pickle.loads(pickle.dumps(trifree.solve(rows, **options)))
    if result.weight is None:
        assert result.duals is None
        return
    costs, sign = result.duals.reduced_costs(pairs), -1 if options["maximize"] else 1
    assert costs == result.duals.reduced_costs(range(15))
    for edge, cost in enumerate(costs):
        if edge in options.get("forbidden_edges", ()):
            assert cost == np.inf
            continue
        required = {"required_edges": sorted({edge, *options.get("required_edges", ())})}
        weight = trifree.solve(rows, **options | required).weight
        assert cost >= 0
        assert weight is None or sign * (weight - result.proved_bound) >= cost


def test_reduced_costs_of_an_assignment_are_costs_less_potentials():
    graph = trifree.from_point_sets([0, 4, 9], [1, 2, 20], "sqeuclidean")
    duals = trifree.solve(graph, 1, factor=True, maximize=False).duals
    pairs, y = [(2, 3), (0, 5), (0, 3), (2, 3)], duals.potentials
    expected = [max(c - y[u] - y[v], 0) for (u, v), c in zip(pairs, [64, 400, 1, 64], strict=True)]
    assert list(duals.reduced_costs(pairs)) == expected
    assert max(expected) > 0 == expected[2]
    assert duals.reduced_costs([]) == ()
    with ThreadPoolExecutor() as pool, pytest.raises(trifree.InputError, match="use solve"):
        next(trifree.solve_many([graph], executor=pool)).duals.reduced_costs([0])
