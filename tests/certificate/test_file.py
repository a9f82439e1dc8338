"""Certificate files. The samples were written by released versions and must never be rewritten."""

import json
from pathlib import Path

import oracles
import pytest

import trifree

SAMPLES = Path(__file__).with_name("samples")
PRISM = [(0, 1, 1), (1, 2, 1), (0, 2, 1), (3, 4, 1), (4, 5, 1), (3, 5, 1)]
PRISM += [(0, 3, 5), (1, 4, 6), (2, 5, 7)]
LEAST_FACTOR = {"factor": True, "maximize": False}


@pytest.mark.parametrize(
    ("name", "rows", "b", "verdict"),
    [
        ("v1-triangles.json", PRISM, 2, ("optimal", 15, 15)),
        ("v1-cuts.json", PRISM, 1, ("optimal", 7, 7)),
        ("v1-ray.json", PRISM[:7], 2, ("infeasible", None, None)),
        ("v1-result.json", PRISM, 2, ("optimal", 15, 15)),
        ("result-with-obstacle.json", PRISM[:7], 2, ("infeasible", None, None)),
    ],
)
def test_released_files_open_whole(name, rows, b, verdict):
    assert trifree.verify(rows, SAMPLES / name, b, **LEAST_FACTOR) == trifree.Verdict(*verdict)
    document = json.loads((SAMPLES / name).read_text())
    assert trifree.Certificate.load(SAMPLES / name).to_dict() == document.get(
        "certificate", document
    )


def test_version_4_holds_rows_on_sets():
    path, clique = SAMPLES / "v4-sets.json", [(u, v) for u in range(5) for v in range(u)]
    assert trifree.verify(clique, path, 4) == trifree.Verdict("optimal", 6, 6)
    document = json.loads(path.read_text())
    assert trifree.Certificate.load(path).to_dict() == document
    with pytest.raises(trifree.CertificateError, match="'sets' need version 4"):
        trifree.verify(clique, document | {"version": 3}, 4)


def test_version_3_holds_the_multipliers_of_constraints():
    path, rung = SAMPLES / "v3-constraints.json", trifree.Constraint([8], lower=1)
    verdict = trifree.verify(PRISM, path, constraints=[rung], **LEAST_FACTOR)
    assert verdict == trifree.Verdict("optimal", 16, 16)
    assert trifree.Certificate.load(path).to_dict() == json.loads(path.read_text())
    with pytest.raises(trifree.CertificateError, match="it has 1 constraint, not 0"):
        trifree.verify(PRISM, path, **LEAST_FACTOR)
    with pytest.raises(trifree.CertificateError, match="the duals prove"):
        trifree.verify(PRISM, path, constraints=[trifree.Constraint([6], lower=1)], **LEAST_FACTOR)


def test_a_saved_certificate_comes_back_the_same(tmp_path):
    certificate = trifree.solve(PRISM).certificate
    certificate.save(tmp_path / "proof.json")
    assert trifree.Certificate.load(tmp_path / "proof.json") == certificate
    assert [path.name for path in tmp_path.iterdir()] == ["proof.json"]


def test_every_truncation_is_refused(tmp_path):
    text = (SAMPLES / "v1-cuts.json").read_text().strip()
    for length in range(len(text)):
        (tmp_path / "cut.json").write_text(text[:length])
        with pytest.raises(trifree.CertificateError, match="cut short or is not JSON"):
            trifree.Certificate.load(tmp_path / "cut.json")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 2}, "has version 2"),
        ({"version": 3}, "has version 3"),
        ({"version": 4}, "has version 4"),
        ({"version": 5}, "reads up to 4"),
        ({"format": "other"}, "not a trifree certificate"),
        ({"claim": "nice"}, "the claim 'nice'"),
        ({"claim": "infeasible"}, "claims infeasibility"),
        ({"potentials": [0.5] * 6}, "integers only"),
        ({"potentials": [0]}, "one potential per vertex"),
        ({"scale": 0}, "not positive"),
        ({"scale": True}, "'scale' is missing or is no int"),
        ({"solution": [0, 0, 8]}, "edge 0 is listed twice"),
        ({"bound": None}, "no bound"),
    ],
)
def test_a_damaged_field_is_named(change, message):
    document = json.loads((SAMPLES / "v1-cuts.json").read_text()) | change
    with pytest.raises(trifree.CertificateError, match=message):
        trifree.verify(PRISM, document, 1, **LEAST_FACTOR)


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        (PRISM[:-1], LEAST_FACTOR, "another problem: its number of edges is 9, not 8"),
        (PRISM, {"factor": True}, "another problem: its maximize is False, not True"),
        (PRISM, LEAST_FACTOR | {"b": 1}, "degree 2 everywhere; use --b 2$"),
        (PRISM, {}, "; add --factor --minimize$"),
        (PRISM, {"factor": True, "cardinality": 6}, "; add --minimize and drop --cardinality 6$"),
        (PRISM, LEAST_FACTOR | {"required_edges": [8]}, r"required edge \(2, 5\) is missing"),
    ],
)
def test_a_proof_for_another_problem_is_refused(rows, options, message):
    with pytest.raises(trifree.CertificateError, match=message):
        trifree.verify(rows, SAMPLES / "v1-triangles.json", **options)


def test_a_failed_save_names_the_path(tmp_path):
    with pytest.raises(trifree.InputError, match=r"cannot write .*absent"):
        trifree.solve(PRISM).certificate.save(tmp_path / "absent" / "proof.json")


def test_a_capped_certificate_opens_whole():
    rows = [(0, 1, 0.1), (1, 2, -1e200), (2, 3, 3.141592653589793), (0, 1, 1e15)]
    verdict = trifree.verify(rows, SAMPLES / "v2-capped.json", 1, **LEAST_FACTOR)
    assert (verdict.claim, verdict.weight) == ("optimal", 0.1 + 3.141592653589793)
    document = json.loads((SAMPLES / "v2-capped.json").read_text())
    assert trifree.Certificate.from_dict(document).to_dict() == document


PATH = [(0, 1, 1), (1, 2, 9), (2, 3, 1), (3, 4, 2), (0, 4, 20)]


@pytest.mark.parametrize(
    ("name", "problem", "weight"),
    [
        ("v2-most-edges.json", {"b": 1, "cardinality": "max", "forbidden_edges": [4]}, 11),
        ("v2-ranges.json", {"min_degree": 1, "cardinality": 4, "maximize": False}, 13),
    ],
)
def test_certificates_with_limits_open_whole(name, problem, weight):
    document = json.loads((SAMPLES / name).read_text())
    assert trifree.Certificate.from_dict(document).to_dict() == document
    verdict = trifree.verify(PATH, document, **problem)
    assert (verdict.claim, verdict.weight) == ("optimal", weight)
    for left_out in problem.keys() - {"b"}:
        with pytest.raises(trifree.CertificateError, match="another problem"):
            trifree.verify(PATH, document, **{k: v for k, v in problem.items() if k != left_out})


def test_a_released_claim_on_weights_rounded_too_coarsely_is_only_a_bound():
    rows = [(0, 1, 5.5), (0, 1, 3.141592653589793), (0, 1, 1e15)]
    verdict = trifree.verify(rows, SAMPLES / "v1-coarse.json", 1, **LEAST_FACTOR)
    assert (verdict.claim, len(verdict.unproved)) == ("bound", 1)


def test_a_certificate_with_steps_opens_whole():
    rows = [(u, v, 10 + u * v % 6) for u in range(5) for v in range(u + 1, 5)]
    document = json.loads((SAMPLES / "v2-steps.json").read_text())
    assert {step["move"] for step in document["steps"]} == {"split", "branch", "bound", "ray"}
    assert trifree.Certificate.from_dict(document).to_dict() == document
    best = oracles.brute_force(graph=rows, b=[4] * 5, triangles="all", factor=False, maximize=True)
    assert trifree.verify(rows, document, 4) == trifree.Verdict("optimal", best, best)


@pytest.mark.parametrize(
    ("name", "ratings", "weight"),
    [
        ("v2-line.json", [1620, 1710, 1600, 1745], 55),
        ("v2-line-capped.json", [0, 1, 10**9, 10**9 + 2], 3),
    ],
)
def test_whole_ratings_have_a_whole_bound_and_their_rounded_proofs_still_hold(
    name, ratings, weight
):
    graph, options = trifree.from_points(ratings), {"b": 1, "cardinality": "max", "maximize": False}
    result = trifree.solve(graph, **options)
    assert (result.weight, result.bound, result.gap) == (weight, weight, 0)
    assert trifree.verify(graph, result, **options) == trifree.Verdict("optimal", weight, weight)
    verdict = trifree.verify(graph, SAMPLES / name, **options)
    assert (verdict.claim, verdict.weight, verdict.unproved) == ("optimal", weight, ())
