"""``trifree solve`` on one file."""

import json
import sys
from argparse import Namespace
from typing import TextIO

from ..graphs.graph import Graph
from .destinations import STANDARD_OUTPUT, check_destinations, write_picture, write_results
from .exits import Exit, code_and_result
from .task import read_task, solve_task
from .terminal import remark, say, show_notes
from .wording import describe_graph, describe_problem, hint, summary


def solve_file(arguments: Namespace) -> Exit:
    check_destinations(arguments)
    with show_notes(arguments.quiet):
        task = read_task(arguments.files[0], arguments)
    # Where standard output carries data, the words for people make way.
    words = sys.stderr if arguments.json or arguments.output == STANDARD_OUTPUT else sys.stdout
    if not arguments.quiet:
        _introduce(task.graph, arguments, words)
    with show_notes(arguments.quiet):
        code, result = code_and_result(solve_task(task, arguments))
    try:
        write_results(result, arguments)
    finally:
        if arguments.json:
            print(json.dumps(result.to_dict()), flush=True)
        else:
            say(summary(result), words)
    if arguments.plot and code is not Exit.INTERRUPTED:
        write_picture(result, arguments.plot)
    return code


def _introduce(graph: Graph, arguments: Namespace, words: TextIO) -> None:
    say(describe_graph(arguments.files[0], graph), words)
    say(f"Finding {describe_problem(arguments)}.", words)
    if advice := hint(graph, arguments):
        remark(advice, "hint")
