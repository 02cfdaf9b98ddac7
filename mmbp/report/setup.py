"""What a report says about how its runs were made, and what a reader should be warned of."""

from typing import NamedTuple

from mmbp.display.words import Words
from mmbp.report.results import Cell, Limits, Results, grouped
from mmbp.runner.record import Record


class Setup(NamedTuple):
    facts: dict[str, str]
    warnings: list[str]

    def lines(self) -> list[str]:
        facts = [f"{name.capitalize()}: {fact}" for name, fact in self.facts.items()]
        return facts + [f"Warning: {warning}" for warning in self.warnings]


def describe(problems: list[Results], *, times: bool) -> Setup:
    """The limits, seeds, machine and versions. Without `times`, only what is the same on every machine."""
    runs = [run for results in problems for run in results.runs]
    cells = [cell for results in problems for cell in results.cells]
    facts = {"limits": "; ".join(_limits(runs)), "seeds": _seeds(cells)}
    if times:
        facts |= {"machine": "; ".join(_machines(runs)), "versions": _versions(runs)}
    return Setup(facts, differences(runs, times=times) + _other_warnings(runs, cells))


def differences(runs: list[Record], *, times: bool) -> list[str]:
    """A warning if the runs have different limits and, where times count, different machines."""
    kinds = {"limits": _limits(runs), "machines": _machines(runs) if times else []}
    return [f"the runs mix different {kind}: {'; '.join(seen)}" for kind, seen in kinds.items() if seen[1:]]


def _limits(runs: list[Record]) -> list[str]:
    return list(map(str, sorted({Limits.of(run) for run in runs})))


def _machines(runs: list[Record]) -> list[str]:
    machines = sorted({(run.processor, run.cores) for run in runs})
    return [f"{processor}, {cores} core{'s' * (cores != 1)}" for processor, cores in machines]


def _seeds(cells: list[Cell]) -> str:
    seeds = sorted({run.seed for cell in cells for run in cell.runs})
    is_long_range = len(seeds) > 3 and seeds[-1] - seeds[0] == len(seeds) - 1
    listed = f"{seeds[0]} to {seeds[-1]}" if is_long_range else ", ".join(map(str, seeds))
    if all(len(cell.runs) == len(cell.entries) for cell in cells):
        return listed
    best, tightest = ("best", "tightest") if any(cell.problem.minimise for cell in cells) else ("highest", "lowest")
    return (
        f"{listed}. Of a solver's runs on one cell the best stands for it (a proof, else the {best} value, "
        f"then the {tightest} bound); among equals, the one of median time"
    )


def _versions(runs: list[Record]) -> str:
    packages = grouped(sorted({item for run in runs for item in run.versions.items()}), lambda p: p[0])
    return ", ".join(f"{name} {' / '.join(v for _, v in versions)}" for name, versions in packages.items())


def _other_warnings(runs: list[Record], cells: list[Cell]) -> list[str]:
    warnings = []
    if shared := sorted({cell.graph.name for cell in cells if cell.graph.label != cell.graph.name}):
        warnings.append(f"different graphs share a name, and are told apart by checksum: {', '.join(shared)}")
    codes = grouped({(run.solver, run.code_checksum) for run in runs}, lambda pair: pair[0])
    if mixed := sorted(solver for solver, seen in codes.items() if seen[1:]):
        warnings.append(f"the runs mix different versions of the file of {', '.join(mixed)}")
    for side in sorted({Words(cell.problem).better_side for cell in cells if (cell.gap or 0) < 0}):
        warnings.append(f"a value lies {side} a bound; mmbp verify lists the contradictions")
    for status, outcome in (("error", "ended in an error"), ("interrupted", "were interrupted")):
        if count := sum(run.status == status for run in runs):
            warnings.append(f"{count} of {len(runs)} runs {outcome}; --table runs lists them")
    if count := sum(bool(run.resumed_at) for run in runs):
        warnings.append(f"{count} of {len(runs)} runs were resumed, and their times add up all their stretches")
    if any(run.solver.partition(":")[0] == "gurobi" for run in runs):
        warnings.append("the licence that comes with Gurobi's pip package forbids publishing its results")
    return warnings
