"""Moving the gadgets: on the whole graph, in windows, and in search trees that start again."""

import families
import numpy as np
import oracles
import pytest

import trifree
from trifree.methods.auto import branching, tuning
from trifree.methods.auto.relaxation import GadgetRelaxation, penalties

LEAST_FACTOR = {"factor": True, "maximize": False}


def certified(tmp_path, graph, **problem):
    """A result whose certificate proves it optimal from a file, with no help from OR-Tools."""
    result = trifree.solve(graph, **problem)
    result.certificate.save(tmp_path / "proof.json")
    assert trifree.verify(graph, tmp_path / "proof.json", **problem).claim == "optimal"
    assert {"lp", "mip"}.isdisjoint(result.stats.solvers)
    return result


def count_calls(monkeypatch, owner, name):
    calls, function = [], getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *given: calls.append(given[1:]) or function(*given))
    return calls


@pytest.mark.parametrize("count", [19, 48, 49, 50, 101, 1500])
def test_moves_alone_prove_a_row_of_points(tmp_path, count):
    """A cycle on k points in a row costs at least 2(k - 1), so as many 4-cycles as fit are best."""
    places = np.random.default_rng(count).permutation(count)
    graph = trifree.from_points([(100 * x, 0) for x in places.tolist()], "EUC_2D")
    result = certified(tmp_path, graph, **LEAST_FACTOR)
    assert (result.weight, result.stats.solvers) == (200 * (count - count // 4), ["blossom"])


@pytest.mark.parametrize("seed", range(3))
def test_many_rows_are_proved_at_once(tmp_path, seed):
    graph = trifree.from_points(families.rows(1000, np.random.default_rng(seed)), "EUC_2D")
    assert certified(tmp_path, graph, **LEAST_FACTOR).weight == 20 * 20 * (50 - 50 // 4)


@pytest.mark.parametrize("extra", [0, 0.1, 0.3])
def test_moves_alone_prove_glued_cliques(tmp_path, extra):
    graph = families.glued_cliques(4000, np.random.default_rng(1), extra=extra)
    assert certified(tmp_path, graph).stats.solvers == ["blossom"]


@pytest.mark.parametrize("family", families.UNWEIGHTED.values(), ids=families.UNWEIGHTED)
def test_unweighted_graphs_agree_with_a_mip(family):
    for seed in range(5):
        pairs = family(60, np.random.default_rng(seed))
        rows, b = [(u, v, 1) for u, v in pairs.tolist()], [2] * (pairs.max() + 1)
        optimum = oracles.plain_mip(graph=rows, b=b, triangles="all", factor=False, maximize=True)
        result = trifree.solve(pairs)
        assert (result.weight, result.certified) == (optimum, True), seed


@pytest.mark.slow
def test_a_grid_of_rows_needs_its_gadgets_repacked(monkeypatch):
    """Between two crossings lie five points, for which no family is tight without a penalty.

    The order of the points decides whether the best family is met, so several are tried.
    """
    points = [(100 * x, 100 * y) for x in range(25) for y in range(25) if 0 in (x % 6, y % 6)]

    def give_up(recorder):
        raise KeyboardInterrupt

    def ends_in_the_first_tree(seed):
        graph = trifree.from_points(np.random.default_rng(seed).permutation(points), "EUC_2D")
        try:
            result = trifree.solve(graph, **LEAST_FACTOR)
        except trifree.Interrupted:
            return False
        assert (result.weight, result.certified) == (24_715, True)
        return True

    monkeypatch.setattr(branching._Recorder, "give_back_room", give_up)
    assert sum(map(ends_in_the_first_tree, range(8))) >= 3
    monkeypatch.setattr(penalties, "repack", lambda *arguments: False)
    assert not any(map(ends_in_the_first_tree, range(3)))


def test_the_moves_are_the_same_on_every_run():
    graph = trifree.from_points(families.segments(600, np.random.default_rng(0)), "EUC_2D")
    one, other = (trifree.solve(graph, **LEAST_FACTOR, threads=count) for count in (1, 2))
    assert "moves" in one.stats.seconds
    assert one.certificate == other.certificate


def conflicting_problems(count):
    """With all kinds of limits, and mostly b = 2."""
    for seed in range(count):
        make = (oracles.random_near_problem, oracles.random_tied_problem)[seed % 3 == 0]
        problem = make(seed, 40) | {"triangles": "all"}
        problem.pop("triangle_edges", None)
        yield seed, oracles.with_limits(problem, seed) if seed % 2 else problem


def small_crowd(seed):
    """Doubled edges keep Mantel's theorem from settling it."""
    rng, pairs = np.random.default_rng(seed), [(u, v) for v in range(5) for u in range(v)]
    rows = [(u, v, int(rng.integers(20, 23))) for u, v in [*pairs, (0, 1), (1, 2)]]
    return {"graph": rows, "b": [3] * 5, "triangles": "all", "factor": False, "maximize": True}


def assert_all_agree_with_a_mip(problems):
    for seed, problem in problems:
        result = trifree.solve(**problem, exact=True)
        assert (result.weight, result.certified) == (oracles.plain_mip(**problem), True), seed


@pytest.mark.slow
def test_windows_change_no_optimum(monkeypatch):
    """Windows so small foresee little, and some hold no solution at all."""
    settings = {"WINDOW_PER_CONFLICT": 4, "LARGEST_WINDOW": 9}
    for name, value in (settings | {"FEW_DISTINCT_COSTS": 0}).items():
        monkeypatch.setattr(tuning, name, value)
    adoptions = count_calls(monkeypatch, GadgetRelaxation, "adopt")
    assert_all_agree_with_a_mip(conflicting_problems(90))
    assert len(adoptions) >= 20


def test_a_large_graph_is_tightened_in_windows(tmp_path, monkeypatch):
    graph = trifree.from_points(families.uniform(12_000, np.random.default_rng(2)), "EUC_2D")
    adoptions = count_calls(monkeypatch, GadgetRelaxation, "adopt")
    certified(tmp_path, graph, **LEAST_FACTOR)
    assert 0 < max(part.problem.graph.vertex_count for part, _ in adoptions) < 6000


@pytest.mark.slow
def test_a_tree_that_starts_again_still_gives_a_certificate(monkeypatch):
    monkeypatch.setattr(tuning, "FIRST_NODE_LIMIT", 1)
    given_up = count_calls(monkeypatch, branching._Recorder, "give_back_room")
    crowds = ((seed, small_crowd(seed)) for seed in range(14))
    assert_all_agree_with_a_mip([*conflicting_problems(20), *crowds])
    assert len(given_up) >= 10


def test_a_tree_that_is_given_up_leaves_its_room_in_the_certificate(monkeypatch):
    monkeypatch.setattr(tuning, "FIRST_NODE_LIMIT", 1)
    rooms, tree = [], branching.BranchAndBound

    def recording(root):
        rooms.append((root.state.policy.free_steps, root.state.policy.free_bytes))
        return tree(root)

    monkeypatch.setattr(branching, "BranchAndBound", recording)
    assert trifree.solve(**small_crowd(0), exact=True).certified
    assert len(rooms) > 1
    assert len(set(rooms)) == 1


@pytest.mark.slow
@pytest.mark.parametrize(("name", "optimum"), [("fl1577", 19_491), ("fl3795", 26_165)])
@pytest.mark.parametrize("mirror", [1, -1])
def test_reference_circuit_boards(tmp_path, shared_data, name, optimum, mirror):
    points = trifree.read(shared_data / "tsplib" / f"{name}.tsp").coordinates * [mirror, 1]
    graph = trifree.from_points(np.random.default_rng(0).permutation(points), "EUC_2D")
    assert certified(tmp_path, graph, **LEAST_FACTOR).weight == optimum
