"""``trifree verify``."""

from argparse import Namespace

from ..api import verify
from ..certificate.certificate import Certificate
from ..certificate.fields import read_json
from ..errors import CertificateError
from .exits import Exit
from .task import read_task
from .terminal import say, show_notes
from .wording import describe_graph, describe_problem


def verify_file(arguments: Namespace) -> Exit:
    # Tried apart, as a file that is no certificate is bad input and not a false claim.
    document = read_json(arguments.certificate)
    Certificate.from_dict(document)
    with show_notes(arguments.quiet):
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
