"""Check a trifree certificate in plain Python, by the rules of docs/certificates.md.

    python check_certificate.py EDGES CERTIFICATE [B [all|none]]

EDGES has a line "u v weight" for each edge, all in integers. Beside B and the triangles, the
problem is the one that the certificate names, and it is printed.
This checker is written to be read, not to be fast. It takes no capped weights. Side
constraints, in integers, go into a Problem for the function check.
"""

import json
import sys
from collections import Counter
from dataclasses import dataclass, replace
from itertools import combinations
from math import gcd, inf


@dataclass(frozen=True)
class Problem:
    ends: list[tuple[int, int]]
    costs: list[int]  # the weights, negated when maximising
    lower: list[int]
    upper: list[int]
    triangles: set[frozenset[int]]  # of edge ids
    required: frozenset[int] = frozenset()
    forbidden: frozenset[int] = frozenset()
    cardinality: int | None = None
    constraints: tuple[tuple[dict[int, int], int | None, int | None], ...] = ()  # terms, limits
    rows: tuple[tuple[dict[int, int], int], ...] = ()  # from those: coefficients, least sum
    girth: int = 0

    def degrees(self, edges) -> Counter:
        return Counter(vertex for edge in edges for vertex in self.ends[edge])

    def cut_down(self) -> "Problem":
        most = self.degrees(range(len(self.ends)))
        lower = [min(least, most[v] + 1) for v, least in enumerate(self.lower)]
        upper = [max(min(b, most[v]), lower[v]) for v, b in enumerate(self.upper)]
        return replace(self, lower=lower, upper=upper)


def require(holds, fault: str) -> None:
    if not holds:
        raise ValueError(fault)


def are_ids(ids, count: int) -> bool:
    return len(set(ids)) == len(ids) and all(0 <= index < count for index in ids)


def all_triangles(ends) -> set[frozenset[int]]:
    at: dict[int, list[tuple[int, int]]] = {}
    for edge, (u, v) in enumerate(ends):
        if u != v:
            at.setdefault(u, []).append((edge, v))
            at.setdefault(v, []).append((edge, u))
    pairs = (pair for arcs in at.values() for pair in combinations(arcs, 2))
    return {frozenset((e, f, g)) for (e, u), (f, v) in pairs for g, w in at[u] if w == v}


def on_short_cycles(p: Problem, edges: set[int]) -> set[int]:
    """Those of the edges whose ends are joined by a path of at most girth - 2 of the others."""
    found, at = set(), {}
    for edge in edges if p.girth > 1 else ():
        for vertex in p.ends[edge]:
            at.setdefault(vertex, []).append(edge)
    for edge in edges if p.girth > 1 else ():
        reached = {p.ends[edge][0]}
        for _ in range(min(p.girth - 2, len(p.upper))):
            reached |= {v for u in reached for e in at[u] if e != edge for v in p.ends[e]}
        found |= {edge} if p.ends[edge][1] in reached else set()
    return found


def row(terms: dict[int, int], sign: int, limit: int) -> tuple[dict[int, int], int]:
    """The row for a lower limit, with the sign 1, or for an upper one, with -1."""
    divisor = gcd(*terms.values()) or 1
    a = {edge: sign * value // divisor for edge, value in terms.items()}
    least, most = sum(min(x, 0) for x in a.values()), sum(max(x, 0) for x in a.values())
    side = min(max(-(-sign * limit // divisor), least), most + 1)
    a = {edge: min(max(x, side - most - 1), side - least) for edge, x in a.items()}
    step = 1
    while any(abs(x) > 2**27 * step for x in a.values()):
        step *= 2
    return {edge: -(-x // step) for edge, x in a.items()}, -(-side // step)


def limit_of(p: Problem, edges: list[int]) -> int:
    """The most of these edges that a solution can hold: a forest, or by Mantel's theorem."""
    require(are_ids(edges, len(p.ends)), "a set names a wrong edge")
    if (size := len(p.degrees(edges))) < p.girth:
        return max(size - 1, 0)
    ends = [p.ends[edge] for edge in edges]
    require(len({frozenset((u, v)) for u, v in ends if u != v}) == len(ends), "a set is not simple")
    triangles = {frozenset(edges[place] for place in t) for t in all_triangles(ends)}
    require(triangles <= p.triangles, "a set holds an allowed triangle")
    return size**2 // 4


def evaluate(p: Problem, duals: dict, is_ray: bool = False) -> tuple[int, list]:
    """L, and for each edge and triangle its edges with the term of each of its patterns."""
    m, pi, sigma = len(p.ends), duals["potentials"], duals.get("sink_potential", 0)
    require(duals["scale"] > 0 and len(pi) == len(p.upper), "the duals do not fit the problem")
    require(p.cardinality is not None or not sigma, "a sink potential needs a cardinality")
    scale = 0 if is_ray else duals["scale"]
    prices = [scale * cost - pi[u] - pi[v] for cost, (u, v) in zip(p.costs, p.ends, strict=True)]
    prices += [-potential - sigma for potential in pi]  # Sink edges follow the others.
    copies = [1] * m + [b - least for b, least in zip(p.upper, p.lower, strict=True)]
    triangles = []
    for edges, shares in zip(duals["triangles"], duals["shares"], strict=True):
        require(len(edges) == 3 and frozenset(edges) in p.triangles, f"{edges} is no triangle")
        share = dict(zip(edges, shares, strict=True))
        patterns = [frozenset(some) for size in (0, 1, 2) for some in combinations(edges, size)]
        triangles.append((set(edges), {x: sum(share[e] for e in x) for x in patterns}))
        for edge in edges:
            prices[edge] -= share[edge]
    total = sum(b * potential for b, potential in zip(p.upper, pi, strict=True))
    sets = zip(duals.get("sets", ()), duals.get("set_multipliers", ()), strict=True)
    for edges, multiplier in sets:
        require(multiplier >= 0, "the multiplier of a set is negative")
        total -= multiplier * limit_of(p, edges)
        for edge in edges:
            prices[edge] += multiplier
    for number, multiplier in enumerate(duals.get("side_multipliers", ())):
        require(multiplier >= 0 and number < len(p.rows), "a side multiplier is wrong")
        total += multiplier * p.rows[number][1]
        for edge, coefficient in p.rows[number][0].items():
            prices[edge] -= multiplier * coefficient
    singles = [({e}, {frozenset(): 0, frozenset([e]): price}) for e, price in enumerate(prices)]
    total += sigma * (sum(p.upper) - 2 * (p.cardinality or 0))
    for family in duals["families"]:
        total += charge_misses(p, family, singles, triangles, copies)
    for edge in p.forbidden:
        del singles[edge][1][frozenset([edge])]
    for (edges, terms), times in zip(
        singles + triangles, copies + [1] * len(triangles), strict=True
    ):
        for pattern in [x for x in terms if edges & p.required - x]:
            del terms[pattern]
        total += times * min(terms.values(), default=inf)
    return total, singles[:m] + triangles


def charge_misses(p: Problem, family: dict, singles: list, triangles: list, copies: list) -> int:
    """Take each cut's multiplier off the patterns that miss it. Returns the multipliers' sum."""
    m, reference = len(p.ends), set(family["reference"])
    require(are_ids(family["triangles"], len(triangles)), "a family names a wrong triangle")
    require(are_ids(family["reference"], len(singles)), "a family names a wrong edge")
    require(are_ids(family["vertices"], len(p.upper)), "a family names a wrong vertex")
    owners = {}
    for row in family["triangles"]:
        for edge in triangles[row][0]:
            require(edge not in owners or edge in p.required & reference, "elements overlap")
            owners[edge] = triangles[row]
    elements = [triangles[row] for row in family["triangles"]]
    elements += [single for edge, single in enumerate(singles) if edge not in owners]
    cuts = zip(family["ranges"], family["multipliers"], strict=True)
    for cut, ((start, stop), z) in enumerate(cuts):
        require(z >= 0 and 0 <= start < stop <= len(family["vertices"]), f"cut {cut} is malformed")
        inside = set(family["vertices"][start:stop])
        across = {e for e, (u, v) in enumerate(p.ends) if (u in inside) != (v in inside)}
        across |= {m + vertex for vertex in inside}
        flips = [edge for number, edge in family["flips"] if number == cut]
        require(across.issuperset(flips), "a flipped edge does not cross its cut")
        flipped = {id(owners.get(edge, singles[edge])) for edge in flips}
        require(len(flipped) == len(flips), "a cut flips one element twice")
        bits = sum(copies[edge] for edge in [*(across & reference), *flips])
        require((sum(p.upper[v] for v in inside) + bits) % 2, f"cut {cut} is not odd")
        for element in elements:
            edges, terms = element
            for pattern in terms if edges & across else ():
                differing = (pattern ^ (edges & reference)) & across
                terms[pattern] -= z * ((len(differing) + (id(element) in flipped)) % 2)
    return sum(family["multipliers"])


def fix(p: Problem, duals: dict, ceiling: int | None) -> tuple[set[int], set[int]]:
    """The chosen edges and the free ones."""
    chosen, free = set(p.required), set(range(len(p.ends))) - p.required - p.forbidden
    if ceiling is not None:
        total, tables = evaluate(p, duals)
        margin, rise = ceiling * duals["scale"] - total, Counter()
        require(margin >= 0, "the ceiling lies below the bound of the duals")
        for edges, terms in tables:
            for edge, is_in in ((e, state) for e in edges & free for state in (False, True)):
                confined = (term for x, term in terms.items() if (edge in x) == is_in)
                rise[edge, is_in] += min(confined, default=inf) - min(terms.values())
        chosen |= {edge for edge in free if rise[edge, False] > margin}
        free = {edge for edge in free - chosen if rise[edge, True] <= margin}
    require(all(d <= p.upper[v] for v, d in p.degrees(chosen).items()), "chosen edges exceed b")
    return chosen, free.difference(*(t for t in p.triangles if len(t & chosen) == 2))


def components(p: Problem, chosen: set[int], free: set[int]) -> dict[int, set[int]]:
    """The vertices of each component, by its lowest."""
    used, has_free = p.degrees(chosen), p.degrees(free)
    around = {v: {v} for v in range(len(p.lower))}
    for u, v in (p.ends[edge] for edge in free | on_short_cycles(p, free | chosen)):
        small, large = sorted((around[u], around[v]), key=len)
        if small is not large:
            large |= small
            around |= dict.fromkeys(small, large)
    groups = list({id(around[v]): around[v] for v in has_free}.values())
    joined = set().union(*groups)
    groups += [{v} for v, least in enumerate(p.lower) if used[v] < least and v not in joined]
    if p.cardinality is not None:
        joined = set().union(*groups) | ({0} if len(chosen) != p.cardinality else set())
        groups = [joined] if joined else []
    return {min(group): group for group in groups}


def part(p: Problem, vertices: set[int], chosen: set[int], free: set[int]) -> Problem:
    places = {vertex: place for place, vertex in enumerate(sorted(vertices))}
    kept = [edge for edge in sorted(chosen | free) if vertices.issuperset(p.ends[edge])]
    ids, outside = {edge: place for place, edge in enumerate(kept)}, chosen - set(kept)
    used = p.degrees(outside)
    return Problem(
        ends=[(places[p.ends[edge][0]], places[p.ends[edge][1]]) for edge in kept],
        costs=[p.costs[edge] for edge in kept],
        lower=[max(p.lower[v] - used[v], 0) for v in places],
        upper=[p.upper[v] - used[v] for v in places],
        triangles={frozenset(map(ids.get, t)) for t in p.triangles if ids.keys() >= t},
        required=frozenset(ids[edge] for edge in kept if edge in chosen),
        cardinality=None if p.cardinality is None else p.cardinality - len(outside),
        rows=tuple(
            (
                {ids[e]: x for e, x in a.items() if e in ids},
                side - sum(a.get(e, 0) for e in outside),
            )
            for a, side in p.rows
        ),
        girth=p.girth,
    ).cut_down()


def split(p: Problem, step: dict, goal: float) -> list[tuple[Problem, float]]:
    require(step["ceiling"] is None or goal <= step["ceiling"] + 1, "the ceiling is too low")
    chosen, free = fix(p, step, step["ceiling"])
    left, goals, total = components(p, chosen, free), [], sum(p.costs[e] for e in chosen)
    for entry in step["parts"]:
        names = entry["components"]
        require(names and len(left.keys() & names) == len(names), f"{names} are no new components")
        own = part(p, set().union(*map(left.pop, names)), chosen, free)
        own = replace(own, rows=()) if left or goals else own  # Unless it has all components.
        goals.append((own, inf if entry["bound"] is None else entry["bound"]))
        total += goals[-1][1] - sum(own.costs[edge] for edge in own.required)
    require(total == inf or not left, "a component is in no part")
    require(total >= goal, f"the parts add up to {total}, not {goal}")
    return goals


def prove(p: Problem, proof: dict, goal: float) -> None:
    """Raise unless no solution costs less than the goal."""
    first, *others = proof.get("steps") or [{"move": "ray" if goal == inf else "bound"}]
    pending = [(p, goal)]
    for step in [first if "scale" in first else proof | first, *others]:
        require(pending, "steps are left over")
        p, goal = pending.pop()
        if step["move"] == "branch":
            edge = step["edge"]
            require(are_ids([edge], len(p.ends)) and edge not in p.required | p.forbidden, "edge")
            pending.append((replace(p, required=p.required | {edge}), goal))
            pending.append((replace(p, forbidden=p.forbidden | {edge}), goal))
        elif step["move"] == "split":
            pending += reversed(split(p, step, goal))
        elif step["move"] == "ray":
            require(evaluate(p, step, is_ray=True)[0] > 0, "a ray proves nothing")
        else:
            require(step["move"] == "bound", f"the move {step['move']!r} is unknown")
            require(evaluate(p, step)[0] > (goal - 1) * step["scale"], f"duals miss {goal}")
    require(not pending, "steps are missing")


def check(p: Problem, certificate: dict, wants_most_edges: bool = False) -> str:
    """The certificate's claim if it holds; else an exception. Its numbers must be integers."""
    require(certificate["step"] == "1" and not certificate.get("capped"), "weights are rounded")
    p, claim, solution = p.cut_down(), certificate["claim"], certificate["solution"]
    require(claim in ("optimal", "bound", "infeasible"), f"the claim {claim!r} is unknown")
    require(certificate.get("version", 1) in (1, 2, 3, 4), "the version is unknown")
    require(certificate.get("girth", 0) <= p.girth, "the girth is too low")
    if p.girth > 1:
        loops = {edge for edge, (u, v) in enumerate(p.ends) if u == v} - p.required
        triangles = all_triangles(p.ends) if p.girth > 3 else p.triangles
        p = replace(p, forbidden=p.forbidden | loops, triangles=triangles)
    count = certificate["constraint_count"] if certificate.get("version", 1) >= 3 else 0
    require(count <= len(p.constraints), "constraints are missing")
    limits = [
        (terms, *pair) for terms, *both in p.constraints for pair in zip((1, -1), both, strict=True)
    ]
    p = replace(p, rows=tuple(row(*limit) for limit in limits if limit[2] is not None))
    if claim == "infeasible":
        require(solution is None and certificate["bound"] is None, "infeasible, yet a value")
        prove(p, certificate, inf)
        return claim
    sign = -1 if certificate["maximize"] else 1
    goal = sign * certificate["bound"]
    if wants_most_edges and (claim == "optimal" or certificate["counting"]):
        prove(replace(p, costs=[-1] * len(p.ends)), certificate["counting"], -len(solution))
        p = replace(p, cardinality=len(solution))
    if solution is not None or claim == "optimal":
        edges, degrees = set(solution), p.degrees(solution)
        require(are_ids(solution, len(p.ends)) and p.cardinality in (None, len(edges)), "size")
        require(p.required <= edges and not p.forbidden & edges, "a fixed edge is not kept to")
        require(all(p.lower[v] <= degrees[v] <= b for v, b in enumerate(p.upper)), "degrees")
        require(not any(triangle <= edges for triangle in p.triangles), "a forbidden triangle")
        require(not on_short_cycles(p, edges), "a short cycle")
        for terms, sign_of_limit, limit in limits:
            excess = 0 if limit is None else sum(terms.get(e, 0) for e in edges) - limit
            require(sign_of_limit * excess >= 0, "a constraint is violated")
        require(sum(p.costs[e] for e in edges) == sign * certificate["weight"], "the weight")
        require(claim != "optimal" or certificate["weight"] == certificate["bound"], "a gap")
    prove(p, certificate, goal)
    return claim


def main(edge_path: str, certificate_path: str, b: str = "2", triangles: str = "all") -> None:
    with open(edge_path) as edge_file, open(certificate_path) as file:
        rows = [tuple(map(int, line.split())) for line in edge_file if line.strip()]
        proof = json.load(file, parse_float=int, parse_constant=int)  # which refuses them
    require({type(proof["factor"]), type(proof["maximize"])} == {bool}, "flags are true or false")
    places = {label: v for v, label in enumerate(sorted({x for row in rows for x in row[:2]}))}
    ends, upper = [(places[u], places[v]) for u, v, _ in rows], [int(b)] * len(places)
    costs = [-weight if proof["maximize"] else weight for _, _, weight in rows]
    lower, size = [b * proof["factor"] for b in upper], proof.get("cardinality")
    require(size in (None, "max") or type(size) is int, f"the cardinality {size!r} is unknown")
    forbidden = {"all": all_triangles, "none": lambda ends: set()}[triangles](ends)
    p = Problem(ends, costs, lower, upper, forbidden, cardinality=None if size == "max" else size)
    p = replace(p, girth=proof.get("girth", 0))
    claim = check(p, proof, wants_most_edges=size == "max")
    flags = {key: proof.get(key) for key in ("factor", "maximize", "cardinality", "girth")}
    print(f"proved: {claim} {proof['bound']}, for b = {b}, {triangles} triangles and {flags}")


if __name__ == "__main__":
    main(*sys.argv[1:])
