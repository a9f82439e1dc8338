"""The flags for degree ranges, cardinality, lists of edges and two-sided tables."""

import json
from pathlib import Path

import pytest

FILES = {
    "pairs.txt": "b Åre\n",
    "chosen.csv": "weight,target,source\n1,d,Åre\n",
    "ids.csv": "id\n3\n",
    "limits.csv": "name,min_degree,b\nÅre,0,1\nb,0,1\nc,0,2\nd,2,2\n",
    "scores.csv": ",x,y,z\np,9,8,1\nq,7,,2\n",
    "vectors.csv": "name,a,b,c,d,e\nu,1,0,0,0,0\nv,3,0,0,0,0\nw,0,0,0,1,0\nx,0,0,0,2,0\n",
    "three.txt": "b c d\n",
    "typo.txt": "b Are\n",
}


@pytest.fixture(autouse=True)
def files(trifree):
    for name, text in FILES.items():
        Path(name).write_text(text, encoding="utf-8")


@pytest.mark.parametrize(
    ("problem", "weight"),
    [
        ("roads.csv --b none --min-degree 1 --minimize", 10),
        ("roads.csv --cardinality 2", 19),
        ("roads.csv --b 1 --cardinality max --minimize", 10),
        ("roads.csv --forbidden-edges pairs.txt", 18),
        ("roads.csv --b 1 --required-edges chosen.csv", 10),
        ("roads.csv --b 1 --required-edges ids.csv --minimize", 3),
        ("roads.csv --b limits.csv --min-degree limits.csv", 13),
        ("scores.csv --format biadjacency --b 2,none --min-degree 0,1", 26),
        ("scores.csv --format biadjacency --b 1,1", 15),
        ("vectors.csv --metric cosine --b 1 --factor", 2),
    ],
)
def test_each_flag_reaches_solve_and_verify(trifree, problem, weight):
    run = trifree(f"solve {problem} --json --certificate proof.json")
    assert json.loads(run.out)["weight"] == weight
    assert "is optimal" in trifree(f"verify {problem} --certificate proof.json").out


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--b 3,6", "--format biadjacency"),
        ("--cardinality -1", "--cardinality"),
        ("--min-degree 3", "min_degree 3 is above b"),
        ("--forbidden-edges three.txt", "three.txt: line 1"),
        ("--required-edges typo.txt", "'Are' is not a vertex"),
        ("--forbidden-edges pairs.txt --required-edges pairs.txt", "both required and forbidden"),
        ("--required-edges chosen.csv --output chosen.csv", "overwrite an input"),
    ],
)
def test_bad_flags_are_named(trifree, flags, message):
    run = trifree(f"solve roads.csv {flags}")
    assert run.code == 2
    assert message in run.err


def test_the_problem_is_said_in_words(trifree):
    out = trifree("solve roads.csv --min-degree 1 --cardinality 3 --forbidden-edges pairs.txt").out
    assert "set of 3 edges with at least 1 and at most 2 at each vertex" in out
    assert "with none of pairs.txt" in out
