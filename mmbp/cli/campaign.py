"""What `run` and `reproduce` have in common: a campaign, told to the user as it goes."""

import math
from collections import Counter
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

import click

from mmbp.cli.options import note
from mmbp.cli.progress import describe_duration, describe_run, show_progress
from mmbp.runner import machine, plan
from mmbp.runner.campaign import Campaign
from mmbp.runner.executor import LocalExecutor, on_cluster
from mmbp.runner.inputs import Inputs
from mmbp.runner.interruption import Interruption
from mmbp.runner.record import FAILURES, Record
from mmbp.runner.run import Run
from mmbp.runner.store import Store, check_writable
from mmbp.runner.supervisor import GRACE_SECONDS
from mmbp.solvers.registry import is_own, threads_note


def list_remaining(runs: Sequence[Run], inputs: Inputs, folder: Path, jobs: int, retry: bool) -> None:
    """Print the runs that remain, and write nothing."""
    todo = plan.remaining(runs, Store(folder, note), retry=retry)
    for run in todo:
        click.echo(describe_run(inputs.sources[run.checksum].name, run.k, run.problem, str(run.spec), run.seed))
    note(_forecast(todo, len(runs), jobs))


def complete(
    runs: Sequence[Run],
    inputs: Inputs,
    folder: Path,
    *,
    jobs: int | None,
    retry: bool,
    scheduler: str | None = None,
) -> list[Record]:
    """Do the runs that remain, and return the records of all. Raises KeyboardInterrupt if it was stopped."""
    store = Store(folder, note)
    stored = store.records
    todo = plan.remaining(runs, store, retry=retry)
    if not todo:
        note(_forecast(todo, len(runs), 1))
        return [stored[run.identity] for run in runs]
    check_writable(folder)
    loadouts, threads = plan.loadouts(todo, inputs), todo[0].threads
    executor = LocalExecutor(jobs or 1, note) if scheduler is None else on_cluster(scheduler, jobs, note)
    with closing(executor), Interruption() as stopped:
        # An own solver is known to be sound only once it is loaded, and a refusal comes before all else.
        executor.load([loadout for loadout in loadouts if is_own(loadout.spec)], stopped)
        note(_forecast(todo, len(runs), executor.slots()))
        remarks = [source.remark for source in inputs.sources.values()]
        remarks += [threads_note(loadout.spec, threads) for loadout in loadouts]
        for remark in filter(None, dict.fromkeys(remarks)):
            note(remark)
        for name in {run.spec.name for run in todo if plan.is_outdated(run, stored.get(run.identity))}:
            note(f"the file of {name} has changed, so its runs are done again")
        if not scheduler and min(len(todo), executor.slots()) * threads > machine.usable_cores():
            note("there are more threads than cores, which lengthens the runs' times")
        if not all(is_own(loadout.spec) for loadout in loadouts):
            executor.load(loadouts, stopped)
        with store.writing(), show_progress(len(todo), folder) as on_record:
            Campaign(inputs, store, executor, on_record, note).carry_out(todo, stopped, retry=retry)
    if stopped():
        note(f"the finished runs are kept in {folder}; the same command resumes")
        raise KeyboardInterrupt
    return [stored[run.identity] for run in runs]


def summarise(records: Sequence[Record], folder: Path) -> str:
    """How many runs ended in each way."""
    counts = Counter(record.status for record in records)
    line = ", ".join(f"{count} {status}" for status, count in counts.most_common())
    hint = "; --retry repeats the failed ones" if counts.keys() & FAILURES else ""
    return f"{_runs(len(records))} in {folder}: {line or 'nothing to do'}{hint}"


def exit_code(records: Sequence[Record]) -> int:
    return int(any(record.status == "error" for record in records))


def _forecast(todo: Sequence[Run], total: int, jobs: int) -> str:
    line = f"{_runs(len(todo))} to do, {total - len(todo)} already done"
    if not todo:
        return line
    longest = math.ceil(len(todo) / jobs) * (todo[0].time_limit + GRACE_SECONDS)
    return f"{line}; {jobs} at a time, they take at most {describe_duration(longest)}"


def _runs(count: int) -> str:
    return "1 run" if count == 1 else f"{count} runs"
