"""From paths to instances."""

import os
from collections.abc import Iterable
from pathlib import Path

from mmbp.formats import dimacs, matrix_market, metis, native
from mmbp.formats.builder import Listing, build
from mmbp.formats.detection import ENDINGS, detect
from mmbp.formats.options import Columns, Note, Options, print_note
from mmbp.formats.tables import edges
from mmbp.formats.text.source import Source, read_lines
from mmbp.problem.errors import InputError
from mmbp.problem.instance import Instance

_PARSERS = {
    "native": native.parse,
    "edgelist": edges.parse,
    "csv": edges.parse,
    "tsv": edges.parse,
    "metis": metis.parse,
    "dimacs": dimacs.parse,
    "mtx": matrix_market.parse,
}
_NOT_INSTANCES = ("readme", "sha256sums", "license", "licence")


def read(
    path: str | os.PathLike[str],
    *,
    input_format: str | None = None,
    weights: Columns | None = None,
    ends: Columns | None = None,
    duplicates: str | None = None,
    header: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    note: Note | None = None,
) -> Instance:
    """Read a graph from a file. Whatever is left as None is detected.

    Args:
        path: The file. Its name, less a known ending, is the instance's.
        input_format: One of native, edgelist, csv, tsv, metis, dimacs and mtx.
        weights: The columns of weights, in order, or "none" for a weight of 1 an edge.
        ends: The two columns of vertices in a table.
        duplicates: "sum" adds the weights of a repeated pair, which is otherwise refused.
        header: Whether a table starts with column names, "yes" or "no".
        decimal: The decimal mark, "point" or "comma".
        encoding: The name of the file's encoding.
        note: Receives a line for each rule that applied. By default they go to standard error.

    Raises:
        InputError: The file is unreadable, damaged, ambiguous or past a limit.
    """
    path = Path(path)
    options = Options(
        input_format=input_format,
        weights=weights,
        ends=ends,
        duplicates=duplicates,
        header=header,
        decimal=decimal,
        encoding=encoding,
    )
    shown = str(path) if str(path).isprintable() else ascii(str(path))
    notes: list[str] = []  # held back, so that a refusal is the only message
    try:
        instance = build(_list_edges(path, options, notes.append), _name(path), duplicates, notes.append)
    except InputError as error:
        raise InputError(f"{shown}: {error}") from None
    for text in notes:
        (note or print_note)(f"{shown}: {text}")
    return instance


def _list_edges(path: Path, options: Options, note: Note) -> Listing:
    source = Source(read_lines(path, options.encoding, note), options, note)
    return _PARSERS[options.input_format or detect(source, path.suffix.lower())](source)


def _name(path: Path) -> str:
    name = path.stem if path.suffix.lower() in ENDINGS else path.name
    return os.fsencode(name).decode(errors="replace")


def instance_files(paths: Iterable[str | os.PathLike[str]]) -> list[Path]:
    """The files among `paths` and those directly in the folders among them, each once."""
    files: dict[Path, Path] = {}
    for path in map(Path, paths):
        try:
            path.stat()
            found = sorted(filter(_may_be_instance, path.iterdir())) if path.is_dir() else [path]
        except OSError as error:
            raise InputError(f"{path}: cannot be read: {error.strerror}") from None
        if not found:
            raise InputError(f"{path}: the folder holds no instance files")
        for file in found:
            files.setdefault(file.resolve(), file)
    return list(files.values())


def _may_be_instance(path: Path) -> bool:
    aside = path.name.startswith((".", "~$")) or path.name.endswith(("~", ".md", ".jsonl"))
    return path.is_file() and not aside and path.stem.lower() not in _NOT_INSTANCES
