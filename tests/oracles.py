"""Seeded random problems, and answers to them that share no code with trifree."""

import functools
import itertools
import math
import random

import numpy as np
from scipy import optimize


def triangles_of(rows):
    """Every triangle as a triple of edge ids."""
    between = {}
    neighbours = {}
    for edge, (u, v, *_) in enumerate(rows):
        if u != v:
            between.setdefault(frozenset((u, v)), []).append(edge)
            neighbours.setdefault(u, set()).add(v)
            neighbours.setdefault(v, set()).add(u)
    return [
        triple
        for u, v in sorted(map(sorted, between))
        for w in sorted(neighbours[u] & neighbours[v])
        if w > v
        for triple in itertools.product(*(between[frozenset(p)] for p in ((u, v), (v, w), (u, w))))
    ]


def edge_disjoint(triples):
    """A maximal family of the triples that share no edge."""
    used, family = set(), []
    for triple in triples:
        if used.isdisjoint(triple):
            used.update(triple)
            family.append(triple)
    return family


def short_cycles_of(rows, girth):
    """Every cycle of fewer edges, as a set of edge ids."""
    found, at = set(), {}
    for edge, (u, v, *_) in enumerate(rows):
        at.setdefault(u, []).append((edge, v))
        at.setdefault(v, []).append((edge, u))

    def extend(vertices, edges):
        for edge, vertex in at[vertices[-1]] if len(edges) + 1 < girth else ():
            if vertex == vertices[0] and edge not in edges:
                found.add(frozenset([*edges, edge]))
            elif vertex > vertices[0] and vertex not in vertices:
                extend([*vertices, vertex], [*edges, edge])

    for vertex in at:
        extend([vertex], [])
    return found


def forbidden(problem):
    """The forbidden triangles and short cycles of a problem from ``random_problem``."""
    cycles = short_cycles_of(problem["graph"], problem["girth"]) if problem.get("girth") else ()
    if "triangle_edges" in problem:
        return [*problem["triangle_edges"], *cycles]
    return [*(triangles_of(problem["graph"]) if problem["triangles"] == "all" else ()), *cycles]


def is_edge_disjoint(problem):
    triples = forbidden(problem)
    return not problem.get("girth") and len(edge_disjoint(triples)) == len(triples)


def random_problem(seed, vertices=None):
    """Keyword arguments for ``solve``. By default it is small enough for brute force."""
    rng = random.Random(seed)
    n = vertices or rng.randint(1, 9)
    maximize, factor = rng.random() < 0.5, rng.random() < 0.6
    low, high = rng.choice([(1, 1), (0, 0), (0, 2), (-5, 5), (1, 100), (-100, -1), (-40, 100)])
    if low >= 0 and not factor and not maximize and rng.random() < 0.8:
        low, high = -high, -low
    rows = _random_rows(rng, n, low, high, -1 if maximize else 1)
    problem = {"graph": rows, "factor": factor, "maximize": maximize}
    problem["b"] = _random_degrees(rng, n, rows, factor)
    triples = triangles_of(rows)
    rng.shuffle(triples)
    problem |= rng.choice(
        [{"triangles": None}, {"triangle_edges": triples[: len(triples) * 2 // 3]}]
        + 3 * [{"triangles": "all"}, {"triangle_edges": edge_disjoint(triples)}]
    )
    if rows and rng.random() < 0.15:
        problem["required_edges"] = sorted(set(rng.choices(range(len(rows)), k=rng.randint(1, 3))))
    return problem


def random_complete_problem(seed, vertices):
    """Like ``random_problem``, on all pairs of clustered points, in the order of their edge ids."""
    rng = random.Random(seed)
    spread = rng.choice([0, 3, 30])
    centres = [(rng.randint(0, 99), rng.randint(0, 99)) for _ in range(rng.randint(1, 7))]
    points = [[c + rng.randint(0, spread) for c in rng.choice(centres)] for _ in range(vertices)]
    sign, shift = rng.choice([(1, 0), (1, -40), (-1, 40), (-1, 0)])
    rows = [
        (u, v, sign * round(math.dist(points[u], points[v])) + shift)
        for u, v in itertools.combinations(range(vertices), 2)
    ]
    choices = rng.choice([[1], [2], [2], [2], [1, 2, 3], [0, 2]])
    problem = {"graph": rows, "b": [rng.choice(choices) for _ in points]}
    problem |= {"factor": rng.random() < 0.7, "maximize": (sign < 0) == (rng.random() < 0.8)}
    if rng.random() < 0.2:
        problem["required_edges"] = [rng.randrange(len(rows))]
    listed = {"triangle_edges": edge_disjoint(triangles_of(rows))}
    return problem | rng.choice([{"triangles": None}, {"triangles": "all"}, listed])


def random_near_problem(seed, vertices):
    """Like ``random_problem``, on near neighbours in a plane or a row, where triangles conflict."""
    rng = random.Random(seed)
    width, height = rng.choice([(500, 500), (12, 12), (3 * vertices, 4)])
    points = [(rng.randint(0, width), rng.randint(0, height)) for _ in range(vertices)]
    pairs = {(v, v + 1) for v in range(vertices - 1)} | {(0, vertices - 1)}
    for u, point in enumerate(points):
        nearest = sorted(range(vertices), key=lambda v: math.dist(point, points[v]))
        pairs |= {(min(u, v), max(u, v)) for v in nearest[:6] if v != u}
    factor = rng.random() < 0.6
    reward = 0 if factor else width // 4
    rows = [(u, v, round(math.dist(points[u], points[v])) - reward) for u, v in sorted(pairs)]
    b = rng.choices(rng.choice([[2], [2], [3], [1, 2, 2, 3]]), k=vertices)
    b[0] -= sum(b) % 2
    triples = sorted(triangles_of(rows), key=lambda triple: sum(rows[e][2] for e in triple))
    listed = {"triangle_edges": edge_disjoint(triples)}
    problem = {"graph": rows, "b": b, "factor": factor, "maximize": False}
    return problem | rng.choice([{"triangles": "all"}, {"triangles": "all"}, listed])


def random_tied_problem(seed, vertices):
    """All triangles forbidden where weights tie: in glued cliques, or on rows of even spacing."""
    rng = random.Random(f"tied {seed}")
    problem = {"b": [2] * vertices, "triangles": "all"}
    if rng.random() < 0.3:
        length = rng.randint(4, max(vertices // 2, 9))
        points = [(3 * (v % length), 20 * (v // length)) for v in range(vertices)]
        pairs = [(u, v) for u in range(vertices) for v in range(u + 1, min(u + 5, vertices))]
        rows = [(u, v, round(math.dist(points[u], points[v]))) for u, v in pairs]
        return problem | {"graph": rows, "factor": True, "maximize": False}
    pairs, first = [], 1
    while first < vertices:
        stop = min(first + rng.choice([2, 3, 3, 3, 4]), vertices)
        pairs += itertools.combinations([rng.randrange(first), *range(first, stop)], 2)
        first = stop
    pairs = [pair for pair in pairs if rng.random() < 0.93]
    pairs += [rng.sample(range(vertices), 2) for _ in range(rng.randint(0, vertices // 4))]
    weights = rng.choice([[1], [1], [2, 3]])
    rows = [(u, v, rng.choice(weights)) for u, v in pairs]
    return problem | {"graph": rows, "factor": False, "maximize": True}


def random_dense_problem(seed, vertices):
    """A near-clique with large degrees, where Mantel's theorem binds but need not apply."""
    rng = random.Random(f"dense {seed}")
    density, (low, high) = rng.choice([0.75, 0.9, 1]), rng.choice([(1, 1), (20, 26), (-3, 40)])
    pairs = [pair for pair in itertools.combinations(range(vertices), 2) if rng.random() < density]
    pairs += [rng.choices(range(vertices), k=2) for _ in range(rng.choice([0, 0, 2, 4]))]
    rows = [(u, v, rng.randint(low, high)) for u, v in pairs]
    b = rng.choices(rng.choice([[3], [4], [vertices], range(2, vertices)]), k=vertices)
    problem = {"graph": rows, "b": b, "factor": rng.random() < 0.15, "maximize": True}
    listed = [triple for triple in triangles_of(rows) if rng.random() < 0.93]
    return problem | rng.choice([{"triangles": "all"}, {"triangle_edges": listed}])


def with_limits(problem, seed):
    """The problem with any mix of degree ranges, a cardinality and forbidden edges.

    Most limits are drawn around one edge set, so that they can often be met.
    """
    rng = random.Random(f"limits {seed}")
    rows, b, problem = problem["graph"], list(problem["b"]), dict(problem)
    degrees, count = [0] * len(b), 0
    for u, v, _ in rng.sample(rows, rng.randint(len(rows) // 2, len(rows))):
        if degrees[u] + (u == v) < b[u] and degrees[v] < b[v]:
            degrees[u], degrees[v], count = degrees[u] + 1, degrees[v] + 1 + (u == v), count + 1
    problem["factor"] &= rng.random() < 0.15
    if rng.random() < 0.65:
        shifts = rng.choice([[0], [0, -1], [0, -1, -9], 2 * len(b) * [0] + [1, -1]])
        problem["min_degree"] = [
            min(max(degree + rng.choice(shifts), 0), most)
            for degree, most in zip(degrees, b, strict=True)
        ]
        if not problem["factor"] and rng.random() < 0.3:
            problem["b"] = [most + rng.choice([0, 1, 3, 1000]) for most in b]
    if rng.random() < 0.65:
        problem["cardinality"] = rng.choice(
            ["max", "max", count, *[max(count + rng.randint(-3, 2), 0)] * 2]
        )
    if rng.random() < 0.4:
        share, required = rng.choice([0.05, 0.3]), problem.get("required_edges", ())
        problem["forbidden_edges"] = [
            edge for edge in range(len(rows)) if rng.random() < share and edge not in required
        ]
    return problem


def with_side_rows(problem, seed):
    """The problem with "side": rows (coefficients by edge, lower, upper), where None is no limit.

    The limits lie around the sums of a solution for other weights, so most bind and can be met.
    """
    rng, count = random.Random(f"side {seed}"), len(problem["graph"])
    others = [(u, v, rng.randint(-9, 9)) for u, v, _ in problem["graph"]]
    chosen = (
        _plain_optimum(**problem | {"graph": others, "cardinality": _stated_size(problem)}) or []
    )
    side = []
    for _ in range(rng.choice([1, 1, 2, 3] + [5, 25] * (count < 60))):
        low, high = rng.choice([(1, 1), (0, 99), (-9, 9), (-1, 1), (-50, -1)])
        share = rng.choice([1, 0.5, 4 / (count + 4)])
        row = {edge: rng.randint(low, high) for edge in range(count) if rng.random() < share}
        total = sum(row.get(edge, 0) for edge in chosen)
        total += rng.choice([0, 0, 0, 0, 1, -1, (high - low) * rng.randint(-9, 9)]) * (
            len(side) < 2
        )
        ranges = 3 * [(None, total), (total, None)] + [(total - rng.randint(0, high - low), total)]
        side.append((row, *rng.choice(ranges + [(total, total)] * (len(side) < 2))))
    return problem | {"side": side}


def _stated_size(problem):
    return None if problem.get("cardinality") == "max" else problem.get("cardinality")


def meets(row, edge_ids):
    """Whether an edge set keeps to the limits of one of a problem's "side"."""
    coefficients, lower, upper = row
    total = sum(coefficients.get(edge, 0) for edge in edge_ids)
    return (lower is None or lower <= total) and (upper is None or total <= upper)


def random_table_problem(seed, vertices):
    """Like ``random_problem``, on all pairs of ``row_count`` rows and the other vertices."""
    rng = random.Random(seed)
    height, top = rng.randint(1, vertices - 1), rng.choice([1, 4, 100])
    popularity = [rng.randint(0, top) for _ in range(vertices)]
    rows = [
        (u, v, rng.randint(-top // 2, top) + popularity[v])
        for u in range(height)
        for v in range(height, vertices)
    ]
    b = height * [rng.randint(1, 3)] + (vertices - height) * [rng.randint(1, 6)]
    problem = {"graph": rows, "b": b, "factor": False, "maximize": rng.random() < 0.6}
    return problem | {"triangles": "all", "row_count": height}


def least_degrees(problem):
    return problem["b"] if problem["factor"] else problem.get("min_degree", [0] * len(problem["b"]))


def counting(problem):
    """The problem of the most edges."""
    ones = [(u, v, 1) for u, v, _ in problem["graph"]]
    return problem | {"graph": ones, "maximize": True, "cardinality": None}


def _for_most_edges(oracle):
    """Let an oracle take ``cardinality="max"``, by asking it for that number first."""

    @functools.wraps(oracle)
    def answer(**problem):
        if problem.get("cardinality") != "max":
            return oracle(**problem)
        most = oracle(**counting(problem))
        return None if most is None else oracle(**problem | {"cardinality": most})

    return answer


def _random_rows(rng, n, low, high, sign):
    """Attractive triangles among close vertices, and then loops, parallels and any edges."""
    rows = []
    bonus = rng.choice([0, high - low])
    for _ in range(rng.randint(n // 4, 2 * n // 3) if n >= 3 else 0):
        start = rng.randrange(n)
        corners = [(start + step) % n for step in rng.sample(range(min(n, 6)), 3)]
        for u, v in itertools.combinations(corners, 2):
            if rng.random() < 0.2 or all({u, v} != {a, b} for a, b, _ in rows):
                rows.append((u, v, rng.randint(low, high) - sign * bonus))
    for _ in range(rng.randint(0, n + n // 3)):
        rows.append((rng.randrange(n), rng.randrange(n), rng.randint(low, high)))
    rng.shuffle(rows)
    return rows


def _random_degrees(rng, n, rows, factor):
    if rng.random() < (0.7 if factor else 0.2):
        density = rng.choice([0.4, 0.55, 0.7])
        ends = [end for u, v, _ in rows if rng.random() < density for end in (u, v)]
        return [ends.count(vertex) for vertex in range(n)]
    choices = rng.choice([[2], [2], [1, 2], [2, 3], [0, 1, 2, 3, 20]])
    return [rng.choice(choices) for _ in range(n)]


@_for_most_edges
def brute_force(**problem):
    """The optimal weight, or None, by trying every edge set that keeps within b and could win."""
    rows, spare = problem["graph"], list(problem["b"])
    sign = 1 if problem["maximize"] else -1
    gains = [sign * weight for _, _, weight in rows]
    hopes = [sum(max(gain, 0) for gain in gains[edge:]) for edge in range(len(rows) + 1)]
    required = set(problem.get("required_edges", ()))
    excluded, cardinality = set(problem.get("forbidden_edges", ())), problem.get("cardinality")
    leeway = [most - least for most, least in zip(spare, least_degrees(problem), strict=True)]
    closes = {}
    for triple in forbidden(problem):
        closes.setdefault(max(triple), []).append(set(triple))
    last_edge = {end: edge for edge, row in enumerate(rows) for end in row[:2]}
    best = None

    def extend(edge, chosen, gain):
        nonlocal best
        if best is not None and gain + hopes[edge] <= best:
            return
        if any(spare[v] > leeway[v] for v in last_edge if last_edge[v] < edge):
            return
        if len(chosen) + len(rows) - edge < (cardinality or 0):
            return
        if edge == len(rows):
            fits = cardinality in (None, len(chosen)) and all(map(int.__le__, spare, leeway))
            if fits and all(meets(row, chosen) for row in problem.get("side", ())):
                best = gain
            return
        u, v, _ = rows[edge]
        spare[u] -= 1
        spare[v] -= 1
        larger = chosen | {edge}
        fits = min(spare[u], spare[v]) >= 0 and edge not in excluded and len(chosen) != cardinality
        if fits and not any(t <= larger for t in closes.get(edge, ())):
            extend(edge + 1, larger, gain + gains[edge])
        spare[u] += 1
        spare[v] += 1
        if edge not in required:
            extend(edge + 1, chosen, gain)

    extend(0, frozenset(), 0)
    return None if best is None else sign * best


def every_solution(problem):
    """The weight of each solution, by its edge ids."""
    rows, spare, found = problem["graph"], list(problem["b"]), {}
    leeway = [most - least for most, least in zip(spare, least_degrees(problem), strict=True)]
    listed = problem | {"triangle_edges": forbidden(problem), "girth": None}

    def extend(chosen):
        is_full = all(map(int.__le__, spare, leeway))
        if is_full and (weight := weight_of(chosen, **listed)) is not None:
            found[chosen] = weight
        for edge in range(chosen[-1] + 1 if chosen else 0, len(rows)):
            for end in rows[edge][:2]:
                spare[end] -= 1
            if min(spare) >= 0:
                extend((*chosen, edge))
            for end in rows[edge][:2]:
                spare[end] += 1

    extend(())
    most = max(map(len, found), default=0) * (problem.get("cardinality") == "max")
    return {edges: weight for edges, weight in found.items() if len(edges) >= most}


@_for_most_edges
def plain_mip(**problem):
    """The optimal weight, or None, from HiGHS on the plain 0/1 model."""
    chosen = _plain_optimum(**problem)
    return None if chosen is None else sum(problem["graph"][edge][2] for edge in chosen)


def _plain_optimum(**problem):
    rows, b, triples = problem["graph"], problem["b"], forbidden(problem)
    if not rows:
        return None if weight_of([], **problem) is None else []
    matrix = np.zeros((len(b) + len(triples), len(rows)))
    for edge, (u, v, _) in enumerate(rows):
        np.add.at(matrix[:, edge], [u, v], 1)
    for line, triple in enumerate(triples, len(b)):
        matrix[line, list(triple)] = 1
    lower, upper = (
        [*least_degrees(problem)] + [0] * len(triples),
        [*b] + [len(x) - 1 for x in triples],
    )
    if (cardinality := problem.get("cardinality")) is not None:
        matrix = np.vstack([matrix, np.ones(len(rows))])
        lower, upper = [*lower, cardinality], [*upper, cardinality]
    for coefficients, least, most in problem.get("side", ()):
        matrix = np.vstack([matrix, [coefficients.get(edge, 0) for edge in range(len(rows))]])
        lower, upper = (
            [*lower, -np.inf if least is None else least],
            [*upper, np.inf if most is None else most],
        )
    required, excluded = (
        np.isin(range(len(rows)), problem.get(name, ()))
        for name in ("required_edges", "forbidden_edges")
    )
    weights = np.array([weight for _, _, weight in rows])
    result = optimize.milp(
        -weights if problem["maximize"] else weights,
        integrality=np.ones(len(rows)),
        bounds=optimize.Bounds(required, ~excluded),
        constraints=optimize.LinearConstraint(matrix, lower, upper),
        options={"mip_rel_gap": 0},
    )
    assert result.status in (0, 2), result.message
    return None if result.status == 2 else np.flatnonzero(result.x > 0.5).tolist()


def weight_of(edge_ids, **problem):
    """The weight of an edge set, or None if it is no solution."""
    rows, chosen = problem["graph"], set(edge_ids)
    ends = [end for edge in chosen for end in rows[edge][:2]]
    limits = enumerate(zip(least_degrees(problem), problem["b"], strict=True))
    valid = (
        len(chosen) == len(edge_ids)
        and chosen.issuperset(problem.get("required_edges", ()))
        and chosen.isdisjoint(problem.get("forbidden_edges", ()))
        and problem.get("cardinality") in (None, "max", len(chosen))
        and all(least <= ends.count(vertex) <= most for vertex, (least, most) in limits)
        and not any(chosen.issuperset(triple) for triple in forbidden(problem))
        and all(meets(row, chosen) for row in problem.get("side", ()))
    )
    return sum(rows[edge][2] for edge in chosen) if valid else None
