"""The commands and their flags."""

import math
import os
from argparse import Action, ArgumentParser, ArgumentTypeError, BooleanOptionalAction, Namespace
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NoReturn

from .. import __version__
from ..api import METHODS
from ..formats import FORMATS
from ..formats.options import DECIMAL_MARKS, LOOPS, MIRRORED, ROLES
from ..formats.source import STANDARD_INPUT, Captured
from ..geometry.metrics import METRICS
from .terminal import printable, remark

FILE_FLAGS = ("b", "min_degree", "triangles", "required_edges", "forbidden_edges")
SINGLE_FLAGS = ("output", "certificate", "plot")
_FILE_HELP = "a graph in any supported format, perhaps packed with gzip; - is standard input"


class _Parser(ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        self.register("action", None, LastCounts)

    def error(self, message: str) -> NoReturn:
        super().error(printable(message))


def parse_arguments(arguments: Sequence[str] | None) -> Namespace:
    parser = _Parser(
        prog="trifree",
        description="Provably optimal weighted b-matchings and b-factors with forbidden triangles.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"trifree {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    for name, summary, define in (
        ("solve", "find the best set of edges", _define_solve),
        ("verify", "check a certificate, without a solver", _define_verify),
        ("formulate", "write the paper's formulation for another solver", _define_formulate),
    ):
        define(commands.add_parser(name, help=summary, allow_abbrev=False))
    parsed, rest = parser.parse_known_args(arguments)
    command = commands.choices[parsed.command]
    # A parser with commands takes files only before or after the flags, not on both sides.
    if rest and (parsed.command != "solve" or any(word.startswith("-") for word in rest)):
        command.error(f"unrecognized arguments: {' '.join(rest)}")
    parsed.files = list(dict.fromkeys(parsed.files + rest))
    if conflict := _conflict(parsed):
        command.error(conflict)
    return parsed


def input_paths(arguments: Namespace) -> list[str]:
    """All arguments that may name a file to read."""
    values = (vars(arguments)[flag] for flag in ("files", *FILE_FLAGS))
    return [
        path for value in values for path in (value if isinstance(value, list) else by_side(value))
    ]


class BySide(str):
    """Limits for two sides, whose parts may have been captured."""

    parts: list[str]


def is_file(text: str) -> bool:
    return text == STANDARD_INPUT or isinstance(text, Captured) or os.path.exists(text)


def by_side(text: str) -> list[str]:
    """The two halves of a limit such as "3,loads.csv", or else just the whole."""
    if isinstance(text, BySide):
        return text.parts
    is_whole = text.count(",") != 1 or is_file(text)
    return [text] if is_whole else [part.strip() for part in text.split(",")]


def _define_solve(parser: ArgumentParser) -> None:
    parser.description = (
        "Find the best set of edges that keeps to the degrees and completes no forbidden triangle."
        " A stream in graph6 or sparse6 gets a row for each graph."
    )
    parser.epilog = (
        "Exits with 0 given a solution, 1 without one, 2 for bad input, 3 if a solver"
        " fails, and 130 after Ctrl-C."
    )
    parser.usage = "%(prog)s FILE [FILE ...] [options]"
    parser.add_argument("files", nargs="+", metavar="FILE", help=_FILE_HELP)
    _define_problem(parser)
    add = _group(parser, "the run")
    methods = "auto: blossoms first (default); mip: OR-Tools MIP with lazy cuts; lp: cutting planes"
    add("--method", None, methods, choices=METHODS, default="auto")
    add("--time-limit", "SECONDS", "stop with the best solution and bound so far", type=_seconds)
    add("--exact", None, "take no floating-point solver's word for a bound", action="store_true")
    add("--jobs", "N", "solve N graphs at a time", type=_positive, default=1)
    add("--scheduler", "ADDRESS", "solve the files on this Dask cluster")
    add("--threads", "N", "use at most N threads for each file", type=_positive)

    add = _group(parser, "the answer")
    add("--json", None, "print the result as JSON; for graph6, a line each", action="store_true")
    add("--output", "PATH", "write the edges as .csv, .json, .xlsx or .graphml; - prints CSV")
    add("--certificate", "PATH", "write the proof, for 'trifree verify'")
    add("--output-dir", "FOLDER", "write each file's edges and certificate here")
    add("--plot", "PATH", "draw the solution and the bound as .png, .svg or .pdf")
    add("--quiet", None, "print only the result, errors and guesses", action="store_true")
    _define_reading(parser)


def _define_verify(parser: ArgumentParser) -> None:
    parser.description = "Check a certificate against a problem, in exact arithmetic."
    parser.epilog = "Exits with 0 if its claim holds, 1 if not, and 2 if a file cannot be read."
    parser.usage = "%(prog)s FILE --certificate PATH [options]"
    parser.add_argument("files", nargs=1, metavar="FILE", help=_FILE_HELP)
    add = _group(parser, "the check")
    add("--certificate", "PATH", "what 'solve --certificate' or '--json' wrote", required=True)
    add("--quiet", None, "print only the verdict, errors and guesses", action="store_true")
    add("--threads", "N", "use at most N threads", type=_positive)
    _define_problem(parser)
    _define_reading(parser)


def _define_formulate(parser: ArgumentParser) -> None:
    parser.description = "Write the problem as a MIP over x and y, without parity cuts."
    parser.usage = "%(prog)s FILE --output PATH [options]"
    parser.add_argument("files", nargs=1, metavar="FILE", help=_FILE_HELP)
    parser.add_argument("--output", metavar="PATH", required=True, help="a .mps or .lp file")
    parser.add_argument("--quiet", action="store_true", help="print only errors and guesses")
    _define_problem(parser)
    _define_reading(parser)


def _group(parser: ArgumentParser, title: str) -> Callable[..., None]:
    """A function that adds a flag under this title, given what its value is called, if anything."""
    group = parser.add_argument_group(title)

    def add(flag: str, value: str | None, meaning: str, **settings: Any) -> None:
        group.add_argument(flag, help=meaning, **settings).metavar = value

    return add


def _define_problem(parser: ArgumentParser) -> None:
    add = _group(parser, "the problem")
    degrees = (
        "the degree limit (default 2): a number, 'none', a file of vertices and degrees, the name"
        " of a vertex attribute, or two of those for a table's two sides, as in 3,loads.csv"
    )
    add("--b", "N|FILE", degrees, default="2")
    add("--min-degree", "N|FILE", "the least degree, in any form of --b", default="0")
    add("--cardinality", "N|max", "choose exactly N edges, or the most", type=_cardinality)
    add("--factor", None, "make every degree exactly b, not at most b", action="store_true")
    add("--minimize", None, "find the least weight, not the greatest", action="store_true")
    listed = "the forbidden triangles (default all); files have three vertices a line, and add up"
    add("--triangles", "all|none|FILE", listed, action=Triangles, default="all")
    add("--girth", "N", "also forbid every cycle of fewer than N edges", type=_positive)
    add = partial(add, action="append", default=[])
    add("--required-edges", "FILE", "edges that must be chosen, two vertices a line; files add up")
    add("--forbidden-edges", "FILE", "edges that must not be chosen, likewise")


def _define_reading(parser: ArgumentParser) -> None:
    add = _group(parser, "reading FILE (each overrides a guess)")
    add("--format", "NAME", ", ".join(FORMATS), choices=FORMATS)
    weights = "the weights' column or attribute, by name or number; 'none' weighs each edge 1"
    add("--weight", "COLUMN", weights)
    roles = f"roles: {', '.join(ROLES)}; repeat x for any number of coordinates"
    add("--columns", "ROLE=COLUMN,...", roles, type=_roles)
    unused = "columns or rows that are not used; 'none' says that each is meant as it is read"
    add("--ignore", "COLUMN,...", unused, type=_names, action="extend", default=[])
    add("--missing", "VALUE", "a weight that stands for no edge, such as -1")
    add("--header", None, "whether a table names its columns", action=Switch)
    add("--delimiter", "CHAR", "a character, 'tab' or 'space'", type=_delimiter)
    add("--decimal", "MARK", "the decimal mark: . or ,", choices=DECIMAL_MARKS)
    add("--encoding", "NAME", "such as cp1250; also for the files of other flags")
    opposites = (
        "what u-v and v-u become: one edge if equal, two, or one of their mean, min or max;"
        " mutual takes the mean, and drops pairs that are listed one way"
    )
    add("--mirrored", None, opposites, choices=MIRRORED)
    add("--loops", None, "whether a table's rows from a vertex to itself are edges", choices=LOOPS)
    add("--sheet", "NAME", "the sheet of an .xlsx workbook, by name or number")
    metrics = ", ".join(name for name, metric in METRICS.items() if not metric.integral)
    add("--metric", "NAME", f"between points: {metrics} or a TSPLIB type")


def _conflict(arguments: Namespace) -> str | None:
    if input_paths(arguments).count(STANDARD_INPUT) > 1:
        return "standard input can be read only once"
    if arguments.command != "solve":
        return None
    if arguments.json and arguments.output == "-":
        return "--json and --output - would both print to standard output"
    if "" in (arguments.output_dir, arguments.scheduler):
        return "--output-dir and --scheduler take no empty value"
    if len(arguments.files) == 1 and not (arguments.scheduler or arguments.output_dir):
        return None
    for flag in SINGLE_FLAGS:
        if vars(arguments)[flag] is not None:
            return f"--{flag} takes one FILE, not several, and no --scheduler or --output-dir"
    return None


def _cardinality(text: str) -> int | str:
    if not (text.isdecimal() or text.lower() == "max"):
        raise ArgumentTypeError(f"expected a whole number of at least 0, or 'max', not {text!r}")
    return int(text) if text.isdecimal() else "max"


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not seconds >= 0:
        raise ArgumentTypeError(f"expected a number of seconds, not {text!r}")
    return seconds


def _positive(text: str) -> int:
    if not (text.isdecimal() and int(text) > 0):
        raise ArgumentTypeError(f"expected a whole number of at least 1, not {text!r}")
    return int(text)


def _names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",")]


def _delimiter(text: str) -> str:
    return {"tab": "\t", "\\t": "\t", "space": " "}.get(text, text)


def _roles(text: str) -> dict[str, tuple[str, ...]]:
    pairs = [part.partition("=") for part in text.split(",")]
    if not all(role.strip() in ROLES and column for role, _, column in pairs):
        raise ArgumentTypeError(f"expected ROLE=COLUMN,... with roles among {', '.join(ROLES)}")
    columns: dict[str, tuple[str, ...]] = {}
    for role, column in ((role.strip(), column.strip()) for role, _, column in pairs):
        earlier = columns.get(role, ())
        if role != "x" and earlier not in ((), (column,)):
            remark(f"--columns {role}={column} replaces the earlier {role}={earlier[0]}")
        columns[role] = (*earlier, column) if role == "x" else (column,)
    return columns


class LastCounts(Action):
    """Stores a flag's value, with a note if that replaces another: none is dropped in silence."""

    _earlier: tuple[str, object] | None = None

    def __call__(self, _: Any, parsed: Namespace, value: Any, flag: str | None = None) -> None:
        given = f"{flag} {_as_typed(value)}".strip()
        if self._earlier is not None and self._earlier[1] != value:
            remark(f"{given} replaces the earlier {self._earlier[0]}")
        self._earlier = given, value
        setattr(parsed, self.dest, value)


class Switch(BooleanOptionalAction):
    def __call__(self, parser: Any, parsed: Namespace, value: Any, flag: str | None = None) -> None:
        earlier = vars(parsed)[self.dest]
        super().__call__(parser, parsed, value, flag)
        if earlier not in (None, vars(parsed)[self.dest]):
            remark(f"{flag} replaces the earlier {self.option_strings[not earlier]}")


class Triangles(LastCounts):
    """Files add up. A word is no list, so it replaces them or is replaced."""

    def __call__(self, _: Any, parsed: Namespace, value: Any, flag: str | None = None) -> None:
        value = value.lower() if value.lower() in ("all", "none") else [value]
        if isinstance(value, list) and isinstance(parsed.triangles, list):
            value, self._earlier = parsed.triangles + value, None
        super().__call__(_, parsed, value, flag)


def _as_typed(value: object) -> str:
    if isinstance(value, dict):
        return ",".join(f"{role}={column}" for role in value for column in value[role])
    return " and ".join(value) if isinstance(value, list) else str(value)
