"""Objects are checked as strictly as files, and a result is held to its own proof."""

import json
import runpy
from contextlib import nullcontext
from dataclasses import fields, replace
from pathlib import Path

import numpy as np
import pytest

import trifree
from trifree.certificate.duals import CutFamily, Duals

ROADS = [("a", "b", 9), ("b", "c", 8), ("a", "c", 7), ("c", "d", 4), ("d", "a", 1)]


def written(*arguments, **options):
    return json.loads(json.dumps(trifree.solve(*arguments, **options).to_dict()))


def test_fractional_multipliers_in_an_object_prove_nothing():
    rows, options = [(0, 1, 2), (0, 1, 10)], {"b": 1, "factor": True, "maximize": False}
    cuts = CutFamily(
        vertices=np.array([0]), ranges=np.array([[0, 1]] * 12), multipliers=np.full(12, 0.9)
    )
    forged = replace(
        trifree.solve(rows, **options).certificate,
        solution=np.array([1]),
        weight=10,
        bound=10,
        duals=Duals(scale=1, potentials=np.zeros(2, int), families=(cuts,)),
    )
    with pytest.raises(trifree.CertificateError, match="integers only"):
        trifree.verify(rows, forged, **options)


@pytest.mark.parametrize(
    "change", [{"claim": "fine"}, {"bound": 22.0}, {"solution": [0, 1, 3, 4]}, {"duals": None}]
)
def test_an_object_of_wrong_types_is_refused(change):
    certificate = replace(trifree.solve(ROADS).certificate, weight=np.int64(22))
    assert trifree.verify(ROADS, certificate).claim == "optimal"
    with pytest.raises(trifree.CertificateError):
        trifree.verify(ROADS, replace(certificate, **change))


@pytest.mark.parametrize(
    "change",
    [
        {"weight": 23},
        {"weight": None},
        {"edge_ids": [0, 1, 2, 4]},
        {"edge_ids": [0, 1, 3, 4, 4]},
        {"edge_ids": "0134"},
        {"edges": [["a", "b"], ["b", "c"], ["c", "d"], ["a", "c"]]},
        {"edges": [["a", "b"], ["b", "c"], ["c", "d"], "da"]},
        {"edges": []},
    ],
)
def test_a_result_that_differs_from_its_proof_is_refused(change):
    with pytest.raises(trifree.CertificateError, match=f"the result's {next(iter(change))} "):
        trifree.verify(ROADS, written(ROADS) | change)


def test_labels_that_json_cannot_hold_still_match():
    rows = [((0, "x"), frozenset("ab"), 1), (object(), None, 2), (1.5, 7, 3)]
    assert trifree.verify(rows, written(rows)).unproved == ()


def test_claims_beyond_the_proof_are_reported():
    result = written(ROADS)
    result["certificate"] |= {"claim": "bound", "bound": 24}
    verdict = trifree.verify(ROADS, result)
    assert verdict == trifree.Verdict("bound", 22, 24)
    assert str(verdict).splitlines()[1:] == [
        "not proved: the result's status 'optimal'",
        "not proved: the result's bound 22",
        "not proved: the result's proved_bound 22",
    ]
    modest = result | {"status": "feasible", "bound": 24, "gap": 2, "certified": False}
    modest |= {"proved_bound": 24, "reason": "the run was interrupted"}
    assert trifree.verify(ROADS, modest).unproved == ()


@pytest.mark.parametrize(
    "change",
    [
        {"proved_bound": 21},
        {"proved_bound": "22"},
        {"bound": None},
        {"gap": 1},
        {"gap": float("inf")},
        {"trusted_solver": "mip"},
        {"triangles": [["a", "b", "d"]]},
        {"triangles": [["a", "c", "d"]]},
        {"triangles": "abc"},
        {"unique": True},
    ],
)
def test_each_field_is_checked_or_listed(change):
    verdict = trifree.verify(ROADS, written(ROADS) | change)
    assert (verdict.claim, next(iter(change)) in verdict.unproved[0]) == ("optimal", True)


def test_no_field_of_a_result_is_unknown_to_the_checker():
    assert set(written(ROADS)) == {field.name for field in fields(trifree.Result)}
    assert trifree.verify(ROADS, written(ROADS)).unproved == ()


def test_a_stopped_run_says_that_its_number_of_edges_is_not_proved():
    """The one heavy edge beats the optimum, which is the two light ones."""
    rows, problem = [(0, 1, 1), (1, 2, 10), (2, 3, 1)], {"b": 1, "cardinality": "max"}
    proof = trifree.solve(rows, 1).certificate.to_dict() | {"version": 2, "claim": "bound"}
    proof |= {"capped": False, "min_degree": False, "forbidden_edges": False, "cardinality": "max"}
    said = str(trifree.verify(rows, proof, **problem))
    assert ("is valid" in said, "not proved: that the number of edges" in said) == (False, True)

    paths = [(4 * k + u, 4 * k + v, w) for k in range(300) for u, v, w in rows]
    result = trifree.solve(paths, time_limit=0, **problem)
    assert (result.status, result.gap, result.stats.history[-1].gap) == ("feasible", None, None)
    assert "the number of edges is not proved" in str(result)
    assert "the number of edges" in trifree.verify(paths, result, **problem).unproved[0]


@pytest.mark.parametrize(("ranges", "count"), [([], 100), ([[0, 1]], 10_001)])
def test_a_flood_of_families_is_refused_before_it_is_read(ranges, count):
    proof = written(ROADS)["certificate"] | {"families": [{"ranges": ranges}] * count}
    with pytest.raises(trifree.CertificateError, match=f"{count:,} families"):
        trifree.verify(ROADS, proof)


@pytest.mark.parametrize(
    "change",
    [{"claim": "optimal "}, {"claim": "Optimal"}, {"version": 9}, {"weight": 9}, {"factor": 0}, {}],
)
def test_the_plain_checker_refuses_what_it_does_not_know(tmp_path, capsys, change):
    rows = [(0, 1, 5), (1, 2, 4), (2, 3, 5)]
    (edges := tmp_path / "edges").write_text("".join(f"{u} {v} {w}\n" for u, v, w in rows))
    (proof := tmp_path / "proof").write_text(json.dumps(written(rows)["certificate"] | change))
    script = Path(__file__).parents[2] / "examples" / "check_certificate.py"
    with pytest.raises(ValueError, match=r"unknown|weight|flags") if change else nullcontext():
        runpy.run_path(str(script))["main"](edges, proof)
    assert ("proved: optimal 14" in capsys.readouterr().out) == (not change)
