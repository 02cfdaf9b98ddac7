"""Compressed files and archives. What they unpack to is measured before it is kept."""

import bz2
import gzip
import lzma
import zipfile
import zlib
from collections.abc import Callable
from io import BufferedIOBase, BytesIO
from pathlib import PurePath
from typing import IO

from mmbp.formats.options import quote_all
from mmbp.problem.errors import InputError

ENDINGS = (".gz", ".bz2", ".xz", ".zip")
MAX_UNPACKED_BYTES = 10**9
MAX_GROWTH = 200  # times the packed size, which real graphs stay far below
ALWAYS_UNPACKED_BYTES = 32 * 10**6

_Stream = IO[bytes] | BufferedIOBase
_CHUNK_BYTES = 1 << 20
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_OPENERS: dict[tuple[bytes, ...], Callable[[BytesIO], _Stream]] = {
    (b"\x1f\x8b",): lambda packed: gzip.GzipFile(fileobj=packed),
    tuple(b"BZh%d1AY" % level for level in range(1, 10)): bz2.BZ2File,
    (b"\xfd7zXZ",): lzma.LZMAFile,
}
# zipfile raises RuntimeError for a password and for a method that it lacks.
_DAMAGE = (OSError, EOFError, ValueError, RuntimeError, zlib.error, lzma.LZMAError, zipfile.BadZipFile)


def plain_name(name: str) -> str:
    """A file's name less the ending of its packing."""
    path = PurePath(name)
    return path.stem if path.suffix.lower() in ENDINGS else name


def unpack(data: bytes, name: str) -> tuple[bytes, str]:
    """The content and the name of the file inside. A workbook, or a file that is not packed, stays as it is."""
    try:
        for signatures, opener in _OPENERS.items():
            if data.startswith(signatures):
                return _read_within_limit(opener, data), plain_name(name)
        if data.startswith(_ZIP) and not is_workbook(data):
            member = _only_member(data)
            return _read_within_limit(lambda packed: zipfile.ZipFile(packed).open(member), data), member.filename
    except InputError:
        raise
    except _DAMAGE:
        raise InputError("cannot be unpacked: it is truncated, damaged or encrypted") from None
    return data, name


def is_workbook(data: bytes) -> bool:
    try:
        return data.startswith(_ZIP) and "[Content_Types].xml" in zipfile.ZipFile(BytesIO(data)).namelist()
    except _DAMAGE:
        return False


def check_unpacked(size: int, packed: int, most: int = MAX_UNPACKED_BYTES) -> None:
    limit = min(most, max(ALWAYS_UNPACKED_BYTES, MAX_GROWTH * packed))
    if size > limit:
        raise InputError(
            f"unpacked, it passes the limit of {limit:,} bytes for a packed file of {packed:,}: save it as plain text"
        )


def check_method(member: zipfile.ZipInfo) -> None:
    """With the other methods, zipfile unpacks a whole block at once, however large it turns out."""
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError("the archive is not packed by the usual method, deflate: unpack it first")


def _read_within_limit(opener: Callable[[BytesIO], _Stream], data: bytes) -> bytes:
    """Unpack twice, first only to count, so that a refusal costs no memory."""
    size = 0
    with opener(BytesIO(data)) as stream:
        while chunk := stream.read(_CHUNK_BYTES):
            size += len(chunk)
            check_unpacked(size, len(data))
    with opener(BytesIO(data)) as stream:
        return stream.read(size)


def _only_member(data: bytes) -> zipfile.ZipInfo:
    members = [member for member in zipfile.ZipFile(BytesIO(data)).infolist() if not _is_clutter(member)]
    names = [member.filename for member in members]
    if "mimetype" in names:
        raise InputError("the file is an OpenDocument workbook: save it as .xlsx or CSV")
    if not members:
        raise InputError("the archive is empty")
    if len(members) > 1:
        raise InputError(f"the archive holds {len(members)} files ({quote_all(names)}): unpack the one to read")
    check_method(members[0])
    return members[0]


def _is_clutter(member: zipfile.ZipInfo) -> bool:
    """Folders, and the hidden files that macOS packs along."""
    return member.filename.endswith("/") or PurePath(member.filename).name.startswith(".")
