"""``trifree solve`` on graph6: rows for a pipeline, as the graphs come."""

import json
import os
import signal
import subprocess
import sys
from itertools import combinations
from pathlib import Path

import networkx as nx
import pytest


def rows(out):
    return [line.split("\t")[:3] for line in out.splitlines()]


@pytest.fixture
def start():
    processes = []

    def run(line):
        command = [sys.executable, "-m", "trifree", "solve", "-", "--quiet", *line.split()]
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        processes.append(subprocess.Popen(command, **pipes, bufsize=0))
        return processes[-1]

    yield run
    for process in processes:
        with process:
            process.kill()


@pytest.mark.parametrize("jobs", [1, pytest.param(2, marks=pytest.mark.slow)])
def test_perfect_matchings_as_brute_force_finds_them(trifree, jobs):
    graphs = [graph for graph in nx.graph_atlas_g() if len(graph) == 6]
    texts = [nx.to_graph6_bytes(graph, header=False).decode().strip() for graph in graphs]
    Path("six").write_text("\n".join(texts))
    code, out, err = trifree(f"solve six --b 1 --factor --quiet --jobs {jobs}")
    matched = [
        any(len({*a, *b, *c}) == 6 for a, b, c in combinations(graph.edges, 3)) for graph in graphs
    ]
    assert rows(out) == [
        [text, "optimal", "3"] if has else [text, "infeasible", "-"]
        for text, has in zip(texts, matched, strict=True)
    ]
    assert (code, err) == (1, "156 graphs: 101 optimal, 55 infeasible\n")


@pytest.mark.parametrize("count", [0, 1, 2])
def test_any_number_of_graphs_looks_alike(trifree, count):
    Path("in.g6").write_text("C~\n" * count)
    code, out, err = trifree("solve in.g6")
    assert (code, rows(out)) == (0, [["C~", "optimal", "4"]] * count)
    assert err.splitlines()[-1].startswith(f"{count} graph")
    lines = map(json.loads, trifree("solve in.g6 --json").out.splitlines())
    assert [(line["graph"], line["weight"]) for line in lines] == [("C~", 4)] * count


@pytest.mark.parametrize("jobs", [1, pytest.param(2, marks=pytest.mark.slow)])
def test_a_bad_line_ends_only_its_own_file(trifree, jobs):
    Path("bad.g6").write_text("Bw\n?\nBww\nC~\n")
    Path("good.s6").write_text(":CcJ\n")
    code, out, err = trifree(f"solve roads.csv bad.g6 absent good.s6 --quiet --jobs {jobs}")
    assert rows(out) == [
        ["roads.csv", "optimal", "23"],
        ["Bw", "optimal", "2"],
        ["?", "optimal", "0"],
        ["absent", "error", "-"],
        [":CcJ", "optimal", "2"],
    ]
    assert (code, "trifree: bad.g6: line 3: " in err) == (2, True)


def test_flags_that_do_not_fit_a_graph_cost_only_its_row(trifree):
    Path("in.g6").write_text("A_\nBw\n")
    Path("edges.csv").write_text("source,target\n1,2\n")
    code, out, err = trifree("solve in.g6 --required-edges edges.csv --json")
    assert [json.loads(line).get("weight") for line in out.splitlines()] == [None, 2]
    assert (code, "in.g6: line 1: " in err, "1 error, 1 optimal" in err) == (2, True, True)


def test_files_are_written_for_a_single_graph_only(trifree):
    Path("one.g6").write_text("C~\n")
    Path("two.g6").write_text("C~\nBw\n")
    assert trifree("solve one.g6 --certificate proof.json --output edges.csv").code == 0
    assert trifree("verify one.g6 --certificate proof.json").code == 0
    assert trifree("solve one.g6 --required-edges edges.csv").code == 0
    for flags, message in [("--output x.csv", "several graphs"), ("--output-dir x", "--json")]:
        code, out, err = trifree(f"solve two.g6 {flags}")
        assert (code, out, message in err, list(Path().glob("x*"))) == (2, "", True, [])


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="needs signals")
@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize("ending", ["end", "ctrl-c", "head"])
def test_each_row_comes_before_the_next_graph_is_written(start, jobs, ending):
    process = start(f"--jobs {jobs}")
    for text in (b"Bw", b":CcJ"):
        process.stdin.write(text + b"\n")
        assert process.stdout.readline().startswith(text + b"\toptimal\t2\t")
    if ending == "end":
        process.stdin.close()
    elif ending == "ctrl-c":
        process.send_signal(signal.SIGINT)
    else:
        process.stdout.close()
        process.stdin.write(b"Bw\n")
    assert (process.wait(timeout=60), process.stderr.read()) == {
        "end": (0, b"2 graphs: 2 optimal\n"),
        "ctrl-c": (130, b"2 graphs: 2 optimal; interrupted\n"),
        "head": (141, b""),
    }[ending]
