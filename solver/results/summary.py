"""A result in words: as lines of text, or as a table in a notebook."""

from html import escape
from typing import TYPE_CHECKING

import numpy as np

from ..graphs.readable import percent, readable, readable_bound, shortened
from ..graphs.unit import Number
from ..notes import counted
from .walks import walk_summary

if TYPE_CHECKING:
    from .result import Result

_EDGES_IN_A_TABLE = 10
_SOLVERS = {
    "mip": "SCIP (exact=True or --exact does without it)",
    "branching": "trifree's exact branch and bound",
}


def as_text(result: "Result") -> str:
    return "\n".join(f"{name:<10} {text}" for name, text in _rows(result).items())


def as_html(result: "Result") -> str:
    rows = _rows(result)
    if result.edges:
        shown = [f"{u} - {v}" for u, v, *_ in result.edges[:_EDGES_IN_A_TABLE]]
        more = len(result.edges) - len(shown)
        rows["edges"] = ", ".join(shown) + (f" and {more:,} more" if more else "")
    cells = (
        f'<tr><th>{name}</th><td style="text-align: left">{escape(text)}</td></tr>'
        for name, text in rows.items()
    )
    # The classes keep MathJax from reading a label's dollar signs as mathematics.
    return f'<table class="tex2jax_ignore mathjax_ignore">{"".join(cells)}</table>'


def weight_text(result: "Result") -> str:
    assert result.weight is not None
    if result.bound == result.weight:
        return str(result.weight)  # It is a bound too, so it keeps every digit.
    return shortened(result.weight) if result.graph.unit.rounded else readable(result.weight)


def bound_text(result: "Result", bound: Number) -> str:
    is_upper = None if result.certificate is None else result.certificate.maximize
    return readable_bound(bound, result.weight, is_upper)


def _rows(result: "Result") -> dict[str, str]:
    rows = {"status": str(result.status)}
    if result.weight is not None:
        rows["weight"] = f"{weight_text(result)} ({counted(len(result.edge_ids), 'edge')})"
    if result.bound is not None:
        rows["bound"] = bound_text(result, result.bound) + _gap_note(result)
    if result.trusted_solver is not None:
        proved = result.proved_bound
        text = "no bound" if proved is None else bound_text(result, proved)
        rows["proved"] = f"{text}; the rest is the word of {_SOLVERS[result.trusted_solver]}"
    rows["certified"] = f"{'yes' if result.certified else 'no'}: {result.reason}"
    rows |= walk_summary(result.graph, np.array(result.edge_ids, dtype=np.int64))
    rows["time"] = f"{sum(result.stats.seconds.values()):.2f} s"
    if result.hint is not None:
        rows["hint"] = result.hint
    return rows


def _gap_note(result: "Result") -> str:
    if not (gap := result.gap):
        return ""
    if result.status == "optimal":
        return f" (gap {float(gap):.2g}, from rounding)"
    size = readable(float(f"{gap:.4g}")) if isinstance(gap, float) else str(gap)
    return f" (gap {size}, {percent(gap, result.weight)})" if result.weight else f" (gap {size})"
