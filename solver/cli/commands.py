"""``trifree solve``, ``verify`` and ``formulate`` on one file."""

import json
import sys
from argparse import Namespace
from typing import TextIO

from ..api import formulate, verify
from ..certificate.certificate import Certificate
from ..certificate.fields import read_json
from ..errors import CertificateError
from ..graphs.graph import Graph
from ..notes import counted
from .destinations import STANDARD_OUTPUT, check_destinations, write_picture, write_results
from .exits import Exit, code_and_result
from .task import read_task, solve_task
from .terminal import remark, say
from .wording import describe_graph, describe_problem, hint, summary


def solve_file(arguments: Namespace) -> Exit:
    check_destinations(arguments)
    task = read_task(arguments.files[0], arguments)
    # Where standard output carries data, the words for people make way.
    words = sys.stderr if arguments.json or arguments.output == STANDARD_OUTPUT else sys.stdout
    if not arguments.quiet:
        _introduce(task.graph, arguments, words)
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


def verify_file(arguments: Namespace) -> Exit:
    # Tried apart, as a file that is no certificate is bad input and not a false claim.
    document = read_json(arguments.certificate)
    Certificate.from_dict(document)
    task = read_task(arguments.files[0], arguments)
    if not arguments.quiet:
        say(describe_graph(arguments.files[0], task.graph))
        say(f"Checking a claim about {describe_problem(arguments)}.")
    try:
        verdict = verify(task.graph, document, threads=arguments.threads, **task.problem)
    except CertificateError as error:
        say(f"not proved: {error}")
        return Exit.NO
    say(str(verdict))
    return Exit.YES


def formulate_file(arguments: Namespace) -> Exit:
    from ..formulation import FILE_SUFFIXES  # It loads SciPy, which is slow to start.

    check_destinations(arguments, {"output": FILE_SUFFIXES})
    task = read_task(arguments.files[0], arguments)
    formulation = formulate(task.graph, **task.problem)
    formulation.write(arguments.output)
    if not arguments.quiet:
        say(describe_graph(arguments.files[0], task.graph))
        say(f"Formulating {describe_problem(arguments)}.")
        say(
            f"{arguments.output}: {counted(len(formulation.costs), 'variable')}, "
            f"{counted(len(formulation.lower), 'row')}, and y variables for "
            f"{counted(len(formulation.y_triangles), 'triangle')}; it minimises the "
            f"{'weight' if arguments.minimize else 'negated weight'}"
        )
    return Exit.YES
