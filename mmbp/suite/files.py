"""Generated graphs as files."""

from collections.abc import Collection, Mapping
from pathlib import Path

from mmbp.formats.native import encode
from mmbp.formats.saving import replacing
from mmbp.problem.errors import InputError
from mmbp.problem.instance import Instance
from mmbp.suite.generator import generate
from mmbp.suite.sizes import SIZES, SUITE_SEED


def write_suite(folder: Path, names: Collection[str], seed: int = SUITE_SEED) -> list[Path]:
    """Make sure that the folder holds the named graphs of the suite, and return their files."""
    if unknown := [name for name in names if name not in SIZES]:
        raise InputError(f"the suite has no graph {unknown[0]!r}; its graphs are {', '.join(SIZES)}")
    return write_graphs(folder, {name: generate(*SIZES[name], seed=seed) for name in names})


def write_graphs(folder: Path, graphs: Mapping[str, Instance]) -> list[Path]:
    """Write the files that are missing. If one exists and differs, nothing is written."""
    files = {folder / f"{name}.txt": graph for name, graph in graphs.items()}
    for path, graph in files.items():
        if path.exists() and path.read_bytes() != encode(graph):
            raise InputError(f"{path} exists and differs from this graph; remove it or use another folder")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from None
    for path, graph in files.items():
        if not path.exists():
            with replacing(path) as draft:
                draft.write_bytes(encode(graph))
    return list(files)
