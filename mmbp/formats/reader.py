"""From paths to instances."""

import os
from collections.abc import Iterable
from pathlib import Path, PurePath

from mmbp.formats import detection, packing
from mmbp.formats.builder import build
from mmbp.formats.listing import Listing
from mmbp.formats.options import Columns, Note, Options, print_note
from mmbp.formats.text.source import Source, decode, read_bytes, split_lines
from mmbp.problem.errors import InputError
from mmbp.problem.instance import Instance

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
    sheet: str | int | None = None,
    comments: str | None = None,
    two_mode: str | None = None,
    note: Note | None = None,
) -> Instance:
    """Read a graph from a file. Whatever is left as None is detected.

    Args:
        path: The file. Its name, less a known ending, is the instance's.
        input_format: One of native, edgelist, csv, tsv, matrix, adjlist, sif, cytoscape, metis, dimacs,
            mtx, konect, pajek, graphml, gexf, gml and json.
        weights: The columns of weights, in order, or "none" for a weight of 1 an edge.
        ends: The two columns of vertices in a table.
        duplicates: "sum" adds the weights of a repeated pair, which is otherwise refused.
        header: Whether a table starts with column names, "yes" or "no".
        decimal: The decimal mark, "point" or "comma".
        encoding: The name of the file's encoding.
        sheet: The sheet of a workbook, by name or by number from 1.
        comments: Whether a line like `#rust ann 2` in a table is a comment, "yes" or "no".
        two_mode: Whether the two columns of vertices, or a matrix's rows and columns, are different
            vertices even where they have the same names, "yes" or "no".
        note: Receives a line for each rule that applied. By default they go to standard error.

    Raises:
        InputError: The file is unreadable, damaged, ambiguous or past a limit.
    """
    options = Options(
        input_format=input_format,
        weights=weights,
        ends=ends,
        duplicates=duplicates,
        header=header,
        decimal=decimal,
        encoding=encoding,
        sheet=None if sheet is None else str(sheet),
        comments=comments,
        two_mode=two_mode,
    )
    return read_with(Path(path), options, note or print_note)


def read_with(path: Path, options: Options, note: Note) -> Instance:
    shown = str(path) if str(path).isprintable() else ascii(str(path))
    notes: list[str] = []  # held back, so that a refusal is the only message
    try:
        instance = build(_list_edges(path, options, notes.append), instance_name(path), options, notes.append)
    except InputError as error:
        raise InputError(f"{shown}: {error}") from None
    for text in notes:
        note(f"{shown}: {text}")
    return instance


def _list_edges(path: Path, options: Options, note: Note) -> Listing:
    data, name = packing.unpack(read_bytes(path), path.name)
    if packing.is_workbook(data):
        from mmbp.formats.tables.workbook import read_sheet

        return detection.parse(Source(read_sheet(data, options.sheet, note), options, note, tabbed=True), ".csv")
    text = decode(data, options.encoding, note)
    del data  # a large file is held once at a time: as bytes, as text, as lines
    source = Source(split_lines(text), options, note, tabbed=options.input_format == "tsv")
    del text
    return detection.parse(source, PurePath(name).suffix.lower())


def instance_name(path: Path) -> str:
    plain = PurePath(packing.plain_name(path.name))
    name = plain.stem if plain.suffix.lower() in detection.ENDINGS else plain.name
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
