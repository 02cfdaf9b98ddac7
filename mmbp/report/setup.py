"""What a report says about how its runs were made, and what a reader should be warned of."""

from typing import NamedTuple

from mmbp.report.results import Limits, Results, grouped


class Setup(NamedTuple):
    facts: dict[str, str]
    warnings: list[str]

    def lines(self) -> list[str]:
        facts = [f"{name.capitalize()}: {fact}" for name, fact in self.facts.items()]
        return facts + [f"Warning: {warning}" for warning in self.warnings]


def describe(results: Results, *, times: bool) -> Setup:
    """The limits, seeds, machine and versions. Without `times`, only what is the same on every machine."""
    limits = sorted({Limits.of(run) for run in results.runs})
    facts = {"limits": "; ".join(map(str, limits)), "seeds": _seeds(results)}
    warnings = []
    if len(limits) > 1:
        warnings.append(f"the runs have different limits: {facts['limits']}")
    if times:
        machines = sorted({(run.processor, run.cores) for run in results.runs})
        facts["machine"] = "; ".join(f"{name}, {cores} core{'s' * (cores != 1)}" for name, cores in machines)
        facts["versions"] = _versions(results)
        if len(machines) > 1:
            warnings.append(f"the runs come from different machines: {facts['machine']}")
    return Setup(facts, warnings + _other_warnings(results))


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
    if any((cell.gap or 0) < 0 for cell in results.cells):
        warnings.append("a value lies above a bound; mmbp verify lists the contradictions")
    for status, outcome in (("error", "ended in an error"), ("interrupted", "were interrupted")):
        if count := sum(run.status == status for run in results.runs):
            warnings.append(f"{count} of {len(results.runs)} runs {outcome}; --table runs lists them")
    if any(run.solver.partition(":")[0] == "gurobi" for run in results.runs):
        warnings.append("the licence that comes with Gurobi's pip package forbids publishing its results")
    return warnings
