"""Readers keep to the limits of docs/limits.md, whatever the format."""

import openpyxl
import pytest

import trifree


@pytest.mark.parametrize(
    "text", ["p edge 3 50000001\n", "%%MatrixMarket matrix coordinate real general\n3 3 50000001\n"]
)
def test_a_header_may_not_promise_too_many_edges(tmp_path, text):
    (tmp_path / "graph").write_text(text)
    with pytest.raises(trifree.InputError, match="the limit of 50,000,000"):
        trifree.read(tmp_path / "graph")


def test_a_workbook_s_large_float_is_no_integer_beyond_the_limit(tmp_path):
    book = openpyxl.Workbook()
    for row in (["source", "target", "weight"], ["a", "b", 1e16], ["c", "d", 0.5]):
        book.active.append(row)
    book.save(tmp_path / "edges.xlsx")
    assert trifree.validate(trifree.read(tmp_path / "edges.xlsx"), [0]) == 1e16
