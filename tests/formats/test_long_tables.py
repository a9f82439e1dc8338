"""The quick reader of long tables gives what the general one gives, or leaves the table to it."""

import math
import random
import warnings

import pytest

from trifree import InputError
from trifree.formats.tables import long_table

COUNT = 2600
LABELS = {"numbers": str, "sparse": lambda v: str(v * 10**12), "words": "Å{}".format}
WEIGHTS = {
    "whole": lambda rng: str(rng.randint(-50, 50)),
    "floats": lambda rng: repr(rng.uniform(-1, 1) * 10.0 ** rng.randint(-30, 3)),
}
LAST_ROWS = [
    *("007,7,1", "+7,7,1", "-0,0,1", "-3,7,1", "7.0,8,1", "1e2,7,1", "7 , 8 ,1", "NA,null,1"),
    *("x,7,0.5", '"a,b",7,1', '"a\nb",7,1', "True,False,1", "a\u2003,7,1", f"{2**64},7,1"),
    *("1,2", "1,2,3,4", "1,,3", "1,2,", "1,2,nan", "1,2,inf", '1,2,"1,200.5"', f"1,2,{10**16}"),
    *("\n1,2,x", "# remark", "source,target,weight", "Total,,5", "Total,4,5", '"1,2,3', ",,"),
]


def rows(label=str, weight=WEIGHTS["whole"]):
    rng = random.Random(0)
    return [
        (label(rng.randrange(900)), label(rng.randrange(900)), weight(rng)) for _ in range(COUNT)
    ]


@pytest.fixture
def both_ways(read, monkeypatch):
    """Requires the same outcome of both readers, and returns whether the quick one got through."""
    monkeypatch.setattr(long_table, "_PIECE", 9000)
    cells, loaded = long_table.LongTable.edge_cells, []
    monkeypatch.setattr(
        long_table.LongTable, "edge_cells", lambda *args: loaded.append(cells(*args)) or loaded[-1]
    )

    def outcome(text, least):
        monkeypatch.setattr(long_table, "_LEAST_CHARACTERS", least)
        with warnings.catch_warnings(record=True, action="always") as caught:
            try:
                graph = read(text)
            except InputError as error:
                return str(error)
        values = graph.values(graph.endpoints[:, 0].argsort())
        said = [str(warning.message) for warning in caught]
        return graph.labels, graph.endpoints.tolist(), values, graph.unit, said

    def compare(text):
        assert outcome(text, 0) == outcome(text, math.inf)
        return bool(loaded)

    return compare


@pytest.mark.parametrize("label", LABELS)
@pytest.mark.parametrize("weight", WEIGHTS)
@pytest.mark.parametrize(
    ("head", "row"),
    [
        ("source,target,weight\n", "{0},{1},{2}"),
        ("Roads\n\ncost;to;from\n", '{3};"{1}";"{0}"'),
        ("# remark\n", " {0}\t {1} {2}"),
        ("u\tv\n", "{0}\t{1}"),
    ],
)
def test_regular_tables_take_the_quick_way(both_ways, label, weight, head, row):
    lines = (row.format(*r, r[2].replace(".", ",")) for r in rows(LABELS[label], WEIGHTS[weight]))
    assert both_ways(head + "\n".join(lines))


def test_a_count_line_counts_the_unread_rows_too(both_ways):
    assert both_ways(f"1000 {COUNT}\n" + "".join(f"{u} {v} {w}\n" for u, v, w in rows()))


@pytest.mark.slow
@pytest.mark.parametrize("label", ["numbers", "words"])
def test_an_odd_last_row_is_read_alike(both_ways, label):
    text = "source,target,weight\n" + "".join(f"{u},{v},{w}\n" for u, v, w in rows(LABELS[label]))
    for last in LAST_ROWS:
        both_ways(f"{text}{last}\n")
