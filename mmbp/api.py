"""Solving from Python."""

import os
from collections.abc import Iterable, Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any

from mmbp.answer.result import Result
from mmbp.formats.assignment import load_assignment
from mmbp.formats.options import Note, print_note
from mmbp.problem.instance import Instance
from mmbp.problem.request import Request, check_start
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
    problem: str = "bisection",
    parts: int | None = None,
    sizes: str | Iterable[int] | None = None,
    imbalance: str | float | Decimal | None = None,
    choose: int | None = None,
    minimise: bool = False,
    minimize: bool = False,
    fix: str | os.PathLike[str] | Mapping[Any, int] | None = None,
    start: str | os.PathLike[str] | Mapping[Any, int] | None = None,
    certificate: str | os.PathLike[str] | None = None,
    scheduler: str | None = None,
    note: Note | None = None,
) -> Result:
    """Find the bisection whose smallest sum is largest, or the best answer to a related problem.

    The solver runs in a process that is held to the limits. A limit, a failure of the solver or Ctrl-C is not
    raised: it shows in the result's `status`, and the result keeps the best answer so far.

    Args:
        instance: From `read`, `generate`, `from_arrays`, `from_frame` or `from_networkx`.
        k: How many leading coordinates count; all by default.
        solver: A name with optional settings, such as "highs:formulation=cycles".
        time_limit: Seconds of wall time.
        seed: For the solver's random choices.
        threads: How many the solver may use.
        memory_limit: Bytes of resident memory.
        problem: "bisection", "cut" for parts of any size, or "cover" for the edges that touch chosen vertices.
        parts: How many parts, up to 64; two by default.
        sizes: The exact size of each part.
        imbalance: By how many per cent a part may pass the equal share.
        choose: For "cover", how many vertices to choose.
        minimise: Make the largest sum as small as possible.
        minimize: The same.
        fix: Vertices that stay in a part: a mapping from vertex to part, counted from 1, or a file of such rows.
        start: A whole answer in that form, to improve on.
        certificate: A file for the proof of the bound. If it exists, the run carries on from it.
        scheduler: The address of a Dask cluster, whose workers share the proof.
        note: Receives remarks and the progress of a compilation. By default they go to standard error.

    Raises:
        InputError: An argument is out of range, the problem has no answer, or the solver cannot be used.
    """
    if not isinstance(instance, Instance):
        raise TypeError(f"expected an Instance, such as mmbp.read(path) gives, not {type(instance).__name__}")
    request = Request.of(
        problem=problem,
        parts=parts,
        sizes=sizes,
        imbalance=imbalance,
        choose=choose,
        minimise=minimise or minimize,
        fix=None if fix is None else load_assignment(fix, "fix"),
    )
    instance = request.ask(instance)
    record = run_once(
        instance,
        k=instance.dimension if k is None else k,
        solver=solver,
        time_limit=time_limit,
        seed=seed,
        threads=threads,
        memory_limit=memory_limit,
        start=None if start is None else check_start(instance, load_assignment(start, "start")),
        certificate=None if certificate is None else Path(certificate),
        scheduler=scheduler,
        note=note or print_note,
    )
    return Result.of(instance, record)
