"""Tell a table's data from its title, count line, header, repeats of that, and totals."""

import re
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from ...columns.names import known_pair, role_of
from ...errors import InputError
from ...notes import Unsettled, counted, mention, warn
from ..numbers import NO_NUMBER, Notation, looks_numeric
from ..options import NO_COLUMN, Options
from ..rows import SAMPLE_ROWS, TextRows
from ..writing import FIELDS
from .counts import find_counts
from .splitting import TOTAL, Grid, usual
from .table import HEADER_OR_NOT, Table, are_above, are_ids, counts_rows, is_word, stand_out

TITLE_ROWS = 30

_Sample = list[list[str]]


def table_at(grid: Grid, options: Options, start: int, has_header: bool) -> Table:
    """The table that starts at a row, whatever is above it."""
    rows = grid.rows.select(slice(start + has_header, None))
    names = grid.rows.row(start) if has_header else grid.remark or []
    skipped = [f"a title of {counted(start, 'line')}"] if start else []
    if NO_COLUMN not in options.ignore and (wide := _wide_titles(grid.rows, start)):
        doubt = f"{grid.rows.place(wide[0])} is as wide as the table, but is taken for a title"
        is_kept = stated_header(grid.rows, start) < start and not known_pair(names)
        warn(f"{doubt} (--ignore none says so)", *HEADER_OR_NOT[:is_kept])
    if has_header and (repeats := rows.equal(names)).any():  # Files were joined end to end.
        rows = rows.select(~repeats)
        skipped.append(counted(int(repeats.sum()), "repeated header"))
    if not (grid.unread or set(names) >= set(FIELDS)) and (word := _word_for_totals(rows, names)):
        if word not in options.ignore:
            warn(f"{rows.place(-1)} is skipped as a row of totals (--ignore {word!r} says so)")
        rows = rows.select(slice(-1))
        skipped.append("the totals")
    # Spreadsheets turn to semicolons where the comma marks decimals.
    notation = Notation(options.decimal, "," if grid.delimiter == ";" else ".")
    return Table(rows, names, options, notation, tuple(skipped))


def _wide_titles(rows: TextRows, start: int) -> list[int]:
    """The rows above a table that fill as many cells as its first."""
    filled = [sum(map(bool, row)) for row in rows.first(start + 1)]
    return [index for index in range(start) if filled[index] >= max(filled[start], 2)]


def stated_header(rows: TextRows, start: int) -> int:
    """With ``--header``, no row as wide as the table is a title, unless a gap sets it apart."""
    lines, wide = rows.lines, _wide_titles(rows, start)
    return next((row for row in wide if lines[start] - lines[row] == start - row), start)


def find_table(grid: Grid, options: Options, kind: str | None) -> Table:
    """That of any kind but a matrix, which only its cells can show."""
    if not len(grid.rows):
        raise InputError("the file holds no rows of data")
    lines, vertices = (0, None) if kind == "degrees" else find_counts(grid, options, kind)
    if lines:
        below = replace(grid, rows=grid.rows.select(slice(lines, None)))
        table = table_at(below, options, 0, has_header=False)
        return replace(table, skipped=("the counts",), is_counted=True, vertex_count=vertices)
    sample, is_two_sided = grid.rows.first(SAMPLE_ROWS), kind == "biadjacency"
    start = _count_titles(grid.rows, sample)
    header = _header_of_scores(sample, start) if is_two_sided else find_header(sample, options)
    start = start if header is None or options.header is False else header
    if (has_header := options.header) is None:
        has_header = header is not None or (
            is_two_sided and _numbers_are_names(grid, start, options)
        )
    elif has_header and not _is_known_header(sample, start):
        start = stated_header(grid.rows, start)
    steps = np.diff(grid.rows.lines[start : start + 3]).tolist()
    is_guessed = has_header and options.header is None and not any(map(role_of, sample[start]))
    if is_guessed and steps[1:] == [1] and steps[0] > 1:
        warn(f"{grid.rows.place(start)} stands apart, but is read as the header (--header says so)")
    if start:
        title = f"the text above {grid.rows.place(start)} is taken for a title"
        if options.header is None and not has_header:
            warn(f"{title} (--no-header says so)")
        else:
            mention(title)
    table = table_at(grid, options, start, has_header)
    if table.names and _lacks_corner(table, grid.delimiter, is_two_sided):
        table = replace(table, names=["", *table.names])
    # Between blanks, nothing would show which score a short row lacks.
    least = table.width if is_two_sided and grid.delimiter == " " else 1
    table.rows.check_widths(least, table.width, f"at most the {table.width} columns of the header")
    return table


def find_header(sample: _Sample, options: Options) -> int | None:
    """A row with names that we or the user know, or else the words just above the first numbers."""
    heads, width = sample[:TITLE_ROWS], usual(map(len, sample))
    for index, row in enumerate(heads):
        # Further down, a name beside numbers is that of a row to ignore.
        is_row = options.ignore and _has_number(row) and width in map(len, heads[:index])
        is_named = not is_row and any(cell.casefold() in options.names for cell in row)
        if is_named or _is_known_header(sample, index):
            return index if _are_titles(sample, index) else None
    is_data = _has_number if any(map(_has_number, heads)) else _has_amount
    for index, row in enumerate(heads):
        if len(row) >= width and is_data(row):
            is_corner = row[0] == "" or (len(row) > 3 and role_of(row[0]) == "label")
            if is_corner and row[1:] == [str(column) for column in range(len(row) - 1)]:
                return index  # pandas numbers the columns that have no name.
            return next(
                (i for i in reversed(range(index)) if _is_new_header(sample, i, width)), None
            )
    return None


def _is_known_header(sample: _Sample, index: int) -> bool:
    row, below = sample[index], sample[index + 1 :]
    if not known_pair(row) or _has_number(row):
        return False
    # Names as short as u, v, x and y may just as well be labels.
    is_plain = any(len(cell) > 2 and role_of(cell) for cell in row)
    return is_plain or ((index == 0 or any(map(_has_number, below))) and not _recurs(row, below))


def _is_new_header(sample: _Sample, index: int, width: int) -> bool:
    row, below = sample[index], sample[index + 1 :]
    wide = len(row) >= width or (len(row) == width - 1 > 1 and counts_rows([r[0] for r in below]))
    return wide and not _has_number(row) and not _recurs(row, below) and _are_titles(sample, index)


def _header_of_scores(sample: _Sample, titles: int) -> int | None:
    """The widest row of words above the first scores. Rows of scores may be short."""
    header = None
    for index, (first, *others) in enumerate(sample[:TITLE_ROWS]):
        words, numbers = sum(map(is_word, others)), sum(map(looks_numeric, others))
        if numbers > words or looks_numeric(first) or (header is not None and numbers):
            break
        is_wider = header is None or len(sample[index]) > len(sample[header])
        if words > numbers and is_wider and (index >= titles or not first):
            header = index
    return header


def _numbers_are_names(grid: Grid, index: int, options: Options) -> bool:
    """Whether a first row of numbers, in a two-sided table, names the columns."""
    (corner, *others), below = grid.rows.row(index), grid.rows.select(slice(index + 1, SAMPLE_ROWS))
    labels, place = below.column(0), grid.rows.place(index)
    if role_of(corner) == "label" or corner.casefold() in options.names:
        return True
    if not corner and labels and (is_word(labels[0]) or counts_rows(others) & counts_rows(labels)):
        return True
    if any(map(is_word, others)) or (are_ids(others) and (not corner or stand_out(others, below))):
        raise Unsettled(f"{place} may name the columns, or hold scores", *HEADER_OR_NOT)
    is_short = len(others) + 1 < below.widths.max(initial=0)
    is_set_off = is_word(corner) or is_short or counts_rows([corner, *others])
    if 0 < len(others) == len(set(others)) and (is_set_off or are_above(others, below, 0, 1)):
        warn(f"{place} is read as data, not as names (--no-header says so)", {"header": True})
    return False


def _are_titles(sample: _Sample, count: int) -> bool:
    """Whether the first rows are no data: their leading words do not come back."""
    leads = [row[0] for row in sample[:count] if len(row) > 1]
    return not any(map(looks_numeric, leads)) and not _recurs(leads, sample[count + 1 :])


def _count_titles(rows: TextRows, sample: _Sample) -> int:
    """Without a header, a title is a lone cell, or words of another shape above a gap."""
    width = usual(map(len, sample))
    for index, row in enumerate(sample[:TITLE_ROWS]):
        lone = sum(map(bool, row)) == 1 < width
        apart = index + 1 < len(sample) and rows.lines[index + 1] > rows.lines[index] + 1
        is_title = (lone or (apart and len(row) != width)) and is_word(next(filter(None, row), ""))
        if not is_title or _recurs(row[:1], sample[index + 1 :]) or index + 1 == len(sample):
            return index
    return min(len(sample), TITLE_ROWS)


def _has_number(row: list[str]) -> bool:
    return any(looks_numeric(cell) or NO_NUMBER.fullmatch(cell) for cell in row)


def _has_amount(row: list[str]) -> bool:
    """Such as 80% or $5, after the ends of an edge."""
    return any(re.match(r"\W?\d", cell) for cell in row[2:])


def _recurs(cells: Collection[str], rows: _Sample) -> bool:
    words = set(cells) - {""}
    return any(row != cells and not words.isdisjoint(row) for row in rows)


def _word_for_totals(rows: TextRows, names: list[str]) -> str | None:
    """That of a last row which has only numbers, beside a word for their sum that no other has."""
    last = rows.row(-1) if len(rows) + bool(names) > 2 else []
    words = [cell for cell in last if cell and not looks_numeric(cell)]
    is_total = len(words) == 1 and TOTAL.fullmatch(words[0])
    return words[0] if is_total and (rows.cells[rows.starts[0] :] == words[0]).sum() == 1 else None


def _lacks_corner(table: Table, delimiter: str, is_two_sided: bool) -> bool:
    """R writes the names of the rows without a cell for them in the header."""
    rows, are_wider = table.rows, table.rows.widths == table.width + 1
    if is_two_sided or not len(rows):
        is_aside = not are_wider.all() and any(map(is_word, rows.column(table.width)))
        return bool(are_wider.any() and table.names[0]) and not is_aside
    # Among numbers and commas, the extra cell may be the second half of a decimal.
    is_clear = are_wider.all() and (delimiter != "," or not looks_numeric(rows.row(0)[1]))
    return bool(is_clear) and counts_rows(rows.column(0))
