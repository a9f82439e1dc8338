"""OR-Tools may fail to load, as it does after ``import highspy``."""

import sys

import oracles
import pytest

import trifree
from trifree.methods.auto import tuning
from trifree.methods.auto.relaxation import relaxation


@pytest.fixture(autouse=True)
def broken_or_tools(monkeypatch):
    for name in list(sys.modules):
        if name.startswith("trifree.methods.or_tools."):
            monkeypatch.delitem(sys.modules, name)
        elif name.startswith("ortools."):
            monkeypatch.setitem(sys.modules, name, None)
    monkeypatch.setitem(sys.modules, "ortools", None)


@pytest.mark.parametrize("method", ["lp", "mip"])
def test_the_methods_that_need_it_name_the_cause(method):
    with pytest.raises(trifree.SolverError, match=r"needs OR-Tools.*ortools"):
        trifree.solve([(0, 1)], method=method)


@pytest.mark.slow
def test_auto_finishes_by_its_own_branching(monkeypatch):
    """Without swaps and with no wait for a certificate, most gaps would go to OR-Tools."""
    monkeypatch.setattr(relaxation, "omit_costliest", lambda *_: None)
    monkeypatch.setattr(tuning, "LONG_WORK", 0)
    solvers = set()
    for seed in range(400):
        problem = oracles.random_problem(seed)
        result = trifree.solve(**problem)
        assert result.weight == oracles.brute_force(**problem)
        assert result.status == ("infeasible" if result.weight is None else "optimal")
        solvers.update(result.stats.solvers)
    assert solvers == {"blossom", "branching"}
