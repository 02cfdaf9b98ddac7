"""One run, outside any campaign."""

from collections.abc import Callable
from contextlib import ExitStack, closing
from pathlib import Path

from mmbp.engine.proof.updates import Task
from mmbp.formats.options import Note, print_note
from mmbp.problem.arrays import PartOf
from mmbp.problem.errors import InputError
from mmbp.problem.instance import Instance
from mmbp.problem.partition import pack
from mmbp.problem.request import uneven_note
from mmbp.runner.executor import Executor, on_cluster
from mmbp.runner.hosts import hosts, load_solvers
from mmbp.runner.interruption import Interruption
from mmbp.runner.loadout import Loadout
from mmbp.runner.machine import check_platform
from mmbp.runner.proof.certificate import UnusableCertificateError
from mmbp.runner.proof.ledger import Ledger
from mmbp.runner.proof.spreading import Spreading
from mmbp.runner.record import Record, Step
from mmbp.runner.run import Run
from mmbp.runner.supervisor import transcribe
from mmbp.runner.transcript import Transcript
from mmbp.solvers.parts_policy import can_check_all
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
    certificate: Path | None = None,
    scheduler: str | None = None,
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
        proof=Task("whole" if scheduler is None else "opening") if certificate or scheduler is not None else None,
    )
    cell = instance.leading(run.k)
    if scheduler is not None and instance.problem.parts > 2:
        raise InputError("--scheduler shares out the tree of a problem in two parts, and more parts have none")
    with ExitStack() as stack:
        ledger = cluster = None
        if run.proof:
            ledger = stack.enter_context(closing(_load_ledger(cell, run.checksum, certificate)))
            run = ledger.carrying_on(run, run.proof)
        if scheduler is not None:
            cluster = stack.enter_context(closing(on_cluster(scheduler, None, note)))
        with Interruption() as stopped, hosts.in_use():
            load_solvers([Loadout.of(run, cell)], stopped, note)
            remarks = (
                uneven_note(instance),
                threads_note(run.spec, run.threads),
                _proof_note(ledger) if ledger else None,
            )
            for remark in filter(None, remarks):
                note(remark)
            transcript = Transcript(run, cell, on_step, ledger)
            transcribe(transcript, stopped, note)
            if ledger and cluster:
                _go_on_with(cluster, transcript, ledger, stopped, note)
            return transcript.record()


def _load_ledger(cell: Instance, checksum: str, certificate: Path | None) -> Ledger:
    ledger = Ledger(cell, checksum, certificate)
    try:
        ledger.load()
    except UnusableCertificateError as error:
        raise InputError(f"{error}; remove it, or name another file") from None
    return ledger


def _proof_note(ledger: Ledger) -> str | None:
    if ledger.seconds:
        return f"carrying on from {ledger.file}: {ledger.seconds:g} s of work, open leaves: {len(ledger.open_leaves())}"
    if ledger.instance.problem.parts > 2 and not can_check_all(ledger.instance):
        return "in more than two parts a certificate shows the semidefinite bound only, so no other proof is tried"
    return None


def _go_on_with(cluster: Executor, transcript: Transcript, ledger: Ledger, stopped: Interruption, note: Note) -> None:
    has_handed_over = transcript.ended and not transcript.ended.failure and not transcript.cut_short
    if has_handed_over and ledger.open_leaves() and transcript.elapsed() < transcript.run.time_limit:
        note(f"after {transcript.elapsed():.1f} s the cluster takes over; open leaves: {len(ledger.open_leaves())}")
        Spreading(transcript, ledger, cluster).carry_out(stopped)
    elif has_handed_over and ledger.bound != ledger.score:
        note("the run grew no tree that was worth sharing out, so the cluster was not used")
