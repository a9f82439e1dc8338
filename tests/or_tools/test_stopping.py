"""Limits, interrupts, failures and noise, and the habits of OR-Tools that they rest on."""

import itertools
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from trifree.arguments import build_problem
from trifree.errors import SolverError
from trifree.methods.common.turns import to_the_end
from trifree.methods.linear.model import Model
from trifree.methods.lp import solve_lp
from trifree.methods.mip import solve_mip
from trifree.methods.or_tools import glop, scip
from trifree.methods.or_tools.branch_and_cut import BranchAndCut
from trifree.methods.or_tools.kernels import solve_on_edges
from trifree.tracking.clock import Clock, OutOfTime
from trifree.tracking.state import SolveState


def scip_on_all_edges(state):
    solve_on_edges(state, np.arange(state.problem.graph.edge_count))


def geometric(size, seed=0):
    points = np.random.default_rng(seed).integers(0, 1000, (size, 2))
    distances = np.abs(points[:, None] - points).sum(axis=2)
    near = {tuple(sorted((u, int(v)))) for u in range(size) for v in distances[u].argsort()[1:8]}
    rows = [(u, v, int(distances[u, v])) for u, v in sorted(near)]
    return build_problem(rows, 2, factor=True, maximize=False)


def in_callback(state, action):
    """Act the first time that SCIP's callback separates."""
    tick = state.tick

    def acting_tick():
        if state.clock.current == "separation" and workers():
            state.tick = tick
            action()
        tick()

    state.tick = acting_tick


def workers():
    return [thread for thread in threading.enumerate() if thread.name == "trifree-or-tools"]


def solve_directly(state):
    """SCIP on the state itself, rather than on one for each part."""
    edges = np.arange(state.problem.graph.edge_count)
    model = Model(state.problem, edges, np.empty((0, 3), int))
    to_the_end(BranchAndCut(state, model, None, scip.Settings()).solve())


def assert_workers_end():
    for thread in workers():
        thread.join(30)
    assert not workers()


def test_an_exception_in_the_callback_arrives_as_itself():
    state, error = SolveState(geometric(60)), LookupError("from the listener")

    def fail():
        raise error

    in_callback(state, fail)
    with pytest.raises(LookupError) as caught:
        solve_directly(state)
    assert caught.value is error
    assert not state.is_settled
    assert_workers_end()


def test_ctrl_c_during_the_solve_raises_keyboard_interrupt():
    state = SolveState(geometric(60))
    in_callback(state, lambda: signal.raise_signal(signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        solve_directly(state)
    assert_workers_end()


@pytest.mark.parametrize("method", [solve_lp, solve_mip])
def test_a_limit_at_any_moment_leaves_a_valid_state(method):
    class CountingClock(Clock):
        """Each look at it takes an hour, so the solvers' own limits stay far away."""

        def __init__(self, looks):
            super().__init__(3600 * looks)
            self.looks = itertools.count()

        @property
        def elapsed(self):
            return 3600 * next(self.looks)

        remaining = 3600

    whole = SolveState(geometric(60), CountingClock(10**9))
    method(whole)
    for looks in np.linspace(0, 0.7 * next(whole.clock.looks), 12):
        state = SolveState(whole.problem, CountingClock(looks))
        with pytest.raises(OutOfTime):
            method(state)
        assert state.bound <= whole.best_cost <= state.best_cost
    assert_workers_end()


def test_the_listener_is_called_in_the_calling_thread():
    threads = set()
    state = SolveState(geometric(60), notify=lambda _: threads.add(threading.current_thread()))
    scip_on_all_edges(state)
    assert threads == {threading.current_thread()}


def test_a_failure_in_or_tools_is_a_solver_error_and_reaches_stderr(monkeypatch, capfd):
    parameters = scip._parameters(scip.Settings(), False)
    parameters.gscip.int_params["no/such/parameter"] = 1
    monkeypatch.setattr(scip, "_parameters", lambda *_: parameters)
    with pytest.raises(SolverError, match="INVALID_ARGUMENT"):
        scip_on_all_edges(SolveState(geometric(20)))
    assert "ERROR: parameter <no/such/parameter> unknown" in capfd.readouterr().err


def test_a_solver_that_gives_up_is_an_error_not_a_result(monkeypatch):
    parameters = glop._parameters(False, most_pivots=1)
    monkeypatch.setattr(glop, "_parameters", lambda *_: parameters)
    with pytest.raises(SolverError, match="GLOP ended with"):
        solve_lp(SolveState(geometric(20)))


def test_threads_solve_at_once_and_in_silence(capfd):
    def cost(method):
        state = SolveState(geometric(60))
        method(state)
        return state.best_cost

    with ThreadPoolExecutor(4) as pool:
        assert (
            len(set(pool.map(cost, [solve_mip, scip_on_all_edges, solve_lp, scip_on_all_edges])))
            == 1
        )
    assert capfd.readouterr() == ("", "")


@pytest.mark.slow
def test_a_process_that_stops_scip_exits_cleanly():
    script = (
        "import numpy, trifree\n"
        "points = numpy.random.default_rng(0).integers(0, 10**4, (2000, 2))\n"
        "def stop(progress):\n"
        "    if progress.phase == 'mip': raise SystemExit(7)\n"
        "graph = trifree.from_points(points)\n"
        "trifree.solve(graph, factor=True, maximize=False, method='mip', progress=stop)\n"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=False)
    assert (done.returncode, done.stdout, done.stderr) == (7, b"", b"")


def test_glop_starts_from_the_basis_that_it_is_given(monkeypatch):
    state, pivots, run_job = SolveState(geometric(60)), [], glop.job_in_turns

    def counting(*arguments):
        result = yield from run_job(*arguments)
        pivots.append(result.solve_stats.simplex_iterations)
        return result

    monkeypatch.setattr(glop, "job_in_turns", counting)
    edges = np.arange(state.problem.graph.edge_count)
    program = Model(state.problem, edges, np.empty((0, 3), int)).program()
    costs = state.problem.costs(edges).astype(float)
    glop.minimize(state, program, costs, glop.minimize(state, program, costs, None).basis)
    assert pivots[0] > 0 == pivots[1]
