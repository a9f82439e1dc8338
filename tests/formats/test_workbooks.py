import io
import sys

import openpyxl
import pytest

from trifree import InputError, InputWarning
from trifree.formats.tables.vertex_lists import read_degrees

ROADS = [["Roads"], [], [None, "from", "to", "cost"], [None, 1, "a,b", 0.1], [None, "007", 2.0, 3]]
ROWS = [("1", "a,b", 0.1), ("007", "2", 3)]


def workbook(**sheets):
    book = openpyxl.Workbook()  # Its first sheet stays empty.
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(data := io.BytesIO())
    return data.getvalue()


@pytest.mark.filterwarnings("error")
def test_a_sheet_is_a_table(edges, read, saved):
    assert edges(workbook(roads=ROADS)) == ROWS
    matrix = [[None, "a", "b"], ["a", 0, 1.234], ["b", 1.234, 0]]
    graph = read(workbook(km=matrix))
    assert edges(workbook(km=matrix)) == [("a", "b", 1.234)]
    assert read_degrees(saved(workbook(b=[["a", 1], ["b", 0]])), graph) == {"a": 1, "b": 0}


def test_one_of_several_sheets_is_chosen_aloud(edges):
    data = workbook(roads=ROADS, rails=[["x", "y", 4]])
    with pytest.warns(InputWarning, match="'roads'.*--sheet"):
        assert edges(data) == ROWS
    assert edges(data, sheet="rails") == edges(data, sheet=3) == [("x", "y", 4)]
    with pytest.raises(InputError, match="no sheet 'ferries'"):
        edges(data, sheet="ferries")


def test_faults_are_named(read, monkeypatch):
    with pytest.raises(InputError, match="line 6: '#ERROR!'"):
        read(workbook(roads=[*ROADS, [None, "a", "b", "#DIV/0!"]]))
    with pytest.raises(InputError, match="damaged"):
        read(workbook(roads=ROADS)[:-30])
    data = workbook(roads=ROADS)
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(InputError, match=r"trifree\[excel\]"):
        read(data)
