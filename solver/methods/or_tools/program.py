"""A linear program as arrays, and as the messages that MathOpt exchanges with its solvers.

MathOpt's object layer spends microseconds on each variable in each callback, which is more
than the separation takes, so the messages are filled directly.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from ortools.math_opt.model_pb2 import ModelProto
from ortools.math_opt.sparse_containers_pb2 import SparseDoubleVectorProto

from trifree.reductions.arrays import FloatArray
from trifree.separation.cuts import Matrix


@dataclass(frozen=True, eq=False)
class Program:
    """The constraints ``matrix @ v == sides`` and ``lower <= v <= upper``."""

    matrix: Matrix
    sides: FloatArray
    lower: FloatArray
    upper: FloatArray

    def to_proto(
        self, costs: FloatArray, tick: Callable[[], None], integer_count: int = 0
    ) -> ModelProto:
        """Minimise the costs, with the first ``integer_count`` variables integral."""
        row_count, column_count = self.matrix.shape
        proto = ModelProto()
        self.matrix.sum_duplicates()
        rows, columns = proto.linear_constraints, proto.variables
        entries, objective = proto.linear_constraint_matrix, proto.objective.linear_coefficients
        for message_field, values in (
            (columns.ids, np.arange(column_count)),
            (columns.lower_bounds, self.lower),
            (columns.upper_bounds, self.upper),
            (columns.integers, np.arange(column_count) < integer_count),
            (objective.ids, np.flatnonzero(costs)),
            (objective.values, costs[costs != 0]),
            (rows.ids, np.arange(row_count)),
            (rows.lower_bounds, self.sides),
            (rows.upper_bounds, self.sides),
            (entries.row_ids, np.repeat(np.arange(row_count), np.diff(self.matrix.indptr))),
            (entries.column_ids, self.matrix.indices),
            (entries.coefficients, self.matrix.data),
        ):
            tick()
            message_field.extend(values.tolist())
        return proto


def dense(vector: SparseDoubleVectorProto, size: int) -> FloatArray:
    values = np.zeros(size)
    values[np.array(vector.ids[:], dtype=np.int64)] = vector.values[:]
    return values
