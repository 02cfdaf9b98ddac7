"""How documents and files name problems, and how a user chooses among them."""

import hashlib
import re
from collections.abc import Collection, Sequence

from mmbp.problem.definition import BISECTION, Problem
from mmbp.problem.errors import InputError
from mmbp.report.quarters import reported_problems
from mmbp.report.results import problem_rank
from mmbp.runner.record import Record

_LONGEST_SUFFIX = 80


def problem_labels(problems: Collection[Problem]) -> dict[Problem, str]:
    """What a document calls each of its problems. One on the plain bisection alone need not name it."""
    named = any(problem != BISECTION for problem in problems)
    return {problem: problem.describe() if named else "" for problem in problems}


def name_for(name: str, label: str) -> str:
    """The name of a file or an anchor for the problem with this label. The plain bisection adds nothing to it."""
    if label in ("", BISECTION.describe()):
        return name
    suffix = "-".join(re.findall("[a-z0-9]+", label))
    if len(suffix) > _LONGEST_SUFFIX:
        suffix = f"{suffix[:_LONGEST_SUFFIX]}-{hashlib.sha256(suffix.encode()).hexdigest()[:8]}"
    return f"{name}-{suffix}"


def choose_runs(runs: Sequence[Record], wishes: Sequence[str]) -> list[Record]:
    """The runs on the wished problems, each of which may be a run's own or the one that heads its tables."""
    reported = reported_problems(runs)
    chosen = choose_problems({problem for run in runs for problem in (run.problem, reported(run))}, wishes)
    return [run for run in runs if run.problem in chosen or reported(run) in chosen]


def choose_problems(problems: Collection[Problem], wishes: Sequence[str]) -> set[Problem]:
    """For each wish, the problem of just that description, or else all whose description has its phrases."""
    described = {problem: _phrases(problem.describe()) for problem in problems}
    chosen: set[Problem] = set()
    for wish in wishes:
        wanted = _phrases(wish)
        same = {problem for problem, phrases in described.items() if wanted == phrases}
        matches = same or {problem for problem, phrases in described.items() if wanted <= phrases}
        if not matches:
            listed = "; ".join(problem.describe() for problem in sorted(problems, key=problem_rank))
            raise InputError(f"no run is on the problem {wish!r}; the records hold: {listed}")
        chosen |= matches
    return chosen


def _phrases(description: str) -> set[str]:
    """What stands between the commas, whatever its spaces and capitals."""
    return set("".join(description.lower().split()).split(","))
