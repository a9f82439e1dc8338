"""Turn a sheet of an Excel workbook into CSV text.

openpyxl's public readers pad a sheet to the size that it claims, and cannot tell a formula without
a stored value from a blank. So its parser is called directly, on just the cells that are there.
"""

import io
import re
import warnings
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element, iterparse

from ..errors import InputError
from ..limits import MAX_EDGES, MAX_FILE_BYTES, MAX_WEIGHT, check_count
from ..notes import quote, warn

MOST_ROWS, _MOST_COLUMNS = 2**20, 2**14  # Those of Excel.
_MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
_ASKS_TO_CALCULATE = re.compile(rb"""fullCalcOnLoad=["'](1|true)""")


class _Cell(NamedTuple):
    """A cell with content. Its text is None for a formula that has no stored value."""

    row: int
    column: int
    text: str | None
    is_formula: bool


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04") and b"xl/workbook.xml" in data


def sheet_as_csv(data: bytes, wanted: str | int | None) -> str:
    """The sheet with a name, or a number from 1. Its row numbers become line numbers."""
    try:
        # openpyxl warns of styles and extensions, which say nothing about the cells.
        with warnings.catch_warnings(action="ignore"):
            book = _Workbook(data)
            filled = [] if wanted is not None else book.filled_sheets()
            chosen = _choose(list(book.parts), filled, wanted)
            rows = book.rows(chosen)
    except ImportError:
        raise InputError(
            "reading a workbook needs openpyxl: pip install 'trifree[excel]', or save it as CSV"
        ) from None
    except (InputError, MemoryError):
        raise
    except Exception as error:  # A damaged archive can fail anywhere within openpyxl.
        raise InputError(f"the workbook is damaged ({error}); save the sheet as CSV") from None
    if len(filled) > 1:
        warn(f"of {len(filled)} sheets with content, {quote(chosen)} is read (--sheet names one)")
    return _as_csv(rows)


class _Workbook:
    """``parts`` has the name of each sheet's file within the archive."""

    def __init__(self, data: bytes) -> None:
        import openpyxl.reader.excel
        import openpyxl.styles.stylesheet

        self._reader: Any = openpyxl.reader.excel.ExcelReader(io.BytesIO(data), keep_links=False)
        archive = self._reader.archive
        if sum(member.file_size for member in archive.infolist()) > MAX_FILE_BYTES:
            raise InputError(f"the workbook holds more than the limit of {MAX_FILE_BYTES:,} bytes")
        self._reader.read_manifest()
        self._reader.read_strings()
        self._reader.read_workbook()
        openpyxl.styles.stylesheet.apply_stylesheet(archive, self._reader.wb)
        self.parts: dict[str, str] = {
            sheet.name: link.target
            for sheet, link in self._reader.parser.find_sheets()
            if link.Type.endswith("worksheet")
        }

    def filled_sheets(self) -> list[str]:
        is_filled = cache(lambda part: any(self._cells(part)))
        return [name for name, part in self.parts.items() if is_filled(part)]

    def rows(self, sheet: str) -> dict[int, dict[int, str]]:
        """The text of each cell with content, by row and column."""
        rows: dict[int, dict[int, str]] = {}
        characters, results = 0, dict[str, _Cell]()
        for cell in self._cells(self.parts[sheet]):
            if cell.text is None:
                raise _uncalculated(cell)
            if not (0 < cell.row <= MOST_ROWS and 0 < cell.column <= _MOST_COLUMNS):
                raise InputError(f"the cell {_name(cell)} lies outside of any Excel sheet")
            if (characters := characters + len(cell.text)) > MAX_FILE_BYTES:
                raise InputError(f"the sheet holds more than {MAX_FILE_BYTES:,} characters")
            rows.setdefault(cell.row, {})[cell.column] = cell.text
            if cell.is_formula:
                results.setdefault(cell.text, cell)
        # XlsxWriter, and so pandas, store 0 for every formula, and leave the rest to Excel.
        settings = self._reader.archive.read("xl/workbook.xml")
        if list(results) == ["0"] and _ASKS_TO_CALCULATE.search(settings):
            raise _uncalculated(results["0"])
        return rows

    def _cells(self, part: str) -> Iterator[_Cell]:
        from openpyxl.worksheet._reader import WorkSheetParser

        book = self._reader.wb
        formats = book.epoch, book._date_formats, book._timedelta_formats
        with self._reader.archive.open(part) as source:
            parser = WorkSheetParser(source, self._reader.shared_strings, True, *formats)
            for _, row in iterparse(source):
                if row.tag != f"{_MAIN}row":
                    continue
                parser.row_counter = int(float(row.get("r", parser.row_counter + 1)))
                parser.col_counter = 0
                yield from filter(None, (_parsed(element, parser) for element in row))
                row.clear()


def _parsed(element: Element, parser: Any) -> _Cell | None:
    if not len(element) and "r" not in element.attrib:
        parser.col_counter += 1
        return None
    cell, is_formula = parser.parse_cell(element), element.find(f"{_MAIN}f") is not None
    value, text = cell["value"], None
    if value is not None:
        is_whole = isinstance(value, float) and value.is_integer() and abs(value) <= MAX_WEIGHT
        # An error such as #N/A must not pass for a blank.
        text = "#ERROR!" if cell["data_type"] == "e" else str(int(value) if is_whole else value)
    elif not is_formula or (element.get("t") == "str" and element.find(f"{_MAIN}v") is not None):
        return None
    return None if text == "" else _Cell(cell["row"], cell["column"], text, is_formula)


def _name(cell: _Cell) -> str:
    from openpyxl.utils import get_column_letter

    return f"{get_column_letter(cell.column)}{cell.row}"


def _uncalculated(cell: _Cell) -> InputError:
    return InputError(
        f"the formula in cell {_name(cell)} has no stored value; open the workbook in Excel or"
        " LibreOffice, recalculate it and save it, or write values in place of the formulas"
    )


def _choose(names: list[str], filled: list[str], wanted: str | int | None) -> str:
    if wanted is None:
        return (filled or names)[0]
    numbered = {str(number): name for number, name in enumerate(names, 1)}
    if wanted not in names and str(wanted) not in numbered:
        raise InputError(f"there is no sheet {wanted!r}, only {', '.join(map(quote, names))}")
    return str(wanted) if wanted in names else numbered[str(wanted)]


def _as_csv(rows: dict[int, dict[int, str]]) -> str:
    """Without the columns that are empty."""
    used = sorted(set().union(*rows.values()))
    check_count(len(rows) * len(used), MAX_EDGES, "cells in a table")
    places = {column: place for place, column in enumerate(used)}
    lines = [""] * max(rows, default=0)
    for number, texts in rows.items():
        cells = [""] * (places[max(texts)] + 1)
        for column, text in texts.items():
            cells[places[column]] = '"' + " ".join(text.splitlines()).replace('"', '""') + '"'
        lines[number - 1] = ",".join(cells)
    return "\n".join(lines)
