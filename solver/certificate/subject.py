"""Check that a certificate is about the given problem, and name the flags that differ."""

from collections.abc import Iterator

from ..errors import CertificateError
from ..notes import counted
from ..problem import Problem
from .certificate import Certificate

_ANOTHER = "the certificate is for another problem"


def check_subject(problem: Problem, certificate: Certificate) -> None:
    """Raise if the sizes or the flags differ. All flags that differ are named at once."""
    require_same("number of vertices", certificate.vertex_count, problem.graph.vertex_count)
    require_same("number of edges", certificate.edge_count, problem.graph.edge_count)
    given = 0 if problem.side is None else len(problem.side.constraints.names)
    if certificate.constraint_count > given:  # With more, the proof holds all the more.
        raise CertificateError(
            f"{_ANOTHER}: it has {counted(certificate.constraint_count, 'constraint')}, not "
            f"{given}; in Python, pass the stated ones and then the result's lazy_constraints"
        )
    if differences := list(_differences(problem, certificate)):
        facts = "; ".join(fact for fact, _, _ in differences)
        changes = {
            verb: " ".join(flag for _, change, flag in differences if change == verb)
            for verb in ("add", "drop", "use")
        }
        advice = " and ".join(f"{verb} {flags}" for verb, flags in changes.items() if flags)
        raise CertificateError(f"{_ANOTHER}: {facts}; {advice}")


def require_same(name: str, stated: object, given: object) -> None:
    if stated != given:
        raise CertificateError(f"{_ANOTHER}: its {name} is {stated!r}, not {given!r}")


def _differences(problem: Problem, certificate: Certificate) -> Iterator[tuple[str, str, str]]:
    """Each difference in words, with a verb and the flag that mends it."""
    constraints = problem.degrees
    if (stated := certificate.factor) != constraints.is_factor:
        yield f"its factor is {stated}, not {not stated}", "add" if stated else "drop", "--factor"
    if (stated := certificate.maximize) != problem.maximize:
        verb = "drop" if stated else "add"
        yield f"its maximize is {stated}, not {not stated}", verb, "--minimize"
    if (wanted := certificate.cardinality) != (actual := problem.stated_cardinality):
        verb = "drop" if wanted is None else "add" if actual is None else "use"
        flag = f"--cardinality {actual if wanted is None else wanted}"
        yield f"its cardinality is {wanted!r}, not {actual!r}", verb, flag
    # A proof without these holds all the more with them.
    if lacks_girth := certificate.girth > max(problem.girth, problem.stated_girth or 0):
        verb, girth = "use" if problem.stated_girth else "add", certificate.girth
        yield f"its girth is {girth}, not {problem.stated_girth}", verb, f"--girth {girth}"
    if certificate.min_degree and not constraints.has_ranges:
        yield "it has least degrees", "add", "--min-degree"
    if certificate.forbidden_edges and not (problem.excludes_any or lacks_girth):
        yield "it has forbidden edges", "add", "--forbidden-edges"
    if not certificate.factor or (degree := _common_degree(problem, certificate)) is None:
        return
    if (constraints.upper != degree).any():
        yield f"its solution has the degree {degree} everywhere", "use", f"--b {degree}"


def _common_degree(problem: Problem, certificate: Certificate) -> int | None:
    """A certificate does not state b, but the solution of a factor shows it."""
    solution = certificate.solution
    if solution is None or not ((solution >= 0) & (solution < problem.graph.edge_count)).all():
        return None
    degrees = problem.degrees_in(solution)
    return int(degrees[0]) if len(degrees) and (degrees == degrees[0]).all() else None
