"""Turn a sheet of an Excel workbook into CSV text, through pandas."""

import csv
import io
import warnings
import zipfile
from typing import Any

from ..errors import InputError
from ..limits import MAX_FILE_BYTES
from ..notes import quote, warn

_MOST_CELLS = MAX_FILE_BYTES // 2  # As many as a CSV file within the limit can hold.


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04") and b"xl/workbook.xml" in data


def sheet_as_csv(data: bytes, wanted: str | int | None) -> str:
    """The sheet with a name, or a number from 1. Its row numbers become line numbers."""
    try:
        # openpyxl warns of styles and extensions, which say nothing about the cells.
        with warnings.catch_warnings(action="ignore"):
            names, chosen, cells = _load(data, wanted)
    except ImportError:
        raise InputError(
            "reading a workbook needs openpyxl: pip install 'trifree[excel]', or save it as CSV"
        ) from None
    except (InputError, MemoryError):
        raise
    except Exception as error:  # A damaged archive can fail anywhere within openpyxl.
        raise InputError(f"the workbook is damaged ({error}); save the sheet as CSV") from None
    if wanted is None and len(names) > 1:
        warn(f"of {len(names)} sheets with content, {quote(chosen)} is read (--sheet names one)")
    text = io.StringIO()
    used = [column for column in cells if (cells[column] != "").any()]
    rows = cells[used].itertuples(index=False)
    writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_ALL)
    writer.writerows(map(_as_text, row) for row in rows)
    return text.getvalue()


def _load(data: bytes, wanted: str | int | None) -> tuple[list[str], str, Any]:
    """The names of the sheets that have content, the name of the chosen one, and its cells."""
    import pandas

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_FILE_BYTES:
            raise InputError(f"the workbook holds more than the limit of {MAX_FILE_BYTES:,} bytes")
    with pandas.ExcelFile(io.BytesIO(data), engine="openpyxl") as file:
        sheets = file.book.worksheets
        filled = [sheet.title for sheet in sheets if next(iter(sheet.rows), None) is not None]
        chosen = _choose([sheet.title for sheet in sheets], filled, wanted)
        if (file.book[chosen].max_row or 0) * (file.book[chosen].max_column or 0) > _MOST_CELLS:
            raise InputError(f"the sheet {quote(chosen)} spans more than {_MOST_CELLS:,} cells")
        return filled, chosen, file.parse(chosen, header=None, dtype=object, na_filter=False)


def _choose(names: list[str], filled: list[str], wanted: str | int | None) -> str:
    if wanted is None:
        return (filled or names)[0]
    numbered = {str(number): name for number, name in enumerate(names, 1)}
    if wanted not in names and str(wanted) not in numbered:
        raise InputError(f"there is no sheet {wanted!r}, only {', '.join(map(quote, names))}")
    return str(wanted) if wanted in names else numbered[str(wanted)]


def _as_text(value: object) -> str:
    """pandas gives NaN for an error such as #DIV/0!, which must not pass for a blank."""
    return "#ERROR!" if value != value else " ".join(str(value).splitlines())
