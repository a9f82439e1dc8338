"""Tell a table's title and header from its data."""

from collections.abc import Collection

from ...columns.names import known_pair, role_of
from ...columns.table import SAMPLE_ROWS, counts_rows
from ...notes import mention, warn
from ..numbers import NO_NUMBER, looks_numeric
from ..options import Options
from ..rows import TextRows
from .splitting import Grid, usual
from .table import FileTable, notation_of

TITLE_ROWS = 30


_Sample = list[list[str]]


def find_table(grid: Grid, options: Options) -> FileTable:
    rows = grid.rows
    sample = rows.first(SAMPLE_ROWS)
    header = None if options.header is False else _find_header(sample, _wanted_names(options))
    start = _count_titles(rows, sample) if header is None else header
    if start:
        title = f"the text above {rows.place(start)} is taken for a title"
        if header is None and options.header is None:
            warn(f"{title} (--no-header says that the table starts there)")
        else:
            mention(title)
    if not sample or (header is None and not options.header):
        body, names = rows.select(slice(start, None)), grid.remark or []
    else:
        body, names = rows.select(slice(start + 1, None)), sample[start]
        body = without_repeats(body, names)
        if _lacks_index_name(body, names, grid.delimiter):
            names = ["", *names]
    if names:
        body.check_widths(1, len(names), f"at most the {len(names)} columns of the header")
    return FileTable(body, names, notation_of(grid, options))


def has_header(grid: Grid, options: Options) -> bool:
    if options.header is not None:
        return options.header
    found = _find_header(grid.rows.first(SAMPLE_ROWS), _wanted_names(options))
    return found is not None or grid.remark is not None


def _wanted_names(options: Options) -> set[str]:
    wanted = [options.weight, *options.columns.values()]
    return {name.casefold() for name in wanted if isinstance(name, str) and not name.isdigit()}


def _find_header(sample: _Sample, wanted: Collection[str]) -> int | None:
    heads = sample[:TITLE_ROWS]
    for index, row in enumerate(heads):
        if _is_known_header(sample, index) or any(cell.casefold() in wanted for cell in row):
            return index if _are_titles(sample, index) else None
    width = usual(map(len, sample))
    for index, row in enumerate(heads):
        if len(row) >= width and _has_number(row):
            is_corner = row[0] == "" or (len(row) > 3 and role_of(row[0]) == "label")
            if is_corner and row[1:] == [str(column) for column in range(len(row) - 1)]:
                return index  # pandas numbers the columns that have no name.
            above = reversed(range(index))
            return next((row for row in above if _is_new_header(sample, row, width)), None)
    return None


def _is_known_header(sample: _Sample, index: int) -> bool:
    row = sample[index]
    if not known_pair(row) or _has_number(row):
        return False
    if any(len(cell) > 2 and role_of(cell) for cell in row):
        return True
    # Names as short as u, v, x and y may just as well be labels.
    stands_out = index == 0 or any(map(_has_number, sample[index + 1 :]))
    return stands_out and not _recurs(row, sample[index + 1 :])


def _is_new_header(sample: _Sample, index: int, width: int) -> bool:
    """Whether a row of unknown words, above the first row with numbers, names columns."""
    row, below = sample[index], sample[index + 1 :]
    wide = len(row) >= width or (len(row) == width - 1 > 1 and counts_rows([r[0] for r in below]))
    return wide and not _has_number(row) and not _recurs(row, below) and _are_titles(sample, index)


def _are_titles(sample: _Sample, count: int) -> bool:
    """Whether the first rows are no data: their leading words do not come back."""
    leads = [row[0] for row in sample[:count] if len(row) > 1]
    return not any(map(looks_numeric, leads)) and not _recurs(leads, sample[count + 1 :])


def _count_titles(rows: TextRows, sample: _Sample) -> int:
    """Without a header, a title is a lone cell, or words of another shape above a gap."""
    width = usual(map(len, sample))
    count = 0
    for index, row in enumerate(sample[: min(TITLE_ROWS, len(sample) - 1)]):
        lone = sum(map(bool, row)) == 1 < width
        apart = rows.lines[index + 1] > rows.lines[index] + 1 and len(row) != width
        if looks_numeric(row[0]) or _recurs(row[:1], sample[index + 1 :]) or not (lone or apart):
            break
        count += 1
    return count


def _has_number(row: list[str]) -> bool:
    return any(looks_numeric(cell) or NO_NUMBER.fullmatch(cell) for cell in row)


def _recurs(cells: list[str], rows: _Sample) -> bool:
    words = set(cells) - {""}
    return any(row != cells and not words.isdisjoint(row) for row in rows)


def without_repeats(body: TextRows, names: list[str]) -> TextRows:
    """Files that were joined end to end repeat their header."""
    keep = body.cells[body.starts] != names[0]
    for index in (~keep).nonzero()[0].tolist():
        keep[index] = body.row(index) != names
    return body.select(keep)


def _lacks_index_name(body: TextRows, names: list[str], delimiter: str) -> bool:
    """R writes row numbers without a cell for them in the header."""
    if not len(body) or (body.widths != len(names) + 1).any() or not counts_rows(body.column(0)):
        return False
    # Among numbers and commas, the extra cell may be the second half of a decimal.
    return delimiter != "," or not looks_numeric(body.row(0)[1])
