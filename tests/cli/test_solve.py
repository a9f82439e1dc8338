import dataclasses
import json
import subprocess
import sys
from pathlib import Path

import pytest

from trifree import Interrupted, Result, SolverError, __version__, read, solve

SQUARE = "name,x,y,slots\na,0,0,1\nb,3,0,1\nc,3,4,1\nd,0,4,1\n"


def fail_with(monkeypatch, error):
    def fail(*_, **__):
        raise error

    monkeypatch.setattr("trifree.cli.task.solve", fail)


def test_it_says_the_problem_and_sums_up(trifree):
    code, out, err = trifree("solve roads.csv")
    assert (code, err) == (0, "")
    assert "heaviest set of edges with at most 2 at each vertex and no triangle" in out
    for part in ("Åre - b", "optimal", "23 (4 edges)", "certified  yes", "of length 4", "time"):
        assert part in out


def test_json_is_alone_on_standard_output(trifree):
    code, out, err = trifree("solve roads.csv --json")
    document = json.loads(out)
    assert list(document) == [field.name for field in dataclasses.fields(Result)]
    assert (code, document["weight"], document["edge_ids"]) == (0, 23, [0, 1, 3, 4])
    assert "Finding" in err


@pytest.mark.parametrize(
    ("flags", "weight"),
    [
        ("--triangles none", 27),
        ("--triangles listed.txt", 23),
        ("--b 1", 13),
        ("--b 1 --factor --minimize", 10),
        ("--b b.txt", 19),
        ("--weight none", 4),
        ("--columns source=target,target=1 --format edges --delimiter , --time-limit 60", 23),
        ("--method lp", 23),
        ("--method mip", 23),
    ],
)
def test_flags(trifree, flags, weight):
    Path("listed.txt").write_text("Åre b c\n", encoding="utf-8")
    Path("b.txt").write_text("Åre 1\nb 2\nc 1\nd 0\n", encoding="utf-8")
    code, out, err = trifree(f"solve roads.csv --json --quiet {flags}")
    assert (code, json.loads(out)["weight"], err) == (0, weight, "")


def test_distances_get_a_hint_and_b_may_name_a_column(trifree):
    Path("square.csv").write_text(SQUARE)
    assert "--factor --minimize" in trifree("solve square.csv").err
    assert trifree("solve square.csv --quiet --ignore slots").err == ""
    _, out, err = trifree("solve square.csv --factor --minimize --b slots")
    assert "6.0 (2 edges)" in out
    assert err == ""


def test_no_solution_exits_1_and_writes_no_edges(trifree):
    code, out, _ = trifree("solve roads.csv --factor --b 3 --output out.csv")
    assert (code, "infeasible" in out, Path("out.csv").exists()) == (1, True, False)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("absent.csv", "absent.csv: cannot read"),
        ("roads.csv --b -1", "whole number"),
        ("roads.csv --b 1.5", "whole number"),
        ("roads.csv --b absent", "not a number, a file or an attribute"),
        ("roads.csv --triangles absent", "absent: cannot read"),
        ("roads.csv --time-limit nan", "number of seconds"),
        ("roads.csv --jobs 0", "at least 1"),
        ("roads.csv --min", "unrecognized"),
        ("roads.csv --columns a,b", "ROLE=COLUMN"),
        ("- --b -", "only once"),
        ("roads.csv --output -", "both print"),
        ("roads.csv other.csv --plot p.png", "takes one FILE"),
        ("roads.csv --output no/out.csv", "folder does not exist"),
        ("roads.csv --output out.xls", "must end in"),
        ("roads.csv --output roads.csv", "overwrite an input"),
        ("roads.csv --output a.json --certificate a.json", "overwrite the file of --output"),
        ("roads.csv --certificate .", "name of a file"),
        ("roads.csv --plot p.doc", "must end in"),
    ],
)
def test_bad_input_exits_2_before_solving(trifree, monkeypatch, line, message):
    fail_with(monkeypatch, AssertionError("it began to solve"))
    code, out, err = trifree(f"solve {line} --json")
    assert (code, out) == (2, "")
    assert message in err


@pytest.mark.parametrize("error", [SolverError("it broke"), ZeroDivisionError("it broke")])
def test_a_failure_is_not_taken_for_an_answer(trifree, monkeypatch, error):
    fail_with(monkeypatch, error)
    code, out, err = trifree("solve roads.csv --json")
    assert (code, out, "it broke" in err) == (3, "", True)


def test_ctrl_c_gives_the_best_so_far(trifree, monkeypatch):
    fail_with(monkeypatch, Interrupted(solve(read("roads.csv"))))
    code, out, _ = trifree("solve roads.csv --output out.csv")
    assert (code, "23 (4 edges)" in out, read("out.csv").edge_count) == (130, True, 4)


def test_outputs(trifree):
    assert trifree("solve roads.csv --output out.GraphML --plot p.png").code == 0
    assert read("out.GraphML").multiples.tolist() == [10, 9, 3, 1]
    assert Path("p.png").read_bytes().startswith(b"\x89PNG")
    _, out, err = trifree("solve roads.csv --b 1 --output -")
    assert out.splitlines() == ["source,target,weight,id", "Åre,b,10,0", "c,d,3,3"]
    assert "optimal" in err


def test_plot_without_matplotlib(trifree, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    monkeypatch.delitem(sys.modules, "trifree.plot", raising=False)
    code, _, err = trifree("solve roads.csv --plot p.png")
    assert (code, "trifree[plot]" in err) == (2, True)


def test_labels_cannot_steer_the_terminal(trifree):
    Path("odd.csv").write_text('"\x1b[2Ja\nb",c,1\n')
    assert "\\x1b[2Ja\\nb - c" in trifree("solve odd.csv").out


def test_version(trifree):
    assert trifree("--version") == (0, f"trifree {__version__}\n", "")


def test_as_a_module_on_standard_input_with_a_narrow_encoding(monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    command = [sys.executable, "-m", "trifree", "solve", "-"]
    run = subprocess.run(command, input="Åre,b,0.1\nb,c,0.2\n".encode(), capture_output=True)
    assert (run.returncode, run.stderr) == (0, b"")
    assert b"\\xc5re - b" in run.stdout
    assert b" 0.3 (2 edges)" in run.stdout


def test_even_a_quiet_run_says_its_guesses(trifree):
    Path("km.csv").write_text("Roads\nfrom,to,km\na,b,5\n")
    assert trifree("solve km.csv").err.count("note: km.csv: ") == 2
    assert trifree("solve km.csv --quiet").err.count("note: km.csv: ") == 1
    assert trifree("solve km.csv --quiet --weight km").err == ""


def test_an_empty_answer_says_why(trifree):
    assert "no edge is chosen" in trifree("solve roads.csv --minimize --quiet").out
    assert "--factor" in trifree("solve roads.csv --minimize --quiet").out
    assert "--factor" not in trifree("solve roads.csv --quiet").out
