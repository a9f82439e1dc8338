"""Try the options that might settle a refusal or a guess, and advise those that read the file."""

import re
import shlex
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice, zip_longest

from ..columns.reading import Reading
from ..errors import InputError
from ..graphs.graph import Graph
from ..notes import Note, Unsettled, Way, counted, holding_notes, notes_to
from .options import Options

Reader = Callable[[str, Options], Graph]

# A guess is still an answer, so its trials must cost little: they see only these lines.
_FIRST_LINES = re.compile(r"(?:.*+\n){20}(?s:.{0,3000}+).*+\n")
_TRIED_CHARACTERS = 1 << 23  # In all trials of a refusal, if that allows the least number.
_LEAST_TRIALS, _MOST_TRIALS = 3, 40
_MOST_ADVISED = 5
_PLAIN_COST = 2  # Warnings left and flags piled up. More are advised only for want of better.


@contextmanager
def advising(read: Reader, text: Callable[[], str], options: Options) -> Iterator[None]:
    """Add to a refusal, and to each warning, those of its ways under which the text reads."""

    def with_advice(note: Note) -> str:
        start = _FIRST_LINES.match(whole := text() if note.ways else "")
        advice = _advice(read, start[0] if start else whole, options, note.ways)
        tried = "its first rows also read" if start else "it also reads"
        return f"{note.message}; {tried} with {advice}" if advice else note.message

    try:
        with holding_notes(with_advice):
            yield
    except Unsettled as error:
        advice = _advice(read, text(), options, error.ways)
        raise InputError(f"{error}; it reads with {advice}" if advice else str(error)) from None


def as_flags(way: Way) -> str:
    """As it is typed in a shell."""
    flags = []
    for name, value in way.items():
        if name == "columns":
            value = ",".join(f"{role}={key}" for role, keys in value.items() for key in keys)
        if name == "header":
            flags.append("--header" if value else "--no-header")
        else:
            flags.append(f"--{name}{'=' if value.startswith('-') else ' '}{shlex.quote(value)}")
    return " ".join(flags)


def _advice(read: Reader, text: str, options: Options, ways: Sequence[Way]) -> str:
    """The plainest way to each kind of table, and then the next plainest."""
    by_kind: dict[str, dict[str, str]] = {}
    trials = sorted(_trials(read, text, options, ways), key=lambda trial: trial[0])
    for cost, reading, advice in trials:
        if cost <= max(trials[0][0], _PLAIN_COST):
            by_kind.setdefault(reading.kind, {}).setdefault(str(reading), advice)
    ranks = zip_longest(*(found.values() for found in by_kind.values()))
    return " or ".join([advice for rank in ranks for advice in rank if advice][:_MOST_ADVISED])


def _trials(
    read: Reader, text: str, options: Options, ways: Sequence[Way]
) -> Iterator[tuple[int, Reading, str]]:
    """The ways that read, in words, each after its cost and its reading.

    One that is refused is tried again with each way out of that refusal.
    """
    waiting, working = list(ways), list[Way]()
    most = min(max(_TRIED_CHARACTERS // (len(text) + 1), _LEAST_TRIALS), _MOST_TRIALS)
    needed = (x for x in waiting if not any(shorter.items() <= x.items() for shorter in working))
    for way in islice(needed, most):
        ignored = (*options.ignore, *filter(None, way.get("ignore", "").split(",")))
        changes, notes = Way(way, ignore=ignored), list[Note]()
        try:
            with notes_to(notes.append):
                graph = read(text, replace(options, **changes))
        except InputError as error:
            waiting += filter(None, (_extended(way, more) for more in getattr(error, "ways", ())))
        else:
            working.append(way)
            reading = graph.reading or Reading("")
            cost = sum(note.is_guess for note in notes) + (0 if way in ways else len(way))
            if graph.present_count or reading.kind == "points":
                yield cost, reading, f"{as_flags(way)} ({_outcome(graph, reading)})"


def _extended(way: Way, more: Way) -> Way | None:
    """Columns and ignored names add up. Nothing else is taken back."""
    if "ignore" in way.keys() & more:
        more = more | {"ignore": f"{way['ignore']},{more['ignore']}"}
    return way | more if way.keys() & more <= {"columns", "ignore"} else None


def _outcome(graph: Graph, reading: Reading) -> str:
    size, axes = graph.vertex_count, len(reading.axes)
    if graph.row_count is not None:
        return f"{counted(graph.row_count, 'row')} by {counted(size - graph.row_count, 'column')}"
    if reading.kind == "points":
        return f"{counted(size, 'point')} with {counted(axes, 'coordinate')}"
    return f"{counted(graph.present_count, 'edge')} on {size} vertices"
