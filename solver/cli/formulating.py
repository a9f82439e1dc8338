"""``trifree formulate``."""

from argparse import Namespace

from ..api import formulate
from ..formulation import FILE_SUFFIXES
from ..notes import counted
from .destinations import check_destinations
from .exits import Exit
from .task import read_task
from .terminal import say, show_notes
from .wording import describe_graph, describe_problem


def formulate_file(arguments: Namespace) -> Exit:
    check_destinations(arguments, {"output": FILE_SUFFIXES})
    with show_notes(arguments.quiet):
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
