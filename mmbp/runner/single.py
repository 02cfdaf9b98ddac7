"""One run, outside any campaign."""

from collections.abc import Callable

from mmbp.formats.options import Note, print_note
from mmbp.problem.arrays import PartOf
from mmbp.problem.instance import Instance
from mmbp.problem.partition import pack
from mmbp.problem.request import uneven_note
from mmbp.runner.hosts import hosts, load_solvers
from mmbp.runner.interruption import Interruption
from mmbp.runner.loadout import Loadout
from mmbp.runner.machine import check_platform
from mmbp.runner.record import Record, Step
from mmbp.runner.run import Run
from mmbp.runner.supervisor import supervise
from mmbp.solvers.registry import parse_spec, threads_note


def run_once(
    instance: Instance,
    *,
    k: int,
    solver: str,
    time_limit: float,
    seed: int = 1,
    threads: int = 1,
    memory_limit: int | None = None,
    start: PartOf | None = None,
    on_step: Callable[[Step], None] | None = None,
    note: Note = print_note,
) -> Record:
    """Solve one cell under the limits. On Ctrl-C the record holds the best so far, as `interrupted`."""
    check_platform()
    run = Run(
        checksum=instance.checksum,
        k=k,
        spec=parse_spec(solver),
        seed=seed,
        threads=threads,
        time_limit=time_limit,
        memory_limit=memory_limit,
        problem=instance.problem,
        start=None if start is None else pack(start, instance.problem.parts),
    )
    cell = instance.leading(run.k)
    with Interruption() as stopped, hosts.in_use():
        load_solvers([Loadout.of(run, cell)], stopped, note)
        for remark in filter(None, (uneven_note(instance), threads_note(run.spec, run.threads))):
            note(remark)
        return supervise(run, cell, stopped, note, on_step).record
