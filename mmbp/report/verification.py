"""Check stored runs against their instances and against each other."""

from collections.abc import Iterator

from mmbp.report.instances import InstanceFinder, InstanceNotFoundError
from mmbp.report.measures import is_proof
from mmbp.report.pool import Pool
from mmbp.report.results import grouped
from mmbp.runner.record import Record


def problems(records: list[Record], finder: InstanceFinder) -> Iterator[str]:
    """A line for each contradiction, and for each instance that could not be found."""
    for runs in grouped(records, lambda run: run.checksum).values():
        try:
            instance = finder.find(runs)
        except InstanceNotFoundError as error:
            instance = None
            yield str(error)
        pool = Pool(runs, instance)
        for run, fault in (*pool.faults, *_false_claims(runs, pool), *_different_optima(runs)):
            yield f"{run.instance}, {_name(run)}: {fault}"


def _name(run: Record) -> str:
    return f"k = {run.k}, {run.solver}, seed {run.seed}"


def _false_claims(runs: list[Record], pool: Pool) -> Iterator[tuple[Record, str]]:
    for run in runs:
        if is_proof(run) and (run.value is None or run.value != run.bound):
            yield run, f"the status is optimal, but the value is {run.value} and the bound {run.bound}"
        best = pool.values.get(run.k)
        if best and run.bound is not None and run.bound < best.number:
            found = f"{best.number:f}, the value here of the bisection of {_name(best.run)}"
            yield run, f"the bound {run.bound:f} lies below {found}"


def _different_optima(runs: list[Record]) -> Iterator[tuple[Record, str]]:
    for first, *others in grouped(filter(is_proof, runs), lambda run: run.k).values():
        for run in others:
            if run.value != first.value:
                yield run, f"the optimum {run.value} differs from the optimum {first.value} of {_name(first)}"
