"""Check stored runs against their instances and against each other."""

from collections.abc import Callable, Iterator
from itertools import permutations

from mmbp.checks.renumbering import renumberings
from mmbp.display.words import Words
from mmbp.problem.instance import Instance
from mmbp.report.finder import InstanceFinder, InstanceNotFoundError
from mmbp.report.findings import Findings
from mmbp.report.naming import problem_labels
from mmbp.report.results import grouped
from mmbp.runner.measures import beats, is_proof
from mmbp.runner.record import Record

_Name = Callable[[Record], str]
_Certificates = Callable[[Record, Instance], Iterator[str]]


def faults(records: list[Record], finder: InstanceFinder, certificates: _Certificates | None = None) -> Iterator[str]:
    """A line for each contradiction, each instance that could not be found, and each fault of a certificate."""
    labels = problem_labels({run.problem for run in records})

    def name(run: Record) -> str:
        label = labels[run.problem]
        return f"k = {run.k}, {run.solver}, seed {run.seed}" + (f" ({label})" if label else "")

    for runs in grouped(records, lambda run: run.checksum).values():
        try:
            instance = finder.find(runs)
        except InstanceNotFoundError as error:
            instance = None
            yield str(error)
        for run, fault in _faults_on_graph(runs, instance, name):
            yield f"{run.instance}, {name(run)}: {fault}"
        for run in runs:
            if certificates and instance and run.certificate:
                yield from (f"{run.instance}, {name(run)}: {fault}" for fault in certificates(run, instance))


def _faults_on_graph(runs: list[Record], instance: Instance | None, name: _Name) -> Iterator[tuple[Record, str]]:
    groups = list(grouped(runs, lambda run: run.problem).values())
    all_findings = [Findings(group, instance) for group in groups]
    for lender, borrower in permutations([findings for findings in all_findings if findings.problem_fits], 2):
        for run, part_of in lender.answers:
            for renumbered in renumberings(part_of, borrower.problem):
                borrower.borrow(run, renumbered)
    for group, findings in zip(groups, all_findings, strict=True):
        yield from findings.faults
        yield from _false_claims(group, findings, name)
        yield from _different_optima(group, name)


def _false_claims(runs: list[Record], findings: Findings, name: _Name) -> Iterator[tuple[Record, str]]:
    for run in runs:
        if is_proof(run) and (run.value is None or run.value != run.bound):
            yield run, f"the status is optimal, but the value is {run.value} and the bound {run.bound}"
        best = findings.values.get(run.k)
        if best and beats(best.number, run.bound, run.problem.sense):
            found = f"{best.number:f}, the value here of the {Words(best.run.problem).answer} of {name(best.run)}"
            yield run, f"the bound {run.bound:f} lies {Words(run.problem).worse_side} {found}"


def _different_optima(runs: list[Record], name: _Name) -> Iterator[tuple[Record, str]]:
    for first, *others in grouped(filter(is_proof, runs), lambda run: run.k).values():
        for run in others:
            if run.value != first.value:
                yield run, f"the optimum {run.value} differs from the optimum {first.value} of {name(first)}"
