"""A Pyomo model as the arrays that every solver library loads."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pyomo.environ as pyo
from pyomo.repn.plugins.standard_form import LinearStandardFormCompiler, StandardFormFormat
from scipy.sparse import csr_array

from mmbp.problem.arrays import Floats, Side


@dataclass(frozen=True)
class Program:
    """Maximise `objective` subject to rows `matrix`, `senses`, `right`. The columns are x, then y, then U.

    A sense is "<", "=" or ">". `start` is a feasible value for every column, or None. A model that minimises
    U maximises -U here.
    """

    objective: Floats
    lower: Floats
    upper: Floats
    integer: Side
    matrix: csr_array
    senses: list[str]
    right: Floats
    start: Floats | None

    def rows(self) -> Iterator[tuple[list[int], list[float]]]:
        """The columns and the coefficients of each row."""
        for first, last in pairwise(self.matrix.indptr.tolist()):
            yield self.matrix.indices[first:last].tolist(), self.matrix.data[first:last].tolist()


def compile_model(model: pyo.ConcreteModel, start: Floats | None) -> Program:
    """Flatten the model with Pyomo's compiler.

    Pyomo's own solver interfaces load a large model several times slower (SCIP's in quadratic time), offer
    incumbents only through private attributes, and can deadlock while they capture the log.
    """
    columns = [*model.x.values(), *model.y.values(), model.U]
    for variable in columns:
        if variable.fixed:  # the compiler would drop the column
            variable.bounds = (variable.value, variable.value)
            variable.unfix()
    form = LinearStandardFormCompiler().write(
        model, format=StandardFormFormat.MIXED_STANDARD_FORM, set_sense=pyo.maximize, column_order=columns
    )
    lower, upper = np.array([variable.bounds for variable in form.columns], np.float64).T
    return Program(
        objective=form.c.toarray()[0].astype(np.float64),
        lower=np.nan_to_num(lower, nan=-np.inf),
        upper=np.nan_to_num(upper, nan=np.inf),
        integer=np.array([variable.is_integer() for variable in form.columns]),
        matrix=csr_array(form.A, dtype=np.float64),
        senses=["=<>"[row.bound_type] for row in form.rows],
        right=np.array(form.rhs, np.float64),
        start=start,
    )
