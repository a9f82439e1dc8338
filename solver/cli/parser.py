"""The commands and their flags."""

import math
import os
from argparse import Action, ArgumentParser, ArgumentTypeError, BooleanOptionalAction, Namespace
from collections.abc import Callable, Sequence
from typing import Any, NoReturn

from .. import __version__
from ..api import METHODS
from ..formats import FORMATS
from ..formats.options import DECIMAL_MARKS, LOOPS, MIRRORED, ROLES
from ..formats.source import STANDARD_INPUT, Captured
from .terminal import printable, remark

FILE_FLAGS = ("b", "min_degree", "triangles", "required_edges", "forbidden_edges")
SINGLE_FLAGS = ("output", "certificate", "plot")
_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": " "}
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
    add = parser.add_argument_group("the run").add_argument
    add(
        "--method",
        choices=METHODS,
        default="auto",
        help="auto: blossoms first (default); mip: OR-Tools MIP with lazy cuts; lp: cutting planes",
    )
    add(
        "--time-limit",
        type=_seconds,
        metavar="SECONDS",
        help="stop with the best solution and bound so far",
    )
    add("--exact", action="store_true", help="take no floating-point solver's word for a bound")
    add("--jobs", type=_positive, default=1, metavar="N", help="solve N graphs at a time")
    add("--scheduler", metavar="ADDRESS", help="solve the files on this Dask cluster")
    _define_threads(add)
    add = parser.add_argument_group("the answer").add_argument
    add(
        "--json",
        action="store_true",
        help="print the result as one JSON object; for graph6, one a line",
    )
    add(
        "--output",
        metavar="PATH",
        help="write the chosen edges as .csv, .json, .xlsx or .graphml; - prints CSV",
    )
    add("--certificate", metavar="PATH", help="write the proof, for 'trifree verify'")
    add("--output-dir", metavar="FOLDER", help="write each file's edges and certificate here")
    add("--plot", metavar="PATH", help="draw the solution and the bound as .png, .svg or .pdf")
    add("--quiet", action="store_true", help="print only the result, errors and guesses")
    _define_reading(parser)


def _define_verify(parser: ArgumentParser) -> None:
    parser.description = "Check a certificate against a problem, in exact arithmetic."
    parser.epilog = "Exits with 0 if its claim holds, 1 if not, and 2 if a file cannot be read."
    parser.usage = "%(prog)s FILE --certificate PATH [options]"
    parser.add_argument("files", nargs=1, metavar="FILE", help=_FILE_HELP)
    parser.add_argument(
        "--certificate",
        metavar="PATH",
        required=True,
        help="what 'solve --certificate' or 'solve --json' wrote",
    )
    parser.add_argument(
        "--quiet", action="store_true", help="print only the verdict, errors and guesses"
    )
    _define_threads(parser.add_argument)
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


def _define_threads(add: Callable[..., object]) -> None:
    add("--threads", type=_positive, metavar="N", help="use at most N threads for each file")


def _define_problem(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("the problem").add_argument
    add(
        "--b",
        default="2",
        metavar="N|FILE",
        help="the degree limit (default 2): a number, 'none', a file of vertices and degrees, the"
        " name of a vertex attribute, or two of those for a table's two sides, as in 3,loads.csv",
    )
    add("--min-degree", default="0", metavar="N|FILE", help="the least degree, in any form of --b")
    add(
        "--cardinality",
        type=_cardinality,
        metavar="N|max",
        help="choose exactly N edges, or as many as possible",
    )
    add("--factor", action="store_true", help="make every degree exactly b, not at most b")
    add("--minimize", action="store_true", help="find the least weight, not the greatest")
    add(
        "--triangles",
        action=Triangles,
        default="all",
        metavar="all|none|FILE",
        help="the forbidden triangles (default all); files have three vertices a line, and add up",
    )
    add("--girth", type=_girth, metavar="N", help="also forbid every cycle of fewer than N edges")
    for flag, meaning in (
        ("--required-edges", "edges that must be chosen, two vertices a line; files add up"),
        ("--forbidden-edges", "edges that must not be chosen, likewise"),
    ):
        add(flag, action="append", default=[], metavar="FILE", help=meaning)


def _define_reading(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("reading FILE (each overrides a guess)").add_argument
    add("--format", choices=FORMATS, metavar="NAME", help=", ".join(FORMATS))
    add(
        "--weight",
        metavar="COLUMN",
        help="the weights' column or attribute, by name or number; 'none' weighs each edge 1",
    )
    add(
        "--columns",
        type=_roles,
        metavar="ROLE=COLUMN,...",
        help=f"roles: {', '.join(ROLES)}; repeat x for any number of coordinates",
    )
    add(
        "--ignore",
        type=lambda text: [name.strip() for name in text.split(",")],
        action="extend",
        default=[],
        metavar="COLUMN,...",
        help="columns or rows that are not used; 'none' says that each is meant as it is read",
    )
    add("--missing", metavar="VALUE", help="a weight that stands for no edge, such as -1")
    add("--header", action=Switch, help="whether a table names its columns")
    add(
        "--delimiter",
        type=lambda text: _DELIMITER_NAMES.get(text, text),
        metavar="CHAR",
        help="a character, 'tab' or 'space'",
    )
    add("--decimal", choices=DECIMAL_MARKS, metavar="MARK", help="the decimal mark: . or ,")
    add("--encoding", metavar="NAME", help="such as cp1250; also for the files of other flags")
    add(
        "--mirrored",
        choices=MIRRORED,
        help="what u-v and v-u become: one edge if equal, two, or one of their mean, min or max;"
        " mutual takes the mean, and drops pairs that are listed one way",
    )
    add("--loops", choices=LOOPS, help="whether a table's rows from a vertex to itself are edges")
    add("--sheet", metavar="NAME", help="the sheet of an .xlsx workbook, by name or number")
    add(
        "--metric",
        metavar="NAME",
        help="between points: euclidean, sqeuclidean, manhattan, chebyshev, cosine, mahalanobis,"
        " haversine or a TSPLIB type",
    )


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


def _girth(text: str) -> int:
    if not (text.isdecimal() and int(text)):
        raise ArgumentTypeError(f"expected a whole number of at least 1, not {text!r}")
    return int(text)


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
