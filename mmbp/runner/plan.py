"""Which runs a campaign consists of, and which of them remain."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, product

from mmbp.engine.proof.updates import Task
from mmbp.problem.errors import InputError
from mmbp.runner.inputs import Inputs, Source
from mmbp.runner.loadout import Loadout
from mmbp.runner.record import FAILURES, Record
from mmbp.runner.run import Run
from mmbp.runner.store import Store
from mmbp.solvers.registry import parse_spec
from mmbp.solvers.spec import Spec
from mmbp.suite.sizes import PAPER_KS


@dataclass(frozen=True, kw_only=True)
class Grid:
    """What to do with each instance. With no `ks`, those of the paper's values that the instance has."""

    specs: Sequence[Spec]
    time_limit: float
    ks: Sequence[int] | None = None
    seeds: Sequence[int] = (1,)
    threads: int = 1
    memory_limit: int | None = None
    certificates: bool = False

    def runs(self, sources: Mapping[str, Source]) -> list[Run]:
        """Every run, an instance at a time."""
        return [
            Run(
                checksum=checksum,
                k=k,
                spec=spec,
                seed=seed,
                threads=self.threads,
                time_limit=self.time_limit,
                memory_limit=self.memory_limit,
                problem=source.problem,
                proof=Task() if self.certificates else None,
            )
            for checksum, source in sources.items()
            for k, spec, seed in product(self._ks(source), self.specs, self.seeds)
        ]

    def _ks(self, source: Source) -> Sequence[int]:
        for k in self.ks or ():
            if not 1 <= k <= source.dimension:
                raise InputError(f"k = {k} is out of range: {source.path} has {source.dimension} weights an edge")
        return self.ks or [k for k in PAPER_KS if k <= source.dimension]


def distinct_specs(texts: Sequence[str]) -> list[Spec]:
    """The solvers named, each once."""
    specs: dict[str, Spec] = {}
    for spec in map(parse_spec, texts):
        if (first := specs.setdefault(str(spec), spec)).code != spec.code:
            raise InputError(f"{first.path} and {spec.path} would both be called {spec.name}; rename one")
    return list(specs.values())


def shard(runs: Sequence[Run], index: int, count: int) -> list[Run]:
    """Part `index` of `count`, from 1. The parts are equal in size, and do not depend on the runs' order."""
    # Dealing by digest spreads the slow solvers and the large graphs over the parts.
    dealt = sorted(range(len(runs)), key=lambda at: runs[at].identity.digest)
    return [runs[at] for at in sorted(dealt[index - 1 :: count])]


def loadouts(runs: Sequence[Run], inputs: Inputs) -> list[Loadout]:
    """All that the runs need, each once. Loaded ahead of the first run, no compilation slows a timed one."""
    needed: dict[Loadout, None] = {}
    for (checksum, k), runs_of_cell in groupby(runs, lambda run: (run.checksum, run.k)):
        cell = inputs.load(checksum).leading(k)
        needed |= dict.fromkeys(Loadout.of(run, cell) for run in runs_of_cell)
    return list(needed)


def is_outdated(run: Run, record: Record | None) -> bool:
    """Whether the record was made by an earlier state of an own solver's file."""
    return record is not None and record.code_checksum != run.spec.code_checksum


def remaining(runs: Sequence[Run], store: Store, *, retry: bool) -> list[Run]:
    """The runs that are still to do, given what a results folder holds."""
    again = ("interrupted", *FAILURES) if retry else ("interrupted",)
    return [
        run
        for run in runs
        if (record := store.records.get(run.identity)) is None
        or record.status in again
        or is_outdated(run, record)
        or _lacks_certificate(run, record, store)
    ]


def _lacks_certificate(run: Run, record: Record, store: Store) -> bool:
    if not run.proof or record.status in FAILURES:
        return False
    return not (record.certificate and (store.folder / record.certificate).is_file())
