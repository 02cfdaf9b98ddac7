"""A results folder: one file with a JSON record a line, which is only ever added to."""

import errno
import io
import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import msgspec

from mmbp.formats.options import Note, print_note
from mmbp.problem.errors import InputError
from mmbp.runner.record import FAILURES, NEWEST_FORMAT, Identity, Record, format_for

RECORDS_FILE = "records.jsonl"
CERTIFICATES = "certificates"


class _Header(msgspec.Struct):
    format: int


_ENCODER = msgspec.json.Encoder(decimal_format="number")


def encode(record: Record) -> bytes:
    """One line of JSON, with its line end. Values and bounds are exact JSON numbers."""
    fields = msgspec.structs.asdict(record) | {"format": format_for(record.problem)}
    if fields["format"] == 1:
        del fields["problem"]
    for name in ("certificate", "resumed_at"):
        if fields[name] is None:
            del fields[name]
    return _ENCODER.encode(fields) + b"\n"


def load_records(folder: str | os.PathLike[str], note: Note = print_note) -> list[Record]:
    """The latest record of each run in a results folder; none if no run has ended there yet."""
    if not Path(folder).is_dir():
        raise InputError(f"{folder} is not a results folder: there is no such folder")
    records = Store(Path(folder), note).records
    if not Path(folder, RECORDS_FILE).exists():
        raise InputError(f"{folder} holds no records")
    return list(records.values())


def _decode(line: bytes, path: Path) -> Record | None:
    try:
        version = msgspec.json.decode(line, type=_Header).format
        if version <= NEWEST_FORMAT:
            return msgspec.json.decode(line, type=Record)
    except (msgspec.DecodeError, UnicodeDecodeError):
        return None
    raise InputError(
        f"{path} holds a record of format version {version}, and this mmbp reads up to "
        f"version {NEWEST_FORMAT}; upgrade mmbp"
    )


def check_writable(folder: Path) -> None:
    """Refuse a results folder that cannot be made or written, without making it."""
    with _writing_to(folder):
        nearest = next(path for path in (folder, *folder.parents) if path.exists())
        tempfile.TemporaryFile(dir=nearest).close()
        with suppress(FileNotFoundError):
            os.close(os.open(folder / RECORDS_FILE, os.O_WRONLY))


@contextmanager
def _writing_to(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot write to the results folder {folder}: {error.strerror}") from None


class Store:
    """A results folder, which need not exist yet and which other runners may be writing to.

    Runners agree through POSIX locks on the records file, which end with their process: byte 0 for the right
    to append, and a byte for each run under way. Closing any descriptor of the file would drop them all,
    so there is just one.

    Attributes:
        records: The latest record of each run.
    """

    def __init__(self, folder: Path, note: Note) -> None:
        self.folder = folder
        self.records: dict[Identity, Record] = {}
        self._path = folder / RECORDS_FILE
        self._offset = 0  # the end of the last whole line that was read
        try:
            with self._path.open("rb") as file:
                damaged = self._take_in(file)
        except (FileNotFoundError, NotADirectoryError):
            return
        except OSError as error:
            raise InputError(f"cannot read {self._path}: {error.strerror}") from None
        if damaged:
            others = f" and {len(damaged) - 1} more" if damaged[1:] else ""
            note(f"{self._path}: skipped line {damaged[0]}{others}: not a whole record")

    @contextmanager
    def writing(self) -> Iterator[None]:
        """Make the folder, and allow `claim`, `release` and `append`."""
        with _writing_to(self.folder):
            self.folder.mkdir(parents=True, exist_ok=True)
            self._file = self._path.open("a+b", buffering=0)
        with self._file:
            yield

    def claim(self, identity: Identity) -> bool:
        """Reserve a run and bring `records` up to date; false if another runner has reserved it."""
        if not self._lock(os.F_TLOCK, _claim_byte(identity)):
            return False
        with self._caught_up():
            return True

    def release(self, identity: Identity) -> None:
        """Give up a reservation."""
        self._lock(os.F_ULOCK, _claim_byte(identity))

    def certificate_file(self, identity: Identity) -> Path:
        """Where a run keeps its certificate, in a folder that is made now."""
        with _writing_to(self.folder):
            (self.folder / CERTIFICATES).mkdir(exist_ok=True)
        return self.folder / CERTIFICATES / f"{identity.digest}.jsonl.gz"

    def append(self, record: Record, log: bytes = b"") -> Record:
        """Put a record on the disk, with its solver's log, and return it as stored."""
        if log:
            name = f"logs/{record.identity.digest}.log"
            with suppress(OSError):  # the record matters more than its log
                (self.folder / "logs").mkdir(exist_ok=True)
                (self.folder / name).write_bytes(log)
                record = msgspec.structs.replace(record, log=name)
        with self._caught_up():
            line = encode(record)
            try:
                while line:
                    line = line[self._file.write(line) :]
                os.fsync(self._file.fileno())
            except OSError:
                self._file.truncate(self._offset)
                raise
        self.records[record.identity] = record
        return record

    def _take_in(self, lines: Iterable[bytes]) -> list[int]:
        """Read on from the offset. Returns the numbers of the lines that hold no record."""
        damaged = []
        for number, line in enumerate(lines, 1):
            if record := _decode(line, self._path):
                if not _is_superseded(record, self.records.get(record.identity)):
                    self.records[record.identity] = record
            elif line.strip() and line.endswith(b"\n"):  # a half-written end is what a kill leaves, and no damage
                damaged.append(number)
            if line.endswith(b"\n"):
                self._offset += len(line)
        return damaged

    @contextmanager
    def _caught_up(self) -> Iterator[None]:
        """Hold the right to append, having read what is new and mended a half-written end."""
        with _writing_to(self.folder):
            self._lock(os.F_LOCK, 0)
            try:
                self._file.seek(self._offset)
                news = self._file.readall()
                self._take_in(io.BytesIO(news))
                tail = news.rpartition(b"\n")[2]
                if tail and _decode(tail, self._path):
                    self._offset += len(tail) + self._file.write(b"\n")
                elif tail:
                    self._file.truncate(self._offset)
                yield
            finally:
                self._lock(os.F_ULOCK, 0)

    def _lock(self, operation: int, byte: int) -> bool:
        import fcntl  # Windows has none, and can read records all the same

        flags = {os.F_LOCK: fcntl.LOCK_EX, os.F_TLOCK: fcntl.LOCK_EX | fcntl.LOCK_NB, os.F_ULOCK: fcntl.LOCK_UN}
        try:
            fcntl.lockf(self._file, flags[operation], 1, byte)
        except (BlockingIOError, PermissionError):
            return False
        except OSError as error:
            # Some cluster file systems have no locks. One runner a folder is still safe there.
            if error.errno not in (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP):
                raise
        return True


def _is_superseded(record: Record, earlier: Record | None) -> bool:
    """Whether an interruption follows a finished run of the same code, as it can in merged folders."""
    if record.status != "interrupted" or earlier is None:
        return False
    return earlier.code_checksum == record.code_checksum and earlier.status not in ("interrupted", *FAILURES)


def _claim_byte(identity: Identity) -> int:
    return 1 + int(identity.digest, 16)
