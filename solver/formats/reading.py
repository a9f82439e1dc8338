"""Tell the format of a file from its content, and read it."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from inspect import signature
from itertools import islice
from typing import Any

from ..columns.reading import Reading
from ..errors import InputError
from ..graphs.graph import Graph
from ..python_values import is_from
from .advice import Reader, advising
from .decoding import decode
from .frames import frame_as_csv, warn_of_lost_index
from .graph_files.dimacs import read_dimacs
from .graph_files.gml import read_gml
from .graph_files.graph6 import SAMPLE_LINES, refuse_if_also_graph6
from .graph_files.graphml import read_graphml
from .graph_files.matrix_market import read_matrix_market
from .graph_files.pajek import read_pajek
from .graph_files.tsplib import read_tsplib
from .options import TABLES, UNWEIGHTED, ColumnKey, Options, check_choice
from .source import FilePath, name_of, naming, text_of
from .streams import STREAM_FORMATS, Stream, opened
from .tables.reading import read_table

_READERS: dict[str, Reader] = {
    "tsplib": read_tsplib,
    "dimacs": read_dimacs,
    "mtx": read_matrix_market,
    "graphml": read_graphml,
    "gml": read_gml,
    "pajek": read_pajek,
    **dict.fromkeys(("csv", *TABLES), read_table),
}
FORMATS = (*_READERS, *STREAM_FORMATS)

# These number their vertices, so only their comments can suffer from a wrong code page.
_NUMBERED = ("tsplib", "dimacs", "mtx")
_SIGNATURES = {
    "mtx": re.compile(r"\A\s*%%?MatrixMarket\b", re.I),
    "graphml": re.compile(r"\A\s*<(\?xml|!--|!DOCTYPE|(\w+:)?graphml)", re.I),
    "tsplib": re.compile(
        r"^[^\S\n]*+((DIMENSION|EDGE_WEIGHT_TYPE)[^\S\n]*+:|NODE_COORD_SECTION\b"
        r"|EDGE_(WEIGHT|DATA)_SECTION\b|TYPE[^\S\n]*+:[^\S\n]*+(A?TSP|HCP|TOUR)\b)",
        re.I | re.M,
    ),
    "dimacs": re.compile(
        r"^[^\S\n]*+p[^\S\n]++[a-z]{2,}+([^\S\n]++\d++){2}[^\S\n]*+$", re.I | re.M
    ),
    "pajek": re.compile(r"^[^\S\n]*+\*vertices[^\S\n]++\d", re.I | re.M),
    "dot": re.compile(
        r'^[^\S\n]*+(strict\s++)?(di)?graph\b\s*+("[^"]*+"|\w*+)\s*+\{(?![\'}])', re.I | re.M
    ),
    "gml": re.compile(r"(^[^\S\n]*+|[\"\d][^\S\n]++)graph\s*+\[", re.I | re.M),
}
_SIGNATURE_REACH = 1 << 17


def read(
    path: FilePath | Any,
    *,
    format: str | None = None,
    weight: ColumnKey | None = None,
    columns: Mapping[str, ColumnKey | Sequence[ColumnKey]] | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    mirrored: str | None = None,
    metric: str | None = None,
    loops: str | None = None,
    sheet: str | int | None = None,
    ignore: ColumnKey | Sequence[ColumnKey] | None = None,
    missing: str | float | None = None,
) -> Graph:
    """Read a graph from a file, which may be packed with gzip. "-" is standard input.

    The content decides the format. Every option only overrides a guess, and the graph's
    ``reading`` says how the file was read.

    Args:
        path: The file. A pandas table is read as the CSV file that it would write.
        format: "tsplib", "dimacs", "mtx", "graphml", "gml", "pajek", "graph6" or "sparse6" (each
            reads both), or for a table "edges", "points", "matrix" or "csv" (any of those three),
            or "biadjacency" (as in ``from_biadjacency``; never guessed, and for Matrix Market too).
        weight: The column or attribute with the weights; "none" or False makes them all 1.
        columns: The column for any of the roles "source" and "target"; "row" and "column", for
            a long table with two sides; "label", "x", "y", "z", "lat" and "lon"; and "side", whose
            two values split points into two sets. A column is given by its name, or by its number
            from 1. The label's may be "none", and "x" may have a list of any number of coordinates.
        header: Whether a table starts with a row of column names.
        delimiter: What separates a table's cells; " " stands for any run of blanks.
        decimal: The decimal mark of a table, "." or ",".
        encoding: The encoding of a file that has no byte-order mark.
        mirrored: "merge" counts two opposite entries of equal weight as one edge, and "keep" as
            two. "mean", "min" and "max" make one edge of a pair that is listed both ways, and
            "mutual" keeps only such pairs, at their mean. Each drops the directions.
        metric: The distance between points, as in ``from_points``.
        loops: "keep" or "drop" the rows of an edge table that join a vertex to itself.
        sheet: The sheet of an .xlsx workbook, by its name or by its number from 1.
        ignore: Columns that are not used; also rows that are vertices, by their labels.
            "none" says that each column is meant as it is read.
        missing: A weight that stands for no edge, such as -1.

    Raises:
        InputError: The file cannot be read, is not valid, is ambiguous, or holds several
            graphs. The message names the line, and the option that settles a doubt.

    Warns:
        InputWarning: A guess could change the answer. Giving the option that it names silences it.

    Example:
        >>> print(read("examples/data/roads.csv").reading)
        edges from "source" to "target", weights "weight"
    """
    options = Options(
        UNWEIGHTED if weight is False else weight,
        {role: _as_keys(keys) for role, keys in (columns or {}).items()},
        *(header, delimiter, decimal, mirrored, loops, metric),
        ignore=() if ignore is None else _as_keys(ignore),
        missing=None if missing is None else str(missing),
        format=format,
    )
    return read_with(path, options, encoding, sheet)


def read_all(path: FilePath | Any, **options: Any) -> Iterator[Graph]:
    """Yield the graphs of a file one by one. The arguments are those of ``read``.

    A graph6 or sparse6 file is read a line at a time, so it may be of any length, or a pipe that is
    still being written. Each graph's ``name`` is its line. Any other format yields its one graph.

    Raises:
        InputError: As in ``read``. A bad line raises after the graphs before it.

    Example:
        >>> [graph.edge_count for graph in read_all("examples/data/cubic.g6")]
        [9, 9]
    """
    signature(read).bind(path, **options)
    if not is_from(path, "pandas", "DataFrame"):
        path = opened(path, options.get("format"), options.get("delimiter"))
    if isinstance(path, Stream):
        yield from (graph for _, graph in path.graphs())
    else:
        yield read(path, **options)


def read_with(path: Any, options: Options, encoding: str | None, sheet: str | int | None) -> Graph:
    check_choice("format", format := options.format, FORMATS)
    is_frame = is_from(path, "pandas", "DataFrame")
    if is_frame and format in STREAM_FORMATS:
        raise InputError(f"a pandas table cannot be read as {format}")
    if not is_frame and isinstance(path := opened(path, format, options.delimiter), Stream):
        return _only_graph(path)
    with naming("the table" if is_frame else path):
        if is_frame:
            decoded = replace(decode(frame_as_csv(path, options.decimal).encode()), delimiter=",")
        else:
            decoded = text_of(path, encoding, sheet)
        if not decoded.text or decoded.text.isspace():
            way_out = "" if format else "; --format graph6 takes that for a stream of no graphs"
            raise InputError(f"the file is empty{way_out}")
        if decoded.delimiter is not None:
            format, options = format or "csv", replace(options, delimiter=decoded.delimiter)
        if format is None and options.delimiter is None:
            refuse_if_also_graph6(decoded.text[:_SIGNATURE_REACH].split(maxsplit=SAMPLE_LINES))
        if format in ("points", "matrix", "biadjacency") and _SIGNATURES["mtx"].match(decoded.text):
            format = "mtx"
        format = format or _guess_format(decoded.text[:_SIGNATURE_REACH])
        text = decoded.text if format in _NUMBERED else decoded.with_labels()
        with advising(_READERS[format], lambda: text, options):
            graph = _READERS[format](text, options)
        if is_frame:
            warn_of_lost_index(path, graph)
    name = None if is_frame else os.path.basename(name_of(path))
    graph = replace(graph, name=name, reading=graph.reading or Reading(format))
    return graph.unweighted() if options.weight == UNWEIGHTED else graph


def _only_graph(stream: Stream) -> Graph:
    graphs = [graph for _, graph in islice(stream.graphs(), 2)]
    if len(graphs) == 1:
        return graphs[0]
    several = (
        "several graphs; use trifree.read_all, or 'trifree solve' without --output, --certificate"
        " and --plot, or give one of its lines"
    )
    raise InputError(f"{name_of(stream)}: the file holds {several if graphs else 'no graph'}")


def _as_keys(keys: Any) -> tuple[ColumnKey, ...]:
    return tuple(keys) if isinstance(keys, Iterable) and not isinstance(keys, str) else (keys,)


def _guess_format(head: str) -> str:
    name = next((name for name, signature in _SIGNATURES.items() if signature.search(head)), "csv")
    if name == "dot":
        raise InputError(
            "this is Graphviz's DOT format, which trifree does not read; convert it to GML, as"
            " Graphviz's gv2gml does"
        )
    return name
