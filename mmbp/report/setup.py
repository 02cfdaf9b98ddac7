"""What a report says about how its runs were made, and what a reader should be warned of."""

from typing import NamedTuple

from mmbp.report.results import Limits, Results, grouped
from mmbp.runner.record import Record


class Setup(NamedTuple):
    facts: dict[str, str]
    warnings: list[str]

    def lines(self) -> list[str]:
        facts = [f"{name.capitalize()}: {fact}" for name, fact in self.facts.items()]
        return facts + [f"Warning: {warning}" for warning in self.warnings]


def describe(results: Results, *, times: bool) -> Setup:
    """The limits, seeds, machine and versions. Without `times`, only what is the same on every machine."""
    facts = {"limits": "; ".join(_limits(results.runs)), "seeds": _seeds(results)}
    if times:
        facts |= {"machine": "; ".join(_machines(results.runs)), "versions": _versions(results)}
    return Setup(facts, differences(results.runs, times=times) + _other_warnings(results))


def differences(runs: list[Record], *, times: bool) -> list[str]:
    """A warning if the runs have different limits and, where times count, different machines."""
    kinds = {"limits": _limits(runs), "machines": _machines(runs) if times else []}
    return [f"the runs mix different {kind}: {'; '.join(seen)}" for kind, seen in kinds.items() if seen[1:]]


def _limits(runs: list[Record]) -> list[str]:
    return list(map(str, sorted({Limits.of(run) for run in runs})))


def _machines(runs: list[Record]) -> list[str]:
    machines = sorted({(run.processor, run.cores) for run in runs})
    return [f"{processor}, {cores} core{'s' * (cores != 1)}" for processor, cores in machines]


def _seeds(results: Results) -> str:
    seeds = sorted({run.seed for run in results.runs})
    is_long_range = len(seeds) > 3 and seeds[-1] - seeds[0] == len(seeds) - 1
    listed = f"{seeds[0]} to {seeds[-1]}" if is_long_range else ", ".join(map(str, seeds))
    if all(len(cell.runs) == len(cell.entries) for cell in results.cells):
        return listed
    return (
        f"{listed}. Of a solver's runs on one cell the best stands for it (a proof, else the highest value, "
        "then the lowest bound); among equals, the one of median time"
    )


def _versions(results: Results) -> str:
    packages = grouped(sorted({item for run in results.runs for item in run.versions.items()}), lambda p: p[0])
    return ", ".join(f"{name} {' / '.join(v for _, v in versions)}" for name, versions in packages.items())


def _other_warnings(results: Results) -> list[str]:
    warnings = []
    if shared := sorted({graph.name for graph in results.graphs if graph.label != graph.name}):
        warnings.append(f"different graphs share a name, and are told apart by checksum: {', '.join(shared)}")
    codes = grouped({(run.solver, run.code_checksum) for run in results.runs}, lambda pair: pair[0])
    if mixed := sorted(solver for solver, seen in codes.items() if seen[1:]):
        warnings.append(f"the runs mix different versions of the file of {', '.join(mixed)}")
    if any((cell.gap or 0) < 0 for cell in results.cells):
        warnings.append("a value lies above a bound; mmbp verify lists the contradictions")
    for status, outcome in (("error", "ended in an error"), ("interrupted", "were interrupted")):
        if count := sum(run.status == status for run in results.runs):
            warnings.append(f"{count} of {len(results.runs)} runs {outcome}; --table runs lists them")
    if any(run.solver.partition(":")[0] == "gurobi" for run in results.runs):
        warnings.append("the licence that comes with Gurobi's pip package forbids publishing its results")
    return warnings
