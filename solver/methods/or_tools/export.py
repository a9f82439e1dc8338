"""Hand a formulation to the user's own OR-Tools code, or to OR-Tools' file writers."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from ortools.linear_solver.python import model_builder_helper
from ortools.math_opt.python import mathopt
from scipy import sparse

from ...arrays import FloatArray
from ...errors import InputError, SolverError
from ..linear.program import Program
from ..linear.variables_and_rows import CoreFormulation, LinearRows
from .protos import to_proto
from .quiet import hide_false_alarms

_SIX_DIGITS, _STAND_IN = 10**6, 777777
_WITHOUT_TERM = re.compile(r"^( \w+:) *(?=[<>=]|$)", re.M)

Names = tuple[list[str], list[str]]
"""Of the variables, and of the rows."""


class Callback:
    """Adds the violated triangles as lazy constraints, and the violated parity cuts as cuts."""

    def __init__(self, formulation: CoreFormulation, variables: Sequence[Any]) -> None:
        self._formulation, self._variables = formulation, variables

    @property
    def arguments(self) -> dict[str, Any]:
        """The keywords ``cb``, ``callback_reg`` and ``params`` of ``mathopt.solve``."""
        events = {mathopt.Event.MIP_NODE, mathopt.Event.MIP_SOLUTION}
        registration = mathopt.CallbackRegistration(
            events, add_cuts=True, add_lazy_constraints=True
        )
        parameters = mathopt.SolveParameters(relative_gap_tolerance=0, absolute_gap_tolerance=0)
        # A symmetry of the rows that SCIP sees need not be one of the lazy rows.
        parameters.gscip.int_params["misc/usesymmetry"] = 0
        return {"cb": self, "callback_reg": registration, "params": parameters}

    def __call__(self, data: Any) -> Any:
        formulation, result = self._formulation, mathopt.CallbackResult()
        if data.solution is None:
            return result
        values = np.array([data.solution.get(variable, 0.0) for variable in self._variables])
        point = formulation.with_slacks(values)
        triangles = formulation.violated_triangles(point, lambda: None)
        self._add(result, formulation.triangle_rows(triangles), is_lazy=True)
        if data.event == mathopt.Event.MIP_NODE:  # A whole point violates no parity cut.
            cuts = formulation.violated_cuts(point, lambda: None)
            self._add(result, formulation.cut_rows(cuts), is_lazy=False)
        return result

    def _add(self, result: Any, rows: LinearRows, *, is_lazy: bool) -> None:
        matrix, lower = self._formulation.without_slacks(rows)
        for row, least in enumerate(lower.tolist()):
            entries = slice(matrix.indptr[row], matrix.indptr[row + 1])
            terms = zip(
                matrix.data[entries].tolist(), matrix.indices[entries].tolist(), strict=True
            )
            total = mathopt.fast_sum(factor * self._variables[column] for factor, column in terms)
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


def as_text(
    formulation: CoreFormulation, program: Program, costs: FloatArray, names: Names, suffix: str
) -> str:
    """The file for the suffix ".mps" or ".lp".

    OR-Tools writes six digits of a number. So it gets a stand-in for each cost, which is then
    replaced by the cost in full.
    """
    if program.sides.max(initial=0) >= _SIX_DIGITS:
        raise InputError(f"a file holds degrees and cardinalities below {_SIX_DIGITS:,} only")
    model: Any = model_builder_helper.ModelBuilderHelper()
    limits = (
        program.lower,
        program.upper,
        _STAND_IN * (costs != 0),
        program.sides - program.ranges,
        program.sides,
    )
    model.fill_model_from_sparse_data(*limits, sparse.csr_matrix(program.matrix))
    model.set_name("trifree")
    for column, name in enumerate(names[0]):
        model.set_var_name(column, name)
        model.set_var_integrality(column, column < len(formulation.edges))
    for row, name in enumerate(names[1]):
        model.set_constraint_name(row, name)
    # Readers want a variable, a row, and a term in each row, even for a graph without edges.
    if not names[1]:
        model.set_constraint_name(model.add_linear_constraint(), "nothing")
        model.set_constraint_lower_bound(0, 0)
        model.set_constraint_upper_bound(0, 0)
    if not names[0]:
        model.set_var_name(model.add_var(), "x0")
        model.set_var_lower_bound(0, 0)
        model.set_var_upper_bound(0, 0)
        model.add_term_to_constraint(0, 0, 1)
    options = model_builder_helper.MPModelExportOptions()
    options.show_unused_variables = True
    write = model.export_to_mps_string if suffix == ".mps" else model.export_to_lp_string
    if not (text := write(options)):
        raise SolverError(f"OR-Tools could not write the model as {suffix}")
    by_name = dict(zip(names[0], costs.tolist(), strict=True))
    if suffix == ".mps":
        pattern, form = rf"(?P<name>x\d+) +COST +{_STAND_IN}\b", "{name:12} COST {cost!r:>18}"
    else:
        pattern, form = rf"\+{_STAND_IN} (?P<name>x\d+)", "{cost:+} {name}"
    text, count = re.subn(
        pattern, lambda found: form.format(name=found["name"], cost=by_name[found["name"]]), text
    )
    if count != np.count_nonzero(costs):
        raise SolverError(f"OR-Tools wrote the costs of a {suffix} file in an unknown way")
    return text if suffix == ".mps" else _WITHOUT_TERM.sub(r"\1 +0 x0 ", text)
