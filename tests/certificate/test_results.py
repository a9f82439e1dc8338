"""Objects are checked as strictly as files, and a result is held to its own proof."""

import json
from dataclasses import replace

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
    ]
    modest = result | {"status": "feasible", "bound": 24, "gap": 2, "certified": False}
    assert trifree.verify(ROADS, modest).unproved == ()
