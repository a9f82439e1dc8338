"""Proofs with fixing, splitting and branching, before trifree's checker and the plain one."""

import copy
import functools
import itertools
import json
import random
import runpy
import subprocess
import sys
from pathlib import Path

import numpy as np
import oracles
import pytest
import soak

import trifree
from trifree.certificate.proof import MAX_DEPTH, MAX_STEPS

SCRIPT = Path(__file__).parents[2] / "examples" / "check_certificate.py"
PLAIN = runpy.run_path(str(SCRIPT))
CLIQUE = [(u, v, 10 + u * v % 3) for u, v in itertools.combinations(range(5), 2)]

DOUBLED = [*CLIQUE, (0, 1, 10), (2, 3, 10)]  # Mantel's theorem counts no copies, so b = 3 branches.


def crowded_problem(seed):
    """Small cliques with a few edges between them, so that both splits and branches occur."""
    rng, rows, count = random.Random(seed), [], 0
    for size in rng.choices([4, 5, 5, 5], k=rng.randint(1, 2)):
        members = range(count, count := count + size)
        rows += [(u, v, rng.randint(20, 26)) for u, v in itertools.combinations(members, 2)]
    rows += [(*rng.choices(range(count), k=2), rng.randint(1, 22)) for _ in range(count // 4)]
    problem = {"graph": rows, "b": rng.choices([2, 3, 3, 4], k=count), "triangles": "all"}
    problem |= {"factor": seed % 5 == 0, "maximize": True}
    if seed % 4 == 1:
        triples = oracles.triangles_of(rows)
        problem["triangle_edges"] = rng.sample(triples, len(triples) * 9 // 10)
        del problem["triangles"]
    return oracles.with_limits(problem, seed) if seed % 3 == 0 else problem


def arguments(problem):
    others = {key: value for key, value in problem.items() if key != "side"}
    return others | {"constraints": [trifree.Constraint(*row) for row in problem.get("side", ())]}


def solved(problem):
    result = trifree.solve(**arguments(problem), exact=True)
    return problem, result, json.loads(json.dumps(result.certificate.to_dict()))


@functools.cache
def cases_with_steps():
    cases = [solved(crowded_problem(seed)) for seed in range(120)]
    twins = {"graph": CLIQUE + [(u + 5, v + 5, w) for u, v, w in CLIQUE], "b": [4] * 10}
    twins |= {"triangles": "all", "factor": False, "maximize": True, "cardinality": "max"}
    cases.append(solved(twins))
    too_many = {"graph": [*CLIQUE, (0, 1, 1), (1, 2, 1)], "b": [3, 3, 3, 3, 2], "factor": True}
    cases.append(solved(too_many | {"triangles": "all", "maximize": True}))
    cases.append(solved(twins | {"graph": [*CLIQUE, (0, 1, 10), (1, 2, 10)], "b": [3] * 5}))
    return [case for case in cases if '"steps"' in json.dumps(case[2])]


def plain_claim(problem, document):
    rows, size = problem["graph"], problem.get("cardinality")
    named = {vertex for row in rows for vertex in row[:2]}
    order = sorted(range(len(problem["b"])), key=lambda vertex: vertex not in named)
    ends = [(order.index(u), order.index(v)) for u, v, _ in rows]
    listed = problem.get("triangles") != "all"
    plain = PLAIN["Problem"](
        ends=ends,
        costs=[-w if problem["maximize"] else w for _, _, w in rows],
        lower=[oracles.least_degrees(problem)[vertex] for vertex in order],
        upper=[problem["b"][vertex] for vertex in order],
        triangles=set(map(frozenset, oracles.forbidden(problem | {"girth": None})))
        if listed
        else PLAIN["all_triangles"](ends),
        required=frozenset(problem.get("required_edges", ())),
        forbidden=frozenset(problem.get("forbidden_edges", ())),
        cardinality=None if size == "max" else size,
        constraints=problem.get("side", ()),
        girth=problem.get("girth", 0),
    )
    try:
        return PLAIN["check"](plain, document, wants_most_edges=size == "max")
    except (ValueError, IndexError):
        return None


def claim(problem, document):
    """The verdict that both checkers agree on; None for a refusal."""
    try:
        ours = trifree.verify(certificate=document, **arguments(problem)).claim
    except trifree.CertificateError:
        ours = None
    assert plain_claim(problem, document) == ours
    return ours


def subtree_end(steps, start):
    missing, end = 1, start
    while missing:
        step = steps[end]
        missing += {"branch": 2, "split": len(step.get("parts", ()))}.get(step["move"], 0) - 1
        end += 1
    return end


def mutants(*moves):
    """A problem, a copy of its certificate, and the place of each step with one of the moves."""
    for problem, _, document in cases_with_steps():
        for place, step in enumerate(document.get("steps", ())):
            if step["move"] in moves:
                yield problem, copy.deepcopy(document), place


@pytest.mark.slow
def test_every_optimum_is_certified_and_right():
    moves, claims = set(), set()
    for problem, result, document in cases_with_steps():
        assert result.weight == oracles.plain_mip(**problem)
        assert (result.certified, result.proved_bound) == (True, result.bound)
        version = 4 if '"sets"' in json.dumps(document) else 2
        assert (document["version"], claim(problem, document)) == (version, result.status)
        assert trifree.Certificate.from_dict(document).to_dict() == document
        moves |= {step["move"] for step in document.get("steps", ())}
        claims.add(document["claim"])
    assert (moves, claims) == ({"bound", "ray", "branch", "split"}, {"optimal", "infeasible"})
    assert any("steps" in (document["counting"] or {}) for *_, document in cases_with_steps())


def test_the_triangles_of_the_result_suffice_for_its_optimum():
    for problem, result, _ in cases_with_steps()[:12]:
        if problem.get("triangles") == "all" and "cardinality" not in problem:
            assert (
                trifree.solve(**problem | {"triangles": result.triangles}).weight == result.weight
            )


def test_both_checkers_accept_proofs_without_steps():
    for seed in range(150):
        problem = oracles.random_problem(seed)
        problem, result, document = solved(oracles.with_limits(problem, seed))
        assert claim(problem, document) == result.status


def test_a_dropped_branch_is_refused():
    count = 0
    for problem, document, place in itertools.islice(mutants("branch"), 0, None, 2):
        steps = document["steps"]
        middle = subtree_end(steps, place + 1)
        document["steps"] = steps[:middle] + steps[subtree_end(steps, middle) :]
        assert claim(problem, document) is None
        count += 1
    assert count > 20


def test_a_leaf_serves_its_sibling_only_if_it_would_have_closed_their_parent():
    verdicts = []
    for problem, document, place in mutants("branch"):
        before, (_, leaf, sibling, *after) = document["steps"][:place], document["steps"][place:]
        if leaf["move"] == sibling["move"] == "bound":
            document["steps"][place + 2] = leaf
            verdicts.append(claim(problem, document))
            assert verdicts[-1] == claim(problem, document | {"steps": [*before, leaf, *after]})
    assert verdicts.count(None) > 0.9 * len(verdicts) > 20


def test_a_lost_component_is_refused():
    count = 0
    for problem, document, place in mutants("split"):
        steps, parts = document["steps"], document["steps"][place]["parts"]
        if parts and parts[0]["bound"] is not None:
            del steps[place + 1 : subtree_end(steps, place + 1)], parts[0]
            with pytest.raises(trifree.CertificateError, match="is in no part"):
                trifree.verify(certificate=document, **problem)
            assert plain_claim(problem, document) is None
            count += 1
    assert count > 10


def test_a_weakened_dual_is_refused():
    count = 0
    for problem, document, place in itertools.islice(mutants("bound"), 0, None, 2):
        leaf = document["steps"][place]
        leaf["potentials"] = [value - 1000 * leaf["scale"] for value in leaf["potentials"]]
        assert claim(problem, document) is None
        count += 1
    assert count > 20


def test_a_lower_ceiling_cannot_hide_the_optimum():
    for problem, document, place in mutants("split"):
        if place == 0 and document["steps"][0]["ceiling"] is not None:
            document["steps"][0]["ceiling"] = -document["bound"] - 2
            with pytest.raises(trifree.CertificateError, match="step 0: its ceiling allows"):
                trifree.verify(certificate=document, **problem)


def numbers_in(value):
    """Each list or object that holds an integer, with the integer's key."""
    for key, item in value.items() if isinstance(value, dict) else enumerate(value):
        if isinstance(item, dict | list):
            yield from numbers_in(item)
        elif type(item) is int:
            yield value, key


def test_no_changed_number_proves_more_than_is_true():
    rng, refused = random.Random(0), 0
    for problem, _, original in cases_with_steps():
        for is_false in (False, False, True) if "steps" in original else ():
            document = copy.deepcopy(original)
            holder, key = rng.choice(list(numbers_in(document["steps"])) or [([0], 0)])
            holder[key] += rng.choice([-1, 1, 2])
            if is_false and document["claim"] == "optimal":
                document |= {"claim": "bound", "bound": document["bound"] - 1}
                assert claim(problem, document) is None
            try:
                trifree.verify(certificate=document, **problem)
            except trifree.CertificateError:
                refused += 1
            else:
                assert plain_claim(problem, document)
    assert refused > 20


@pytest.mark.parametrize(
    ("steps", "message"),
    [
        ([{"move": "branch", "edge": 0}] * (MAX_DEPTH + 2), "deeper than the limit"),
        ([{"move": "branch", "edge": 0}] * (MAX_STEPS + 1), "more steps than the limit"),
        ([{"move": "branch", "edge": 0}], "the steps end before"),
        ([{"move": "split", "parts": []}] * 2, "step 1 comes after the end"),
        ([{"move": "guess"}], "step 0: the move 'guess'"),
        ([7], "step 0: it is not an object"),
        ([{"move": "split", "parts": []}], "more edges free than the limit"),
        ([{"move": "split", "parts": [], "ceiling": 10**30}], "more edges free than the limit"),
    ],
)
def test_hostile_steps_are_refused_without_the_work_they_ask_for(steps, message):
    graph = trifree.from_points(np.random.default_rng(0).random((1000, 2)) * 1000, "EUC_2D")
    problem = {"b": 1, "factor": True, "maximize": False}
    document = trifree.solve(graph, **problem).certificate.to_dict()
    document |= {"version": 2, "capped": False, "min_degree": False, "forbidden_edges": False}
    with pytest.raises(trifree.CertificateError, match=message):
        trifree.verify(graph, document | {"steps": steps}, **problem)


@pytest.mark.slow
def test_a_stopped_run_proves_the_bound_that_it_prints():
    class Stop:
        """Interrupts once the bound has risen a number of times."""

        def __init__(self, count):
            self.count, self.bounds = count, set()

        def __call__(self, progress):
            self.bounds.add(progress.bound)
            if len(self.bounds) == self.count:
                self.count = 0
                raise KeyboardInterrupt

    stopped_in_steps = 0
    longest = sorted(cases_with_steps(), key=lambda case: len(case[2].get("steps", ())))[-8:]
    for (problem, *_), count in itertools.product(longest, range(4, 12)):
        try:
            trifree.solve(**problem, exact=True, progress=Stop(count))
        except trifree.Interrupted as interruption:
            result = interruption.result
            verdict = trifree.verify(certificate=result, **problem)
            assert (verdict.bound, verdict.unproved) == (result.bound, ())
            stopped_in_steps += bool(result.certificate.steps) and verdict.claim == "bound"
    assert stopped_in_steps >= 2


def test_a_tree_too_large_to_keep_is_named_as_the_source_of_the_bound(monkeypatch):
    monkeypatch.setattr("trifree.tracking.proof_tree.ProofPolicy.has_room", False)
    result = trifree.solve(DOUBLED, 3, exact=True)
    assert (result.status, result.certified, result.trusted_solver) == (
        "optimal",
        False,
        "branching",
    )
    assert trifree.verify(DOUBLED, result, 3).bound == result.proved_bound > result.bound
    assert f"{result.proved_bound}; the rest is the word of trifree's exact" in str(result)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["auto", "lp", "mip"])
def test_exact_takes_no_word_from_scip(method):
    for problem, result, _ in cases_with_steps()[:5]:
        other = trifree.solve(**problem, method=method, exact=True)
        assert (other.weight, other.certified, other.trusted_solver) == (result.weight, True, None)


def test_the_plain_checker_runs_alone(tmp_path):
    (tmp_path / "edges").write_text("".join(f"{u} {v} {w}\n" for u, v, w in DOUBLED))
    result = trifree.solve(DOUBLED, 3, exact=True)
    assert result.certificate.steps
    result.certificate.save(tmp_path / "proof")
    command = [sys.executable, "-I", "-S", SCRIPT, tmp_path / "edges", tmp_path / "proof"]
    out = subprocess.check_output([*command, "3"], text=True)
    assert out.startswith(f"proved: optimal {result.weight}")
    assert subprocess.run([*command, "3", "none"], capture_output=True).returncode == 1


@functools.cache
def cases_with_sets():
    problems = [oracles.random_dense_problem(seed, 5 + seed % 2) for seed in range(60)]
    problems.append({"graph": CLIQUE, "b": [4] * 5, "triangles": "all", "cardinality": 7})
    problems[-1] |= {"factor": False, "maximize": True}
    return [case for case in map(solved, problems) if case[2].get("sets")]


def test_both_checkers_accept_rows_on_sets():
    for problem, result, document in cases_with_sets():
        assert result.weight == oracles.brute_force(**problem)
        assert (document["version"], claim(problem, document)) == (4, result.status)
        assert trifree.Certificate.from_dict(document).to_dict() == document
    claims = [
        (document["claim"], "triangles" in problem) for problem, _, document in cases_with_sets()
    ]
    assert {("optimal", True), ("optimal", False), ("infeasible", True)} <= set(claims)


@pytest.mark.slow
def test_both_checkers_judge_a_girth_alike():
    moves, refused = set(), 0
    for seed in range(120):
        problem = (
            oracles.random_near_problem(seed, 24) if seed % 2 else oracles.random_problem(seed)
        )
        problem["b"] = [min(b, 3 - seed % 2) for b in problem["b"]]
        problem, result, document = solved(soak.with_girth(problem, seed))
        assert claim(problem, document) == result.status, seed
        moves |= {step["move"] for step in document.get("steps", ()) if document.get("girth")}
        if document.pop("girth", 0) > 4:
            refused += claim(problem | {"girth": 4}, document) is None
    assert moves >= {"bound", "branch", "split"}
    assert refused > 10


def test_no_changed_row_proves_more_than_is_true():
    """A row gains a copy, a loop or an allowed triangle, or loses a vertex or its sign."""
    rng, refused = random.Random(0), 0
    for (problem, _, original), change in itertools.product(cases_with_sets(), range(12)):
        document = copy.deepcopy(original)
        row = rng.randrange(len(document["sets"]))
        edges = document["sets"][row]
        if change == 0:
            document["set_multipliers"][row] *= -1
        elif change == 1:
            edges.append(rng.choice([-1, len(problem["graph"])]))
        elif change == 2:
            document["set_multipliers"].pop()
        elif change < 9:
            edges += rng.sample(range(len(problem["graph"])), change % 3 + 1)
        else:
            del edges[: rng.randrange(len(edges))]
        verdict = claim(problem, document)
        assert change > 2 or verdict is None
        refused += verdict is None
        if document["claim"] == "optimal":
            document |= {"claim": "bound", "bound": document["bound"] - 1}
            assert claim(problem, document) is None
    assert refused > 9 * len(cases_with_sets())


@pytest.mark.parametrize(
    ("extra", "listed", "message"),
    [
        ([(0, 1, 1)], slice(None), "two edges with the same ends"),
        ([(0, 0, 1)], slice(None), "a loop"),
        ([], slice(1, None), r"set 0 holds the allowed triangle \[0, 1, 4\]"),
    ],
)
def test_a_row_to_which_mantels_theorem_does_not_apply_is_refused(extra, listed, message):
    rows = [(u, v, 1) for u, v, _ in CLIQUE] + extra
    problem = {"graph": rows, "b": [4] * 5, "factor": False, "maximize": True}
    problem["triangle_edges"] = oracles.triangles_of(rows)[listed]
    document = solved(problem)[2]
    document |= {"version": 4, "constraint_count": 0, "cardinality": None, "steps": []}
    document |= dict.fromkeys(("capped", "min_degree", "forbidden_edges"), False)
    document |= {"claim": "bound", "bound": 99, "set_multipliers": [1]}
    assert claim(problem, document | {"sets": [[2, 3, 9]]}) == "bound"
    document["sets"] = [list(range(len(rows)))]
    assert plain_claim(problem, document) is None
    with pytest.raises(trifree.CertificateError, match=message):
        trifree.verify(certificate=document, **problem)


@pytest.mark.slow
def test_both_checkers_judge_side_multipliers_alike():
    rng, moves, refused = random.Random(0), set(), 0
    for seed in range(60):
        problem = oracles.with_side_rows(oracles.random_problem(seed), seed)
        if seed % 3 == 0:  # Rows that have to be rounded.
            problem["side"] = [
                ({e: x * 10**9 + e for e, x in terms.items()}, *(x and x * 10**9 for x in limits))
                for terms, *limits in problem["side"]
            ]
        _, result, original = solved(problem)
        assert (result.weight, original["version"]) == (oracles.brute_force(**problem), 3)
        assert claim(problem, original) == (result.status if result.certified else "bound")
        assert claim(problem | {"side": []}, original) is None
        moves |= {step["move"] for step in original.get("steps", ())}
        document = copy.deepcopy(original)
        for duals in [document, *document.get("steps", ())]:
            if multipliers := duals.get("side_multipliers"):
                multipliers[rng.randrange(len(multipliers))] *= rng.choice([-1, 0, 3])
        refused += claim(problem, document) is None
    assert moves == {"bound", "ray", "branch", "split"}
    assert refused > 10
