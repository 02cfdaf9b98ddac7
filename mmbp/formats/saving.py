"""Output files: refused before any work is spent, and never left half written."""

import os
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from mmbp.problem.errors import InputError


def check_output(path: Path, *, source: Path | None = None) -> None:
    """Refuse a file that cannot be written, or that is the `source` of the work."""
    with _writing(path):
        if path.is_dir():
            raise InputError(f"cannot write {path}: it is a folder")
        if source and source.exists() and path.exists() and path.samefile(source):
            raise InputError(f"cannot write {path}: it is the input file")
        if path.is_file():
            path.open("ab").close()
        if not _is_stream(path):
            tempfile.TemporaryFile(dir=path.resolve().parent).close()


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Gives a path of the same ending to write to, which becomes `path` only if the block ends well."""
    with _writing(path):
        if _is_stream(path):
            yield path
            return
        target = path.resolve()
        draft = target.with_name(f".mmbp-{os.getpid()}-{threading.get_native_id()}{path.suffix.lower()}")
        try:
            yield draft
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


def _is_stream(path: Path) -> bool:
    return path.exists() and not path.is_file()


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
