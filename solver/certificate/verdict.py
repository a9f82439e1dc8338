"""Decide whether a certificate's claim holds for a problem."""

import math
import re
from dataclasses import dataclass, field, replace
from fractions import Fraction

from ..errors import CertificateError
from ..graphs.capping import EXPONENTS, Capping
from ..graphs.unit import Number
from ..problem import Problem
from .certificate import Certificate
from .checker import proved_bound, require, solution_fault
from .documents import check_same_solution, open_proof, unproved_claims


@dataclass(frozen=True)
class Verdict:
    """What a certificate proved. ``str()`` says it in words.

    Attributes:
        claim: "optimal", "infeasible", or "bound" when a gap is left.
        weight: The weight of the certificate's solution, if it has one.
        bound: No solution is better than this. None if there is no solution at all.
        unproved: What a result states beyond its certificate, such as a better bound.
    """

    claim: str
    weight: Number | None
    bound: Number | None
    unproved: tuple[str, ...] = field(default=(), compare=False)

    def __str__(self) -> str:
        return "\n".join([self._proved(), *(f"not proved: {claim}" for claim in self.unproved)])

    def _proved(self) -> str:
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


def judge(problem: Problem, proof: object) -> Verdict:
    """The verdict, or a ``CertificateError`` that names the first thing that fails."""
    certificate, result = open_proof(proof)
    verdict = _judge_certificate(problem, certificate)
    check_same_solution(result, problem.graph, certificate.solution, verdict.weight)
    has_solution = verdict.weight is not None
    unproved = unproved_claims(result, verdict.claim, has_solution, verdict.bound, problem.maximize)
    return replace(verdict, unproved=(*verdict.unproved, *unproved))


def _judge_certificate(problem: Problem, certificate: Certificate) -> Verdict:
    _check_subject(problem, certificate)
    problem = _in_its_units(_with_its_cardinality(problem, certificate), certificate)
    claim, bound = certificate.claim, certificate.bound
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
        f"the duals prove the bound {problem.sign * least_cost}, not {bound}, in steps",
    )
    require(claim != "optimal" or certificate.weight == bound, "the weight differs from the bound")
    verdict = Verdict(claim, weight, problem.weight_bound(problem.sign * bound))
    solution = certificate.solution
    if claim == "optimal" and solution is not None and not problem.rounding_is_negligible(solution):
        unproved = "the certificate's claim 'optimal', as its weights are rounded too coarsely"
        return replace(verdict, claim="bound", unproved=(unproved,))
    return verdict


def _with_its_cardinality(problem: Problem, certificate: Certificate) -> Problem:
    """For "max", the problem with as many edges as the solution has, if no more are possible."""
    if not problem.wants_most_edges:
        return problem
    if certificate.counting_duals is None or certificate.solution is None:
        require(certificate.claim != "optimal", "it does not prove that no more edges are possible")
        return problem
    count = len(certificate.solution)
    most = -math.ceil(proved_bound(problem.counting(maximize=True), certificate.counting_duals))
    require(most <= count, f"the solution has {count} edges, but the proof allows {most}")
    return problem.with_cardinality(count)


def _in_its_units(problem: Problem, certificate: Certificate) -> Problem:
    """The problem with the integer costs that the certificate speaks of."""
    step, unit = certificate.step, problem.graph.unit
    if not certificate.capped:
        _require_same("unit of weight", step, str(unit.step))
        return problem
    require(unit.rounded, "the certificate is for another problem, whose weights need rounding")
    capping = Capping(_exponent_of(step), problem.sign)
    if (remainder := problem.remainder(capping)) is not None:
        duals = certificate.remainder_duals
        require(
            duals is not None and proved_bound(remainder, duals) > -1,
            "the certificate does not prove that no solution gains by the weights beyond its cap",
        )
    return problem.rescaled(capping)


def _exponent_of(step: str) -> int:
    match = re.fullmatch(r"(1/)?([1-9][0-9]{0,399})", step)
    exponent = (int(match[2]).bit_length() - 1) * (-1 if match[1] else 1) if match else None
    if exponent is None or exponent not in EXPONENTS or Fraction(2) ** exponent != Fraction(step):
        raise CertificateError("the step of capped weights is no power of two that floats can use")
    return exponent


def _check_subject(problem: Problem, certificate: Certificate) -> None:
    _require_same("number of vertices", certificate.vertex_count, problem.graph.vertex_count)
    _require_same("number of edges", certificate.edge_count, problem.graph.edge_count)
    _require_same("factor", certificate.factor, problem.constraints.is_factor, "--factor")
    _require_same("maximize", certificate.maximize, problem.maximize, "--minimize")
    _require_same("cardinality", certificate.cardinality, problem.stated_cardinality)
    # A proof without these holds all the more with them.
    if certificate.min_degree:
        _require_same("min_degree", True, problem.constraints.has_ranges, "--min-degree")
    if certificate.forbidden_edges:
        _require_same("forbidden_edges", True, problem.excludes_any, "--forbidden-edges")


def _require_same(name: str, stated: object, given: object, flag: str = "") -> None:
    difference = f"its {name} is {stated!r}, not {given!r}"
    advice = f"; {'add' if stated == (flag != '--minimize') else 'drop'} {flag}" if flag else ""
    require(stated == given, f"the certificate is for another problem: {difference}{advice}")


def _check_solution(problem: Problem, certificate: Certificate) -> Number | None:
    if certificate.solution is None:
        require(certificate.weight is None, "the certificate states a weight but no solution")
        return None
    if fault := solution_fault(problem, certificate.solution):
        raise CertificateError(f"the solution is not valid: {fault}")
    weight = problem.sign * problem.cost(certificate.solution)
    require(
        weight == certificate.weight,
        f"the solution weighs {weight} steps, not {certificate.weight}",
    )
    return problem.graph.total(certificate.solution)
