import csv
import io
import json

import networkx as nx
import numpy as np
import pytest

from trifree.arguments.convert import as_graph
from trifree.formats.writing import as_csv, as_graphml, as_json

IDS = np.array([0, 2])
ROWS = [("Åre", 'a, "b" <&>', 0.1), ("x", "y", 5), ("line\nbreak", "Åre", -2)]


@pytest.mark.parametrize("write", [as_csv, as_graphml])
def test_what_is_written_reads_back(edges, write):
    assert edges(write(as_graph(ROWS), IDS)) == [ROWS[0], ROWS[2]]


def test_json_holds_one_record_for_each_edge():
    assert json.loads(as_json(as_graph(ROWS), IDS[1:])) == [
        {"source": "line\nbreak", "target": "Åre", "weight": -2, "id": 2}
    ]


@pytest.mark.parametrize("label", ["=1+1", "+a", "-a", "@a", "\t=a", " =a", "-1+2"])
def test_formulas_stay_text(label):
    _, row = csv.reader(io.StringIO(as_csv(as_graph([(label, "-5", -3)]), IDS[:1])))
    assert row == ["'" + label, "-5", "-3", "0"]


def test_control_characters_leave_graphml_valid_and_labels_distinct():
    text = as_graphml(as_graph([("a\x1b", "a\\x1b", 3)]), IDS[:1])
    assert list(nx.parse_graphml(text).edges(data="weight")) == [("a\\x1b", "a\\x1b'", 3)]
