"""The checker refuses every false claim that we can think of making."""

import copy
import itertools
import math
import random
import subprocess
import sys
from dataclasses import replace

import numpy as np
import oracles
import pytest

import trifree
from trifree.arguments import build_problem
from trifree.certificate.bound import Prices
from trifree.certificate.checker import proved_bound
from trifree.certificate.duals import CutFamily, Duals


def claim_is_true(document, problem):
    optimum, sign = oracles.brute_force(**problem), -1 if problem["maximize"] else 1
    if document["claim"] == "infeasible":
        return optimum is None
    if optimum is not None and sign * document["bound"] > sign * optimum:
        return False
    if document["solution"] is None:
        return document["claim"] == "bound"
    known = all(0 <= edge < len(problem["graph"]) for edge in document["solution"])
    valid = known and oracles.weight_of(document["solution"], **problem) == document["weight"]
    return valid and (document["claim"] == "bound" or document["weight"] == optimum)


def accepted(document, problem):
    try:
        trifree.verify(certificate=document, **problem)
    except trifree.CertificateError:
        return False
    return True


def places(value, path=()):
    """The path to every number and flag in a JSON value."""
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from places(value[key], (*path, key))
    elif isinstance(value, int):
        yield path


def altered(document, path, step):
    document = holder = copy.deepcopy(document)
    for key in path[:-1]:
        holder = holder[key]
    old = holder[path[-1]]
    holder[path[-1]] = not old if isinstance(old, bool) else old + step
    return document


def proofs_with_cuts(count):
    found = 0
    for seed in itertools.count():
        problem = oracles.random_problem(seed)
        document = trifree.solve(**problem).certificate.to_dict()
        small = len(problem["graph"]) <= 14
        if (
            small
            and document["triangles"]
            and any(family["ranges"] for family in document["families"])
        ):
            yield problem, document
            if (found := found + 1) == count:
                return


@pytest.mark.slow
def test_no_single_change_to_a_proof_makes_a_false_claim_pass():
    refused = 0
    for problem, document in proofs_with_cuts(10):
        assert accepted(document, problem)
        for path, step in itertools.product(places(document), (-1, 1, 10**20)):
            forged = altered(document, path, step)
            if accepted(forged, problem):
                assert claim_is_true(forged, problem), path
            else:
                refused += 1
    assert refused > 500


@pytest.mark.slow
def test_no_single_change_to_the_duals_proves_a_better_bound_than_the_optimum():
    optimal = 0
    for problem, document in proofs_with_cuts(10):
        if document["claim"] == "optimal":
            optimal += 1
            bound = document["bound"] + (-1 if problem["maximize"] else 1)
            greedy = document | {"claim": "bound", "bound": bound}
            for path, step in itertools.product(places(document), (-1, 1, 999)):
                assert path == ("bound",) or not accepted(altered(greedy, path, step), problem)
    assert optimal >= 4


@pytest.mark.slow
def test_no_single_change_to_the_problem_makes_a_false_claim_pass():
    refused = 0
    for problem, document in proofs_with_cuts(10):
        for edge, (u, v, w) in enumerate(rows := problem["graph"]):
            for row in ((u, v, w - 50), (u, v, w + 50), (u, (v + 1) % len(problem["b"]), w)):
                other = problem | {"graph": [*rows[:edge], row, *rows[edge + 1 :]]}
                try:
                    trifree.verify(certificate=document, **other)
                except trifree.InputError:
                    refused += 1
                else:
                    assert claim_is_true(document, other)
    assert refused > 100


def as_built(problem):
    """The problem with vertices and degrees as a certificate sees them, and its built form."""
    built = build_problem(**problem)
    ends = built.graph.endpoints.tolist()
    rows = [(*pair, row[2]) for pair, row in zip(ends, problem["graph"], strict=True)]
    return problem | {"graph": rows, "b": built.degrees.upper.tolist()}, built


def random_family(rng, problem, triangles, size):
    """Nested cuts with any reference and flips, of which the even ones are dropped."""
    rows, b = problem["graph"], problem["b"]
    vertices = rng.sample(range(len(b)), rng.randint(1, len(b)))
    reference = [edge for edge in range(len(rows)) if rng.random() < 0.4]
    units = oracles.edge_disjoint(rng.sample(triangles, len(triangles)))
    unit_of = {edge: unit for unit in units for edge in unit}
    ranges, flips, start, stop = [], [], 0, len(vertices)
    while start < stop:
        inside = set(vertices[start:stop])
        crossing = [e for e, (u, v, _) in enumerate(rows) if (u in inside) != (v in inside)]
        flipped = {unit_of.get(e, e): e for e in crossing if rng.random() < 0.3}.values()
        if (sum(b[v] for v in inside) + len(set(crossing) & set(reference)) + len(flipped)) % 2:
            flips += [(len(ranges), edge) for edge in flipped]
            ranges.append((start, stop))
        start, stop = start + rng.randint(0, 1), stop - rng.randint(0, 1)
    return CutFamily(
        vertices=np.array(vertices),
        ranges=np.array(ranges, dtype=np.int64).reshape(-1, 2),
        multipliers=np.array([rng.randint(0, size) for _ in ranges], dtype=object),
        reference=np.array(reference, dtype=np.int64),
        flips=np.array(flips, dtype=np.int64).reshape(-1, 2),
        triangles=np.array([triangles.index(unit) for unit in units], dtype=np.int64),
    )


def random_duals(rng, problem, size):
    triangles = [tuple(triple) for triple in oracles.forbidden(problem)][:6]
    shares = [rng.randint(-size, size) for _ in range(3 * len(triangles))]
    return Duals(
        scale=rng.randint(1, 3),
        potentials=np.array([rng.randint(-size, size) for _ in problem["b"]], dtype=object),
        families=tuple(random_family(rng, problem, triangles, size) for _ in range(2)),
        triangles=np.array(triangles, dtype=np.int64).reshape(-1, 3),
        shares=np.array(shares, dtype=object).reshape(-1, 3),
    )


def bound_by_the_formula(problem, duals):
    """The documented formula with every member list written out, times the scale."""
    rows, b, pi = problem["graph"], problem["b"], duals.potentials
    sign = -1 if problem["maximize"] else 1
    edge_terms = [[0, sign * duals.scale * w - pi[u] - pi[v]] for u, v, w in rows]
    pattern_terms = []
    for triangle, shares in zip(duals.triangles.tolist(), duals.shares, strict=True):
        share = dict(zip(triangle, shares, strict=True))
        patterns = [J for size in range(3) for J in itertools.combinations(triangle, size)]
        pattern_terms.append({J: sum(share[edge] for edge in J) for J in patterns})
        for edge in triangle:
            edge_terms[edge][1] -= share[edge]
    total, reach = sum(b * pi), list(pi)
    for family in duals.families:
        for cut, ((start, stop), z) in enumerate(
            zip(family.ranges, family.multipliers, strict=True)
        ):
            inside = set(family.vertices[start:stop].tolist())
            total += z
            reach = [value + z * (vertex in inside) for vertex, value in enumerate(reach)]
            crossing = {e for e, (u, v, _) in enumerate(rows) if (u in inside) != (v in inside)}
            ones = crossing & set(family.reference) ^ {e for c, e in family.flips if c == cut}
            for row in family.triangles:
                across = crossing & set(duals.triangles[row])
                for pattern in pattern_terms[row]:
                    pattern_terms[row][pattern] -= z * (len(across & (set(pattern) ^ ones)) % 2)
                crossing -= across
            for edge in crossing:
                edge_terms[edge][edge not in ones] -= z
    if not problem["factor"]:
        total -= sum(degree * max(value, 0) for degree, value in zip(b, reach, strict=True))
    return total + sum(map(min, edge_terms)) + sum(min(terms.values()) for terms in pattern_terms)


@pytest.mark.slow
@pytest.mark.parametrize("size", [2, 50, 2**58, 10**40])
def test_random_multipliers_give_the_formula_and_never_beat_the_optimum(size):
    for seed in range(200):
        problem, built = as_built(oracles.random_problem(seed) | {"required_edges": []})
        duals = random_duals(random.Random(seed), problem, size)
        bound = proved_bound(built, duals)
        assert bound * duals.scale == bound_by_the_formula(problem, duals)
        optimum = oracles.brute_force(**problem)
        assert optimum is None or bound <= built.sign * optimum


@pytest.mark.slow
def test_climbing_from_a_true_proof_never_passes_the_optimum():
    """Random duals are far from tight; these start at the optimum and keep what does not lose."""
    solved = 0
    for seed in range(120):
        original = oracles.random_problem(seed)
        problem, built = as_built(original)
        rng, result = random.Random(seed), trifree.solve(**original)
        if result.weight is not None:
            solved += 1
            optimum, duals = built.sign * oracles.brute_force(**problem), result.certificate.duals
            triangles = list(map(tuple, duals.triangles.tolist()))
            for _ in range(10):
                extra = random_family(rng, problem, triangles, duals.scale // 2)
                trial = replace(duals, families=(*duals.families, extra))
                bound = proved_bound(built, trial)
                assert bound <= optimum
                duals = trial if math.ceil(bound) == optimum else duals
    assert solved >= 60


@pytest.mark.parametrize("metric", ["EUC_2D", "ATT", "GEO", "MAN_2D", "euclidean"])
@pytest.mark.parametrize("maximize", [False, True])
def test_skipping_far_pairs_loses_no_edge(metric, maximize):
    rng = np.random.default_rng(1)
    points = rng.normal(size=(420, 2)) * 3 + 10 * rng.integers(5, size=(420, 1))
    graph = trifree.from_points(points * (1 if metric == "GEO" else 100), metric)
    options = {"factor": True, "maximize": maximize}
    duals = trifree.solve(graph, **options).certificate.duals
    noise = rng.normal(size=420) * graph.weight_ceiling * duals.scale / 100
    duals = replace(duals, potentials=duals.potentials + noise.astype(np.int64))
    prices = Prices(build_problem(graph, 2, **options), duals)
    left_out, chosen = prices.edge_terms(np.arange(graph.edge_count))
    visited = np.concatenate(list(prices.edge_blocks()))
    assert len(set(visited)) == len(visited) < graph.edge_count
    assert set(np.flatnonzero(np.minimum(left_out, chosen))) <= set(visited)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"multipliers": [-1]}, "cut 0 has a negative multiplier"),
        ({"ranges": [[0, 2]]}, "cut 0 is not odd"),
        ({"ranges": [[0, 9]]}, "outside the vertices"),
        ({"ranges": [[0, 3], [1, 4]], "multipliers": [1, 1]}, "crosses another"),
        ({"vertices": [0, 0, 1]}, "vertex 0 is listed twice"),
        ({"flips": [[0, 0], [0, 2]]}, "does not cross"),
        ({"flips": [[0, 2], [0, 2]]}, "flips one element twice"),
        ({"flips": [[0, 2], [0, 4]], "triangles": [0]}, "flips one element twice"),
        ({"triangles": [0, 1]}, "edge 2 is listed twice"),
        ({"reference": [60]}, "reference edge 60 does not exist"),
    ],
)
def test_malformed_cuts_are_named(change, message):
    rows = list(itertools.combinations(range(4), 2))
    family = {"vertices": [0, 1, 2, 3], "ranges": [[0, 3]], "multipliers": [1]}
    family |= {"reference": [], "flips": [], "triangles": []} | change
    document = trifree.solve(rows, 1).certificate.to_dict() | {"families": [family]}
    document |= {"triangles": [[0, 2, 4], [1, 2, 5]], "shares": [[0] * 3] * 2}
    with pytest.raises(trifree.CertificateError, match=message):
        trifree.verify(rows, document, 1)


def test_a_proof_that_uses_a_triangle_fails_where_it_is_allowed():
    rows = [(0, 1), (1, 2), (2, 0)]
    with pytest.raises(trifree.CertificateError, match="no forbidden triangle"):
        trifree.verify(rows, trifree.solve(rows).certificate, triangles=None)


def test_checking_loads_no_solver(tmp_path):
    rows = [(0, 1), (1, 2), (2, 0)]
    trifree.solve(rows).certificate.save(tmp_path / "proof.json")
    script = f"import sys, trifree; trifree.verify({rows}, 'proof.json'); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True)
    solvers = ("ortools", "igraph", "trifree.engine", "trifree.methods", "trifree.separation")
    assert "trifree.certificate.checker" in loaded.split()
    assert [name for name in loaded.split() if name.startswith(solvers)] == []
