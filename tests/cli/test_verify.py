import json
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def proof(trifree):
    assert trifree("solve roads.csv --certificate proof.json").code == 0
    return Path("proof.json")


def test_a_true_claim_holds(trifree):
    code, out, _ = trifree("verify roads.csv --certificate proof.json --quiet")
    assert (code, out) == (0, "proved: the solution of weight 23 is optimal\n")


def test_infeasibility_holds(trifree):
    assert trifree("solve roads.csv --b 3 --factor --certificate none.json").code == 1
    code, out, _ = trifree("verify roads.csv --b 3 --factor --certificate none.json")
    assert (code, "no solution" in out) == (0, True)


@pytest.mark.parametrize("flags", ["--minimize", "--triangles none", "--b 1", "--weight none"])
def test_another_problem_exits_1(trifree, flags):
    code, out, _ = trifree(f"verify roads.csv --certificate proof.json {flags}")
    assert (code, "not proved: " in out) == (1, True)


def test_unreadable_input_exits_2(trifree, proof):
    assert trifree("verify absent.csv --certificate proof.json").code == 2
    assert trifree("verify roads.csv --certificate absent.json").code == 2
    proof.write_bytes(proof.read_bytes()[:50])
    assert trifree("verify roads.csv --certificate proof.json").code == 2


def test_it_loads_no_solver():
    script = (
        "import sys; from trifree.cli import main;"
        "assert main('verify roads.csv --certificate proof.json'.split()) == 0;"
        "assert not {'ortools', 'igraph', 'matplotlib', 'trifree.engine'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True, capture_output=True)


@pytest.mark.parametrize(("change", "code"), [({"weight": 27}, 1), ({"bound": 20}, 0)])
def test_a_result_is_held_to_its_proof(trifree, proof, change, code):
    proof.write_text(json.dumps(json.loads(trifree("solve roads.csv --json").out) | change))
    run = trifree("verify roads.csv --certificate proof.json")
    assert (run.code, "not proved: the result's" in run.out) == (code, True)


def test_it_names_all_flags_that_differ(trifree):
    assert trifree("solve roads.csv --factor --minimize --exact --certificate least.json").code == 0
    code, out, _ = trifree("verify roads.csv --certificate least.json")
    assert (code, out.endswith("add --factor --minimize\n")) == (1, True)
