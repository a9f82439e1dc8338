"""Streams of graphs in ``trifree solve``: each graph is an item of the batch, and gets a row."""

import json
import sys
from argparse import Namespace
from collections import Counter
from collections.abc import Iterator

from ..errors import InputError
from ..formats.source import name_of
from ..formats.streams import Stream, opened
from .exits import Exit
from .outcome import COLUMNS, Outcome
from .terminal import complain, printable, say
from .wording import describe_problem

Item = str | InputError
"""A file, a stream of one line, or what is wrong with a stream's next line."""


def items_of(arguments: Namespace) -> Iterator[Item]:
    for path in arguments.files:
        source = opened(path, arguments.format, arguments.delimiter)
        if not isinstance(source, Stream):
            yield source
            continue
        try:
            for number, graph in source.graphs():
                yield Stream.of(path, [(number, str(graph.name))])
        except InputError as error:
            yield error


class StreamTable:
    """Prints nothing but rows to standard output, and keeps nothing but counts."""

    def __init__(self, arguments: Namespace) -> None:
        self.code, self._is_json = Exit.YES, arguments.json
        self._tally: Counter[str] = Counter()
        if not arguments.quiet:
            say(f"Finding {describe_problem(arguments)}, in each graph.", sys.stderr)
            if sys.stdout.isatty() and not arguments.json:
                print("graph", *COLUMNS, sep="\t", file=sys.stderr)

    def add(self, item: Item, outcome: Outcome) -> None:
        self.code = max(self.code, outcome.code)
        if isinstance(item, InputError):
            complain(str(item))
            return
        if outcome.code is Exit.INTERRUPTED and not outcome.cells:
            return
        name, place = str(item), name_of(item)
        if isinstance(item, Stream):
            ((number, name),) = item.lines
            place += f": line {number}"
        cells = outcome.cells or ("error", *"-" * (len(COLUMNS) - 1))
        self._tally[cells[0]] += 1
        if self._is_json:
            document = outcome.document or json.dumps({"error": outcome.error})
            print(f'{{"graph": {json.dumps(name)}, {document[1:]}', flush=True)
        else:
            print("\t".join([printable(name), *cells]), flush=True)
        if outcome.error:
            complain(f"{place}: {outcome.error.removeprefix(f'{place}: ')}")

    def finish(self) -> None:
        total = self._tally.total()
        counts = ", ".join(f"{count:,} {status}" for status, count in self._tally.most_common())
        tally = f"{total:,} graph{'s' * (total != 1)}: {counts}".removesuffix(": ")
        say(tally + "; interrupted" * (self.code is Exit.INTERRUPTED), sys.stderr)
