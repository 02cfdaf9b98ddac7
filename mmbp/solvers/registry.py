"""Which solvers exist and what they need. None is imported before `load`."""

import re
from collections.abc import Callable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from functools import cache, partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from mmbp import __version__
from mmbp.engine.kits import prepare
from mmbp.problem.definition import FEATURES, describe_features
from mmbp.problem.errors import InputError
from mmbp.solvers import own
from mmbp.solvers.spec import Spec, convert_settings, split_settings

if TYPE_CHECKING:
    from mmbp.engine.context import Solver

EVERY_PROBLEM = frozenset(FEATURES)
TWO_PARTS = EVERY_PROBLEM - {"parts"}

_CYCLES = ("formulation", "cycles")
_EXACT = ("auto", "sdp", "enum")
_CERTIFYING = ("auto", "sdp")
_WHY_NO_CERTIFICATE = {"search": "it gives no bound", "enum": "to check it would be to repeat it"}


class Setting(NamedTuple):
    """A choice among words, of which the first is the default; with no words, an optional count."""

    choices: tuple[str, ...] = ()

    def __str__(self) -> str:
        return "|".join(self.choices) or "N"

    @property
    def default(self) -> str | None:
        return self.choices[0] if self.choices else None

    def convert(self, text: str) -> str | int:
        if text in self.choices:
            return text
        if not self.choices and re.fullmatch(r"\d{1,18}", text) and int(text) > 0:
            return int(text)
        raise ValueError(f"expected {' or '.join(self.choices) or 'a positive whole number'}")


@dataclass(frozen=True)
class Entry:
    """A solver that can be named.

    Attributes:
        package: The distribution that does the work.
        module: The module of a built-in solver, below `mmbp.solvers`.
        takes: The features of a problem that a built-in solver knows.
        takes_with: Fewer of them, under a setting such as ("formulation", "cycles").
        threaded: Whether it gains from more than one thread.
    """

    name: str
    summary: str
    package: str
    module: str | None = None
    settings: Mapping[str, Setting] = field(default_factory=dict)
    takes: frozenset[str] = EVERY_PROBLEM
    takes_with: Mapping[tuple[str, str], frozenset[str]] = field(default_factory=dict)
    threaded: bool = True

    @property
    def version(self) -> str | None:
        """The version of `package`, or None if it is not installed."""
        return _version(self.package)

    @property
    def install(self) -> str:
        """The command that installs `package`."""
        return f"pip install {self.package}"

    @property
    def milp(self) -> bool:
        """Whether it solves the Pyomo model."""
        return self.module == f"milp.{self.name}"


def _milp(name: str, title: str, package: str, *, threaded: bool = True) -> Entry:
    settings = {"formulation": Setting(("paper", "cycles"))}
    summary = f"the paper's MILP model, solved by {title}"
    return Entry(name, summary, package, f"milp.{name}", settings, EVERY_PROBLEM, {_CYCLES: TWO_PARTS}, threaded)


_BUILT_IN = {
    entry.name: entry
    for entry in (
        Entry("enum", "the paper's total enumeration", "mmbp", "enumeration"),
        _milp("highs", "HiGHS", "highspy"),
        _milp("scip", "SCIP", "pyscipopt", threaded=False),
        _milp("cplex", "CPLEX", "cplex"),
        _milp("gurobi", "Gurobi", "gurobipy"),
        Entry("search", "a heuristic for large graphs; gives no bound", "mmbp", "search", {"sweeps": Setting()}),
        Entry(
            "sdp",
            "branch and bound on the semidefinite relaxation",
            "mmbp",
            "sdp",
            {"handover": Setting(), "start": Setting(("search", "arbitrary"))},
            TWO_PARTS,
        ),
        Entry("auto", "picks and combines the methods; always gives a bound", "mmbp", "auto"),
    )
}


def catalogue() -> list[Entry]:
    """The built-in solvers, installed or not, and then those of other packages."""
    plugins = [
        Entry(name, f"entry point {point.value}", point.dist.name if point.dist else name)
        for name, point in own.entry_points().items()
        if name not in _BUILT_IN
    ]
    return [*_BUILT_IN.values(), *plugins]


def parse_spec(text: str) -> Spec:
    """Check a solver's name and settings as a user typed them. `load` checks an own solver's settings."""
    name, _, settings = text.strip().partition(":")
    if name in _BUILT_IN:
        entry = _installed(name)
        values = _values(entry, split_settings(name, settings))
        changed = ((key, str(value)) for key, value in values.items() if value != entry.settings[key].default)
        return Spec(name, tuple(changed))
    if name in own.entry_points():
        return Spec(name, tuple(split_settings(name, settings).items()))
    if match := re.fullmatch(r"(.+?\.py)(?::([^:]*)(?::(.*))?)?", text.strip()):
        return own.file_spec(Path(match[1]), match[2] or "", match[3] or "")
    names = ", ".join(entry.name for entry in catalogue())
    raise InputError(f"unknown solver {name!r}; choose one of {names}, or give FILE.py:FUNCTION")


def check_takes(spec: Spec, features: Set[str]) -> None:
    """Refuse a built-in solver that does not know these features of a problem. `load` checks an own solver."""
    if is_own(spec):
        return
    entry = _BUILT_IN[spec.name]
    takes = entry.takes.intersection(*(entry.takes_with.get(setting, entry.takes) for setting in spec.settings))
    if unknown := features - takes:
        able = ", ".join(other.name for other in _BUILT_IN.values() if features <= other.takes)
        raise InputError(f"the solver {spec} cannot take {describe_features(unknown)}; these can: {able}")


def check_certifies(spec: Spec) -> None:
    """Refuse a solver whose bounds no checker could follow."""
    if spec.name not in _CERTIFYING:
        reason = "an own solver does not say how it came by its bounds"
        if not is_own(spec):
            reason = _WHY_NO_CERTIFICATE.get(spec.name, "its bounds rest on floating point, and it keeps no tree")
        able = " and ".join(_CERTIFYING)
        raise InputError(f"{spec.name} cannot give a certificate or share out a proof: {reason}; {able} can")


def load(
    spec: Spec,
    kits: Sequence[str] = (),
    on_progress: Callable[[str], None] = lambda line: None,
    features: Set[str] = frozenset(),
) -> "Solver":
    """Import the solver, bind its settings and ready its `kits`. An own solver must declare the `features`."""
    if is_own(spec):
        return own.load(spec, features)
    entry = _installed(spec.name)
    module = import_module(f"mmbp.solvers.{entry.module}")
    values = _values(entry, dict(spec.settings))
    prepare(kits, on_progress)
    return partial(module.solve, **values)


def is_own(spec: Spec) -> bool:
    """Whether the solver comes from outside this package."""
    return spec.name not in _BUILT_IN


def library_threads(spec: Spec, threads: int) -> int:
    """How many threads BLAS and OpenMP may start. The compiled solvers spread their work themselves."""
    if is_own(spec):
        return threads
    entry = _BUILT_IN[spec.name]
    return threads if entry.milp and entry.threaded else 1


def threads_note(spec: Spec, threads: int) -> str | None:
    """What to tell a user who asks for threads that the solver will not use."""
    if threads == 1 or is_own(spec) or _BUILT_IN[spec.name].threaded:
        return None
    return f"{spec.name} runs on one thread, so --threads {threads} does nothing for it"


def why_unproved(spec: Spec, features: Set[str]) -> str | None:
    """Why a solver that is meant to prove ended early without a proof, and what to use instead."""
    if is_own(spec) or not _BUILT_IN[spec.name].milp:
        return None
    exact = [name for name in _EXACT if features <= _BUILT_IN[name].takes]
    advice = f"these solvers prove in whole numbers: {', '.join(exact)}" if exact else "round the weights"
    return f"the weights have too many digits for a proof in the floating point of {spec.name}; {advice}"


@cache
def versions(spec: Spec) -> dict[str, str]:
    """The versions of the packages on which a solver's results depend, as far as is known without loading it."""
    packages = ["mmbp", "numpy"]
    if is_own(spec):
        packages += [entry.package for entry in catalogue() if entry.name == spec.name]
    else:
        entry = _BUILT_IN[spec.name]
        packages += ["scipy", "pyomo", entry.package] if entry.milp else []
        packages += ["pyomo", "highspy"] if entry.name == "auto" else []  # for sparse graphs in more than two parts
        packages += ["numba", "llvmlite", "scipy"] if not entry.milp or _CYCLES in spec.settings else []
    return {package: version for package in packages if (version := _version(package))}


def _installed(name: str) -> Entry:
    entry = _BUILT_IN[name]
    if entry.version is None:
        raise InputError(f"the solver {name} is not installed; install it with: {entry.install}")
    return entry


def _values(entry: Entry, given: Mapping[str, str]) -> dict[str, object]:
    converters = {name: setting.convert for name, setting in entry.settings.items()}
    return convert_settings(entry.name, given, converters)


def _version(package: str) -> str | None:
    if package == "mmbp":
        return __version__
    from importlib import metadata  # slow to import, and the host of a solver of this package does without

    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return None
