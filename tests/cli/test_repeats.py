"""Repeated flags, and our own output as the next round's input."""

import csv
import itertools
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

AWKWARD = [
    "=a",
    "'=a",
    "-x",
    "# 1",
    "Total",
    "7",
    "source",
    "target",
    "a;b|c",
    'q"r, s',
    "{'k",
    "id",
]


def write(**files):
    for name, text in files.items():
        Path(name).write_text(text, encoding="utf-8")


def solved(run):
    assert run.code == 0, run.err
    return json.loads(run.out)


@pytest.mark.parametrize(
    ("flags", "weight"),
    [
        ("--forbidden-edges one --forbidden-edges two", 11),
        ("--required-edges one --required-edges two --minimize", 19),
        ("--triangles top --triangles side --b 3", 23),
        ("--triangles side --triangles top --b 3", 23),
    ],
)
@pytest.mark.parametrize("more", ["", "--output-dir out"])
def test_lists_accumulate(trifree, flags, weight, more):
    write(one="Åre b\n", two="b c\n", top="Åre b c\n", side="Åre c d\n")
    run = trifree(f"solve roads.csv {flags} {more} --json --quiet")
    assert (solved(run).get("roads.csv", solved(run))["weight"], run.err) == (weight, "")


@pytest.mark.parametrize(
    ("flags", "note"),
    [
        ("--b 3 --b 1", "--b 1 replaces the earlier --b 3"),
        ("--b 2 --b 1", "--b 1 replaces the earlier --b 2"),
        ("--b 1 --no-header --header", "--header replaces the earlier --no-header"),
        ("--b 1 --triangles top --triangles none", "none replaces the earlier --triangles top"),
        ("--b 1 --columns source=3,target=2,source=1", "source=1 replaces the earlier source=3"),
    ],
)
def test_for_other_flags_the_last_counts_with_a_note(trifree, flags, note):
    run = trifree(f"solve roads.csv {flags} --json --quiet")
    assert (solved(run)["weight"], note in run.err) == (13, True)
    assert trifree("solve roads.csv --b 1 --b 1 --quiet").err == ""


@pytest.mark.parametrize("suffix", ["csv", "json", "graphml"])
def test_rounds_never_repeat_a_pair(trifree, suffix):
    with open("all.csv", "w", newline="") as file:
        pairs = [(*pair, 1) for pair in itertools.combinations(AWKWARD, 2)]
        csv.writer(file, quoting=csv.QUOTE_ALL).writerows([("from", "to", "weight"), *pairs])
    met, flags = [], ""
    for number in range(6):
        output = Path(f"{number}.{suffix}")
        run = trifree(f"solve all.csv --b 1 --factor --json --quiet --output {output} {flags}")
        met += map(frozenset, solved(run)["edges"])
        assert "skipped" not in run.err
        again = solved(trifree(f"solve {output} --json"))["edges"]
        assert set(map(frozenset, again)) == set(met[-6:])
        if suffix == "graphml":
            flags += f" --forbidden-edges {output}"
            continue
        with open("history", "ab") as history:
            history.write(output.read_bytes())
        flags = "--forbidden-edges history"
    assert len(set(met)) == 36


@pytest.mark.parametrize(
    "text",
    [
        "round,player1,player2\n1,Åre,b\n2,c,b\n",
        "who,whom,round\nÅre,b,1\nwho,whom,round\nc,b,2\n",
        "Åre,b,1\nc,b,2\n",
        "1 Åre b\n2 c b\n",
        "source,target,weight,id\nÅre,b,1,0\nround,target,source\n2,c,b\n",
        "id\n0\nid\n1\n",
    ],
)
def test_other_columns_are_passed_over(trifree, text):
    write(met=text)
    assert solved(trifree("solve roads.csv --forbidden-edges met --json"))["weight"] == 11


def test_a_round_is_not_taken_for_a_numbered_vertex(trifree):
    write(graph="1 2 9\n2 3 5\n1 3 1\n", named="round,one,other\n3,1,2\n", bare="3,1,2\n")
    assert solved(trifree("solve graph --b 1 --forbidden-edges named --json"))["weight"] == 5
    assert "name those two columns" in trifree("solve graph --forbidden-edges bare").err


def test_someone_who_is_absent_is_named(trifree):
    write(met="Åre,b\nAre,c\nd,Eve\n")
    run = trifree("solve roads.csv --forbidden-edges met --json --quiet")
    assert (solved(run)["weight"], "'Are', 'Eve'" in run.err) == (18, True)


def test_an_id_tells_required_parallel_edges_apart(trifree):
    write(twice="a,b,1\na,b,5\n")
    trifree("solve twice --b 1 --output best.csv")
    assert solved(trifree("solve twice --minimize --required-edges best.csv --json"))["weight"] == 5


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_a_terminal_gets_no_escape_sequences_but_a_pipe_gets_the_labels(trifree):
    write(graph='source,target,weight\n"\x1b[2Ja",b,1\n')
    command = [sys.executable, "-m", "trifree", "solve", "graph", "--output", "-"]
    screen, terminal = os.openpty()
    subprocess.run(command, stdout=terminal, stderr=terminal, check=True)
    shown = os.read(screen, 9999)
    assert (b"\x1b" in shown, rb"\x1b[2Ja,b,1,0" in shown) == (False, True)
    assert b"\x1b[2Ja,b,1,0" in subprocess.run(command, capture_output=True).stdout
    assert r"-\x1b[2J" in trifree("solve graph -\x1b[2J").err
