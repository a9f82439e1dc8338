"""Run every example in the README, the docs, the docstrings and examples/."""

import doctest
import inspect
import re
import runpy
import shlex
import shutil
import subprocess
import sys
import typing
from itertools import combinations
from pathlib import Path

import networkx as nx
import pytest

import trifree
import trifree.plot
import trifree.reductions
import trifree.separation

ROOT = Path(__file__).parents[1]
PAGES = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


@pytest.fixture(autouse=True)
def scratch_copy(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "Agg")


def blocks(page):
    return re.findall(r"^```(python|pycon|console)\n(.*?)^```", page.read_text(), re.M | re.S)


def run_session(text, names, title):
    test = doctest.DocTestParser().get_doctest(text, names, title, None, 0)
    assert doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False).failed == 0
    names.update(test.globs)


def run_commands(text):
    for command, shown in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", text, re.M):
        done = subprocess.run(
            [sys.executable, "-u", "-m", *shlex.split(command)],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        assert done.returncode == 0, done.stdout
        assert doctest.OutputChecker().check_output(shown or "...", done.stdout, FLAGS), done.stdout


def marked(page):
    return pytest.param(page, marks=pytest.mark.slow if page.stem == "command-line" else ())


@pytest.mark.parametrize("page", [marked(p) for p in PAGES if blocks(p)], ids=lambda p: p.name)
def test_page(page):
    names = {}
    for language, text in blocks(page):
        if language == "python":
            exec(text, names)
        elif language == "pycon":
            run_session(text, names, page.name)
        else:
            run_commands(text)


PUBLIC = {
    name: getattr(module, name)
    for module in (trifree, trifree.plot, trifree.reductions, trifree.separation)
    for name in module.__all__
}


@pytest.mark.parametrize("name", [name for name in PUBLIC if inspect.isfunction(PUBLIC[name])])
def test_each_public_function_has_an_example_that_runs(name):
    assert ">>> " in PUBLIC[name].__doc__
    run_session(PUBLIC[name].__doc__, dict(PUBLIC), name)


@pytest.mark.parametrize("name", ["solutions", "verify", "validate", "formulate", "solve_many"])
def test_a_type_checker_is_shown_the_keywords_of_solve(name):
    *named, others = inspect.signature(PUBLIC[name]).parameters.values()
    shown, own = (
        typing.get_args(others.annotation)[0].__annotations__,
        trifree.solve.__annotations__,
    )
    assert shown.items() <= own.items()
    of_a_run = {"lazy", "method", "time_limit", "progress", "exact", "threads"}
    lacking = own.keys() - {*shown, *(x.name for x in named), "graph", "return"}
    assert lacking <= (set() if name.startswith("sol") else of_a_run)


@pytest.mark.parametrize(
    ("script", "shown"),
    [
        ("tsp_bound.py", "proved: the solution of weight 5581 is optimal"),
        ("edge_cover.py", "10 edges"),
        ("pairing.py", "weight     38.5"),
        pytest.param("tour.py", "cycles     1, of length 60", marks=pytest.mark.slow),
        pytest.param("depots.py", "weight     5704", marks=pytest.mark.slow),
    ],
)
def test_example(script, shown):
    assert shown in subprocess.check_output([sys.executable, f"examples/{script}"], text=True)


@pytest.mark.slow
def test_the_postman_walks_as_far_as_by_matching_shortest_paths():
    names, town = runpy.run_path("examples/postman.py"), nx.Graph()
    town.add_weighted_edges_from(names["streets"])
    far = dict(nx.all_pairs_dijkstra_path_length(town))
    pairs = nx.Graph((u, v, {"weight": far[u][v]}) for u, v in combinations(names["odd"], 2))
    assert names["join"].weight == sum(far[u][v] for u, v in nx.min_weight_matching(pairs))
    assert Path("postman.png").exists()


@pytest.mark.slow
def test_the_edge_cover_is_as_small_as_brute_force_finds():
    smallest_cover = runpy.run_path("examples/edge_cover.py")["smallest_cover"]

    def is_cover(graph, edges):
        cover = nx.Graph(list(edges))
        covers = len(cover) == len(graph) and min(dict(cover.degree).values()) >= 2
        return covers and min(map(len, nx.connected_components(cover))) > 3

    graphs = [g for g in nx.graph_atlas_g()[8:] if g.size() <= 11 and is_cover(g, g.edges)]
    assert len(graphs) > 200
    for graph in graphs:
        edges = smallest_cover(graph).edges
        assert is_cover(graph, edges)
        assert all(graph.has_edge(*edge) for edge in edges)
        assert not any(
            is_cover(graph, fewer) for fewer in combinations(graph.edges, len(edges) - 1)
        )


@pytest.mark.slow
def test_the_cuts_of_the_own_model_raise_its_bound():
    out = subprocess.check_output([sys.executable, "examples/own_model.py"], text=True)
    first, *_, last = re.findall(r"bound (\S+), violated cuts: (\d+)", out)
    assert int(first[1]) > 0 == int(last[1])
    assert float(first[0]) < float(last[0])


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def test_the_reference_names_everything_public():
    reference = (ROOT / "docs" / "api.md").read_text()
    assert [name for name in trifree.__all__ if f"`{name}" not in reference] == []
