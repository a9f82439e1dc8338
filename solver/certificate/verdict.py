"""Decide whether a certificate's claim holds for a problem."""

import math
from dataclasses import dataclass

from trifree.certificate.certificate import Certificate
from trifree.certificate.checker import proved_bound, require, solution_fault
from trifree.errors import CertificateError
from trifree.graphs.unit import Number
from trifree.problem import Problem


@dataclass(frozen=True)
class Verdict:
    """What a certificate proved. ``str()`` says it in words.

    Attributes:
        claim: "optimal", "infeasible", or "bound" when a gap is left.
        weight: The weight of the certificate's solution, if it has one.
        bound: No solution is better than this. None if there is no solution at all.
    """

    claim: str
    weight: Number | None
    bound: Number | None

    def __str__(self) -> str:
        if self.claim == "infeasible":
            return "proved: the problem has no solution"
        if self.claim == "optimal":
            proved = f"proved: the solution of weight {self.weight} is optimal"
            if self.bound == self.weight:
                return proved
            return f"{proved} for the rounded weights; unrounded, none is better than {self.bound}"
        proved = f"proved: no solution is better than {self.bound}"
        if self.weight is None:
            return proved
        return f"{proved}, and the solution of weight {self.weight} is valid (not proved optimal)"


def judge(problem: Problem, certificate: Certificate) -> Verdict:
    """The verdict, or a ``CertificateError`` that names the first thing that fails."""
    _check_subject(problem, certificate)
    claim, bound = certificate.claim, certificate.bound
    require(certificate.duals.ray == (claim == "infeasible"), "the duals are for another claim")
    weight = _check_solution(problem, certificate)
    proved = proved_bound(problem, certificate.duals)
    if claim == "infeasible":
        require(weight is None and bound is None, "it claims infeasibility, yet has a value")
        require(proved > 0, f"the ray's value is {proved}, which does not prove infeasibility")
        return Verdict(claim, None, None)
    if bound is None:
        raise CertificateError("the certificate states no bound")
    least_cost = math.ceil(proved)
    require(
        problem.sign * bound <= least_cost,
        f"the duals prove the bound {problem.sign * least_cost}, not {bound}",
    )
    require(claim != "optimal" or certificate.weight == bound, "the weight differs from the bound")
    return Verdict(claim, weight, problem.weight_bound(problem.sign * bound))


def _check_subject(problem: Problem, certificate: Certificate) -> None:
    graph = problem.graph
    for name, stated, given in (
        ("number of vertices", certificate.vertex_count, graph.vertex_count),
        ("number of edges", certificate.edge_count, graph.edge_count),
        ("factor", certificate.factor, problem.factor),
        ("maximize", certificate.maximize, problem.maximize),
        ("unit of weight", certificate.step, str(graph.unit.step)),
    ):
        require(
            stated == given,
            f"the certificate is for another problem: its {name} is {stated!r}, not {given!r}",
        )


def _check_solution(problem: Problem, certificate: Certificate) -> Number | None:
    if certificate.solution is None:
        require(certificate.weight is None, "the certificate states a weight but no solution")
        return None
    if fault := solution_fault(problem, certificate.solution):
        raise CertificateError(f"the solution is not valid: {fault}")
    weight = problem.sign * problem.cost(certificate.solution)
    require(weight == certificate.weight, f"the solution weighs {weight}, not {certificate.weight}")
    return problem.graph.total(certificate.solution)
