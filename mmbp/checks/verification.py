"""Check stored runs against their instances and against each other."""

from collections.abc import Iterator

from mmbp.report.finder import InstanceFinder, InstanceNotFoundError
from mmbp.report.findings import Findings
from mmbp.report.results import grouped
from mmbp.runner.measures import is_proof
from mmbp.runner.record import Record


def faults(records: list[Record], finder: InstanceFinder) -> Iterator[str]:
    """A line for each contradiction, and for each instance that could not be found."""
    for runs in grouped(records, lambda run: run.checksum).values():
        try:
            instance = finder.find(runs)
        except InstanceNotFoundError as error:
            instance = None
            yield str(error)
        findings = Findings(runs, instance)
        for run, fault in (*findings.faults, *_false_claims(runs, findings), *_different_optima(runs)):
            yield f"{run.instance}, {_name(run)}: {fault}"


def _name(run: Record) -> str:
    return f"k = {run.k}, {run.solver}, seed {run.seed}"


def _false_claims(runs: list[Record], findings: Findings) -> Iterator[tuple[Record, str]]:
    for run in runs:
        if is_proof(run) and (run.value is None or run.value != run.bound):
            yield run, f"the status is optimal, but the value is {run.value} and the bound {run.bound}"
        best = findings.values.get(run.k)
        if best and run.bound is not None and run.bound < best.number:
            found = f"{best.number:f}, the value here of the bisection of {_name(best.run)}"
            yield run, f"the bound {run.bound:f} lies below {found}"


def _different_optima(runs: list[Record]) -> Iterator[tuple[Record, str]]:
    for first, *others in grouped(filter(is_proof, runs), lambda run: run.k).values():
        for run in others:
            if run.value != first.value:
                yield run, f"the optimum {run.value} differs from the optimum {first.value} of {_name(first)}"
