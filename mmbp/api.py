"""Solving from Python."""

from mmbp.answer.result import Result
from mmbp.problem.instance import Instance
from mmbp.runner.single import run_once


def solve(
    instance: Instance,
    k: int | None = None,
    *,
    solver: str = "auto",
    time_limit: float = 60,
    seed: int = 1,
    threads: int = 1,
    memory_limit: int | None = None,
) -> Result:
    """Find the bisection whose smallest sum is largest, in a process that is held to the limits.

    A limit, a failure of the solver or Ctrl-C is not raised: it shows in the result's `status`, and the
    result keeps the best bisection so far.

    Args:
        instance: From `read`, `generate`, `from_arrays`, `from_frame` or `from_networkx`.
        k: How many leading coordinates count; all by default.
        solver: A name with optional settings, such as "highs:formulation=cycles".
        time_limit: Seconds of wall time.
        seed: For the solver's random choices.
        threads: How many the solver may use.
        memory_limit: Bytes of resident memory.

    Raises:
        InputError: An argument is out of range, or the solver is unknown or not installed.
    """
    if not isinstance(instance, Instance):
        raise TypeError(f"expected an Instance, such as mmbp.read(path) gives, not {type(instance).__name__}")
    record = run_once(
        instance,
        k=instance.dimension if k is None else k,
        solver=solver,
        time_limit=time_limit,
        seed=seed,
        threads=threads,
        memory_limit=memory_limit,
    )
    return Result.of(instance, record)
