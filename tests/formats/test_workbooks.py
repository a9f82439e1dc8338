import io
import sys
import zipfile

import openpyxl
import pytest
from openpyxl.xml.constants import SHEET_MAIN_NS

from trifree import InputError, InputWarning
from trifree.formats.lists.degrees import read_degrees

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


def edited(rows="", strings=None, settings=None):
    """A sheet with a header and one edge, and then more rows in XML."""
    source = zipfile.ZipFile(io.BytesIO(workbook(roads=[["from", "to", "cost"], ["a", "b", 1]])))
    parts = {name: source.read(name).decode() for name in source.namelist()}
    sheet = "xl/worksheets/sheet2.xml"
    parts[sheet] = parts[sheet].replace("</sheetData>", f"{rows}</sheetData>")
    if settings is not None:
        parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace('fullCalcOnLoad="1"', settings)
    if strings:
        kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
        entry = f'<Override PartName="/xl/strings.xml" ContentType="{kind}"/>'
        parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace("<Ov", f"{entry}<Ov", 1)
        parts["xl/strings.xml"] = f'<sst xmlns="{SHEET_MAIN_NS}"><si><t>{strings}</t></si></sst>'
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return data.getvalue()


def test_a_formula_counts_only_with_its_value(edges):
    row = "<row><c><v>7</v></c><c><v>8</v></c><c><f>2*50</f>{}</c>{}</row>".format
    blank = '<c t="str"><f>""</f><v></v></c>'
    assert edges(edited(row("<v>100</v>", blank)))[1] == ("7", "8", 100)
    assert edges(edited(row("<v>0</v>", ""), settings=""))[1] == ("7", "8", 0)
    for stored in ("", "<v/>", "<v>0</v>"):
        with pytest.raises(InputError, match=r"formula in cell C3 has no stored value.*save it"):
            edges(edited(row(stored, "")))


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ('<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>', "line 1048576"),
        ('<row r="4000000000"><c r="A4000000000"><v>1</v></c></row>', "outside of any Excel sheet"),
        ('<row><c t="s"><v>0</v></c></row>' * 9000, "characters"),
        (
            "<row>" + "<c><v>1</v></c>" * 10_000 + "</row>" + "<row><c><v>1</v></c></row>" * 6000,
            "cells",
        ),
    ],
    ids=["far cell", "far row", "one long text", "wide and long"],
)
def test_a_small_file_that_would_expand_is_refused(read, rows, message):
    with pytest.raises(InputError, match=message):
        read(edited(rows, "a" * 32767))


def test_formats_alone_take_no_room(edges):
    assert edges(edited('<row r="1048576"><c r="XFD1048576" s="0"/></row>')) == [("a", "b", 1)]
