"""What a host must have ready for a run. Runs of one loadout share a host."""

from typing import NamedTuple

from mmbp.problem.instance import Instance
from mmbp.runner.run import Run
from mmbp.solvers import policy, registry
from mmbp.solvers.spec import Spec


class Loadout(NamedTuple):
    """A solver as it is loaded.

    Attributes:
        threads: How many BLAS and OpenMP may start, which is fixed when they are imported.
        kits: For a built-in solver, the compiled code that it may need.
        features: For an own solver, those that it must declare. Only its host can see whether it does.
    """

    spec: Spec
    threads: int
    kits: tuple[str, ...] = ()
    features: frozenset[str] = frozenset()

    @classmethod
    def of(cls, run: Run, cell: Instance) -> "Loadout":
        """What the run needs on its instance, which is cut to its k."""
        threads = registry.library_threads(run.spec, run.threads)
        if registry.is_own(run.spec):
            return cls(run.spec, threads, features=run.problem.features)
        return cls(run.spec, threads, kits=policy.kits(run.spec.name, dict(run.spec.settings), cell, run.proof))
