"""Use trifree's parity cuts inside an OR-Tools model of your own.

The model is the linear relaxation of a cheapest triangle-free 2-factor. Cuts make it exact.
"""

import itertools
import math
import random

from ortools.math_opt.python import mathopt

from trifree.separation import Separator

rng = random.Random(0)
centres = [(rng.uniform(0, 100), rng.uniform(0, 100)) for _ in range(8)]
points = [(rng.gauss(u, 5), rng.gauss(v, 5)) for u, v in centres for _ in range(3)]
edges = list(itertools.combinations(range(len(points)), 2))
b = [2] * len(points)
triangles = [
    [edges.index(pair) for pair in itertools.combinations(range(first, first + 3), 2)]
    for first in range(0, len(points), 3)
]

model = mathopt.Model()
x = [model.add_variable(lb=0, ub=1) for _ in edges]
y = [[model.add_variable(lb=0) for _ in range(7)] for _ in triangles]
model.minimize(sum(math.dist(points[u], points[v]) * x[e] for e, (u, v) in enumerate(edges)))
for vertex, degree in enumerate(b):
    at_vertex = sum(x[e] for e, ends in enumerate(edges) if vertex in ends)
    model.add_linear_constraint(at_vertex == degree)
for triangle, patterns in zip(triangles, y, strict=True):
    model.add_linear_constraint(sum(patterns) == 1)
    for i, edge in enumerate(triangle):
        model.add_linear_constraint(x[edge] == sum(patterns[j] for j in range(7) if j >> i & 1))

separator = Separator(edges, b, triangles, factor=True)
while True:
    result = mathopt.solve(model, mathopt.SolverType.GLOP)
    x_values = result.variable_values(x)
    cuts = separator.violated_cuts(x_values, [result.variable_values(row) for row in y])
    print(f"bound {result.objective_value():.3f}, violated cuts: {len(cuts)}")
    if not cuts:
        break
    for cut in cuts:
        left = sum(factor * x[e] for e, factor in cut.x_terms.items())
        left += sum(factor * y[t][j] for (t, j), factor in cut.y_terms.items())
        model.add_linear_constraint(left >= cut.lower_bound)

print("edges:", [ends for ends, value in zip(edges, x_values, strict=True) if value > 0.5])
