"""A program as the text of an MPS or an LP file. OR-Tools' writers keep only six digits."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from trifree.separation.cuts import SparseMatrix

from ...arrays import FloatArray
from .program import Program, row_entries

Names = tuple[list[str], list[str]]
"""Of the variables, and of the rows."""

_TERMS_PER_LINE = 8


def as_text(program: Program, costs: FloatArray, integers: int, names: Names, suffix: str) -> str:
    """The file for the suffix ".mps" or ".lp". The first so many variables are integers."""
    # Readers want a variable and a row, even for a graph without edges.
    if not names[0]:
        costs, names = np.zeros(1), (["x0"], names[1])
        program = replace(
            program, matrix=SparseMatrix((len(names[1]), 1)), lower=costs, upper=costs
        )
    if not names[1]:
        zero, names = np.zeros(1), (names[0], ["nothing"])
        program = Program(SparseMatrix((1, len(costs))), zero, zero, program.lower, program.upper)
    return "\n".join((_mps if suffix == ".mps" else _lp)(program, costs, integers, names)) + "\n"


def _mps(program: Program, costs: FloatArray, integers: int, names: Names) -> Iterator[str]:
    rows = list(zip(names[1], program.sides.tolist(), program.upper_sides.tolist(), strict=True))
    yield from ("NAME trifree", "ROWS", " N  COST")
    for row, low, high in rows:
        # A range counts from the smaller limit, whose digits the other would swallow.
        yield f" {'E' if low == high else 'G' if abs(low) < abs(high) else 'L'}  {row}"
    yield from ("COLUMNS", "    INTSTART  'MARKER'  'INTORG'")[: 1 + (integers > 0)]
    columns = SparseMatrix(program.matrix.T)
    for column, (name, cost) in enumerate(zip(names[0], costs.tolist(), strict=True)):
        yield f"    {name:12} COST {cost!r:>18}"
        for place, x in row_entries(columns, column):
            yield f"    {name:12} {names[1][place]} {x!r}"
        if column == integers - 1:
            yield "    INTEND  'MARKER'  'INTEND'"
    yield "RHS"
    yield from (f"    RHS  {row:12} {min(high, low, key=abs)!r}" for row, low, high in rows)
    yield "RANGES"
    yield from (
        f"    RANGE  {row:12} {high - low!r}"
        for row, low, high in rows
        if 0 < high - low < math.inf
    )
    yield "BOUNDS"
    for name, low, high in zip(names[0], program.lower, program.upper, strict=True):
        yield from (f" LO BOUND  {name:12} {low:g}", f" UP BOUND  {name:12} {high:g}")
    yield "ENDATA"


def _lp(program: Program, costs: FloatArray, integers: int, names: Names) -> Iterator[str]:
    def total(matrix: SparseMatrix, row: int) -> str:
        terms = [f"{x:+} {names[0][column]}" for column, x in row_entries(matrix, row)] or ["+0 x0"]
        starts = range(0, len(terms), _TERMS_PER_LINE)
        return "\n  ".join(" ".join(terms[start : start + _TERMS_PER_LINE]) for start in starts)

    yield from ("Minimize", f" Obj: {total(SparseMatrix(costs[None, :]), 0)}", "Subject to")
    for row, (low, high) in enumerate(zip(program.sides, program.upper_sides, strict=True)):
        limits = [("", "=", low)] if low == high else [("_lhs", ">=", low), ("_rhs", "<=", high)]
        limits = [limit for limit in limits if math.isfinite(limit[2])]
        for end, sign, limit in limits:
            name = names[1][row] + end * (len(limits) > 1)
            yield f" {name}: {total(program.matrix, row)} {sign} {limit}"
    yield "Bounds"
    for name, low, high in zip(names[0], program.lower, program.upper, strict=True):
        yield f" {low:g} <= {name} <= {high:g}"
    yield from ("Generals", *(f" {name}" for name in names[0][:integers]), "End")
