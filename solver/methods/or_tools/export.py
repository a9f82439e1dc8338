"""Hand a formulation to the user's own OR-Tools code."""

import copy
from collections.abc import Sequence
from typing import Any

import numpy as np
from ortools.math_opt.python import mathopt

from ...arrays import FloatArray
from ..linear.files import Names
from ..linear.program import Program, row_entries
from ..linear.variables_and_rows import CoreFormulation, LinearRows
from .protos import to_proto
from .quiet import hide_false_alarms


class Callback:
    """Adds violated triangles and short cycles as lazy constraints, and parity cuts as cuts."""

    def __init__(self, formulation: CoreFormulation, variables: Sequence[Any]) -> None:
        self._formulation, self._variables = formulation, variables

    @property
    def arguments(self) -> dict[str, Any]:
        """The keywords ``cb``, ``callback_reg`` and ``params`` of ``mathopt.solve``."""
        return self.arguments_with(mathopt.SolveParameters())

    def arguments_with(self, parameters: Any) -> dict[str, Any]:
        """The same with a copy of your own ``SolveParameters``. Gaps that they leave out are 0."""
        events = {mathopt.Event.MIP_NODE, mathopt.Event.MIP_SOLUTION}
        registration = mathopt.CallbackRegistration(
            events, add_cuts=True, add_lazy_constraints=True
        )
        parameters = copy.deepcopy(parameters)
        parameters.relative_gap_tolerance = parameters.relative_gap_tolerance or 0
        parameters.absolute_gap_tolerance = parameters.absolute_gap_tolerance or 0
        # A symmetry of the rows that SCIP sees need not be one of the lazy rows.
        parameters.gscip.int_params["misc/usesymmetry"] = 0
        return {"cb": self, "callback_reg": registration, "params": parameters}

    def __call__(self, data: Any) -> Any:
        formulation, result = self._formulation, mathopt.CallbackResult()
        if data.solution is None:
            return result
        values = np.array([data.solution.get(variable, 0.0) for variable in self._variables])
        point = formulation.with_slacks(values)
        self._add(result, formulation.forbidden_cycles(point, lambda: None), is_lazy=True)
        if data.event == mathopt.Event.MIP_NODE:  # A whole point violates no parity cut.
            cuts = formulation.violated_cuts(point, lambda: None)
            self._add(result, formulation.cut_rows(cuts), is_lazy=False)
        return result

    def _add(self, result: Any, rows: LinearRows, *, is_lazy: bool) -> None:
        matrix, lower = self._formulation.without_slacks(rows)
        for row, least in enumerate(lower.tolist()):
            terms = row_entries(matrix, row)
            total = mathopt.fast_sum(factor * self._variables[column] for column, factor in terms)
            result.add_generated_constraint(lb=least, expr=total, is_lazy=is_lazy)


def to_mathopt(
    formulation: CoreFormulation, program: Program, costs: FloatArray, names: Names
) -> tuple[Any, list[Any], Callback]:
    hide_false_alarms()
    proto = to_proto(program, costs, lambda: None, integer_count=len(formulation.edges))
    proto.variables.names.extend(names[0])
    proto.linear_constraints.names.extend(names[1])
    model = mathopt.Model.from_model_proto(proto)
    variables = list(map(model.get_variable, range(len(costs))))
    return model, variables, Callback(formulation, variables)
