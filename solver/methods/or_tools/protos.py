"""The messages that MathOpt exchanges with its solvers.

MathOpt's object layer spends microseconds on each variable in each callback, which is more
than the separation takes, so the messages are filled directly.
"""

from typing import Any

import numpy as np
from ortools.math_opt.model_pb2 import ModelProto
from ortools.math_opt.sparse_containers_pb2 import SparseDoubleVectorProto

from ...arrays import FloatArray, Tick
from ..linear.program import Program


def to_proto(program: Program, costs: FloatArray, tick: Tick, integer_count: int = 0) -> ModelProto:
    """Minimise the costs, with the first ``integer_count`` variables integral."""
    row_count, column_count = program.matrix.shape
    proto = ModelProto()
    program.matrix.sum_duplicates()
    rows, columns = proto.linear_constraints, proto.variables
    entries, objective = proto.linear_constraint_matrix, proto.objective.linear_coefficients
    for message_field, values in (
        (columns.ids, np.arange(column_count)),
        (columns.lower_bounds, program.lower),
        (columns.upper_bounds, program.upper),
        (columns.integers, np.arange(column_count) < integer_count),
        (objective.ids, np.flatnonzero(costs)),
        (objective.values, costs[costs != 0]),
        (rows.ids, np.arange(row_count)),
        (rows.lower_bounds, program.sides),
        (rows.upper_bounds, program.upper_sides),
        (entries.row_ids, np.repeat(np.arange(row_count), np.diff(program.matrix.indptr))),
        (entries.column_ids, program.matrix.indices),
        (entries.coefficients, program.matrix.data),
    ):
        tick()
        items: list[Any] = values.tolist()
        message_field.extend(items)
    return proto


def dense(vector: SparseDoubleVectorProto, size: int) -> FloatArray:
    values = np.zeros(size)
    values[np.array(vector.ids[:], dtype=np.int64)] = vector.values[:]
    return values
