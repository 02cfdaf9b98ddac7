"""Results folders as a pandas frame, for a user's own analysis."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from mmbp.formats.options import Note, print_note
from mmbp.problem.errors import InputError
from mmbp.report.results import ordered
from mmbp.runner.measures import is_proof, own_gap, trusted_bound
from mmbp.runner.record import Record
from mmbp.runner.store import load_records

if TYPE_CHECKING:
    import pandas as pd

Folder = str | os.PathLike[str]

# Fixed, so that a column in which nothing is known has the same type as any other time.
_DTYPES = {
    "instance": "string",
    "n": "int64",
    "m": "int64",
    "k": "int64",
    "problem": "string",
    "solver": "string",
    "seed": "int64",
    "status": "string",
    "proved": "bool",
    "value": "float64",
    "bound": "float64",
    "gap": "float64",
    "t": "float64",
    "t_tot": "float64",
    "t_build": "float64",
    "resumed_at": "float64",
    "certified": "bool",
    "exact_value": "object",
    "exact_bound": "object",
    "kind": "string",
    "parts": "int64",
    "choose": "Int64",
    "minimise": "bool",
    "time_limit": "float64",
    "memory_limit": "UInt64",
    "threads": "int64",
    "peak_memory": "Int64",
    "message": "string",
    "processor": "string",
    "cores": "int64",
    "checksum": "string",
    "folder": "string",
    "certificate": "string",
}


def read_results(*folders: Folder | Iterable[Folder], note: Note | None = None) -> "pd.DataFrame":
    """A frame with a row for each run in these results folders, which may also come as a list.

    `value` and `bound` are floats, and `exact_value` and `exact_bound` hold every digit as `Decimal`. `note` hears of
    damaged lines, which are skipped. Raises InputError if a folder is not a results folder, or if none has a run.
    """
    import pandas as pd

    paths = _distinct_paths(folders)
    rows = [_row(run, path) for path in paths for run in ordered(load_records(path, note or print_note))]
    if not rows:
        raise InputError(f"{paths[0]} holds no records")
    return pd.DataFrame({name: pd.Series([row[name] for row in rows], dtype=dtype) for name, dtype in _DTYPES.items()})


def _distinct_paths(arguments: Iterable[object]) -> list[Path]:
    paths: dict[str, Path] = {}
    for argument in arguments:
        for folder in _listed(argument):
            if not isinstance(folder, str | os.PathLike):
                raise InputError(f"a results folder is named by its path, not by {folder!r}")
            try:
                paths.setdefault(os.path.realpath(folder), Path(folder))
                is_file = Path(folder).is_file()
            except (OSError, ValueError) as error:
                raise InputError(f"cannot read the results folder {os.fspath(folder)!r}: {error}") from None
            if is_file:
                raise InputError(f"{folder} is a file; name the results folder that holds the records")
    if not paths:
        raise InputError("name at least one results folder")
    return list(paths.values())


def _listed(argument: object) -> Iterable[object]:
    return argument if isinstance(argument, Iterable) and not isinstance(argument, str | bytes) else [argument]


def _row(run: Record, folder: Path) -> dict[str, object]:
    problem, bound = run.problem, trusted_bound(run)
    derived = {
        "problem": problem.describe(),
        "proved": is_proof(run),
        "bound": bound,
        "gap": own_gap(run),
        "certified": bool(run.certificate) and bound is not None,
        "exact_value": run.value,
        "exact_bound": bound,
        "kind": problem.name,
        "parts": problem.parts,
        "choose": problem.choose,
        "minimise": problem.minimise,
        "folder": str(folder),
        "certificate": str(folder / run.certificate) if run.certificate else None,
    }
    return {name: derived[name] if name in derived else getattr(run, name) for name in _DTYPES}
