"""The forms of a constraint, its exact numbers, and what is refused."""

from decimal import Decimal
from fractions import Fraction

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.optimize import LinearConstraint

import trifree
from trifree import Constraint
from trifree.arguments import build_problem, side_constraints

# The heaviest matchings are ab + cd (17), bc + ad (9) and ac (7).
ROWS = [("a", "b", 9), ("b", "c", 8), ("a", "c", 7), ("c", "d", 8), ("d", "a", 1)]
COSTS = [5, 1, 1, 5, 1]
TABLE = pd.DataFrame(ROWS, columns=["source", "target", "weight"]).assign(cost=COSTS)
NETWORK = nx.from_pandas_edgelist(TABLE, edge_attr=True)
METHODS = pytest.mark.parametrize("method", ["auto", "lp", "mip"])


@METHODS
@pytest.mark.parametrize(
    ("graph", "constraint"),
    [
        (TABLE, Constraint("cost", upper=4)),
        (NETWORK, Constraint("cost", upper=4.5)),
        (igraph.Graph.DataFrame(TABLE, directed=False, use_vids=False), Constraint("cost", 0, 4)),
        (TABLE.assign(cheap=TABLE.cost < 2), Constraint("cheap", lower=1)),
        (ROWS, Constraint([("b", "a"), 3, ("a", "b")], upper=0)),
        (ROWS, Constraint((edge for edge in [1, 2, 4]), lower=1)),
        (NETWORK, Constraint(NETWORK.subgraph("bc").edges, 1, 1)),
        (ROWS, Constraint({("a", "b"): -3, 3: -3, ("c", "b"): 1}, lower=0, upper=2)),
        (ROWS, LinearConstraint(COSTS, ub=4)),
        (ROWS, LinearConstraint(sparse.coo_array([COSTS, 5 * [0]]), [2, -1], [4, np.inf])),
    ],
)
def test_each_form(graph, constraint, method):
    result = trifree.solve(graph, 1, constraints=[constraint], method=method)
    assert result.status == "optimal"
    assert set(map(frozenset, result.edges)) == {frozenset("bc"), frozenset("ad")}
    assert trifree.verify(graph, result, 1, constraints=constraint).weight == 9


@METHODS
@pytest.mark.parametrize(
    ("one", "other", "limit", "fits"),
    [
        (0.1, 0.2, 0.3, True),
        (np.float32(0.1), np.float32(0.2), 0.3, True),
        (0.1, 0.2, 0.29999999999999993, False),
        (0.1 + 0.2, 0.7, 1, False),
        (Decimal("0.5"), Decimal("0.5" + 30 * "0" + "1"), 1, False),
        (Fraction(1, 3), Fraction(2, 3), 1, True),
        (10**30, 10**30 + 1, 2 * 10**30, False),
        (10**30, 10**30 + 1, 2 * 10**30 + 1, True),
        (1, 1e-200, 1, False),
    ],
)
def test_every_digit_counts(one, other, limit, fits, method):
    budget = Constraint({0: one, 3: other}, upper=limit)
    result = trifree.solve(ROWS, 1, constraints=[budget], method=method)
    assert (result.status, result.weight) == ("optimal", 17 if fits else 9)
    if not fits:
        with pytest.raises(trifree.InputError, match=r"violate constraints\[0\]"):
            trifree.validate(ROWS, [0, 3], 1, constraints=[budget])


@pytest.mark.parametrize(
    ("graph", "constraint", "message"),
    [
        (ROWS, Constraint([("b", "d")], 1), r"\[1\]: terms\[0\]: the graph has no edge \('b', 'd'"),
        (ROWS, Constraint({("b", "x"): 1}, 1, name="quota"), "constraint 'quota'.*no vertex 'x'"),
        (ROWS, Constraint([5], 1), r"constraints\[1\].*there is no edge 5"),
        (ROWS, Constraint({1: np.nan}, 1), r"\[1\], edge 1 \('b', 'c'\): the coefficient nan is"),
        (ROWS, Constraint({1: "2"}, 1), "coefficient '2' is not a number"),
        (ROWS, Constraint([1], np.nan), r"\[1\]: the lower limit nan is not finite"),
        (ROWS, Constraint([1], np.inf), "the lower limit inf is not finite"),
        (ROWS, Constraint([1], 2, 1), r"\[1\]: lower, 2, is above upper, 1"),
        (ROWS, Constraint([1]), r"\[1\] has no limit"),
        (ROWS, Constraint({("a", "b"): 1, ("b", "a"): 1}, 1), "two coefficients for edge 0"),
        (ROWS, Constraint([4, 1, 1, 4, 1], upper=4), "look like coefficients"),
        (ROWS, Constraint(pd.Series([1, 2]), upper=4), "look like coefficients"),
        (ROWS, Constraint(7, upper=4), "must be a list of edges"),
        (ROWS, Constraint("cost", upper=4), "'cost' names no column"),
        (TABLE, Constraint("price", upper=4), "no single attribute or column 'price'"),
        (NETWORK, Constraint("price", upper=4), "no single attribute or column 'price'"),
        (TABLE.assign(cost=[1, 1, None, 1, 1]), Constraint("cost", 1), "edge 2 .*nan"),
        (nx.Graph([(0, 1, {"cost": 1}), (1, 2)]), Constraint("cost", 1), r"\(1, 2\).*None"),
        (ROWS, LinearConstraint([1, 2], 1), r"\[1\] has 2 columns, but the graph has 5"),
        (ROWS, LinearConstraint(np.eye(5), [0, 0, 3, 0, 0], 1), r"row 2 of constraints\[1\]: low"),
        (ROWS, LinearConstraint([0, np.inf, 0, 0, 0], 1), "coefficient inf is not finite"),
        (ROWS, ("cost", 4), r"constraints\[1\] must be a trifree.Constraint"),
    ],
)
def test_bad_input_names_the_constraint(graph, constraint, message):
    with pytest.raises(trifree.InputError, match=message):
        trifree.solve(graph, constraints=[Constraint([0], upper=1), constraint])


@pytest.mark.parametrize("argument", [{"constraints": Constraint([0], 1)}, {"lazy": print}])
def test_too_large_a_graph_is_refused_at_once(argument):
    with pytest.raises(
        trifree.InputError, match="too many for constraints: the limit is 5,000,000"
    ):
        trifree.solve(trifree.from_points(np.eye(4000, 2)), **argument)


def test_no_constraints_change_nothing():
    assert trifree.solve(ROWS, constraints=[]).certificate == trifree.solve(ROWS).certificate


@pytest.mark.slow
def test_a_batch_reads_each_graph_s_own_column():
    tables = [TABLE, TABLE.assign(cost=1)]
    results = trifree.solve_many(tables, 1, constraints=iter([Constraint("cost", upper=4)]))
    assert [result.weight for result in results] == [9, 17]


@pytest.mark.parametrize(
    ("values", "limit"),
    [(np.int8([100, 100]), 199), (np.array([True, True]), 1), (np.full(2, 2**62), 9e18)],
)
def test_repeated_entries_add_up_exactly(values, limit):
    matrix = sparse.coo_array((values, ([0, 0], [0, 0])), shape=(1, 5))
    assert trifree.solve(ROWS, 1, constraints=LinearConstraint(matrix, ub=limit)).weight == 9


def test_a_matrix_is_read_as_a_whole_and_gives_the_rows_of_its_constraints(monkeypatch):
    rng = np.random.default_rng(0)
    matrix = rng.integers(-4, 5, (60, 5)) * rng.choice([0, 0.1, 6, np.pi, 1e-9, 10**10], (60, 1))
    lower, upper = np.sort(rng.normal(size=(2, 60)) * np.abs(matrix).max(axis=1), axis=0)
    singly = [
        Constraint(dict(enumerate(x)), *ends) for x, *ends in zip(matrix, lower, upper, strict=True)
    ]
    expected = build_problem(ROWS, 1, constraints=singly).side
    calls, read = [], side_constraints.exact_multiples_of
    monkeypatch.setattr(
        side_constraints, "exact_multiples_of", lambda *given: calls.append(1) or read(*given)
    )
    whole = build_problem(ROWS, 1, constraints=LinearConstraint(matrix, lower, upper)).side
    assert len(calls) == 1
    assert (whole.matrix != expected.matrix).nnz == 0
    assert whole.lower.tolist() == expected.lower.tolist()


BOTH_WAYS = pd.DataFrame({"source": [*"abcd"], "target": [*"badc"], "weight": [5, 5, 4, 4]})


@pytest.mark.filterwarnings("ignore::trifree.InputWarning")
@pytest.mark.parametrize(
    ("arguments", "edge_ids"),
    [
        ({"forbidden_edges": [1]}, (2,)),
        ({"required_edges": [3, 2], "cardinality": 1}, (2,)),
        ({"constraints": Constraint([1], lower=1)}, (0, 2)),
        ({"constraints": Constraint([0, 1], upper=1)}, (0, 2)),
        ({"constraints": Constraint("weight", upper=8)}, (0,)),
        ({"constraints": Constraint(dict(enumerate([3, 3, 2, 2])), upper=3)}, (0,)),
        ({"constraints": LinearConstraint([0, 1, 0, 0], ub=0)}, (2,)),
        ({"lazy": lambda edges: Constraint([3], upper=0)}, (0,)),
    ],
)
def test_the_id_of_a_mirrored_row_names_its_edge(arguments, edge_ids):
    assert trifree.solve(BOTH_WAYS, 1, **arguments).edge_ids == edge_ids
    assert trifree.validate(BOTH_WAYS, [1, 3], 1) == 9


@pytest.mark.filterwarnings("ignore::trifree.InputWarning")
@pytest.mark.parametrize(
    "constraint",
    [Constraint("toll", 1), Constraint({0: 1, 1: 2}, 1), LinearConstraint([1, 2, 0, 0], 1)],
)
def test_mirrored_rows_that_disagree_are_refused(constraint):
    with pytest.raises(trifree.InputError, match=r"edge 0 \('a', 'b'\), whose two mirrored rows"):
        trifree.solve(BOTH_WAYS.assign(toll=[0, 7, 1, 1]), 1, constraints=constraint)
