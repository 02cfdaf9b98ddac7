"""The model as a file for any solver."""

from pathlib import Path

from pyomo.common.gc_manager import PauseGC

from mmbp.problem.instance import Instance
from mmbp.solvers.milp.model import build_model


def write_model(instance: Instance, path: Path) -> None:
    """Write the model, with the weights as the source has them, as LP or MPS by the path's ending."""
    with PauseGC():
        model = build_model(instance, 10**instance.decimals)
        model.write(str(path), io_options={"symbolic_solver_labels": True})
