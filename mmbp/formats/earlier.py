"""Files as version 0.1.0 read them, so that the results that it stored can still be checked.

That version judged each pair by itself when it summed repeats, let a criterion be rounded away, and took some
matrices, two-mode files and the like for plain lists of edges. Only a record's checksum can tell which
of these graphs, if any, a run was made on.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import product
from pathlib import Path
from typing import Any

from mmbp.formats.options import Options
from mmbp.formats.reader import read_with
from mmbp.problem.errors import InputError
from mmbp.problem.instance import Instance

_MAX_BYTES_TO_SEARCH = 10**6
_FIRST_OPTIONS = {"input_format", "weights", "ends", "duplicates", "header", "decimal", "encoding"}
_AS_EDGES = {"input_format": "edgelist", "comments": "yes", "two_mode": "no"}


def earlier_graphs(path: Path, read_options: Mapping[str, str]) -> Iterator[Instance]:
    if not _FIRST_OPTIONS.issuperset(read_options):
        return
    for guess in _guesses(search=path.stat().st_size <= _MAX_BYTES_TO_SEARCH):
        flags: dict[str, Any] = {**guess, **read_options}
        if guess:  # csv and tsv always meant edges
            flags["input_format"] = "edgelist"
        with suppress(InputError):
            yield read_with(path, Options(**flags, first_release=True), lambda note: None)


def _guesses(*, search: bool) -> Iterator[Mapping[str, str | None]]:
    yield {}
    yield _AS_EDGES
    if search:
        for ends, header in product((None, "1,2", "2,3"), (None, "no", "yes")):
            yield {**_AS_EDGES, "ends": ends, "header": header}
