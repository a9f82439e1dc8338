"""The benchmark and the soak run, and notice wrong answers."""

import dataclasses
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import soak
from instances import Case, arguments
from measure import Row
from tables import contradictions

import trifree

SCRIPT = Path(__file__).parents[1] / "benchmarks" / "run.py"


@pytest.mark.slow
def test_the_benchmark_writes_a_table(tmp_path):
    options = ["--sizes", "24", "--forbid", "all", "--solvers", "highs", "scip", "cp-sat"]
    command = [sys.executable, SCRIPT, *options, "--csv", tmp_path / "raw.csv"]
    assert "| near-24 | 2 | all |" in subprocess.check_output(command, text=True)
    assert (tmp_path / "raw.csv").read_text().count(",optimal,") == 4


def test_a_file_of_points_is_thinned_to_near_neighbours():
    path = str(SCRIPT.parents[1] / "examples" / "data" / "towns.tsp")
    graph, rows = trifree.read(path), arguments(Case(path, "none", nearest=3))["graph"]
    for vertex in range(graph.vertex_count):
        lengths = np.sort(graph.pair_weights(np.array(vertex), np.arange(graph.vertex_count)))
        kept = np.sort(rows[(rows[:, :2] == vertex).any(axis=1), 2])
        assert kept[:3].tolist() == lengths[1:4].tolist()
    assert len(rows) <= 3 * graph.vertex_count


def test_a_solution_that_beats_a_proof_is_a_contradiction():
    proof = Row("x", "all", 2, "auto", "optimal", weight=10)
    other = Row("x", "all", 2, "scip", "feasible", weight=9)
    assert contradictions([proof, other], maximize=False) == ["x: scip's 9 refutes auto"]
    assert contradictions([proof, other], maximize=True) == []


def test_the_soak_shrinks_a_planted_fault(monkeypatch):
    def wrong_about_loops(graph, solve=trifree.solve, **options):
        result = solve(graph, **options)
        return (
            dataclasses.replace(result, weight=-1) if any(u == v for u, v, _ in graph) else result
        )

    monkeypatch.setattr(trifree, "solve", wrong_about_loops)
    problem = {"graph": [(0, 1, 5), (2, 2, 70), (1, 2, 3)], "b": [2] * 3, "triangles": "all"}
    problem |= {"factor": False, "maximize": True}
    assert soak.examine(problem, ["auto"])[0]
    assert soak.shrink(problem, ["auto"])["graph"] == [(2, 2, 0)]


@pytest.mark.slow
def test_a_blossom_vi_that_is_wrong_is_noticed(tmp_path):
    (fake := tmp_path / "fake").write_text(
        "#!/bin/sh\necho Optimal weight: -9\necho Runtime: 2 s\n"
    )
    fake.chmod(0o755)
    command = [sys.executable, SCRIPT.with_name("blossom_vi.py"), fake, "24"]
    assert "and -9 differ" in subprocess.run(command, capture_output=True, text=True).stderr
