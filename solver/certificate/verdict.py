"""Decide whether a certificate's claim holds for a problem."""

import math
import re
from dataclasses import dataclass, field, replace
from fractions import Fraction

from ..errors import CertificateError
from ..problem import Problem
from ..weights.capping import EXPONENTS, Capping
from ..weights.readable import readable, readable_bound
from ..weights.unit import Number
from .certificate import Certificate
from .checker import require, solution_fault
from .documents import check_same_solution, open_proof, unproved_claims
from .proof import Proof
from .replay import replay
from .subject import check_subject, require_same

_MOST_EDGES = "that the number of edges is the greatest, so the optimum's weight may be worse"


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
        assert self.bound is not None
        if self.weight is None:
            return f"proved: no solution is better than {self.bound}"
        weight, bound = readable(self.weight), readable_bound(self.bound, self.weight)
        if self.claim == "optimal":
            proved = f"proved: the solution of weight {weight} is optimal"
            if self.bound == self.weight:
                return proved
            return f"{proved} for the rounded weights; unrounded, none is better than {bound}"
        proved = f"proved: no solution is better than {bound}"
        if _MOST_EDGES in self.unproved:
            return f"{proved}, and the edges of weight {weight} keep to the degrees and triangles"
        return f"{proved}, and the solution of weight {weight} is valid (not proved optimal)"


def judge(problem: Problem, proof: object) -> Verdict:
    """The verdict, or a ``CertificateError`` that names the first thing that fails."""
    certificate, result = open_proof(proof)
    verdict = _judge_certificate(problem, certificate)
    check_same_solution(result, problem.graph, certificate.solution, verdict.weight)
    unproved = list(unproved_claims(result, problem, certificate, verdict.claim, verdict.bound))
    if problem.wants_most_edges and certificate.counting is None and verdict.weight is not None:
        unproved.insert(0, _MOST_EDGES)
    return replace(verdict, unproved=(*verdict.unproved, *unproved))


def _judge_certificate(problem: Problem, certificate: Certificate) -> Verdict:
    check_subject(problem, certificate)
    problem = _in_its_units(_with_its_cardinality(problem, certificate), certificate)
    claim, bound = certificate.claim, certificate.bound
    weight = _check_solution(problem, certificate)
    if claim == "infeasible":
        require(weight is None and bound is None, "it claims infeasibility, yet has a value")
        replay(problem, certificate.proof, math.inf)
        return Verdict(claim, None, None)
    if bound is None:
        raise CertificateError("the certificate states no bound")
    replay(problem, certificate.proof, problem.sign * bound)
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
    if certificate.counting is None or certificate.solution is None:
        require(certificate.claim != "optimal", "it does not prove that no more edges are possible")
        return problem
    count = len(certificate.solution)
    premise = f"no solution has more than {count} edges"
    _check_premise(problem.counting(maximize=True), certificate.counting, -count, premise)
    return problem.with_cardinality(count)


def _in_its_units(problem: Problem, certificate: Certificate) -> Problem:
    """The problem with the integer costs that the certificate speaks of."""
    step, unit = certificate.step, problem.graph.unit
    if step == str(unit.step) and not certificate.capped:
        return problem
    # Certificates of 0.2.0 and earlier round whole distances on a line.
    problem = replace(problem, graph=problem.graph.as_rounded())
    if not certificate.capped:
        if step != str(problem.graph.unit.step):
            require_same("unit of weight", step, str(unit.step))
        return problem
    fault = "the certificate is for another problem, whose weights need rounding"
    require(problem.graph.unit.rounded, fault)
    capping = Capping(_exponent_of(step), problem.sign)
    if (remainder := problem.remainder(capping)) is not None:
        premise = "no solution gains by the weights beyond its cap"
        _check_premise(remainder, certificate.remainder, 0, premise)
    return problem.rescaled(capping)


def _exponent_of(step: str) -> int:
    match = re.fullmatch(r"(1/)?([1-9][0-9]{0,399})", step)
    exponent = (int(match[2]).bit_length() - 1) * (-1 if match[1] else 1) if match else None
    if exponent is None or exponent not in EXPONENTS or Fraction(2) ** exponent != Fraction(step):
        raise CertificateError("the step of capped weights is no power of two that floats can use")
    return exponent


def _check_premise(problem: Problem, proof: Proof | None, least_cost: int, premise: str) -> None:
    """Check a proof about an auxiliary problem, on which the bound rests."""
    failure = f"the certificate does not prove that {premise}"
    if proof is None:
        raise CertificateError(failure)
    try:
        replay(problem, proof, least_cost)
    except CertificateError as error:
        raise CertificateError(f"{failure}: {error}") from None


def _check_solution(problem: Problem, certificate: Certificate) -> Number | None:
    if certificate.solution is None:
        require(certificate.weight is None, "the certificate states a weight but no solution")
        return None
    if fault := solution_fault(problem, certificate.solution):
        # A certificate states neither b nor the triangles.
        advice = (
            "; was it made with another --b, --min-degree, --triangles, --girth or list of edges?"
        )
        raise CertificateError(f"the solution is not valid: {fault}{advice}")
    weight = problem.sign * problem.cost(certificate.solution)
    stated = certificate.weight
    require(weight == stated, f"the solution weighs {weight} steps, not {stated}")
    return problem.graph.total(certificate.solution)
