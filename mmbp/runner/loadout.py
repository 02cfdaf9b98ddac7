"""What a host must have ready for a run. Runs of one loadout share a host."""

from typing import NamedTuple

from mmbp.runner.run import Run
from mmbp.solvers import registry
from mmbp.solvers.spec import Spec


class Loadout(NamedTuple):
    """A solver as it is loaded.

    Attributes:
        threads: How many BLAS and OpenMP may start, which is fixed when they are imported.
        features: For an own solver, those that it must declare. Only its host can see whether it does.
    """

    spec: Spec
    threads: int
    features: frozenset[str] = frozenset()

    @classmethod
    def of(cls, run: Run) -> "Loadout":
        threads = registry.library_threads(run.spec, run.threads)
        return cls(run.spec, threads, run.problem.features if registry.is_own(run.spec) else frozenset())
